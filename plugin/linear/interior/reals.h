/* Vectors of floating-point numbers of any precision: doubles, or else GMP's. The interior method
 * is written once over these. A number by itself is a vector of one. */
#ifndef PNC_INTERIOR_REALS_H
#define PNC_INTERIOR_REALS_H

#include "base/integer.h"

constexpr int PNC_DOUBLE_BITS = 53;

/* A view, which is passed by value. Either `plain` is set, or the other two are. */
typedef struct {
    double *plain;
    mpf_ptr wide, scratch;
} pnc_reals;

/* Makes `count` zeros in one block, so that GMP allocates nothing for them. */
[[nodiscard]] bool pnc_reals_new(pnc_context *context, size_t bits, size_t count, pnc_reals *reals);
void pnc_reals_free(pnc_reals *reals);

/* The units of work that one multiplication and addition take, times 4. */
static inline size_t pnc_get_real_work(size_t bits) {
    return bits == PNC_DOUBLE_BITS ? 1 : 64 + bits / 4 + bits * (bits < 4096 ? bits : 4096) / 8192;
}

/* The vector from its i-th number on. */
static inline pnc_reals pnc_get_reals_from(pnc_reals v, size_t i) {
    return (pnc_reals){v.plain ? v.plain + i : nullptr, v.wide ? v.wide + i : nullptr, v.scratch};
}

/* out = a * 2^exponent, and the nearest integer to v * 2^exponent. What is not finite becomes 0. */
void pnc_real_from_int(pnc_reals out, pnc_int a, long exponent);
void pnc_real_to_int(pnc_int *result, pnc_reals v, long exponent);
/* Beyond the range of doubles this is 0 or infinite. */
double pnc_real_to_double(pnc_reals v);
/* Of a positive number; otherwise -INFINITY. */
double pnc_real_compute_log2(pnc_reals v);
/* v = 1 / sqrt(v) */
void pnc_real_compute_inverse_root(pnc_reals v);

/* In all of these, `out` may be one of the operands. */
void pnc_reals_fill(pnc_reals out, double value, size_t count);
/* out = a * u + b * v */
void pnc_reals_combine(pnc_reals out, double a, pnc_reals u, double b, pnc_reals v, size_t count);
/* Number by number. A quotient by 0 is 0 or not finite. */
void pnc_reals_multiply(pnc_reals out, pnc_reals u, pnc_reals v, size_t count);
void pnc_reals_divide(pnc_reals out, pnc_reals u, pnc_reals v, size_t count);
/* Sets every number of `out`, which is not v, to the mean of v. */
void pnc_reals_compute_mean(pnc_reals out, pnc_reals v, size_t count);

/* The slow paths of the inline functions below. */
void pnc_wide_subtract_multiple(pnc_reals out, const uint32_t *at, pnc_reals v, pnc_reals factor,
                                size_t count);
void pnc_wide_subtract_dot(pnc_reals out, pnc_reals u, pnc_reals v, const uint32_t *at,
                           size_t count);

/* out[at[i]] -= v[i] * factor, where nullptr stands for at[i] = i. */
static inline void pnc_subtract_multiple(pnc_reals out, const uint32_t *at, pnc_reals v,
                                         pnc_reals factor, size_t count) {
    if (!out.plain || !v.plain || !factor.plain) {
        pnc_wide_subtract_multiple(out, at, v, factor, count);
        return;
    }
    double *restrict const target = out.plain;
    const double *restrict const source = v.plain, times = *factor.plain;
    if (at)
        for (size_t i = 0; i < count; i++)
            target[at[i]] -= source[i] * times;
    else
        for (size_t i = 0; i < count; i++)
            target[i] -= source[i] * times;
}

/* out -= the sum of u[i] * v[at[i]], likewise. */
static inline void pnc_subtract_dot(pnc_reals out, pnc_reals u, pnc_reals v, const uint32_t *at,
                                    size_t count) {
    if (!out.plain || !u.plain || !v.plain) {
        pnc_wide_subtract_dot(out, u, v, at, count);
        return;
    }
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += u.plain[i] * v.plain[at ? at[i] : i];
    *out.plain -= sum;
}

/* v *= factor */
static inline void pnc_reals_scale(pnc_reals v, pnc_reals factor, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (v.plain && factor.plain)
            v.plain[i] *= *factor.plain;
        else
            mpf_mul(&v.wide[i], &v.wide[i], factor.wide);
}

/* out = v, and v = 0 */
static inline void pnc_reals_move(pnc_reals out, pnc_reals v, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (v.plain) {
            out.plain[i] = v.plain[i];
            v.plain[i] = 0;
        } else {
            mpf_set(&out.wide[i], &v.wide[i]);
            mpf_set_ui(&v.wide[i], 0);
        }
}

#endif
