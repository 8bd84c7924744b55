#include "output/result/cases.h"

#include "net/util/run_editing.h"

/* The entries of a sorted span whose index is below `count`. */
static pnc_span below(pnc_span span, uint32_t count) {
    while (span.end != span.begin && span.end[-1].index >= count)
        span.end--;
    return span;
}

/* A run still fires when its cases are all there from the start, and stay at their end. */
static bool project_run(pnc_context *context, const pnc_run *run, pnc_result *seen) {
    bool has_steps = false;
    for (size_t i = 0; i < run->count; i++) {
        if (!pnc_run_phase(context, &seen->run, run->items[i].repeat))
            return false;
        seen->run.items[i].inner = run->items[i].inner;
        PNC_EACH (step, pnc_get_span(&run->items[i].fire))
            if (step->index < seen->net->transitions &&
                !pnc_run_fire(context, &seen->run, step->index, step->value))
                return false;
        has_steps |= seen->run.items[i].fire.count > 0;
    }
    if (!has_steps)
        pnc_run_free(&seen->run);
    return true;
}

static bool project_counterexample(pnc_context *context, const pnc_result *result,
                                   pnc_result *seen) {
    const uint32_t first = seen->net->transitions;
    pnc_int done = {0};
    const bool ok = pnc_run_firings(context, &result->run, first + PNC_NEW_CASE,
                                    &result->diagnostics->fewest_cases) &&
                    pnc_run_firings(context, &result->run, first + PNC_CASE_DONE, &done) &&
                    project_run(context, &result->run, seen) &&
                    pnc_vector_combine(context, &seen->stuck, PNC_INT(1),
                                       below(pnc_get_span(&result->stuck), seen->net->places), done,
                                       pnc_get_span(&result->one_case.one.end));
    pnc_int_clear(&done);
    return ok;
}

static bool copy_flags(pnc_context *context, const bool *flags, size_t count, bool **copy) {
    if (!flags)
        return true;
    if (!PNC_NEW(context, *copy, count))
        return false;
    memcpy(*copy, flags, count);
    return true;
}

bool pnc_project_case_result(pnc_context *context, const pnc_result *result) {
    const pnc_question *original = &result->one_case;
    pnc_diagnostics *diagnostics = result->diagnostics;
    if (!result->gated)
        return true;
    if (!diagnostics->seen && !PNC_NEW(context, diagnostics->seen, 1))
        return false;
    pnc_result *seen = diagnostics->seen;
    pnc_drop_certificate(seen);
    seen->diagnostics = diagnostics;
    seen->net = seen->question.net = original->net;
    seen->question.kind = original->kind;
    seen->question.support = PNC_SUPPORT_INITIAL;
    seen->verdict = result->verdict;
    seen->ranking_function.is_given = result->ranking_function.is_given;
    if (pnc_has_counterexample(result) && !project_counterexample(context, result, seen))
        return false;
    const bool are_several = pnc_int_is_less(PNC_INT(1), diagnostics->fewest_cases);
    seen->question.marking_source = are_several ? PNC_UNSTATED : original->marking_source;
    seen->question.target_source = are_several ? PNC_UNSTATED : original->target_source;
    return pnc_multiply_case(context, &original->one,
                             are_several ? diagnostics->fewest_cases : PNC_INT(1),
                             &seen->question.marking, &seen->question.targets) &&
           copy_flags(context, result->dead, original->net->transitions, &seen->dead) &&
           copy_flags(context, result->maybe_dead, original->net->transitions, &seen->maybe_dead);
}
