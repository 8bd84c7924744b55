/* What must be said beside a verdict, in the same words in every view. */
#ifndef PNC_REPORT_QUALIFICATIONS_H
#define PNC_REPORT_QUALIFICATIONS_H

#include "output/report/rows.h"
#include "output/result/diagnostics.h"

/* How the net that was asked about differs from the file's: it has cases, is a part, or was closed.
 */
void pnc_write_net_caveats(pnc_output *out, pnc_row_starter *begin, const pnc_result *result);
/* Only the row for a part. */
void pnc_write_part_row(pnc_output *out, pnc_row_starter *begin, const pnc_result *result);
/* What the verdict assumes, and whether it survives that. */
void pnc_write_assumed(pnc_output *out, pnc_row_starter *begin, const pnc_result *result);
/* What a stored report claims beyond its certificate. */
void pnc_write_unchecked(pnc_output *out, pnc_row_starter *begin, const pnc_result *result);

#endif
