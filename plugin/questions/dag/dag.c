#include "questions/dag/dag.h"

/* Adds a node. The open edges of each state form a stack, linked through their `to`. */
static bool add_node(pnc_context *context, const pnc_net *net, uint32_t rule, uint32_t *open,
                     pnc_dag *dag) {
    const uint32_t node = (uint32_t)dag->rules.count;
    PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, rule))
        for (int64_t i = 0; pnc_int_is_less(PNC_INT(i), input->value); i++) {
            if (!open[input->index])
                return PNC_FAIL(context, PNC_INTERNAL, 0, "the example's run lacks an edge");
            pnc_dag_edge *edge = &dag->edges.items[open[input->index] - 1];
            open[input->index] = edge->to;
            edge->to = node;
        }
    PNC_EACH (output, pnc_get_postset(net, PNC_FORWARD, rule))
        for (int64_t i = 0; pnc_int_is_less(PNC_INT(i), output->value); i++) {
            if (dag->edges.count == INT32_MAX)
                return PNC_FAIL(context, PNC_LIMIT, 0, "the example has more than 2^31 edges");
            if (!PNC_PUSH(context, dag->edges,
                          (pnc_dag_edge){node, open[output->index], output->index}) ||
                !pnc_charge_work(context, 2))
                return false;
            open[output->index] = (uint32_t)dag->edges.count;
        }
    return PNC_PUSH(context, dag->rules, rule);
}

static uint32_t find_root(uint32_t *parents, uint32_t node) {
    while (parents[node] != node)
        node = parents[node] = parents[parents[node]];
    return node;
}

/* Allocates *roots: for each node, one node of its connected part. */
static bool find_parts(pnc_context *context, const pnc_dag *dag, uint32_t **roots) {
    if (!PNC_NEW(context, *roots, dag->rules.count))
        return false;
    uint32_t *parents = *roots;
    for (uint32_t node = 0; node < dag->rules.count; node++)
        parents[node] = node;
    for (size_t i = 0; i < dag->edges.count; i++) {
        const uint32_t from = find_root(parents, dag->edges.items[i].from);
        parents[find_root(parents, dag->edges.items[i].to)] = from;
    }
    for (uint32_t node = 0; node < dag->rules.count; node++)
        parents[node] = find_root(parents, node);
    return true;
}

static bool retain_smallest_component(pnc_context *context, pnc_dag *dag) {
    uint32_t *roots = nullptr, *numbers = nullptr;
    const bool ok = find_parts(context, dag, &roots) && PNC_NEW(context, numbers, dag->rules.count);
    if (ok && dag->rules.count) {
        uint32_t best = roots[0], nodes = 0;
        size_t edges = 0;
        for (size_t node = 0; node < dag->rules.count; node++)
            numbers[roots[node]]++;
        for (size_t node = 0; node < dag->rules.count; node++)
            best = numbers[roots[node]] < numbers[best] ? roots[node] : best;
        for (size_t node = 0; node < dag->rules.count; node++)
            if (roots[node] == best)
                dag->rules.items[numbers[node] = nodes++] = dag->rules.items[node];
        for (size_t i = 0; i < dag->edges.count; i++) {
            const pnc_dag_edge edge = dag->edges.items[i];
            if (roots[edge.from] == best)
                dag->edges.items[edges++] =
                    (pnc_dag_edge){numbers[edge.from], numbers[edge.to], edge.state};
        }
        dag->rules.count = nodes;
        dag->edges.count = edges;
    }
    pnc_free(roots);
    pnc_free(numbers);
    return ok;
}

bool pnc_dag_build(pnc_context *context, const pnc_net *net, const pnc_run *run, pnc_dag *dag) {
    uint32_t *open = nullptr;
    bool ok = PNC_NEW(context, open, net->places);
    for (size_t i = 0; i < run->count; i++)
        for (int64_t round = 0; ok && pnc_int_is_less(PNC_INT(round), run->items[i].repeat);
             round++)
            PNC_EACH (step, pnc_get_span(&run->items[i].fire))
                for (int64_t k = 0; ok && pnc_int_is_less(PNC_INT(k), step->value); k++)
                    ok = add_node(context, net, step->index, open, dag);
    for (uint32_t p = 0; ok && p < net->places; p++)
        ok =
            !open[p] || PNC_FAIL(context, PNC_INTERNAL, 0, "the example's run leaves an edge open");
    pnc_free(open);
    return ok && retain_smallest_component(context, dag);
}

/* Whether each node's incoming or, backwards, outgoing states are those of its rule. */
static bool check_side(pnc_context *context, const pnc_net *net, const pnc_dag *dag,
                       pnc_direction side, bool *holds) {
    pnc_vector *states = nullptr;
    bool ok = PNC_NEW(context, states, dag->rules.count);
    for (size_t i = 0; ok && i < dag->edges.count; i++) {
        const pnc_dag_edge edge = dag->edges.items[i];
        ok = pnc_vector_push(context, &states[side == PNC_FORWARD ? edge.to : edge.from],
                             edge.state, PNC_INT(1));
    }
    for (size_t node = 0; states && node < dag->rules.count; node++) {
        pnc_vector_normalise(&states[node], 0);
        *holds &= pnc_span_equal(pnc_get_span(&states[node]),
                                 pnc_get_preset(net, side, dag->rules.items[node]));
        pnc_vector_free(&states[node]);
    }
    pnc_free(states);
    return ok;
}

bool pnc_dag_check(pnc_context *context, const pnc_net *net, const pnc_dag *dag) {
    uint32_t *roots = nullptr;
    bool holds = dag->rules.count > 0;
    for (size_t i = 0; i < dag->edges.count; i++)
        holds &= dag->edges.items[i].from < dag->edges.items[i].to &&
                 dag->edges.items[i].to < dag->rules.count;
    const bool ok = !holds || (check_side(context, net, dag, PNC_FORWARD, &holds) &&
                               check_side(context, net, dag, PNC_BACKWARD, &holds) &&
                               find_parts(context, dag, &roots));
    for (size_t node = 0; roots && node < dag->rules.count; node++)
        holds &= roots[node] == roots[0];
    pnc_free(roots);
    return ok && (holds || PNC_FAIL(context, PNC_INTERNAL, 0,
                                    "the example is not an accepted, connected DAG"));
}

void pnc_write_dag(pnc_output *out, const pnc_net *net, const pnc_dag *dag) {
    pnc_write_string(out, "digraph example {\n");
    for (size_t node = 0; node < dag->rules.count; node++) {
        pnc_write_formatted(out, "  n%zu [label=", node);
        pnc_write_quoted(out, PNC_FOR_DOT,
                         pnc_get_label(net, PNC_TRANSITION, dag->rules.items[node]));
        pnc_write_string(out, "];\n");
    }
    for (size_t i = 0; i < dag->edges.count; i++) {
        pnc_write_formatted(out, "  n%u -> n%u [label=", dag->edges.items[i].from,
                            dag->edges.items[i].to);
        pnc_write_quoted(out, PNC_FOR_DOT,
                         pnc_get_label(net, PNC_PLACE, dag->edges.items[i].state));
        pnc_write_string(out, "];\n");
    }
    pnc_write_string(out, "}\n");
}

void pnc_dag_free(pnc_dag *dag) {
    pnc_free(dag->rules.items);
    pnc_free(dag->edges.items);
}
