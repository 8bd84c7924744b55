#include "search/learning/search.h"

#include "checker/rules/verify.h"
#include "core/schedule.h"
#include "search/learning/candidates.h"
#include "search/learning/learning.h"
#include "search/learning/weights.h"
#include "search/tuning.h"

#include <math.h>

/* How far a point may be off, in tokens. */
static const double tolerance = 1e-4;

/* By place: the weight that each sum of the goal gives it, at that sum's variable. */
static bool list_sum_weights(const pnc_stranded *s, pnc_matrix *weights) {
    const uint32_t places = s->residual_net.net->places;
    PNC_SCOPED(pnc_matrix_free) pnc_matrix sums = {0};
    for (uint32_t v = 0; s->goal && v < places + s->goal->count; v++)
        if (!pnc_matrix_add_row(s->ranges.context, &sums,
                                s->ranges.is_signed[v]
                                    ? pnc_get_span(&s->goal->items[v - places].terms)
                                    : (pnc_span){0}))
            return false;
    return pnc_matrix_transpose(s->ranges.context, &sums, places, weights);
}

/* A row for each variable. That of a flag is empty. */
static bool start_equation(const pnc_stranded *s, pnc_equation *e) {
    const pnc_net *net = s->residual_net.net;
    pnc_context *context = s->ranges.context;
    pnc_matrix *columns = &e->system.columns;
    PNC_SCOPED(pnc_matrix_free) pnc_matrix weights = {0};
    *e = (pnc_equation){
        .context = context, .origin = pnc_get_span(&s->origin), .system.rows = s->ranges.sides / 2};
    if (!list_sum_weights(s, &weights))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++) {
        const pnc_span change =
            s->residual_net.is_removed[t] ? (pnc_span){0} : pnc_get_change(net, t);
        if (!pnc_vector_append(context, &columns->entries, change))
            return false;
        const size_t first = columns->entries.count;
        PNC_EACH (entry, s->goal ? change : (pnc_span){0})
            if (!pnc_vector_combine(context, &columns->entries, entry->value,
                                    pnc_get_row(&weights, entry->index), PNC_INT(0), (pnc_span){0}))
                return false;
        pnc_vector_normalise(&columns->entries, first);
        if (!pnc_matrix_end_row(context, columns) ||
            !pnc_charge_work(context, 1 + pnc_count_entries(change)))
            return false;
    }
    return pnc_equation_start(e);
}

bool pnc_refutation_search_init(const pnc_residual_net *residual_net, const pnc_formula *goal,
                                pnc_ranking_function_search *s) {
    s->ranking_function.is_given = true;
    s->began = residual_net->context->work;
    return pnc_stranded_init_for_goal(residual_net, goal, &s->stranded) &&
           start_equation(&s->stranded, &s->equation);
}

bool pnc_ranking_function_search_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                                      const pnc_matrix *targets, pnc_ranking_function_search *s) {
    s->ranking_function.is_given = true;
    s->targets = targets;
    s->began = context->work;
    return (!targets || pnc_find_weights(context, net, targets, &s->ranking_function.weights)) &&
           pnc_stranded_init(context, net, origin, targets, &s->ranking_function, &s->stranded) &&
           start_equation(&s->stranded, &s->equation);
}

/* Moves a step to the end of the ranking function, or frees it. A box was learned from the
 * checker's own interval propagation, and any other step goes through its rule. */
static bool add_step(pnc_ranking_function_search *s, bool ok, pnc_ranking_function_step *step) {
    pnc_context *context = s->stranded.residual_net.context;
    ok = ok && (step->kind == PNC_BY_BOX
                    ? pnc_exclude_box(&s->stranded.ranges, pnc_get_span(&step->entries))
                    : pnc_apply_step(&s->stranded, step));
    if (ok && PNC_PUSH(context, s->ranking_function.steps, *step))
        return true;
    pnc_vector_free(&step->entries);
    pnc_run_free(&step->run);
    return false;
}

/* Takes back the assumptions that came after so many inferences. The facts that were found since
 * may say something without them. */
static bool backjump_to_level(pnc_ranking_function_search *s, size_t kept) {
    pnc_ranges *ranges = &s->stranded.ranges;
    pnc_assumed first = s->assumptions.items[--s->assumptions.count];
    while (s->assumptions.count &&
           s->assumptions.items[s->assumptions.count - 1].inferences >= kept)
        first = s->assumptions.items[--s->assumptions.count];
    pnc_retract_limits(ranges, first.inferences);
    for (size_t fact = first.facts; fact < ranges->facts.count; fact++)
        if (!pnc_requeue_facts(ranges, (uint32_t)fact))
            return false;
    return true;
}

