/* The witnesses of the complete procedure. Where both ends pump every counter, a run is u^n w^n z
 * v^n: u pumps up, v pumps down, w is the rest of a multiple of the flow, and z leads across. */
#ifndef PNC_UNFOLDING_PUMPED_RUN_H
#define PNC_UNFOLDING_PUMPED_RUN_H

#include "search/pruning.h"
#include "search/unfolding/pumping.h"

/* Appends a run from the start of `up` to the start of `down`. `counts` make up their difference,
 * and are multiplied by `sign`. When the two are one marking, it fires all that remains. */
[[nodiscard]] bool pnc_build_pumped_run(const pnc_pruning *pruning, pnc_moves *moves,
                                        const pnc_pumping *up, const pnc_pumping *down,
                                        pnc_span counts, int sign, pnc_run *run);

#endif
