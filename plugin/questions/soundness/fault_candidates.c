/* The fault candidates that the arcs and the diagnosis give without a search. docs/every-run.md has
 * the order. */
#include "questions/soundness/diagnosis.h"

static constexpr int MAX_LOOSE_ENDS = 2;
static constexpr int MAX_CIRCLES_TRIED = 16;

static pnc_fault_candidate make_place_candidate(pnc_fault_reason reason, uint32_t place) {
    return (pnc_fault_candidate){reason, PNC_PLACE, place, PNC_NONE};
}

static pnc_fault_candidate make_transition_candidate(pnc_fault_reason reason, uint32_t transition) {
    return (pnc_fault_candidate){reason, PNC_TRANSITION, PNC_NONE, transition};
}

static bool is_final(const pnc_result *result, uint32_t place) {
    for (uint32_t i = 0; i < pnc_count_rows(&result->question.targets); i++)
        if (pnc_span_has(pnc_get_row(&result->question.targets, i), place))
            return true;
    return false;
}

static bool is_waited_for(const pnc_diagnosis *d, uint32_t place) {
    for (size_t i = 0; i < d->waits.count && i < PNC_MAX_FAULT_CANDIDATES; i++)
        if (d->waits.items[i].place == place)
            return true;
    return false;
}

/* Places whose tokens come from nowhere, or go nowhere. With `involved`, only in the stuck run. */
static void add_loose_ends(const pnc_result *result, bool involved, pnc_fault_candidates *list) {
    const pnc_net *net = result->net;
    for (uint32_t p = 0; p < net->places && list->count < MAX_LOOSE_ENDS; p++) {
        const bool is_marked = pnc_span_has(pnc_get_span(&result->question.marking), p),
                   has_producer = pnc_count_entries(pnc_get_producers(net, PNC_FORWARD, p)),
                   has_consumer = pnc_count_entries(pnc_get_consumers(net, PNC_FORWARD, p));
        const pnc_int tokens = pnc_span_get_value(pnc_get_last_marking(result), p);
        if (!has_producer && !is_marked && has_consumer &&
            (!involved || is_waited_for(&result->diagnostics->diagnosis, p)))
            pnc_add_fault_candidate(list, make_place_candidate(PNC_NO_PRODUCER, p));
        if (!has_consumer && (has_producer || is_marked) && !is_final(result, p) &&
            (!involved || pnc_int_get_sign(tokens) > 0))
            pnc_add_fault_candidate(list, make_place_candidate(PNC_NO_CONSUMER, p));
    }
}

static bool is_token_permanent(const pnc_result *result, const bool *impossible, uint32_t place) {
    PNC_EACH (consumer, pnc_get_consumers(result->net, PNC_FORWARD, place))
        if (!impossible[consumer->index])
            return false;
    return pnc_span_has(pnc_get_last_marking(result), place) && !is_final(result, place);
}

static void add_staying(const pnc_result *result, const bool *impossible, pnc_span places,
                        pnc_fault_candidates *list) {
    PNC_EACH (entry, places)
        if (list->count < PNC_MAX_FAULT_CANDIDATES &&
            is_token_permanent(result, impossible, entry->index))
            pnc_add_fault_candidate(list, make_place_candidate(PNC_STAYS, entry->index));
}

/* Those that only wait for one of the causes are no fault candidates. */
static void add_waiting(const pnc_result *result, const bool *impossible,
                        pnc_fault_candidates *list) {
    const pnc_waits *waits = &result->diagnostics->diagnosis.waits;
    for (size_t i = 0; i < waits->count && i < PNC_MAX_FAULT_CANDIDATES; i++) {
        const pnc_wait wait = waits->items[i];
        if (i && wait.is_cause != waits->items[0].is_cause)
            return;
        pnc_add_fault_candidate(
            list, (pnc_fault_candidate){PNC_WAITS, PNC_TRANSITION, wait.place, wait.transition});
        pnc_add_fault_candidate(
            list, (pnc_fault_candidate){PNC_WAITS, PNC_PLACE, wait.place, wait.transition});
        if (waits->count == 1 || waits->items[1].is_cause != wait.is_cause)
            add_staying(result, impossible,
                        pnc_get_preset(result->net, PNC_FORWARD, wait.transition), list);
    }
}

static bool can_be_marked(const pnc_result *result, const bool *dead, uint32_t place) {
    PNC_EACH (producer, pnc_get_producers(result->net, PNC_FORWARD, place))
        if (!dead[producer->index])
            return true;
    return pnc_span_has(pnc_get_span(&result->question.marking), place);
}

static bool can_get_each_input(const pnc_result *result, const bool *dead, uint32_t transition) {
    PNC_EACH (input, pnc_get_preset(result->net, PNC_FORWARD, transition))
        if (!can_be_marked(result, dead, input->index))
            return false;
    return true;
}

/* With `first_only`, not those that are dead because the steps before them are. */
static void add_dead(const pnc_result *result, const bool *dead, bool first_only,
                     pnc_fault_candidates *list) {
    for (uint32_t t = 0;
         dead && t < result->net->transitions && list->count < PNC_MAX_FAULT_CANDIDATES; t++)
        if (dead[t] && (!first_only || can_get_each_input(result, dead, t)))
            pnc_add_fault_candidate(list, make_transition_candidate(PNC_IS_DEAD, t));
}

