/* Runs one command of pncycle on one model: its output, its progress and how it ends. */
#ifndef PNC_CLI_RUN_H
#define PNC_CLI_RUN_H

#include "cli/common/job.h"

typedef struct {
    int code;
    bool intact; /* the output may be committed */
    bool has_verdict;
    pnc_verdict verdict;
} job_end;

/* False, with a message, if --without names a method that there never was. */
[[nodiscard]] bool check_method_names(const command_request *request);
/* Runs the request on one of its operands, and reports any failure. Leaves the output uncommitted.
 */
job_end run_job(const command_request *request, size_t position);
void job_end_budgets(const job *work);
/* Like job_read(), but from the job's document if it has one. */
pnc_status job_load(job *work, bool positions);

#endif
