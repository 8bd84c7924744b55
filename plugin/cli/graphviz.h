/* Runs Graphviz's dot as a child process. */
#ifndef PNC_CLI_GRAPHVIZ_H
#define PNC_CLI_GRAPHVIZ_H

#include "pncycle.h"

typedef struct {
    const char *model;
    double budget; /* in seconds, of the whole command; 0 for none */
    unsigned failures;
} graphviz_job;

/* Gives dot a few seconds, and says on standard error why it gave no layout. `data` is a
 * graphviz_job. */
pnc_layout_callback run_graphviz;
/* Ends a dot that is still at work. Safe in a signal handler. */
void stop_graphviz(void);

#endif
