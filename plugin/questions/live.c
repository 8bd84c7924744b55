/* A yes needs a home marking, from which every transition can fire. The first candidate is the
 * marking itself. Whenever some run cannot reach it, the end of that run, and of a walk from there,
 * is the next. A no is any marking from which some transition is shown to stop. */
#include "questions/live.h"

#include "checker/rules/folded_verdict.h"
#include "linear/cone.h"
#include "questions/deadlock_search.h"
#include "questions/live_by_covering.h"
#include "questions/soundness/portfolio.h"
#include "search/methods.h"
#include "search/occurrence.h"
#include "search/random_runs.h"

#include <stdio.h>

/* All zero is empty. */
typedef struct {
    pnc_vector steps;      /* from the marking */
    pnc_result *returning; /* whether every run can reach it */
    pnc_decider *decider;
    pnc_result *firing; /* `quasi-live` from there */
    pnc_occurrence occurrence;
} candidate;

typedef struct {
    pnc_context *context;
    pnc_result *result;
    pnc_result *deadlock;
    pnc_deadlock_search deadlock_search;
    candidate home;
    pnc_target_search targets;
    bool has_ranked, is_home;
    uint64_t moves; /* of the candidate */
    pnc_vector end;
} prover;

/* A no about the bindings of a coloured net is kept, while one about its transitions is sought. */
static bool propose_refutation(prover *p, pnc_span steps, pnc_exclusions *exclusions,
                               const bool *stopped) {
    pnc_result *result = p->result;
    const pnc_net *net = result->net;
    const bool is_complete = pnc_find_fully_flagged_transition(net, stopped) != PNC_NONE;
    if (result->verdict != PNC_UNKNOWN || !memchr(stopped, true, net->transitions) ||
        (result->not_live && !is_complete))
        return true;
    pnc_drop_certificate(result);
    if (!pnc_run_from_steps(p->context, steps, &result->run) ||
        !pnc_run_end(p->context, net, pnc_get_span(&result->question.marking), steps,
                     &result->stuck) ||
        !PNC_NEW(p->context, result->not_live, net->transitions))
        return false;
    const bool is_deadlock = pnc_enables_nothing(net, pnc_get_span(&result->stuck));
    for (uint32_t t = 0; t < net->transitions; t++)
        result->not_live[t] = is_deadlock || stopped[t];
    result->exclusions = *exclusions;
    *exclusions = (pnc_exclusions){0};
    result->verdict = is_complete || is_deadlock ? PNC_NO : PNC_UNKNOWN;
    return true;
}

/* Starts an all-zero pruning with what cannot be marked after the steps. */
static bool prune_after_trace(prover *p, pnc_span steps, pnc_pruning *n) {
    const pnc_net *net = p->result->net;
    n->only_dead = true;
    return pnc_run_end(p->context, net, pnc_get_span(&p->result->question.marking), steps,
                       &p->end) &&
           pnc_pruning_init(p->context, net, pnc_get_span(&p->end), (pnc_span){0}, n) &&
           pnc_prune_by_markability(n);
}

static bool stop_as_many(prover *p, pnc_span steps, size_t remaining, bool *do_so) {
    pnc_pruning n = {0};
    const bool ok = prune_after_trace(p, steps, &n);
    *do_so = ok && n.remaining == remaining;
    pnc_pruning_free(&n);
    return ok;
}

/* Halving finds the first marking of the run from which as many transitions stop. */
static bool truncate_trace(prover *p, size_t remaining, pnc_span *steps) {
    for (const pnc_entry *too_few = steps->begin; too_few != steps->end;) {
        const pnc_span half = {steps->begin, too_few + (steps->end - too_few) / 2};
        bool is_enough = false;
        if (!stop_as_many(p, half, remaining, &is_enough))
            return false;
        if (is_enough)
            *steps = half;
        else
            too_few = half.end + 1;
    }
    return true;
}

/* Of parallel branches, often only the one with the last step matters. */
static bool propose_shortened_refutation(prover *p, pnc_span steps, size_t remaining) {
    pnc_vector causes = {0};
    pnc_pruning n = {0};
    bool are_enough = false;
    bool ok = truncate_trace(p, remaining, &steps) &&
              pnc_vector_append(p->context, &causes, steps) &&
              pnc_retain_causal_steps(p->context, p->result->net,
                                      pnc_get_span(&p->result->question.marking), &causes) &&
              stop_as_many(p, pnc_get_span(&causes), remaining, &are_enough);
    if (are_enough)
        steps = pnc_get_span(&causes);
    ok = ok && prune_after_trace(p, steps, &n) &&
         propose_refutation(p, steps, &n.exclusions, n.is_removed);
    pnc_pruning_free(&n);
    pnc_vector_free(&causes);
    return ok;
}

