/* Ultimately cyclic transitions. A ranking on a few places is one for the whole net, so this looks
 * at single places, then near the latest removals, and only then at the whole cone. */
#include "core/ultimate.h"

#include "linear/cone.h"

static constexpr int SMALLEST_PART = 16; /* arcs */
static constexpr int PART_SHARE = 16;    /* a part holds at most this fraction of the net's arcs */
static constexpr int LOCAL_SHARE =
    4; /* parts may add up to this many times the net between whole solves */

static uint32_t *count_signs(pnc_ultimate *u, const pnc_entry *change) {
    return &u->signs[2 * (size_t)change->index + (pnc_int_get_sign(change->value) > 0)];
}

static bool start(const pnc_remaining *remaining, pnc_ultimate *u) {
    pnc_context *context = remaining->context;
    const pnc_net *net = remaining->net;
    if (!PNC_NEW(context, u->signs, 2 * (size_t)net->places) ||
        !pnc_queue_init(context, &u->one_signed, net->places) ||
        !PNC_NEW(context, u->get_row, net->places) ||
        !PNC_NEW(context, u->in_part, net->transitions))
        return false;
    PNC_EACH (change, pnc_get_span(&net->change.entries))
        ++*count_signs(u, change);
    for (uint32_t p = 0; p < net->places; p++)
        pnc_queue_push(&u->one_signed, p);
    return true;
}

/* A place that the remaining transitions only raise, or only lower, is a ranking by itself. */
static bool exclude_by_signs(pnc_remaining *remaining, pnc_ultimate *u) {
    const pnc_net *net = remaining->net;
    for (;;) {
        while (u->counted < remaining->removed.count)
            PNC_EACH (change, pnc_get_change(net, remaining->removed.items[u->counted++]))
                if (--*count_signs(u, change) == 0)
                    pnc_queue_push(&u->one_signed, change->index);
        if (!u->one_signed.count)
            return true;
        const uint32_t p = pnc_queue_pop(&u->one_signed);
        const bool lowered = u->signs[2 * (size_t)p], raised = u->signs[2 * (size_t)p + 1];
        if (lowered == raised)
            continue;
        PNC_EACH (arc, pnc_get_consumers(net, lowered ? PNC_FORWARD : PNC_BACKWARD, p))
            if (!pnc_int_is(pnc_span_get_value(pnc_get_change(net, arc->index), p), 0))
                pnc_remove_transition(remaining, arc->index);
        if (!pnc_vector_push(remaining->context, &remaining->exclusions->places.entries, p,
                             PNC_INT(lowered ? -1 : 1)) ||
            !pnc_exclusions_end_step(remaining->context, remaining->exclusions, PNC_RANKING) ||
            !pnc_charge_work(remaining->context, 16))
            return false;
    }
}

static bool add_place(const pnc_remaining *remaining, pnc_ultimate *u, uint32_t place) {
    u->get_row[place] = (uint32_t)u->places.count + 1;
    return PNC_PUSH(remaining->context, u->places, place);
}

/* Adds those places of a transition that still fit in `*room` arcs, with all their transitions. */
static bool add_neighbours(const pnc_remaining *remaining, pnc_ultimate *u, uint32_t transition,
                           size_t *capacity) {
    const pnc_net *net = remaining->net;
    PNC_EACH (change, pnc_get_change(net, transition)) {
        const uint32_t p = change->index;
        const size_t arcs = pnc_count_entries(pnc_get_consumers(net, PNC_FORWARD, p)) +
                            pnc_count_entries(pnc_get_producers(net, PNC_FORWARD, p));
        if (u->get_row[p] || !u->signs[2 * (size_t)p] || arcs > *capacity)
            continue;
        *capacity -= arcs;
        if (!add_place(remaining, u, p))
            return false;
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_consumers(net, side, p)) {
                if (remaining->is_removed[arc->index] || u->in_part[arc->index])
                    continue;
                u->in_part[arc->index] = true;
                if (!PNC_PUSH(remaining->context, u->transitions, arc->index))
                    return false;
            }
    }
    return true;
}

/* The part around the latest removals, breadth first, of at most `capacity` arcs. */
static bool choose_nearby(const pnc_remaining *remaining, pnc_ultimate *u, size_t capacity) {
    bool ok = true;
    for (size_t i = remaining->removed.count; ok && capacity > 1 && i-- > u->solved_at;)
        ok = add_neighbours(remaining, u, remaining->removed.items[i], &capacity);
    for (size_t i = 0; ok && capacity > 1 && i < u->transitions.count; i++)
        ok = add_neighbours(remaining, u, u->transitions.items[i], &capacity);
    return ok;
}

