/* The no of `marking` and `reversible`: exclusions, and then an invariant or a closure. */
#include "checker/rules/verify.h"

typedef struct {
    pnc_residual_net *residual_net;
    pnc_int modulus;
    pnc_int *weights; /* by place */
    pnc_int sum, quotient;
} invariant;

/* False too when the work must stop. */
static bool is_changed_by(invariant *y, pnc_span change) {
    pnc_int_clear(&y->sum);
    PNC_EACH (entry, change)
        if (!pnc_accumulate_product(y->residual_net->context, &y->sum, entry->value,
                                    y->weights[entry->index]))
            return false;
    if (!pnc_int_is(y->modulus, 0)) {
        pnc_int_divide(&y->quotient, y->sum, y->modulus);
        pnc_int_subtract_product(&y->sum, y->quotient, y->modulus);
    }
    return !pnc_int_is(y->sum, 0);
}

static bool separates_markings(invariant *y, pnc_span difference) {
    const pnc_residual_net *s = y->residual_net;
    PNC_REQUIRE(s->context, is_changed_by(y, difference),
                "the invariant does not separate the markings");
    for (uint32_t t = 0; t < s->net->transitions; t++) {
        PNC_REQUIRE(s->context, s->is_removed[t] || !is_changed_by(y, pnc_get_change(s->net, t)),
                    "transition '%.200s' changes the invariant", pnc_copy_id(s, t));
        if (!pnc_charge_work(s->context, 4))
            return false;
    }
    return true;
}

static bool check_invariant(pnc_residual_net *s, const pnc_refutation *no) {
    invariant y = {.residual_net = s, .modulus = no->modulus};
    pnc_vector weights = {0}, difference = {0};
    const bool ok =
        PNC_NEW(s->context, y.weights, s->net->places) &&
        pnc_residual_net_resolve(s, &no->exclusions, pnc_get_span(&no->invariant), &weights) &&
        pnc_span_accumulate(s->context, y.weights, PNC_INT(1), pnc_get_span(&weights)) &&
        pnc_vector_combine(s->context, &difference, PNC_INT(1), pnc_get_span(&s->other),
                           PNC_INT(-1), pnc_get_span(&s->origin)) &&
        separates_markings(&y, pnc_get_span(&difference));
    pnc_ints_free(y.weights, s->net->places);
    pnc_int_clear(&y.sum);
    pnc_int_clear(&y.quotient);
    pnc_vector_free(&weights);
    pnc_vector_free(&difference);
    return ok;
}

static bool check_ending(pnc_residual_net *s, const pnc_refutation *no) {
    if (s->other_is_lost)
        return true;
    if (no->has_invariant)
        return check_invariant(s, no);
    PNC_REQUIRE(s->context, no->has_closure, "the certificate has no `closure`");
    return pnc_check_closure(s, no->closure_direction, no->closure_size, pnc_get_span(&s->other));
}

bool pnc_check_refutation(pnc_context *context, const pnc_net *net, pnc_span marking,
                          pnc_span target, const pnc_refutation *no, uint64_t *markings_left) {
    pnc_residual_net residual_net = {0};
    bool ok = no->from_target ? pnc_residual_net_init(context, net, target, marking, &residual_net)
                              : pnc_residual_net_init(context, net, marking, target, &residual_net);
    residual_net.markings_left = *markings_left;
    ok = ok && pnc_apply_exclusions(&residual_net, &no->exclusions) &&
         check_ending(&residual_net, no);
    *markings_left = residual_net.markings_left;
    pnc_residual_net_free(&residual_net);
    return ok;
}
