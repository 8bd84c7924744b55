/* `home` and `sound`: can a target be reached from every reachable marking? */
#ifndef PNC_SOUNDNESS_PORTFOLIO_H
#define PNC_SOUNDNESS_PORTFOLIO_H

#include "output/result/diagnostics.h"
#include "search/tuning.h"

/* Gives a started result its verdict and certificate, which is still to be checked. */
[[nodiscard]] bool pnc_decide_every_run(pnc_context *context, pnc_result *result);
/* The same by persistent sets alone. It gives up after `work`, or at the first sign of a stuck
 * marking. */
[[nodiscard]] bool pnc_try_persistent_sets(pnc_context *context, pnc_result *result, uint64_t work);
/* Asks only whether every run can finish, for about `work` units. A no with a stuck marking has its
 * certificate, and any other verdict means yes. */
[[nodiscard]] bool pnc_try_finishing(pnc_context *context, pnc_result *result, uint64_t work);

/* The same a round at a time, until the result has its certificate. */
typedef struct pnc_decider pnc_decider;

/* The caller ends the decider in any case. */
[[nodiscard]] bool pnc_decider_new(pnc_context *context, pnc_result *result, pnc_decider **decider);
[[nodiscard]] bool pnc_run_decider_round(pnc_decider *decider, uint64_t work);
/* Ends it with a ranking function, before it searches for the steps that occur. */
void pnc_skip_occurrence_check(pnc_decider *decider);
/* Once its outlook is PNC_CERTAIN: the steps to a stuck marking. */
pnc_span pnc_get_candidate_trace(const pnc_decider *decider);
pnc_evidence pnc_get_evidence(const pnc_decider *decider);
bool pnc_has_abandoned_ranking_function(const pnc_decider *decider);
/* Tells it of steps that are known to end in a stuck marking. */
[[nodiscard]] bool pnc_set_counterexample_trace(pnc_decider *decider, pnc_span steps);
/* Frees it. If a budget has ended the search for the steps that occur, that error is cleared, and
 * the result has what is known. */
[[nodiscard]] bool pnc_decider_finish(pnc_decider *decider, bool ok);

#endif
