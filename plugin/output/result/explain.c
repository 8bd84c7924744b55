#include "output/result/explain.h"

#include "output/result/diagnostics.h"

static constexpr int MAX_NAMED = 3;
static constexpr int MAX_COMPARED = 40;

static bool load_uncoverable_set(pnc_context *context, const pnc_result *result,
                                 const pnc_rule_detail *detail,
                                 pnc_uncoverable_set *uncoverable_set) {
    bool ok = pnc_uncoverable_set_init(context, result->net,
                                       pnc_get_span(&result->question.marking), uncoverable_set);
    for (uint32_t i = 0; ok && i < pnc_count_rows(&detail->bounds); i++)
        ok = pnc_uncoverable_set_add_bound(uncoverable_set, pnc_get_row(&detail->bounds, i));
    for (uint32_t i = 0; ok && i < pnc_count_rows(&detail->markings); i++)
        ok = pnc_uncoverable_set_add_marking(uncoverable_set, pnc_get_row(&detail->markings, i));
    return ok;
}

bool pnc_explainer_init(pnc_context *context, const pnc_result *result, pnc_explainer *e) {
    const pnc_exclusions *exclusions = &result->exclusions;
    e->result = result;
    bool ok = pnc_init_residual_net_for_sets(context, result, &e->residual_net) &&
              pnc_apply_exclusions(&e->residual_net, exclusions) &&
              PNC_NEW(context, e->listed_by, result->net->places) &&
              PNC_NEW(context, e->detail_of, exclusions->rules.count) &&
              PNC_NEW(context, e->barriers, exclusions->details.count);
    for (uint32_t p = 0; ok && p < result->net->places; p++)
        e->listed_by[p] = PNC_NONE;
    e->first_unfolding = PNC_NONE;
    for (uint32_t step = 0, details = 0;
         ok && step < exclusions->rules.count && step < e->first_unfolding; step++) {
        const pnc_rule rule = exclusions->rules.items[step];
        const pnc_rule_detail *detail =
            rule >= PNC_UNCOVERABLE ? &exclusions->details.items[e->detail_of[step] = details++]
                                    : nullptr;
        e->dead_steps += e->dead_steps == step &&
                         (detail ? detail->direction : pnc_get_rule_direction(rule)) == PNC_FORWARD;
        PNC_EACH (place,
                  rule < PNC_RANKING ? pnc_get_row(&exclusions->places, step) : (pnc_span){0})
            e->listed_by[place->index] =
                step < e->listed_by[place->index] ? step : e->listed_by[place->index];
        ok = rule != PNC_UNCOVERABLE ||
             load_uncoverable_set(context, result, detail, &e->barriers[details - 1]);
        e->first_unfolding = rule == PNC_UNFOLD ? step : PNC_NONE;
    }
    return ok;
}

void pnc_explainer_free(pnc_explainer *e) {
    for (size_t i = 0; e->barriers && i < e->result->exclusions.details.count; i++)
        pnc_uncoverable_set_free(&e->barriers[i]);
    pnc_residual_net_free(&e->residual_net);
    pnc_free(e->listed_by);
    pnc_free(e->detail_of);
    pnc_free(e->barriers);
}

static pnc_reason get_uncoverable_reason(const pnc_explainer *e, uint32_t transition,
                                         pnc_reason reason) {
    pnc_uncoverable_set *uncoverable_set = &e->barriers[e->detail_of[reason.step]];
    reason.of_input = pnc_is_uncoverable(
        uncoverable_set, pnc_get_preset(e->result->net, reason.direction, transition));
    const pnc_span tokens = (reason.of_input ? pnc_get_preset : pnc_get_postset)(
        e->result->net, reason.direction, transition);
    const uint32_t bound = pnc_uncoverable_set_bound(uncoverable_set, tokens);
    reason.kind = bound == PNC_NONE ? PNC_COVERS_UNCOVERABLE : PNC_PASSES_BOUND;
    reason.places =
        bound == PNC_NONE
            ? pnc_get_row(&uncoverable_set->markings,
                          pnc_uncoverable_set_get_marking(uncoverable_set, tokens, PNC_NONE))
            : pnc_get_row(&uncoverable_set->bounds, bound);
    return reason;
}

static bool is_unmarkable(const pnc_explainer *e, pnc_reason reason, uint32_t place) {
    const pnc_question *question = &e->result->question;
    PNC_EACH (producer, pnc_get_producers(e->result->net, reason.direction, place))
        if (e->residual_net.removed_by[producer->index] > reason.step)
            return false;
    return question->support == PNC_SUPPORT_NONE ||
           !pnc_span_has(pnc_get_span(&question->marking), place);
}

