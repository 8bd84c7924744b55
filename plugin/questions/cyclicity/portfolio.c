#include "questions/cyclicity/portfolio.h"

/* The openings run once, cheapest row first. Most runs are short, so a brief search comes before
 * the cone. */
static const pnc_portfolio_row cycle_opening[] = {
    {PNC_FIXPOINT, pnc_retain_markable, 1, 0}, {PNC_FIXPOINT, pnc_find_instances, 1, 0},
    {PNC_SEARCH, pnc_search_briefly, 1, 0},    {PNC_FIXPOINT, pnc_run_fixpoint, 1, 0},
    {PNC_FIXPOINT, pnc_find_instances, 1, 0},  {PNC_SEARCH, pnc_search_briefly, 1, 0},
    {PNC_STRUCTURE, pnc_try_structure, 1, 0},  {PNC_FIXPOINT_WITNESS, pnc_try_witness, 1, 0},
};

static const pnc_portfolio_row cycle_rounds[] = {
    {PNC_TOUR, pnc_run_tour_slice, 4, PNC_HEAD_START},
    {PNC_SEARCH, pnc_run_search_slice, 12, 0},
    {PNC_STATE_EQUATION, pnc_run_equation_slice, 4, 0},
    {PNC_BACKWARD_SEARCH, pnc_run_backward_slice, 16, PNC_HEAD_START},
    {PNC_FIXPOINT, pnc_find_instances, 1, 0},
    {PNC_UNFOLDING, pnc_run_unfolding_slice, 8, PNC_HEAD_START},
};

static const pnc_portfolio_row pair_opening[] = {
    {PNC_FIXPOINT, pnc_retain_markable, 1, 0},
    {PNC_SEARCH, pnc_search_briefly, 1, 0},
    {PNC_FIXPOINT, pnc_find_invariant, 1, 0},
};

/* A pair needs long runs both ways, which walks find soonest, and is seldom refuted late. */
static const pnc_portfolio_row pair_rounds[] = {
    {PNC_LATTICE, pnc_run_lattice_slice, 1, PNC_HEAD_START},
    {PNC_SEARCH, pnc_run_search_slice, 16, 0},
    {PNC_STATE_EQUATION, pnc_run_equation_slice, 5, 3},
    {PNC_WALK, pnc_run_walk_slice, 16, 0},
    {PNC_BACKWARD_SEARCH, pnc_run_backward_slice, 2, PNC_HEAD_START},
    {PNC_UNFOLDING, pnc_run_unfolding_slice, 4, PNC_HEAD_START},
    {PNC_LATTICE, pnc_run_lattice_slice, 1, PNC_HEAD_START},
};

static const pnc_portfolio_row transitions_opening[] = {
    {PNC_FIXPOINT, pnc_run_fixpoint, 1, 0},   {PNC_FIXPOINT, pnc_find_instances, 1, 0},
    {PNC_FLOW, pnc_try_flow, 1, 0},           {PNC_FIXPOINT_WITNESS, pnc_try_witness, 1, 0},
    {PNC_STRUCTURE, pnc_try_structure, 1, 0},
};

/* Many cycles are needed, so the tour starts first. */
static const pnc_portfolio_row transitions_rounds[] = {
    {PNC_TOUR, pnc_run_tour_slice, 16, 0},
    {PNC_SEARCH, pnc_run_search_slice, 12, 1},
    {PNC_STATE_EQUATION, pnc_run_equation_slice, 4, 1},
    {PNC_BACKWARD_SEARCH, pnc_run_backward_slice, 16, 3},
    {PNC_UNFOLDING, pnc_run_unfolding_slice, 8, 3},
};

static size_t count_sides(const pnc_solver_state *q) {
    return pnc_is_about_pair(&q->result->question) ? 2 : 1;
}

static bool is_answered(const void *side) {
    return ((const pnc_side *)side)->solver_state->is_answered;
}

static size_t count_findings(const void *side) {
    const pnc_side *s = side;
    const pnc_solver_state *q = s->solver_state;
    return s->pruning.version + s->search_result.state + q->tour.component.firsts.count +
           q->result->run.count + q->is_answered;
}

static bool start(pnc_solver_state *q) {
    const pnc_result *result = q->result;
    const pnc_span marking = pnc_get_span(&result->question.marking),
                   ends[] = {marking, count_sides(q) == 2 ? pnc_get_target(result) : marking};
    bool ok = PNC_NEW(q->context, q->query_removed, result->net->transitions);
    for (size_t i = 0; ok && i < count_sides(q); i++) {
        q->sides[i].solver_state = q;
        q->sides[i].query =
            (pnc_reachability_query){result->net, q->query_removed, ends[i], ends[!i]};
        ok = pnc_pruning_init(q->context, result->net, ends[i], ends[!i], &q->sides[i].pruning);
    }
    q->is_answered = count_sides(q) == 2 && pnc_span_equal(ends[0], ends[1]);
    q->result->verdict = q->is_answered ? PNC_YES : PNC_UNKNOWN;
    return ok;
}

static bool run_portfolios(pnc_solver_state *q, const pnc_portfolio_row *opening,
                           size_t opening_count, const pnc_portfolio_row *rounds,
                           size_t round_count) {
    const bool is_pair = count_sides(q) == 2;
    pnc_portfolio portfolio = {.rows = opening,
                               .row_count = opening_count,
                               .full_weight = 1,
                               .is_finished = is_answered,
                               .count_findings = count_findings,
                               .after_step = is_pair ? pnc_review_pair : pnc_review_cycles};
    pnc_scheduler scheduler = {.context = q->context,
                               .portfolio = &portfolio,
                               .states = {&q->sides[0], is_pair ? &q->sides[1] : nullptr},
                               .ignores_debt = true};
    if (!start(q) || !pnc_run_round(&scheduler, pnc_get_first_round_work(q->result->net)))
        return false;

    portfolio.rows = rounds;
    portfolio.row_count = round_count;
    portfolio.full_weight = 16;
    scheduler.round = 0;
    return pnc_run_portfolio(&scheduler, q->result->net);
}

bool pnc_run_solver(pnc_solver_state *q) {
    if (pnc_is_about_pair(&q->result->question))
        return run_portfolios(q, pair_opening, PNC_LENGTH(pair_opening), pair_rounds,
                              PNC_LENGTH(pair_rounds));
    if (pnc_seeks_one_cycle(&q->result->question))
        return run_portfolios(q, cycle_opening, PNC_LENGTH(cycle_opening), cycle_rounds,
                              PNC_LENGTH(cycle_rounds));
    return run_portfolios(q, transitions_opening, PNC_LENGTH(transitions_opening),
                          transitions_rounds, PNC_LENGTH(transitions_rounds));
}

uint32_t pnc_get_solver_depth(const pnc_solver_state *q) {
    return q->sides[count_sides(q) == 2 && q->sides[0].search_result.state == PNC_FOUND]
        .search_result.depth;
}

void pnc_solver_state_free(pnc_solver_state *q) {
    pnc_tour_free(&q->tour);
    for (pnc_side *s = q->sides; s < q->sides + 2; s++) {
        pnc_end_searches(s);
        pnc_run_free(&s->search_result.run);
        pnc_exclusion_search_free(&s->exclusion_search);
        pnc_complete_free(&s->complete);
        pnc_pruning_free(&s->pruning);
    }
    pnc_refutation_free(&q->refutation);
    pnc_free(q->query_removed);
}
