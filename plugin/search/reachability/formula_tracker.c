#include "search/reachability/formula_tracker.h"

#include <math.h>

static bool list_effects(pnc_formula_tracker *tracker) {
    pnc_context *context = tracker->walk->simulator.context;
    const pnc_net *net = tracker->walk->simulator.net;
    PNC_SCOPED(pnc_matrix_free) pnc_matrix sums = {0}, weights = {0}; /* by node, and by place */
    for (const pnc_formula_node *n = tracker->formula->items;
         n < tracker->formula->items + tracker->formula->count; n++)
        if (!pnc_matrix_add_row(context, &sums,
                                n->operation == PNC_SUM_AT_MOST ? pnc_get_span(&n->terms)
                                                                : (pnc_span){0}))
            return false;
    if (!pnc_matrix_transpose(context, &sums, net->places, &weights))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++) {
        const size_t first = tracker->effects.entries.count;
        PNC_EACH (change, pnc_get_change(net, t)) {
            tracker->is_relevant[t] |= tracker->is_read[change->index];
            if (tracker->is_read[change->index] &&
                !pnc_vector_combine(context, &tracker->effects.entries, change->value,
                                    pnc_get_row(&weights, change->index), PNC_INT(0),
                                    (pnc_span){0}))
                return false;
        }
        pnc_vector_normalise(&tracker->effects.entries, first);
        if (!pnc_matrix_end_row(context, &tracker->effects) || !pnc_charge_work(context, 4))
            return false;
    }
    return true;
}

bool pnc_formula_tracker_init(const pnc_goal_walk *walk, const pnc_formula *formula,
                              pnc_formula_tracker *tracker) {
    pnc_context *context = walk->simulator.context;
    const pnc_net *net = walk->simulator.net;
    tracker->formula = formula;
    tracker->walk = walk;
    if (!PNC_NEW(context, tracker->is_relevant, net->transitions) ||
        !PNC_NEW(context, tracker->is_read, net->places) ||
        !PNC_NEW(context, tracker->sums, formula->count) ||
        !PNC_NEW(context, tracker->initial_sums, formula->count))
        return false;
    pnc_formula_flag_places(net, formula, tracker->is_read);
    for (size_t i = 0; i < formula->count; i++)
        if (formula->items[i].operation == PNC_SUM_AT_MOST)
            pnc_span_compute_dot_product(&tracker->initial_sums[i],
                                         pnc_get_span(&formula->items[i].terms),
                                         walk->simulator.tokens);
    pnc_formula_tracker_restart(tracker);
    return list_effects(tracker);
}

void pnc_formula_tracker_restart(pnc_formula_tracker *tracker) {
    for (size_t i = 0; i < tracker->formula->count; i++)
        pnc_int_set(&tracker->sums[i], tracker->initial_sums[i]);
    tracker->walk->simulator.context->work += tracker->formula->count / 2;
}

/* The readers bound the depth. */
// NOLINTBEGIN(misc-no-recursion)
static bool evaluate_node(const pnc_formula_tracker *tracker, uint32_t node) {
    const pnc_formula_node *n = &tracker->formula->items[node];
    tracker->walk->simulator.context->work +=
        1 + (n->operation == PNC_ANY_ENABLED ? n->terms.count / 4 : 0);
    if (n->operation == PNC_SUM_AT_MOST)
        return !pnc_int_is_less(n->max, tracker->sums[node]);
    PNC_EACH (transition, pnc_get_span(&n->terms))
        if (pnc_goal_walk_enables(tracker->walk, transition->index))
            return true;
    PNC_EACH_SUBFORMULA (child, tracker->formula, node)
        if (evaluate_node(tracker, child) == (n->operation == PNC_OR))
            return n->operation != PNC_AND;
    return n->operation == PNC_AND;
}

static double subtract_roughly(pnc_int a, pnc_int b) {
    if (pnc_int_is_small(a) && pnc_int_is_small(b))
        return (double)pnc_int_get_small(a) - (double)pnc_int_get_small(b);
    return pnc_int_compare(a, b) * 1e18;
}

/* To being enabled, or to being disabled. */
static double measure_transition(const pnc_formula_tracker *tracker, uint32_t transition,
                                 bool holds) {
    const pnc_simulator *s = &tracker->walk->simulator;
    double lack = 0, surplus = 1e18;
    PNC_EACH (input, pnc_get_preset(s->net, PNC_FORWARD, transition)) {
        const double difference = subtract_roughly(s->tokens[input->index], input->value);
        lack += difference < 0 ? -difference : 0;
        surplus = difference < surplus ? difference : surplus;
        s->context->work++;
    }
    return holds ? lack : lack > 0 ? 0 : surplus + 1;
}

static double combine_distances(double a, double b, bool needs_both) {
    return needs_both ? a + b : a < b ? a : b;
}

