/* A repair, in a sentence and in JSON. */
#ifndef PNC_REPORT_REPAIR_H
#define PNC_REPORT_REPAIR_H

#include "base/io/output.h"
#include "output/result/diagnostics.h"

/* Such as "sound if x and y meet in a join before m". The result has a repair. */
void pnc_write_repair_text(pnc_output *out, pnc_quoting quoting, const pnc_result *result);
/* The report's `repair`, if there is one. */
void pnc_write_json_repair(pnc_output *out, const pnc_result *result);

#endif
