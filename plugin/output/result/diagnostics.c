#include "output/result/diagnostics.h"

#include "checker/rules/assumptions.h"
#include "checker/rules/folded_verdict.h"
#include "net/util/workflow_net.h"
#include "output/result/cases.h"

#include <stdio.h>

bool pnc_result_new(pnc_context *context, pnc_result **result) {
    if (PNC_NEW(context, *result, 1) && PNC_NEW(context, (*result)->diagnostics, 1))
        return true;
    pnc_free(*result);
    *result = nullptr;
    return false;
}

bool pnc_result_start(pnc_context *context, const pnc_question *question, pnc_result **result) {
    if (!pnc_result_new(context, result))
        return false;
    (*result)->net = question->net;
    (*result)->verdict = PNC_UNKNOWN;
    (*result)->allowed_features = pnc_get_allowed_features(context, question->net);
    return pnc_complete_question(context, question, &(*result)->question) &&
           (!pnc_is_about_any_cases(question) ||
            pnc_apply_case_generator(context, nullptr, *result)) &&
           pnc_result_record_question(context, *result);
}

bool pnc_result_record_question(pnc_context *context, pnc_result *result) {
    const pnc_question *original = pnc_get_original_question(result);
    if (pnc_takes_final_markings(original) && pnc_count_rows(&original->targets))
        result->diagnostics->is_classical = pnc_is_classical(
            context, original->net, pnc_get_span(&original->marking), &original->targets);
    if (!pnc_int_is(original->cases, 0))
        result->diagnostics->about_cases = original;
    return !pnc_is_stopped(context) && pnc_project_case_result(context, result);
}

/* That needs no search, so no report stores it. */
static bool record_deadlock(pnc_context *context, pnc_result *result) {
    pnc_diagnosis *d = &result->diagnostics->diagnosis;
    const pnc_span stuck = pnc_get_span(&result->stuck);
    if (!pnc_has_counterexample(result) || !pnc_enables_nothing(result->net, stuck))
        return true;
    d->failure_kind = PNC_FATE_DEADLOCK;
    return pnc_vector_append(context, &d->end, stuck) &&
           pnc_find_waits(context, result->net, stuck, (pnc_span){0}, &d->waits);
}

void pnc_result_apply_assumptions(pnc_result *result) {
    pnc_diagnostics *diagnostics = result->diagnostics;
    const unsigned features = result->blocking_features = pnc_find_blocking_features(result);
    if (diagnostics->seen)
        diagnostics->seen->blocking_features = features;
    if (features)
        (void)snprintf(diagnostics->blocking_reason, sizeof diagnostics->blocking_reason,
                       "the analysis leaves out a feature of the model, so its verdict may not "
                       "hold for the net as the file has it; %s asks about the net without it",
                       pnc_format_ignore_option(features).text);
}

size_t pnc_count_undecided(const pnc_result *result) {
    size_t count = 0;
    for (size_t t = 0; t < result->net->transitions; t++)
        count += pnc_is_undecided(result, t);
    return count;
}

const char *pnc_get_undecided_reason(const pnc_result *result) {
    if (pnc_get_folded_verdict(result) != PNC_UNKNOWN && !pnc_count_undecided(result))
        return nullptr;
    if (result->diagnostics->reason[0] || result->verdict == PNC_UNKNOWN ||
        pnc_count_undecided(result))
        return result->diagnostics->reason;
    return "the certificate is about single bindings, and settles no coloured transition";
}

bool pnc_result_record_witness(pnc_context *context, pnc_result *result) {
    if (result->not_live && pnc_is_one_ranking(&result->exclusions) &&
        !pnc_find_exhausted_places(context, result->net, &result->diagnostics->exhausted_places))
        return false;
    if (pnc_is_examination(result))
        return record_deadlock(context, result);
    if (pnc_is_about_tokens(&result->question) ? !result->run.count
                                               : result->verdict != PNC_YES || result->cyclic)
        return true;
    if (!PNC_NEW(context, result->diagnostics->witnessed, result->net->transitions))
        return false;
    pnc_run_flag(&result->run, result->diagnostics->witnessed);
    pnc_run_flag(&result->back, result->diagnostics->witnessed);
    return true;
}

