/* What the verdicts of `query`, `bounded` and `stable` need their certificates to show. */
#include "checker/rules/checker.h"
#include "checker/rules/omega_markings.h"
#include "net/restart.h"

/* Leaves the checker with the residual net, which has the probes last. */
static bool check_uncoverable(pnc_checker *c, const pnc_matrix *markings,
                              const pnc_exclusions *exclusions) {
    PNC_REQUIRE(c->context, pnc_has_only_forward_rules(exclusions),
                "an exclusion does not look forward");
    if (!pnc_add_probes(c->context, c->net, markings, &c->extended) ||
        !pnc_reset_residual_net(c, c->extended, c->marking) ||
        !pnc_apply_exclusions(&c->residual_net, exclusions))
        return false;
    for (uint32_t i = 0; i < pnc_count_rows(markings); i++)
        PNC_REQUIRE(c->context, c->residual_net.is_removed[c->net->transitions + i],
                    "the exclusions leave the probe for marking %u, which may be coverable", i);
    return true;
}

static bool check_unreachable(pnc_checker *c, const pnc_formula *goal) {
    const pnc_formula_refutation *no = &c->result->formula_refutation;
    if (!no->facts.is_given)
        return pnc_reset_residual_net(c, c->net, c->marking) &&
               pnc_apply_explored(&c->residual_net, pnc_get_span(&no->forget), no->markings, goal);
    return check_uncoverable(c, &no->uncoverable, &c->result->exclusions) &&
           pnc_check_goal_facts(&c->residual_net, goal, &no->facts);
}

static bool check_maximum(pnc_checker *c, const pnc_formula *goal, const pnc_int *end) {
    const pnc_span sum = pnc_get_span(&goal->items[1].terms);
    PNC_SCOPED(pnc_int_clear) pnc_int value = {0};
    bool is_pumped = false;
    PNC_EACH (term, sum) {
        PNC_REQUIRE(c->context, pnc_int_get_sign(term->value) > 0, "a weight of `MAX` is negative");
        is_pumped |= pnc_is_omega(end[term->index]);
    }
    PNC_REQUIRE(c->context, is_pumped == (c->result->verdict == PNC_NO),
                "the verdict is `no` exactly if a pump raises a place of the sum");
    pnc_span_compute_dot_product(&value, sum, end);
    PNC_REQUIRE(c->context, pnc_int_compare(is_pumped ? PNC_OMEGA : value, c->result->value) == 0,
                "`value` is not the sum at the end of the run");
    return is_pumped || check_unreachable(c, goal);
}

static bool check_property(pnc_checker *c, const pnc_formula *goal, pnc_int *end) {
    const pnc_result *result = c->result;
    if (!pnc_has_property_run(result))
        return check_unreachable(c, goal);
    if (!pnc_measure_run(c->context, c->net, &result->run, c->marking, end, nullptr))
        return false;
    if (pnc_get_property(result)->kind == PNC_MAXIMUM)
        return check_maximum(c, goal, end);
    PNC_REQUIRE(c->context, pnc_formula_holds(c->net, goal, 0, end),
                "the marking at the end of the run does not decide the formula");
    return true;
}

bool pnc_check_query(pnc_checker *c) {
    PNC_SCOPED(pnc_formula_free) pnc_formula goal = {0};
    pnc_int *end = nullptr;
    const bool ok =
        pnc_make_goal(c->context, pnc_get_property(c->result), c->result->value, &goal) &&
        PNC_NEW(c->context, end, c->net->places) && check_property(c, &goal, end);
    pnc_ints_free(end, c->net->places);
    return ok;
}

pnc_verdict pnc_derive_bounds_verdict(const pnc_question *question, const pnc_int *reached,
                                      const pnc_int *limits) {
    pnc_verdict verdict = PNC_YES;
    for (uint32_t p = 0; p < question->net->places; p++) {
        if (reached && (pnc_is_omega(reached[p]) ||
                        (question->has_limit && pnc_int_is_less(question->limit, reached[p]))))
            return PNC_NO;
        if (pnc_is_omega(limits[p]) ||
            (question->has_limit && pnc_int_is_less(question->limit, limits[p])))
            verdict = PNC_UNKNOWN;
    }
    return verdict;
}

