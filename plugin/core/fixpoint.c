#include "core/fixpoint.h"

#include "core/ultimate.h"

bool pnc_fixpoint_init(pnc_context *context, const pnc_net *net, const bool *support,
                       pnc_exclusions *exclusions, pnc_fixpoint *fixpoint) {
    fixpoint->remaining.context = context;
    fixpoint->remaining.net = net;
    fixpoint->remaining.support = support;
    fixpoint->remaining.exclusions = exclusions;
    return PNC_NEW(context, fixpoint->remaining.is_removed, net->transitions) &&
           PNC_RESERVE(context, fixpoint->remaining.removed, net->transitions);
}

static bool has_remaining_transition(const pnc_fixpoint *fixpoint, pnc_span transitions) {
    PNC_EACH (entry, transitions)
        if (!fixpoint->remaining.is_removed[entry->index])
            return true;
    return false;
}

/* Places that cannot be marked form a siphon or, backwards, a trap. */
static bool exclude_unmarkable(pnc_fixpoint *fixpoint, pnc_direction direction,
                               const pnc_indices *unmarked) {
    const pnc_net *net = fixpoint->remaining.net;
    pnc_vector *listed = &fixpoint->remaining.exclusions->places.entries;
    const size_t first = listed->count;
    for (size_t i = 0; i < unmarked->count; i++)
        if (has_remaining_transition(fixpoint,
                                     pnc_get_consumers(net, direction, unmarked->items[i])) &&
            !pnc_vector_push(fixpoint->remaining.context, listed, unmarked->items[i], PNC_INT(1)))
            return false;
    PNC_EACH (place, pnc_get_slice(listed, first, listed->count))
        PNC_EACH (consumer, pnc_get_consumers(net, direction, place->index))
            pnc_remove_transition(&fixpoint->remaining, consumer->index);
    return first == listed->count ||
           pnc_exclusions_end_step(fixpoint->remaining.context, fixpoint->remaining.exclusions,
                                   direction == PNC_FORWARD ? PNC_SIPHON : PNC_TRAP);
}

static bool find_unmarkable(pnc_fixpoint *fixpoint, pnc_direction direction, pnc_indices *lost) {
    pnc_markable *markable = &fixpoint->markable[direction];
    if (markable->missing)
        return pnc_markable_update(&fixpoint->remaining, markable, lost);
    bool ok = pnc_markable_compute(&fixpoint->remaining, direction, markable);
    for (uint32_t p = 0; ok && p < fixpoint->remaining.net->places; p++)
        ok = markable->marked[p] || PNC_PUSH(fixpoint->remaining.context, *lost, p);
    return ok;
}

bool pnc_retain_fireable(pnc_fixpoint *fixpoint) {
    pnc_indices lost = {0};
    const bool ok = find_unmarkable(fixpoint, PNC_FORWARD, &lost) &&
                    exclude_unmarkable(fixpoint, PNC_FORWARD, &lost);
    pnc_free(lost.items);
    return ok;
}

bool pnc_retain_mutually_fireable(pnc_fixpoint *fixpoint) {
    PNC_SCOPED(pnc_free_at) pnc_indices lost = {0};
    fixpoint->remaining.context->progress.phase = "finding markable places";
    for (size_t before = SIZE_MAX; before != fixpoint->remaining.removed.count;) {
        before = fixpoint->remaining.removed.count;
        for (pnc_direction direction = PNC_FORWARD; direction <= PNC_BACKWARD; direction++) {
            lost.count = 0;
            if (pnc_remaining_count(&fixpoint->remaining) &&
                (!find_unmarkable(fixpoint, direction, &lost) ||
                 !exclude_unmarkable(fixpoint, direction, &lost)))
                return false;
        }
    }
    return true;
}

static bool iterate_to_fixpoint(pnc_fixpoint *fixpoint,
                                bool (*keep_balanced)(pnc_remaining *, pnc_ultimate *)) {
    PNC_SCOPED(pnc_ultimate_free) pnc_ultimate ultimate = {0};
    for (size_t before = SIZE_MAX; before != fixpoint->remaining.removed.count;) {
        if (!pnc_retain_mutually_fireable(fixpoint))
            return false;
        before = fixpoint->remaining.removed.count;
        if (pnc_remaining_count(&fixpoint->remaining) &&
            !keep_balanced(&fixpoint->remaining, &ultimate))
            return false;
    }
    return true;
}

bool pnc_fixpoint_run_cheaply(pnc_fixpoint *fixpoint) {
    return iterate_to_fixpoint(fixpoint, pnc_retain_two_signed);
}

bool pnc_fixpoint_run(pnc_fixpoint *fixpoint) {
    return iterate_to_fixpoint(fixpoint, pnc_retain_ultimately_cyclic);
}

/* M and U are both of the transitions that the round starts with, so M's removals wait. `known_u`
 * is that U, or nullptr to compute it. */
static bool run_round(pnc_fixpoint *fixpoint, pnc_ultimate *ultimate, const bool *known_u) {
    pnc_remaining *remaining = &fixpoint->remaining;
    pnc_indices lost = {0};
    bool ok = find_unmarkable(fixpoint, PNC_FORWARD, &lost) &&
              find_unmarkable(fixpoint, PNC_BACKWARD, &lost);
    for (uint32_t t = 0; known_u && t < remaining->net->transitions; t++)
        if (!known_u[t])
            pnc_remove_transition(remaining, t);
    for (size_t before = SIZE_MAX;
         ok && !known_u && before != remaining->removed.count && pnc_remaining_count(remaining);) {
        before = remaining->removed.count;
        ok = pnc_retain_ultimately_cyclic(remaining, ultimate);
    }
    for (size_t i = 0; ok && i < lost.count; i++)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_consumers(remaining->net, side, lost.items[i]))
                pnc_remove_transition(remaining, arc->index);
    pnc_free(lost.items);
    return ok;
}

bool pnc_fixpoint_run_in_rounds(pnc_fixpoint *fixpoint, const bool *first_u, pnc_matrix *rounds) {
    pnc_remaining *remaining = &fixpoint->remaining;
    pnc_ultimate ultimate = {0};
    bool ok = true;
    for (size_t listed = 0; ok &&
                            (ok = run_round(fixpoint, &ultimate, listed ? nullptr : first_u)) &&
                            listed < remaining->removed.count;) {
        const size_t first = listed;
        while (ok && listed < remaining->removed.count)
            ok = pnc_vector_push(remaining->context, &rounds->entries,
                                 remaining->removed.items[listed++], PNC_INT(1));
        pnc_vector_normalise(&rounds->entries, first);
        ok = ok && pnc_matrix_end_row(remaining->context, rounds);
    }
    pnc_ultimate_free(&ultimate);
    return ok;
}

void pnc_fixpoint_free(pnc_fixpoint *fixpoint) {
    pnc_free(fixpoint->remaining.is_removed);
    pnc_free(fixpoint->remaining.removed.items);
    pnc_markable_free(&fixpoint->markable[PNC_FORWARD]);
    pnc_markable_free(&fixpoint->markable[PNC_BACKWARD]);
    if (fixpoint->remaining.flow)
        pnc_ints_free(fixpoint->remaining.flow, fixpoint->remaining.net->transitions);
    *fixpoint = (pnc_fixpoint){0};
}
