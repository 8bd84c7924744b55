/* The methods that search for a yes and those that search for a stuck marking alternate, which
 * grow. docs/every-run.md has the method. */
#include "questions/soundness/portfolio.h"

#include "questions/soundness/non_coreachable.h"
#include "search/explicit/state_space.h"
#include "search/learning/search.h"
#include "search/methods.h"
#include "search/occurrence.h"
#include "search/random_runs.h"
#include "search/scheduler.h"

#include <stdio.h>

struct pnc_decider {
    pnc_context *context;
    pnc_result *result;
    pnc_evidence evidence;
    bool only_finishing; /* whether the steps occur is of no interest */
    pnc_scheduler scheduler;
    pnc_evidence credited_evidence; /* under which the scheduler's credits accrued */

    pnc_state_space state_space;
    double max_tokens;        /* in a marking of the space, beyond the origin's */
    uint32_t largest_marking; /* that marking, until it becomes the candidate trace; or 0 */
    pnc_ranking_function_search search;
    pnc_occurrence occurrence;

    pnc_vector candidate_trace; /* the steps to the marking most likely to be stuck */
    pnc_vector steps, start;
    size_t length;         /* of the next random run */
    uint32_t next_in_turn; /* the markings before it have no certificate of being stuck */
};

typedef pnc_decider decider;

static bool is_open(const decider *d) {
    return d->result->verdict == PNC_UNKNOWN;
}

static bool move_persistent_sets(decider *d) {
    pnc_result *result = d->result;
    if (!PNC_NEW(d->context, result->dead, result->net->transitions))
        return false;
    result->persistent_sets = d->state_space.persistent_sets;
    d->state_space.persistent_sets = (pnc_matrix){0};
    memset(result->dead, true, result->net->transitions);
    PNC_EACH (step, pnc_get_span(&result->persistent_sets.entries))
        result->dead[step->index] = false;
    result->verdict = pnc_derive_verdict_from_sets(result);
    return true;
}

static bool set_candidate_trace(decider *d, uint32_t marking, pnc_evidence raised) {
    d->evidence = raised;
    return pnc_state_space_get_path(&d->state_space, marking, &d->candidate_trace);
}

static bool analyse_state_space(decider *d) {
    bool *reaches = nullptr;
    if (!pnc_state_space_find_reaching(&d->state_space, &reaches)) {
        pnc_free(reaches);
        return false;
    }
    const bool *stuck = memchr(reaches, false, d->state_space.graph.nodes);
    const bool ok = stuck ? set_candidate_trace(d, (uint32_t)(stuck - reaches), PNC_CERTAIN)
                          : move_persistent_sets(d);
    pnc_free(reaches);
    return ok;
}

/* Whether the marking just expanded has more tokens on a place than most processes ever do. */
static bool has_large_token_count(const pnc_state_space *state_space) {
    PNC_EACH (entry, pnc_get_span(&state_space->explorer.here))
        if (pnc_int_is_less(PNC_INT(PNC_LARGE_TOKEN_COUNT), entry->value))
            return true;
    return false;
}

/* Records the marking with the largest token sum as a counterexample candidate. */
static void record_largest_marking(decider *d, uint32_t marking) {
    double tokens = 0;
    PNC_EACH (entry, pnc_get_span(&d->state_space.explorer.here))
        tokens += pnc_int_is_small(entry->value) ? (double)pnc_int_get_small(entry->value) : 0;
    if (tokens > d->max_tokens) {
        d->max_tokens = tokens;
        d->largest_marking = marking;
    }
}

/* Of the marking just expanded. An empty choice means that some place can never get its count in
 * the target. */
static bool analyse_marking(decider *d) {
    const pnc_state_space *state_space = &d->state_space;
    const uint32_t marking = pnc_count_rows(&state_space->persistent_sets) - 1;
    if (!state_space->explorer.enabled.count &&
        !pnc_state_space_is_target(state_space, pnc_get_span(&state_space->explorer.here)))
        return set_candidate_trace(d, marking, PNC_CERTAIN);
    if (pnc_state_space_is_complete(state_space))
        return analyse_state_space(d);
    record_largest_marking(d, marking);
    if (d->evidence == PNC_NO_EVIDENCE && has_large_token_count(state_space))
        return set_candidate_trace(d, marking, PNC_SUSPECTED);
    return true;
}

