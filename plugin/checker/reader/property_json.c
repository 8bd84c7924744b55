#include "checker/reader/property_json.h"

#include "checker/reader/exclusions.h"
#include "checker/reader/ranking_function.h"
#include "net/extension.h"

static bool load_transitions(const pnc_loader *l, const json_t *list, pnc_vector *transitions) {
    uint32_t t = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(list); i++)
        ok = pnc_load_id(l, PNC_TRANSITION, json_string_value(json_array_get(list, i)), "enabled",
                         &t) &&
             pnc_vector_push(l->context, transitions, t, PNC_INT(1));
    pnc_vector_normalise(transitions, 0);
    return ok;
}

// NOLINTNEXTLINE(misc-no-recursion): pnc_formula_insert() bounds the depth
static bool load_node(const pnc_loader *l, const json_t *node, unsigned depth,
                      pnc_formula *formula) {
    const size_t index = formula->count;
    const json_t *operands = nullptr;
    pnc_operator operation = PNC_AND;
    while (operation < PNC_SUM_AT_MOST && !json_object_get(node, pnc_operator_names[operation]))
        operation++;
    PNC_REQUIRE(l->context, json_object_size(node) == (operation == PNC_SUM_AT_MOST ? 2U : 1U),
                "a node of the formula is not of exactly one kind");
    bool ok = pnc_formula_insert(l->context, formula, index, operation, depth);
    if (operation == PNC_SUM_AT_MOST)
        return ok && pnc_load_vector(l, node, "sum", PNC_WEIGHTS, &formula->items[index].terms) &&
               pnc_load_number(l, json_object_get(node, "most"), "most",
                               &formula->items[index].max);
    ok = ok &&
         (operation == PNC_NOT ? load_node(l, json_object_get(node, "not"), depth + 1, formula)
                               : pnc_load_list(l, node, pnc_operator_names[operation], &operands));
    if (operation == PNC_ANY_ENABLED)
        return ok && load_transitions(l, operands, &formula->items[index].terms);
    for (size_t i = 0; ok && i < json_array_size(operands); i++)
        ok = load_node(l, json_array_get(operands, i), depth + 1, formula);
    if (ok)
        pnc_formula_end_node(formula, index);
    return ok;
}

static bool load_property(const pnc_loader *l, const json_t *stored, pnc_property *property) {
    const char *id = json_string_value(json_object_get(stored, "id"));
    const json_t *formula = json_object_get(stored, "formula");
    unsigned kind = 0;
    if (!pnc_load_word(l, stored, "kind", pnc_property_kind_names, 3, &kind) ||
        !(property->id = pnc_duplicate_string(l->context, id ? id : "")))
        return false;
    property->kind = kind;
    if (kind != PNC_MAXIMUM)
        return load_node(l, formula, 1, &property->formula);
    PNC_REQUIRE(l->context, json_object_size(formula) == 1,
                "the formula of `MAX` is not just a `sum`");
    return pnc_formula_insert(l->context, &property->formula, 0, PNC_SUM_AT_MOST, 1) &&
           pnc_load_vector(l, formula, "sum", PNC_WEIGHTS, &property->formula.items[0].terms);
}

static bool load_count(const pnc_loader *l, const json_t *text, const char *key, bool allows_omega,
                       pnc_int *count) {
    pnc_int_set(count, PNC_OMEGA);
    if (allows_omega && pnc_is_omega_text(text))
        return true;
    if (!pnc_load_number(l, text, key, count))
        return false;
    PNC_REQUIRE(l->context, pnc_int_get_sign(*count) >= 0, "`%s` has a negative count", key);
    return true;
}

bool pnc_load_property_parameters(const pnc_loader *l, const json_t *root, pnc_question *question) {
    const pnc_question_type *type = pnc_get_type(question);
    question->has_limit = type->takes_limit && json_object_get(root, "limit");
    if (type->takes_properties)
        return PNC_PUSH(l->context, question->properties, (pnc_property){0}) &&
               load_property(l, json_object_get(root, "property"), question->properties.items);
    return !question->has_limit ||
           load_count(l, json_object_get(root, "limit"), "limit", false, &question->limit);
}

