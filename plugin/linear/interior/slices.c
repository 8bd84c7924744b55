#include "linear/interior/slices.h"

/* A digit has a sign, so a product has 42 bits, and this many of them add up exactly. */
static constexpr int DIGIT_BITS = 22;
static constexpr int EXACT_TERMS = 2048;

bool pnc_slices_new(pnc_context *context, size_t bits, size_t size, pnc_slices *s) {
    s->digits = bits / DIGIT_BITS + 2;
    s->size = size;
    mpz_init(s->whole);
    return (s->planes = pnc_allocate_memory(context, size, s->digits * sizeof(double))) &&
           PNC_NEW(context, s->sums, s->digits * PNC_TILE);
}

/* The bits after the point. Two are left before it, for the sign and for rounding errors. */
static long count_fraction_bits(size_t digits) {
    return (long)digits * DIGIT_BITS - 2;
}

static void shift_digits(mpf_ptr out, mpf_srcptr v, long exponent) {
    (exponent < 0 ? mpf_div_2exp : mpf_mul_2exp)(out, v, (mp_bitcnt_t)labs(exponent));
}

static int64_t get_digit(mpz_srcptr whole, size_t position) {
    const mp_size_t limb = (mp_size_t)(position * DIGIT_BITS / GMP_NUMB_BITS);
    const pnc_wide two =
        (pnc_wide)mpz_getlimbn(whole, limb + 1) << GMP_NUMB_BITS | mpz_getlimbn(whole, limb);
    return (int64_t)(two >> position * DIGIT_BITS % GMP_NUMB_BITS) & ((1 << DIGIT_BITS) - 1);
}

void pnc_slices_store(pnc_slices *s, size_t offset, pnc_reals tile, const long *exponents) {
    for (size_t i = 0; i < PNC_TILE; i++) {
        int64_t carry = 0;
        shift_digits(tile.scratch, &tile.wide[i],
                     count_fraction_bits(s->digits) - exponents[i % PNC_PANEL]);
        /* Only a lack of precision makes a number longer than its row. */
        mpz_set_ui(s->whole, 0);
        if (tile.scratch->_mp_exp <= count_fraction_bits(s->digits) / GMP_NUMB_BITS + 2)
            mpz_set_f(s->whole, tile.scratch);
        for (size_t position = 0; position < s->digits; position++) {
            const int64_t digit = get_digit(s->whole, position) + carry;
            carry = digit >= 1 << (DIGIT_BITS - 1);
            s->planes[(s->digits - 1 - position) * s->size + offset + i] =
                (double)((digit - (carry << DIGIT_BITS)) * mpz_sgn(s->whole));
        }
    }
}

/* Adds up the products of digits by their weight, and leaves out those past the last digit's. */
static void multiply_planes(pnc_slices *s, pnc_kernel *kernel, const size_t offsets[2],
                            size_t columns) {
    memset(s->sums, 0, s->digits * PNC_TILE * sizeof *s->sums);
    for (size_t first = 0; first < columns; first += EXACT_TERMS) {
        const size_t length = columns - first < EXACT_TERMS ? columns - first : EXACT_TERMS;
        const double *a = s->planes + offsets[0] + first * PNC_PANEL,
                     *b = s->planes + offsets[1] + first * PNC_PANEL;
        for (size_t weight = 0; weight < s->digits; weight++)
            for (size_t own = 0; own <= weight;) {
                double tile[PNC_TILE] = {0};
                for (size_t terms = length; terms <= EXACT_TERMS && own <= weight;
                     terms += length, own++)
                    kernel(tile, a + own * s->size, b + (weight - own) * s->size, length);
                for (size_t i = 0; i < PNC_TILE; i++)
                    s->sums[weight * PNC_TILE + i] += (int64_t)tile[i];
            }
    }
}

void pnc_slices_subtract(pnc_slices *s, pnc_kernel *kernel, pnc_reals tile, const size_t offsets[2],
                         const long *const exponents[2], size_t columns) {
    multiply_planes(s, kernel, offsets, columns);
    for (size_t i = 0; columns && i < PNC_TILE; i++) {
        mpz_set_ui(s->whole, 0);
        for (size_t weight = 0; weight < s->digits; weight++) {
            const int64_t sum = s->sums[weight * PNC_TILE + i];
            mpz_mul_2exp(s->whole, s->whole, DIGIT_BITS);
            (sum < 0 ? mpz_sub_ui : mpz_add_ui)(s->whole, s->whole, (unsigned long)labs(sum));
        }
        mpf_set_z(tile.scratch, s->whole);
        shift_digits(tile.scratch, tile.scratch,
                     exponents[0][i % PNC_PANEL] + exponents[1][i / PNC_PANEL] -
                         count_fraction_bits(s->digits) - count_fraction_bits(1));
        mpf_add(&tile.wide[i], &tile.wide[i], tile.scratch);
    }
}

void pnc_slices_free(pnc_slices *s) {
    if (s->digits)
        mpz_clear(s->whole);
    pnc_free(s->planes);
    pnc_free(s->sums);
    *s = (pnc_slices){0};
}
