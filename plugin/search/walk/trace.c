#include "search/walk/trace.h"

/* Linear at first and then logarithmic, since one bulk firing can close a gap of any size. */
static int64_t cost(pnc_int gap) {
    constexpr int LINEAR_BITS = 5;

    const int64_t small = pnc_int_is_small(gap) ? labs(pnc_int_get_small(gap)) : INT64_MAX;
    return small < 1 << LINEAR_BITS
               ? small
               : ((int64_t)pnc_int_count_bits(gap) - LINEAR_BITS) << LINEAR_BITS;
}

static void grow_arrays(pnc_difference *g, uint32_t place, pnc_int times, pnc_int change) {
    const int64_t before = cost(g->gap[place]);
    pnc_int_add_product(&g->gap[place], times, change);
    const int64_t after = cost(g->gap[place]);
    g->distance += after - before;
    if (!before && after) {
        g->position[place] = (uint32_t)g->displaced.count;
        g->displaced.items[g->displaced.count++] = place;
    } else if (before && !after) {
        const uint32_t last = g->displaced.items[--g->displaced.count];
        g->displaced.items[g->position[last] = g->position[place]] = last;
    }
}

bool pnc_trace_init(pnc_context *context, const pnc_net *net, pnc_span start, pnc_span home,
                    pnc_trace *trace) {
    trace->moves = (pnc_moves){.context = context, .net = net};
    trace->modulus = pnc_hash_modulus(context);
    pnc_difference *g = &trace->difference;
    if (!PNC_NEW(context, trace->tokens, net->places) ||
        !PNC_NEW(context, trace->shifts, net->transitions) ||
        !PNC_NEW(context, g->gap, net->places) || !PNC_NEW(context, g->position, net->places) ||
        !PNC_RESERVE(context, g->displaced, net->places))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++)
        trace->shifts[t] = pnc_linear_hash(trace->modulus, pnc_get_change(net, t));
    trace->hash = pnc_linear_hash(trace->modulus, start);
    pnc_span_add_to(trace->tokens, PNC_INT(1), start);
    PNC_EACH (entry, start)
        grow_arrays(&trace->difference, entry->index, PNC_INT(1), entry->value);
    PNC_EACH (entry, home)
        grow_arrays(&trace->difference, entry->index, PNC_INT(-1), entry->value);
    return true;
}

void pnc_trace_shift(pnc_trace *trace, uint32_t move, pnc_int times) {
    const pnc_span effect = pnc_get_move_effect(&trace->moves, move);
    const uint64_t shift = move < trace->moves.net->transitions
                               ? trace->shifts[move]
                               : pnc_linear_hash(trace->modulus, effect);
    trace->hash =
        pnc_hash_sum(trace->modulus, trace->hash, pnc_hash_times(trace->modulus, shift, times));
    PNC_EACH (change, effect) {
        pnc_int_add_product(&trace->tokens[change->index], times, change->value);
        grow_arrays(&trace->difference, change->index, times, change->value);
    }
    trace->moves.context->work +=
        (4 + 4 * pnc_count_entries(effect)) *
        (pnc_int_is_small(times) ? 1 : 8 + pnc_int_count_bits(times) / 64);
}

bool pnc_trace_step(pnc_trace *trace, uint32_t move, pnc_int times) {
    if (!pnc_vector_push(trace->moves.context, &trace->steps, move, times))
        return false;
    pnc_trace_shift(trace, move, times);
    return true;
}

void pnc_trace_truncate(pnc_trace *trace, size_t count) {
    for (size_t i = trace->steps.count; i > count; i--) {
        pnc_int_negate(&trace->scratch, trace->steps.items[i - 1].value);
        pnc_trace_shift(trace, trace->steps.items[i - 1].index, trace->scratch);
    }
    pnc_vector_truncate(&trace->steps, count);
}

void pnc_trace_free(pnc_trace *trace) {
    const uint32_t places = trace->moves.net ? trace->moves.net->places : 0;
    pnc_ints_free(trace->difference.gap, places);
    pnc_free(trace->difference.displaced.items);
    pnc_free(trace->difference.position);
    pnc_ints_free(trace->tokens, places);
    pnc_free(trace->shifts);
    pnc_vector_free(&trace->steps);
    pnc_int_clear(&trace->scratch);
    pnc_moves_free(&trace->moves);
}
