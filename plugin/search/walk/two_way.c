#include "search/walk/two_way.h"

#include "search/tuning.h"
#include "search/walk/local_search.h"

static bool start_walkers(pnc_context *context, pnc_two_way *two_way,
                          pnc_reachability_query query) {
    const pnc_net *net = query.net;
    bool ok = true;
    two_way->reversed = *net;
    two_way->reversed.change = (pnc_matrix){0};
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++) {
        two_way->reversed.preset[side] = net->preset[pnc_reverse_direction(side)];
        two_way->reversed.consumers[side] = net->consumers[pnc_reverse_direction(side)];
    }
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = pnc_vector_combine(context, &two_way->reversed.change.entries, PNC_INT(-1),
                                pnc_get_change(net, t), PNC_INT(0), (pnc_span){0}) &&
             pnc_matrix_end_row(context, &two_way->reversed.change);
    return ok &&
           pnc_walker_init(context, net, query.is_removed, query.from, query.to,
                           &two_way->walkers[PNC_FORWARD]) &&
           pnc_walker_init(context, &two_way->reversed, query.is_removed, query.to, query.from,
                           &two_way->walkers[PNC_BACKWARD]);
}

/* Each walk goes on from the best of the last, or now and then from the start. */
static bool walk_one_direction(pnc_walker *w, pnc_direction direction, uint64_t work,
                               pnc_run *run) {
    bool arrived = false;
    if (!pnc_walker_pick_random(w, 4))
        pnc_trace_truncate(&w->trace, 0);
    pnc_walker_vary_strategy(w, work);
    if (!pnc_walker_return(w, work, &arrived) ||
        (!arrived && !pnc_search_locally(w, work, &arrived)))
        return false;
    if (arrived && direction == PNC_BACKWARD)
        pnc_moves_reverse(&w->trace.moves, &w->trace.steps);
    return !arrived ||
           pnc_moves_write(&w->trace.moves, pnc_get_span(&w->trace.steps), nullptr, run);
}

bool pnc_walk_bidirectionally(pnc_context *context, pnc_two_way *two_way,
                              pnc_reachability_query query, uint64_t work, pnc_run *run) {
    bool ok = two_way->walks || start_walkers(context, two_way, query);
    for (const uint64_t end = context->work + work; ok && !run->count && context->work < end;
         two_way->walks++)
        ok = walk_one_direction(
            &two_way->walkers[two_way->walks % 2], two_way->walks % 2,
            pnc_get_first_round_work(query.net) + work / PNC_WALKS_IN_A_ROUND / 2, run);
    return ok;
}

void pnc_two_way_free(pnc_two_way *two_way) {
    pnc_walker_free(&two_way->walkers[PNC_FORWARD]);
    pnc_walker_free(&two_way->walkers[PNC_BACKWARD]);
    pnc_matrix_free(&two_way->reversed.change);
    *two_way = (pnc_two_way){0};
}
