#include "search/walk/local_search.h"

#include "net/builder.h"
#include "search/best_first/search.h"
#include "search/methods.h"

typedef struct {
    pnc_walker *walker;
    const pnc_net *full;
    pnc_net *net; /* borrows the whole net's ids */
    pnc_indices places, transitions;
    pnc_vector from, to;
} part;

static bool add_place(part *p, uint32_t place) {
    pnc_context *context = p->walker->context;
    if (p->walker->local_place[place])
        return true;
    if (!PNC_PUSH(context, p->places, place))
        return false;
    p->walker->local_place[place] = ++p->net->places;
    return PNC_PUSH(context, p->net->place_nodes, p->full->place_nodes.items[place]);
}

static bool add_transition(part *p, uint32_t t) {
    pnc_walker *w = p->walker;
    if (w->is_local[t])
        return true;
    bool ok = w->is_local[t] = PNC_PUSH(w->context, p->transitions, t);
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++) {
        pnc_matrix *preset = &p->net->preset[side];
        const size_t first = preset->entries.count;
        PNC_EACH (arc, pnc_get_preset(p->full, side, t))
            ok = ok && add_place(p, arc->index) &&
                 pnc_vector_push(w->context, &preset->entries, w->local_place[arc->index] - 1,
                                 arc->value);
        pnc_vector_normalise(&preset->entries, first);
        ok = ok && pnc_matrix_end_row(w->context, preset) &&
             pnc_charge_work(w->context, 8 * (preset->entries.count - first));
    }
    p->net->transitions++;
    return ok && PNC_PUSH(w->context, p->net->transition_nodes, p->full->transition_nodes.items[t]);
}

/* Breadth first from a place, up to about `arcs` arcs. */
static bool gather_part(part *p, uint32_t place, size_t arcs) {
    pnc_walker *w = p->walker;
    bool ok = add_place(p, place);
    for (size_t i = 0; ok && i < p->places.count && pnc_count_arcs(p->net) < arcs; i++)
        for (size_t raises = 0; raises < 2; raises++) {
            const pnc_span movers = pnc_get_row(&w->movers[raises], p->places.items[i]);
            const size_t count = pnc_count_entries(movers),
                         first = pnc_walker_pick_random(w, count),
                         capacity = pnc_count_arcs(p->net) + arcs / 4;
            for (size_t k = 0; ok && k < count && pnc_count_arcs(p->net) < capacity; k++)
                ok = add_transition(p, movers.begin[(first + k) % count].index);
        }
    return ok && pnc_build_matrices(w->context, p->net);
}

static bool project_marking(part *p) {
    const pnc_walker *w = p->walker;
    bool ok = true;
    for (uint32_t i = 0; ok && i < p->places.count; i++) {
        const pnc_int tokens = w->trace.tokens[p->places.items[i]];
        ok = pnc_vector_push(w->context, &p->from, i, tokens) &&
             pnc_vector_push(w->context, &p->to, i, tokens);
        if (ok)
            pnc_int_subtract(&p->to.items[i].value, tokens,
                             w->trace.difference.gap[p->places.items[i]]);
    }
    pnc_vector_normalise(&p->from, 0);
    pnc_vector_normalise(&p->to, 0);
    return ok;
}

static void free_part(part *p) {
    for (size_t i = 0; i < p->places.count; i++)
        p->walker->local_place[p->places.items[i]] = 0;
    for (size_t i = 0; i < p->transitions.count; i++)
        p->walker->is_local[p->transitions.items[i]] = false;
    if (p->net)
        p->net->ids = (pnc_strings){0};
    pnc_net_free(p->net);
    pnc_free(p->places.items);
    pnc_free(p->transitions.items);
    pnc_vector_free(&p->from);
    pnc_vector_free(&p->to);
}

static bool search_part(pnc_walker *w, size_t arcs, uint64_t work, bool *found) {
    const pnc_indices *displaced = &w->trace.difference.displaced;
    part p = {.walker = w, .full = w->trace.moves.net};
    pnc_search *search = nullptr;
    pnc_search_result search_result = {0};
    bool *none_removed = nullptr;
    bool ok = PNC_NEW(w->context, p.net, 1);
    if (ok)
        p.net->ids = p.full->ids;
    ok = ok &&
         gather_part(&p, displaced->items[pnc_walker_pick_random(w, displaced->count)], arcs) &&
         project_marking(&p) && PNC_NEW(w->context, none_removed, p.transitions.count) &&
         pnc_search_new(w->context,
                        (pnc_reachability_query){p.net, none_removed, pnc_get_span(&p.from),
                                                 pnc_get_span(&p.to)},
                        &search) &&
         pnc_charge_work(w->context, 2000) && pnc_search_step(search, work, &search_result);
    *found = search_result.state == PNC_FOUND;
    PNC_EACH (step, *found ? pnc_get_span(&search_result.run.items[0].fire) : (pnc_span){0})
        ok = ok && pnc_trace_step(&w->trace, p.transitions.items[step->index], step->value);
    pnc_search_free(search);
    pnc_run_free(&search_result.run);
    pnc_free(none_removed);
    free_part(&p);
    return ok;
}

bool pnc_search_locally(pnc_walker *w, uint64_t work, bool *arrived) {
    const uint64_t began = w->context->work,
                   end = began + (pnc_is_method_enabled(w->context, PNC_LOCAL_SEARCH) ? work : 0);
    const pnc_difference *difference = &w->trace.difference;
    bool ok = true, found = false;
    for (size_t arcs = PNC_SMALLEST_PART << pnc_walker_pick_random(w, 4);
         ok && difference->distance && w->context->work < end; arcs *= found ? 1 : 4) {
        const uint64_t left = end - w->context->work;
        /* With capacity for the whole net, all the work that is left goes into one search. */
        const bool is_last =
            arcs > 4 * pnc_count_arcs(w->trace.moves.net) || arcs * PNC_WORK_FOR_A_LOCAL_ARC > left;
        ok = search_part(w, arcs, is_last ? left : arcs * PNC_WORK_FOR_A_LOCAL_ARC, &found);
        if (is_last && !found)
            break;
    }
    *arrived = !difference->distance;
    pnc_record_method_work(w->context, PNC_LOCAL_SEARCH, began, *arrived);
    return ok;
}
