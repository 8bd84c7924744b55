/* Why a transition is dead, or not live. The words rest on those sets and on the arcs alone, so
 * they fit every kind of certificate. */
#ifndef PNC_REPORT_STOPPING_H
#define PNC_REPORT_STOPPING_H

#include "net/formatting.h"
#include "output/result/diagnostics.h"

/* False if it only lacks a token that others of its kind would give. */
bool pnc_is_root_cause(const pnc_result *result, uint32_t transition);
/* What follows the subject in one sentence, such as "needs a token in p, which never gets one". */
void pnc_write_why_stopped(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                           uint32_t transition);

#endif
