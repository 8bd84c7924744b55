/* Walks in a strongly connected graph. */
#ifndef PNC_SEARCH_COVERING_WALK_H
#define PNC_SEARCH_COVERING_WALK_H

#include "base/graph.h"

/* Appends the edges of a walk from one node to another that takes each edge flagged in `requested`,
 * and clears those flags. Edges that one lap can share do share one. */
[[nodiscard]] bool pnc_graph_walk(pnc_context *context, const pnc_graph *graph, uint32_t from,
                                  uint32_t to, bool *requested, pnc_indices *walk);

#endif
