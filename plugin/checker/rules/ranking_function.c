#include "checker/rules/ranking_function.h"

#include "checker/rules/verify.h"

static bool add_limit(pnc_stranded *s, uint32_t side, pnc_int value) {
    return pnc_vector_push(s->residual_net.context, &s->box, side, value);
}

bool pnc_exclude_covering(pnc_stranded *s, pnc_span marking) {
    PNC_EACH (entry, marking)
        if (!add_limit(s, pnc_make_lower_limit(entry->index), entry->value))
            return false;
    return pnc_exclude_pending_box(s);
}

static bool exclude_exactly(pnc_stranded *s, pnc_span marking) {
    pnc_int *max = &s->ranges.scratch;
    for (uint32_t p = 0; p < s->residual_net.net->places; p++) {
        pnc_int_negate(max, pnc_span_get_value(marking, p));
        if (!add_limit(s, pnc_make_upper_limit(p), *max))
            return false;
    }
    return pnc_exclude_covering(s, marking);
}

static bool is_markable(const pnc_residual_net *residual_net, uint32_t place) {
    PNC_EACH (producer, pnc_get_producers(residual_net->net, PNC_FORWARD, place))
        if (!residual_net->is_removed[producer->index])
            return true;
    return residual_net->support[place];
}

static bool lowers_weights(pnc_stranded *s, pnc_span effect) {
    pnc_span_compute_dot_product(&s->ranges.scratch, effect, s->weights);
    s->residual_net.context->work +=
        pnc_span_count_words(effect) * (1 + pnc_int_count_words(s->ranges.scratch));
    return pnc_int_get_sign(s->ranges.scratch) < 0;
}

/* The residual net and the goal are set. */
static bool start_facts(pnc_stranded *s, size_t variables) {
    pnc_context *context = s->residual_net.context;
    const pnc_net *net = s->residual_net.net;
    bool ok = pnc_apply_markable(&s->residual_net, PNC_FORWARD) &&
              pnc_ranges_init(context, (uint32_t)variables, &s->ranges) &&
              pnc_vector_append(context, &s->origin, pnc_get_span(&s->residual_net.origin)) &&
              PNC_NEW(context, s->weights, net->places) &&
              PNC_NEW(context, s->rise, net->transitions);
    for (uint32_t p = 0; ok && p < net->places; p++)
        if (!is_markable(&s->residual_net, p))
            ok = add_limit(s, pnc_make_lower_limit(p), PNC_INT(1)) && pnc_exclude_pending_box(s);
    return ok;
}

bool pnc_stranded_init_for_goal(const pnc_residual_net *from, const pnc_formula *goal,
                                pnc_stranded *s) {
    const pnc_net *net = from->net;
    s->goal = goal;
    bool ok = pnc_residual_net_init(from->context, net, pnc_get_span(&from->origin), (pnc_span){0},
                                    &s->residual_net) &&
              (!goal || pnc_list_named_transitions(from->context, goal, &s->named));
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        s->residual_net.is_removed[t] = from->is_removed[t];
    ok = ok && start_facts(s, net->places + (goal ? goal->count : 0) + s->named.count);
    for (uint32_t t = 0; ok && goal && t < net->transitions; t++)
        if (s->residual_net.is_removed[t])
            ok = pnc_exclude_covering(s, pnc_get_preset(net, PNC_FORWARD, t));
    return ok && (!goal || pnc_add_goal_facts(s));
}

bool pnc_stranded_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                       const pnc_matrix *targets, const pnc_ranking_function *ranking_function,
                       pnc_stranded *s) {
    const pnc_span weights = pnc_get_span(&ranking_function->weights);
    bool ok = pnc_residual_net_init(context, net, origin, (pnc_span){0}, &s->residual_net) &&
              start_facts(s, net->places) &&
              pnc_span_accumulate(context, s->weights, PNC_INT(1), weights);
    PNC_EACH (weight, weights)
        PNC_REQUIRE(context, pnc_int_get_sign(weight->value) >= 0,
                    "the descent has a negative weight");
    for (uint32_t i = 0; ok && targets && i < pnc_count_rows(targets); i++)
        ok = (ranking_function->covers_targets ? pnc_exclude_covering
                                               : exclude_exactly)(s, pnc_get_row(targets, i));
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        if (!targets || lowers_weights(s, pnc_get_change(net, t)))
            ok = pnc_exclude_covering(s, pnc_get_preset(net, PNC_FORWARD, t));
    return ok;
}

