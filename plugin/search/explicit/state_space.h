/* The markings that one marking leads to, breadth first: all of them, or those that persistent sets
 * leave. They are numbered as a certificate's persistent sets number them. */
#ifndef PNC_EXPLICIT_STATE_SPACE_H
#define PNC_EXPLICIT_STATE_SPACE_H

#include "base/graph.h"
#include "checker/rules/explorer.h"
#include "search/explicit/persistent_sets.h"

typedef struct {
    pnc_residual_net residual_net;
    pnc_explorer explorer;
    bool is_reduced;
    bool seeks_deadlocks;
    pnc_persistent sets;
    pnc_vector_set targets; /* as differences from the origin */
    pnc_matrix gaps;
    pnc_graph graph;
    pnc_matrix persistent_sets; /* a row for each marking that is expanded; its entries are the
                           edges' transitions */
    pnc_indices arrivals;       /* by marking: the edge that first led there */
} pnc_state_space;

/* Starts an all-zero space, which must not move, and which the caller frees in any case. */
[[nodiscard]] bool pnc_state_space_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                                        const pnc_matrix *targets, bool is_reduced,
                                        pnc_state_space *state_space);
/* Likewise, for a space that holds every deadlock, and in which only those have an empty choice. */
[[nodiscard]] bool pnc_state_space_init_for_deadlocks(pnc_context *context, const pnc_net *net,
                                                      pnc_span origin,
                                                      pnc_state_space *state_space);
/* Adds the successors of the first marking that is not expanded. The explorer's `here` is then that
 * marking, less the origin, and its `enabled` is the choice. */
[[nodiscard]] bool pnc_state_space_expand(pnc_state_space *state_space);
/* For a complete space: allocates a flag for each marking that leads to a target. */
[[nodiscard]] bool pnc_state_space_find_reaching(const pnc_state_space *state_space,
                                                 bool **reaches);
/* Replaces `steps` by a shortest way to a marking. */
[[nodiscard]] bool pnc_state_space_get_path(const pnc_state_space *state_space, uint32_t marking,
                                            pnc_vector *steps);
size_t pnc_state_space_count_bytes(const pnc_state_space *state_space);
/* Whether it has taken its share of the memory budget. */
bool pnc_state_space_is_full(const pnc_state_space *state_space);
void pnc_state_space_free(pnc_state_space *state_space);

/* Whether a marking, less the origin, is a target. */
static inline bool pnc_state_space_is_target(const pnc_state_space *state_space, pnc_span marking) {
    return pnc_vector_set_find(&state_space->targets, marking) != PNC_NONE;
}

static inline bool pnc_state_space_is_complete(const pnc_state_space *state_space) {
    return pnc_count_rows(&state_space->persistent_sets) == state_space->graph.nodes;
}

#endif
