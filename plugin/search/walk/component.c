#include "search/walk/component.h"

/* Whether member `at` enables `transition`. If not, the simulator is told of a place that it lacks.
 */
static bool confirm_enabled(pnc_component *c, uint32_t transition) {
    PNC_EACH (input, pnc_get_preset(c->simulator.net, PNC_FORWARD, transition))
        if (pnc_int_is_less(c->trace->tokens[input->index], input->value)) {
            pnc_simulator_set_tokens(&c->simulator, input->index, c->trace->tokens[input->index]);
            return false;
        }
    return true;
}

/* Of the simulator's enabled transitions, from index `first` on. Confirming reorders those, so they
 * are copied first. */
static void record_enabled(pnc_component *c, size_t first) {
    pnc_indices *list = &c->newly_enabled;
    size_t end = list->count;
    for (size_t i = first; i < c->simulator.enabled.count; i++) {
        const uint32_t t = c->simulator.enabled.items[i];
        if (!c->enabled_at[t] && !c->fired[t])
            list->items[end++] = t;
    }
    for (size_t i = list->count; i < end; i++)
        if (confirm_enabled(c, list->items[i])) {
            c->enabled_at[list->items[i]] = c->at + 1;
            list->items[list->count++] = list->items[i];
        }
}

/* After the trace has taken a move, or undone it if `way` is -1. */
static void update_simulator(pnc_component *c, uint32_t move, int way) {
    const size_t first = c->simulator.enabled.count;
    PNC_EACH (change, pnc_get_move_effect(&c->trace->moves, move)) {
        const pnc_int tokens = c->trace->tokens[change->index];
        if (pnc_int_get_sign(change->value) != way)
            continue;
        c->marked_at[change->index] = c->at + 1;
        if (pnc_int_is_less(c->simulator.tokens[change->index], tokens))
            pnc_simulator_set_tokens(&c->simulator, change->index, tokens);
    }
    record_enabled(c, first);
}

static bool add_member(pnc_component *c, uint32_t edge, uint32_t depth) {
    c->context->progress.markings++;
    return PNC_PUSH(c->context, c->members, (pnc_member){c->trace->hash, edge, depth}) &&
           pnc_table_add(c->context, &c->table, (uint32_t)c->trace->hash, c->graph.nodes++);
}

static int compare_descending(const void *a, const void *b) {
    return pnc_compare_indices(b, a);
}

bool pnc_component_init(pnc_trace *trace, const bool *is_removed, pnc_component *c) {
    pnc_context *context = c->context = trace->moves.context;
    const pnc_net *net = trace->moves.net;
    c->trace = trace;
    if (!PNC_NEW(context, c->fired, net->transitions) ||
        !PNC_NEW(context, c->enabled_at, net->transitions) ||
        !PNC_NEW(context, c->marked_at, net->places) ||
        !PNC_RESERVE(context, c->newly_enabled, net->transitions) ||
        !pnc_simulator_init(context, net, PNC_FORWARD, is_removed, (pnc_span){0}, &c->simulator))
        return false;
    for (uint32_t p = 0; p < net->places; p++)
        pnc_simulator_set_tokens(&c->simulator, p, trace->tokens[p]);
    record_enabled(c, 0);
    qsort(c->newly_enabled.items, c->newly_enabled.count, sizeof(uint32_t), compare_descending);
    return add_member(c, PNC_NONE, 0);
}

uint32_t pnc_component_find(const pnc_component *c, uint64_t hash) {
    pnc_probe probe = {(uint32_t)hash, (uint32_t)hash};
    uint32_t found = PNC_NONE;
    do
        found = pnc_table_next(&c->table, &probe);
    while (found != PNC_NONE && c->members.items[found].hash != hash);
    c->context->work += 8;
    return found;
}

static void cross_edge(pnc_component *c, uint32_t edge, int way) {
    const pnc_entry step = c->steps.items[edge];
    pnc_int times = {0};
    pnc_int_multiply(&times, step.value, PNC_INT(way));
    pnc_trace_shift(c->trace, step.index, times);
    pnc_int_clear(&times);
    c->at = way > 0 ? c->graph.edges.items[edge].to : c->graph.edges.items[edge].from;
    update_simulator(c, step.index, way);
}

/* Takes the deeper of two members up the tree. False when they have met. */
static bool approach_node(const pnc_component *c, uint32_t ends[2]) {
    const pnc_member *members = c->members.items;
    if (ends[0] == ends[1])
        return false;
    uint32_t *deeper = &ends[members[ends[0]].depth < members[ends[1]].depth];
    *deeper = c->graph.edges.items[members[*deeper].edge].from;
    return true;
}

/* A trace may end in a far branch of the tree. Then the shorter way begins with a step back. */
static void evaluate_backtracking(pnc_component *c, uint32_t member) {
    const size_t edges = c->steps.count;
    if (!edges || edges != c->graph.edges.count || c->graph.edges.items[edges - 1].to != c->at)
        return;
    uint32_t direct[] = {c->at, member}, other[] = {c->graph.edges.items[edges - 1].from, member};
    while (approach_node(c, direct))
        if (!approach_node(c, other)) {
            cross_edge(c, (uint32_t)edges - 1, -1);
            return;
        }
}

