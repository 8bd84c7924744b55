/* The answer of `home` and `sound`, with the diagnosis of a no. */
#ifndef PNC_SOUNDNESS_ANSWER_H
#define PNC_SOUNDNESS_ANSWER_H

#include "output/result/diagnostics.h"

/* Gives a started result its checked answer. */
[[nodiscard]] bool pnc_answer_every_run(pnc_context *context, pnc_result *result);

#endif
