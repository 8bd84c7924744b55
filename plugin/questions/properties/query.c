/* The portfolio of `query`. Each open property gets an equal part of every method's time slice. */
#include "questions/properties/goal.h"

/* The node's marking is in `tokens`. */
static bool is_goal_reached(const pnc_goal_set *s, const pnc_goal *goal) {
    PNC_SCOPED(pnc_int_clear) pnc_int value = {0};
    s->context->work += goal->formula.count / 2 + goal->formula.items[goal->is_maximum].terms.count;
    if (!goal->is_maximum)
        return pnc_formula_holds(s->net, &goal->formula, 0, s->tokens);
    pnc_evaluate_maximum(goal, s->tokens, &value);
    return pnc_is_omega(value) || pnc_int_is_less(goal->formula.items[1].max, value);
}

/* A marking with PNC_OMEGA decides only an unbounded maximum, since any other witness has no pump.
 */
static bool observe_node(pnc_goal_set *s, const pnc_enumeration *e, uint32_t node) {
    const pnc_span marking = pnc_get_row(&e->markings.rows, node);
    bool has_omega = false;
    PNC_EACH (entry, marking)
        has_omega |= pnc_is_omega(entry->value);
    pnc_span_add_to(s->tokens, PNC_INT(1), marking);
    for (pnc_goal *goal = s->goals; goal < s->goals + s->count; goal++) {
        PNC_SCOPED(pnc_run_free) pnc_run run = {0};
        PNC_SCOPED(pnc_int_clear) pnc_int value = {0};
        if (!goal->result || (has_omega && !goal->is_maximum))
            continue;
        if (has_omega)
            pnc_evaluate_maximum(goal, s->tokens, &value);
        if (has_omega ? !pnc_is_omega(value) : !is_goal_reached(s, goal))
            continue;
        pnc_clear_scratch_tokens(s);
        if (!pnc_enumeration_build_run(e, node, &run) || !pnc_accept_run(s, goal, &run))
            return false;
        pnc_span_add_to(s->tokens, PNC_INT(1), marking);
    }
    pnc_span_add_to(s->tokens, PNC_INT(-1), marking);
    return true;
}

static bool advance_enumeration(pnc_goal_set *s, pnc_enumeration *e, uint64_t work) {
    for (const uint64_t end = s->context->work + work;
         s->open_count && pnc_enumeration_can_expand(e) && s->context->work < end;)
        if (!observe_node(s, e, e->expanded) || !pnc_enumeration_expand(e))
            return false;
    for (pnc_goal *goal = s->goals; pnc_enumeration_is_exact(e) && goal < s->goals + s->count;
         goal++) {
        if (!goal->result)
            continue;
        goal->result->formula_refutation.markings = e->nodes.count;
        if (!pnc_decide_goal(s, goal, false))
            return false;
    }
    return true;
}

static bool has_open_maximum(const pnc_goal_set *s) {
    for (size_t i = 0; i < s->count; i++)
        if (s->goals[i].result && s->goals[i].is_maximum)
            return true;
    return false;
}

/* The accelerated enumeration is the plain one until it has accelerated. */
static bool enumerate_markings(void *state, uint64_t work) {
    pnc_goal_set *s = state;
    pnc_enumeration *plain = &s->enumerations[0], *accelerated = &s->enumerations[1];
    s->context->progress.phase = "exploring";
    if (has_open_maximum(s)) {
        if ((!accelerated->nodes.count &&
             !pnc_enumeration_init(s->context, s->net, s->origin, true, accelerated)) ||
            !advance_enumeration(s, accelerated, work))
            return false;
        if (!accelerated->has_omega)
            return true;
    }
    return (plain->nodes.count ||
            pnc_enumeration_init(s->context, s->net, s->origin, false, plain)) &&
           advance_enumeration(s, plain, work);
}

static bool learn_refutations(void *state, uint64_t work) {
    pnc_goal_set *s = state;
    const uint64_t time_slice = work / s->open_count;
    for (pnc_goal *goal = s->goals; goal < s->goals + s->count; goal++) {
        const uint64_t began = s->context->work;
        goal->learning_credit =
            (goal->learning_credit < 0 ? goal->learning_credit : 0) + (int64_t)time_slice;
        if (!goal->result || goal->learning_credit <= 0)
            continue;
        if (pnc_int_compare(goal->refuted_value, goal->result->value) != 0)
            pnc_refuter_restart(&goal->refuter);
        pnc_int_set(&goal->refuted_value, goal->result->value);
        if (!pnc_refuter_learn(&goal->refuter, time_slice))
            return false;
        goal->learning_credit -= (int64_t)(s->context->work - began);
        if (goal->refuter.search.state == PNC_RANKING_FOUND &&
            !(pnc_refuter_move_to_result(&goal->refuter, goal->result) &&
              pnc_decide_goal(s, goal, false)))
            return false;
    }
    return true;
}

