#include "checker/reader/ranking_function.h"

/* A 0 counts here, unlike in a marking. */
static bool load_limits(const pnc_loader *l, const json_t *step, const char *key, bool from_above,
                        pnc_vector *box) {
    json_t *limits = json_object_get(step, key), *text = nullptr;
    const char *id = nullptr;
    PNC_REQUIRE(l->context, !limits || json_is_object(limits), "`%s` is not an object", key);
    json_object_foreach(limits, id, text) {
        if (!pnc_load_place(l, id, key, false, box))
            return false;
        pnc_entry *limit = &box->items[box->count - 1];
        limit->index = pnc_make_lower_limit(limit->index) + from_above;
        if (!pnc_load_number(l, text, key, &limit->value))
            return false;
        PNC_REQUIRE(
            l->context,
            pnc_int_get_sign(limit->value) >= 0 ||
                (l->variables && pnc_is_sum_variable(l->net, l->variables->goal, limit->index / 2)),
            "`%s` has a negative count", key);
        if (from_above)
            pnc_int_negate(&limit->value, limit->value);
    }
    return true;
}

static bool load_step(const pnc_loader *l, const json_t *stored, pnc_ranking_function_step *step) {
    const size_t limits =
        (json_object_get(stored, "least") ? 1U : 0U) + (json_object_get(stored, "most") ? 1U : 0U);
    PNC_REQUIRE(l->context, json_is_object(stored), "a step of the descent is not an object");
    if (json_object_size(stored) == limits) {
        step->kind = PNC_BY_BOX;
        return load_limits(l, stored, "least", false, &step->entries) &&
               load_limits(l, stored, "most", true, &step->entries);
    }
    PNC_REQUIRE(l->context, json_object_size(stored) == 1, "a step of the descent is of two kinds");
    if (json_object_get(stored, "bound")) {
        step->kind = PNC_BY_BOUND;
        return pnc_load_vector(l, stored, "bound", PNC_WEIGHTS, &step->entries);
    }
    pnc_loader places = *l;
    places.variables = nullptr;
    if (json_object_get(stored, "trap")) {
        step->kind = PNC_BY_TRAP;
        return pnc_load_places(&places, stored, "trap", &step->entries);
    }
    step->kind = PNC_BY_RUN;
    return pnc_load_run(l, stored, "run", &step->run);
}

bool pnc_load_ranking_function(const pnc_loader *outer, const json_t *stored, bool has_weights,
                               pnc_ranking_function *ranking_function) {
    pnc_exclusions none = {0}; /* since its steps cannot name the places of an unfolding */
    const pnc_loader *l = &(pnc_loader){outer->context, outer->net, &none, outer->variables, false};
    const json_t *steps = nullptr;
    ranking_function->is_given = true;
    bool ok = (!has_weights ||
               pnc_load_vector(l, stored, "weights", PNC_WEIGHTS, &ranking_function->weights)) &&
              pnc_load_list(l, stored, "steps", &steps);
    for (size_t i = 0; ok && i < json_array_size(steps); i++)
        ok = PNC_PUSH(l->context, ranking_function->steps, (pnc_ranking_function_step){0}) &&
             load_step(l, json_array_get(steps, i), &ranking_function->steps.items[i]);
    return ok;
}
