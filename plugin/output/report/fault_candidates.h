/* Says where to search for the fault behind a no of `sound` or `home`. */
#ifndef PNC_REPORT_FAULT_CANDIDATES_H
#define PNC_REPORT_FAULT_CANDIDATES_H

#include "base/io/output.h"
#include "output/result/diagnostics.h"

/* Writes the reason for a fault candidate, as a sentence without its stop. */
void pnc_write_fault_reason(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                            size_t index);
/* Whether that sentence is also an earlier fault candidate's. */
bool pnc_repeats_fault_reason(const pnc_fault_candidates *fault_candidates, size_t index);
/* Writes the fields `suspects` and `suspicions`, if there are any. */
void pnc_write_json_fault_candidates(pnc_output *out, const pnc_result *result);
/* Such as "2 tokens in p", for the arc from `place` to `transition`. */
void pnc_write_needed_tokens(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                             uint32_t transition, uint32_t place);

#endif
