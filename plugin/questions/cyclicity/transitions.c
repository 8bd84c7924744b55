/* Which transitions lie on a cycle through one marking? */
#include "output/result/diagnostics.h"
#include "questions/cyclicity/marking.h"
#include "questions/cyclicity/portfolio.h"
#include "search/tuning.h"

#include <stdio.h>

/* `is_removed` may be nullptr. */
static bool fill_sets(pnc_context *context, const bool *is_removed, pnc_result *result) {
    const uint32_t transitions = result->net->transitions;
    if (!PNC_NEW(context, result->cyclic, transitions) ||
        !PNC_NEW(context, result->undecided, transitions))
        return false;
    pnc_run_flag(&result->run, result->cyclic);
    for (uint32_t t = 0; t < transitions; t++)
        result->undecided[t] = !result->cyclic[t] && !(is_removed && is_removed[t]);
    result->verdict = result->run.count             ? PNC_YES
                      : pnc_count_undecided(result) ? PNC_UNKNOWN
                                                    : PNC_NO;
    return true;
}

/* Notes a spent budget as the reason for what stays undecided, and goes on. */
static bool clear_budget_error(pnc_context *context, pnc_result *result) {
    if (!result->diagnostics->reason[0])
        (void)snprintf(result->diagnostics->reason, sizeof result->diagnostics->reason, "%s",
                       context->error.message);
    return pnc_clear_error(context, PNC_EXHAUSTED);
}

static bool decide(pnc_context *context, pnc_result *result) {
    pnc_solver_state q = {.context = context, .result = result};
    pnc_pruning *pruning = &q.sides[0].pruning;
    const size_t bytes = context->bytes;
    pnc_progress_callback *on_progress = context->on_progress;
    context->to_decide = result->net->transitions;
    context->time_reserve = pnc_time_reserve;
    context->bytes = bytes - (size_t)((double)bytes * pnc_memory_reserve);
    bool ok = pnc_run_solver(&q);
    context->time_reserve = 0;
    context->bytes = bytes;
    /* A caller that has cancelled is not asked again. */
    context->on_progress = ok ? on_progress : nullptr;
    pnc_end_searches(&q.sides[0]);
    pnc_residual_net_free(&pruning->residual_net);
    ok = (ok || clear_budget_error(context, result)) && pnc_collect_tour(&q);
    pnc_pruning_move_exclusions(pruning, SIZE_MAX, &result->exclusions);
    ok = ok && fill_sets(context, pruning->is_removed, result);
    pnc_solver_state_free(&q);
    ok = ok && pnc_certify_result(context, result);
    context->on_progress = on_progress;
    return ok;
}

/* When even that is too much for the budget. It takes linear time, outside the budget. */
static bool mark_all_undecided(pnc_context *context, pnc_result *result) {
    const pnc_context budgeted = *context;
    context->seconds = 0;
    context->bytes = 0;
    context->on_progress = nullptr;
    pnc_result_drop_answer(result);
    const bool ok = fill_sets(context, nullptr, result) && pnc_certify_result(context, result);
    context->seconds = budgeted.seconds;
    context->bytes = budgeted.bytes;
    context->on_progress = budgeted.on_progress;
    return ok;
}

bool pnc_answer_transitions(pnc_context *context, pnc_result *result) {
    return decide(context, result) ||
           (clear_budget_error(context, result) && mark_all_undecided(context, result));
}
