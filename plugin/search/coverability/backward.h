/* Shows that a transition is never enabled or, in the reversed net, that nothing leads back after
 * it. It searches backwards from the transition's input and keeps minimal markings, and it cuts
 * each one for which a linear program finds a bound. */
#ifndef PNC_COVERABILITY_BACKWARD_H
#define PNC_COVERABILITY_BACKWARD_H

#include "checker/rules/residual_net.h"
#include "checker/rules/uncoverable_set.h"
#include "linear/bounds.h"
#include "net/util/run_editing.h"

typedef struct {
    const pnc_residual_net *residual_net;
    pnc_direction direction;
    pnc_uncoverable_set proved; /* by the attempts that succeeded */
    pnc_bounder bounder;
    uint32_t *column_of;  /* by transition: 1 + its column, or 0 if it raises nothing */
    bool *is_uncoverable; /* by transition: its input is, for certain or in this attempt */
    bool *in_focus;       /* by place */
    pnc_indices focus;
    pnc_int *tokens;                           /* the origin's, between calls */
    uint64_t solving, searching, solves, cuts; /* units of work, and linear programs */
} pnc_backward;

typedef enum { PNC_UNSETTLED, PNC_NEVER_ENABLED, PNC_ENABLED } pnc_coverage;

/* Starts an all-zero search, which the caller frees in any case. */
[[nodiscard]] bool pnc_backward_init(const pnc_residual_net *residual_net, pnc_direction direction,
                                     pnc_backward *backward);
/* Tries for about `work` units. For PNC_ENABLED, appends to `run` how the transition gets to fire.
 * `focused`, it sees only a few places, and then each one more that the run it finds would lack. */
[[nodiscard]] bool pnc_backward_try_target(pnc_backward *backward, uint32_t transition,
                                           bool focused, uint64_t work, pnc_coverage *coverage,
                                           pnc_run *run);
void pnc_backward_free(pnc_backward *backward);

#endif
