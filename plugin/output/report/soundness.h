/* The answers of `home` and `sound`, in a modeller's words. */
#ifndef PNC_REPORT_SOUNDNESS_H
#define PNC_REPORT_SOUNDNESS_H

#include "output/report/rows.h"
#include "output/result/diagnostics.h"

/* Such as "not sound: a run can end in a deadlock". */
void pnc_write_soundness_verdict(pnc_output *out, const pnc_result *result);
void pnc_write_home_verdict(pnc_output *out, const pnc_result *result);
/* With the repair. */
void pnc_write_fault_candidate_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                                    const pnc_result *result);
/* The final markings of `sound`, and where they came from. */
void pnc_write_finals(pnc_output *out, pnc_quoting quoting, const pnc_result *result);
/* What goes wrong, or what holds, and what was decided on a net that is no classical workflow net.
 */
void pnc_write_every_run_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                              const pnc_result *result);
/* The report's `stuck` and `diagnosis`. */
void pnc_write_json_stuck(pnc_output *out, const pnc_result *result);

#endif
