/* The steps that fill in the diagnosis of a no, in the order in which they are called. The result
 * stays whole if one fails. */
#ifndef PNC_SOUNDNESS_DIAGNOSIS_H
#define PNC_SOUNDNESS_DIAGNOSIS_H

#include "output/result/diagnostics.h"

/* These four need a stuck marking. The first finds what becomes of it. */
[[nodiscard]] bool pnc_find_fate(pnc_context *context, pnc_result *result);
/* Records as a fault candidate a place that a loop fills without bound. */
[[nodiscard]] bool pnc_find_growth(pnc_context *context, pnc_result *result);
/* Records as a fault candidate the first place that two tokens of the runs reach independently. */
[[nodiscard]] bool pnc_find_merge(pnc_context *context, pnc_result *result);
/* Notes the cases that keep one resource and wait for another. */
[[nodiscard]] bool pnc_find_holders(pnc_context *context, pnc_result *result);

/* Adds the fault candidates that need no search, so that there is at least one. */
[[nodiscard]] bool pnc_name_fault_candidates(pnc_context *context, pnc_result *result);
/* Searches for a repair until the time slice is over, and puts first among the fault candidates the
 * ends of an arc that can be spared. */
[[nodiscard]] bool pnc_find_repair(pnc_context *context, pnc_result *result);

#endif
