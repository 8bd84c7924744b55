/* Exact fractions in lowest terms, with the integers' fast path. All zero is 0. */
#ifndef PNC_LINEAR_FRACTION_H
#define PNC_LINEAR_FRACTION_H

#include "base/integer.h"

typedef struct {
    pnc_int numerator;
    pnc_int denominator; /* positive, or 0 in place of 1 */
} pnc_fraction;

/* Borrows an integer. */
static inline pnc_fraction pnc_make_integral_fraction(pnc_int value) {
    return (pnc_fraction){value, {0}};
}

static inline pnc_int pnc_get_denominator(pnc_fraction a) {
    return pnc_int_is(a.denominator, 0) ? PNC_INT(1) : a.denominator;
}

void pnc_fraction_clear(pnc_fraction *a);
/* *sum += a * factor, where `a` is not *sum. */
void pnc_fraction_add(pnc_fraction *sum, pnc_fraction a, pnc_int factor);
/* *a = *a * factor / divisor */
void pnc_fraction_scale(pnc_fraction *a, pnc_int factor, pnc_int divisor);
void pnc_fraction_round_up(pnc_int *result, pnc_fraction a);
/* Makes *grain the least multiple of itself whose product with `factor` is a multiple of
 * `requested`.
 */
void pnc_coarsen_fractions(pnc_int *grain, pnc_int factor, pnc_int requested);
/* To a multiple of a positive grain. */
void pnc_round_up_fractions(pnc_int *number, pnc_int grain);
/* The smallest integers in the same proportion. False when the budget runs out. */
[[nodiscard]] bool pnc_scale_fractions_to_integers(pnc_context *context,
                                                   const pnc_fraction *fractions, size_t count,
                                                   pnc_int *integers);
void pnc_fractions_free(pnc_fraction *fractions, size_t count);

#endif
