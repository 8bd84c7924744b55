/* Folds a text report to the width of a terminal. */
#ifndef PNC_REPORT_LINE_WRAPPING_H
#define PNC_REPORT_LINE_WRAPPING_H

#include "base/io/output.h"

/* Writes a report that was made with `keeps_together`. A row breaks between names, and goes on
 * under its own start. */
void pnc_write_folded(pnc_output *out, const char *report, size_t columns);

#endif
