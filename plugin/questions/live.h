/* `live`: can every transition fire again, whatever has happened? */
#ifndef PNC_QUESTIONS_LIVE_H
#define PNC_QUESTIONS_LIVE_H

#include "output/result/diagnostics.h"

/* Gives a started result its verdict and certificate, which is still to be checked. */
[[nodiscard]] bool pnc_decide_live(pnc_context *context, pnc_result *result);

#endif
