#include "pnml/colour/model.h"

#include "net/fresh_ids.h"

#include <stdio.h>

static bool fill_model(pnc_context *context, uint32_t **items, size_t count) {
    if (!PNC_NEW(context, *items, count))
        return false;
    memset(*items, 0xFF, count * sizeof **items);
    return true;
}

/* Leaves each label's AST node where its sort or term will stand. */
static bool distribute_labels(pnc_model *m, const pnc_syntax *syntax, uint32_t *inscriptions) {
    uint32_t *const owners[] = {nullptr, m->sorts, m->markings, m->guards, inscriptions};
    for (size_t i = 0; i < syntax->labels.count; i++) {
        const pnc_coloured_label label = syntax->labels.items[i];
        if (label.kind == PNC_DECLARATION)
            continue;
        if (owners[label.kind][label.owner] != PNC_NONE)
            return pnc_fail_at_ast_node(m->context, syntax, label.root,
                                        "is the second of its kind in one node or arc");
        owners[label.kind][label.owner] = label.root;
    }
    return true;
}

static bool read_place(pnc_model *m, uint32_t place) {
    const pnc_int plain = pnc_span_get_value(pnc_get_span(&m->coloured_net->initial), place);
    const uint32_t ast_node = m->markings[place], type = m->sorts[place];
    m->sorts[place] = PNC_DOT_SORT;
    if (type != PNC_NONE && !pnc_get_sort(&m->terms.sorts, type, &m->sorts[place]))
        return false;
    if (ast_node != PNC_NONE)
        return pnc_term_read(&m->terms, ast_node, PNC_MULTISET, m->sorts[place],
                             &m->markings[place]) &&
               (!m->terms.terms.items[m->markings[place]].has_variable ||
                pnc_fail_at_ast_node(m->context, m->terms.sorts.syntax, ast_node,
                                     "of an initial marking has a variable"));
    if (pnc_int_is(plain, 0))
        return true;
    return m->sorts[place] == PNC_DOT_SORT
               ? pnc_make_dots_term(&m->terms, plain, &m->markings[place])
               : PNC_FAIL(
                     m->context, PNC_MALFORMED,
                     m->coloured_net->symbols.items[m->coloured_net->place_nodes.items[place].id]
                         .line,
                     "the coloured <place> '%.200s' has tokens, but no <hlinitialMarking> "
                     "that gives their colours",
                     pnc_get_id(m->coloured_net, PNC_PLACE, place));
}

static pnc_symbol get_node(const pnc_net *net, uint32_t symbol) {
    const pnc_symbol meaning = net->symbols.items[symbol];
    return pnc_is_alias(meaning.kind) ? net->symbols.items[meaning.index] : meaning;
}

static bool read_arc(pnc_model *m, const pnc_arc *plain, uint32_t number, uint32_t ast_node) {
    const pnc_symbol ends[] = {get_node(m->coloured_net, plain->source),
                               get_node(m->coloured_net, plain->target)};
    const bool input = ends[0].kind == PNC_PLACE;
    pnc_coloured_arc arc = {ends[input].index,  input ? PNC_FORWARD : PNC_BACKWARD,
                            ends[!input].index, 0,
                            plain->line,        number};
    if (ast_node == PNC_NONE && m->sorts[arc.place] != PNC_DOT_SORT)
        return PNC_FAIL(m->context, PNC_MALFORMED, arc.line,
                        "an <arc> at the coloured place '%.200s' has no <hlinscription>",
                        pnc_get_id(m->coloured_net, PNC_PLACE, arc.place));
    return (ast_node == PNC_NONE ? pnc_make_dots_term(&m->terms, plain->weight, &arc.term)
                                 : pnc_term_read(&m->terms, ast_node, PNC_MULTISET,
                                                 m->sorts[arc.place], &arc.term)) &&
           PNC_PUSH(m->context, m->arcs, arc);
}

static int compare_arcs(const void *left, const void *right) {
    const pnc_coloured_arc *a = left, *b = right;
    return a->transition != b->transition ? pnc_compare_indices(&a->transition, &b->transition)
           : a->side != b->side           ? pnc_compare_indices(&a->side, &b->side)
           : a->place != b->place         ? pnc_compare_indices(&a->place, &b->place)
                                          : pnc_compare_indices(&a->term, &b->term);
}

bool pnc_model_read(pnc_model *m, const pnc_syntax *syntax, const pnc_arc *arcs, size_t count) {
    pnc_context *context = m->context;
    const uint32_t places = m->coloured_net->places, transitions = m->coloured_net->transitions;
    uint32_t *inscriptions = nullptr;
    m->terms.stopped_at_zero = &m->stopped_at_zero;
    m->terms.far_colours = &m->far_colours;
    m->terms.sorts = (pnc_sorts){.context = context, .syntax = syntax};
    bool ok = pnc_syntax_check(context, syntax) && pnc_sorts_start(&m->terms.sorts) &&
              pnc_binder_open(&m->binder, &m->terms) && fill_model(context, &m->sorts, places) &&
              fill_model(context, &m->markings, places) &&
              fill_model(context, &m->guards, transitions) &&
              fill_model(context, &inscriptions, count) &&
              PNC_NEW(context, m->first_arcs, (size_t)transitions + 1) &&
              distribute_labels(m, syntax, inscriptions);
    for (uint32_t p = 0; ok && p < places; p++)
        ok = read_place(m, p);
    for (uint32_t t = 0; ok && t < transitions; t++)
        ok = m->guards[t] == PNC_NONE ||
             pnc_term_read(&m->terms, m->guards[t], PNC_COLOUR, PNC_BOOL_SORT, &m->guards[t]);
    for (size_t i = 0; ok && i < count; i++)
        ok = pnc_int_is(arcs[i].weight, 0) || read_arc(m, &arcs[i], (uint32_t)i, inscriptions[i]);
    pnc_free(inscriptions);
    if (ok && m->arcs.count)
        qsort(m->arcs.items, m->arcs.count, sizeof *m->arcs.items, compare_arcs);
    for (size_t t = 0, i = 0; ok && t < transitions; m->first_arcs[++t] = i)
        while (i < m->arcs.count && m->arcs.items[i].transition == t)
            i++;
    return ok;
}

