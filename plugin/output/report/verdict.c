#include "output/report/verdict.h"

#include "checker/rules/assumptions.h"
#include "output/report/question_view.h"

void pnc_write_plain_verdict(pnc_output *out, const pnc_result *result) {
    pnc_get_question_view(result)->write_verdict(out, result);
}

static bool is_excluded(const pnc_result *result, uint32_t transition) {
    return !result->cyclic[transition] && !result->undecided[transition];
}

bool pnc_has_no_complete_run(const pnc_result *result) {
    return is_excluded(result, result->net->transitions - 1);
}

bool pnc_is_lost_step(const pnc_result *result, uint32_t transition) {
    return is_excluded(result, transition) || pnc_has_no_complete_run(result);
}

static void write_process_verdict(pnc_output *out, const pnc_result *result) {
    const uint32_t steps = result->net->transitions - 1;
    uint32_t lost = 0;
    for (uint32_t t = 0; t < steps; t++)
        lost += pnc_is_lost_step(result, t);
    if (pnc_has_no_complete_run(result))
        pnc_write_string(out, "the process has no complete run");
    else if (lost)
        pnc_write_formatted(out, "%u of %u steps can be part of no complete run", lost, steps);
    else if (pnc_count_undecided(result))
        pnc_write_string(out, "no step was ruled out before the budget ran out");
    else
        pnc_write_string(out, "every step lies on a cycle that returns to the start");
}

void pnc_write_qualification(pnc_output *out, const pnc_result *result) {
    const pnc_assumption *assumption = nullptr;
    const char *held =
        nullptr; /* the latest noun, which "and" precedes if it is the last of several */
    size_t count = 0;
    for (size_t i = 0; (assumption = pnc_get_assumption(result, i)); i++) {
        if (pnc_survives_assumption(result, assumption))
            continue;
        if (held)
            pnc_write_formatted(out, "%s%s", count > 1 ? ", " : "", held);
        else
            pnc_write_formatted(out, "%s; without its ",
                                result->blocking_features ? "unknown" : "maybe");
        held = assumption->noun;
        count++;
    }
    if (held)
        pnc_write_formatted(out, "%s%s, ", count > 1 ? " and " : "", held);
}

void pnc_write_verdict(pnc_output *out, const pnc_result *result) {
    if (pnc_has_certificate(result))
        pnc_write_qualification(out, result);
    if (pnc_is_about_process(result))
        write_process_verdict(out, result);
    else
        pnc_write_plain_verdict(out, result);
}

const char *pnc_explain_extra_tokens(const pnc_result *result) {
    PNC_EACH (entry, pnc_get_span(&result->start))
        if (pnc_int_is_less(
                pnc_span_get_value(pnc_get_span(&result->question.marking), entry->index),
                entry->value))
            return result->question.support == PNC_SUPPORT_ALL
                       ? "the witness starts with more tokens than the model has, since this "
                         "question allows any marking"
                       : "the witness starts with more tokens than the model has, since this "
                         "question allows any multiple of its marking";
    return nullptr;
}