static bool select_all_transitions(const pnc_remaining *remaining, pnc_ultimate *u) {
    bool ok = true;
    for (uint32_t p = 0; ok && p < remaining->net->places; p++)
        ok = !u->signs[2 * (size_t)p] || add_place(remaining, u, p);
    for (uint32_t t = 0; ok && t < remaining->net->transitions; t++)
        ok = remaining->is_removed[t] || PNC_PUSH(remaining->context, u->transitions, t);
    return ok;
}

static bool build_system(const pnc_remaining *remaining, const pnc_ultimate *u,
                         pnc_system *system) {
    pnc_vector *entries = &system->columns.entries;
    system->rows = (uint32_t)u->places.count;
    for (size_t j = 0; j < u->transitions.count; j++) {
        const size_t begin = entries->count;
        PNC_EACH (change, pnc_get_change(remaining->net, u->transitions.items[j]))
            if (u->get_row[change->index] &&
                !pnc_vector_push(remaining->context, entries, u->get_row[change->index] - 1,
                                 change->value))
                return false;
        pnc_vector_normalise(entries, begin);
        if (!pnc_matrix_end_row(remaining->context, &system->columns) ||
            !pnc_charge_work(remaining->context, 4))
            return false;
    }
    return true;
}

/* Solves the chosen part, and removes what its ranking excludes. Empties the part. */
static bool solve_part(pnc_remaining *remaining, pnc_ultimate *u, bool full) {
    pnc_context *context = remaining->context;
    const size_t before = remaining->removed.count;
    pnc_system system = {0};
    pnc_cone cone = {0};
    bool ok = build_system(remaining, u, &system) && pnc_cone_solve(context, &system, &cone) &&
              (!full || remaining->flow ||
               PNC_NEW(context, remaining->flow, remaining->net->transitions));
    for (size_t i = 0; ok && full && i < before; i++)
        pnc_int_clear(&remaining->flow[remaining->removed.items[i]]);
    for (size_t j = 0; ok && j < u->transitions.count; j++) {
        const uint32_t t = u->transitions.items[j];
        u->in_part[t] = false;
        if (pnc_int_is(cone.flow[j], 0))
            pnc_remove_transition(remaining, t);
        if (full)
            pnc_int_set(&remaining->flow[t], cone.flow[j]);
    }
    for (size_t i = 0; ok && i < u->places.count; i++) {
        u->get_row[u->places.items[i]] = 0;
        if (before != remaining->removed.count && !pnc_int_is(cone.ranking[i], 0))
            ok = pnc_vector_push(context, &remaining->exclusions->places.entries,
                                 u->places.items[i], cone.ranking[i]);
    }
    if (ok && before != remaining->removed.count)
        ok = pnc_exclusions_end_step(context, remaining->exclusions, PNC_RANKING);
    u->places.count = u->transitions.count = 0;
    pnc_cone_free(&cone);
    pnc_system_free(&system);
    return ok;
}

bool pnc_retain_two_signed(pnc_remaining *remaining, pnc_ultimate *u) {
    return (u->signs || start(remaining, u)) && exclude_by_signs(remaining, u);
}

bool pnc_retain_ultimately_cyclic(pnc_remaining *remaining, pnc_ultimate *u) {
    const size_t before = remaining->removed.count, arcs = pnc_count_arcs(remaining->net);
    if (u->solved && u->solved_at == before && !u->local_work)
        return true;
    bool ok = pnc_retain_two_signed(remaining, u);
    for (size_t capacity = SMALLEST_PART;
         ok && u->solved && before == remaining->removed.count && capacity <= arcs / PART_SHARE &&
         u->local_work < LOCAL_SHARE * arcs;
         capacity *= 4) {
        u->local_work += capacity;
        ok = choose_nearby(remaining, u, capacity) && solve_part(remaining, u, false);
        if (before != remaining->removed.count)
            u->solved_at = before;
    }
    if (!ok || before != remaining->removed.count)
        return ok;
    ok = select_all_transitions(remaining, u) && solve_part(remaining, u, true);
    u->solved = true;
    u->solved_at = remaining->removed.count;
    u->local_work = 0;
    return ok;
}

void pnc_ultimate_free(pnc_ultimate *u) {
    pnc_free(u->signs);
    pnc_queue_free(&u->one_signed);
    pnc_free(u->get_row);
    pnc_free(u->in_part);
    pnc_free(u->places.items);
    pnc_free(u->transitions.items);
}
