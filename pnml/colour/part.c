#include "pnml/colour/part.h"

#include "pnml/colour/folded.h"
#include "pnml/colour/ids.h"
#include "pnml/colour/unfolding.h"

typedef PNC_ARRAY(pnc_key) key_list;

typedef struct {
    pnc_copies *copies;
    pnc_model *model;
    pnc_strings places; /* by key, in the order in which they turn up */
    key_list bindings, sorted_places;
    pnc_builder builder;
} assembler;

static bool find_initial_colours(pnc_model *m, pnc_matrix *marking) {
    for (uint32_t p = 0; p < m->coloured_net->places; p++) {
        const size_t first = marking->entries.count;
        if (m->markings[p] != PNC_NONE &&
            !pnc_add_multiset(&m->terms, m->binder.binding, m->markings[p], PNC_INT(1),
                              &marking->entries))
            return false;
        pnc_vector_normalise(&marking->entries, first);
        if (pnc_is_stopped(m->context) || !pnc_matrix_end_row(m->context, marking))
            return false;
    }
    return true;
}

bool pnc_unfolding_state_open(pnc_context *context, const pnc_net *folded, pnc_unfolding_state *w) {
    w->folded = folded;
    w->copies.model = &w->model;
    return pnc_model_open(context, folded, &w->model) && pnc_copies_open(&w->copies) &&
           find_initial_colours(&w->model, &w->marking);
}

void pnc_unfolding_state_free(pnc_unfolding_state *w) {
    pnc_copies_free(&w->copies);
    pnc_matrix_free(&w->marking);
    pnc_model_free(&w->model);
}

static bool add_place(assembler *a, uint32_t place, uint32_t colour, uint32_t *index) {
    return pnc_make_place_key(a->copies, place, pnc_get_colour(&a->model->terms, colour)) &&
           pnc_charge_work(a->model->context, 16) &&
           pnc_strings_add(a->model->context, &a->places, a->copies->key.items,
                           a->copies->key.count, index);
}

static void sort_keys(key_list *keys) {
    size_t count = 0;
    if (keys->count)
        qsort(keys->items, keys->count, sizeof *keys->items, pnc_compare_keys);
    for (size_t i = 0; i < keys->count; i++)
        if (!count || pnc_compare_keys(&keys->items[count - 1], &keys->items[i]) != 0)
            keys->items[count++] = keys->items[i];
    keys->count = count;
}

static bool gather_places(assembler *a, const pnc_strings *keys) {
    pnc_context *context = a->model->context;
    bool ok = pnc_charge_work(context, 64 * keys->ends.count);
    for (uint32_t i = 0; ok && i < keys->ends.count; i++) {
        const pnc_key key = pnc_get_key(keys, i);
        ok = pnc_get_key_node(key) < a->model->coloured_net->places
                 ? pnc_strings_add(context, &a->places, key.bytes, key.length, &(uint32_t){0})
                 : PNC_PUSH(context, a->bindings, key);
    }
    return ok;
}

/* For now, places are numbered as they turn up. */
static bool add_arcs(assembler *a, pnc_key binding) {
    pnc_model *m = a->model;
    pnc_matrix *preset = a->builder.net->preset;
    const uint32_t transition = pnc_get_key_node(binding) - m->coloured_net->places;
    bool ok = pnc_format_key(a->copies, binding);
    for (size_t i = m->first_arcs[transition]; ok && i < m->first_arcs[transition + 1];) {
        const pnc_coloured_arc *arc = &m->arcs.items[i];
        pnc_vector *entries = &preset[arc->side].entries;
        size_t k = entries->count;
        for (ok = pnc_evaluate_arcs(m, &i, entries); ok && k < entries->count; k++)
            ok = add_place(a, arc->place, entries->items[k].index, &entries->items[k].index);
    }
    return ok && pnc_matrix_end_row(m->context, &preset[0]) &&
           pnc_matrix_end_row(m->context, &preset[1]);
}

static bool renumber_arcs(pnc_context *context, pnc_matrix *arcs, const uint32_t *numbers) {
    pnc_matrix sorted = {0};
    bool ok = true;
    for (uint32_t t = 0; ok && t < pnc_count_rows(arcs); t++) {
        const size_t first = sorted.entries.count;
        PNC_EACH (arc, pnc_get_row(arcs, t))
            ok = ok && pnc_vector_push(context, &sorted.entries, numbers[arc->index], arc->value);
        pnc_vector_normalise(&sorted.entries, first);
        ok = ok && pnc_matrix_end_row(context, &sorted);
    }
    pnc_matrix_free(arcs);
    *arcs = sorted;
    return ok;
}

static bool index_places(assembler *a) {
    pnc_context *context = a->model->context;
    uint32_t *numbers = nullptr;
    bool ok = PNC_NEW(context, numbers, a->places.ends.count);
    for (uint32_t i = 0; ok && i < a->places.ends.count; i++)
        ok = PNC_PUSH(context, a->sorted_places, pnc_get_key(&a->places, i));
    sort_keys(&a->sorted_places);
    for (uint32_t i = 0; ok && i < a->sorted_places.count; i++)
        numbers[pnc_strings_find(&a->places, a->sorted_places.items[i].bytes,
                                 a->sorted_places.items[i].length)] = i;
    for (size_t side = 0; ok && side < 2; side++)
        ok = renumber_arcs(context, &a->builder.net->preset[side], numbers);
    pnc_free(numbers);
    return ok;
}