static bool test_candidate(pnc_goal_set *s, pnc_goal *goal, uint64_t work) {
    if (!pnc_refuter_test_candidate(&goal->refuter, work))
        return false;
    PNC_SCOPED(pnc_runs_free) pnc_runs runs = goal->refuter.covering.runs;
    goal->refuter.covering.runs = (pnc_runs){0};
    for (size_t i = 0; goal->result && i < runs.count; i++)
        if (!pnc_walk_after_run(s, goal, &runs.items[i]))
            return false;
    return true;
}

static bool test_candidates(void *state, uint64_t work) {
    pnc_goal_set *s = state;
    const uint64_t time_slice = work / s->open_count;
    for (pnc_goal *goal = s->goals; goal < s->goals + s->count; goal++)
        if (goal->result && !test_candidate(s, goal, time_slice))
            return false;
    return true;
}

static bool is_decided(const void *state) {
    return !((const pnc_goal_set *)state)->open_count;
}

static size_t count_decided(const void *state) {
    const pnc_goal_set *s = state;
    return s->count - s->open_count;
}

/* The enumeration is first, since its runs are the shortest. */
static const pnc_portfolio_row rows[] = {{PNC_ENUMERATION, enumerate_markings, 16, 0},
                                         {PNC_RANDOM_RUN, pnc_walk_for_all_goals, 32, 0},
                                         {PNC_RANKING_FUNCTION, learn_refutations, 96, 0},
                                         {PNC_BY_COUNTS, pnc_walk_by_counts, 16, 0},
                                         {PNC_BY_DISTANCE, pnc_walk_by_distance, 16, 0},
                                         {PNC_BACKWARD_SEARCH, test_candidates, 32, 0}};
static const pnc_portfolio portfolio = {.rows = rows,
                                        .row_count = PNC_LENGTH(rows),
                                        .full_weight = 128,
                                        .is_finished = is_decided,
                                        .count_findings = count_decided};

static bool start_goal(pnc_goal_set *s, pnc_goal *goal) {
    pnc_result *result = goal->result;
    const pnc_property *property = pnc_get_property(result);
    const pnc_int *tokens = s->walk.simulator.tokens;
    goal->is_maximum = property->kind == PNC_MAXIMUM;
    if (goal->is_maximum)
        pnc_span_compute_dot_product(&result->value,
                                     pnc_get_span(&property->formula.items[0].terms), tokens);
    goal->refuter.covering =
        (pnc_covering){s->context, s->net, s->origin, .exclusions = &goal->refuter.exclusions};
    goal->refuter.goal = &goal->formula;
    if (!pnc_make_goal(s->context, property, result->value, &goal->formula))
        return false;
    return pnc_formula_holds(s->net, &goal->formula, 0, tokens)
               ? pnc_decide_goal(s, goal, true)
               : pnc_formula_tracker_init(&s->walk, &goal->formula, &goal->tracker);
}

static bool start_goals(pnc_goal_set *s, pnc_result *const *results, size_t count) {
    bool seeks_pumps = false;
    if (!PNC_NEW(s->context, s->goals, s->count) ||
        !pnc_vector_append(s->context, &s->marking, pnc_get_span(&results[0]->question.marking)) ||
        !PNC_NEW(s->context, s->tokens, s->net->places) ||
        !PNC_NEW(s->context, s->counts, s->net->transitions))
        return false;
    s->origin = pnc_get_span(&s->marking);
    for (size_t i = 0; i < count; i++) {
        s->goals[i].result = results[i];
        seeks_pumps |= pnc_get_property(results[i])->kind == PNC_MAXIMUM;
    }
    if (!pnc_goal_walk_init(s->context, s->net, s->origin, seeks_pumps, &s->walk))
        return false;
    for (size_t i = 0; i < s->count; i++)
        if (!start_goal(s, &s->goals[i]))
            return false;
    return true;
}

bool pnc_decide_properties(pnc_context *context, pnc_result *const *results, size_t count,
                           pnc_decision_callback *callback, void *data) {
    pnc_goal_set s = {.context = context,
                      .net = results[0]->net,
                      .count = count,
                      .open_count = count,
                      .callback = callback,
                      .data = data};
    pnc_scheduler scheduler = {.context = context, .portfolio = &portfolio, .states = {&s}};
    const bool ok = start_goals(&s, results, count) && pnc_run_portfolio(&scheduler, s.net);
    for (size_t i = 0; s.goals && i < count; i++)
        pnc_release_goal(&s.goals[i]);
    pnc_free(s.goals);
    pnc_goal_walk_free(&s.walk);
    pnc_enumeration_free(&s.enumerations[0]);
    pnc_enumeration_free(&s.enumerations[1]);
    pnc_ints_free(s.tokens, s.net->places);
    pnc_free(s.counts);
    pnc_vector_free(&s.marking);
    return ok;
}

bool pnc_answer_query(pnc_context *context, pnc_result *result) {
    return pnc_decide_properties(context, &result, 1, nullptr, nullptr);
}
