/* The questions about one marking, or two. Each function gives a started result its checked answer.
 */
#ifndef PNC_CYCLICITY_MARKING_H
#define PNC_CYCLICITY_MARKING_H

#include "output/result/diagnostics.h"

/* Is the marking cyclic, or do it and the target reach each other? */
[[nodiscard]] bool pnc_answer_marking(pnc_context *context, pnc_result *result);
/* Which transitions lie on a cycle through it? A spent budget leaves some undecided. */
[[nodiscard]] bool pnc_answer_transitions(pnc_context *context, pnc_result *result);
/* Ends a search that went well or not, by checking its certificate. If a budget ran out, the
 * result's reason says how far the search came: no run of up to `depth` steps exists. */
[[nodiscard]] bool pnc_finalise_result(pnc_context *context, bool ok, uint32_t depth,
                                       pnc_result *result);

#endif