/* It ends early with a new candidate trace, so that the search can follow that. */
static bool explore_states(void *state, uint64_t work) {
    decider *d = state;
    pnc_state_space *state_space = &d->state_space;
    const uint64_t end = d->context->work + work;
    const pnc_evidence before = d->evidence;
    d->context->progress.phase = "exploring";
    while (is_open(d) && d->evidence == before && !pnc_state_space_is_complete(state_space) &&
           d->context->work < end && !pnc_state_space_is_full(state_space))
        if (!pnc_state_space_expand(state_space) || (before != PNC_CERTAIN && !analyse_marking(d)))
            return false;
    return true;
}

static bool examine_trace(decider *d, pnc_vector *steps, uint64_t work) {
    pnc_prospect prospect = PNC_OPEN;
    const bool ok = pnc_examine_trace(d->context, d->result, pnc_get_span(steps), work, &prospect);
    if (prospect == PNC_REACHES)
        pnc_vector_truncate(steps, 0);
    return ok;
}

static bool examine_candidate_trace(void *state, uint64_t work) {
    decider *d = state;
    if (d->evidence == PNC_SUSPECTED && !d->candidate_trace.count && d->largest_marking) {
        if (!pnc_state_space_get_path(&d->state_space, d->largest_marking, &d->candidate_trace))
            return false;
        d->largest_marking = 0;
    }
    const bool has_candidate_trace = d->evidence == PNC_CERTAIN || d->candidate_trace.count;
    return !has_candidate_trace || examine_trace(d, &d->candidate_trace, work);
}

/* It goes on from the candidate trace, if there is one: a deadlock is easier to prove than what led
 * to it.
 */
static bool run_from_candidate_trace(decider *d, pnc_random_run requested, uint64_t work) {
    const pnc_net *net = d->result->net;
    pnc_vector_truncate(&d->steps, 0);
    if (!pnc_vector_append(d->context, &d->steps, pnc_get_span(&d->candidate_trace)) ||
        !pnc_run_end(d->context, net, pnc_get_span(&d->result->question.marking),
                     pnc_get_span(&d->candidate_trace), &d->start))
        return false;
    requested.start = pnc_get_span(&d->start);
    requested.seed = d->scheduler.round;
    return pnc_run_at_random(d->context, net, requested, &d->steps) &&
           examine_trace(d, &d->steps, work);
}

static bool try_random_run(void *state, uint64_t work) {
    decider *d = state;
    if (d->length < work)
        d->length *= 2;
    return run_from_candidate_trace(d,
                                    (pnc_random_run){.steps = d->length,
                                                     .work = work / PNC_RANDOM_RUN_DIVISOR,
                                                     .in_bulk = d->scheduler.round % 3 == 2},
                                    work);
}

/* Its end is a deadlock, which is quick to prove, or else of little interest. */
static bool try_starving(void *state, uint64_t work) {
    decider *d = state;
    return run_from_candidate_trace(d,
                                    (pnc_random_run){.steps = (size_t)work / PNC_WORK_FOR_A_STEP,
                                                     .work = work,
                                                     .starves = true,
                                                     .penalty = d->scheduler.round / 2 % 2,
                                                     .stays_near = d->scheduler.round % 2},
                                    work / PNC_RANDOM_RUN_DIVISOR);
}

/* This alone would find a no whenever one has a certificate. Only a net that can pass its final
 * marking, and then lose the surplus, needs all markings for that, or has none. */
static bool try_in_turn(void *state, uint64_t work) {
    decider *d = state;
    pnc_state_space *state_space = &d->state_space;
    const uint64_t end = d->context->work + work;
    while (d->next_in_turn < state_space->graph.nodes) {
        pnc_prospect prospect = PNC_OPEN;
        if (d->context->work >= end)
            return true;
        if (!pnc_state_space_get_path(state_space, d->next_in_turn, &d->steps) ||
            !pnc_examine_trace(d->context, d->result, pnc_get_span(&d->steps), work, &prospect))
            return false;
        if (prospect == PNC_OPEN || prospect == PNC_STUCK)
            return true;
        d->next_in_turn++;
    }
    if (!pnc_state_space_is_complete(state_space))
        return true;
    if (!state_space->is_reduced)
        return PNC_FAIL(d->context, PNC_EXHAUSTED, 0,
                        "some run cannot finish, but no certificate can show that, since tokens "
                        "beyond the final marking can vanish again");
    pnc_state_space_free(state_space);
    d->next_in_turn = d->largest_marking = 0;
    return pnc_state_space_init(d->context, d->result->net,
                                pnc_get_span(&d->result->question.marking),
                                &d->result->question.targets, false, state_space);
}

