/* The last line of defence for the budgets. The library stops by itself wherever it can look at the
 * clock; this ends the process with `unknown` where it cannot: in a blocked read, in one long GMP
 * or lp_solve call, or when GMP or Jansson runs out of memory. */
#ifndef PNC_COMMON_WATCHDOG_H
#define PNC_COMMON_WATCHDOG_H

#include "pncycle.h"

typedef struct {
    /* Puts into words, ahead of time, that a budget has run out. */
    void (*word)(void *data, pnc_context *context, const pnc_error *error, pnc_sink sink);
    /* In a signal handler: writes those words, and returns the exit code. They are nullptr if
     * memory ran out after watchdog_stop(). */
    int (*end)(void *data, const char *words, size_t length);
    void *data;
} watchdog_owner;

/* A budget of 0 is not watched. */
void watchdog_start(watchdog_owner watched, double seconds, size_t bytes);
/* Keeps that `unknown` up to date on how far a search has come. */
void watchdog_record_progress(const pnc_progress *progress);
/* Stops watching the budgets, before a report is written, so that no line is cut. */
void watchdog_stop(void);

#endif