static bool load_refutation(const pnc_loader *l, const json_t *stored, pnc_result *result) {
    pnc_formula_refutation *no = &result->formula_refutation;
    const char *prefix = json_string_value(json_object_get(stored, "prefix"));
    PNC_SCOPED(pnc_formula_free) pnc_formula goal = {0};
    PNC_SCOPED(pnc_vector_free) pnc_vector named = {0};
    if (json_object_get(stored, "markings"))
        return pnc_load_size(l, stored, "markings", &no->markings) &&
               (!json_object_get(stored, "forget") ||
                pnc_load_places(l, stored, "forget", &no->forget));
    PNC_REQUIRE(l->context, prefix && !pnc_is_prefix_of_id(l->net, prefix),
                "the refutation needs `markings`, or a `prefix` that starts no id");

    pnc_loader variables = *l;
    variables.variables = &(pnc_variable_names){prefix, &goal, &named};
    return (no->prefix = pnc_duplicate_string(l->context, prefix)) &&
           pnc_load_rows(l, stored, "uncoverable", PNC_TOKENS, &no->uncoverable) &&
           pnc_make_goal(l->context, pnc_get_property(result), result->value, &goal) &&
           pnc_list_named_transitions(l->context, &goal, &named) &&
           pnc_load_ranking_function(&variables, stored, false, &no->facts) &&
           (!json_object_get(stored, "exclusions") || pnc_load_exclusions(l, stored));
}

bool pnc_load_query(const pnc_loader *l, const json_t *root, const json_t *proof,
                    pnc_result *result) {
    pnc_loader runs = *l;
    runs.allows_pumps = pnc_get_property(result)->kind == PNC_MAXIMUM;
    return (!runs.allows_pumps ||
            load_count(l, json_object_get(root, "value"), "value", true, &result->value)) &&
           (!pnc_has_property_run(result) || pnc_load_run(&runs, proof, "run", &result->run)) &&
           (!pnc_has_formula_refutation(result) ||
            load_refutation(l, json_object_get(proof, "refutation"), result));
}

/* By place, with `absent` for those that it does not name. */
static bool load_counts(const pnc_loader *l, const json_t *root, const char *key, pnc_int absent,
                        pnc_int **counts) {
    json_t *object = json_object_get(root, key), *text = nullptr;
    const char *id = nullptr;
    uint32_t p = 0;
    PNC_REQUIRE(l->context, json_is_object(object), "`%s` is missing or not an object", key);
    bool ok = PNC_NEW(l->context, *counts, l->net->places);
    for (; ok && p < l->net->places; p++)
        (*counts)[p] = absent;
    json_object_foreach(object, id, text) {
        ok = ok && pnc_load_id(l, PNC_PLACE, id, key, &p) &&
             load_count(l, text, key, pnc_int_is(absent, 0), &(*counts)[p]);
    }
    return ok;
}

bool pnc_load_bounds(const pnc_loader *l, const json_t *root, const json_t *proof,
                     pnc_result *result) {
    pnc_loader runs = *l;
    runs.allows_pumps = true;
    result->bound_count = l->net->places;
    return load_counts(l, root, "most", PNC_OMEGA, &result->limits) &&
           (!json_object_get(root, "reached") ||
            load_counts(l, root, "reached", PNC_INT(0), &result->reached)) &&
           pnc_load_runs(&runs, proof, &result->runs) && pnc_load_exclusions(l, proof);
}

bool pnc_load_stability(const pnc_loader *l, const json_t *root, const json_t *proof,
                        pnc_result *result) {
    pnc_loader totals = *l;
    totals.net = pnc_get_coloured_or_own_net(l->net);
    result->stable_verdict = result->stated_verdict;
    return pnc_load_node_set(&totals, root, "stable", PNC_PLACE, &result->stable) &&
           pnc_load_runs(l, proof, &result->runs) && pnc_load_exclusions(l, proof);
}