static bool trace_to_unranked_point(decider *d) {
    d->evidence = PNC_SUSPECTED;
    return pnc_find_steps_toward_point(&d->search, &d->candidate_trace);
}

static bool has_many_persistent_sets(const decider *d) {
    return !pnc_is_method_enabled(d->context, PNC_PERSISTENT_SETS) || d->result->gated ||
           pnc_state_space_is_full(&d->state_space) ||
           d->state_space.graph.nodes >
               PNC_FEW_CHOICES + PNC_CHOICES_FOR_A_TRANSITION * (size_t)d->result->net->transitions;
}

static bool search_ranking_function(void *state, uint64_t work) {
    decider *d = state;
    const pnc_result *result = d->result;
    pnc_ranking_function_search *search = &d->search;
    if (search->state != PNC_RANKING_SEARCHING || !has_many_persistent_sets(d))
        return true;
    if (!search->ranking_function.is_given &&
        !pnc_ranking_function_search_init(d->context, result->net,
                                          pnc_get_span(&result->question.marking),
                                          &result->question.targets, search))
        return false;
    if (!pnc_ranking_function_search_step(search, work, PNC_MAX_PROGRAM * work))
        return false;
    if (search->state != PNC_RANKING_FOUND)
        return search->state == PNC_RANKING_SEARCHING || result->gated ||
               trace_to_unranked_point(d);
    if (d->only_finishing) {
        pnc_move_ranking_function(search, d->result);
        d->result->verdict = PNC_YES;
        return true;
    }
    if (!pnc_occurrence_init(d->context, result, &d->occurrence))
        return false;
    d->evidence = PNC_SAFE;
    d->context->time_reserve = pnc_time_reserve;
    return true;
}

static bool move_certificate(decider *d) {
    pnc_move_ranking_function(&d->search, d->result);
    return pnc_occurrence_move_to_result(&d->occurrence, d->result);
}

static bool find_occurring(void *state, uint64_t work) {
    decider *d = state;
    return pnc_occurrence_step(&d->occurrence, work) &&
           (pnc_count_open(&d->occurrence) || move_certificate(d));
}

/* The persistent sets end once every marking that they have listed is expanded. The more are listed
 * for one that is expanded, the farther that end is, and the more of their time slice a ranking
 * function gets. */
static uint64_t get_time_slice(const void *state, pnc_method method, uint64_t work) {
    const decider *d = state;
    const uint64_t time_slice = work / 128 * pnc_every_run_weights[method][d->evidence];
    /* A gated net has infinitely many markings. Its search for a no starts from a failing run. */
    if (d->result->gated && method < PNC_RANKING_FUNCTION && d->evidence != PNC_CERTAIN)
        return 0;
    if (method != PNC_PERSISTENT_SETS || !d->search.ranking_function.is_given ||
        d->search.state == PNC_UNRANKED)
        return time_slice;
    const uint64_t listed_for_one = d->state_space.graph.nodes /
                                    (1 + (uint64_t)pnc_count_rows(&d->state_space.persistent_sets));
    if (listed_for_one > PNC_MAX_CHOICES_DIVISOR)
        return time_slice / PNC_MAX_CHOICES_DIVISOR;
    return listed_for_one ? time_slice / listed_for_one : time_slice;
}

/* A new outlook cancels all debts. Once a no is certain, no method is skipped. */
static bool update_credits(void *state, uint64_t) {
    decider *d = state;
    if (d->evidence != d->credited_evidence)
        memset(d->scheduler.credits, 0, sizeof d->scheduler.credits);
    d->credited_evidence = d->evidence;
    d->scheduler.ignores_debt = d->evidence == PNC_CERTAIN;
    return true;
}

static bool is_decided(const void *state) {
    return !is_open(state);
}

static size_t count_findings(const void *state) {
    const decider *d = state;
    return (d->evidence >= PNC_CERTAIN ? d->evidence : 0) + (size_t)is_decided(d);
}

static const pnc_portfolio_row rows[] = {
    {PNC_PERSISTENT_SETS, .step = explore_states},
    {PNC_CANDIDATE_TRACE, .step = examine_candidate_trace},
    {PNC_RANDOM_RUN, .step = try_random_run},
    {PNC_STARVING, .step = try_starving},
    {PNC_IN_TURN, .step = try_in_turn},
    {PNC_RANKING_FUNCTION, .step = search_ranking_function},
    {PNC_OCCURRENCE, .step = find_occurring},
};