static bool check_reached(pnc_checker *c, pnc_int *peaks) {
    const pnc_result *result = c->result;
    bool ok = true;
    pnc_span_add_to(peaks, PNC_INT(1), c->marking);
    for (size_t i = 0; ok && i < result->runs.count; i++)
        ok =
            pnc_measure_run(c->context, c->net, &result->runs.items[i], c->marking, nullptr, peaks);
    for (uint32_t p = 0; ok && result->reached && p < c->net->places; p++)
        PNC_REQUIRE(c->context, pnc_int_compare(peaks[p], result->reached[p]) == 0,
                    "`reached` and the runs disagree about '%.200s'",
                    pnc_get_id(c->net, PNC_PLACE, p));
    return ok;
}

bool pnc_check_bounds(pnc_checker *c) {
    const pnc_result *result = c->result;
    PNC_SCOPED(pnc_matrix_free) pnc_matrix probes = {0};
    PNC_SCOPED(pnc_int_clear) pnc_int excess = {0};
    pnc_int *peaks = nullptr;
    PNC_REQUIRE(c->context,
                result->verdict ==
                    pnc_derive_bounds_verdict(&result->question, result->reached, result->limits),
                "the verdict contradicts `reached` and `most`");
    PNC_REQUIRE(c->context, !result->question.has_limit || !c->net->colouring.coloured_net,
                "on a coloured net a limit is a property of `query`");
    bool ok = PNC_NEW(c->context, peaks, c->net->places) && check_reached(c, peaks);
    pnc_ints_free(peaks, c->net->places);
    for (uint32_t p = 0; ok && p < c->net->places; p++) {
        pnc_int_add(&excess, result->limits[p], PNC_INT(1));
        ok = pnc_is_omega(result->limits[p]) ||
             (pnc_vector_push(c->context, &probes.entries, p, excess) &&
              pnc_matrix_end_row(c->context, &probes));
    }
    return ok && check_uncoverable(c, &probes, &result->exclusions);
}

bool pnc_classify_stability(pnc_context *context, const pnc_net *net, bool is_by_total,
                            const bool *is_removed, const bool *fired, bool *is_stable,
                            pnc_verdict *verdict) {
    const uint32_t count = is_by_total ? pnc_get_coloured_or_own_net(net)->places : net->places;
    PNC_SCOPED(pnc_free_at) bool *is_changed = nullptr;
    PNC_SCOPED(pnc_vector_free) pnc_vector changes = {0};
    bool ok = PNC_NEW(context, is_changed, count) && pnc_charge_work(context, pnc_count_arcs(net));
    memset(is_stable, true, count);
    for (uint32_t t = 0; ok && t < net->transitions; t++) {
        pnc_vector_truncate(&changes, 0);
        PNC_EACH (change, pnc_get_change(net, t))
            ok = ok &&
                 pnc_vector_push(context, &changes,
                                 is_by_total ? pnc_get_coloured_node(net, PNC_PLACE, change->index)
                                             : change->index,
                                 change->value);
        pnc_vector_normalise(&changes, 0);
        PNC_EACH (change, pnc_get_span(&changes)) {
            is_stable[change->index] &= is_removed[t];
            is_changed[change->index] |= fired[t];
        }
    }
    *verdict = !ok || memchr(is_changed, false, count) ? PNC_UNKNOWN : PNC_NO;
    *verdict = memchr(is_stable, true, count) ? PNC_YES : *verdict;
    return ok;
}

bool pnc_check_stability(pnc_checker *c) {
    const pnc_result *result = c->result;
    const uint32_t count = pnc_get_coloured_or_own_net(c->net)->places;
    PNC_SCOPED(pnc_free_at) bool *is_stable = nullptr;
    pnc_verdict of_places = PNC_UNKNOWN, of_totals = PNC_UNKNOWN;
    const bool ok = PNC_NEW(c->context, is_stable, (size_t)c->net->places + count) &&
                    pnc_check_runs(c->context, c->net, &result->runs, c->marking, c->fired) &&
                    check_uncoverable(c, &(pnc_matrix){0}, &result->exclusions) &&
                    pnc_classify_stability(c->context, c->net, false, c->residual_net.is_removed,
                                           c->fired, is_stable, &of_places) &&
                    pnc_classify_stability(c->context, c->net, true, c->residual_net.is_removed,
                                           c->fired, is_stable, &of_totals);
    if (!ok)
        return false;
    PNC_REQUIRE(c->context, memcmp(is_stable, result->stable, count) == 0,
                "`stable` is not the places that only excluded transitions change");
    PNC_REQUIRE(c->context, result->stable_verdict == of_totals,
                "the verdict contradicts `stable` and the runs");
    PNC_REQUIRE(c->context, result->verdict == of_places,
                "`unfolding_verdict` contradicts the certificate");
    return true;
}
