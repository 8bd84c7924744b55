/* The answers of `deadlock`, `live` and `quasi-live`, in a modeller's words. */
#ifndef PNC_REPORT_LIVENESS_H
#define PNC_REPORT_LIVENESS_H

#include "output/report/rows.h"
#include "output/result/diagnostics.h"

void pnc_write_deadlock_verdict(pnc_output *out, const pnc_result *result);
/* Of `live` and `quasi-live`. */
void pnc_write_firing_verdict(pnc_output *out, const pnc_result *result);
/* What follows the run to a stuck marking, if there is one. */
void pnc_write_examination_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                                const pnc_result *result);

#endif