bool pnc_expand_bound(pnc_context *context, const pnc_net *net, const pnc_formula *goal,
                      pnc_span bound, pnc_vector *weights) {
    bool ok = true;
    PNC_EACH (weight, bound)
        ok =
            ok &&
            (weight->index < net->places
                 ? pnc_vector_push(context, weights, weight->index, weight->value)
                 : pnc_vector_combine(context, weights, weight->value,
                                      pnc_get_span(&goal->items[weight->index - net->places].terms),
                                      PNC_INT(0), (pnc_span){0}));
    pnc_vector_normalise(weights, 0);
    return ok;
}

static bool check_bound_step(pnc_stranded *s, pnc_span bound) {
    const pnc_residual_net *residual_net = &s->residual_net;
    PNC_SCOPED(pnc_vector_free) pnc_vector expanded = {0};
    PNC_EACH (weight, bound)
        PNC_REQUIRE(residual_net->context,
                    weight->index < residual_net->net->places || s->ranges.is_signed[weight->index],
                    "step %zu: the bound weighs a flag", s->step);
    const bool ok =
        pnc_expand_bound(residual_net->context, residual_net->net, s->goal, bound, &expanded);
    const pnc_span weights = pnc_get_span(&expanded);
    if (!ok || !pnc_sum_rises(residual_net->context, residual_net->net, weights, s->rise))
        return false;
    PNC_EACH (weight, weights)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_consumers(residual_net->net, side, weight->index)) {
                PNC_REQUIRE(residual_net->context,
                            residual_net->is_removed[arc->index] ||
                                pnc_int_get_sign(s->rise[arc->index]) <= 0,
                            "step %zu: '%.200s' raises the bound", s->step,
                            pnc_get_id(residual_net->net, PNC_TRANSITION, arc->index));
                pnc_int_clear(&s->rise[arc->index]);
            }
    return pnc_add_bound(&s->ranges, bound, pnc_get_span(&s->origin));
}

static bool has_common_place(pnc_context *context, pnc_span some, pnc_span places) {
    context->work += 4 * pnc_count_entries(some);
    PNC_EACH (entry, some)
        if (pnc_span_has(places, entry->index))
            return true;
    return false;
}

static bool check_trap_step(pnc_stranded *s, pnc_span trap) {
    const pnc_residual_net *residual_net = &s->residual_net;
    PNC_REQUIRE(residual_net->context,
                has_common_place(residual_net->context, trap, pnc_get_span(&residual_net->origin)),
                "step %zu: the trap starts empty", s->step);
    PNC_EACH (place, trap) {
        PNC_EACH (consumer, pnc_get_consumers(residual_net->net, PNC_FORWARD, place->index))
            PNC_REQUIRE(residual_net->context,
                        residual_net->is_removed[consumer->index] ||
                            has_common_place(
                                residual_net->context,
                                pnc_get_postset(residual_net->net, PNC_FORWARD, consumer->index),
                                trap),
                        "step %zu: not a trap, because of '%.200s'", s->step,
                        pnc_get_id(residual_net->net, PNC_TRANSITION, consumer->index));
        if (!add_limit(s, pnc_make_upper_limit(place->index), PNC_INT(0)) ||
            !pnc_charge_work(residual_net->context, 4))
            return false;
    }
    return pnc_exclude_pending_box(s);
}

static bool check_run_effect(pnc_stranded *s, pnc_span min, pnc_span effect) {
    PNC_REQUIRE(s->residual_net.context, lowers_weights(s, effect),
                "step %zu: the run does not lower the weights", s->step);
    return pnc_exclude_covering(s, min);
}

static bool check_run_step(pnc_stranded *s, const pnc_run *run) {
    pnc_vector min = {0}, effect = {0};
    const bool ok =
        pnc_summarise_run(s->residual_net.context, s->residual_net.net, run, &min, &effect) &&
        check_run_effect(s, pnc_get_span(&min), pnc_get_span(&effect));
    pnc_vector_free(&min);
    pnc_vector_free(&effect);
    return ok;
}