static bool learn_conflict(pnc_ranking_function_search *s) {
    pnc_ranking_function_step step = {.kind = PNC_BY_BOX};
    size_t kept = 0;
    const bool ok = pnc_learn_box(&s->stranded.ranges, s->assumptions.items[0].inferences,
                                  &step.entries, &kept) &&
                    backjump_to_level(s, kept);
    return step.entries.count ? add_step(s, ok, &step) : ok;
}

/* Only floating point can lead to a limit that is decided already. */
static bool assume_limit(pnc_ranking_function_search *s, pnc_entry limit) {
    pnc_ranges *ranges = &s->stranded.ranges;
    if (pnc_is_certain(ranges, limit) ||
        pnc_is_certain(ranges, pnc_negate_limit(limit, &ranges->scratch))) {
        s->state = PNC_UNRANKED;
        return true;
    }
    return PNC_PUSH(ranges->context, s->assumptions,
                    (pnc_assumed){ranges->trace.count, ranges->facts.count}) &&
           pnc_assume_limit(ranges, limit);
}

/* How far the point is within a limit. */
static double get_margin(pnc_ranking_function_search *s, pnc_entry limit) {
    const int sign = pnc_is_above(limit.index) ? -1 : 1;
    pnc_int *gap = &s->scratch;
    pnc_int_negate(gap, limit.value);
    pnc_int_add_product(gap, PNC_INT(sign), s->equation.point[limit.index / 2]);
    return (pnc_int_is_small(*gap) ? (double)pnc_int_get_small(*gap)
                                   : pnc_int_to_scaled_double(*gap, 0)) +
           sign * s->equation.rest[limit.index / 2];
}

static bool is_flag(const pnc_stranded *s, uint32_t variable) {
    return variable >= s->residual_net.net->places && !s->ranges.is_signed[variable];
}

static void set_flag(pnc_ranking_function_search *s, uint32_t variable, bool value) {
    const pnc_ranges *ranges = &s->stranded.ranges;
    value |= pnc_is_certain(ranges, (pnc_entry){pnc_make_lower_limit(variable), PNC_INT(1)});
    value &= !pnc_is_certain(ranges, (pnc_entry){pnc_make_upper_limit(variable), PNC_INT(0)});
    pnc_int_set(&s->equation.point[variable], PNC_INT(value));
    s->equation.rest[variable] = 0;
}

static bool evaluate_at_point(pnc_ranking_function_search *s, uint32_t node) {
    const pnc_stranded *facts = &s->stranded;
    const pnc_formula_node *n = &facts->goal->items[node];
    PNC_SCOPED(pnc_int_clear) pnc_int value = {0};
    PNC_EACH (transition, pnc_get_span(&n->terms))
        if (pnc_int_is(s->equation.point[pnc_find_transition_variable(
                           facts->residual_net.net, facts->goal, pnc_get_span(&facts->named),
                           transition->index)],
                       1))
            return true;
    PNC_EACH_SUBFORMULA (child, facts->goal, node) {
        pnc_entry limit = {0, value};
        pnc_get_node_limit(facts, child, true, &limit);
        value = limit.value;
        if ((get_margin(s, limit) > -tolerance) == (n->operation == PNC_OR))
            return n->operation == PNC_OR;
    }
    return n->operation == PNC_AND;
}

/* Gives each flag its truth value at the point, unless its range rules that out. Then the point
 * lies in one of the boxes that define the flag. */
static void update_flags(pnc_ranking_function_search *s) {
    const pnc_stranded *facts = &s->stranded;
    const pnc_net *net = facts->residual_net.net;
    for (uint32_t i = 0; i < facts->named.count; i++) {
        bool is_enabled = true;
        PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, facts->named.items[i].index))
            is_enabled &= get_margin(s, (pnc_entry){pnc_make_lower_limit(input->index),
                                                    input->value}) > -tolerance;
        set_flag(s, net->places + (uint32_t)facts->goal->count + i, is_enabled);
    }
    for (uint32_t node = (uint32_t)facts->goal->count; node--;)
        if (is_flag(facts, net->places + node) && facts->goal->items[node].operation != PNC_NOT)
            set_flag(s, net->places + node, evaluate_at_point(s, node));
    facts->ranges.context->work += 8 * (facts->named.count + facts->goal->count);
}

