/* Searches for a stranded marking, as a solver with clause learning would. What it learns on the
 * way is a ranking function, once there is none.
 *
 * 1. Narrow. If nothing is left, learn a box and take assumptions back; with none, it is done.
 * 2. Ask the state equation for a point within the ranges. Without one, Farkas' lemma gives a
 *    bound.
 * 3. If the point lies in an excluded box, or is fractional, assume one limit.
 * 4. If it leaves a marked trap empty, add a minimal such trap.
 * 5. Search from it for a run that lowers the weights. Without one, give up. */
#ifndef PNC_LEARNING_SEARCH_H
#define PNC_LEARNING_SEARCH_H

#include "checker/rules/result.h"
#include "linear/equation.h"

typedef enum {
    PNC_RANKING_SEARCHING,
    PNC_RANKING_FOUND, /* the ranking function is complete */
    PNC_UNRANKED       /* it has given up. The equation's point may be a stuck marking */
} pnc_ranking_function_state;

typedef struct {
    size_t inferences, facts; /* that there were before it */
} pnc_assumed;

/* All zero before it starts. It must not move. */
typedef struct {
    pnc_ranking_function_state state;
    pnc_ranking_function ranking_function;
    pnc_stranded stranded;
    pnc_equation equation; /* a column for each transition, empty if that is removed */
    const pnc_matrix *targets;
    uint64_t began;
    unsigned
        iteration_limit; /* how often the work that interval propagation may take was doubled */
    bool has_point;
    PNC_ARRAY(pnc_assumed) assumptions;
    pnc_int scratch;
} pnc_ranking_function_search;

/* With nullptr for the targets, a stranded marking is a deadlock. The caller frees the search in
 * any case. */
[[nodiscard]] bool pnc_ranking_function_search_init(pnc_context *context, const pnc_net *net,
                                                    pnc_span origin, const pnc_matrix *targets,
                                                    pnc_ranking_function_search *search);
/* The same for a marking that the remaining transitions reach, and that satisfies `goal`. */
[[nodiscard]] bool pnc_refutation_search_init(const pnc_residual_net *residual_net,
                                              const pnc_formula *goal,
                                              pnc_ranking_function_search *search);
/* Goes on for about `work` units. A linear program may take up to `most` by itself. */
[[nodiscard]] bool pnc_ranking_function_search_step(pnc_ranking_function_search *search,
                                                    uint64_t work, uint64_t max);
/* Replaces `steps` by a run that heads for the marking at which the search has given up. */
[[nodiscard]] bool pnc_find_steps_toward_point(const pnc_ranking_function_search *search,
                                               pnc_vector *steps);
/* Moves a complete ranking function into a result. */
void pnc_move_ranking_function(pnc_ranking_function_search *search, pnc_result *result);
void pnc_ranking_function_search_free(pnc_ranking_function_search *search);

#endif
