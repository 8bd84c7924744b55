#include "pnml/colour/unfolding.h"

#include "pnml/colour/ids.h"

#include <stdio.h>

typedef struct {
    pnc_model *model;
    pnc_builder builder;
    pnc_indices *firsts;
} unfolder;

/* Declares the node that was just formatted. */
static bool declare_nodes(unfolder *u, pnc_kind kind, uint32_t coloured) {
    pnc_model *m = u->model;
    const uint32_t node = kind == PNC_PLACE ? coloured : m->coloured_net->places + coloured;
    uint32_t symbol = PNC_NONE;
    return pnc_charge_work(m->context, 32) && pnc_name_next(m, node, &u->builder, &symbol) &&
           pnc_build_declare(m->context, &u->builder, symbol, kind, 0) &&
           pnc_build_name(m->context, &u->builder, kind, m->id.items, m->name.items, m->name.count);
}

/* Appends a multiset on a coloured place, as tokens on that place's copies. */
static bool add_tokens(const unfolder *u, uint32_t place, uint32_t term, pnc_vector *entries) {
    const size_t begin = entries->count;
    const bool ok =
        pnc_add_multiset(&u->model->terms, u->model->binder.binding, term, PNC_INT(1), entries);
    for (size_t i = begin; i < entries->count; i++)
        entries->items[i].index += u->firsts[0].items[place];
    return ok && !pnc_is_stopped(u->model->context);
}

static bool add_arcs(const unfolder *u, uint32_t transition) {
    pnc_model *m = u->model;
    pnc_matrix *preset = u->builder.net->preset;
    const size_t begins[] = {preset[0].entries.count, preset[1].entries.count};
    for (size_t i = m->first_arcs[transition]; i < m->first_arcs[transition + 1]; i++) {
        const pnc_coloured_arc *arc = &m->arcs.items[i];
        if (!add_tokens(u, arc->place, arc->term, &preset[arc->side].entries))
            return pnc_report_binding_error(m, transition);
    }
    for (size_t side = 0; side < 2; side++)
        pnc_vector_normalise(&preset[side].entries, begins[side]);
    return pnc_charge_work(m->context,
                           4 * (m->first_arcs[transition + 1] - m->first_arcs[transition]));
}

static bool index_places(const unfolder *u) {
    const pnc_model *m = u->model;
    bool ok = PNC_PUSH(m->context, u->firsts[0], 0);
    for (uint32_t p = 0; ok && p < m->coloured_net->places; p++)
        ok = PNC_PUSH(m->context, u->firsts[0],
                      u->firsts[0].items[p] +
                          (uint32_t)m->terms.sorts.sorts.items[m->sorts[p]].size);
    return ok;
}

static bool add_nodes(unfolder *u, const pnc_extent *extent) {
    pnc_model *m = u->model;
    pnc_context *context = m->context;
    pnc_net *net = u->builder.net;
    if (!PNC_RESERVE(context, net->place_nodes, extent->places) ||
        !PNC_RESERVE(context, net->transition_nodes, extent->transitions) ||
        !PNC_RESERVE(context, net->symbols, extent->places + extent->transitions) ||
        !PNC_PUSH(context, u->firsts[1], 0))
        return false;
    for (uint32_t p = 0; p < m->coloured_net->places; p++) {
        for (uint32_t colour = 0; net->places < u->firsts[0].items[p + 1]; colour++)
            if (!pnc_format_place(m, p, colour) || !declare_nodes(u, PNC_PLACE, p))
                return false;
        if (m->markings[p] != PNC_NONE && !add_tokens(u, p, m->markings[p], &net->initial))
            return false;
    }
    pnc_vector_normalise(&net->initial, 0);
    for (uint32_t t = 0; t < m->coloured_net->transitions; t++) {
        if (!pnc_model_bind(m, t, nullptr))
            return false;
        while (pnc_binder_next(&m->binder, m->binder.variables.count))
            if (!pnc_format_binding(m, t) || !declare_nodes(u, PNC_TRANSITION, t) ||
                !add_arcs(u, t) || !pnc_matrix_end_row(context, &net->preset[0]) ||
                !pnc_matrix_end_row(context, &net->preset[1]))
                return false;
        if (pnc_is_stopped(context) || !PNC_PUSH(context, u->firsts[1], net->transitions))
            return false;
    }
    return true;
}

bool pnc_unfold_model(pnc_model *m, pnc_extent extent, pnc_net **net) {
    pnc_context *context = m->context;
    unfolder u = {.model = m};
    context->progress.phase = "unfolding";
    bool ok =
        pnc_finalise_extent(m, &extent) &&
        pnc_build_start(context, &u.builder, m->coloured_net->id, strlen(m->coloured_net->id));
    u.firsts = ok ? u.builder.net->colouring.firsts : nullptr;
    ok = ok && index_places(&u) && add_nodes(&u, &extent) &&
         pnc_build_matrices(context, u.builder.net) &&
         ((!pnc_count_rows(&m->coloured_net->finals) && !m->coloured_net->final_fault) ||
          (u.builder.net->final_fault =
               pnc_duplicate_string(context, "the file's final marking has no colours")));
    if (!ok) {
        pnc_build_release(&u.builder);
        return false;
    }
    *net = u.builder.net;
    (*net)->colouring.coloured_net = m->coloured_net;
    (*net)->ignored = m->coloured_net->ignored;
    (*net)->ordinal = m->coloured_net->ordinal;
    return true;
}

void pnc_advise_on_size(pnc_error *error) {
    const size_t length = strlen(error->message);
    if (error->status == PNC_LIMIT || error->status == PNC_EXHAUSTED)
        (void)snprintf(error->message + length, sizeof error->message - length,
                       ". `marking` needs only a part of it, and so do `marking --transitions` and "
                       "`check --support none` or `initial` if few bindings can fire; "
                       "--underlying drops the colours and analyses the skeleton");
}

void pnc_warn_of_subtraction(const pnc_model *m) {
    if (m->stopped_at_zero)
        pnc_emit_warning(m->context, m->stopped_at_zero,
                         "a <subtract> would go below zero; as in TAPAAL, it stops at zero");
}
