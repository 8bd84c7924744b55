/* The next step that would tell a user something on this net. */
#ifndef PNC_REPORT_HINT_H
#define PNC_REPORT_HINT_H

#include "output/report/report.h"

/* Writes its row, if there is one. */
void pnc_write_hint(pnc_report *report);
/* Writes the command line that asks the useful question about a workflow net. */
void pnc_write_workflow_command(pnc_output *out, const pnc_net *net, const char *model);

#endif