bool pnc_model_bind(pnc_model *m, uint32_t transition, bool (*requested)(const pnc_term *term)) {
    bool ok = pnc_binder_start(&m->binder, m->guards[transition]);
    for (size_t i = m->first_arcs[transition]; ok && i < m->first_arcs[transition + 1]; i++) {
        const uint32_t term = m->arcs.items[i].term;
        ok = (requested && !requested(&m->terms.terms.items[term])) ||
             pnc_binder_add(&m->binder, term);
    }
    m->spelled.count = 0;
    for (size_t i = 0; ok && i < m->binder.variables.count; i++)
        ok = m->binder.variables.items[i].sort == PNC_DOT_SORT ||
             PNC_PUSH(m->context, m->spelled, m->binder.variables.items[i]);
    if (ok && m->spelled.count)
        qsort(m->spelled.items, m->spelled.count, sizeof *m->spelled.items, pnc_compare_indices);
    return ok;
}

static bool add(pnc_model *m, pnc_bytes *text, const char *more) {
    return pnc_append_bytes(m->context, text, more, strlen(more));
}

static bool format_stem(pnc_model *m, pnc_kind kind, uint32_t node) {
    m->id.count = m->name.count = 0;
    return add(m, &m->id, pnc_get_id(m->coloured_net, kind, node)) &&
           add(m, &m->name, pnc_get_label(m->coloured_net, kind, node));
}

static bool make_id_safe(pnc_model *m) {
    pnc_bytes *id = &m->id;
    if (pnc_is_safe_id(id->items, PNC_XML_IDS))
        return true;
    for (char *c = id->items; *c; c++)
        if (!(*c >= '0' && *c <= '9') && !((*c | ' ') >= 'a' && (*c | ' ') <= 'z') && *c != '-' &&
            *c != '.')
            *c = '_';
    if (pnc_is_safe_id(id->items, PNC_XML_IDS))
        return true;
    if (!pnc_append_bytes(m->context, id, "_", 1))
        return false;
    memmove(id->items + 1, id->items, id->count - 1);
    id->items[0] = '_';
    return true;
}

bool pnc_format_place(pnc_model *m, uint32_t place, uint64_t colour) {
    const uint32_t sort = m->sorts[place];
    return format_stem(m, PNC_PLACE, place) &&
           (sort == PNC_DOT_SORT ||
            (add(m, &m->id, "_") && pnc_format_colour(&m->terms.sorts, sort, colour, "_", &m->id) &&
             add(m, &m->name, "(") &&
             pnc_format_colour(&m->terms.sorts, sort, colour, ",", &m->name) &&
             add(m, &m->name, ")"))) &&
           make_id_safe(m);
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Such as eat_x3 or eat_x_red, and eat(x=3). */
bool pnc_format_binding(pnc_model *m, uint32_t transition) {
    const pnc_sorts *sorts = &m->terms.sorts;
    if (!format_stem(m, PNC_TRANSITION, transition))
        return false;
    for (size_t i = 0; i < m->spelled.count; i++) {
        const pnc_variable variable = m->spelled.items[i];
        const uint64_t colour = m->binder.binding[variable.ast_node];
        const char *name = pnc_get_ast_node_text(
            sorts->syntax, variable.ast_node,
            *pnc_get_ast_node_text(sorts->syntax, variable.ast_node, 1) != '\0');
        if (!add(m, &m->name, i ? "," : "(") || !add(m, &m->name, name) || !add(m, &m->name, "=") ||
            !add(m, &m->id, "_") || !add(m, &m->id, name))
            return false;
        const size_t value = m->name.count;
        if (!pnc_format_colour(sorts, variable.sort, colour, ";", &m->name) ||
            ((!is_digit(m->name.items[value]) || is_digit(m->id.items[m->id.count - 1])) &&
             !add(m, &m->id, "_")) ||
            !pnc_format_colour(sorts, variable.sort, colour, "_", &m->id))
            return false;
    }
    return (!m->spelled.count || add(m, &m->name, ")")) && make_id_safe(m);
}

bool pnc_report_binding_error(pnc_model *m, uint32_t transition) {
    const pnc_error error = m->context->error;
    if (!pnc_clear_error(m->context, PNC_MALFORMED))
        return false;
    return pnc_format_binding(m, transition) &&
           PNC_FAIL(m->context, error.status, error.line, "%s in %.300s", error.message,
                    m->name.items);
}

void pnc_model_free(pnc_model *m) {
    pnc_terms_free(&m->terms);
    pnc_strings_free(&m->far_colours);
    pnc_binder_close(&m->binder);
    pnc_free(m->sorts);
    pnc_free(m->markings);
    pnc_free(m->guards);
    pnc_free(m->arcs.items);
    pnc_free(m->first_arcs);
    pnc_free(m->id.items);
    pnc_free(m->name.items);
    pnc_free(m->spelled.items);
}
