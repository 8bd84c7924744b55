/* The complete procedure: run the fixpoint, find the pumped places, unfold the others, and begin
 * again, until the origin pumps every counter both ways. It works in turns, and with time slices
 * that grow without bound it ends. */
#ifndef PNC_UNFOLDING_COMPLETE_H
#define PNC_UNFOLDING_COMPLETE_H

#include "search/pruning.h"
#include "search/unfolding/pumping.h"

/* All zero before its first time slice. */
typedef struct {
    bool has_begun;
    size_t version; /* the pruning's, for which the rest holds */
    pnc_moves moves;
    pnc_pumping pumpings[2];
    bool is_finished; /* all that remains lies on a cycle through the origin */
} pnc_complete;

[[nodiscard]] bool pnc_complete_step(pnc_complete *complete, pnc_pruning *pruning, uint64_t work);
/* Once it is finished: appends a cycle that fires all that remains. */
[[nodiscard]] bool pnc_complete_build_cycle(pnc_complete *complete, const pnc_pruning *pruning,
                                            pnc_run *run);
/* Once it is finished, and `counts` make up the difference of the residual net's markings: appends
 * runs there and back. It leaves them empty when the other marking does not pump every counter. */
[[nodiscard]] bool pnc_complete_build_runs(pnc_complete *complete, const pnc_pruning *pruning,
                                           pnc_span counts, pnc_run *there, pnc_run *back);
void pnc_complete_free(pnc_complete *complete);

#endif
