/* Markable places: the least fixpoint of the paper's prop_T, by counters and a work list. */
#include "core/markable.h"

static void mark_place(pnc_markable *markable, uint32_t place, uint32_t cause) {
    markable->marked[place] = true;
    markable->cause[place] = cause;
    markable->order.items[markable->order.count++] = place;
}

/* Adds to `ready` the transitions that waited only for the places in `order` from `next` on. */
static bool release_takers(const pnc_remaining *remaining, pnc_markable *markable, size_t next) {
    const pnc_matrix *consumers = &remaining->net->consumers[markable->direction];
    const uint32_t *places = markable->order.items;
    bool ok = true;
    for (; ok && next < markable->order.count; next++) {
        if (next + PNC_LATER < markable->order.count)
            pnc_prefetch_row(consumers, places[next + PNC_SOON], places[next + PNC_LATER]);
        PNC_EACH (consumer, pnc_get_row(consumers, places[next]))
            if (--markable->missing[consumer->index] == 0 &&
                !remaining->is_removed[consumer->index])
                markable->ready.items[markable->ready.count++] = consumer->index;
        ok = pnc_charge_work(remaining->context,
                             1 + pnc_count_entries(pnc_get_row(consumers, places[next])));
    }
    return ok;
}

/* Empties `ready`. */
static void mark_outputs(const pnc_remaining *remaining, pnc_markable *markable) {
    const pnc_matrix *gives = &remaining->net->preset[pnc_reverse_direction(markable->direction)];
    const uint32_t *ready = markable->ready.items;
    for (size_t i = 0; i < markable->ready.count; i++) {
        if (i + PNC_LATER < markable->ready.count)
            pnc_prefetch_row(gives, ready[i + PNC_SOON], ready[i + PNC_LATER]);
        PNC_EACH (output, pnc_get_row(gives, ready[i]))
            if (!markable->marked[output->index])
                mark_place(markable, output->index, ready[i]);
    }
    markable->ready.count = 0;
}

/* Follows up the places in `order` and the transitions in `ready`, one generation at a time. */
static bool propagate_marks(const pnc_remaining *remaining, pnc_markable *markable) {
    for (size_t next = 0; next < markable->order.count || markable->ready.count;) {
        mark_outputs(remaining, markable);
        if (!release_takers(remaining, markable, next))
            return false;
        next = markable->order.count;
    }
    return true;
}

bool pnc_markable_compute(const pnc_remaining *remaining, pnc_direction direction,
                          pnc_markable *markable) {
    pnc_context *context = remaining->context;
    const pnc_net *net = remaining->net;
    markable->direction = direction;
    markable->seen = remaining->removed.count;
    if (!PNC_NEW(context, markable->marked, net->places) ||
        !PNC_NEW(context, markable->cause, net->places) ||
        !PNC_NEW(context, markable->missing, net->transitions) ||
        !PNC_RESERVE(context, markable->order, net->places) ||
        !PNC_RESERVE(context, markable->ready, net->transitions))
        return false;
    for (uint32_t p = 0; p < net->places; p++) {
        markable->cause[p] = PNC_NONE;
        if (remaining->support[p])
            mark_place(markable, p, PNC_NONE);
    }
    for (uint32_t t = 0; t < net->transitions; t++) {
        markable->missing[t] = (uint32_t)pnc_count_entries(pnc_get_preset(net, direction, t));
        if (!markable->missing[t] && !remaining->is_removed[t])
            markable->ready.items[markable->ready.count++] = t;
    }
    return propagate_marks(remaining, markable);
}

/* Unmarks the places that a transition was the cause of. */
static bool retract_transition(const pnc_remaining *remaining, pnc_markable *markable,
                               uint32_t transition, pnc_indices *lost) {
    PNC_EACH (output, pnc_get_postset(remaining->net, markable->direction, transition))
        if (markable->cause[output->index] == transition) {
            markable->cause[output->index] = PNC_NONE;
            markable->marked[output->index] = false;
            if (!PNC_PUSH(remaining->context, *lost, output->index))
                return false;
        }
    return pnc_charge_work(remaining->context, 4);
}

/* The last producer is tried first: the first ones are the likeliest to be removed next. */
static void find_new_cause(const pnc_remaining *remaining, pnc_markable *markable, uint32_t place) {
    const pnc_span producers = pnc_get_producers(remaining->net, markable->direction, place);
    for (size_t i = pnc_count_entries(producers); !markable->marked[place] && i--;) {
        const uint32_t producer = producers.begin[i].index;
        if (!remaining->is_removed[producer] && !markable->missing[producer])
            mark_place(markable, place, producer);
    }
}

bool pnc_markable_update(const pnc_remaining *remaining, pnc_markable *markable,
                         pnc_indices *lost) {
    bool ok = true;
    while (ok && markable->seen < remaining->removed.count)
        ok = retract_transition(remaining, markable, remaining->removed.items[markable->seen++],
                                lost);
    for (size_t i = 0; ok && i < lost->count; i++)
        PNC_EACH (consumer, pnc_get_consumers(remaining->net, markable->direction, lost->items[i]))
            if (markable->missing[consumer->index]++ == 0)
                ok = ok && retract_transition(remaining, markable, consumer->index, lost);
    markable->order.count = 0;
    for (size_t i = 0; ok && i < lost->count; i++)
        find_new_cause(remaining, markable, lost->items[i]);
    ok = ok && propagate_marks(remaining, markable);
    size_t kept = 0;
    for (size_t i = 0; i < lost->count; i++)
        if (!markable->marked[lost->items[i]])
            lost->items[kept++] = lost->items[i];
    lost->count = kept;
    return ok;
}

void pnc_markable_free(pnc_markable *markable) {
    pnc_free(markable->marked);
    pnc_free(markable->cause);
    pnc_free(markable->missing);
    pnc_free(markable->order.items);
    pnc_free(markable->ready.items);
    *markable = (pnc_markable){0};
}
