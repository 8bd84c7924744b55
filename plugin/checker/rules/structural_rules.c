/* Applies a certificate's exclusions in order. Siphons, traps and rankings are here too. */
#include "checker/rules/verify.h"

/* A trap is a siphon of the reversed net. */
static bool apply_siphon(pnc_residual_net *residual, pnc_rule rule, pnc_span places) {
    const pnc_direction direction = pnc_get_rule_direction(rule);
    PNC_EACH (place, places) {
        PNC_REQUIRE(residual->context, !residual->support[place->index],
                    "exclusion %u: '%.200s' may hold tokens at the start", residual->step,
                    pnc_get_id(residual->net, PNC_PLACE, place->index));
        PNC_EACH (consumer, pnc_get_consumers(residual->net, direction, place->index))
            pnc_residual_net_remove(residual, consumer->index);
    }
    PNC_EACH (place, places)
        PNC_EACH (producer, pnc_get_producers(residual->net, direction, place->index))
            PNC_REQUIRE(residual->context, residual->is_removed[producer->index],
                        "exclusion %u: not a %s, because of '%.200s'", residual->step,
                        pnc_rule_names[rule], pnc_copy_id(residual, producer->index));
    return true;
}

/* `rise` is by transition, and 0 between steps. */
static bool apply_ranking(pnc_residual_net *residual, pnc_int *rise, pnc_span weights) {
    if (!pnc_sum_rises(residual->context, residual->net, weights, rise))
        return false;
    PNC_EACH (weight, weights)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_consumers(residual->net, side, weight->index)) {
                const int sign = pnc_int_get_sign(rise[arc->index]);
                PNC_REQUIRE(residual->context, residual->is_removed[arc->index] || sign >= 0,
                            "exclusion %u: '%.200s' lowers the ranking", residual->step,
                            pnc_copy_id(residual, arc->index));
                if (sign > 0)
                    pnc_residual_net_remove(residual, arc->index);
                pnc_int_clear(&rise[arc->index]);
            }
    return true;
}

static bool resolve_rows(const pnc_residual_net *residual, const pnc_exclusions *exclusions,
                         const pnc_matrix *lines, pnc_matrix *resolved) {
    pnc_vector line = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < pnc_count_rows(lines); i++)
        ok = pnc_residual_net_resolve(residual, exclusions, pnc_get_row(lines, i), &line) &&
             pnc_matrix_add_row(residual->context, resolved, pnc_get_span(&line));
    pnc_vector_free(&line);
    return ok;
}

/* The steps name the places of the original net, so they cannot follow an unfolding. */
static bool apply_resolved_facts(pnc_residual_net *residual, const pnc_ranking_function *facts) {
    PNC_REQUIRE(residual->context, !residual->unfolded, "exclusion %u: `facts` follows an `unfold`",
                residual->step);
    return pnc_apply_facts(residual, facts);
}

static bool apply_detailed(pnc_residual_net *residual, const pnc_exclusions *exclusions,
                           pnc_span places, const pnc_rule_detail *stated) {
    const pnc_rule rule = exclusions->rules.items[residual->step];
    if (rule == PNC_EXPLORED)
        return pnc_apply_explored(residual, places, stated->projections, nullptr);
    if (rule == PNC_FACTS)
        return apply_resolved_facts(residual, &stated->facts);
    pnc_rule_detail step = {.direction = stated->direction,
                            .projections = stated->projections,
                            .prefix = stated->prefix};
    const bool ok = resolve_rows(residual, exclusions, &stated->bounds, &step.bounds) &&
                    resolve_rows(residual, exclusions, &stated->markings, &step.markings) &&
                    (rule == PNC_UNCOVERABLE ? pnc_apply_uncoverable(residual, &step)
                                             : pnc_apply_unfold(residual, places, &step));
    pnc_matrix_free(&step.bounds);
    pnc_matrix_free(&step.markings);
    return ok;
}

static size_t count_adjacent_arcs(const pnc_net *net, pnc_span places) {
    size_t arcs = 1;
    PNC_EACH (place, places)
        arcs += pnc_count_entries(pnc_get_consumers(net, PNC_FORWARD, place->index)) +
                pnc_count_entries(pnc_get_producers(net, PNC_FORWARD, place->index));
    return arcs;
}

bool pnc_apply_exclusions(pnc_residual_net *residual, const pnc_exclusions *exclusions) {
    pnc_vector places = {0};
    pnc_int *rise = nullptr;
    size_t capacity = 0, details = 0;
    bool ok = PNC_NEW(residual->context, rise, capacity);
    for (; ok && residual->step < exclusions->rules.count; residual->step++) {
        const pnc_rule rule = exclusions->rules.items[residual->step];
        if (capacity < residual->net->transitions) {
            pnc_free(rise);
            capacity = residual->net->transitions;
            ok = PNC_NEW(residual->context, rise, capacity);
        }
        ok = ok &&
             pnc_residual_net_resolve(residual, exclusions,
                                      pnc_get_row(&exclusions->places, residual->step), &places) &&
             pnc_charge_work(residual->context,
                             count_adjacent_arcs(residual->net, pnc_get_span(&places)));
        if (rule >= PNC_UNCOVERABLE)
            ok = ok && apply_detailed(residual, exclusions, pnc_get_span(&places),
                                      &exclusions->details.items[details++]);
        else if (pnc_is_markable(rule))
            ok = ok && pnc_apply_markable(residual, pnc_get_rule_direction(rule));
        else if (rule == PNC_RANKING)
            ok = ok && apply_ranking(residual, rise, pnc_get_span(&places));
        else
            ok = ok && apply_siphon(residual, rule, pnc_get_span(&places));
    }
    pnc_vector_free(&places);
    pnc_ints_free(rise, capacity);
    return ok;
}

bool pnc_init_residual_net_for_sets(pnc_context *context, const pnc_result *result,
                                    pnc_residual_net *residual_net) {
    if (!pnc_residual_net_init(context, result->net, pnc_get_span(&result->question.marking),
                               (pnc_span){0}, residual_net))
        return false;
    pnc_free(residual_net->support);
    return pnc_get_support_places(context, &result->question, &residual_net->support);
}
