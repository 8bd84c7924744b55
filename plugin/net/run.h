/* A compressed run, as plain data. All zero is empty. */
#ifndef PNC_NET_RUN_H
#define PNC_NET_RUN_H

#include "base/matrix.h"

/* Fires each transition of `fire` as often as its value says, then the `inner` phases that follow
 * it in the run, and does all that `repeat` times. */
typedef struct {
    pnc_int repeat;
    pnc_vector fire;
    size_t inner; /* counted at every depth */
    bool is_pump; /* it fires once, and the places that it raises then have any number of tokens */
} pnc_phase;

typedef PNC_ARRAY(pnc_phase) pnc_run;
typedef PNC_ARRAY(pnc_run) pnc_runs;

/* Begins a new phase. */
[[nodiscard]] bool pnc_run_phase(pnc_context *context, pnc_run *run, pnc_int repeat);
/* How often a run fires a transition or, for PNC_NONE, any. */
[[nodiscard]] bool pnc_run_firings(pnc_context *context, const pnc_run *run, uint32_t transition,
                                   pnc_int *firings);
/* Adds that count for each phase, with all its repetitions, to all[phase]. */
void pnc_count_by_phase(const pnc_run *run, uint32_t transition, pnc_int *all);
void pnc_run_free(pnc_run *run);
void pnc_runs_free(pnc_runs *runs);

#endif
