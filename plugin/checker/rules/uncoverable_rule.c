/* The rule `barred`: no step leads from a marking that is not uncoverable to one that is. */
#include "checker/rules/omega_markings.h"
#include "checker/rules/uncoverable_set.h"
#include "checker/rules/verify.h"

typedef struct {
    pnc_residual_net *residual_net;
    pnc_direction direction;
    pnc_uncoverable_set uncoverable_set;
    /* By transition: it is removed, or its input is uncoverable. Once the step is checked, a
     * uncoverable output implies a uncoverable input. */
    bool *idle;
    pnc_vector scratch;
} exclusion_search;

static bool load_rule(exclusion_search *b, const pnc_rule_detail *step) {
    const pnc_residual_net *s = b->residual_net;
    bool ok = true;
    PNC_EACH (weight, pnc_get_span(&step->bounds.entries))
        PNC_REQUIRE(s->context, pnc_int_get_sign(weight->value) >= 0,
                    "exclusion %u: a bound has a negative weight", s->step);
    PNC_EACH (entry, pnc_get_span(&step->markings.entries))
        PNC_REQUIRE(s->context, pnc_int_get_sign(entry->value) >= 0,
                    "exclusion %u: a marking has a negative count", s->step);
    for (uint32_t i = 0; ok && i < pnc_count_rows(&step->bounds); i++)
        ok = pnc_uncoverable_set_add_bound(&b->uncoverable_set, pnc_get_row(&step->bounds, i));
    for (uint32_t i = 0; ok && i < pnc_count_rows(&step->markings); i++) {
        PNC_REQUIRE(
            s->context,
            !pnc_projection_covers(pnc_get_span(&s->origin), pnc_get_row(&step->markings, i)),
            "exclusion %u: the origin is barred", s->step);
        ok = pnc_residual_net_explore(b->residual_net) &&
             pnc_uncoverable_set_add_marking(&b->uncoverable_set, pnc_get_row(&step->markings, i));
    }
    for (uint32_t t = 0; ok && t < s->net->transitions; t++) {
        b->idle[t] =
            s->is_removed[t] ||
            pnc_is_uncoverable(&b->uncoverable_set, pnc_get_preset(s->net, b->direction, t));
        ok = pnc_charge_work(s->context, 4);
    }
    return ok;
}

static bool preserves_bounds(exclusion_search *b, uint32_t transition) {
    const pnc_residual_net *s = b->residual_net;
    const pnc_span change = pnc_get_change(s->net, transition);
    const uint32_t raised =
        pnc_uncoverable_set_find_raised_bound(&b->uncoverable_set, change, b->direction);
    PNC_REQUIRE(s->context, raised == PNC_NONE, "exclusion %u: '%.200s' raises a bound", s->step,
                pnc_copy_id(s, transition));
    return pnc_charge_work(s->context, 1);
}

/* A transition that gives nothing to the marking's places needs all of it beforehand. */
static bool is_entered_only_from_uncoverable(exclusion_search *b, pnc_span marking) {
    const pnc_residual_net *s = b->residual_net;
    PNC_EACH (entry, marking)
        PNC_EACH (producer, pnc_get_producers(s->net, b->direction, entry->index)) {
            if (!pnc_charge_work(s->context, 1))
                return false;
            if (s->is_removed[producer->index])
                continue;
            if (!pnc_compute_predecessor(s->context, s->net, b->direction, producer->index, marking,
                                         &b->scratch))
                return false;
            PNC_REQUIRE(s->context,
                        pnc_is_uncoverable(&b->uncoverable_set, pnc_get_span(&b->scratch)),
                        "exclusion %u: '%.200s' leads into a barred marking", s->step,
                        pnc_copy_id(s, producer->index));
        }
    return true;
}

bool pnc_apply_uncoverable(pnc_residual_net *residual_net, const pnc_rule_detail *step) {
    const uint32_t transitions = residual_net->net->transitions;
    exclusion_search b = {.residual_net = residual_net, .direction = step->direction};
    bool ok = PNC_NEW(residual_net->context, b.idle, transitions) &&
              pnc_uncoverable_set_init(residual_net->context, residual_net->net,
                                       pnc_get_span(&residual_net->origin), &b.uncoverable_set) &&
              load_rule(&b, step);
    for (uint32_t t = 0; ok && t < transitions; t++)
        if (!b.idle[t])
            ok = preserves_bounds(&b, t);
    for (uint32_t i = 0; ok && i < pnc_count_rows(&step->markings); i++)
        ok = is_entered_only_from_uncoverable(&b, pnc_get_row(&step->markings, i));
    for (uint32_t t = 0; ok && t < transitions; t++)
        if (b.idle[t])
            pnc_residual_net_remove(residual_net, t);
    pnc_uncoverable_set_free(&b.uncoverable_set);
    pnc_vector_free(&b.scratch);
    pnc_free(b.idle);
    return ok;
}
