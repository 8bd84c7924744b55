/* The open properties of one call, and the methods that work on them. */
#ifndef PNC_PROPERTIES_GOAL_H
#define PNC_PROPERTIES_GOAL_H

#include "questions/properties/properties.h"
#include "search/reachability/enumeration.h"
#include "search/reachability/formula_tracker.h"
#include "search/reachability/refuter.h"
#include "search/scheduler.h"

typedef struct {
    pnc_result *result;  /* nullptr once it is decided */
    pnc_formula formula; /* for a maximum: that its sum exceeds the result's `value` */
    bool is_maximum;
    pnc_formula_tracker tracker;
    size_t reached_after; /* the steps of the current walk after which the formula held, or 0 */
    pnc_refuter refuter;
    pnc_int refuted_value; /* of a maximum, when the refuter started */
    int64_t learning_credit;
} pnc_goal;

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_span origin;
    pnc_vector marking; /* a copy, since a decided result may be freed */
    pnc_goal *goals;
    size_t count, open_count;
    pnc_decision_callback *callback;
    void *data;
    pnc_goal_walk walk;
    pnc_enumeration enumerations[2]; /* plain, and accelerated for the maxima */
    pnc_int *tokens;                 /* by place; zero between uses */
    double *counts;                  /* by transition */
} pnc_goal_set;

void pnc_release_goal(pnc_goal *goal);
/* Checks the goal's result, whose certificate is complete, and passes it on. */
[[nodiscard]] bool pnc_decide_goal(pnc_goal_set *set, pnc_goal *goal, bool is_reachable);
void pnc_clear_scratch_tokens(pnc_goal_set *set);
/* The value is PNC_OMEGA if a place of the sum has that. */
void pnc_evaluate_maximum(const pnc_goal *goal, const pnc_int *tokens, pnc_int *value);
/* Takes over a run that ends where the goal holds, or that pumps a place of a maximum. A maximum
 * with a finite value stays open. */
[[nodiscard]] bool pnc_accept_run(pnc_goal_set *set, pnc_goal *goal, pnc_run *run);

/* goal_walks.c. Their state is the set. */
pnc_step pnc_walk_for_all_goals, pnc_walk_by_distance, pnc_walk_by_counts;
/* Follows a run, and walks on from its end. */
[[nodiscard]] bool pnc_walk_after_run(pnc_goal_set *set, pnc_goal *goal, const pnc_run *run);

#endif
