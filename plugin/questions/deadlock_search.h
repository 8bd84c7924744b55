/* The search for a deadlock, and the proofs that there is none. */
#ifndef PNC_QUESTIONS_DEADLOCK_SEARCH_H
#define PNC_QUESTIONS_DEADLOCK_SEARCH_H

#include "checker/rules/result.h"
#include "net/util/run_editing.h"
#include "search/explicit/state_space.h"
#include "search/learning/search.h"
#include "search/scheduler.h"

/* Sees each run that the search makes. */
typedef bool pnc_run_watcher(void *data, pnc_span steps);

/* All zero before it starts. It must not move. */
typedef struct {
    pnc_scheduler scheduler;
    pnc_result *result;
    pnc_run_watcher *watcher; /* may be nullptr */
    void *data;
    pnc_state_space state_space;
    pnc_ranking_function_search search;
    pnc_vector candidate_trace; /* toward the marking at which the search has given up */
    pnc_vector steps, end;
    uint64_t attempts[2]; /* of random runs, and of starving ones */
} pnc_deadlock_search;

/* For a started result of `deadlock`. The caller frees the search in any case. */
[[nodiscard]] bool pnc_deadlock_search_init(pnc_context *context, pnc_result *result,
                                            pnc_deadlock_search *deadlock_search);
/* Makes random runs for the watcher, also once the result has its verdict. */
[[nodiscard]] bool pnc_deadlock_search_run_randomly(pnc_deadlock_search *deadlock_search,
                                                    uint64_t work);
void pnc_deadlock_search_free(pnc_deadlock_search *deadlock_search);

#endif
