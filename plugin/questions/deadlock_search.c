#include "questions/deadlock_search.h"

#include "search/random_runs.h"

static bool examine_steps(pnc_deadlock_search *h) {
    pnc_context *context = h->scheduler.context;
    pnc_result *result = h->result;
    const pnc_span steps = pnc_get_span(&h->steps);
    if (!pnc_run_end(context, result->net, pnc_get_span(&result->question.marking), steps,
                     &h->end) ||
        (h->watcher && !h->watcher(h->data, steps)))
        return false;
    if (result->verdict != PNC_UNKNOWN || !pnc_enables_nothing(result->net, pnc_get_span(&h->end)))
        return true;
    result->verdict = PNC_YES;
    return pnc_run_from_steps(context, steps, &result->run) &&
           pnc_vector_append(context, &result->stuck, pnc_get_span(&h->end));
}

static bool explore_states(void *state, uint64_t work) {
    pnc_deadlock_search *h = state;
    pnc_context *context = h->scheduler.context;
    pnc_state_space *state_space = &h->state_space;
    context->progress.phase = "exploring";
    for (const uint64_t end = context->work + work;
         context->work < end && !pnc_state_space_is_full(state_space);) {
        if (!pnc_state_space_expand(state_space))
            return false;
        if (!state_space->explorer.enabled.count)
            return pnc_state_space_get_path(
                       state_space, pnc_count_rows(&state_space->persistent_sets) - 1, &h->steps) &&
                   examine_steps(h);
        if (pnc_state_space_is_complete(state_space)) {
            h->result->verdict = PNC_NO;
            h->result->persistent_sets = state_space->persistent_sets;
            state_space->persistent_sets = (pnc_matrix){0};
            return true;
        }
    }
    return true;
}

static bool make_run(pnc_deadlock_search *h, bool from_candidate_trace, pnc_random_run requested) {
    pnc_context *context = h->scheduler.context;
    const pnc_span candidate_trace =
        from_candidate_trace ? pnc_get_span(&h->candidate_trace) : (pnc_span){0};
    context->progress.phase = "looking for a deadlock";
    pnc_vector_truncate(&h->steps, 0);
    if (!pnc_vector_append(context, &h->steps, candidate_trace) ||
        !pnc_run_end(context, h->result->net, pnc_get_span(&h->result->question.marking),
                     candidate_trace, &h->end))
        return false;
    requested.start = pnc_get_span(&h->end);
    return pnc_run_at_random(context, h->result->net, requested, &h->steps) && examine_steps(h);
}

bool pnc_deadlock_search_run_randomly(pnc_deadlock_search *h, uint64_t work) {
    const pnc_verdict before = h->result->verdict;
    bool ok = true;
    for (const uint64_t end = h->scheduler.context->work + work;
         ok && h->result->verdict == before && h->scheduler.context->work < end;) {
        const uint64_t attempt = h->attempts[0]++;
        ok = make_run(h, attempt / 4 % 2,
                      (pnc_random_run){.steps = pnc_get_attempt_length(h->result->net, attempt),
                                       .work = PNC_MAX_PROGRAM * work,
                                       .seed = attempt,
                                       .in_bulk = attempt % 2});
    }
    return ok;
}

static bool run_at_random(void *state, uint64_t work) {
    return pnc_deadlock_search_run_randomly(state, work);
}

static bool run_starving_walk(void *state, uint64_t work) {
    pnc_deadlock_search *h = state;
    bool ok = true;
    for (const uint64_t end = h->scheduler.context->work + work;
         ok && h->result->verdict == PNC_UNKNOWN && h->scheduler.context->work < end;) {
        const uint64_t attempt = h->attempts[1]++;
        ok = make_run(h, attempt / 4 % 2,
                      (pnc_random_run){.steps = pnc_get_attempt_length(h->result->net, attempt),
                                       .work = PNC_MAX_PROGRAM * work,
                                       .seed = attempt,
                                       .starves = true,
                                       .penalty = attempt / 2 % 2,
                                       .stays_near = attempt % 2});
    }
    return ok;
}

static bool search_ranking_function(void *state, uint64_t work) {
    pnc_deadlock_search *h = state;
    pnc_result *result = h->result;
    pnc_ranking_function_search *search = &h->search;
    if (search->state != PNC_RANKING_SEARCHING)
        return true;
    if (!search->ranking_function.is_given &&
        !pnc_ranking_function_search_init(h->scheduler.context, result->net,
                                          pnc_get_span(&result->question.marking), nullptr, search))
        return false;
    if (!pnc_ranking_function_search_step(search, work, PNC_MAX_PROGRAM * work))
        return false;
    if (search->state == PNC_RANKING_FOUND) {
        pnc_move_ranking_function(search, result);
        result->verdict = PNC_NO;
    }
    return search->state != PNC_UNRANKED ||
           (pnc_find_steps_toward_point(search, &h->candidate_trace) &&
            make_run(h, true, (pnc_random_run){0}));
}

static bool is_decided(const void *state) {
    return ((const pnc_deadlock_search *)state)->result->verdict != PNC_UNKNOWN;
}

static const pnc_portfolio_row rows[] = {{PNC_PERSISTENT_SETS, explore_states, 48, 0},
                                         {PNC_RANDOM_RUN, run_at_random, 24, 0},
                                         {PNC_STARVING, run_starving_walk, 32, 0},
                                         {PNC_RANKING_FUNCTION, search_ranking_function, 96, 0}};
static const pnc_portfolio portfolio = {
    .rows = rows, .row_count = PNC_LENGTH(rows), .full_weight = 128, .is_finished = is_decided};

bool pnc_deadlock_search_init(pnc_context *context, pnc_result *result, pnc_deadlock_search *h) {
    h->scheduler = (pnc_scheduler){.context = context, .portfolio = &portfolio, .states = {h}};
    h->result = result;
    return pnc_state_space_init_for_deadlocks(
        context, result->net, pnc_get_span(&result->question.marking), &h->state_space);
}

void pnc_deadlock_search_free(pnc_deadlock_search *h) {
    pnc_state_space_free(&h->state_space);
    pnc_ranking_function_search_free(&h->search);
    pnc_vector_free(&h->candidate_trace);
    pnc_vector_free(&h->steps);
    pnc_vector_free(&h->end);
}
