/* Lists the markings that a residual net's remaining transitions lead to, on the places that are
 * not hidden. Each is held as its difference from the origin, and costs about what its steps cost.
 */
#ifndef PNC_RULES_EXPLORER_H
#define PNC_RULES_EXPLORER_H

#include "base/graph.h"
#include "base/vector_set.h"
#include "checker/rules/residual_net.h"

/* Set the first three fields, and leave the rest zero. */
typedef struct {
    pnc_residual_net *residual_net;
    pnc_direction direction;
    const bool *hidden; /* by place; nullptr for none */
    pnc_vector_set seen;
    pnc_indices enabled; /* at the marking last visited, in order */
    pnc_vector here, next;
    pnc_int *tokens; /* the origin's, between calls */
    /* Lists of 1 + a transition, ended by 0. One that the origin does not enable waits for more
     * tokens on one place. Any other stands at its busiest input, or at the place after the last.
     */
    uint32_t *waiting, *standing, *next_transition;
    pnc_indices stands; /* the places where some stand */
} pnc_explorer;

/* The caller frees the explorer in any case. */
[[nodiscard]] bool pnc_explorer_start(pnc_explorer *explorer);
/* Sets `here` and `enabled`. */
[[nodiscard]] bool pnc_explorer_visit(pnc_explorer *explorer, pnc_span difference);
/* Sets `next` to base + factor * change, without the hidden places. */
[[nodiscard]] bool pnc_explorer_set_successor(pnc_explorer *explorer, pnc_span base, pnc_int factor,
                                              pnc_span change);
/* Sets `next` to where a transition leads from `here`. */
[[nodiscard]] bool pnc_explorer_fire(pnc_explorer *explorer, uint32_t transition);
/* Finds the ways to any of the targets, in a graph whose nodes are the markings seen. */
[[nodiscard]] bool pnc_explorer_find_paths(const pnc_explorer *explorer, const pnc_graph *graph,
                                           const pnc_matrix *targets, pnc_tree *toward);
void pnc_explorer_free(pnc_explorer *explorer);

#endif
