/* The first question: which transitions lie on a cycle through a marking within a support? */
#ifndef PNC_QUESTIONS_CHECK_H
#define PNC_QUESTIONS_CHECK_H

#include "output/result/diagnostics.h"

/* Gives a started result its checked answer. */
[[nodiscard]] bool pnc_answer_check(pnc_context *context, pnc_result *result);

/* Fills all-zero classes for the net and the marking of a result, which must outlive them. The
 * caller frees them in any case. */
[[nodiscard]] bool pnc_classify_transitions(pnc_context *context, const pnc_result *known,
                                            pnc_classes *classes);
/* For a no of `check`: the next wider support under which a cycle is not ruled out in linear time.
 * If there is none, or the result is another, it is PNC_SUPPORT_NONE. */
pnc_support pnc_find_promising_support(pnc_context *context, const pnc_result *result);

#endif
