/* An answer about any number of cases, as its modeller sees it: on the file's own net, with just
 * the cases that get stuck, or else with one. It shares the diagnostics, whose diagnosis is about
 * that net, and has no certificate. */
#ifndef PNC_RESULT_CASES_H
#define PNC_RESULT_CASES_H

#include "output/result/diagnostics.h"

/* Makes that anew, if the result has a gated net. */
[[nodiscard]] bool pnc_project_case_result(pnc_context *context, const pnc_result *result);

/* That, or else the result itself. */
static inline const pnc_result *pnc_get_displayed_result(const pnc_result *result) {
    pnc_result *seen = result->diagnostics->seen;
    if (!seen)
        return result;
    seen->checked = result->checked;
    return seen;
}

#endif
