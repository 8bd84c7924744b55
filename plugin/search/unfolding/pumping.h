/* Finds the places that a marking pumps, by Karp and Miller's tree: those p for which it can cover
 * itself plus a token on p. Backwards, the same in the reversed net. */
#ifndef PNC_UNFOLDING_PUMPING_H
#define PNC_UNFOLDING_PUMPING_H

#include "checker/rules/residual_net.h"
#include "search/macro_steps.h"

/* Set the first two fields, and leave the rest zero. It holds for one state of a residual net. */
typedef struct {
    pnc_span start;
    pnc_direction direction;
    bool *is_pumped;   /* by place */
    uint32_t pumped;   /* how many are */
    uint32_t move;     /* if any is: lowers no place and raises these, or backwards the opposite */
    bool is_unbounded; /* some place is known to be */
    bool is_finished;  /* no other place is pumped */
    pnc_matrix dead; /* then: covers all but finitely many projections without the pumped places */
} pnc_pumping;

/* Runs until `is_finished`. What it has found is kept when a time slice ends. */
[[nodiscard]] bool pnc_build_pumping_run(const pnc_residual_net *residual_net, pnc_moves *moves,
                                         pnc_pumping *pumping);
void pnc_pumping_free(pnc_pumping *pumping);

#endif