static bool is_point_feasible(pnc_ranking_function_search *s) {
    const pnc_ranges *ranges = &s->stranded.ranges;
    if (s->has_point && s->stranded.goal)
        update_flags(s);
    ranges->context->work += ranges->sides;
    for (uint32_t side = 0; s->has_point && side < ranges->sides; side++)
        if (pnc_is_limited(ranges, side) &&
            !(get_margin(s, (pnc_entry){side, pnc_get_tightest_limit(ranges, side)}) > -tolerance))
            return false;
    return s->has_point;
}

static bool is_invariant(const pnc_residual_net *residual_net, const pnc_int *rise) {
    for (uint32_t t = 0; t < residual_net->net->transitions; t++)
        if (!residual_net->is_removed[t] && !pnc_int_is(rise[t], 0))
            return false;
    return true;
}

/* Most bounds are invariants, and their negation would cost a linear program of its own. */
static bool add_negation(pnc_ranking_function_search *s, pnc_span bound) {
    const pnc_residual_net *residual_net = &s->stranded.residual_net;
    pnc_ranking_function_step step = {.kind = PNC_BY_BOUND};
    PNC_SCOPED(pnc_vector_free) pnc_vector weights = {0};
    pnc_int *rise = nullptr;
    bool ok = PNC_NEW(residual_net->context, rise, residual_net->net->transitions) &&
              pnc_expand_bound(residual_net->context, residual_net->net, s->stranded.goal, bound,
                               &weights) &&
              pnc_sum_rises(residual_net->context, residual_net->net, pnc_get_span(&weights), rise);
    if (ok && is_invariant(residual_net, rise))
        ok = add_step(s,
                      pnc_vector_combine(residual_net->context, &step.entries, PNC_INT(-1), bound,
                                         PNC_INT(0), (pnc_span){0}),
                      &step);
    pnc_ints_free(rise, residual_net->net->transitions);
    return ok;
}

/* A program that is cut short leaves no point, and starts again in the next time slice. */
static bool query_state_equation(pnc_ranking_function_search *s, uint64_t max, bool *must_wait) {
    pnc_context *context = s->stranded.residual_net.context;
    pnc_ranking_function_step step = {.kind = PNC_BY_BOUND};
    const pnc_ranges *ranges = &s->stranded.ranges;
    for (uint32_t p = 0; p < s->equation.system.rows; p++) {
        if (is_flag(&s->stranded, p))
            continue;
        s->equation.lacks_min[p] = !pnc_is_limited(ranges, pnc_make_lower_limit(p));
        pnc_int_set(&s->equation.min[p], pnc_get_tightest_limit(ranges, pnc_make_lower_limit(p)));
        pnc_int_negate(&s->equation.max[p],
                       pnc_get_tightest_limit(ranges, pnc_make_upper_limit(p)));
        s->equation.has_max[p] = pnc_is_limited(ranges, pnc_make_upper_limit(p));
    }
    const uint64_t outer = pnc_begin_time_slice(context, max);
    *must_wait = !pnc_equation_solve(&s->equation, &step.entries);
    const bool ok = pnc_end_time_slice(context, outer);
    /* A flag's row is empty, so its weight makes no difference. */
    for (size_t i = 0; i < step.entries.count; i++)
        if (is_flag(&s->stranded, step.entries.items[i].index))
            pnc_int_clear(&step.entries.items[i].value);
    pnc_vector_normalise(&step.entries, 0);
    if (ok && !*must_wait && step.entries.count)
        return add_step(s, true, &step) && add_negation(s, pnc_get_span(&step.entries));
    pnc_vector_free(&step.entries);
    s->has_point = !*must_wait;
    if (s->has_point && !is_point_feasible(s))
        s->state = PNC_UNRANKED;
    return ok;
}

/* If the point is outside none of a box's limits: how many of those are open, and the one that it
 * is nearest to breaking. Otherwise 0. */