static double measure_node(const pnc_formula_tracker *tracker, uint32_t node, bool holds) {
    const pnc_formula_node *n = &tracker->formula->items[node];
    tracker->walk->simulator.context->work += 2;
    if (n->operation == PNC_NOT)
        return measure_node(tracker, node + 1, !holds);
    if (n->operation == PNC_SUM_AT_MOST) {
        const double excess = subtract_roughly(tracker->sums[node], n->max);
        return fmax(0, holds ? excess : 1 - excess);
    }
    const bool needs_all = (n->operation == PNC_AND) == holds;
    double distance = needs_all ? 0 : 1e18;
    PNC_EACH (transition, pnc_get_span(&n->terms))
        distance = combine_distances(
            distance, measure_transition(tracker, transition->index, holds), needs_all);
    PNC_EACH_SUBFORMULA (child, tracker->formula, node)
        distance = combine_distances(distance, measure_node(tracker, child, holds), needs_all);
    return distance;
}
// NOLINTEND(misc-no-recursion)

bool pnc_formula_tracker_update(pnc_formula_tracker *tracker) {
    const pnc_entry *step = &tracker->walk->steps.items[tracker->walk->steps.count - 1];
    if (!tracker->is_relevant[step->index])
        return false;
    pnc_span_add_to(tracker->sums, step->value, pnc_get_row(&tracker->effects, step->index));
    return evaluate_node(tracker, 0);
}

static void shift_tokens(pnc_formula_tracker *tracker, uint32_t transition, int times) {
    const pnc_simulator *s = &tracker->walk->simulator;
    pnc_span_add_to(s->tokens, PNC_INT(times), pnc_get_change(s->net, transition));
    pnc_span_add_to(tracker->sums, PNC_INT(times), pnc_get_row(&tracker->effects, transition));
}

double pnc_formula_tracker_estimate_distance(pnc_formula_tracker *tracker, uint32_t transition) {
    shift_tokens(tracker, transition, 1);
    const double distance = measure_node(tracker, 0, true);
    shift_tokens(tracker, transition, -1);
    return distance;
}

/* Going backwards, `demand` is what the kept steps need on each place. */
static bool is_step_needed(const pnc_formula_tracker *tracker, const pnc_entry *step,
                           const pnc_int *demand) {
    PNC_EACH (change, pnc_get_change(tracker->walk->simulator.net, step->index))
        if (pnc_int_get_sign(change->value) > 0 && pnc_int_get_sign(demand[change->index]) > 0)
            return true;
    return tracker->is_relevant[step->index];
}

/* Turns the demand after a step into that before it. */
static void regress_demand(const pnc_net *net, const pnc_entry *step, pnc_int *demand) {
    PNC_SCOPED(pnc_int_clear) pnc_int need = {0}, times = {0};
    pnc_int_negate(&times, step->value);
    pnc_span_add_to(demand, times, pnc_get_change(net, step->index));
    PNC_EACH (change, pnc_get_change(net, step->index))
        pnc_int_raise(&demand[change->index], PNC_INT(0));
    pnc_int_add(&times, times, PNC_INT(1));
    PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, step->index)) {
        pnc_int_multiply(&need, times,
                         pnc_span_get_value(pnc_get_change(net, step->index), input->index));
        pnc_int_raise(&need, PNC_INT(0));
        pnc_int_add(&need, need, input->value);
        pnc_int_raise(&demand[input->index], need);
    }
}

bool pnc_slice_run(pnc_context *context, const pnc_formula_tracker *tracker, pnc_run *run) {
    const pnc_net *net = tracker->walk->simulator.net;
    PNC_SCOPED(pnc_vector_free) pnc_vector kept = {0};
    pnc_int *demand = nullptr;
    if (run->count != 1 || run->items[0].is_pump)
        return true;
    pnc_vector *steps = &run->items[0].fire;
    bool ok = PNC_NEW(context, demand, net->places);
    for (size_t i = steps->count; ok && i--;)
        if (is_step_needed(tracker, &steps->items[i], demand)) {
            regress_demand(net, &steps->items[i], demand);
            ok = pnc_vector_push(context, &kept, steps->items[i].index, steps->items[i].value);
        }
    pnc_ints_free(demand, net->places);
    pnc_vector_reverse(&kept);
    pnc_vector_truncate(steps, 0);
    return ok && pnc_vector_append(context, steps, pnc_get_span(&kept));
}

void pnc_formula_tracker_free(pnc_formula_tracker *tracker) {
    pnc_matrix_free(&tracker->effects);
    pnc_free(tracker->is_relevant);
    pnc_free(tracker->is_read);
    pnc_ints_free(tracker->sums, tracker->formula ? tracker->formula->count : 0);
    pnc_ints_free(tracker->initial_sums, tracker->formula ? tracker->formula->count : 0);
    *tracker = (pnc_formula_tracker){0};
}
