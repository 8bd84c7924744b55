/* The answers of `query`, `bounded` and `stable`, as text and as JSON. */
#ifndef PNC_REPORT_PROPERTIES_H
#define PNC_REPORT_PROPERTIES_H

#include "output/report/rows.h"
#include "output/result/diagnostics.h"

void pnc_write_query_verdict(pnc_output *out, const pnc_result *result);
void pnc_write_bounds_verdict(pnc_output *out, const pnc_result *result);
void pnc_write_stability_verdict(pnc_output *out, const pnc_result *result);

typedef void pnc_rows_writer(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                             const pnc_result *result);
pnc_rows_writer pnc_write_query_rows, pnc_write_bounds_rows, pnc_write_stability_rows;

/* The report's `property` or `limit`. */
void pnc_json_write_property_parameters(pnc_output *out, const pnc_result *result);
/* Its `value`, `reached`, `most` and `stable`. */
void pnc_json_write_property_answer(pnc_output *out, const pnc_result *result);
/* A count, or "omega". */
void pnc_write_count_or_omega(pnc_output *out, pnc_int count);

#endif