static size_t count_open(pnc_ranking_function_search *s, uint32_t fact, const pnc_entry **nearest) {
    const pnc_ranges *ranges = &s->stranded.ranges;
    size_t count = 0;
    PNC_EACH (limit, pnc_get_row(&ranges->terms, fact)) {
        ranges->context->work++;
        if (get_margin(s, *limit) < tolerance - 1)
            return 0;
        if (pnc_is_certain(ranges, *limit))
            continue;
        if (!count++ || get_margin(s, *limit) < get_margin(s, **nearest))
            *nearest = limit;
    }
    return count;
}

/* Assumes a limit of the smallest box that the point has not left. */
static bool branch_on_box(pnc_ranking_function_search *s, bool *has_assumed) {
    const pnc_ranges *ranges = &s->stranded.ranges;
    const pnc_entry *chosen = nullptr, *nearest = nullptr;
    size_t fewest = SIZE_MAX;
    for (uint32_t fact = 0; fact < ranges->facts.count && fewest > 2; fact++) {
        const size_t open = ranges->facts.items[fact].is_bound ? 0 : count_open(s, fact, &nearest);
        if (open && open < fewest) {
            fewest = open;
            chosen = nearest;
        }
    }
    *has_assumed = chosen;
    if (!chosen)
        return true;
    return assume_limit(s,
                        fewest <= PNC_SMALL_BOX ? *chosen : pnc_negate_limit(*chosen, &s->scratch));
}

/* Where the point is fractional, it assumes the next whole number. */
static bool branch_on_fraction(pnc_ranking_function_search *s, bool *has_assumed) {
    const pnc_equation *e = &s->equation;
    for (uint32_t p = 0; p < e->system.rows; p++) {
        *has_assumed = fabs(e->rest[p]) > tolerance;
        if (*has_assumed) {
            pnc_int_add(&s->scratch, e->point[p], PNC_INT(e->rest[p] > 0));
            return assume_limit(s, (pnc_entry){pnc_make_lower_limit(p), s->scratch});
        }
    }
    return true;
}

static bool exclude_point(pnc_ranking_function_search *s, pnc_span candidate) {
    pnc_ranking_function_step step = {.kind = PNC_BY_TRAP};
    bool ok = pnc_find_empty_trap(&s->stranded, candidate, &step.entries);
    if (ok && !step.entries.count && s->ranking_function.weights.count) {
        step.kind = PNC_BY_RUN;
        ok = pnc_find_decreasing_run(&s->stranded, candidate,
                                     pnc_get_question_work_limit(s->stranded.residual_net.net),
                                     &step.run);
    }
    if (!ok || step.entries.count || step.run.count)
        return add_step(s, ok, &step);
    s->state = PNC_UNRANKED;
    return true;
}

static bool examine_point(pnc_ranking_function_search *s) {
    pnc_vector candidate = {0};
    bool has_assumed = false;
    bool ok =
        branch_on_box(s, &has_assumed) && (has_assumed || branch_on_fraction(s, &has_assumed));
    if (ok && !has_assumed)
        ok = pnc_vector_gather(s->equation.context, &candidate, s->equation.point,
                               s->stranded.residual_net.net->places) &&
             exclude_point(s, pnc_get_span(&candidate));
    pnc_vector_free(&candidate);
    return ok;
}

/* Bounds can drive each other up without end, and one from the state equation then cuts that short.
 * It goes first, since the checker would be caught likewise. If there is none, interval propagation
 * gets more patience. */
static bool is_interrupted(pnc_ranking_function_search *s, size_t before, uint64_t max,
                           bool *must_wait) {
    pnc_ranges *ranges = &s->stranded.ranges;
    const size_t count = s->ranking_function.steps.count;
    pnc_retract_limits(ranges, before + ((size_t)PNC_INFERENCES_KEPT << s->iteration_limit));
    if (!query_state_equation(s, max, must_wait))
        return false;
    pnc_retract_limits(ranges, before);
    if (s->ranking_function.steps.count > count) {
        pnc_ranking_function_step *steps = s->ranking_function.steps.items;
        const pnc_ranking_function_step bound = steps[count];
        memmove(steps + 1, steps, count * sizeof *steps);
        steps[0] = bound;
    } else if (!*must_wait && ++s->iteration_limit > PNC_MAX_ITERATION_LIMIT) {
        s->state = PNC_UNRANKED;
    }
    for (uint32_t fact = 0; fact < ranges->facts.count; fact++)
        if (!pnc_requeue_facts(ranges, fact))
            return false;
    return true;
}