static bool declare_nodes(assembler *a, pnc_kind kind, const key_list *keys) {
    pnc_model *m = a->model;
    pnc_indices *firsts = &a->builder.net->colouring.firsts[kind == PNC_TRANSITION];
    const uint32_t first = kind == PNC_PLACE ? 0 : m->coloured_net->places,
                   count =
                       kind == PNC_PLACE ? m->coloured_net->places : m->coloured_net->transitions;
    if (!PNC_PUSH(m->context, *firsts, 0))
        return false;
    for (uint32_t node = first, i = 0, symbol = 0; node < first + count; node++) {
        for (; i < keys->count && pnc_get_key_node(keys->items[i]) == node; i++)
            if (!pnc_name_key(a->copies, keys->items[i]) ||
                !pnc_build_symbol(m->context, &a->builder, m->id.items, m->id.count, &symbol) ||
                !pnc_build_declare(m->context, &a->builder, symbol, kind, 0) ||
                !pnc_build_name(m->context, &a->builder, kind, m->id.items, m->name.items,
                                m->name.count))
                return false;
        if (!PNC_PUSH(m->context, *firsts, i))
            return false;
    }
    return true;
}

static bool add_tokens(const assembler *a, const pnc_matrix *marking) {
    for (uint32_t i = 0; i < a->sorted_places.count; i++) {
        const pnc_key key = a->sorted_places.items[i];
        const pnc_int tokens =
            pnc_span_get_value(pnc_get_row(marking, pnc_get_key_node(key)),
                               pnc_index_of_colour(&a->model->terms, pnc_get_key_colour(key, 0)));
        if (!pnc_int_is(tokens, 0) &&
            !pnc_vector_push(a->model->context, &a->builder.net->initial, i, tokens))
            return false;
    }
    return true;
}

static bool gather_marked(assembler *a, const pnc_matrix *marking) {
    for (uint32_t p = 0; p < pnc_count_rows(marking); p++)
        PNC_EACH (entry, pnc_get_row(marking, p))
            if (!add_place(a, p, entry->index, &(uint32_t){0}))
                return false;
    return true;
}

/* Builds what was gathered. */
static bool assemble_net(assembler *a, const pnc_unfolding_state *w) {
    pnc_context *context = a->model->context;
    if (!pnc_build_start(context, &a->builder, w->folded->id, strlen(w->folded->id)))
        return false;
    pnc_net *net = a->builder.net;
    net->origin = w->folded;
    net->colouring.part.is_part = true;
    net->ignored = w->folded->ignored;
    net->ordinal = w->folded->ordinal;
    sort_keys(&a->bindings);
    for (size_t i = 0; i < a->bindings.count; i++)
        if (!add_arcs(a, a->bindings.items[i]))
            return false;
    if (!index_places(a) || !declare_nodes(a, PNC_PLACE, &a->sorted_places) ||
        !declare_nodes(a, PNC_TRANSITION, &a->bindings))
        return false;
    net->colouring.coloured_net = w->folded->colouring.coloured_net;
    return add_tokens(a, &w->marking) && pnc_build_matrices(context, net);
}

static bool record_closure(const assembler *a, const pnc_growth *growth) {
    pnc_partiality *part = &a->builder.net->colouring.part;
    if (!pnc_growth_is_closed(growth))
        return true;
    if (!PNC_NEW(a->model->context, part->closed_over, a->sorted_places.count))
        return false;
    part->direction = growth->direction;
    for (size_t p = 0; p < a->sorted_places.count; p++) {
        const pnc_key key = a->sorted_places.items[p];
        part->closed_over[p] = pnc_strings_find(&growth->places, key.bytes, key.length) != PNC_NONE;
    }
    return true;
}

/* Frees the assembler, and hands its net over if all went well. */
static bool finish_part(assembler *a, bool ok, pnc_net **net) {
    *net = nullptr;
    if (ok) {
        *net = a->builder.net;
        a->builder.net = nullptr;
    }
    pnc_build_release(&a->builder);
    pnc_strings_free(&a->places);
    pnc_free(a->bindings.items);
    pnc_free(a->sorted_places.items);
    return ok;
}

bool pnc_build_bindings(pnc_unfolding_state *w, const pnc_growth *growth, pnc_net **net) {
    assembler a = {.copies = &w->copies, .model = &w->model};
    return finish_part(&a, gather_places(&a, &growth->bindings) && assemble_net(&a, w), net);
}

bool pnc_build_part(pnc_unfolding_state *w, const pnc_growth *growth, const pnc_strings *named,
                    pnc_net **part) {
    assembler a = {.copies = &w->copies, .model = &w->model};
    const bool ok = gather_places(&a, &growth->bindings) && gather_places(&a, named) &&
                    gather_marked(&a, &w->marking) && assemble_net(&a, w) &&
                    record_closure(&a, growth) &&
                    pnc_count_full_unfolding(&w->model, a.builder.net);
    if (ok)
        pnc_warn_of_subtraction(&w->model);
    return finish_part(&a, ok, part);
}
