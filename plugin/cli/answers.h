/* How a job gets its result: by asking the question that the line states, or from a stored report.
 */
#ifndef PNC_CLI_ANSWERS_H
#define PNC_CLI_ANSWERS_H

#include "cli/common/job.h"

/* Both need the job's net, and set its result. The second verifies that, and holds it to the line.
 */
pnc_status job_ask(job *work);
pnc_status job_verify(job *work);
/* Writes the report of the result, and sets the exit code from it. */
pnc_status job_write_report(job *work);

/* The commands that are no more than that. */
pnc_status run_question(job *work);
pnc_status run_verify(job *work);

#endif