static bool check_box_step(pnc_stranded *s, pnc_span box) {
    pnc_ranges *ranges = &s->ranges;
    const size_t known = ranges->trace.count;
    if (ranges->is_empty)
        return true;
    PNC_EACH (limit, box)
        if (!pnc_assume_limit(ranges, *limit))
            return false;
    if (!pnc_propagate_intervals(ranges))
        return false;
    PNC_REQUIRE(ranges->context, ranges->is_empty, "step %zu: the box is not refuted", s->step);
    pnc_retract_limits(ranges, known);
    return pnc_exclude_box(ranges, box);
}

bool pnc_apply_step(pnc_stranded *s, const pnc_ranking_function_step *step) {
    switch (step->kind) {
    case PNC_BY_BOUND:
        return check_bound_step(s, pnc_get_span(&step->entries));
    case PNC_BY_TRAP:
        return check_trap_step(s, pnc_get_span(&step->entries));
    case PNC_BY_RUN:
        return check_run_step(s, &step->run);
    default:
        return check_box_step(s, pnc_get_span(&step->entries));
    }
}

void pnc_stranded_free(pnc_stranded *s) {
    if (s->residual_net.net) {
        pnc_ints_free(s->weights, s->residual_net.net->places);
        pnc_ints_free(s->rise, s->residual_net.net->transitions);
    }
    pnc_residual_net_free(&s->residual_net);
    pnc_ranges_free(&s->ranges);
    pnc_vector_free(&s->box);
    pnc_vector_free(&s->named);
    pnc_vector_free(&s->origin);
    *s = (pnc_stranded){0};
}

static bool check_steps(pnc_stranded *s, const pnc_ranking_function *ranking_function) {
    if (!pnc_propagate_intervals(&s->ranges))
        return false;
    for (; s->step < ranking_function->steps.count; s->step++)
        if (!pnc_apply_step(s, &ranking_function->steps.items[s->step]) ||
            !pnc_propagate_intervals(&s->ranges))
            return false;

    return true;
}

bool pnc_check_ranking_function(pnc_context *context, const pnc_net *net, pnc_span origin,
                                const pnc_matrix *targets,
                                const pnc_ranking_function *ranking_function) {
    PNC_SCOPED(pnc_stranded_free) pnc_stranded s = {0};
    if (!pnc_stranded_init(context, net, origin, targets, ranking_function, &s) ||
        !check_steps(&s, ranking_function))
        return false;
    PNC_REQUIRE(context, s.ranges.is_empty, "the steps leave a marking without a way down");
    return true;
}

bool pnc_check_goal_facts(const pnc_residual_net *residual_net, const pnc_formula *goal,
                          const pnc_ranking_function *facts) {
    PNC_SCOPED(pnc_stranded_free) pnc_stranded s = {0};
    if (!pnc_stranded_init_for_goal(residual_net, goal, &s) || !check_steps(&s, facts))
        return false;
    PNC_REQUIRE(residual_net->context, s.ranges.is_empty, "the steps do not refute the formula");
    return true;
}

/* A box with an upper limit is within no preset. */
static bool is_preset_in_box(pnc_span preset, pnc_span box) {
    PNC_EACH (limit, box)
        if (pnc_is_above(limit->index) ||
            pnc_int_is_less(pnc_span_get_value(preset, limit->index / 2), limit->value))
            return false;
    return true;
}

bool pnc_apply_facts(pnc_residual_net *residual_net, const pnc_ranking_function *facts) {
    const pnc_net *net = residual_net->net;
    PNC_SCOPED(pnc_stranded_free) pnc_stranded s = {0};
    bool ok = pnc_stranded_init_for_goal(residual_net, nullptr, &s) && check_steps(&s, facts);
    for (size_t i = 0; ok && i < facts->steps.count; i++) {
        const pnc_ranking_function_step *step = &facts->steps.items[i];
        for (uint32_t t = 0; step->kind == PNC_BY_BOX && t < net->transitions; t++)
            if (is_preset_in_box(pnc_get_preset(net, PNC_FORWARD, t), pnc_get_span(&step->entries)))
                pnc_residual_net_remove(residual_net, t);
        ok = pnc_charge_work(residual_net->context, net->transitions);
    }
    return ok;
}