static bool examine_trace(void *data, pnc_span steps) {
    prover *p = data;
    const pnc_net *net = p->result->net;
    pnc_pruning n = {0};
    bool ok = prune_after_trace(p, steps, &n);
    if (ok && pnc_enables_nothing(net, pnc_get_span(&p->end))) {
        memset(n.is_removed, true, net->transitions);
        ok = propose_refutation(p, steps, &(pnc_exclusions){0}, n.is_removed);
    } else if (ok && n.remaining < net->transitions &&
               (!p->result->not_live ||
                pnc_find_fully_flagged_transition(net, n.is_removed) != PNC_NONE)) {
        ok = propose_shortened_refutation(p, steps, n.remaining);
    }
    pnc_pruning_free(&n);
    return ok;
}

static bool search_deadlock(void *state, uint64_t work) {
    prover *p = state;
    if (p->is_home)
        return true;
    if (!pnc_run_round(&p->deadlock_search.scheduler, work))
        return false;
    if (p->deadlock->verdict != PNC_NO)
        return true;
    pnc_state_space_free(&p->deadlock_search.state_space);
    return pnc_deadlock_search_run_randomly(&p->deadlock_search, work / PNC_RANDOM_RUN_DIVISOR);
}

/* A column for each place keeps its weight from being positive. */
static bool solve_for_ranking(prover *p, pnc_cone *cone) {
    const pnc_net *net = p->result->net;
    PNC_SCOPED(pnc_system_free) pnc_system system = {.rows = net->places};
    for (uint32_t t = 0; t < net->transitions; t++)
        if (!pnc_matrix_add_row(p->context, &system.columns, pnc_get_change(net, t)))
            return false;
    for (uint32_t place = 0; place < net->places; place++)
        if (!pnc_vector_push(p->context, &system.columns.entries, place, PNC_INT(-1)) ||
            !pnc_matrix_end_row(p->context, &system.columns))
            return false;
    return pnc_cone_solve(p->context, &system, cone);
}

static bool propose_ranking(prover *p, const pnc_cone *cone) {
    const pnc_net *net = p->result->net;
    PNC_SCOPED(pnc_exclusions_free) pnc_exclusions exclusions = {0};
    PNC_SCOPED(pnc_free_at) bool *stopped = nullptr;
    if (!PNC_NEW(p->context, stopped, net->transitions) ||
        !pnc_vector_gather(p->context, &exclusions.places.entries, cone->ranking, net->places) ||
        !pnc_exclusions_end_step(p->context, &exclusions, PNC_RANKING))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++)
        stopped[t] = pnc_int_is(cone->flow[t], 0);
    return propose_refutation(p, (pnc_span){0}, &exclusions, stopped);
}

/* Searches for tokens that some transitions use up, and none gives back. */
static bool search_ranking(void *state, uint64_t work) {
    prover *p = state;
    pnc_cone cone = {0};
    if (p->has_ranked || p->is_home)
        return true;
    const uint64_t outer = pnc_begin_time_slice(p->context, PNC_MAX_PROGRAM * work);
    p->has_ranked = solve_for_ranking(p, &cone);
    const bool ok =
        pnc_end_time_slice(p->context, outer) && (!p->has_ranked || propose_ranking(p, &cone));
    pnc_cone_free(&cone);
    return ok;
}

static void free_candidate(candidate *c) {
    (void)pnc_decider_finish(c->decider, true);
    pnc_occurrence_free(&c->occurrence);
    pnc_result_free(c->returning);
    pnc_result_free(c->firing);
    pnc_vector_free(&c->steps);
    *c = (candidate){0};
}

static bool start_candidate(prover *p, pnc_span steps) {
    pnc_context *context = p->context;
    candidate *c = &p->home;
    pnc_question question = pnc_make_check_question(&p->result->question, PNC_SUPPORT_INITIAL);
    question.kind = PNC_ASKS_HOME;
    free_candidate(c);
    if (!examine_trace(p, steps) || !pnc_vector_append(context, &c->steps, steps) ||
        !pnc_run_end(context, question.net, pnc_get_span(&question.marking), steps, &p->end) ||
        !pnc_result_start(context, &question, &c->returning))
        return false;
    pnc_matrix_truncate(&c->returning->question.targets, 0);
    question.kind = PNC_ASKS_QUASI_LIVE;
    question.marking = p->end;
    if (!pnc_matrix_add_row(context, &c->returning->question.targets, pnc_get_span(&p->end)) ||
        !pnc_decider_new(context, c->returning, &c->decider))
        return false;
    pnc_skip_occurrence_check(c->decider);
    return pnc_result_start(context, &question, &c->firing) &&
           pnc_occurrence_init(context, c->firing, &c->occurrence);
}

static bool move_candidate(prover *p, uint64_t work) {
    const pnc_result *returning = p->home.returning;
    pnc_vector steps = {0};
    bool ok = pnc_has_counterexample(returning)
                  ? pnc_steps_of_run(p->context, &returning->run, &steps)
                  : pnc_vector_append(p->context, &steps, pnc_get_candidate_trace(p->home.decider));
    ok = ok && pnc_run_end(p->context, returning->net, pnc_get_span(&returning->question.marking),
                           pnc_get_span(&steps), &p->end);
    const pnc_random_run onward = {
        .start = pnc_get_span(&p->end),
        .steps = ++p->moves * (PNC_FIRST_RANDOM_RUN + (size_t)returning->net->transitions),
        .work = work,
        .seed = p->moves};
    ok = ok && pnc_run_at_random(p->context, returning->net, onward, &steps) &&
         start_candidate(p, pnc_get_span(&steps));
    pnc_vector_free(&steps);
    return ok;
}

