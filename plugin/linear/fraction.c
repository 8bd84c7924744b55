#include "linear/fraction.h"

static void reduce_fraction(pnc_fraction *a) {
    pnc_int divisor = {0};
    pnc_int_compute_gcd(&divisor, a->numerator, a->denominator);
    pnc_int_multiply(&divisor, divisor, PNC_INT(pnc_int_get_sign(a->denominator)));
    pnc_int_divide(&a->numerator, a->numerator, divisor);
    pnc_int_divide(&a->denominator, a->denominator, divisor);
    if (pnc_int_is(a->denominator, 1))
        pnc_int_clear(&a->denominator);
    pnc_int_clear(&divisor);
}

void pnc_fraction_clear(pnc_fraction *a) {
    pnc_int_clear(&a->numerator);
    pnc_int_clear(&a->denominator);
}

void pnc_fraction_add(pnc_fraction *sum, pnc_fraction a, pnc_int factor) {
    if (pnc_int_is(sum->denominator, 0) && pnc_int_is(a.denominator, 0)) {
        pnc_int_add_product(&sum->numerator, a.numerator, factor);
        return;
    }
    pnc_int term = {0};
    pnc_int_multiply(&term, a.numerator, factor);
    pnc_int_multiply(&sum->numerator, sum->numerator, pnc_get_denominator(a));
    pnc_int_add_product(&sum->numerator, term, pnc_get_denominator(*sum));
    pnc_int_multiply(&sum->denominator, pnc_get_denominator(*sum), pnc_get_denominator(a));
    reduce_fraction(sum);
    pnc_int_clear(&term);
}

void pnc_fraction_scale(pnc_fraction *a, pnc_int factor, pnc_int divisor) {
    pnc_int_multiply(&a->numerator, a->numerator, factor);
    if (pnc_int_is(a->denominator, 0) && pnc_int_is(divisor, 1))
        return;
    pnc_int_multiply(&a->denominator, pnc_get_denominator(*a), divisor);
    reduce_fraction(a);
}

void pnc_fraction_round_up(pnc_int *result, pnc_fraction a) {
    pnc_int_divide_up(result, a.numerator, pnc_get_denominator(a));
}

void pnc_coarsen_fractions(pnc_int *grain, pnc_int factor, pnc_int requested) {
    pnc_int lacking = {0};
    if (pnc_int_is(requested, 1))
        return;
    pnc_int_multiply(&lacking, *grain, factor);
    if (pnc_int_count_bits(lacking) == 1) {
        pnc_int_set_absolute(grain, requested);
        return;
    }
    pnc_int_compute_gcd(&lacking, lacking, requested);
    pnc_int_divide(&lacking, requested, lacking);
    pnc_int_set_absolute(&lacking, lacking);
    pnc_int_multiply(grain, *grain, lacking);
    pnc_int_clear(&lacking);
}

void pnc_round_up_fractions(pnc_int *number, pnc_int grain) {
    pnc_int_divide_up(number, *number, grain);
    pnc_int_multiply(number, *number, grain);
}

bool pnc_scale_fractions_to_integers(pnc_context *context, const pnc_fraction *fractions,
                                     size_t count, pnc_int *integers) {
    pnc_int multiple = PNC_INT(1), part = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        if (pnc_int_is(fractions[i].denominator, 0))
            continue;
        pnc_int_compute_gcd(&part, multiple, fractions[i].denominator);
        pnc_int_divide(&part, fractions[i].denominator, part);
        pnc_int_multiply(&multiple, multiple, part);
        ok = pnc_charge_work(context, pnc_int_count_bits(multiple));
    }
    for (size_t i = 0; ok && i < count; i++) {
        pnc_int_divide(&part, multiple, pnc_get_denominator(fractions[i]));
        pnc_int_multiply(&integers[i], fractions[i].numerator, part);
        ok = pnc_charge_work(context, 1 + pnc_int_count_bits(integers[i]) / 64);
    }
    if (ok)
        pnc_ints_make_coprime(integers, count);
    pnc_int_clear(&multiple);
    pnc_int_clear(&part);
    return ok;
}

void pnc_fractions_free(pnc_fraction *fractions, size_t count) {
    for (size_t i = 0; fractions && i < count; i++)
        pnc_fraction_clear(&fractions[i]);
    pnc_free(fractions);
}
