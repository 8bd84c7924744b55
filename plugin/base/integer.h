/* Exact integers: a machine word while the value fits in 63 bits, GMP beyond.
 *
 * All zero is 0. An integer that is written to owns its value and must be cleared; one passed by
 * value is borrowed. A result may be one of the operands. */
#ifndef PNC_BASE_INTEGER_H
#define PNC_BASE_INTEGER_H

#include "base/array.h"

#include <gmp.h>
#include <stdckdint.h>

/* An even word is twice the value. An odd word is the address of an mpz_t, plus 1; it is used only
 * for values that do not fit, so each value has one form. It is packed so that an entry of a
 * sparse vector takes 12 bytes. */
typedef struct __attribute__((packed, aligned(4))) {
    int64_t word;
} pnc_int;

__extension__ typedef unsigned __int128 pnc_wide;

/* A constant that fits in 63 bits. */
#define PNC_INT(value) ((pnc_int){(int64_t)(value) * 2})

typedef void pnc_gmp_operation(mpz_ptr, mpz_srcptr, mpz_srcptr);

/* The slow paths of the inline functions below. */
void pnc_int_apply(pnc_gmp_operation *operation, pnc_int *result, pnc_int a, pnc_int b);
void pnc_int_release(pnc_int a);
int pnc_int_compare_big(pnc_int a, pnc_int b);

static inline bool pnc_int_is_small(pnc_int a) {
    return !(a.word & 1);
}

/* The value of a small integer. */
static inline int64_t pnc_int_get_small(pnc_int a) {
    return a.word >> 1;
}

static inline bool pnc_int_is(pnc_int a, int64_t small) {
    return a.word == small * 2;
}

/* Replaces *result by `value`, which it takes over. */
static inline void pnc_int_take(pnc_int *result, pnc_int value) {
    if (!pnc_int_is_small(*result))
        pnc_int_release(*result);
    *result = value;
}

static inline void pnc_int_clear(pnc_int *a) {
    pnc_int_take(a, PNC_INT(0));
}

static inline int pnc_int_compare(pnc_int a, pnc_int b) {
    return (a.word | b.word) & 1 ? pnc_int_compare_big(a, b)
                                 : (a.word > b.word) - (a.word < b.word);
}

static inline bool pnc_int_is_less(pnc_int a, pnc_int b) {
    return (a.word | b.word) & 1 ? pnc_int_compare_big(a, b) < 0 : a.word < b.word;
}

static inline int pnc_int_get_sign(pnc_int a) {
    return pnc_int_compare(a, PNC_INT(0));
}

static inline void pnc_int_add(pnc_int *result, pnc_int a, pnc_int b) {
    int64_t word = 0;
    if ((result->word | a.word | b.word) & 1 || ckd_add(&word, a.word, b.word))
        pnc_int_apply(mpz_add, result, a, b);
    else
        result->word = word;
}

static inline void pnc_int_subtract(pnc_int *result, pnc_int a, pnc_int b) {
    int64_t word = 0;
    if ((result->word | a.word | b.word) & 1 || ckd_sub(&word, a.word, b.word))
        pnc_int_apply(mpz_sub, result, a, b);
    else
        result->word = word;
}

static inline void pnc_int_multiply(pnc_int *result, pnc_int a, pnc_int b) {
    int64_t word = 0;
    if ((result->word | a.word | b.word) & 1 || ckd_mul(&word, a.word >> 1, b.word))
        pnc_int_apply(mpz_mul, result, a, b);
    else
        result->word = word;
}

/* *sum += a * b */
static inline void pnc_int_add_product(pnc_int *sum, pnc_int a, pnc_int b) {
    int64_t word = 0;
    if ((sum->word | a.word | b.word) & 1 || ckd_mul(&word, a.word >> 1, b.word) ||
        ckd_add(&word, sum->word, word))
        pnc_int_apply(mpz_addmul, sum, a, b);
    else
        sum->word = word;
}

/* *sum -= a * b */
static inline void pnc_int_subtract_product(pnc_int *sum, pnc_int a, pnc_int b) {
    int64_t word = 0;
    if ((sum->word | a.word | b.word) & 1 || ckd_mul(&word, a.word >> 1, b.word) ||
        ckd_sub(&word, sum->word, word))
        pnc_int_apply(mpz_submul, sum, a, b);
    else
        sum->word = word;
}

static inline void pnc_int_set(pnc_int *result, pnc_int a) {
    pnc_int_add(result, a, PNC_INT(0));
}

/* A new integer, which the caller owns. */
static inline pnc_int pnc_int_copy(pnc_int a) {
    pnc_int copy = {0};
    if (pnc_int_is_small(a))
        return a;
    pnc_int_set(&copy, a);
    return copy;
}

static inline void pnc_int_negate(pnc_int *result, pnc_int a) {
    pnc_int_subtract(result, PNC_INT(0), a);
}

static inline void pnc_int_set_absolute(pnc_int *result, pnc_int a) {
    pnc_int_multiply(result, a, PNC_INT(pnc_int_get_sign(a)));
}

/* *most = max(*most, a) */
static inline void pnc_int_raise(pnc_int *max, pnc_int a) {
    if (pnc_int_is_less(*max, a))
        pnc_int_set(max, a);
}

/* *least = min(*least, a) */
static inline void pnc_int_lower(pnc_int *min, pnc_int a) {
    if (pnc_int_is_less(a, *min))
        pnc_int_set(min, a);
}

/* a / b rounded down, and rounded up. b is not 0. */
void pnc_int_divide(pnc_int *result, pnc_int a, pnc_int b);
void pnc_int_divide_up(pnc_int *result, pnc_int a, pnc_int b);
void pnc_int_compute_gcd(pnc_int *result, pnc_int a, pnc_int b);
/* a * 2^bits */
void pnc_int_shift(pnc_int *result, pnc_int a, size_t bits);
/* a modulo `modulus`, from 0 up. The modulus is below 2^63. */
uint64_t pnc_int_get_residue(pnc_int a, uint64_t modulus);
/* The number of bits in |a|. */
size_t pnc_int_count_bits(pnc_int a);
/* The words that an integer takes beyond its own: 0 for a small one. */
static inline size_t pnc_int_count_words(pnc_int a) {
    return pnc_int_is_small(a) ? 0 : 4 + pnc_int_count_bits(a) / 64;
}

/* *sum += a * b, counted as work by the length of the numbers. False when the work must stop. */
[[nodiscard]] static inline bool pnc_accumulate_product(pnc_context *context, pnc_int *sum,
                                                        pnc_int a, pnc_int b) {
    pnc_int_add_product(sum, a, b);
    return pnc_charge_work(context, 1 + pnc_int_count_words(*sum) + pnc_int_count_words(a) +
                                        pnc_int_count_words(b));
}

/* a * 2^exponent, approximately. */
double pnc_int_to_scaled_double(pnc_int a, long exponent);

/* Between this form and GMP's. */
void pnc_int_to_gmp(mpz_ptr result, pnc_int a);
void pnc_int_from_gmp(pnc_int *result, mpz_srcptr a);

/* Reads decimal digits, after an optional minus. False for anything else. */
[[nodiscard]] bool pnc_int_parse(pnc_int *result, const char *text, size_t length);
/* The decimal form, held in `buffer`; nullptr on failure. */
const char *pnc_int_format(pnc_context *context, pnc_int a, pnc_bytes *buffer);

/* Clears `count` integers and frees their array, which may be nullptr. */
void pnc_ints_free(pnc_int *integers, size_t count);
/* Divides integers by their greatest common divisor. */
void pnc_ints_make_coprime(pnc_int *integers, size_t count);

#endif
