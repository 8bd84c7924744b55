/* A verdict in words, for reports, notes and pictures. */
#ifndef PNC_REPORT_VERDICT_H
#define PNC_REPORT_VERDICT_H

#include "base/io/output.h"
#include "output/result/diagnostics.h"

/* Whether the result says which steps of a closed process can be part of a complete run. */
static inline bool pnc_is_about_process(const pnc_result *result) {
    return result->net->open && result->undecided;
}

/* Whether that shows the final marking to be out of reach. */
bool pnc_has_no_complete_run(const pnc_result *result);
/* Whether a step is proved to be part of no complete run. */
bool pnc_is_lost_step(const pnc_result *result, uint32_t transition);
/* Why the witness of a check starts with more tokens than the marking has; nullptr if it does not.
 */
const char *pnc_explain_extra_tokens(const pnc_result *result);
/* Such as "unknown; without its timing, ", or "maybe; ..." where the caller has allowed that;
 * nothing if the verdict holds for the model. */
void pnc_write_qualification(pnc_output *out, const pnc_result *result);
/* Such as "structurally cyclic". */
void pnc_write_plain_verdict(pnc_output *out, const pnc_result *result);
/* The verdict as a person would have it: with any doubt, and about the process where it is. */
void pnc_write_verdict(pnc_output *out, const pnc_result *result);

#endif
