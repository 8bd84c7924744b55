/* Answers a question about cycles from a part of a folded net. */
#ifndef PNC_QUESTIONS_PARTIAL_UNFOLDING_H
#define PNC_QUESTIONS_PARTIAL_UNFOLDING_H

#include "output/result/diagnostics.h"

/* Leaves no result if about `work` units find neither a cycle for `marking` nor a direction that
 * closes. */
[[nodiscard]] bool pnc_answer_in_part(pnc_context *context, const pnc_question *question,
                                      uint64_t work, pnc_result **result);

#endif