static const pnc_portfolio portfolio = {.rows = rows,
                                        .row_count = PNC_LENGTH(rows),
                                        .is_finished = is_decided,
                                        .get_time_slice = get_time_slice,
                                        .count_findings = count_findings,
                                        .after_step = update_credits};

bool pnc_run_decider_round(decider *d, uint64_t work) {
    return pnc_run_round(&d->scheduler, work);
}

static bool start(pnc_context *context, pnc_result *result, decider *d) {
    *d = (decider){.context = context,
                   .result = result,
                   .evidence = pnc_takes_final_markings(&result->question) ? PNC_NO_EVIDENCE
                                                                           : PNC_SUSPECTED,
                   .scheduler = {.context = context, .portfolio = &portfolio, .states = {d}},
                   .length = PNC_FIRST_RANDOM_RUN};
    d->credited_evidence = d->evidence;
    /* A calm search must first earn what it costs to examine a marking at all. */
    for (pnc_method m = PNC_CANDIDATE_TRACE; d->evidence == PNC_NO_EVIDENCE && m <= PNC_IN_TURN;
         m++)
        d->scheduler.credits[m] = -PNC_PASSES_FOR_A_BRIDGE * (int64_t)pnc_count_arcs(result->net);
    return pnc_state_space_init(context, result->net, pnc_get_span(&result->question.marking),
                                &result->question.targets, true, &d->state_space);
}

static void free_decider(decider *d) {
    pnc_state_space_free(&d->state_space);
    pnc_ranking_function_search_free(&d->search);
    pnc_occurrence_free(&d->occurrence);
    pnc_vector_free(&d->candidate_trace);
    pnc_vector_free(&d->steps);
    pnc_vector_free(&d->start);
}

/* When a budget ends the search for the steps that occur, what is known is still an answer. */
static bool accept_partial_answer(decider *d) {
    pnc_diagnostics *diagnostics = d->result->diagnostics;
    if (d->evidence != PNC_SAFE || d->result->dead || d->context->error.status != PNC_EXHAUSTED)
        return false;
    (void)snprintf(diagnostics->reason, sizeof diagnostics->reason, "%s",
                   d->context->error.message);
    pnc_state_space_free(&d->state_space);
    return pnc_clear_error(d->context, PNC_EXHAUSTED) && move_certificate(d);
}

bool pnc_decider_new(pnc_context *context, pnc_result *result, decider **d) {
    return PNC_NEW(context, *d, 1) && start(context, result, *d);
}

void pnc_skip_occurrence_check(decider *d) {
    d->only_finishing = true;
}

pnc_span pnc_get_candidate_trace(const decider *d) {
    return pnc_get_span(&d->candidate_trace);
}

pnc_evidence pnc_get_evidence(const decider *d) {
    return d->evidence;
}

bool pnc_has_abandoned_ranking_function(const decider *d) {
    return d->search.state == PNC_UNRANKED ||
           !pnc_is_method_enabled(d->context, PNC_RANKING_FUNCTION);
}

bool pnc_set_counterexample_trace(decider *d, pnc_span steps) {
    d->evidence = PNC_CERTAIN;
    return update_credits(d, 0) && pnc_vector_append(d->context, &d->candidate_trace, steps);
}

bool pnc_decider_finish(decider *d, bool ok) {
    if (!d)
        return false;
    if (d->evidence == PNC_SAFE)
        d->context->time_reserve = 0;
    ok = ok || accept_partial_answer(d);
    free_decider(d);
    pnc_free(d);
    return ok;
}

bool pnc_decide_every_run(pnc_context *context, pnc_result *result) {
    decider *d = nullptr;
    const bool ok =
        pnc_decider_new(context, result, &d) && pnc_run_portfolio(&d->scheduler, result->net);
    return pnc_decider_finish(d, ok);
}

bool pnc_try_finishing(pnc_context *context, pnc_result *result, uint64_t work) {
    const uint64_t outer = pnc_begin_time_slice(context, work);
    decider *d = nullptr;
    if (pnc_decider_new(context, result, &d)) {
        d->only_finishing = true;
        (void)pnc_run_portfolio(&d->scheduler, result->net);
    }
    (void)pnc_decider_finish(d, true);
    return pnc_end_time_slice(context, outer);
}

bool pnc_try_persistent_sets(pnc_context *context, pnc_result *result, uint64_t work) {
    decider d;
    const bool ok = start(context, result, &d) && explore_states(&d, work);
    free_decider(&d);
    return ok;
}
