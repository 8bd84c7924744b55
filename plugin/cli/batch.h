/* One command on several models. Each has a process of its own, so that its memory is its own and
 * nothing that ends it stops the rest. */
#ifndef PNC_CLI_BATCH_H
#define PNC_CLI_BATCH_H

#include "cli/common/request.h"

/* Like run_job(), for every operand, with the worst exit code. The output keeps their order. */
int run_batch(const command_request *request, bool *intact);
/* Passes a signal on to the processes at work, and waits for them. Safe in a signal handler. */
void stop_batch(int signal_number);

#endif
