#include "pnml/colour/readings.h"

typedef struct {
    pnc_copies *copies;
    pnc_model *model;
    uint32_t node;
    uint64_t colour; /* of a place */
    pnc_strings *readings;
} parser;

/* An id may have lost any other character to a _. */
static char plain(char c) {
    const bool stays =
        (c >= '0' && c <= '9') || ((c | ' ') >= 'a' && (c | ' ') <= 'z') || c == '-' || c == '.';
    if (stays)
        return c;
    return '_';
}

/* What follows a word at the start of a plain text, or nullptr. */
static const char *after(const char *text, const char *word) {
    for (; text && *word; word++)
        text = *text == plain(*word) ? text + 1 : nullptr;
    return text;
}

static bool fill_glossary(pnc_model *m, uint32_t sort, pnc_glossary *g) {
    const uint64_t size = m->terms.sorts.sorts.items[sort].size;
    PNC_SCOPED(pnc_free_at) pnc_bytes name = {0};
    if (!PNC_NEW(m->context, g->earlier, size))
        return false;
    for (uint32_t colour = 0, index = 0; colour < size; colour++) {
        name.count = 0;
        if (!pnc_format_colour(&m->terms.sorts, sort, colour, "_", &name) ||
            !pnc_charge_work(m->context, 32))
            return false;
        for (size_t i = 0; i < name.count; i++)
            name.items[i] = plain(name.items[i]);
        if (!pnc_strings_add(m->context, &g->names, name.items, name.count, &index) ||
            (!(index < g->latest.count) && !PNC_PUSH(m->context, g->latest, PNC_NONE)))
            return false;
        g->earlier[colour] = g->latest.items[index];
        g->latest.items[index] = colour;
    }
    return true;
}

static bool store_reading(parser *p) {
    pnc_model *m = p->model;
    pnc_copies *c = p->copies;
    const bool is_place = p->node < m->coloured_net->places;
    const uint32_t guard = is_place ? PNC_NONE : m->guards[p->node - m->coloured_net->places];
    if (guard != PNC_NONE && !pnc_evaluate_colour(&m->terms, m->binder.binding, guard))
        return !pnc_is_stopped(m->context);
    return (is_place ? pnc_make_place_key(c, p->node, p->colour)
                     : pnc_make_binding_key(c, p->node - m->coloured_net->places)) &&
           pnc_strings_add(m->context, p->readings, c->key.items, c->key.count, &(uint32_t){0});
}

// NOLINTBEGIN(misc-no-recursion): each level takes a character of the id

static bool parse_from_offset(parser *p, size_t index, const char *text);

static bool parse_with_candidate(parser *p, size_t index, uint64_t colour, const char *rest) {
    const pnc_syllable *syllable = &p->copies->syllables.items[index];
    uint64_t *full =
        syllable->ast_node == PNC_NONE ? &p->colour : &p->model->binder.binding[syllable->ast_node];
    const uint64_t before = syllable->is_first ? 0 : *full;
    *full = before + colour * syllable->unit;
    const bool ok = parse_from_offset(p, index + 1, rest);
    *full = before;
    return ok;
}

static bool read_constant(parser *p, size_t index, const char *text) {
    const uint32_t number = p->copies->syllables.items[index].sort;
    const pnc_sort *sort = &p->model->terms.sorts.sorts.items[number];
    pnc_glossary *g = &p->copies->glossaries[number];
    if (sort->word == PNC_W_RANGE) {
        char *rest = nullptr;
        const uint64_t colour = (uint64_t)strtoll(text, &rest, 10) - (uint64_t)sort->start;
        return rest == text || colour >= sort->size || parse_with_candidate(p, index, colour, rest);
    }
    if (!g->earlier && !fill_glossary(p->model, number, g))
        return false;
    for (const char *end = text;; end++) {
        end += strcspn(end, "_");
        const uint32_t name = pnc_strings_find(&g->names, text, (size_t)(end - text));
        for (uint32_t colour = name == PNC_NONE ? name : g->latest.items[name]; colour != PNC_NONE;
             colour = g->earlier[colour])
            if (!parse_with_candidate(p, index, colour, end))
                return false;
        if (!pnc_charge_work(p->model->context, (size_t)(end - text)))
            return false;
        if (!*end)
            break;
    }
    return true;
}

static bool parse_from_offset(parser *p, size_t index, const char *text) {
    if (index == p->copies->first_syllables[p->node + 1])
        return *text || store_reading(p);
    const pnc_syllable *syllable = &p->copies->syllables.items[index];
    const pnc_syntax *syntax = p->model->terms.sorts.syntax;
    text = after(text, "_");
    if (syllable->is_first && syllable->ast_node != PNC_NONE) {
        text = after(text, pnc_get_ast_node_text(
                               syntax, syllable->ast_node,
                               *pnc_get_ast_node_text(syntax, syllable->ast_node, 1) != '\0'));
        if (after(text, "_") && !read_constant(p, index, text + 1))
            return false;
    }
    return !text || read_constant(p, index, text);
}

// NOLINTEND(misc-no-recursion)

static bool read_as_any_node(parser *p, const char *text) {
    const pnc_copies *c = p->copies;
    const pnc_net *coloured_net = p->model->coloured_net;
    for (p->node = 0; p->node < coloured_net->places + coloured_net->transitions; p->node++) {
        const char *rest = after(
            text, pnc_get_string(&coloured_net->ids, pnc_get_node(coloured_net, p->node)->id));
        if (!rest)
            continue;
        for (size_t i = c->first_variables[p->node]; i < c->first_variables[p->node + 1]; i++)
            p->model->binder.binding[c->variables.items[i].ast_node] = 0;
        p->colour = 0;
        if (!parse_from_offset(p, c->first_syllables[p->node], rest))
            return false;
    }
    return pnc_charge_work(p->model->context,
                           32 + coloured_net->places + coloured_net->transitions);
}

bool pnc_find_readings(pnc_copies *copies, const char *id, size_t length, pnc_strings *keys) {
    parser p = {.copies = copies, .model = copies->model, .readings = keys};
    PNC_SCOPED(pnc_free_at) pnc_bytes text = {0};
    if (!pnc_append_bytes(p.model->context, &text, id, length))
        return false;
    for (size_t i = 0; i < length; i++)
        text.items[i] = plain(text.items[i]);
    if (!read_as_any_node(&p, text.items))
        return false;
    /* An id that could not begin as its node's does was given a _ in front. */
    if (text.items[0] == '_' && !read_as_any_node(&p, text.items + 1))
        return false;
    return true;
}
