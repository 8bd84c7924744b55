/* The methods that serve every question about markings. */
#include "questions/cyclicity/solver_state.h"

#include "search/tuning.h"

void pnc_prune_queries(pnc_solver_state *q, pnc_side *s) {
    memcpy(q->query_removed, s->pruning.is_removed, s->query.net->transitions);
    s->query_steps = s->pruning.exclusions.rules.count;
}

bool pnc_retain_markable(void *side, uint64_t) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    if (s != q->sides)
        return true;
    const bool ok = pnc_prune_by_markability(&s->pruning);
    pnc_prune_queries(q, s);
    return ok;
}

bool pnc_run_fixpoint(void *side, uint64_t) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    const bool ok = pnc_prune_by_fixpoint(&s->pruning);
    pnc_prune_queries(q, s);
    return ok;
}

/* Once the tour has a cycle, one more run tells nothing. */
static bool needs_run(const pnc_solver_state *q, const pnc_side *s) {
    return s->search_result.state == PNC_SEARCHING && !q->tour.component.firsts.count;
}

static void discard_search(pnc_side *s) {
    pnc_search_free(s->search);
    s->search = nullptr;
}

void pnc_end_searches(pnc_side *s) {
    discard_search(s);
    pnc_two_way_free(&s->walks);
}

static bool search_in_slices(pnc_solver_state *q, pnc_side *s, uint64_t work, uint64_t slice) {
    const size_t capacity =
        q->context->bytes ? q->context->bytes / PNC_SEARCH_MEMORY_DIVISOR : SIZE_MAX;
    bool ok = true;
    for (const uint64_t end = q->context->work + work;
         ok && needs_run(q, s) && q->context->work < end;) {
        ok = (s->search || pnc_search_new(q->context, s->query, &s->search)) &&
             pnc_search_step(s->search, slice, &s->search_result);
        if (ok && (s->search_result.state != PNC_SEARCHING ||
                   pnc_search_count_bytes(s->search) > capacity))
            discard_search(s);
        if (s->search_result.state == PNC_COLLIDED)
            s->search_result.state = PNC_SEARCHING;
    }
    return ok;
}

bool pnc_run_search_slice(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    return search_in_slices(q, s, work, pnc_get_first_round_work(s->query.net));
}

/* The routes may still narrow, so the search is not kept. Nor, as a rule, is a closure between two
 * markings: so far the routes account only for the first as the origin. */
bool pnc_search_briefly(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    /* A marking that enables much can use up the time slice. The other end then gets its first
     * step. */
    const bool ok = pnc_run_search_slice(s, work) && search_in_slices(q, s, 1, 1);
    discard_search(s);
    const bool is_from_first = (s->search_result.direction == PNC_FORWARD) == (s == q->sides);
    if (pnc_is_about_pair(&q->result->question) && s->search_result.state == PNC_CLOSED &&
        !(q->takes_any_closure && is_from_first))
        s->search_result.state = PNC_SEARCHING;
    return ok;
}

/* One try may take far more than a time slice, and then waits until later time slices have paid for
 * it. */
bool pnc_run_equation_slice(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    bool ok = true;
    s->equation.query = s->query;
    for (s->equation_credit += (int64_t)work; ok && needs_run(q, s) && s->equation_credit > 0;) {
        const uint64_t began = q->context->work;
        ok = pnc_try_state_equation(q->context, &s->equation,
                                    PNC_FIRST_EQUATION_ROUNDS * (PNC_USUAL_ROUND + work / 2),
                                    &s->search_result.run);
        s->equation_credit -=
            (int64_t)(q->context->work - began + pnc_get_first_round_work(s->query.net) / 4);
        s->search_result.state = s->search_result.run.count ? PNC_FOUND : s->search_result.state;
    }
    return ok;
}

bool pnc_run_backward_slice(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    return s->complete.is_finished ||
           pnc_exclusion_search_step(&s->exclusion_search, &s->pruning, q->tour.component.fired,
                                     q->tour.walker.was_enabled, work);
}

bool pnc_run_unfolding_slice(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    if (!s->complete.is_finished && !pnc_complete_step(&s->complete, &s->pruning, work))
        return false;
    return !s->complete.is_finished || pnc_is_about_pair(&q->result->question) ||
           pnc_complete_build_cycle(&s->complete, &s->pruning, &q->result->run);
}
