/* A disabled member brings in whatever could raise one place that it lacks. An enabled member
 * brings in every transition that shares an input place which one of the two lowers. */
#include "search/explicit/persistent_sets.h"

#include "search/macro_steps.h"
#include "search/tuning.h"

static void add_transitions(pnc_persistent *s, pnc_span transitions, uint64_t *done) {
    PNC_EACH (entry, *done == s->round ? (pnc_span){0} : transitions) {
        if (s->is_member[entry->index] != s->round)
            s->members.items[s->members.count++] = entry->index;
        s->is_member[entry->index] = s->round;
        s->context->work++;
    }
    *done = s->round;
}

static void add_movers(pnc_persistent *s, uint32_t place, bool raises) {
    add_transitions(s, pnc_get_row(&s->movers[raises], place), &s->places[place].movers[raises]);
}

/* The lacking place that adds the fewest members, or PNC_NONE when the transition is enabled. */
static uint32_t select_scapegoat_place(const pnc_persistent *s, uint32_t transition) {
    uint32_t best = PNC_NONE;
    size_t fewest = SIZE_MAX;
    PNC_EACH (input, pnc_get_preset(s->net, PNC_FORWARD, transition)) {
        s->context->work += 2;
        if (!pnc_int_is_less(s->tokens[input->index], input->value))
            continue;
        const size_t size = pnc_count_entries(pnc_get_row(&s->movers[true], input->index));
        if (!size || s->places[input->index].movers[true] == s->round)
            return input->index;
        best = size < fewest ? input->index : best;
        fewest = size < fewest ? size : fewest;
    }
    return best;
}

static void add_rivals(pnc_persistent *s, uint32_t transition) {
    PNC_EACH (input, pnc_get_preset(s->net, PNC_FORWARD, transition))
        if (pnc_int_get_sign(pnc_span_get_value(pnc_get_change(s->net, transition), input->index)) <
            0)
            add_transitions(s, pnc_get_consumers(s->net, PNC_FORWARD, input->index),
                            &s->places[input->index].consumers);
        else
            add_movers(s, input->index, false);
}

// NOLINTBEGIN(clang-analyzer-core.NullDereference): the marking is no target, so no gap is empty

/* The seed serves every target that differs from the marking in the same way. */
static void add_seeds(pnc_persistent *s, const pnc_entry *seed) {
    add_movers(s, seed->index, pnc_int_get_sign(seed->value) < 0);
    for (uint32_t i = 1; i < pnc_count_rows(s->gaps); i++) {
        const pnc_span gap = pnc_get_row(s->gaps, i);
        s->context->work += 4;
        if (pnc_int_get_sign(pnc_span_get_value(gap, seed->index)) != pnc_int_get_sign(seed->value))
            add_movers(s, gap.begin->index, pnc_int_get_sign(gap.begin->value) < 0);
    }
}

// NOLINTEND(clang-analyzer-core.NullDereference)

static void begin_set(pnc_persistent *s) {
    s->round++;
    s->members.count = s->enabled.count = 0;
}

/* Completes the set, and takes it if it has fewer than *most enabled members. It gives up when the
 * work reaches `end`. */
static void try_set(pnc_persistent *s, uint64_t end, size_t *max, pnc_indices *chosen) {
    for (size_t i = 0; i < s->members.count; i++) {
        if (s->context->work > end)
            return;
        const uint32_t t = s->members.items[i], lacking = select_scapegoat_place(s, t);
        if (lacking != PNC_NONE) {
            add_movers(s, lacking, true);
            continue;
        }
        s->enabled.items[s->enabled.count++] = t;
        if (s->enabled.count >= *max)
            return;
        add_rivals(s, t);
    }
    memcpy(chosen->items, s->enabled.items, s->enabled.count * sizeof *chosen->items);
    *max = chosen->count = s->enabled.count;
}

/* For one place of the first gap. */
static void try_seed(pnc_persistent *s, const pnc_entry *seed, uint64_t end, size_t *max,
                     pnc_indices *chosen) {
    begin_set(s);
    add_seeds(s, seed);
    try_set(s, end, max, chosen);
}

static bool start(pnc_persistent *s) {
    return PNC_NEW(s->context, s->is_member, s->net->transitions) &&
           PNC_NEW(s->context, s->places, s->net->places) &&
           PNC_RESERVE(s->context, s->members, s->net->transitions + 1) &&
           PNC_RESERVE(s->context, s->enabled, s->net->transitions + 1) &&
           pnc_list_movers(s->context, s->net, nullptr, s->movers);
}

/* The token that has just moved is followed, unless another has no choice to make. Otherwise
 * parallel branches would stop halfway through their persistent sets, in every combination. */
bool pnc_choose_persistent(pnc_persistent *s, const pnc_matrix *gaps, uint32_t last,
                           pnc_indices *chosen) {
    const pnc_span gap = pnc_get_row(gaps, 0);
    const uint64_t began = s->context->work;
    size_t max = SIZE_MAX;
    chosen->count = 0;
    s->gaps = gaps;
    if ((!s->round && !start(s)) || !PNC_RESERVE(s->context, *chosen, s->net->transitions + 1))
        return false;
    PNC_EACH (change, last == PNC_NONE ? (pnc_span){0} : pnc_get_change(s->net, last))
        if (max > 1 && pnc_int_get_sign(change->value) > 0 &&
            pnc_int_get_sign(pnc_span_get_value(gap, change->index)) > 0)
            try_seed(s, change, UINT64_MAX, &max, chosen);
    if (max == SIZE_MAX)
        try_seed(s, gap.begin, UINT64_MAX, &max, chosen);
    else
        max = max > 2 ? 2 : max;
    const uint64_t end =
        s->context->work + PNC_SEEDS_WORK * (s->context->work - began + pnc_count_entries(gap));
    PNC_EACH (seed, gap)
        if (max > 1 && s->context->work < end)
            try_seed(s, seed, end, &max, chosen);
    return pnc_charge_work(s->context, pnc_count_entries(gap));
}

static void try_transition(pnc_persistent *s, uint32_t transition, uint64_t end, size_t *max,
                           pnc_indices *chosen) {
    begin_set(s);
    s->is_member[transition] = s->round;
    s->members.items[s->members.count++] = transition;
    try_set(s, end, max, chosen);
}

/* The enabled transitions are tried in their order, so that a marking tends to go round one loop.
 */
bool pnc_choose_any_persistent(pnc_persistent *s, pnc_indices *enabled) {
    const uint64_t began = s->context->work;
    size_t max = SIZE_MAX;
    if (enabled->count < 2)
        return true;
    if ((!s->round && !start(s)) || !PNC_RESERVE(s->context, s->best, enabled->count))
        return false;
    try_transition(s, enabled->items[0], UINT64_MAX, &max, &s->best);
    const uint64_t end =
        s->context->work + PNC_SEEDS_WORK * (s->context->work - began + enabled->count);
    for (size_t i = 1; i < enabled->count && max > 1 && s->context->work < end; i++)
        try_transition(s, enabled->items[i], end, &max, &s->best);
    memcpy(enabled->items, s->best.items, max * sizeof *enabled->items);
    enabled->count = max;
    return pnc_charge_work(s->context, max);
}

void pnc_persistent_free(pnc_persistent *s) {
    pnc_matrix_free(&s->movers[false]);
    pnc_matrix_free(&s->movers[true]);
    pnc_free(s->is_member);
    pnc_free(s->places);
    pnc_free(s->members.items);
    pnc_free(s->enabled.items);
    pnc_free(s->best.items);
}
