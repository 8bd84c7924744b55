#include "pnml/colour/ids.h"

#include "pnml/colour/readings.h"

#include <inttypes.h>
#include <stdio.h>

/* Whether this is the id of a coloured node other than `node`, which may be PNC_NONE. */
static bool is_reserved(const pnc_net *coloured_net, const char *id, size_t length, uint32_t node) {
    const uint32_t drawn = pnc_strings_find(&coloured_net->ids, id, length);
    return drawn != PNC_NONE && (node == PNC_NONE || drawn != pnc_get_node(coloured_net, node)->id);
}

static bool add_number(pnc_model *m, uint64_t number) {
    char suffix[24];
    const size_t length = (size_t)snprintf(suffix, sizeof suffix, ".%" PRIu64, number);
    return pnc_append_bytes(m->context, &m->id, suffix, length);
}

bool pnc_name_next(pnc_model *m, uint32_t node, pnc_builder *full, uint32_t *symbol) {
    const size_t number = full->net->ids.ends.count;
    for (;;) {
        if (!is_reserved(m->coloured_net, m->id.items, m->id.count, node)) {
            if (!pnc_build_symbol(m->context, full, m->id.items, m->id.count, symbol))
                return false;
            if (*symbol == number)
                return true;
        }
        if (!add_number(m, number))
            return false;
    }
}

/* Whether the first bytes of the model's id are reserved, or are the id of some node that comes
 * before `key`. Without a key any node counts. This spoils the model's id. */
static bool is_taken(pnc_copies *c, size_t length, const pnc_key *key, bool *taken) {
    pnc_model *m = c->model;
    pnc_strings readings = {0};
    pnc_bytes id = {0};
    *taken =
        is_reserved(m->coloured_net, m->id.items, length, key ? pnc_get_key_node(*key) : PNC_NONE);
    bool ok = *taken || (pnc_append_bytes(m->context, &id, m->id.items, length) &&
                         pnc_find_readings(c, id.items, length, &readings));
    for (uint32_t i = 0; ok && !*taken && i < readings.ends.count; i++) {
        const pnc_key other = pnc_get_key(&readings, i);
        if ((key && pnc_compare_keys(&other, key) >= 0) ||
            is_reserved(m->coloured_net, id.items, length, pnc_get_key_node(other)))
            continue;
        ok = pnc_format_key(c, other);
        *taken = ok && strcmp(m->id.items, id.items) == 0;
    }
    pnc_strings_free(&readings);
    pnc_free(id.items);
    return ok;
}

/* How many nodes come before this one. */
static bool find_number(pnc_copies *c, pnc_key key, uint64_t *number) {
    pnc_model *m = c->model;
    const uint32_t node = pnc_get_key_node(key), places = m->coloured_net->places;
    *number = node < places ? pnc_get_key_colour(key, 0) : 0;
    for (uint32_t p = 0; p < node && p < places; p++)
        *number += m->terms.sorts.sorts.items[m->sorts[p]].size;
    c->spelled = PNC_NONE;
    for (uint32_t t = 0; places + t <= node && pnc_model_bind(m, t, nullptr); t++)
        while (*number <= INT32_MAX && pnc_binder_next(&m->binder, m->binder.variables.count) &&
               pnc_make_binding_key(c, t)) {
            if (pnc_compare_keys(&(pnc_key){c->key.items, c->key.count}, &key) == 0)
                return true;
            ++*number;
        }
    return !pnc_is_stopped(m->context);
}

/* The length of an id without a point and digits at its end. */
static size_t strip_number(const char *id) {
    const char *point = strrchr(id, '.');
    return point && point[1] && !point[1 + strspn(point + 1, "0123456789")] ? (size_t)(point - id)
                                                                            : strlen(id);
}

static bool reject_collision(const pnc_model *m) {
    return PNC_FAIL(m->context, PNC_LIMIT, 0,
                    "the id '%.200s' is too ambiguous to unfold only a part", m->id.items);
}

/* It refuses where the whole might have given out an id with a number twice. */
bool pnc_name_key(pnc_copies *c, pnc_key key) {
    pnc_model *m = c->model;
    uint64_t number = 0;
    bool taken = false, is_ambiguous = false;
    if (!pnc_format_key(c, key) || !is_taken(c, m->id.count, &key, &taken) ||
        !pnc_format_key(c, key))
        return false;
    const size_t stem = strip_number(m->id.items);
    if (stem < m->id.count &&
        (!is_taken(c, stem, nullptr, &is_ambiguous) || !pnc_format_key(c, key)))
        return false;
    if (is_ambiguous)
        return reject_collision(m);
    if (!taken)
        return true;
    if (!find_number(c, key, &number) || !pnc_format_key(c, key) || !add_number(m, number) ||
        !is_taken(c, m->id.count, nullptr, &is_ambiguous))
        return false;
    if (is_ambiguous || number > INT32_MAX)
        return reject_collision(m);
    return pnc_format_key(c, key) && add_number(m, number);
}

static bool find_among(pnc_copies *c, const char *id, size_t length, pnc_strings *keys) {
    pnc_strings readings = {0};
    bool ok = pnc_find_readings(c, id, length, &readings);
    for (uint32_t i = 0; ok && i < readings.ends.count; i++) {
        const pnc_key key = pnc_get_key(&readings, i);
        ok = pnc_name_key(c, key) &&
             (strcmp(c->model->id.items, id) != 0 ||
              pnc_strings_add(c->model->context, keys, key.bytes, key.length, &(uint32_t){0}));
    }
    pnc_strings_free(&readings);
    return ok;
}

bool pnc_find_copy(pnc_copies *c, const char *id, pnc_strings *keys) {
    const size_t length = strlen(id), stem = strip_number(id);
    if (length > c->model->context->limits[PNC_MAX_ID])
        return true;
    return find_among(c, id, length, keys) && (stem == length || find_among(c, id, stem, keys));
}
