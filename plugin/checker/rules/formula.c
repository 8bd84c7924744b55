#include "checker/rules/formula.h"

const char *const pnc_operator_names[5] = {"and", "or", "not", "enabled", "sum"};
const char *const pnc_property_kind_names[3] = {"EF", "AG", "MAX"};

bool pnc_formula_insert(pnc_context *context, pnc_formula *formula, size_t index,
                        pnc_operator operation, unsigned depth) {
    if (depth > PNC_MAX_FORMULA_DEPTH)
        return PNC_FAIL(context, PNC_LIMIT, 0, "a formula is nested more than %d levels deep",
                        PNC_MAX_FORMULA_DEPTH);
    if (formula->count >= PNC_MAX_FORMULA_NODES)
        return PNC_FAIL(context, PNC_LIMIT, 0,
                        "a formula has more than %d operators and comparisons",
                        PNC_MAX_FORMULA_NODES);
    if (!PNC_PUSH(context, *formula, (pnc_formula_node){0}))
        return false;
    pnc_formula_node *node = &formula->items[index];
    memmove(node + 1, node, (formula->count - 1 - index) * sizeof *node);
    *node = (pnc_formula_node){.operation = operation};
    pnc_formula_end_node(formula, index);
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion): the readers bound the depth
bool pnc_formula_holds(const pnc_net *net, const pnc_formula *formula, uint32_t node,
                       const pnc_int *tokens) {
    const pnc_formula_node *n = &formula->items[node];
    if (n->operation == PNC_SUM_AT_MOST) {
        PNC_SCOPED(pnc_int_clear) pnc_int sum = {0};
        pnc_span_compute_dot_product(&sum, pnc_get_span(&n->terms), tokens);
        return !pnc_int_is_less(n->max, sum);
    }
    PNC_EACH (transition, pnc_get_span(&n->terms))
        if (pnc_is_enabled(net, PNC_FORWARD, transition->index, tokens))
            return true;
    PNC_EACH_SUBFORMULA (child, formula, node)
        if (pnc_formula_holds(net, formula, child, tokens) == (n->operation == PNC_OR))
            return n->operation != PNC_AND;
    return n->operation == PNC_AND;
}

bool pnc_formula_has_enabled(const pnc_formula *formula) {
    for (size_t i = 0; i < formula->count; i++)
        if (formula->items[i].operation == PNC_ANY_ENABLED)
            return true;
    return false;
}

void pnc_formula_flag_places(const pnc_net *net, const pnc_formula *formula, bool *is_read) {
    for (const pnc_formula_node *n = formula->items; n < formula->items + formula->count; n++)
        PNC_EACH (term, pnc_get_span(&n->terms)) {
            const pnc_span places = n->operation == PNC_ANY_ENABLED
                                        ? pnc_get_preset(net, PNC_FORWARD, term->index)
                                        : (pnc_span){term, term + 1};
            PNC_EACH (place, places)
                is_read[place->index] = true;
        }
}

void pnc_formula_free(pnc_formula *formula) {
    for (size_t i = 0; i < formula->count; i++) {
        pnc_vector_free(&formula->items[i].terms);
        pnc_int_clear(&formula->items[i].max);
    }
    pnc_free(formula->items);
    *formula = (pnc_formula){0};
}

static bool append_nodes(pnc_context *context, pnc_formula *formula, const pnc_formula *nodes) {
    for (const pnc_formula_node *n = nodes->items; n < nodes->items + nodes->count; n++)
        if (!PNC_PUSH(context, *formula,
                      (pnc_formula_node){n->operation, n->size, {0}, pnc_int_copy(n->max)}) ||
            !pnc_vector_append(context, &formula->items[formula->count - 1].terms,
                               pnc_get_span(&n->terms)))
            return false;
    return true;
}

bool pnc_make_goal(pnc_context *context, const pnc_property *property, pnc_int value,
                   pnc_formula *goal) {
    const pnc_formula_node negation = {.operation = PNC_NOT,
                                       .size = (uint32_t)property->formula.count + 1};
    if ((property->kind != PNC_EF && !PNC_PUSH(context, *goal, negation)) ||
        !append_nodes(context, goal, &property->formula))
        return false;
    if (property->kind == PNC_MAXIMUM)
        pnc_int_set(&goal->items[1].max, value);
    return true;
}

bool pnc_are_equal_properties(const pnc_property *a, const pnc_property *b) {
    bool are_equal = a->kind == b->kind && a->formula.count == b->formula.count;
    for (size_t i = 0; are_equal && i < a->formula.count; i++) {
        const pnc_formula_node *x = &a->formula.items[i], *y = &b->formula.items[i];
        are_equal = x->operation == y->operation && x->size == y->size &&
                    pnc_int_compare(x->max, y->max) == 0 &&
                    pnc_span_equal(pnc_get_span(&x->terms), pnc_get_span(&y->terms));
    }
    return are_equal;
}

bool pnc_append_property(pnc_context *context, pnc_properties *list, const pnc_property *property) {
    if (!PNC_PUSH(context, *list, (pnc_property){.kind = property->kind}))
        return false;
    pnc_property *copy = &list->items[list->count - 1];
    return (copy->id = pnc_duplicate_string(context, property->id)) &&
           (!property->text || (copy->text = pnc_duplicate_string(context, property->text))) &&
           append_nodes(context, &copy->formula, &property->formula);
}

void pnc_properties_truncate(pnc_properties *list, size_t count) {
    while (list->count > count) {
        pnc_property *last = &list->items[--list->count];
        pnc_free(last->id);
        pnc_free(last->text);
        pnc_formula_free(&last->formula);
    }
}

void pnc_properties_free(pnc_properties *list) {
    pnc_properties_truncate(list, 0);
    pnc_free(list->items);
    *list = (pnc_properties){0};
}

bool pnc_list_named_transitions(pnc_context *context, const pnc_formula *goal,
                                pnc_vector *transitions) {
    for (const pnc_formula_node *n = goal->items; n < goal->items + goal->count; n++)
        if (n->operation == PNC_ANY_ENABLED &&
            !pnc_vector_append(context, transitions, pnc_get_span(&n->terms)))
            return false;
    pnc_vector_normalise(transitions, 0);
    return true;
}

uint32_t pnc_find_transition_variable(const pnc_net *net, const pnc_formula *goal,
                                      pnc_span transitions, uint32_t transition) {
    const pnc_entry *found =
        transitions.begin ? bsearch(&transition, transitions.begin, pnc_count_entries(transitions),
                                    sizeof(pnc_entry), pnc_compare_indices)
                          : nullptr;
    return found ? net->places + (uint32_t)goal->count + (uint32_t)(found - transitions.begin)
                 : PNC_NONE;
}
