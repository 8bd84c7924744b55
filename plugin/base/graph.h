/* Directed graphs, and shortest paths in them. */
#ifndef PNC_BASE_GRAPH_H
#define PNC_BASE_GRAPH_H

#include "base/array.h"

typedef struct {
    uint32_t from, to;
} pnc_edge;

/* Fill `nodes` and `edges`, and leave the rest zero. */
typedef struct {
    uint32_t nodes;
    PNC_ARRAY(pnc_edge) edges;
} pnc_graph;

/* Shortest paths between a root and every node that has one. All zero is empty. */
typedef struct {
    uint32_t *edge;    /* by node: its last edge from the root or, inward, its first toward it */
    pnc_indices order; /* nearest first, from the root */
} pnc_tree;

/* From, or toward, the nearest of several roots. */
[[nodiscard]] bool pnc_graph_build_forest(pnc_context *context, const pnc_graph *graph,
                                          const uint32_t *roots, size_t count, bool inward,
                                          pnc_tree *tree);

[[nodiscard]] static inline bool pnc_graph_build_tree(pnc_context *context, const pnc_graph *graph,
                                                      uint32_t root, bool inward, pnc_tree *tree) {
    return pnc_graph_build_forest(context, graph, &root, 1, inward, tree);
}

void pnc_tree_free(pnc_tree *tree);

#endif
