/* `sound` with several cases. */
#ifndef PNC_SOUNDNESS_CASES_H
#define PNC_SOUNDNESS_CASES_H

#include "output/result/diagnostics.h"

/* Like pnc_decide_every_run(), for a gated net. A no is as short as pnc_shorten_counterexample()
 * makes it, with as few cases as were found. */
[[nodiscard]] bool pnc_decide_any_cases(pnc_context *context, pnc_result *result);
/* For a no about a given number of cases: notes how few are enough. */
[[nodiscard]] bool pnc_find_fewest_cases(pnc_context *context, pnc_result *result);

#endif
