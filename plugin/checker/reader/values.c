#include "checker/reader/values.h"

#include <inttypes.h>
#include <stdio.h>

bool pnc_load_word(const pnc_loader *l, const json_t *object, const char *key,
                   const char *const *words, size_t count, unsigned *index) {
    const char *word = json_string_value(json_object_get(object, key));
    for (*index = 0; word && *index < count; ++*index)
        if (words[*index] && strcmp(word, words[*index]) == 0)
            return true;
    return PNC_REJECT(l->context, "`%s` is missing or has an unknown value", key);
}

bool pnc_load_number(const pnc_loader *l, const json_t *text, const char *key, pnc_int *number) {
    const uint64_t limit = l->context->report_digits;
    const size_t length = json_string_length(text); /* 0 for what is no string */
    if (length > limit)
        return PNC_FAIL(l->context, PNC_LIMIT, 0,
                        "a number in `%s` has more than %" PRIu64
                        " digits; --max-digits raises the limit",
                        key, limit);
    if (!pnc_int_parse(number, json_string_value(text), length))
        return PNC_REJECT(l->context, "`%s` needs decimal strings", key);
    return pnc_charge_work(l->context, 16 + length);
}

bool pnc_load_id(const pnc_loader *l, pnc_kind kind, const char *id, const char *key,
                 uint32_t *index) {
    *index = id ? pnc_find_node(l->net, kind, id, strlen(id)) : PNC_NONE;
    return *index != PNC_NONE ||
           PNC_REJECT(l->context, "`%s` names '%.200s', which is no %s of this net", key,
                      id ? id : "", kind == PNC_PLACE ? "place" : "transition");
}

bool pnc_is_omega_text(const json_t *text) {
    return json_is_string(text) && strcmp(json_string_value(text), "omega") == 0;
}

/* Of a node of the goal or of a transition that it names, or PNC_NONE. */
static uint32_t find_variable(const pnc_loader *l, const char *id) {
    const pnc_variable_names *names = l->variables;
    const size_t length = strlen(names->prefix);
    char canonical[32];
    if (strncmp(id, names->prefix, length) != 0)
        return pnc_find_transition_variable(l->net, names->goal, pnc_get_span(names->named),
                                            pnc_find_node(l->net, PNC_TRANSITION, id, strlen(id)));
    const unsigned long node = strtoul(id + length, nullptr, 10);
    (void)snprintf(canonical, sizeof canonical, "%lu", node);
    return strcmp(canonical, id + length) == 0 && node < names->goal->count &&
                   names->goal->items[node].operation != PNC_NOT
               ? l->net->places + (uint32_t)node
               : PNC_NONE;
}

bool pnc_load_place(const pnc_loader *l, const char *id, const char *key, bool of_residual_net,
                    pnc_vector *vector) {
    uint32_t index = l->variables && id ? find_variable(l, id) : PNC_NONE;
    if (index != PNC_NONE)
        return pnc_vector_push(l->context, vector, index, PNC_INT(1));
    return (of_residual_net && id && l->exclusions->details.count
                ? pnc_exclusions_get_place_index(l->context, l->exclusions, l->net, id, &index)
                : pnc_load_id(l, PNC_PLACE, id, key, &index)) &&
           pnc_vector_push(l->context, vector, index, PNC_INT(1));
}

bool pnc_load_object(const pnc_loader *l, json_t *object, const char *key, pnc_vector_kind kind,
                     pnc_vector *vector) {
    const size_t first = vector->count;
    const char *id = nullptr;
    json_t *text = nullptr;
    PNC_REQUIRE(l->context, json_is_object(object), "`%s` is missing or not an object", key);
    json_object_foreach(object, id, text) {
        if (!pnc_load_place(l, id, key, kind != PNC_TOKENS, vector))
            return false;
        pnc_int *value = &vector->items[vector->count - 1].value;
        *value = PNC_OMEGA;
        if (kind == PNC_OMEGA_MARKINGS && pnc_is_omega_text(text))
            continue;
        if (!pnc_load_number(l, text, key, value))
            return false;
        PNC_REQUIRE(l->context, kind == PNC_WEIGHTS || pnc_int_get_sign(*value) >= 0,
                    "`%s` has a negative count", key);
    }
    pnc_vector_normalise(vector, first);
    return true;
}

bool pnc_load_vector(const pnc_loader *l, const json_t *parent, const char *key,
                     pnc_vector_kind kind, pnc_vector *vector) {
    return pnc_load_object(l, json_object_get(parent, key), key, kind, vector);
}

bool pnc_load_list(const pnc_loader *l, const json_t *parent, const char *key,
                   const json_t **list) {
    *list = json_object_get(parent, key);
    return json_is_array(*list) || PNC_REJECT(l->context, "`%s` is missing or not a list", key);
}

bool pnc_load_places(const pnc_loader *l, const json_t *step, const char *key, pnc_vector *places) {
    const size_t first = places->count;
    const json_t *list = nullptr;
    bool ok = pnc_load_list(l, step, key, &list);
    for (size_t k = 0; ok && k < json_array_size(list); k++)
        ok = pnc_load_place(l, json_string_value(json_array_get(list, k)), key, true, places);
    pnc_vector_normalise(places, first);
    return ok;
}

bool pnc_load_rows(const pnc_loader *l, const json_t *parent, const char *key, pnc_vector_kind kind,
                   pnc_matrix *lines) {
    const json_t *list = nullptr;
    bool ok = !json_object_get(parent, key) || pnc_load_list(l, parent, key, &list);
    for (size_t k = 0; ok && k < json_array_size(list); k++)
        ok = pnc_load_object(l, json_array_get(list, k), key, kind, &lines->entries) &&
             pnc_matrix_end_row(l->context, lines);
    return ok;
}

