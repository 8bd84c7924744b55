#include "search/best_first/position.h"

#include <math.h>

bool pnc_search_end_init(pnc_context *context, const pnc_net *net, const bool *is_removed,
                         pnc_direction direction, pnc_span origin, pnc_span goal,
                         pnc_search_end *end) {
    *end = (pnc_search_end){
        .net = net, .is_removed = is_removed, .direction = direction, .origin = origin};
    if (!PNC_NEW(context, end->goal, net->places))
        return false;
    pnc_span_add_to(end->goal, PNC_INT(1), goal);
    return true;
}

void pnc_search_end_free(pnc_search_end *end) {
    if (end->net)
        pnc_ints_free(end->goal, end->net->places);
}

static void record_change(pnc_search_position *position, uint32_t place) {
    if (!position->is_moved[place])
        position->moved.items[position->moved.count++] = place;
    position->is_moved[place] = true;
}

bool pnc_position_init(pnc_context *context, const pnc_search_end *end,
                       pnc_search_position *position) {
    const uint32_t places = end->net->places;
    position->end = end;
    if (!PNC_NEW(context, position->tokens, places) ||
        !PNC_NEW(context, position->is_moved, places) ||
        !PNC_RESERVE(context, position->moved, places) ||
        !pnc_simulator_init(context, end->net, end->direction, end->is_removed, end->origin,
                            &position->simulator))
        return false;
    pnc_span_add_to(position->tokens, PNC_INT(1), end->origin);
    for (uint32_t p = 0; p < places; p++)
        if (pnc_int_compare(position->tokens[p], end->goal[p]) != 0)
            record_change(position, p);
    return true;
}

static pnc_int get_sign(const pnc_search_position *position) {
    return PNC_INT(position->end->direction == PNC_FORWARD ? 1 : -1);
}

void pnc_position_fire(pnc_search_position *position, uint32_t transition, pnc_int times) {
    pnc_int_multiply(&position->scratch, times, get_sign(position));
    PNC_EACH (change, pnc_get_change(position->end->net, transition)) {
        pnc_int_add_product(&position->tokens[change->index], position->scratch, change->value);
        record_change(position, change->index);
    }
}

bool pnc_position_save(pnc_context *context, const pnc_search_position *position,
                       pnc_vector *saved) {
    bool ok = true;
    for (size_t i = 0; ok && i < position->moved.count; i++)
        ok = pnc_vector_push(context, saved, position->moved.items[i],
                             position->tokens[position->moved.items[i]]);
    return ok;
}

void pnc_position_restore(pnc_search_position *position, pnc_span saved) {
    for (size_t i = 0; i < position->moved.count; i++) {
        const uint32_t p = position->moved.items[i];
        pnc_int_set(&position->tokens[p], pnc_span_get_value(position->end->origin, p));
    }
    PNC_EACH (entry, saved) {
        pnc_int_set(&position->tokens[entry->index], entry->value);
        record_change(position, entry->index);
    }
}

/* Linear at first and then logarithmic, since one bulk firing can close a gap of any size. */
static double get_size(pnc_int gap) {
    constexpr int LINEAR = 16;

    if (!pnc_int_is_small(gap))
        return LINEAR * (double)pnc_int_count_bits(gap);
    const double size = fabs((double)pnc_int_get_small(gap));
    return size <= LINEAR ? size : LINEAR * (1 + log(size / LINEAR));
}

static double cost(const pnc_search_position *position, uint32_t place, pnc_int gap) {
    return get_size(gap) *
           (position->levels && pnc_int_get_sign(gap) > 0 ? 1 + position->levels[place] : 1);
}

double pnc_position_flush(pnc_search_position *position) {
    const pnc_search_end *end = position->end;
    double distance = 0;
    size_t kept = 0;
    for (size_t i = 0; i < position->moved.count; i++) {
        const uint32_t p = position->moved.items[i];
        pnc_simulator_set_tokens(&position->simulator, p, position->tokens[p]);
        pnc_int_subtract(&position->scratch, position->tokens[p], end->goal[p]);
        distance += cost(position, p, position->scratch);
        if (!pnc_int_is(position->scratch, 0) ||
            pnc_int_compare(position->tokens[p], pnc_span_get_value(end->origin, p)) != 0)
            position->moved.items[kept++] = p;
        else
            position->is_moved[p] = false;
    }
    position->moved.count = kept;
    return distance;
}

double pnc_position_get_gain(pnc_search_position *position, uint32_t transition, pnc_int times) {
    const pnc_search_end *end = position->end;
    pnc_int *gap = &position->scratch;
    double gain = 0;
    PNC_EACH (change, pnc_get_change(end->net, transition)) {
        pnc_int_subtract(gap, position->tokens[change->index], end->goal[change->index]);
        gain -= cost(position, change->index, *gap);
        if (end->direction == PNC_FORWARD)
            pnc_int_add_product(gap, times, change->value);
        else
            pnc_int_subtract_product(gap, times, change->value);
        gain += cost(position, change->index, *gap);
    }
    return gain;
}

void pnc_position_get_stride(pnc_search_position *position, uint32_t transition, pnc_int *times) {
    const pnc_search_end *end = position->end;
    const pnc_span changes = pnc_get_change(end->net, transition);
    pnc_int *max = &position->scratch;
    pnc_int_clear(times);
    PNC_EACH (change, changes) {
        pnc_int_subtract(max, end->goal[change->index], position->tokens[change->index]);
        pnc_int_multiply(max, *max, get_sign(position));
        if (pnc_int_get_sign(*max) != pnc_int_get_sign(change->value))
            continue;
        pnc_int_divide(max, *max, change->value);
        if (pnc_int_is_less(PNC_INT(1), *max) &&
            (pnc_int_is(*times, 0) || pnc_int_is_less(*max, *times)))
            pnc_int_set(times, *max);
    }
    if (pnc_int_is(*times, 0))
        return;
    PNC_EACH (input, pnc_get_preset(end->net, end->direction, transition)) {
        const pnc_int change = pnc_span_get_value(changes, input->index);
        if (pnc_get_effect(end, change) >= 0)
            continue;
        pnc_int_subtract(max, input->value, position->tokens[input->index]);
        pnc_int_multiply(max, *max, get_sign(position));
        pnc_int_divide(max, *max, change);
        pnc_int_add(max, *max, PNC_INT(1));
        pnc_int_lower(times, *max);
    }
}

void pnc_position_free(pnc_search_position *position) {
    pnc_simulator_free(&position->simulator);
    if (position->end)
        pnc_ints_free(position->tokens, position->end->net->places);
    pnc_free(position->moved.items);
    pnc_free(position->is_moved);
    pnc_int_clear(&position->scratch);
}