/* Flags the places that a dead transition would mark, by itself or by dead ones after it. */
static bool find_consequences(pnc_context *context, const pnc_net *net, const bool *dead,
                              uint32_t transition, bool *follows) {
    PNC_SCOPED(pnc_free_at) pnc_indices pending = {0};
    if (!PNC_PUSH(context, pending, transition))
        return false;
    memset(follows, false, net->places);
    for (size_t i = 0; i < pending.count; i++)
        PNC_EACH (output, pnc_get_postset(net, PNC_FORWARD, pending.items[i])) {
            if (follows[output->index])
                continue;
            follows[output->index] = true;
            PNC_EACH (consumer, pnc_get_consumers(net, PNC_FORWARD, output->index))
                if (dead[consumer->index] && !PNC_PUSH(context, pending, consumer->index))
                    return false;
        }
    return true;
}

/* An input that is never marked, and that only what follows could mark; or PNC_NONE. */
static uint32_t find_late_input(const pnc_result *result, const bool *dead, const bool *follows,
                                uint32_t transition) {
    PNC_EACH (input, pnc_get_preset(result->net, PNC_FORWARD, transition)) {
        bool is_late = follows[input->index] && !can_be_marked(result, dead, input->index);
        PNC_EACH (producer, is_late ? pnc_get_producers(result->net, PNC_FORWARD, input->index)
                                    : (pnc_span){0}) {
            bool comes_after = false;
            PNC_EACH (needed, pnc_get_preset(result->net, PNC_FORWARD, producer->index))
                comes_after |=
                    follows[needed->index] && !can_be_marked(result, dead, needed->index);
            is_late &= comes_after;
        }
        if (is_late)
            return input->index;
    }
    return PNC_NONE;
}

static bool is_reached(const pnc_result *result, const bool *dead, uint32_t transition) {
    PNC_EACH (input, pnc_get_preset(result->net, PNC_FORWARD, transition))
        if (can_be_marked(result, dead, input->index))
            return true;
    return false;
}

/* Of the steps on a circle, it names the one at which tokens arrive. */
static bool add_circle(pnc_context *context, const pnc_result *result, const bool *dead,
                       pnc_fault_candidates *list) {
    const pnc_net *net = result->net;
    bool *follows = nullptr;
    bool ok = !dead || PNC_NEW(context, follows, net->places);
    for (uint32_t t = 0, tried = 0; ok && dead && t < net->transitions && tried < MAX_CIRCLES_TRIED;
         t++) {
        if (!dead[t] || !is_reached(result, dead, t) || can_get_each_input(result, dead, t))
            continue;
        tried++;
        ok = find_consequences(context, net, dead, t, follows);
        const uint32_t place = ok ? find_late_input(result, dead, follows, t) : PNC_NONE;
        if (place == PNC_NONE)
            continue;
        pnc_add_fault_candidate(list, (pnc_fault_candidate){PNC_CIRCLE, PNC_TRANSITION, place, t});
        pnc_add_fault_candidate(list, (pnc_fault_candidate){PNC_CIRCLE, PNC_PLACE, place, t});
        break;
    }
    pnc_free(follows);
    return ok;
}

static void add_differing(const pnc_result *result, pnc_fault_candidates *list) {
    for (uint32_t p = 0; p < result->net->places; p++)
        if (pnc_int_compare(pnc_span_get_value(pnc_get_last_marking(result), p),
                            pnc_span_get_value(pnc_get_target(result), p)) != 0)
            pnc_add_fault_candidate(list, make_place_candidate(PNC_DIFFERS, p));
}

static bool add_from_stuck_run(pnc_context *context, const pnc_result *result,
                               pnc_fault_candidates *list) {
    const pnc_diagnosis *d = &result->diagnostics->diagnosis;
    bool *impossible = nullptr;
    if (!pnc_find_impossible(context, result->net, pnc_get_last_marking(result), &impossible))
        return false;
    for (size_t i = 0; i < d->fault_candidates.count; i++)
        pnc_add_fault_candidate(list, d->fault_candidates.items[i]);
    if (d->fatal)
        pnc_add_fault_candidate(list, make_transition_candidate(PNC_IS_FATAL, d->fatal - 1));
    add_waiting(result, impossible, list);
    add_staying(result, impossible, pnc_get_last_marking(result), list);
    if (pnc_takes_final_markings(&result->question))
        add_dead(result, d->dead, true, list);
    if (!list->count)
        add_differing(result, list);
    pnc_free(impossible);
    return true;
}

bool pnc_name_fault_candidates(pnc_context *context, pnc_result *result) {
    const pnc_diagnosis *d = &result->diagnostics->diagnosis;
    pnc_fault_candidates list = {0};
    /* That a place grows says more than that nothing empties it. */
    if (d->loop.count)
        pnc_add_fault_candidate(&list, d->fault_candidates.items[0]);
    add_loose_ends(result, true, &list);
    if (pnc_takes_final_markings(&result->question))
        add_loose_ends(result, false, &list);
    if (!add_circle(context, result, result->dead ? result->dead : d->dead, &list))
        return false;
    if (pnc_has_counterexample(result) && !add_from_stuck_run(context, result, &list))
        return false;
    add_dead(result, result->dead, true, &list);
    if (!list.count)
        add_dead(result, result->dead, false, &list);
    result->diagnostics->diagnosis.fault_candidates = list;
    return true;
}
