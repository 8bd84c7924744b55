/* Tries to prove that no reachable marking satisfies a formula. The clause-learning search proposes
 * candidates, and the backward search excludes those that nothing covers. */
#ifndef PNC_REACHABILITY_REFUTER_H
#define PNC_REACHABILITY_REFUTER_H

#include "search/learning/search.h"
#include "search/reachability/covering.h"

/* Set the first four fields of `covering`, with `exclusions` pointing at the field below, and leave
 * the rest zero. It must not move. */
typedef struct {
    pnc_covering covering;
    const pnc_formula *goal;
    pnc_exclusions exclusions;
    pnc_matrix uncoverable;
    pnc_net *probed; /* with a probe for each of those */
    pnc_ranking_function_search search;
    pnc_matrix targets; /* the markings to test, weakest first */
    bool are_targets_settled;
} pnc_refuter;

[[nodiscard]] bool pnc_refuter_learn(pnc_refuter *refuter, uint64_t work);
/* Tests whether the candidate is coverable, or without one the tokens that the goal requires in any
 * case. A run that covers them is appended to `covering.runs`. */
[[nodiscard]] bool pnc_refuter_test_candidate(pnc_refuter *refuter, uint64_t work);
/* Forgets the search, after the goal has changed. */
void pnc_refuter_restart(pnc_refuter *refuter);
/* Once the search is complete. */
[[nodiscard]] bool pnc_refuter_move_to_result(pnc_refuter *refuter, pnc_result *result);
void pnc_refuter_free(pnc_refuter *refuter);

static inline bool pnc_refuter_has_candidate(const pnc_refuter *refuter) {
    return refuter->search.state == PNC_UNRANKED;
}

#endif
