/* The run that proves a finished fixpoint right. */
#ifndef PNC_CORE_WITNESS_H
#define PNC_CORE_WITNESS_H

#include "core/transition_set.h"

/* Builds a run from *start, within the support, back to it that fires all that remains. */
[[nodiscard]] bool pnc_build_witness(const pnc_remaining *remaining, pnc_vector *start,
                                     pnc_run *run);

#endif
