/* Finds runs from the state equation instead of step by step: a small solution says how often to
 * fire each transition, the scheduler fires as much of it as it can, and a short search does the
 * rest. This reaches long and repetitive runs that a search alone would not. */
#ifndef PNC_SEARCH_STATE_EQUATION_H
#define PNC_SEARCH_STATE_EQUATION_H

#include "search/reachability_query.h"

/* Set the route, and leave the rest zero. */
typedef struct {
    pnc_reachability_query query;
    uint64_t attempts; /* each one makes other choices */
    bool tried_full;
} pnc_state_equation;

/* One attempt, of at most about `work` units. Leaves `run` empty unless it finds a non-empty run
 * from one marking to the other. */
[[nodiscard]] bool pnc_try_state_equation(pnc_context *context, pnc_state_equation *equation,
                                          uint64_t work, pnc_run *run);

#endif
