/* The contest's questions. Each function gives a started result its checked answer. */
#ifndef PNC_QUESTIONS_CONTEST_H
#define PNC_QUESTIONS_CONTEST_H

#include "output/result/diagnostics.h"

[[nodiscard]] bool pnc_answer_deadlock(pnc_context *context, pnc_result *result);
[[nodiscard]] bool pnc_answer_live(pnc_context *context, pnc_result *result);
/* A spent budget leaves some transitions undecided. */
[[nodiscard]] bool pnc_answer_quasi_live(pnc_context *context, pnc_result *result);

#endif
