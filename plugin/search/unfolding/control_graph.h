/* A residual net as a graph: a node for each projection, and an edge for each remaining transition.
 * A residual net that was never unfolded has one node. */
#ifndef PNC_UNFOLDING_CONTROL_GRAPH_H
#define PNC_UNFOLDING_CONTROL_GRAPH_H

#include "checker/rules/residual_net.h"
#include "search/covering_walk.h"

/* All zero is empty. */
typedef struct {
    pnc_graph graph;
    pnc_indices transitions; /* by edge */
} pnc_control;

/* The node of a marking, or of one side of a transition. */
static inline uint32_t pnc_get_projection(const pnc_residual_net *residual_net, pnc_span tokens) {
    return residual_net->unfolded && tokens.end ? tokens.end[-1].index - residual_net->counters : 0;
}

/* The same without its projection. */
static inline pnc_span pnc_get_counters(const pnc_residual_net *residual_net, pnc_span tokens) {
    while (tokens.begin != tokens.end && tokens.end[-1].index >= residual_net->counters)
        tokens.end--;
    return tokens;
}

[[nodiscard]] bool pnc_control_build(const pnc_residual_net *residual_net, pnc_control *control);
void pnc_control_free(pnc_control *control);

#endif
