#include "search/learning/candidates.h"

#include "checker/rules/explorer.h"
#include "search/frontier.h"
#include "search/random_runs.h"

/* A trap that shrinks, and can take that back. */
typedef struct {
    const pnc_residual_net *residual_net;
    bool *is_in;       /* by place */
    uint32_t *outputs; /* by transition: its outputs in the trap */
    size_t marked;     /* its places that the origin marks */
    pnc_indices dropped;
} shrinker;

static bool drop(shrinker *s, uint32_t place) {
    if (!s->is_in[place])
        return true;
    s->is_in[place] = false;
    s->marked -= s->residual_net->support[place];
    return PNC_PUSH(s->residual_net->context, s->dropped, place);
}

static bool drop_inputs(shrinker *s, uint32_t transition) {
    if (s->residual_net->is_removed[transition])
        return true;
    PNC_EACH (input, pnc_get_preset(s->residual_net->net, PNC_FORWARD, transition))
        if (!drop(s, input->index))
            return false;
    return true;
}

/* Drops what can no longer be in a trap, after the places in `dropped`. */
static bool propagate_removals(shrinker *s) {
    for (size_t i = 0; i < s->dropped.count; i++)
        PNC_EACH (producer,
                  pnc_get_producers(s->residual_net->net, PNC_FORWARD, s->dropped.items[i]))
            if ((--s->outputs[producer->index] == 0 && !drop_inputs(s, producer->index)) ||
                !pnc_charge_work(s->residual_net->context, 4))
                return false;
    return true;
}

static void undo_removals(shrinker *s) {
    for (size_t i = 0; i < s->dropped.count; i++) {
        const uint32_t place = s->dropped.items[i];
        s->is_in[place] = true;
        s->marked += s->residual_net->support[place];
        PNC_EACH (producer, pnc_get_producers(s->residual_net->net, PNC_FORWARD, place))
            s->outputs[producer->index]++;
    }
}

static bool shrink_trap(shrinker *s, pnc_span candidate) {
    const pnc_net *net = s->residual_net->net;
    memset(s->is_in, true, net->places);
    s->marked = s->residual_net->origin.count;
    for (uint32_t t = 0; t < net->transitions; t++) {
        s->outputs[t] = (uint32_t)pnc_count_entries(pnc_get_postset(net, PNC_FORWARD, t));
        if (!s->outputs[t] && !drop_inputs(s, t))
            return false;
    }
    PNC_EACH (entry, candidate)
        if (!drop(s, entry->index))
            return false;
    if (!propagate_removals(s))
        return false;
    for (uint32_t p = 0; s->marked && p < net->places; p++) {
        s->dropped.count = 0;
        if (!drop(s, p) || !propagate_removals(s))
            return false;
        if (!s->marked)
            undo_removals(s);
    }
    return true;
}

bool pnc_find_empty_trap(const pnc_stranded *stranded, pnc_span candidate, pnc_vector *trap) {
    pnc_context *context = stranded->residual_net.context;
    const pnc_net *net = stranded->residual_net.net;
    shrinker s = {.residual_net = &stranded->residual_net};
    bool ok = PNC_NEW(context, s.is_in, net->places) &&
              PNC_NEW(context, s.outputs, net->transitions) && shrink_trap(&s, candidate);
    for (uint32_t p = 0; ok && s.marked && p < net->places; p++)
        ok = !s.is_in[p] || pnc_vector_push(context, trap, p, PNC_INT(1));
    pnc_free(s.is_in);
    pnc_free(s.outputs);
    pnc_free(s.dropped.items);
    return ok;
}

typedef struct {
    uint32_t parent, transition, depth;
} arrival;

/* Best first: by weight, and then by the number of steps. */
typedef struct {
    const pnc_stranded *stranded;
    pnc_residual_net residual_net;
    pnc_explorer explorer;
    PNC_ARRAY(arrival) arrivals; /* by marking */
    pnc_frontier frontier;
    pnc_int rise;
    bool is_down; /* at the last marking */
} climber;

/* The explorer's next marking, unless that is known. */
static bool arrive(climber *c, arrival how) {
    pnc_context *context = c->residual_net.context;
    const pnc_span marking = pnc_get_span(&c->explorer.next);
    if (pnc_vector_set_find(&c->explorer.seen, marking) != PNC_NONE)
        return true;
    pnc_span_compute_dot_product(&c->rise, marking, c->stranded->weights);
    c->is_down = pnc_int_get_sign(c->rise) < 0;
    const pnc_candidate next = {(float)pnc_int_to_scaled_double(c->rise, 0) + (float)how.depth / 2,
                                (uint32_t)c->arrivals.count};
    return pnc_vector_set_add(context, &c->explorer.seen, marking) &&
           PNC_PUSH(context, c->arrivals, how) && pnc_frontier_push(context, &c->frontier, next);
}

static bool expand_node(climber *c, uint32_t marking) {
    pnc_explorer *e = &c->explorer;
    bool ok = pnc_explorer_visit(e, pnc_get_row(&e->seen.rows, marking));
    for (size_t i = 0; ok && !c->is_down && i < e->enabled.count; i++)
        ok = pnc_explorer_fire(e, e->enabled.items[i]) &&
             arrive(c,
                    (arrival){marking, e->enabled.items[i], c->arrivals.items[marking].depth + 1});
    return ok;
}

static bool write_way(const climber *c, pnc_run *run) {
    PNC_SCOPED(pnc_vector_free) pnc_vector steps = {0};
    for (size_t at = c->arrivals.count - 1; at; at = c->arrivals.items[at].parent)
        if (!pnc_vector_push(c->residual_net.context, &steps, c->arrivals.items[at].transition,
                             PNC_INT(1)))
            return false;
    pnc_vector_reverse(&steps);
    return pnc_run_from_steps(c->residual_net.context, pnc_get_span(&steps), run);
}

bool pnc_find_decreasing_run(const pnc_stranded *stranded, pnc_span candidate, uint64_t work,
                             pnc_run *run) {
    pnc_context *context = stranded->residual_net.context;
    const uint64_t end = context->work + work;
    climber c = {.stranded = stranded};
    c.explorer.residual_net = &c.residual_net;
    bool ok = pnc_residual_net_init(context, stranded->residual_net.net, candidate, (pnc_span){0},
                                    &c.residual_net) &&
              pnc_explorer_start(&c.explorer) && arrive(&c, (arrival){0});
    while (ok && !c.is_down && c.frontier.count && context->work < end)
        ok = expand_node(&c, pnc_frontier_pop(&c.frontier));
    ok = ok && (!c.is_down || write_way(&c, run));
    pnc_explorer_free(&c.explorer);
    pnc_residual_net_free(&c.residual_net);
    pnc_free(c.arrivals.items);
    pnc_free(c.frontier.items);
    pnc_int_clear(&c.rise);
    return ok;
}
