/* The initial facts about a reachable marking that satisfies a formula. */
#include "checker/rules/ranking_function.h"

void pnc_get_node_limit(const pnc_stranded *s, uint32_t node, bool holds, pnc_entry *limit) {
    const pnc_formula_node *nodes = s->goal->items;
    for (; nodes[node].operation == PNC_NOT; node++)
        holds = !holds;
    const uint32_t variable = s->residual_net.net->places + node;
    const bool is_sum = nodes[node].operation == PNC_SUM_AT_MOST;
    limit->index = is_sum ? pnc_make_upper_limit(variable) : pnc_make_lower_limit(variable);
    pnc_int_negate(&limit->value, is_sum ? nodes[node].max : PNC_INT(-1));
    if (!holds)
        limit->index = pnc_negate_limit(*limit, &limit->value).index;
}

static bool push_limit(pnc_stranded *s, pnc_entry limit, bool holds) {
    const pnc_entry pushed = holds ? limit : pnc_negate_limit(limit, &s->ranges.scratch);
    return pnc_vector_push(s->ranges.context, &s->box, pushed.index, pushed.value);
}

/* `flag` is at most 1. It equals `value` exactly if all of `operands` hold. */
static bool define_flag(pnc_stranded *s, uint32_t flag, bool value, pnc_span operands) {
    const pnc_entry is_set = {pnc_make_lower_limit(flag), PNC_INT(1)};
    bool ok = push_limit(s, (pnc_entry){is_set.index, PNC_INT(2)}, true) &&
              pnc_exclude_pending_box(s) && push_limit(s, is_set, !value);
    PNC_EACH (operand, operands)
        ok = ok && push_limit(s, *operand, true);
    ok = ok && pnc_exclude_pending_box(s);
    PNC_EACH (operand, operands)
        ok = ok && push_limit(s, is_set, value) && push_limit(s, *operand, false) &&
             pnc_exclude_pending_box(s);
    return ok;
}

/* A disjunction is 0 exactly if the negations of all its operands hold. */
static bool define_node(pnc_stranded *s, uint32_t node) {
    const pnc_net *net = s->residual_net.net;
    const pnc_formula_node *n = &s->goal->items[node];
    PNC_SCOPED(pnc_vector_free) pnc_vector operands = {0};
    bool ok = PNC_RESERVE(s->ranges.context, operands, n->size + n->terms.count);
    PNC_EACH (transition, pnc_get_span(&n->terms))
        ok = ok && pnc_vector_push(s->ranges.context, &operands,
                                   pnc_make_upper_limit(pnc_find_transition_variable(
                                       net, s->goal, pnc_get_span(&s->named), transition->index)),
                                   PNC_INT(0));
    PNC_EACH_SUBFORMULA (child, s->goal, node)
        if ((ok = ok && pnc_vector_push(s->ranges.context, &operands, 0, PNC_INT(0))))
            pnc_get_node_limit(s, child, n->operation == PNC_AND,
                               &operands.items[operands.count - 1]);
    return ok &&
           define_flag(s, net->places + node, n->operation == PNC_AND, pnc_get_span(&operands));
}

static bool define_transition(pnc_stranded *s, uint32_t transition) {
    const pnc_net *net = s->residual_net.net;
    PNC_SCOPED(pnc_vector_free) pnc_vector operands = {0};
    bool ok = true;
    PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, transition))
        ok = ok && pnc_vector_push(s->ranges.context, &operands, pnc_make_lower_limit(input->index),
                                   input->value);
    return ok &&
           define_flag(
               s, pnc_find_transition_variable(net, s->goal, pnc_get_span(&s->named), transition),
               true, pnc_get_span(&operands));
}

/* Only a `bound` step ties a sum to its places. */
static bool declare_sum(pnc_stranded *s, uint32_t node) {
    const uint32_t variable = s->residual_net.net->places + node;
    pnc_int_clear(&s->ranges.scratch);
    PNC_EACH (term, pnc_get_span(&s->goal->items[node].terms))
        pnc_int_add_product(&s->ranges.scratch, term->value,
                            pnc_span_get_value(pnc_get_span(&s->residual_net.origin), term->index));
    s->ranges.is_signed[variable] = true;
    return pnc_vector_push(s->ranges.context, &s->origin, variable, s->ranges.scratch);
}

bool pnc_add_goal_facts(pnc_stranded *s) {
    const pnc_formula *goal = s->goal;
    bool ok = true;
    for (uint32_t node = 0; ok && node < goal->count; node++)
        if (goal->items[node].operation != PNC_NOT)
            ok = goal->items[node].operation == PNC_SUM_AT_MOST ? declare_sum(s, node)
                                                                : define_node(s, node);
    PNC_EACH (transition, pnc_get_span(&s->named))
        ok = ok && define_transition(s, transition->index);
    if (!ok || !pnc_vector_push(s->ranges.context, &s->box, 0, PNC_INT(0)))
        return false;
    pnc_get_node_limit(s, 0, false, s->box.items);
    return pnc_exclude_pending_box(s);
}
