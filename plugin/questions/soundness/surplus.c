/* Where a process gets too many tokens: from a loop that fills a place, or from branches that
 * merge. */
#include "questions/soundness/diagnosis.h"
#include "search/explicit/state_space.h"
#include "search/random_runs.h"
#include "search/tuning.h"

static bool is_monotone_growth(pnc_span change) {
    PNC_EACH (entry, change)
        if (pnc_int_get_sign(entry->value) < 0)
            return false;
    return true;
}

/* If the marking just expanded covers one on the way to it, the steps between can repeat for ever.
 */
static bool scan_trace_backward(pnc_context *context, const pnc_state_space *state_space,
                                pnc_vector *change, pnc_diagnosis *d) {
    const uint32_t last = pnc_count_rows(&state_space->persistent_sets) - 1;
    pnc_vector steps = {0};
    size_t length = 0;
    bool has_grown = false;
    for (uint32_t m = last; m && !has_grown; length++) {
        m = state_space->graph.edges.items[state_space->arrivals.items[m]].from;
        pnc_vector_truncate(change, 0);
        if (!pnc_vector_combine(context, change, PNC_INT(1),
                                pnc_get_span(&state_space->explorer.here), PNC_INT(-1),
                                pnc_get_row(&state_space->explorer.seen.rows, m)) ||
            !pnc_charge_work(context, 4 + 2 * change->count))
            return false;
        has_grown = is_monotone_growth(pnc_get_span(change));
    }
    if (!has_grown)
        return true;
    const bool ok =
        pnc_state_space_get_path(state_space, last, &steps) &&
        pnc_run_from_steps(context, pnc_get_slice(&steps, steps.count - length, steps.count),
                           &d->loop);
    if (ok)
        pnc_add_fault_candidate(
            &d->fault_candidates,
            (pnc_fault_candidate){PNC_GROWS, PNC_PLACE, change->items[0].index, PNC_NONE});
    pnc_vector_free(&steps);
    return ok;
}

static bool search_growth(pnc_context *context, pnc_result *result, bool is_reduced,
                          bool *is_complete) {
    const uint64_t end =
        context->work + PNC_FAULT_CANDIDATE_WORK + 16 * pnc_count_arcs(result->net);
    pnc_diagnosis *d = &result->diagnostics->diagnosis;
    pnc_state_space state_space = {0};
    pnc_vector change = {0};
    bool ok = pnc_state_space_init(context, result->net, pnc_get_span(&result->question.marking),
                                   &result->question.targets, is_reduced, &state_space);
    while (ok && !d->loop.count && !pnc_state_space_is_complete(&state_space) &&
           context->work < end)
        ok = pnc_state_space_expand(&state_space) &&
             scan_trace_backward(context, &state_space, &change, d);
    *is_complete = pnc_state_space_is_complete(&state_space);
    pnc_state_space_free(&state_space);
    pnc_vector_free(&change);
    return ok;
}

/* All markings give the shortest loop, but only persistent sets get past parallel branches. */
bool pnc_find_growth(pnc_context *context, pnc_result *result) {
    bool is_complete = false;
    if (!pnc_takes_final_markings(&result->question))
        return true;
    if (!search_growth(context, result, false, &is_complete))
        return false;
    return is_complete || result->diagnostics->diagnosis.loop.count ||
           search_growth(context, result, true, &is_complete);
}

static size_t count_arrivals(const pnc_net *net, pnc_span steps, uint32_t place) {
    size_t count = 0;
    PNC_EACH (step, steps)
        count += pnc_int_get_sign(pnc_span_get_value(pnc_get_change(net, step->index), place)) > 0;
    return count;
}

/* In a loop each arrival at a place is a cause of the next. At a merge one is not. */
static bool is_merge(pnc_context *context, const pnc_result *result, pnc_span steps, uint32_t place,
                     bool *merges) {
    const pnc_net *net = result->net;
    pnc_vector causes = {0};
    const bool ok =
        pnc_vector_append(context, &causes, steps) &&
        pnc_retain_causal_steps(context, net, pnc_get_span(&result->question.marking), &causes);
    *merges =
        ok && count_arrivals(net, pnc_get_span(&causes), place) < count_arrivals(net, steps, place);
    pnc_vector_free(&causes);
    return ok;
}

/* With several cases, tokens are meant to meet. */
static bool is_one_case(const pnc_result *result) {
    PNC_EACH (entry, pnc_get_span(&result->question.marking))
        if (!pnc_int_is(entry->value, 1))
            return false;
    return pnc_takes_final_markings(&result->question);
}

bool pnc_find_merge(pnc_context *context, pnc_result *result) {
    const uint64_t end = context->work + PNC_FAULT_CANDIDATE_WORK;
    const pnc_net *net = result->net;
    pnc_diagnosis *d = &result->diagnostics->diagnosis;
    pnc_vector steps = {0};
    bool *is_reached = nullptr, merges = false;
    if (!is_one_case(result))
        return true;
    bool ok = PNC_NEW(context, is_reached, net->places) &&
              pnc_steps_of_run(context, &result->run, &steps) &&
              pnc_steps_of_run(context, &d->trace_suffix, &steps);
    for (size_t i = 0; ok && !merges && i < steps.count && context->work < end; i++)
        PNC_EACH (change, pnc_get_change(net, steps.items[i].index)) {
            const uint32_t p = change->index;
            if (!ok || merges || pnc_int_get_sign(change->value) < 0 ||
                pnc_span_has(pnc_get_span(&result->question.marking), p))
                continue;
            if (is_reached[p] && pnc_count_entries(pnc_get_producers(net, PNC_FORWARD, p)) > 1)
                ok = is_merge(context, result, pnc_get_slice(&steps, 0, i + 1), p, &merges);
            if (merges)
                pnc_add_fault_candidate(&d->fault_candidates,
                                        (pnc_fault_candidate){PNC_MERGES, PNC_PLACE, p, PNC_NONE});
            is_reached[p] = true;
        }
    pnc_free(is_reached);
    pnc_vector_free(&steps);
    return ok;
}
