/* The value of one formula along a walk. A step updates only the sums that it changes. */
#ifndef PNC_REACHABILITY_FORMULA_TRACKER_H
#define PNC_REACHABILITY_FORMULA_TRACKER_H

#include "checker/rules/formula.h"
#include "search/reachability/goal_walk.h"

/* All zero before it starts. */
typedef struct {
    const pnc_formula *formula;
    const pnc_goal_walk *walk;
    pnc_matrix effects;           /* by transition: what it adds to the sum at each node */
    bool *is_relevant;            /* by transition: it changes a place that the formula reads */
    bool *is_read;                /* by place */
    pnc_int *sums, *initial_sums; /* by node */
} pnc_formula_tracker;

/* The walk is at its origin. The caller frees the tracker in any case. */
[[nodiscard]] bool pnc_formula_tracker_init(const pnc_goal_walk *walk, const pnc_formula *formula,
                                            pnc_formula_tracker *tracker);
void pnc_formula_tracker_restart(pnc_formula_tracker *tracker);
/* After the walk's last step: whether that has made the formula hold. */
bool pnc_formula_tracker_update(pnc_formula_tracker *tracker);
/* An estimate of the tokens that would still have to move after one firing of an enabled
 * transition. */
double pnc_formula_tracker_estimate_distance(pnc_formula_tracker *tracker, uint32_t transition);
/* Drops the steps of a plain run that neither change a place that the formula reads, nor produce a
 * token that such a step may need. */
[[nodiscard]] bool pnc_slice_run(pnc_context *context, const pnc_formula_tracker *tracker,
                                 pnc_run *run);
void pnc_formula_tracker_free(pnc_formula_tracker *tracker);

#endif
