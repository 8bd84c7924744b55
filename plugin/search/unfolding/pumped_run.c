#include "search/unfolding/pumped_run.h"

#include "search/unfolding/control_graph.h"

typedef struct {
    const pnc_pruning *pruning;
    pnc_context *context;
    pnc_moves *moves;
    pnc_control control;
    uint32_t from, to; /* projections */
    bool *requested;   /* by edge */
    pnc_int *counts;   /* by transition; zero between circuits */
    /* While counts are split into simple cycles */
    uint32_t *first_out, *next_out; /* lists of 1 + an edge, by projection */
    uint32_t *on_path;              /* by projection: 1 + where the path leaves it, or 0 */
    pnc_indices path;
    pnc_vector *loops; /* by projection: the cycles that begin there, with their counts */
    pnc_vector cycle;
} builder;

static pnc_int *get_count(const builder *b, uint32_t edge) {
    return &b->counts[b->control.transitions.items[edge]];
}

static bool walk_path(builder *b, uint32_t to, pnc_vector *body) {
    pnc_indices edges = {0};
    bool ok = pnc_graph_walk(b->context, &b->control.graph, b->from, to, b->requested, &edges);
    for (size_t i = 0; ok && i < edges.count; i++)
        ok = pnc_vector_push(b->context, body, b->control.transitions.items[edges.items[i]],
                             PNC_INT(1));
    pnc_free(edges.items);
    return ok;
}

/* Takes the cycle with which the path ends, as often as the counts allow. */
static bool extract_cycle(builder *b, uint32_t projection) {
    const size_t first = b->on_path[projection] - 1;
    pnc_int times = pnc_int_copy(*get_count(b, b->path.items[first]));
    uint32_t move = b->control.transitions.items[b->path.items[first]];
    bool ok = true;
    pnc_vector_truncate(&b->cycle, 0);
    for (size_t i = first; i < b->path.count; i++)
        pnc_int_lower(&times, *get_count(b, b->path.items[i]));
    for (size_t i = first; i < b->path.count; i++) {
        const uint32_t edge = b->path.items[i];
        pnc_int_subtract(get_count(b, edge), *get_count(b, edge), times);
        b->on_path[b->control.graph.edges.items[edge].from] = 0;
        ok = ok &&
             pnc_vector_push(b->context, &b->cycle, b->control.transitions.items[edge], PNC_INT(1));
    }
    b->path.count = first;
    ok = ok && (b->cycle.count == 1 || pnc_moves_add(b->moves, pnc_get_span(&b->cycle), &move)) &&
         pnc_body_add(b->context, &b->loops[projection], move, times);
    pnc_int_clear(&times);
    return ok;
}

/* The counts are balanced, so a path that follows them can only end by closing a cycle. */
static bool split_into_cycles(builder *b) {
    const pnc_graph *graph = &b->control.graph;
    bool ok = true;
    for (uint32_t edge = 0; edge < graph->edges.count; edge++) {
        b->next_out[edge] = b->first_out[graph->edges.items[edge].from];
        b->first_out[graph->edges.items[edge].from] = edge + 1;
    }
    for (uint32_t start = 0; start < graph->nodes; start++)
        for (uint32_t at = start; ok;) {
            uint32_t *out = &b->first_out[at];
            while (*out && pnc_int_is(*get_count(b, *out - 1), 0))
                *out = b->next_out[*out - 1];
            if (!*out)
                break;
            ok = PNC_PUSH(b->context, b->path, *out - 1) && pnc_charge_work(b->context, 8);
            b->on_path[at] = (uint32_t)b->path.count;
            at = graph->edges.items[*out - 1].to;
            ok = ok && (!b->on_path[at] || extract_cycle(b, at));
        }
    return ok;
}

/* Adds to the counts a multiple of the flow that makes them cover a tour of all edges. Makes a move
 * of that tour, with the rest as simple cycles where it first meets them, and then `tail`. */
static bool make_circuit(builder *b, pnc_span tail, uint32_t *move) {
    const pnc_residual_net *s = &b->pruning->residual_net;
    const pnc_indices *transitions = &b->control.transitions;
    pnc_vector tour = {0}, body = {0};
    pnc_int multiple = {0}, min = {0};
    memset(b->requested, true, transitions->count);
    bool ok = walk_path(b, b->from, &tour) &&
              pnc_moves_discount(b->moves, pnc_get_span(&tour), b->counts) &&
              pnc_moves_discount(b->moves, tail, b->counts);
    for (uint32_t edge = 0; edge < transitions->count; edge++) {
        pnc_int_divide(&min, *get_count(b, edge), b->pruning->flow[transitions->items[edge]]);
        pnc_int_lower(&multiple, min);
    }
    for (uint32_t edge = 0; edge < transitions->count; edge++)
        pnc_int_subtract_product(get_count(b, edge), multiple,
                                 b->pruning->flow[transitions->items[edge]]);
    ok = ok && split_into_cycles(b);
    PNC_EACH (step, pnc_get_span(&tour)) {
        pnc_vector *loops =
            &b->loops[pnc_get_projection(s, pnc_get_preset(s->net, PNC_FORWARD, step->index))];
        ok = ok && pnc_vector_append(b->context, &body, pnc_get_span(loops)) &&
             pnc_body_add(b->context, &body, step->index, step->value);
        pnc_vector_free(loops);
    }
    ok = ok && pnc_vector_append(b->context, &body, tail) &&
         pnc_moves_add(b->moves, pnc_get_span(&body), move);
    pnc_vector_free(&tour);
    pnc_vector_free(&body);
    pnc_int_clear(&multiple);
    pnc_int_clear(&min);
    return ok;
}

