/* Proves a net live that has no home marking, as an unbounded one may not. It collects targets,
 * from each of which every transition can fire, until every reachable marking covers one. */
#ifndef PNC_QUESTIONS_LIVE_BY_COVERING_H
#define PNC_QUESTIONS_LIVE_BY_COVERING_H

#include "search/learning/search.h"
#include "search/occurrence.h"

/* All zero before it starts. It must not move. */
typedef struct {
    pnc_ranking_function_search search; /* for a reachable marking that covers no target */
    pnc_result from_candidate;          /* `quasi-live` from such a marking */
    pnc_occurrence occurrence;
    pnc_matrix targets;
    pnc_runs runs;
    pnc_indices tour_ends;
    bool has_failed; /* some transition cannot fire from a candidate */
} pnc_target_search;

/* Works for about `work` units on a started result of `live`, and may give it a yes. */
[[nodiscard]] bool pnc_target_search_step(pnc_context *context, pnc_target_search *search,
                                          pnc_result *result, uint64_t work);
void pnc_target_search_free(pnc_target_search *search);

#endif
