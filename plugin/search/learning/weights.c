/* Knuth's generalisation of Dijkstra's algorithm. The heap's order is only approximate, which can
 * make a weight larger than it need be, but not wrong. */
#include "search/learning/weights.h"

#include "search/frontier.h"

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_int *weights;    /* by place */
    bool *is_decided;    /* by place */
    uint32_t *unsettled; /* by transition: the places that it raises, and that have no weight yet */
    pnc_int *costs;      /* by transition: what the others weigh */
    pnc_frontier ready;  /* transitions */
} weigher;

static bool relax_weight(weigher *w, uint32_t transition) {
    pnc_int_add(&w->costs[transition], w->costs[transition], PNC_INT(1));
    return pnc_frontier_push(
        w->context, &w->ready,
        (pnc_candidate){(float)pnc_int_to_scaled_double(w->costs[transition], 0), transition});
}

static bool finalise_weight(weigher *w, uint32_t place, pnc_int weight) {
    if (w->is_decided[place])
        return true;
    w->is_decided[place] = true;
    pnc_int_set(&w->weights[place], weight);
    PNC_EACH (producer, pnc_get_producers(w->net, PNC_FORWARD, place)) {
        const uint32_t t = producer->index;
        const pnc_int change = pnc_span_get_value(pnc_get_change(w->net, t), place);
        if (pnc_int_get_sign(change) <= 0)
            continue;
        if (!pnc_accumulate_product(w->context, &w->costs[t], change, weight) ||
            (--w->unsettled[t] == 0 && !relax_weight(w, t)))
            return false;
    }
    return true;
}

static bool spread_weights(weigher *w, const pnc_matrix *targets) {
    for (uint32_t t = 0; t < w->net->transitions; t++) {
        PNC_EACH (change, pnc_get_change(w->net, t))
            w->unsettled[t] += pnc_int_get_sign(change->value) > 0;
        if (!w->unsettled[t] && !relax_weight(w, t))
            return false;
    }
    PNC_EACH (entry, pnc_get_span(&targets->entries))
        if (!finalise_weight(w, entry->index, PNC_INT(0)))
            return false;
    while (w->ready.count) {
        const uint32_t t = pnc_frontier_pop(&w->ready);
        PNC_EACH (change, pnc_get_change(w->net, t))
            if (pnc_int_get_sign(change->value) < 0 &&
                !finalise_weight(w, change->index, w->costs[t]))
                return false;
    }
    return pnc_charge_work(w->context, 16 * pnc_count_arcs(w->net));
}

bool pnc_find_weights(pnc_context *context, const pnc_net *net, const pnc_matrix *targets,
                      pnc_vector *weights) {
    weigher w = {.context = context, .net = net};
    const bool ok = PNC_NEW(context, w.weights, net->places) &&
                    PNC_NEW(context, w.is_decided, net->places) &&
                    PNC_NEW(context, w.unsettled, net->transitions) &&
                    PNC_NEW(context, w.costs, net->transitions) && spread_weights(&w, targets) &&
                    pnc_vector_gather(context, weights, w.weights, net->places);
    pnc_ints_free(w.weights, net->places);
    pnc_ints_free(w.costs, net->transitions);
    pnc_free(w.is_decided);
    pnc_free(w.unsettled);
    pnc_free(w.ready.items);
    return ok;
}
