/* What the verdicts of `deadlock`, `live` and `quasi-live` need their certificates to show. */
#include "checker/rules/checker.h"
#include "checker/rules/folded_verdict.h"

static bool replay_counterexample(pnc_checker *c) {
    return pnc_replay_run(c, "run", &c->result->run, c->marking, pnc_get_span(&c->result->stuck));
}

/* That every run can reach a target or, for nullptr, go on. */
static bool check_every_run(pnc_checker *c, const pnc_matrix *targets) {
    const pnc_result *result = c->result;
    if (result->ranking_function.is_given)
        return pnc_check_ranking_function(c->context, c->net, c->marking, targets,
                                          &result->ranking_function);
    return pnc_reset_residual_net(c, c->net, c->marking) &&
           pnc_check_persistent_sets(&c->residual_net, targets, result->tour_ends.count,
                                     &result->persistent_sets, c->fired);
}

bool pnc_check_deadlock(pnc_checker *c) {
    if (c->result->verdict == PNC_NO)
        return check_every_run(c, nullptr);
    PNC_REQUIRE(c->context, pnc_enables_nothing(c->net, pnc_get_span(&c->result->stuck)),
                "`stuck` enables a transition");
    return replay_counterexample(c);
}

bool pnc_has_only_forward_rules(const pnc_exclusions *exclusions) {
    for (size_t i = 0; i < exclusions->details.count; i++)
        if (exclusions->details.items[i].direction != PNC_FORWARD)
            return false;
    for (size_t i = 0; i < exclusions->rules.count; i++) {
        const pnc_rule rule = exclusions->rules.items[i];
        if (rule != PNC_SIPHON && rule != PNC_MARKABLE && rule != PNC_UNCOVERABLE &&
            rule < PNC_EXPLORED)
            return false;
    }
    return true;
}

/* A sum that cannot pass 0, and that nothing lowers, can be raised only so often. */
static bool is_bounded_ranking(const pnc_exclusions *exclusions) {
    if (!pnc_is_one_ranking(exclusions))
        return false;
    PNC_EACH (weight, pnc_get_row(&exclusions->places, 0))
        if (pnc_int_get_sign(weight->value) > 0)
            return false;
    return true;
}

bool pnc_check_quasi_liveness(pnc_checker *c) {
    PNC_REQUIRE(c->context, pnc_has_only_forward_rules(&c->result->exclusions),
                "an exclusion does not look forward");
    return pnc_reset_residual_net(c, c->net, c->marking) &&
           pnc_check_occurrence(&c->residual_net, c->result, c->fired);
}

/* The runs from a target fire every transition. */
static bool check_tour(pnc_checker *c, pnc_span target, const pnc_runs *runs) {
    const pnc_result *result = c->result;
    memset(c->fired, false, c->net->transitions);
    if (!pnc_check_runs(c->context, c->net, runs, target, c->fired))
        return false;
    /* Beside a no about some bindings, the runs show a live binding of each coloured transition. */
    const uint32_t unfired = pnc_find_unflagged_transition(c->net, c->fired);
    PNC_REQUIRE(c->context, unfired == PNC_NONE, "no run from `target` fires '%.200s'",
                pnc_get_id(pnc_get_coloured_or_own_net(c->net), PNC_TRANSITION, unfired));
    for (uint32_t t = 0; result->verdict == PNC_YES && t < c->net->transitions; t++)
        PNC_REQUIRE(c->context, c->fired[t], "no run from `target` fires '%.200s'",
                    pnc_get_id(c->net, PNC_TRANSITION, t));
    return true;
}

static bool check_live(pnc_checker *c) {
    const pnc_result *result = c->result;
    bool ok = check_every_run(c, &result->home);
    for (size_t i = 0, first = 0; ok && i < result->tour_ends.count;
         first = result->tour_ends.items[i++])
        ok = check_tour(c, pnc_get_row(&result->home, i),
                        &(pnc_runs){result->runs.items ? result->runs.items + first : nullptr,
                                    result->tour_ends.items[i] - first, 0});
    return ok &&
           (result->tour_ends.count || check_tour(c, pnc_get_row(&result->home, 0), &result->runs));
}

static bool check_not_live(pnc_checker *c) {
    const pnc_result *result = c->result;
    const bool is_deadlock = pnc_enables_nothing(c->net, pnc_get_span(&result->stuck));
    PNC_REQUIRE(c->context,
                pnc_has_only_forward_rules(&result->exclusions) ||
                    is_bounded_ranking(&result->exclusions),
                "an exclusion does not look forward");
    PNC_REQUIRE(c->context, memchr(result->not_live, true, c->net->transitions),
                "`not_live` is empty");
    if (!replay_counterexample(c) ||
        !pnc_reset_residual_net(c, c->net, pnc_get_span(&result->stuck)) ||
        !pnc_apply_exclusions(&c->residual_net, &result->exclusions))
        return false;
    for (uint32_t t = 0; t < c->net->transitions; t++)
        PNC_REQUIRE(c->context, result->not_live[t] == (is_deadlock || !c->residual_net.copies[t]),
                    "`not_live` and the exclusions disagree about '%.200s'",
                    pnc_get_id(c->net, PNC_TRANSITION, t));
    return true;
}

bool pnc_check_liveness(pnc_checker *c) {
    if (c->result->verdict == PNC_YES)
        return check_live(c);
    return (!pnc_count_rows(&c->result->home) || check_live(c)) && check_not_live(c);
}
