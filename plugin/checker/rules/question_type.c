#include "checker/rules/question_type.h"

#include "checker/rules/checker.h"
#include "checker/rules/folded_verdict.h"

/* Whether the run fires no transition but those by which cases arrive. */
static bool has_empty_run(const pnc_result *result) {
    for (size_t i = 0; i < result->run.count; i++)
        PNC_EACH (step, pnc_get_span(&result->run.items[i].fire))
            if (step->index < pnc_get_coloured_net(result)->transitions)
                return false;
    return true;
}

/* With fewer runs there is still no cycle, and a dead transition stays dead. */
static bool is_not_yes(const pnc_result *, pnc_verdict verdict) {
    return verdict != PNC_YES;
}

/* A non-empty run of the certificate may be among those removed. */
static bool is_no_at_start(const pnc_result *result, pnc_verdict verdict) {
    return verdict == PNC_NO && has_empty_run(result);
}

/* A ranking shows that a transition fires finitely often in every run. */
static bool is_no_on_every_run(const pnc_result *result, pnc_verdict verdict) {
    return verdict == PNC_NO && (has_empty_run(result) || pnc_is_one_ranking(&result->exclusions));
}

/* The limits hold with fewer runs, but `reached` may not. */
static bool has_only_limits(const pnc_result *result, pnc_verdict verdict) {
    return verdict == PNC_YES && !result->reached;
}

static bool is_yes(const pnc_result *, pnc_verdict verdict) {
    return verdict == PNC_YES;
}

/* A feature that removes runs also changes what is enabled. */
static bool needs_only_initial_marking(const pnc_result *result, pnc_verdict verdict) {
    return verdict != PNC_UNKNOWN && has_empty_run(result) &&
           !pnc_formula_has_enabled(&pnc_get_property(result)->formula);
}

const pnc_question_type pnc_question_types[PNC_QUESTION_COUNT] = {
    [PNC_ASKS_CHECK] = {.name = "check",
                        .command_line = "check",
                        .subject = PNC_ABOUT_CYCLES,
                        .verdict_set = PNC_CYCLIC_SET,
                        .takes_support = true,
                        .check_certificate = pnc_check_structural_cyclicity,
                        .survives_run_removal = is_not_yes},
    [PNC_ASKS_MARKING] = {.name = "marking",
                          .command_line = "marking",
                          .subject = PNC_ABOUT_CYCLES,
                          .check_certificate = pnc_check_cyclic_marking,
                          .survives_run_removal = is_not_yes},
    [PNC_ASKS_REVERSIBLE] = {.name = "reversible",
                             .command_line = "reversible",
                             .subject = PNC_ABOUT_PAIR,
                             .target = PNC_GIVEN_TARGET,
                             .check_certificate = pnc_check_mutual_reachability,
                             .survives_run_removal = is_not_yes},
    [PNC_ASKS_TRANSITIONS] = {.name = "marking",
                              .command_line = "marking --transitions",
                              .subject = PNC_ABOUT_CYCLES,
                              .verdict_set = PNC_PARTIAL_CYCLIC_SET,
                              .check_certificate = pnc_check_cyclic_transitions,
                              .survives_run_removal = is_not_yes},
    [PNC_ASKS_HOME] = {.name = "home",
                       .command_line = "home",
                       .subject = PNC_ABOUT_COREACHABILITY,
                       .target = PNC_INITIAL_TARGET,
                       .check_certificate = pnc_check_coreachability},
    [PNC_ASKS_SOUND] = {.name = "sound",
                        .command_line = "sound",
                        .subject = PNC_ABOUT_COREACHABILITY,
                        .target = PNC_FINAL_TARGETS,
                        .verdict_set = PNC_DEAD_SET,
                        .check_certificate = pnc_check_coreachability,
                        .survives_run_removal = is_no_at_start},
    [PNC_ASKS_DEADLOCK] = {.name = "deadlock",
                           .command_line = "deadlock",
                           .subject = PNC_ABOUT_REACHABILITY,
                           .no_survives_step_selection = true,
                           .check_certificate = pnc_check_deadlock},
    [PNC_ASKS_LIVE] = {.name = "live",
                       .command_line = "live",
                       .subject = PNC_ABOUT_FIRING,
                       .verdict_set = PNC_NOT_LIVE_SET,
                       .check_certificate = pnc_check_liveness,
                       .survives_run_removal = is_no_on_every_run},
    [PNC_ASKS_QUASI_LIVE] = {.name = "quasi-live",
                             .command_line = "quasi-live",
                             .subject = PNC_ABOUT_FIRING,
                             .verdict_set = PNC_DEAD_SET,
                             .check_certificate = pnc_check_quasi_liveness,
                             .survives_run_removal = is_not_yes},
    [PNC_ASKS_BOUNDED] = {.name = "bounded",
                          .command_line = "bounded",
                          .subject = PNC_ABOUT_TOKENS,
                          .takes_limit = true,
                          .check_certificate = pnc_check_bounds,
                          .survives_run_removal = has_only_limits},
    [PNC_ASKS_STABLE] = {.name = "stable",
                         .command_line = "stable",
                         .subject = PNC_ABOUT_TOKENS,
                         .check_certificate = pnc_check_stability,
                         .survives_run_removal = is_yes},
    [PNC_ASKS_QUERY] = {.name = "query",
                        .command_line = "query",
                        .subject = PNC_ABOUT_TOKENS,
                        .takes_properties = true,
                        .check_certificate = pnc_check_query,
                        .survives_run_removal = needs_only_initial_marking},
};