/* Puts a step without places before all others. */
static bool prepend_rule(pnc_context *context, pnc_exclusions *exclusions, pnc_rule rule) {
    if (!pnc_exclusions_end_step(context, exclusions, rule))
        return false;
    for (size_t i = exclusions->rules.count - 1; i > 0; i--) {
        exclusions->rules.items[i] = exclusions->rules.items[i - 1];
        exclusions->places.ends.items[i] = exclusions->places.ends.items[i - 1];
    }
    exclusions->rules.items[0] = rule;
    exclusions->places.ends.items[0] = 0;
    return true;
}

bool pnc_certify_result(pnc_context *context, pnc_result *result) {
    const pnc_partiality *part = &result->net->colouring.part;
    pnc_exclusions *exclusions = (pnc_exclusions *)pnc_get_main_exclusions(result);
    if (part->closed_over && exclusions &&
        !prepend_rule(context, exclusions, PNC_MARKABLE + part->direction))
        return false;
    if (context->tamper)
        context->tamper(result);
    result->checked = pnc_check_certificate(context, result, UINT64_MAX) &&
                      pnc_result_record_witness(context, result);
    if (result->checked)
        pnc_result_apply_assumptions(result);
    const pnc_error rejection = context->error;
    if (pnc_clear_error(context, PNC_REJECTED))
        pnc_set_error(context, PNC_INTERNAL, 0, "the checker rejected pncycle's own answer: %s",
                      rejection.message);
    return result->checked;
}

void pnc_result_drop_answer(pnc_result *result) {
    pnc_diagnostics *diagnostics = result->diagnostics;
    pnc_drop_certificate(result);
    pnc_free(diagnostics->witnessed);
    diagnostics->witnessed = nullptr;
    pnc_free(diagnostics->exhausted_places);
    diagnostics->exhausted_places = nullptr;
    result->blocking_features = 0;
    for (size_t i = 0; i < PNC_SET_COUNT; i++) {
        pnc_free(diagnostics->sets[i]);
        diagnostics->sets[i] = nullptr;
    }
    pnc_matrix_free(&diagnostics->rounds);
    pnc_diagnosis_free(&diagnostics->diagnosis);
    pnc_int_clear(&diagnostics->fewest_cases);
    if (diagnostics->seen) {
        pnc_drop_certificate(diagnostics->seen);
        diagnostics->seen->verdict = PNC_UNKNOWN;
        diagnostics->seen->blocking_features = 0;
    }
}

static void free_without_classes(pnc_result *result) {
    if (!result)
        return;
    pnc_result_drop_answer(result);
    pnc_result_release(result);
    if (result->diagnostics->seen)
        pnc_result_release(result->diagnostics->seen);
    pnc_free(result->diagnostics->seen);
    pnc_free(result->diagnostics);
    pnc_free(result);
}

void pnc_classes_free(pnc_classes *classes) {
    for (size_t i = 0; i < PNC_LENGTH(classes->made); i++)
        free_without_classes(classes->made[i]);
}

void pnc_result_free(pnc_result *result) {
    if (result)
        pnc_classes_free(&result->diagnostics->classes);
    free_without_classes(result);
}

pnc_class pnc_get_class(const pnc_classes *classes, uint32_t transition) {
    for (pnc_class c = PNC_STRUCTURAL; c < PNC_NEVER; c++)
        if (classes->under[c]->cyclic[transition])
            return c;
    return PNC_NEVER;
}

pnc_span pnc_find_covered_final(const pnc_result *result, pnc_span marking) {
    const pnc_matrix *finals = &result->question.targets;
    for (uint32_t i = 0; pnc_takes_final_markings(&result->question) && i < pnc_count_rows(finals);
         i++)
        if (pnc_count_entries(pnc_get_row(finals, i)) &&
            pnc_span_covers(marking, pnc_get_row(finals, i)))
            return pnc_get_row(finals, i);
    return (pnc_span){0};
}

bool pnc_depends_on_isolated_transition(const pnc_result *result) {
    for (size_t i = 0; i < result->run.count; i++)
        PNC_EACH (step, pnc_get_span(&result->run.items[i].fire))
            if (pnc_count_entries(pnc_get_preset(result->net, PNC_FORWARD, step->index)) ||
                pnc_count_entries(pnc_get_postset(result->net, PNC_FORWARD, step->index)))
                return false;
    return result->verdict == PNC_YES && result->run.count;
}

bool pnc_refutations_take(pnc_context *context, pnc_refutations *list, pnc_refutation *refutation) {
    if (!PNC_PUSH(context, *list, *refutation))
        return false;
    *refutation = (pnc_refutation){0};
    return true;
}
