#include "checker/reader/unfolding.h"

#include "checker/reader/exclusions.h"
#include "pnml/colour/folded.h"
#include "pnml/colour/ids.h"
#include "pnml/colour/part.h"

/* Any key or string may be an id. `seen` holds those that were looked up. */
// NOLINTNEXTLINE(misc-no-recursion): bounded by the parser's depth
static bool find_named(pnc_unfolding_state *w, json_t *value, pnc_strings *seen,
                       pnc_strings *keys) {
    const char *text = json_string_value(value);
    bool ok = pnc_charge_work(w->model.context, 8);
    for (size_t i = 0; ok && i < json_array_size(value); i++)
        ok = find_named(w, json_array_get(value, i), seen, keys);
    for (void *at = json_object_iter(value); ok && at; at = json_object_iter_next(value, at))
        ok = pnc_find_copy(&w->copies, json_object_iter_key(at), keys) &&
             find_named(w, json_object_iter_value(at), seen, keys);
    if (!ok || !text || pnc_strings_find(seen, text, strlen(text)) != PNC_NONE)
        return ok;
    return pnc_strings_add(w->model.context, seen, text, strlen(text), &(uint32_t){0}) &&
           pnc_find_copy(&w->copies, text, keys);
}

static bool mark_places(pnc_unfolding_state *w, json_t *marking, pnc_growth *growth) {
    pnc_strings keys = {0};
    bool ok = true;
    for (void *at = json_object_iter(marking); ok && at; at = json_object_iter_next(marking, at))
        ok = pnc_find_copy(&w->copies, json_object_iter_key(at), &keys);
    for (uint32_t i = 0; ok && i < keys.ends.count; i++) {
        const pnc_key key = pnc_get_key(&keys, i);
        if (pnc_get_key_node(key) < w->model.coloured_net->places)
            ok = pnc_growth_mark(growth, pnc_get_key_node(key), pnc_get_key_colour(key, 0));
    }
    pnc_strings_free(&keys);
    return ok;
}

/* The nodes that the report names and, if its first rule is `markable`, all that this leaves. */
static bool unfold_part(const pnc_loader *l, const json_t *root, pnc_rule first,
                        pnc_result *result) {
    static const char *const fields[] = {"marking", "target",    "stuck",
                                         "cyclic",  "undecided", "certificate"};
    json_t *marking = pnc_has_marking(result) ? json_object_get(root, "marking") : nullptr;
    pnc_unfolding_state w = {0};
    pnc_growth growth = {0};
    pnc_strings seen = {0}, named = {0};
    bool ok = pnc_unfolding_state_open(l->context, l->net, &w) &&
              pnc_growth_start(&w.copies, pnc_get_rule_direction(first), &growth);
    if (pnc_is_markable(first))
        ok = ok && mark_places(&w, marking, &growth) && pnc_growth_close(&growth);
    for (size_t i = 0; ok && i < PNC_LENGTH(fields); i++)
        ok = find_named(&w, json_object_get(root, fields[i]), &seen, &named);
    ok = ok && pnc_build_part(&w, &growth, &named, &result->unfolded);
    pnc_growth_free(&growth);
    pnc_unfolding_state_free(&w);
    pnc_strings_free(&seen);
    pnc_strings_free(&named);
    return ok;
}

static bool is_skeleton_report(const json_t *root) {
    const json_t *ignored = json_object_get(json_object_get(root, "net"), "ignored");
    for (size_t i = 0; i < json_array_size(ignored); i++) {
        const char *feature = json_string_value(json_array_get(ignored, i));
        if (feature && strcmp(feature, pnc_feature_name(PNC_COLOURED)) == 0)
            return true;
    }
    return false;
}

/* Only a no about cycles through the model's own marking, or about none, carries over. */
static bool can_use_skeleton(const pnc_result *result) {
    return result->verdict == PNC_NO && pnc_is_about_cycles(&result->question) &&
           (!pnc_has_marking(result) || result->question.marking_source == PNC_FROM_MODEL);
}

/* The checker has the last word on that. */
static bool can_use_part(const pnc_result *result, pnc_rule first) {
    const pnc_question *question = &result->question;
    if (pnc_is_about_reachability(question))
        return true;
    if (pnc_seeks_one_cycle(question) || pnc_is_about_pair(question))
        if (result->verdict != PNC_NO)
            return true;
    return pnc_is_markable(first) && pnc_is_about_cycles(question) &&
           question->support != PNC_SUPPORT_ALL;
}

bool pnc_unfold_for_report(const pnc_loader *l, const json_t *root, pnc_result *result) {
    const json_t *steps = json_object_get(json_object_get(root, "certificate"), "exclusions");
    const bool is_past_limit = pnc_get_folded_model(l->net)->is_past_limit;
    pnc_rule first = PNC_SIPHON;
    if (json_object_get(root, "restart"))
        return pnc_unfold_fully(l->context, l->net, &result->unfolded);
    if (is_skeleton_report(root))
        return can_use_skeleton(result) ? pnc_get_skeleton(l->context, l->net, &result->unfolded)
                                        : pnc_unfold_fully(l->context, l->net, &result->unfolded);
    if (json_array_size(steps) && !pnc_load_rule(l, json_array_get(steps, 0), &first))
        return false;
    if (pnc_is_about_reachability(&result->question))
        first = PNC_MARKABLE;
    if (can_use_part(result, first) ||
        (is_past_limit && json_is_true(json_object_get(root, "part")))) {
        if (unfold_part(l, root, first, result))
            return true;
        if (is_past_limit || !pnc_clear_error(l->context, PNC_LIMIT))
            return false;
    }
    return pnc_unfold_fully(l->context, l->net, &result->unfolded);
}
