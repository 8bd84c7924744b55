#include "linear/interior/reals.h"

#include <math.h>

static constexpr int SCRATCH = 3;

bool pnc_reals_new(pnc_context *context, size_t bits, size_t count, pnc_reals *reals) {
    *reals = (pnc_reals){0};
    if (bits == PNC_DOUBLE_BITS)
        return PNC_NEW(context, reals->plain, count);
    /* As in mpf_init2(): one limb may be nearly empty, and one is for a carry. */
    const size_t precision = bits / GMP_NUMB_BITS + 1, all = count + SCRATCH;
    reals->scratch =
        pnc_allocate_memory(context, all, sizeof(mpf_t) + (precision + 1) * sizeof(mp_limb_t));
    if (!reals->scratch)
        return false;
    mp_limb_t *limbs = (mp_limb_t *)(void *)(reals->scratch + all);
    for (size_t i = 0; i < all; i++)
        reals->scratch[i] =
            (__mpf_struct){._mp_prec = (int)precision, ._mp_d = limbs + i * (precision + 1)};
    reals->wide = reals->scratch + SCRATCH;
    return true;
}

void pnc_reals_free(pnc_reals *reals) {
    pnc_free(reals->plain);
    pnc_free(reals->scratch);
    *reals = (pnc_reals){0};
}

static void shift_mantissa(mpf_ptr out, mpf_srcptr v, long exponent) {
    (exponent < 0 ? mpf_div_2exp : mpf_mul_2exp)(out, v, (mp_bitcnt_t)labs(exponent));
}

void pnc_real_from_int(pnc_reals out, pnc_int a, long exponent) {
    if (out.plain) {
        *out.plain = pnc_int_to_scaled_double(a, exponent);
        return;
    }
    mpz_t whole;
    mpz_init(whole);
    pnc_int_to_gmp(whole, a);
    mpf_set_z(out.wide, whole);
    shift_mantissa(out.wide, out.wide, exponent);
    mpz_clear(whole);
}

void pnc_real_to_int(pnc_int *result, pnc_reals v, long exponent) {
    if (v.plain) {
        int own = 0;
        const double fraction = isfinite(*v.plain) ? frexp(*v.plain, &own) : 0;
        const long kept = own + exponent < PNC_DOUBLE_BITS ? own + exponent : PNC_DOUBLE_BITS;
        pnc_int_shift(result, PNC_INT(llround(scalbln(fraction, kept))),
                      (size_t)(own + exponent - kept));
        return;
    }
    mpz_t twice;
    mpz_init(twice);
    shift_mantissa(v.scratch, v.wide, exponent + 1);
    mpz_set_f(twice, v.scratch);
    (mpz_sgn(twice) < 0 ? mpz_fdiv_q_2exp : mpz_cdiv_q_2exp)(twice, twice, 1);
    pnc_int_from_gmp(result, twice);
    mpz_clear(twice);
}

double pnc_real_to_double(pnc_reals v) {
    long exponent = 0;
    const double fraction = v.plain ? *v.plain : mpf_get_d_2exp(&exponent, v.wide);
    return exponent ? scalbln(fraction, exponent) : fraction;
}

double pnc_real_compute_log2(pnc_reals v) {
    long exponent = 0;
    const double fraction = v.plain ? *v.plain : mpf_get_d_2exp(&exponent, v.wide);
    return fraction > 0 ? log2(fraction) + (double)exponent : -INFINITY;
}

void pnc_real_compute_inverse_root(pnc_reals v) {
    if (v.plain) {
        *v.plain = 1 / sqrt(*v.plain);
    } else {
        mpf_sqrt(v.scratch, v.wide);
        mpf_ui_div(v.wide, 1, v.scratch);
    }
}

void pnc_reals_fill(pnc_reals out, double value, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (out.plain)
            out.plain[i] = value;
        else
            mpf_set_d(&out.wide[i], value);
}

void pnc_reals_combine(pnc_reals out, double a, pnc_reals u, double b, pnc_reals v, size_t count) {
    if (out.plain) {
        for (size_t i = 0; i < count; i++)
            out.plain[i] = a * u.plain[i] + b * v.plain[i];
        return;
    }
    mpf_set_d(&out.scratch[1], a);
    mpf_set_d(&out.scratch[2], b);
    for (size_t i = 0; i < count; i++) {
        mpf_mul(out.scratch, &out.scratch[2], &v.wide[i]);
        mpf_mul(&out.wide[i], &out.scratch[1], &u.wide[i]);
        mpf_add(&out.wide[i], &out.wide[i], out.scratch);
    }
}

void pnc_reals_multiply(pnc_reals out, pnc_reals u, pnc_reals v, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (out.plain)
            out.plain[i] = u.plain[i] * v.plain[i];
        else
            mpf_mul(&out.wide[i], &u.wide[i], &v.wide[i]);
}

void pnc_reals_divide(pnc_reals out, pnc_reals u, pnc_reals v, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (out.plain)
            out.plain[i] = u.plain[i] / v.plain[i];
        else if (mpf_sgn(&v.wide[i]))
            mpf_div(&out.wide[i], &u.wide[i], &v.wide[i]);
        else
            mpf_set_ui(&out.wide[i], 0);
}

void pnc_reals_compute_mean(pnc_reals out, pnc_reals v, size_t count) {
    if (out.plain) {
        double sum = 0;
        for (size_t i = 0; i < count; i++)
            sum += v.plain[i];
        pnc_reals_fill(out, sum / (double)count, count);
        return;
    }
    mpf_set_ui(out.scratch, 0);
    for (size_t i = 0; i < count; i++)
        mpf_add(out.scratch, out.scratch, &v.wide[i]);
    mpf_div_ui(out.scratch, out.scratch, count);
    for (size_t i = 0; i < count; i++)
        mpf_set(&out.wide[i], out.scratch);
}

void pnc_wide_subtract_multiple(pnc_reals out, const uint32_t *at, pnc_reals v, pnc_reals factor,
                                size_t count) {
    for (size_t i = 0; i < count; i++) {
        mpf_ptr target = &out.wide[at ? at[i] : i];
        mpf_mul(out.scratch, &v.wide[i], factor.wide);
        mpf_sub(target, target, out.scratch);
    }
}

void pnc_wide_subtract_dot(pnc_reals out, pnc_reals u, pnc_reals v, const uint32_t *at,
                           size_t count) {
    for (size_t i = 0; i < count; i++) {
        mpf_mul(out.scratch, &u.wide[i], &v.wide[at ? at[i] : i]);
        mpf_sub(out.wide, out.wide, out.scratch);
    }
}
