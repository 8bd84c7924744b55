#include "checker/rules/assumptions.h"

#include "checker/rules/folded_verdict.h"

#include <stdio.h>

static const pnc_assumption assumptions[] = {
    {PNC_TIMED, PNC_REMOVES_RUNS, "timing is ignored", "timing"},
    {PNC_PRIORITY, PNC_SELECTS_STEPS, "priorities are ignored", "priorities"},
    {PNC_GUARD, PNC_REMOVES_RUNS, "guards are ignored", "guards"},
    {PNC_INHIBITOR, PNC_REMOVES_RUNS, "inhibitor arcs are dropped", "inhibitor arcs"},
    {PNC_RESET, PNC_CHANGES_STEPS, "reset arcs are dropped", "reset arcs"},
    {PNC_CAPACITY, PNC_REMOVES_RUNS, "capacities are dropped", "capacities"},
    {PNC_COLOURED, PNC_REMOVES_RUNS, "colours are dropped, which leaves the skeleton", "colours"},
    {PNC_SUBPROCESS, PNC_CHANGES_ANYTHING, "each subprocess counts as one transition",
     "subprocesses"},
    {PNC_UNREAD, PNC_CHANGES_ANYTHING, "unread data is ignored", "unread data"},
};
static const pnc_assumption unproved_skeleton = {
    PNC_COLOURED, PNC_CHANGES_ANYTHING,
    "colours are dropped, and a <subtract> is taken to leave as many tokens under every binding",
    "colours"};

const pnc_assumption *pnc_get_assumption(const pnc_result *result, size_t index) {
    const pnc_net *net = result->net;
    for (size_t i = 0; i < PNC_LENGTH(assumptions); i++) {
        if (!(net->ignored & assumptions[i].feature) || index-- > 0)
            continue;
        if (assumptions[i].feature == PNC_COLOURED && net->trusts_subtraction)
            return &unproved_skeleton;
        return &assumptions[i];
    }
    return nullptr;
}

/* Then no net has a step from there. `check` is also about other markings, and `sound` about more
 * cases. */
static bool starts_in_deadlock(const pnc_result *result) {
    return !pnc_takes_support(&result->question) && !pnc_takes_final_markings(&result->question) &&
           pnc_has_certificate(result) &&
           pnc_enables_nothing(result->net, pnc_get_span(&result->question.marking));
}

bool pnc_survives_assumption(const pnc_result *result, const pnc_assumption *assumption) {
    const pnc_verdict verdict = pnc_get_folded_verdict(result);
    const pnc_get_effect effect = assumption->effect;
    if (effect == PNC_SELECTS_STEPS &&
        pnc_get_type(&result->question)->no_survives_step_selection && verdict == PNC_NO)
        return true;
    const pnc_question_type *type = pnc_get_type(&result->question);
    if (effect <= PNC_REMOVES_RUNS && type->survives_run_removal &&
        type->survives_run_removal(result, verdict))
        return true;
    return effect <= PNC_CHANGES_STEPS && starts_in_deadlock(result);
}

/* Those of the left-out features that the verdict may not survive. */
static unsigned find_doubtful_features(const pnc_result *result) {
    const pnc_assumption *assumption = nullptr;
    unsigned features = 0;
    for (size_t i = 0; (assumption = pnc_get_assumption(result, i)); i++)
        if (!pnc_survives_assumption(result, assumption))
            features |= assumption->feature;
    return features;
}

unsigned pnc_find_blocking_features(const pnc_result *result) {
    return pnc_has_certificate(result) ? find_doubtful_features(result) & ~result->allowed_features
                                       : 0;
}

bool pnc_result_holds_for_model(const pnc_result *result) {
    return !find_doubtful_features(result);
}

pnc_verdict pnc_result_verdict(const pnc_result *result) {
    return result->blocking_features ? PNC_UNKNOWN : pnc_get_folded_verdict(result);
}

pnc_option_text pnc_format_ignore_option(unsigned features) {
    pnc_option_text option = {"--underlying"};
    if (!(features & PNC_COLOURED))
        (void)snprintf(option.text, sizeof option.text, "--ignore %s",
                       pnc_list_features(features).text);
    return option;
}
