/* The one way from a question about an unfolded net to its answer. */
#ifndef PNC_QUESTIONS_ANSWER_H
#define PNC_QUESTIONS_ANSWER_H

#include "output/result/diagnostics.h"

/* Starts a result, which the caller frees in any case, and gives it its checked answer. A spent
 * budget is `unknown`, and stays the context's error. */
[[nodiscard]] bool pnc_answer_question(pnc_context *context, const pnc_question *question,
                                       pnc_result **result);
/* Likewise for a net that was made from the question's folded one. The result owns that net, even
 * after a failure; without a result it is freed. */
[[nodiscard]] bool pnc_answer_for_net(pnc_context *context, const pnc_question *question,
                                      pnc_net *net, pnc_result **result);
/* Makes a result `unknown`, for the reason in the context. */
void pnc_set_unknown_verdict(const pnc_context *context, pnc_result *result);

#endif
