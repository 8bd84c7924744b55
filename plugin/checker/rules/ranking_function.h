/* A ranking function: weights that some run can lower from every reachable marking but a target.
 * Its steps gather facts about a marking where none can, until there is no such marking. */
#ifndef PNC_RULES_RANKING_FUNCTION_H
#define PNC_RULES_RANKING_FUNCTION_H

#include "checker/rules/formula.h"
#include "checker/rules/intervals.h"
#include "checker/rules/residual_net.h"
#include "net/run.h"

/* What is known of that marking after some steps. All zero is empty. */
typedef struct {
    pnc_residual_net residual_net; /* what `markable` removes is removed */
    pnc_int *weights;              /* by place */
    const pnc_formula *goal;       /* that the marking satisfies, or nullptr */
    pnc_vector named;              /* see pnc_list_named_transitions() */
    pnc_vector origin;             /* with the value of each sum of the goal */
    pnc_ranges ranges;
    size_t step;
    pnc_vector box;
    pnc_int *rise; /* by transition; zero between steps */
} pnc_stranded;

/* Starts with the facts that need no step. The caller frees them in any case. */
[[nodiscard]] bool pnc_stranded_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                                     const pnc_matrix *targets,
                                     const pnc_ranking_function *ranking_function,
                                     pnc_stranded *stranded);
/* The same for any marking that the remaining transitions of `from` reach, and that satisfies
 * `goal` unless that is nullptr. */
[[nodiscard]] bool pnc_stranded_init_for_goal(const pnc_residual_net *from, const pnc_formula *goal,
                                              pnc_stranded *stranded);
[[nodiscard]] bool pnc_exclude_covering(pnc_stranded *stranded, pnc_span marking);
/* Excludes `box`, and empties it. */
[[nodiscard]] static inline bool pnc_exclude_pending_box(pnc_stranded *stranded) {
    const bool ok = pnc_exclude_box(&stranded->ranges, pnc_get_span(&stranded->box));
    pnc_vector_truncate(&stranded->box, 0);
    return ok;
}
[[nodiscard]] bool pnc_add_goal_facts(pnc_stranded *stranded);
/* Sets *limit to say that a node of the goal holds, or that it does not. */
void pnc_get_node_limit(const pnc_stranded *stranded, uint32_t node, bool holds, pnc_entry *limit);
/* Fills an empty vector with the weights by place that a bound over places and sums amounts to. */
[[nodiscard]] bool pnc_expand_bound(pnc_context *context, const pnc_net *net,
                                    const pnc_formula *goal, pnc_span bound, pnc_vector *weights);
/* Checks a step, and adds its fact. Only for a box must interval propagation have come to an end.
 */
[[nodiscard]] bool pnc_apply_step(pnc_stranded *stranded, const pnc_ranking_function_step *step);
void pnc_stranded_free(pnc_stranded *stranded);

/* Checks that every marking which the origin reaches can reach a target. With nullptr for the
 * targets it checks that each enables a transition. */
[[nodiscard]] bool pnc_check_ranking_function(pnc_context *context, const pnc_net *net,
                                              pnc_span origin, const pnc_matrix *targets,
                                              const pnc_ranking_function *ranking_function);

/* Checks that the remaining transitions reach no marking that satisfies `goal`. */
[[nodiscard]] bool pnc_check_goal_facts(const pnc_residual_net *residual_net,
                                        const pnc_formula *goal, const pnc_ranking_function *facts);
/* The rule `facts`. */
[[nodiscard]] bool pnc_apply_facts(pnc_residual_net *residual_net,
                                   const pnc_ranking_function *facts);

#endif