pnc_reason pnc_get_reason(const pnc_explainer *e, uint32_t transition) {
    const pnc_exclusions *exclusions = &e->result->exclusions;
    const uint32_t step = e->residual_net.removed_by[transition];
    const pnc_rule rule = exclusions->rules.items[step];
    pnc_reason reason = {PNC_UNBALANCED_IN_VIEWS, step, pnc_get_rule_direction(rule), true, {0}};
    if (step > e->first_unfolding) {
        reason.direction = PNC_BACKWARD;
    } else if (rule >= PNC_UNCOVERABLE) {
        reason.direction = exclusions->details.items[e->detail_of[step]].direction;
        if (rule == PNC_UNCOVERABLE)
            return get_uncoverable_reason(e, transition, reason);
        reason.kind = e->residual_net.met[transition] ? PNC_LEAVES_THE_VIEWS : PNC_FIRES_ON_NO_VIEW;
        reason.of_input = !e->residual_net.met[transition];
        reason.places = (reason.of_input ? pnc_get_preset : pnc_get_postset)(
            e->result->net, reason.direction, transition);
    } else if (rule == PNC_RANKING) {
        reason.places = pnc_get_row(&exclusions->places, step);
        reason.kind = !reason.places.begin || pnc_count_entries(reason.places) > 1 ? PNC_RAISES_SUM
                      : pnc_int_get_sign(reason.places.begin->value) > 0 ? PNC_RAISES_PLACE
                                                                         : PNC_LOWERS_PLACE;
    } else {
        reason.kind = reason.direction == PNC_FORWARD ? PNC_NEEDS_UNMARKABLE : PNC_FILLS_TRAP;
        PNC_EACH (arc, pnc_get_preset(e->result->net, reason.direction, transition))
            if (!reason.places.begin &&
                (pnc_is_markable(rule) ? is_unmarkable(e, reason, arc->index)
                                       : e->listed_by[arc->index] == step))
                reason.places = (pnc_span){arc, arc + 1};
    }
    return reason;
}

static size_t count_places(pnc_span weights, int sign) {
    size_t count = 0;
    PNC_EACH (weight, weights)
        count += pnc_int_get_sign(weight->value) == sign;
    return count;
}

/* Those whose weight has this sign. */
static void write_places(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span weights,
                         int sign, const char *conjunction) {
    const size_t count = count_places(weights, sign),
                 max = count > MAX_NAMED + 1 ? MAX_NAMED : count;
    size_t shown = 0;
    for (const pnc_entry *weight = weights.begin; shown < max; weight++) {
        if (pnc_int_get_sign(weight->value) != sign)
            continue;
        pnc_write_string(out, !shown ? "" : shown + 1 < count ? ", " : conjunction);
        pnc_write_mention(out, quoting, net, PNC_PLACE, weight->index);
        shown++;
    }
    if (count > max)
        pnc_write_formatted(out, "%s%zu more places", conjunction, count - max);
}

/* The places of one sign are to keep step with those of the other. It names one where the
 * transition breaks that. */
static void write_imbalance(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                            uint32_t transition, pnc_span weights) {
    const pnc_entry *cause = nullptr;
    PNC_EACH (change, pnc_get_change(net, transition))
        if (pnc_int_get_sign(change->value) ==
                pnc_int_get_sign(pnc_span_get_value(weights, change->index)) &&
            !cause)
            cause = change;
    if (!cause)
        return;
    const int sign = pnc_int_get_sign(cause->value);
    pnc_write_string(out, sign > 0 ? "puts a token in " : "takes a token from ");
    pnc_write_mention(out, quoting, net, PNC_PLACE, cause->index);
    if (pnc_count_entries(weights) > MAX_COMPARED) {
        pnc_write_formatted(out, " and upsets a balance among %zu places, which no cycle restores",
                            pnc_count_entries(weights));
        return;
    }
    if (count_places(weights, -sign)) {
        pnc_write_string(out, sign > 0 ? " without its match in " : " but leaves its match in ");
        write_places(out, quoting, net, weights, -sign, " or ");
        pnc_write_string(out, ", and no cycle evens that out");
        return;
    }
    pnc_write_string(out, sign > 0 ? ", and no cycle clears that surplus from "
                                   : ", and no cycle makes up for that loss in ");
    write_places(out, quoting, net, weights, sign, " and ");
}

