#include "questions/properties/goal.h"

#include "checker/rules/verify.h"

void pnc_release_goal(pnc_goal *goal) {
    pnc_refuter_free(&goal->refuter);
    pnc_formula_tracker_free(&goal->tracker);
    pnc_formula_free(&goal->formula);
    pnc_int_clear(&goal->refuted_value);
}

bool pnc_decide_goal(pnc_goal_set *s, pnc_goal *goal, bool is_reachable) {
    pnc_result *result = goal->result;
    result->verdict = is_reachable == (pnc_get_property(result)->kind == PNC_EF) ? PNC_YES : PNC_NO;
    if (!pnc_certify_result(s->context, result))
        return false;
    goal->result = nullptr;
    s->open_count--;
    pnc_release_goal(goal);
    if (s->callback)
        s->callback(s->data, (size_t)(goal - s->goals));
    return true;
}

void pnc_clear_scratch_tokens(pnc_goal_set *s) {
    for (uint32_t p = 0; p < s->net->places; p++)
        pnc_int_clear(&s->tokens[p]);
}

void pnc_evaluate_maximum(const pnc_goal *goal, const pnc_int *tokens, pnc_int *value) {
    const pnc_span sum = pnc_get_span(&goal->formula.items[1].terms);
    pnc_span_compute_dot_product(value, sum, tokens);
    PNC_EACH (term, sum)
        if (pnc_is_omega(tokens[term->index]))
            pnc_int_set(value, PNC_OMEGA);
}

bool pnc_accept_run(pnc_goal_set *s, pnc_goal *goal, pnc_run *run) {
    pnc_result *result = goal->result;
    if (!pnc_slice_run(s->context, &goal->tracker, run))
        return false;
    pnc_run_free(&result->run);
    result->run = *run;
    *run = (pnc_run){0};
    if (!goal->is_maximum)
        return pnc_decide_goal(s, goal, true);
    const bool ok =
        pnc_measure_run(s->context, s->net, &result->run, s->origin, s->tokens, nullptr);
    pnc_evaluate_maximum(goal, s->tokens, &result->value);
    pnc_clear_scratch_tokens(s);
    pnc_int_set(&goal->formula.items[1].max, result->value);
    return ok && (!pnc_is_omega(result->value) || pnc_decide_goal(s, goal, true));
}
