#include "pnml/colour/copies.h"

static constexpr int NODE_BYTES = 4;
static constexpr int COLOUR_BYTES = 8;

static const pnc_sort *get_sort(const pnc_copies *c, uint32_t sort) {
    return &c->model->terms.sorts.sorts.items[sort];
}

static bool add_to_key(pnc_copies *c, uint64_t value, size_t length) {
    unsigned char bytes[COLOUR_BYTES];
    for (size_t i = length; i--; value >>= 8)
        bytes[i] = (unsigned char)value;
    return pnc_append_bytes(c->model->context, &c->key, bytes, length);
}

static uint64_t read_key(const char *bytes, size_t length) {
    uint64_t value = 0;
    for (size_t i = 0; i < length; i++)
        value = value << 8 | (unsigned char)bytes[i];
    return value;
}

bool pnc_make_place_key(pnc_copies *c, uint32_t place, uint64_t colour) {
    c->key.count = 0;
    return add_to_key(c, place, NODE_BYTES) && add_to_key(c, colour, COLOUR_BYTES);
}

bool pnc_make_binding_key(pnc_copies *c, uint32_t transition) {
    const uint32_t node = c->model->coloured_net->places + transition;
    c->key.count = 0;
    bool ok = add_to_key(c, node, NODE_BYTES);
    for (size_t i = c->first_variables[node]; ok && i < c->first_variables[node + 1]; i++)
        ok = add_to_key(c, c->model->binder.binding[c->variables.items[i].ast_node], COLOUR_BYTES);
    return ok;
}

uint32_t pnc_get_key_node(pnc_key key) {
    return (uint32_t)read_key(key.bytes, NODE_BYTES);
}

uint64_t pnc_get_key_colour(pnc_key key, size_t position) {
    return read_key(key.bytes + NODE_BYTES + position * COLOUR_BYTES, COLOUR_BYTES);
}

int pnc_compare_keys(const void *a, const void *b) {
    const pnc_key *left = a, *right = b;
    return memcmp(left->bytes, right->bytes,
                  left->length < right->length ? left->length : right->length);
}

bool pnc_format_key(pnc_copies *c, pnc_key key) {
    pnc_model *m = c->model;
    const uint32_t node = pnc_get_key_node(key);
    if (node < m->coloured_net->places)
        return pnc_format_place(m, node, pnc_get_key_colour(key, 0));
    if (c->spelled != node && !pnc_model_bind(m, node - m->coloured_net->places, nullptr))
        return false;
    c->spelled = node;
    for (size_t i = c->first_variables[node]; i < c->first_variables[node + 1]; i++)
        m->binder.binding[c->variables.items[i].ast_node] =
            pnc_get_key_colour(key, i - c->first_variables[node]);
    return pnc_format_binding(m, node - m->coloured_net->places);
}

// NOLINTNEXTLINE(misc-no-recursion): bounded by PNC_DEEPEST_TERM
static bool add_syllables(pnc_copies *c, pnc_syllable full) {
    const pnc_sort *sort = get_sort(c, full.sort);
    if (sort->word != PNC_W_PRODUCT)
        return PNC_PUSH(c->model->context, c->syllables, full) &&
               pnc_charge_work(c->model->context, 16);
    pnc_syllable part = full;
    part.unit *= sort->size;
    for (size_t i = 0; i < sort->parts.count; i++, part.is_first = false) {
        part.sort = sort->parts.items[i];
        part.unit /= get_sort(c, part.sort)->size;
        if (!add_syllables(c, part))
            return false;
    }
    return true;
}

static bool open_node(pnc_copies *c, uint32_t node) {
    pnc_model *m = c->model;
    if (node < m->coloured_net->places)
        return m->sorts[node] == PNC_DOT_SORT ||
               add_syllables(c, (pnc_syllable){m->sorts[node], PNC_NONE, 1, true});
    bool ok = pnc_model_bind(m, node - m->coloured_net->places, nullptr);
    for (size_t i = 0; ok && i < m->binder.variables.count; i++)
        ok = PNC_PUSH(m->context, c->variables, m->binder.variables.items[i]);
    for (size_t i = 0; ok && i < m->spelled.count; i++)
        ok = add_syllables(
            c, (pnc_syllable){m->spelled.items[i].sort, m->spelled.items[i].ast_node, 1, true});
    return ok;
}

bool pnc_copies_open(pnc_copies *c) {
    pnc_model *m = c->model;
    const uint32_t nodes = m->coloured_net->places + m->coloured_net->transitions;
    bool ok = PNC_NEW(m->context, c->first_variables, (size_t)nodes + 1) &&
              PNC_NEW(m->context, c->first_syllables, (size_t)nodes + 1) &&
              PNC_NEW(m->context, c->glossaries, m->terms.sorts.sorts.count);
    c->spelled = PNC_NONE;
    for (uint32_t node = 0; ok && node < nodes; node++) {
        ok = open_node(c, node);
        c->first_variables[node + 1] = c->variables.count;
        c->first_syllables[node + 1] = c->syllables.count;
    }
    return ok;
}

void pnc_copies_free(pnc_copies *c) {
    for (size_t i = 0; c->glossaries && i < c->model->terms.sorts.sorts.count; i++) {
        pnc_strings_free(&c->glossaries[i].names);
        pnc_free(c->glossaries[i].latest.items);
        pnc_free(c->glossaries[i].earlier);
    }
    pnc_free(c->glossaries);
    pnc_free(c->variables.items);
    pnc_free(c->syllables.items);
    pnc_free(c->first_variables);
    pnc_free(c->first_syllables);
    pnc_free(c->key.items);
}