static void write_structural(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                             pnc_reason reason) {
    /* By kind of net and of reason: the words before the places, and after them. */
    static const char *const words[2][5][2] = {
        {{"needs a token in ", ", which no cycle can mark"},
         {"puts a token in ", ", which no cycle can empty again"},
         {"", ""},
         {"adds tokens to ", ", and no transition on a cycle takes any away"},
         {"takes tokens from ", ", and no transition on a cycle puts any back"}},
        {{"needs an incoming edge in state ", ", which no usable rule can start"},
         {"starts an edge in state ", ", which no usable rules can finish"},
         {"raises the count of open edges ", ", which no usable rule lowers"},
         {"adds open edges in state ", ", and no usable rule lessens them"},
         {"uses up edges in state ", ", and no usable rule adds any"}}};
    pnc_write_string(out, words[net->is_automaton][reason.kind][0]);
    if (reason.kind == PNC_RAISES_SUM)
        pnc_write_weights(out, quoting, net, reason.places);
    else if (reason.places.begin)
        pnc_write_mention(out, quoting, net, PNC_PLACE, reason.places.begin->index);
    pnc_write_string(out, words[net->is_automaton][reason.kind][1]);
}

static void write_behavioural(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                              uint32_t transition, pnc_reason reason, bool is_dead) {
    const bool forward = reason.direction == PNC_FORWARD;
    pnc_write_string(out, reason.of_input == forward ? "needs " : "leaves ");
    pnc_write_tokens(out, quoting, net,
                     reason.kind != PNC_PASSES_BOUND
                         ? reason.places
                         : (reason.of_input ? pnc_get_preset
                                            : pnc_get_postset)(net, reason.direction, transition));
    if (reason.kind == PNC_LEAVES_THE_VIEWS && forward)
        pnc_write_string(out, ", and every run from there was tried");
    else if (reason.kind == PNC_LEAVES_THE_VIEWS)
        pnc_write_string(out, ", and no such marking that leads back is reached");
    else if (!forward)
        pnc_write_string(out, ", and no marking with those tokens leads back");
    else
        pnc_write_string(out, is_dead ? ", which no run puts there together"
                                      : ", which no cycle puts there together");
}

void pnc_explain_exclusions(const pnc_explainer *e, uint32_t transition, pnc_quoting quoting,
                            pnc_output *out) {
    const pnc_result *result = e->result;
    const pnc_reason reason = pnc_get_reason(e, transition);
    const bool is_disabled = reason.direction == PNC_FORWARD && reason.kind != PNC_LEAVES_THE_VIEWS,
               is_dead = is_disabled && reason.step < e->dead_steps;
    const bool about_marking = pnc_has_verdict_set(&result->question, PNC_PARTIAL_CYCLIC_SET);
    if (about_marking && is_disabled)
        pnc_write_string(out, is_dead ? "is never enabled: it "
                                      : "is never enabled on a run that can still return: it ");
    if (reason.kind == PNC_UNBALANCED_IN_VIEWS)
        pnc_write_string(out, "changes tokens in a way that no run back can undo");
    else if (reason.kind == PNC_RAISES_SUM && !result->net->is_automaton)
        write_imbalance(out, quoting, result->net, transition, reason.places);
    else if (reason.kind < PNC_PASSES_BOUND)
        write_structural(out, quoting, result->net, reason);
    else
        write_behavioural(out, quoting, result->net, transition, reason, is_dead);
    pnc_write_string(out, about_marking && !is_disabled ? ", so nothing leads back after it" : "");
}

void pnc_write_sum_of_reason(const pnc_explainer *e, uint32_t transition, pnc_output *out) {
    const pnc_reason reason = pnc_get_reason(e, transition);
    pnc_int cap = {0};
    if (e->result->net->is_automaton ||
        (reason.kind != PNC_RAISES_SUM && reason.kind != PNC_PASSES_BOUND))
        return;
    pnc_write_string(out, reason.kind == PNC_RAISES_SUM ? " (it raises " : " (that puts ");
    pnc_write_weights(out, PNC_FOR_TERMINAL, e->result->net, reason.places);
    if (reason.kind == PNC_RAISES_SUM) {
        pnc_write_string(out, ", which no transition on a cycle lowers)");
        return;
    }
    PNC_EACH (weight, reason.places)
        pnc_int_add_product(
            &cap, weight->value,
            pnc_span_get_value(pnc_get_span(&e->result->question.marking), weight->index));
    pnc_write_string(out, " above ");
    pnc_write_brief(out, cap);
    pnc_write_string(out, reason.direction == PNC_FORWARD ? ", and nothing raises that)"
                                                          : ", and nothing lowers that)");
    pnc_int_clear(&cap);
}
