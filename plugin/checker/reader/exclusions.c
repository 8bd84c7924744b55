#include "checker/reader/exclusions.h"

#include "checker/reader/ranking_function.h"

static bool load_detail(const pnc_loader *l, const json_t *step, pnc_rule rule) {
    const char *prefix = json_string_value(json_object_get(step, "prefix"));
    if (!PNC_PUSH(l->context, l->exclusions->details, (pnc_rule_detail){0}))
        return false;
    pnc_rule_detail *detail = &l->exclusions->details.items[l->exclusions->details.count - 1];
    if (rule == PNC_FACTS)
        return pnc_load_ranking_function(l, step, false, &detail->facts);
    if (rule == PNC_EXPLORED)
        return pnc_load_size(l, step, "markings", &detail->projections) &&
               (!json_object_get(step, "forget") ||
                pnc_load_places(l, step, "forget", &l->exclusions->places.entries));
    if (!pnc_load_direction(l, step, &detail->direction))
        return false;
    if (rule == PNC_UNCOVERABLE)
        return pnc_load_rows(l, step, "bounds", PNC_WEIGHTS, &detail->bounds) &&
               pnc_load_rows(l, step, "markings", PNC_WEIGHTS, &detail->markings);
    PNC_REQUIRE(l->context, prefix, "`prefix` is missing or not a string");
    return (detail->prefix = pnc_duplicate_string(l->context, prefix)) &&
           pnc_load_size(l, step, "markings", &detail->projections) &&
           pnc_load_places(l, step, "forget", &l->exclusions->places.entries) &&
           pnc_load_rows(l, step, "dead", PNC_OMEGA_MARKINGS, &detail->markings);
}

bool pnc_load_rule(const pnc_loader *l, const json_t *step, pnc_rule *rule) {
    pnc_direction direction = PNC_FORWARD;
    unsigned word = 0;
    if (!pnc_load_word(l, step, "rule", pnc_rule_names, PNC_LENGTH(pnc_rule_names), &word) ||
        (word == PNC_MARKABLE && !pnc_load_direction(l, step, &direction)))
        return false;
    *rule = word + direction;
    return true;
}

static bool load_step(const pnc_loader *l, const json_t *step, pnc_rule rule) {
    pnc_vector *entries = &l->exclusions->places.entries;
    if (rule >= PNC_UNCOVERABLE)
        return load_detail(l, step, rule);
    if (rule == PNC_RANKING)
        return pnc_load_vector(l, step, "weights", PNC_WEIGHTS, entries);
    return pnc_is_markable(rule) || pnc_load_places(l, step, "places", entries);
}

bool pnc_load_exclusions(const pnc_loader *l, const json_t *proof) {
    const json_t *steps = nullptr;
    pnc_rule rule = PNC_SIPHON;
    bool ok = pnc_load_list(l, proof, "exclusions", &steps);
    for (size_t i = 0; ok && i < json_array_size(steps); i++)
        ok = pnc_load_rule(l, json_array_get(steps, i), &rule) &&
             load_step(l, json_array_get(steps, i), rule) &&
             pnc_exclusions_end_step(l->context, l->exclusions, rule);
    return ok;
}