/* Between the rounds of w every counter has at least n tokens, so n is the most that w or z needs.
 */
static bool list_pumped(builder *b, const pnc_pumping *up, const pnc_pumping *down, pnc_span counts,
                        int sign, pnc_vector *body) {
    const pnc_residual_net *s = &b->pruning->residual_net;
    const pnc_entry pumps[] = {{up->move, PNC_INT(1)}, {down->move, PNC_INT(1)}};
    const size_t projections = b->control.graph.nodes;
    const bool crosses = !pnc_span_equal(up->start, down->start);
    PNC_SCOPED(pnc_vector_free) pnc_vector path = {0};
    PNC_SCOPED(pnc_int_clear) pnc_int pruning = PNC_INT(1);
    uint32_t w = 0, z = 0;
    if (!PNC_NEW(b->context, b->counts, s->net->transitions) ||
        !PNC_NEW(b->context, b->first_out, projections) ||
        !PNC_NEW(b->context, b->next_out, b->control.transitions.count) ||
        !PNC_NEW(b->context, b->on_path, projections) ||
        !PNC_NEW(b->context, b->loops, projections) ||
        !pnc_moves_discount(b->moves, (pnc_span){pumps, pumps + 2}, b->counts) ||
        !make_circuit(b, (pnc_span){0}, &w))
        return false;
    if (crosses) {
        pnc_span_add_to(b->counts, PNC_INT(sign), counts);
        if (!walk_path(b, b->to, &path) || !make_circuit(b, pnc_get_span(&path), &z))
            return false;
    }
    for (int i = 0; i <= crosses; i++)
        PNC_EACH (input, pnc_move_need(b->moves, i ? z : w))
            pnc_int_raise(&pruning, input->value);
    return pnc_body_add(b->context, body, up->move, pruning) &&
           pnc_body_add(b->context, body, w, pruning) &&
           pnc_body_add(b->context, body, z, PNC_INT(crosses)) &&
           pnc_body_add(b->context, body, down->move, pruning);
}

/* Without counters any walk is a run. A cycle takes the first copy of each transition. */
static bool list_walk(builder *b, pnc_vector *body) {
    const pnc_residual_net *s = &b->pruning->residual_net;
    bool *taken = nullptr;
    if (!PNC_NEW(b->context, taken, s->original->transitions))
        return false;
    for (size_t edge = 0; b->from == b->to && edge < b->control.transitions.count; edge++) {
        const uint32_t original = pnc_get_original(s, b->control.transitions.items[edge]);
        b->requested[edge] = !taken[original];
        taken[original] = true;
    }
    pnc_free(taken);
    return walk_path(b, b->to, body);
}

bool pnc_build_pumped_run(const pnc_pruning *pruning, pnc_moves *moves, const pnc_pumping *up,
                          const pnc_pumping *down, pnc_span counts, int sign, pnc_run *run) {
    const pnc_residual_net *s = &pruning->residual_net;
    builder b = {pruning, s->context, moves, .from = pnc_get_projection(s, up->start),
                 .to = pnc_get_projection(s, down->start)};
    pnc_vector body = {0};
    s->context->progress.phase = "building the witness";
    const bool ok =
        pnc_control_build(s, &b.control) &&
        PNC_NEW(s->context, b.requested, b.control.transitions.count) &&
        (s->counters ? list_pumped(&b, up, down, counts, sign, &body) : list_walk(&b, &body)) &&
        pnc_moves_write(moves, pnc_get_span(&body), s->copy_of, run);
    if (!ok)
        pnc_run_free(run);
    for (uint32_t projection = 0; b.loops && projection < b.control.graph.nodes; projection++)
        pnc_vector_free(&b.loops[projection]);
    pnc_control_free(&b.control);
    pnc_free(b.requested);
    pnc_ints_free(b.counts, s->net->transitions);
    pnc_free(b.first_out);
    pnc_free(b.next_out);
    pnc_free(b.on_path);
    pnc_free(b.path.items);
    pnc_free(b.loops);
    pnc_vector_free(&b.cycle);
    pnc_vector_free(&body);
    return ok;
}
