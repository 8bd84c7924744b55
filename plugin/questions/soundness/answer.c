#include "questions/soundness/answer.h"

#include "questions/soundness/cases.h"
#include "questions/soundness/diagnosis.h"
#include "questions/soundness/non_coreachable.h"
#include "questions/soundness/portfolio.h"

#include "checker/rules/folded_verdict.h"
#include "questions/cyclicity/marking.h"
#include "search/tuning.h"

/* A no is worth more than its explanation, so what searches gets only a share of the time. */
static bool run_with_time_reserve(pnc_context *context, bool (*step)(pnc_context *, pnc_result *),
                                  pnc_result *result) {
    context->time_reserve = pnc_time_reserve;
    const bool ok = step(context, result) || pnc_clear_error(context, PNC_EXHAUSTED);
    context->time_reserve = 0;
    return ok;
}

static bool diagnose_counterexample(pnc_context *context, pnc_result *result) {
    return pnc_find_fate(context, result) && pnc_find_growth(context, result) &&
           pnc_find_merge(context, result) && pnc_find_holders(context, result);
}

static bool shorten_and_diagnose(pnc_context *context, pnc_result *result) {
    return pnc_shorten_counterexample(context, result) &&
           diagnose_counterexample(context, result) &&
           (pnc_int_is(result->question.cases, 0) || pnc_find_fewest_cases(context, result));
}

static bool explain(pnc_context *context, pnc_result *result, uint64_t began) {
    if ((pnc_has_counterexample(result) &&
         !run_with_time_reserve(context, shorten_and_diagnose, result)) ||
        !pnc_name_fault_candidates(context, result))
        return false;
    const uint64_t outer =
        pnc_begin_time_slice(context, PNC_REPAIR_WORK + (context->work - began) / 2);
    run_with_time_reserve(context, pnc_find_repair, result);
    return pnc_end_time_slice(context, outer);
}

/* A repair for so many cases may fail with more. */
static bool explain_any_cases(pnc_context *context, pnc_result *seen) {
    return (!pnc_has_counterexample(seen) ||
            run_with_time_reserve(context, diagnose_counterexample, seen)) &&
           pnc_name_fault_candidates(context, seen);
}

bool pnc_answer_every_run(pnc_context *context, pnc_result *result) {
    const uint64_t began = context->work;
    bool ok = result->gated ? pnc_decide_any_cases(context, result)
                            : pnc_decide_every_run(context, result);
    /* A shortened run may be empty, and then the no holds with the left-out features too. */
    if (ok && result->verdict == PNC_NO && pnc_get_folded_verdict(result) == PNC_NO &&
        (!pnc_get_original_question(result)->skips_diagnosis ||
         !pnc_result_holds_for_model(result)))
        ok = result->gated ? explain_any_cases(context, result->diagnostics->seen)
                           : explain(context, result, began);
    return pnc_finalise_result(context, ok, 0, result);
}