static bool search_home_marking(void *state, uint64_t work) {
    prover *p = state;
    const candidate *c = &p->home;
    if (p->is_home)
        return true;
    if (!pnc_run_decider_round(c->decider, work))
        return false;
    p->is_home = c->returning->verdict == PNC_YES;
    if (!p->is_home &&
        (pnc_has_counterexample(c->returning) || pnc_get_evidence(c->decider) == PNC_CERTAIN))
        return move_candidate(p, work);
    return true;
}

static void move_home_certificate(pnc_result *result, candidate *c) {
    result->home = c->returning->question.targets;
    result->persistent_sets = c->returning->persistent_sets;
    result->ranking_function = c->returning->ranking_function;
    result->runs = c->occurrence.runs;
    c->returning->question.targets = c->returning->persistent_sets = (pnc_matrix){0};
    c->returning->ranking_function = (pnc_ranking_function){0};
    c->occurrence.runs = (pnc_runs){0};
}

static bool search_occurrences(void *state, uint64_t work) {
    prover *p = state;
    candidate *c = &p->home;
    pnc_pruning *n = &c->occurrence.pruning;
    const pnc_net *net = p->result->net;
    if (!pnc_occurrence_step(&c->occurrence, work))
        return false;
    const bool has_dead = n->remaining < net->transitions;
    if (p->is_home && !has_dead && !pnc_count_open(&c->occurrence)) {
        pnc_drop_certificate(p->result);
        p->result->verdict = PNC_YES;
        move_home_certificate(p->result, c);
        return true;
    }
    /* Some bindings stop, but one of each coloured transition is live. */
    const bool is_folded_live = p->is_home && (has_dead || p->result->not_live) &&
                                pnc_find_unflagged_transition(net, c->occurrence.fired) == PNC_NONE;
    if (!is_folded_live &&
        !(has_dead && pnc_find_fully_flagged_transition(net, n->is_removed) != PNC_NONE))
        return true;
    if (!propose_refutation(p, pnc_get_span(&c->steps), &n->exclusions, n->is_removed))
        return false;
    p->result->verdict = PNC_NO;
    if (is_folded_live)
        move_home_certificate(p->result, c);
    return true;
}

static bool search_covered_targets(void *state, uint64_t work) {
    prover *p = state;
    return p->is_home || p->result->not_live ||
           pnc_target_search_step(p->context, &p->targets, p->result, work);
}

static bool is_decided(const void *state) {
    return ((const prover *)state)->result->verdict != PNC_UNKNOWN;
}

/* A no about some bindings is still to be checked if the budget runs out. */
static bool reserve_time(void *state, uint64_t) {
    const prover *p = state;
    if (p->result->not_live)
        p->context->time_reserve = pnc_time_reserve;
    return true;
}

static const pnc_portfolio_row rows[] = {{PNC_LIVE_DEADLOCK_SEARCH, search_deadlock, 96, 0},
                                         {PNC_LIVE_RANKING, search_ranking, 16, 0},
                                         {PNC_LIVE_HOME, search_home_marking, 32, 0},
                                         {PNC_OCCURRENCE, search_occurrences, 64, 0},
                                         {PNC_LIVE_COVERING, search_covered_targets, 16, 2}};
static const pnc_portfolio portfolio = {.rows = rows,
                                        .row_count = PNC_LENGTH(rows),
                                        .full_weight = 128,
                                        .is_finished = is_decided,
                                        .after_step = reserve_time};

bool pnc_decide_live(pnc_context *context, pnc_result *result) {
    prover p = {.context = context,
                .result = result,
                .deadlock_search = {.watcher = examine_trace, .data = &p}};
    pnc_question question = pnc_make_check_question(&result->question, PNC_SUPPORT_INITIAL);
    pnc_scheduler scheduler = {.context = context, .portfolio = &portfolio, .states = {&p}};
    question.kind = PNC_ASKS_DEADLOCK;
    bool ok = pnc_result_start(context, &question, &p.deadlock) &&
              pnc_deadlock_search_init(context, p.deadlock, &p.deadlock_search) &&
              start_candidate(&p, (pnc_span){0}) && pnc_run_portfolio(&scheduler, result->net);
    context->time_reserve = 0;
    if (!ok && result->not_live && context->error.status == PNC_EXHAUSTED) {
        (void)snprintf(result->diagnostics->reason, sizeof result->diagnostics->reason, "%s",
                       context->error.message);
        (void)pnc_clear_error(context, PNC_EXHAUSTED);
        result->verdict = PNC_NO;
        ok = true;
    }
    free_candidate(&p.home);
    pnc_target_search_free(&p.targets);
    pnc_deadlock_search_free(&p.deadlock_search);
    pnc_result_free(p.deadlock);
    pnc_vector_free(&p.end);
    return ok;
}