bool pnc_component_move_to(pnc_component *c, uint32_t member) {
    const pnc_member *members = c->members.items;
    evaluate_backtracking(c, member);
    c->scratch.count = 0;
    while (c->at != member) {
        if (members[c->at].depth >= members[member].depth)
            cross_edge(c, members[c->at].edge, -1);
        else if (PNC_PUSH(c->context, c->scratch, members[member].edge))
            member = c->graph.edges.items[members[member].edge].from;
        else
            return false;
    }
    while (c->scratch.count)
        cross_edge(c, c->scratch.items[--c->scratch.count], 1);
    pnc_vector_truncate(&c->trace->steps, 0);
    return true;
}

/* Lists in `scratch` the transitions of a move, and the sequences within it. */
static bool list_parts(pnc_component *c, uint32_t move) {
    const pnc_moves *moves = &c->trace->moves;
    c->scratch.count = 0;
    bool ok = PNC_PUSH(c->context, c->scratch, move);
    for (size_t i = 0; ok && i < c->scratch.count; i++)
        if (c->scratch.items[i] >= moves->net->transitions)
            PNC_EACH (step,
                      pnc_get_row(&moves->bodies, c->scratch.items[i] - moves->net->transitions))
                ok = ok && PNC_PUSH(c->context, c->scratch, step->index);
    c->context->work += c->scratch.count;
    return ok;
}

/* `known` members were there before this trace, and are joined already. */
static bool record_step(pnc_component *c, const pnc_entry *step, uint32_t known) {
    const uint32_t transitions = c->trace->moves.net->transitions, from = c->at,
                   edge = (uint32_t)c->steps.count;
    bool is_first = false;
    if (!list_parts(c, step->index))
        return false;
    for (size_t i = 0; i < c->scratch.count; i++)
        if (c->scratch.items[i] < transitions && !c->fired[c->scratch.items[i]]) {
            is_first = c->fired[c->scratch.items[i]] = true;
            c->context->decided++;
        }
    pnc_trace_shift(c->trace, step->index, step->value);
    c->at = pnc_component_find(c, c->trace->hash);
    if (c->at == PNC_NONE) {
        c->at = c->graph.nodes;
        if (!add_member(c, edge, c->members.items[from].depth + 1))
            return false;
    }
    update_simulator(c, step->index, 1);
    return (from < known && c->at < known && !is_first) ||
           (PNC_PUSH(c->context, c->graph.edges, (pnc_edge){from, c->at}) &&
            pnc_vector_push(c->context, &c->steps, step->index, step->value) &&
            (!is_first || PNC_PUSH(c->context, c->firsts, edge)));
}

bool pnc_component_record(pnc_component *c) {
    const uint32_t known = c->graph.nodes;
    const size_t edges = c->steps.count, firsts = c->firsts.count;
    pnc_vector steps = {0};
    bool ok = pnc_vector_append(c->context, &steps, pnc_get_span(&c->trace->steps));
    pnc_trace_truncate(c->trace, 0);
    PNC_EACH (step, pnc_get_span(&steps))
        ok = ok && record_step(c, step, known);
    pnc_vector_truncate(&c->trace->steps, 0);
    pnc_vector_free(&steps);
    if (!ok) {
        /* Half a trace leads nowhere. What is left still makes a run. */
        c->graph.nodes = known;
        c->graph.edges.count = edges;
        c->firsts.count = firsts;
    }
    return ok;
}

bool pnc_component_run(pnc_component *c, pnc_run *run) {
    PNC_SCOPED(pnc_free_at) bool *requested = nullptr;
    PNC_SCOPED(pnc_free_at) pnc_indices walk = {0};
    PNC_SCOPED(pnc_vector_free) pnc_vector body = {0};
    if (!c->firsts.count)
        return true;
    if (!PNC_NEW(c->context, requested, c->graph.edges.count))
        return false;
    for (size_t i = 0; i < c->firsts.count; i++)
        requested[c->firsts.items[i]] = true;
    if (!pnc_graph_walk(c->context, &c->graph, 0, 0, requested, &walk))
        return false;
    for (size_t i = 0; i < walk.count; i++)
        if (!pnc_body_add(c->context, &body, c->steps.items[walk.items[i]].index,
                          c->steps.items[walk.items[i]].value))
            return false;
    return pnc_moves_write(&c->trace->moves, pnc_get_span(&body), nullptr, run);
}

void pnc_component_free(pnc_component *c) {
    pnc_free(c->members.items);
    pnc_free(c->table.slots);
    pnc_free(c->graph.edges.items);
    pnc_vector_free(&c->steps);
    pnc_free(c->firsts.items);
    pnc_free(c->fired);
    pnc_free(c->enabled_at);
    pnc_free(c->marked_at);
    pnc_free(c->newly_enabled.items);
    pnc_simulator_free(&c->simulator);
    pnc_free(c->scratch.items);
}
