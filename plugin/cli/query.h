/* The command `query`, which writes a report for each property. */
#ifndef PNC_CLI_QUERY_H
#define PNC_CLI_QUERY_H

#include "cli/common/job.h"

pnc_status run_query(job *work);

#endif
