/* What is done with a compressed run, beside checking it. */
#ifndef PNC_UTIL_RUN_EDITING_H
#define PNC_UTIL_RUN_EDITING_H

#include "net/run.h"

/* Adds firings to the last phase, which must exist. A count of 0 adds nothing. */
[[nodiscard]] bool pnc_run_fire(pnc_context *context, pnc_run *run, uint32_t transition,
                                pnc_int count);
/* Turns a run of the reversed net, with no inner phase, into a run of the net. */
void pnc_run_reverse(pnc_run *run);

/* Gives each transition of the run whose number is 0 that of its first firing. *fired counts the
 * firings before the run, and then those of the run too. */
[[nodiscard]] bool pnc_run_number(pnc_context *context, const pnc_run *run, pnc_int *fired,
                                  pnc_int *numbers);
/* Visits each step as often as its phases repeat it, until `visit` returns false. */
[[nodiscard]] bool pnc_run_each_step(pnc_context *context, const pnc_run *run,
                                     bool (*visit)(void *data, const pnc_entry *step), void *data);
bool pnc_is_fired_by_runs(const pnc_runs *runs, uint32_t transition);
/* Sets fired[t] for each transition in a run. */
void pnc_run_flag(const pnc_run *run, bool *fired);

#endif