static bool load_step(const pnc_loader *l, const json_t *step, pnc_vector *fire) {
    uint32_t transition = PNC_NONE;
    PNC_REQUIRE(l->context, json_array_size(step) == 2,
                "`fire` needs pairs of a transition and a count, or phases");
    return pnc_load_id(l, PNC_TRANSITION, json_string_value(json_array_get(step, 0)), "fire",
                       &transition) &&
           pnc_vector_push(l->context, fire, transition, PNC_INT(0)) &&
           pnc_load_number(l, json_array_get(step, 1), "fire", &fire->items[fire->count - 1].value);
}

typedef struct {
    const json_t *fire;
    size_t next, phase;
    size_t consumer; /* the phase that takes its next pair; SIZE_MAX just after an inner phase */
} open_phase;

typedef PNC_ARRAY(open_phase) open_phases;

static bool open_next_phase(const pnc_loader *l, const json_t *phase, open_phases *open,
                            pnc_run *run) {
    const json_t *fire = nullptr;
    if (open->count >= l->context->limits[PNC_MAX_DEPTH])
        return PNC_FAIL(l->context, PNC_LIMIT, 0,
                        "phases nest more than %" PRIu64 " deep; --max-depth raises the limit",
                        l->context->limits[PNC_MAX_DEPTH]);
    const json_t *repeat = json_object_get(phase, "repeat");
    if (!pnc_run_phase(l->context, run, PNC_INT(1)))
        return false;
    pnc_phase *last = &run->items[run->count - 1];
    last->is_pump = l->allows_pumps && !open->count && pnc_is_omega_text(repeat);
    return (last->is_pump || pnc_load_number(l, repeat, "repeat", &last->repeat)) &&
           pnc_load_list(l, phase, "fire", &fire) &&
           PNC_PUSH(l->context, *open, (open_phase){fire, 0, run->count - 1, run->count - 1});
}

/* Reads the next entry of the innermost open phase, or ends that phase. */
static bool load_entry(const pnc_loader *l, open_phases *open, pnc_run *run) {
    open_phase *top = &open->items[open->count - 1];
    const json_t *entry = json_array_get(top->fire, top->next++);
    if (!entry) {
        run->items[top->phase].inner = run->count - 1 - top->phase;
        open->count--;
        return true;
    }
    if (json_is_object(entry)) {
        top->consumer = SIZE_MAX;
        return open_next_phase(l, entry, open, run);
    }
    if (top->consumer == SIZE_MAX) {
        top->consumer = run->count;
        if (!pnc_run_phase(l->context, run, PNC_INT(1)))
            return false;
    }
    return load_step(l, entry, &run->items[top->consumer].fire);
}

bool pnc_load_phases(const pnc_loader *l, const json_t *phases, const char *key, pnc_run *run) {
    open_phases open = {0};
    bool ok = true;
    PNC_REQUIRE(l->context, json_is_array(phases), "`%s` is missing or not a list", key);
    for (size_t i = 0; ok && i < json_array_size(phases); i++)
        for (ok = open_next_phase(l, json_array_get(phases, i), &open, run); ok && open.count;)
            ok = load_entry(l, &open, run);
    pnc_free(open.items);
    return ok;
}

bool pnc_load_run(const pnc_loader *l, const json_t *proof, const char *key, pnc_run *run) {
    return pnc_load_phases(l, json_object_get(proof, key), key, run);
}

bool pnc_load_set(const pnc_loader *l, const json_t *root, const char *key, bool **set) {
    return pnc_load_node_set(l, root, key, PNC_TRANSITION, set);
}

bool pnc_load_node_set(const pnc_loader *l, const json_t *root, const char *key, pnc_kind kind,
                       bool **set) {
    const json_t *list = nullptr;
    if (!pnc_load_list(l, root, key, &list) ||
        !PNC_NEW(l->context, *set, kind == PNC_PLACE ? l->net->places : l->net->transitions))
        return false;
    for (uint32_t i = 0, min = 0, t = 0; i < json_array_size(list); i++, min = t + 1) {
        if (!pnc_load_id(l, kind, json_string_value(json_array_get(list, i)), key, &t))
            return false;
        PNC_REQUIRE(l->context, t >= min, "`%s` is not in document order", key);
        (*set)[t] = true;
    }
    return true;
}

bool pnc_append_runs(const pnc_loader *l, const json_t *list, pnc_runs *runs) {
    PNC_REQUIRE(l->context, json_is_array(list), "`runs` is missing or not a list");
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(list); i++)
        ok = PNC_PUSH(l->context, *runs, (pnc_run){0}) &&
             pnc_load_phases(l, json_array_get(list, i), "runs", &runs->items[runs->count - 1]);
    return ok;
}

bool pnc_load_runs(const pnc_loader *l, const json_t *proof, pnc_runs *runs) {
    return pnc_append_runs(l, json_object_get(proof, "runs"), runs);
}

bool pnc_load_size(const pnc_loader *l, const json_t *parent, const char *key, uint64_t *size) {
    pnc_int stated = {0};
    const bool ok = pnc_load_number(l, json_object_get(parent, key), key, &stated);
    pnc_int_lower(&stated, PNC_INT(INT64_MAX / 2));
    pnc_int_raise(&stated, PNC_INT(-1));
    *size = (uint64_t)pnc_int_get_small(stated);
    if (!ok)
        return false;
    PNC_REQUIRE(l->context, pnc_int_get_sign(stated) >= 0, "`%s` is negative", key);
    return true;
}

bool pnc_load_direction(const pnc_loader *l, const json_t *parent, pnc_direction *direction) {
    unsigned word = 0;
    const bool ok = pnc_load_word(l, parent, "direction", pnc_direction_names, 2, &word);
    *direction = word;
    return ok;
}
