/* What a program can ask of a result. One whose verdict is blocked shows no more than any other
 * `unknown`. */
#include "checker/rules/assumptions.h"
#include "output/result/diagnostics.h"

pnc_question_kind pnc_result_question(const pnc_result *result) {
    return result->question.kind;
}

const pnc_net *pnc_result_net(const pnc_result *result) {
    return result->net;
}

pnc_support pnc_result_support(const pnc_result *result) {
    return result->question.support;
}

bool pnc_result_asks_initial(const pnc_result *result) {
    return pnc_has_marking(result) && result->question.marking_source == PNC_FROM_MODEL;
}

bool pnc_result_is_checked(const pnc_result *result) {
    return result->checked;
}

const char *pnc_result_reason(const pnc_result *result) {
    return result->blocking_features ? result->diagnostics->blocking_reason
                                     : pnc_get_undecided_reason(result);
}

pnc_verdict pnc_result_coloured_verdict(const pnc_result *result) {
    return pnc_result_verdict(result);
}

static const pnc_diagnosis *get_visible_diagnosis(const pnc_result *result) {
    static const pnc_diagnosis none = {0};
    return result->blocking_features ? &none : &result->diagnostics->diagnosis;
}

static bool is_visible(const pnc_result *result, size_t transition) {
    return !result->blocking_features && transition < result->net->transitions;
}

bool pnc_result_is_workflow_net(const pnc_result *result) {
    return result->diagnostics->is_classical;
}

pnc_transition_status pnc_result_status(const pnc_result *result, size_t transition) {
    if (transition >= result->net->transitions)
        return PNC_NOT_ASKED;
    if (!result->checked || result->blocking_features || pnc_is_undecided(result, transition))
        return PNC_UNDECIDED;
    if (pnc_is_cyclic(result, transition))
        return PNC_CYCLIC;
    if (result->cyclic || (pnc_seeks_one_cycle(&result->question) && result->verdict == PNC_NO))
        return PNC_EXCLUDED;
    return PNC_NOT_ASKED;
}

size_t pnc_result_undecided(const pnc_result *result) {
    return result->blocking_features ? result->net->transitions : pnc_count_undecided(result);
}

bool pnc_result_is_dead(const pnc_result *result, size_t transition) {
    return is_visible(result, transition) && pnc_is_dead(result, transition);
}

bool pnc_result_never_occurs(const pnc_result *result, size_t transition) {
    const bool *dead = result->dead ? result->dead : result->diagnostics->diagnosis.dead;
    /* A diagnosis is about the net without the nodes for cases. */
    const pnc_net *net = result->net->ungated ? result->net->ungated : result->net;
    return dead && !result->blocking_features && transition < net->transitions && dead[transition];
}

bool pnc_result_is_not_live(const pnc_result *result, size_t transition) {
    return is_visible(result, transition) && pnc_is_not_live(result, transition);
}

pnc_fate pnc_result_fate(const pnc_result *result) {
    return get_visible_diagnosis(result)->failure_kind;
}

uint64_t pnc_result_cases(const pnc_result *result) {
    const pnc_int count = result->diagnostics->fewest_cases;
    return !result->blocking_features && pnc_int_is_small(count)
               ? (uint64_t)pnc_int_get_small(count)
               : 0;
}

bool pnc_result_fatal_step(const pnc_result *result, size_t *transition) {
    const uint32_t fatal = get_visible_diagnosis(result)->fatal;
    if (fatal)
        *transition = fatal - 1;
    return fatal;
}

bool pnc_result_suspect(const pnc_result *result, size_t index, bool *is_place, size_t *node) {
    const pnc_fault_candidates *fault_candidates = &get_visible_diagnosis(result)->fault_candidates;
    if (index >= fault_candidates->count)
        return false;
    *is_place = fault_candidates->items[index].kind == PNC_PLACE;
    *node = pnc_get_fault_candidate_node(&fault_candidates->items[index]);
    return true;
}

/* False if the result has none. */
static bool find_marking(const pnc_result *result, pnc_marking_role role, size_t index,
                         pnc_span *tokens) {
    const pnc_matrix *targets = pnc_has_target(result) ? &result->question.targets : &result->home;
    if (result->blocking_features && role != PNC_ASKED_MARKING &&
        !(role == PNC_TARGET_MARKING && pnc_has_target(result)))
        return false;
    switch (role) {
    case PNC_ASKED_MARKING:
        *tokens = pnc_get_span(&result->question.marking);
        return !index && pnc_has_marking(result);
    case PNC_TARGET_MARKING:
        if (index >= pnc_count_rows(targets))
            return false;
        *tokens = pnc_get_row(targets, index);
        return true;
    case PNC_START_MARKING:
        *tokens = pnc_get_span(pnc_takes_support(&result->question) ? &result->start
                                                                    : &result->question.marking);
        return !index;
    case PNC_STUCK_MARKING:
        *tokens = pnc_get_span(&result->stuck);
        return !index && pnc_has_counterexample(result);
    case PNC_FATE_MARKING:
        *tokens = pnc_get_span(&result->diagnostics->diagnosis.end);
        return !index && result->diagnostics->diagnosis.failure_kind != PNC_FATE_UNEXAMINED;
    }
    return false;
}

pnc_status pnc_result_copy_marking(pnc_context *context, const pnc_result *result,
                                   pnc_marking_role role, size_t index, pnc_marking **marking) {
    const pnc_net *net = result->closed ? result->closed->open : result->net;
    pnc_span tokens = {0};
    pnc_begin_call(context);
    *marking = nullptr;
    return pnc_end_call(context, !find_marking(result, role, index, &tokens) ||
                                     pnc_make_marking(context, net, tokens, marking));
}

typedef struct {
    pnc_context *context;
    pnc_count_callback *callback;
    void *data;
    pnc_bytes digits;
} step_emitter;

static bool emit_step(void *data, const pnc_entry *step) {
    step_emitter *emitter = data;
    const char *times = pnc_int_format(emitter->context, step->value, &emitter->digits);
    return times && emitter->callback(emitter->data, step->index, times);
}

pnc_status pnc_result_steps(pnc_context *context, const pnc_result *result, pnc_run_role role,
                            pnc_count_callback *callback, void *data) {
    const pnc_run *const runs[] = {[PNC_MAIN_RUN] = &result->run,
                                   [PNC_RUN_BACK] = &result->back,
                                   [PNC_RUN_TO_FATE] =
                                       &result->diagnostics->diagnosis.trace_suffix};
    step_emitter emitter = {context, callback, data, {0}};
    pnc_begin_call(context);
    if (role >= PNC_LENGTH(runs))
        return pnc_end_call(context, PNC_FAIL(context, PNC_INVALID, 0, "no such run"));
    const bool ok =
        result->blocking_features || pnc_run_each_step(context, runs[role], emit_step, &emitter);
    pnc_free(emitter.digits.items);
    return pnc_end_call(context, ok);
}

const char *pnc_result_assumption(const pnc_result *result, size_t index, pnc_feature *feature,
                                  bool *survives) {
    const pnc_assumption *assumption = pnc_get_assumption(result, index);
    if (!assumption)
        return nullptr;
    if (feature)
        *feature = assumption->feature;
    if (survives)
        *survives = pnc_survives_assumption(result, assumption);
    return assumption->words;
}
