#include "base/graph.h"

bool pnc_graph_build_forest(pnc_context *context, const pnc_graph *graph, const uint32_t *roots,
                            size_t count, bool inward, pnc_tree *tree) {
    const pnc_edge *edges = graph->edges.items;
    uint32_t *first = nullptr, *next = nullptr; /* lists of 1 + an edge */
    const bool ok = PNC_NEW(context, first, graph->nodes) &&
                    PNC_NEW(context, next, graph->edges.count) &&
                    PNC_NEW(context, tree->edge, graph->nodes) &&
                    PNC_RESERVE(context, tree->order, graph->nodes) &&
                    pnc_charge_work(context, 8 * graph->edges.count);
    for (uint32_t v = 0; ok && v < graph->nodes; v++)
        tree->edge[v] = PNC_NONE;
    /* For the time of the search a root counts as reached by some edge. */
    for (size_t i = 0; ok && i < count; i++)
        if (tree->edge[roots[i]] == PNC_NONE) {
            tree->edge[roots[i]] = 0;
            tree->order.items[tree->order.count++] = roots[i];
        }
    for (uint32_t e = ok ? (uint32_t)graph->edges.count : 0; e--;) {
        uint32_t *list = &first[inward ? edges[e].to : edges[e].from];
        next[e] = *list;
        *list = e + 1;
    }
    for (size_t i = 0; ok && i < tree->order.count; i++)
        for (uint32_t e = first[tree->order.items[i]]; e; e = next[e - 1]) {
            const uint32_t v = inward ? edges[e - 1].from : edges[e - 1].to;
            if (tree->edge[v] == PNC_NONE) {
                tree->edge[v] = e - 1;
                tree->order.items[tree->order.count++] = v;
            }
        }
    for (size_t i = 0; ok && i < count; i++)
        tree->edge[roots[i]] = PNC_NONE;
    pnc_free(first);
    pnc_free(next);
    return ok;
}

void pnc_tree_free(pnc_tree *tree) {
    pnc_free(tree->edge);
    pnc_free(tree->order.items);
}
