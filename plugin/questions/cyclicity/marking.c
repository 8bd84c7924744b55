#include "questions/cyclicity/marking.h"

#include "output/result/diagnostics.h"
#include "questions/cyclicity/portfolio.h"

#include <inttypes.h>
#include <stdio.h>

static void record_reason(const pnc_context *context, uint32_t depth, pnc_result *result) {
    char shorter_runs[64] = "";
    if (depth)
        (void)snprintf(shorter_runs, sizeof(shorter_runs),
                       " and ruling out every run of up to %u step%s", depth,
                       depth == 1 ? "" : "s");
    (void)snprintf(result->diagnostics->reason, sizeof(result->diagnostics->reason),
                   "%s, after storing %" PRIu64 " markings%s", context->error.message,
                   context->progress.markings, shorter_runs);
}

bool pnc_finalise_result(pnc_context *context, bool ok, uint32_t depth, pnc_result *result) {
    ok = ok && pnc_certify_result(context, result);
    if (context->error.status == PNC_EXHAUSTED)
        record_reason(context, depth, result);
    return ok;
}

bool pnc_answer_marking(pnc_context *context, pnc_result *result) {
    pnc_solver_state q = {.context = context, .result = result};
    const bool ok =
        pnc_run_solver(&q) && (result->verdict != PNC_NO ||
                               pnc_refutations_take(context, &result->refutations, &q.refutation));
    const uint32_t depth = pnc_get_solver_depth(&q);
    pnc_solver_state_free(&q);
    return pnc_finalise_result(context, ok, depth, result);
}