/* The checker narrows in another order, and must come to an end too. */
static bool confirm_step(pnc_ranking_function_search *s) {
    const pnc_residual_net *residual_net = &s->stranded.residual_net;
    const uint64_t outer = pnc_begin_time_slice(
        residual_net->context, PNC_USUAL_ROUND + residual_net->context->work - s->began);
    const bool holds =
        s->stranded.goal
            ? pnc_check_goal_facts(residual_net, s->stranded.goal, &s->ranking_function)
            : pnc_check_ranking_function(residual_net->context, residual_net->net,
                                         pnc_get_span(&residual_net->origin), s->targets,
                                         &s->ranking_function);
    s->state = holds ? PNC_RANKING_FOUND : PNC_UNRANKED;
    return pnc_end_time_slice(residual_net->context, outer);
}

static bool advance_search(pnc_ranking_function_search *s, uint64_t max, bool *must_wait) {
    pnc_ranges *ranges = &s->stranded.ranges;
    const size_t before = ranges->trace.count;
    const uint64_t outer = pnc_begin_time_slice(
        ranges->context, (PNC_PASSES_OF_PRUNING * (uint64_t)ranges->terms.entries.count)
                             << s->iteration_limit);
    const bool has_ended = pnc_propagate_intervals(ranges);
    if (!pnc_end_time_slice(ranges->context, outer))
        return false;
    if (!has_ended)
        return is_interrupted(s, before, max, must_wait);
    if (ranges->is_empty)
        return s->assumptions.count ? learn_conflict(s) : confirm_step(s);
    return is_point_feasible(s) ? examine_point(s) : query_state_equation(s, max, must_wait);
}

bool pnc_ranking_function_search_step(pnc_ranking_function_search *s, uint64_t work, uint64_t max) {
    pnc_context *context = s->stranded.residual_net.context;
    const uint64_t end = context->work + work;
    bool ok = true, must_wait = false;
    context->progress.phase = "looking for a descent";
    while (ok && !must_wait && s->state == PNC_RANKING_SEARCHING && context->work < end)
        ok = advance_search(s, max, &must_wait);
    if (context->error.status == PNC_REJECTED)
        context->error.status = PNC_INTERNAL;
    return ok;
}

static bool count_to_point(const pnc_ranking_function_search *s, pnc_vector *counts) {
    for (uint32_t t = 0; t < s->stranded.residual_net.net->transitions; t++) {
        const double count = s->equation.counts[t];
        if (count >= 0.5 && count < 1e18 &&
            !pnc_vector_push(s->equation.context, counts, t, PNC_INT(llround(count))))
            return false;
    }
    return true;
}

typedef struct {
    pnc_context *context;
    pnc_vector *steps;
} recorder;

static bool record_step(void *data, const pnc_entry *step) {
    const recorder *r = data;
    return r->steps->count < PNC_SMALL_SPACE &&
           pnc_vector_push(r->context, r->steps, step->index, step->value);
}

bool pnc_find_steps_toward_point(const pnc_ranking_function_search *s, pnc_vector *steps) {
    const pnc_residual_net *residual_net = &s->stranded.residual_net;
    pnc_vector counts = {0};
    pnc_run run = {0};
    bool ok = count_to_point(s, &counts);
    const pnc_schedule schedule = {.net = residual_net->net,
                                   .counts = pnc_get_span(&counts),
                                   .start = pnc_get_span(&residual_net->origin),
                                   .iteration_limit = PNC_SMALL_SPACE};
    pnc_vector_truncate(steps, 0);
    ok = ok && pnc_schedule_run(residual_net->context, &schedule, &run, &(bool){false}) &&
         pnc_run_each_step(residual_net->context, &run, record_step,
                           &(recorder){residual_net->context, steps});
    pnc_vector_free(&counts);
    pnc_run_free(&run);
    return ok;
}

void pnc_move_ranking_function(pnc_ranking_function_search *s, pnc_result *result) {
    result->ranking_function = s->ranking_function;
    s->ranking_function = (pnc_ranking_function){0};
}

void pnc_ranking_function_search_free(pnc_ranking_function_search *s) {
    pnc_ranking_function_free(&s->ranking_function);
    pnc_equation_free(&s->equation);
    pnc_stranded_free(&s->stranded);
    pnc_free(s->assumptions.items);
    pnc_int_clear(&s->scratch);
    *s = (pnc_ranking_function_search){0};
}
