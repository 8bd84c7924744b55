#include "pnml/colour/extent.h"

#include <inttypes.h>
#include <stdckdint.h>
#include <unistd.h>

/* The least that the net takes, with its ids and its matrices. */
static constexpr int BYTES_FOR_A_NODE = 100;
static constexpr int BYTES_FOR_AN_ARC = 30;

static uint64_t add_saturating(uint64_t a, uint64_t b) {
    return a + b < a ? UINT64_MAX : a + b;
}

static uint64_t multiply_saturating(uint64_t a, uint64_t b) {
    return ckd_mul(&a, a, b) ? UINT64_MAX : a;
}

/* Nodes take memory too, but a small limit on arcs is not meant for them. */
static uint64_t get_max_nodes(const pnc_context *context) {
    return context->max_arcs < PNC_USUAL_ARCS ? PNC_USUAL_ARCS
           : context->max_arcs < INT32_MAX    ? context->max_arcs
                                              : INT32_MAX;
}

static bool is_within_limit(pnc_context *context, const pnc_extent *extent) {
    const bool by_arcs = extent->min_arcs > context->max_arcs;
    if (by_arcs || add_saturating(extent->places, extent->transitions) > get_max_nodes(context))
        return PNC_FAIL(context, PNC_LIMIT, 0,
                        "the net unfolds to more than %" PRIu64 " %s; --max-arcs raises the limit",
                        by_arcs ? context->max_arcs : get_max_nodes(context),
                        by_arcs ? "arcs" : "places and transitions");
    return true;
}

static bool fits_memory(pnc_context *context, const pnc_extent *extent) {
    const uint64_t bytes = add_saturating(
        multiply_saturating(add_saturating(extent->places, extent->transitions), BYTES_FOR_A_NODE),
        multiply_saturating(extent->min_arcs, BYTES_FOR_AN_ARC));
    const bool by_budget = context->bytes && bytes > context->bytes;
    if (by_budget || bytes > multiply_saturating((uint64_t)sysconf(_SC_PHYS_PAGES),
                                                 (uint64_t)sysconf(_SC_PAGESIZE)))
        return PNC_FAIL(context, PNC_EXHAUSTED, 0,
                        "the unfolded net needs at least %" PRIu64 " MB, which is more than %s",
                        bytes >> 20,
                        by_budget ? "the memory budget (--memory) leaves" : "this machine has");
    return true;
}

static constexpr int SURELY_SMALL = 1000000; /* arcs and transitions */

typedef struct {
    uint64_t min, max;
} bounds;

/* On the number of different colours in a multiset, under any binding. */
// NOLINTNEXTLINE(misc-no-recursion): bounded by PNC_DEEPEST_TERM
static bounds count_colours(const pnc_terms *all, uint32_t term) {
    const pnc_term *t = &all->terms.items[term];
    const uint64_t size = pnc_term_sort(all, term)->size;
    if (t->form == PNC_COLOUR || t->word == PNC_W_ALL)
        return t->form == PNC_COLOUR ? (bounds){1, 1}
                                     : (bounds){t->first == PNC_NONE ? size : 1, size};
    bounds own = {t->word == PNC_W_TUPLE, t->word == PNC_W_TUPLE};
    bool may_vanish = false;
    PNC_EACH_OPERAND (i, all, term) {
        if (all->terms.items[i].form == PNC_NUMBER) {
            may_vanish = pnc_int_get_sign(all->terms.items[i].number) <= 0;
            continue;
        }
        const bounds part = count_colours(all, i);
        if (t->word == PNC_W_TUPLE)
            own = (bounds){own.min * part.min, own.max * part.max};
        else if (t->word == PNC_W_SUBTRACT && i != t->first)
            own.min -= part.max < own.min ? part.max : own.min;
        else
            own = (bounds){part.min > own.min ? part.min : own.min,
                           add_saturating(own.max, part.max)};
    }
    return (bounds){may_vanish ? 0 : own.min, own.max < size ? own.max : size};
}

static void add_bindings(pnc_extent *extent, uint64_t count, bounds arcs) {
    extent->transitions = add_saturating(extent->transitions, count);
    extent->min_arcs = add_saturating(extent->min_arcs, multiply_saturating(count, arcs.min));
    extent->max_arcs = add_saturating(extent->max_arcs, multiply_saturating(count, arcs.max));
}

/* The ways to bind the variables from `first` on, whatever the guard says. */
static uint64_t count_bindings(const pnc_model *m, size_t first) {
    uint64_t count = 1;
    for (size_t i = first; i < m->binder.variables.count; i++)
        count = multiply_saturating(
            count, m->terms.sorts.sorts.items[m->binder.variables.items[i].sort].size);
    return count;
}

/* Whether the next arc joins the same nodes in the same way. */
static bool are_parallel(const pnc_model *m, size_t index) {
    const pnc_coloured_arc *arc = &m->arcs.items[index];
    return index + 1 < m->arcs.count && arc[1].transition == arc->transition &&
           arc[1].side == arc->side && arc[1].place == arc->place;
}

bool pnc_evaluate_arcs(pnc_model *m, size_t *index, pnc_vector *tokens) {
    const size_t first = tokens->count;
    do {
        const pnc_coloured_arc *arc = &m->arcs.items[*index];
        if (!pnc_add_multiset(&m->terms, m->binder.binding, arc->term, PNC_INT(1), tokens) ||
            pnc_is_stopped(m->context))
            return pnc_report_binding_error(m, arc->transition);
    } while (are_parallel(m, (*index)++));
    pnc_vector_normalise(tokens, first);
    return pnc_charge_work(m->context, 8 + 2 * (tokens->count - first));
}

/* Only the guard's variables are enumerated. The others multiply. */
static bool measure_transition(pnc_model *m, uint32_t transition, pnc_extent *extent) {
    pnc_binder *binder = &m->binder;
    bounds arcs = {0, 0};
    if (!pnc_model_bind(m, transition, nullptr))
        return false;
    for (size_t i = m->first_arcs[transition]; i < m->first_arcs[transition + 1]; i++) {
        const pnc_coloured_arc *arc = &m->arcs.items[i];
        const bool is_parallel = i && are_parallel(m, i - 1);
        const bounds own = count_colours(&m->terms, arc->term);
        arcs = (bounds){add_saturating(arcs.min, is_parallel ? 0 : own.min),
                        add_saturating(arcs.max, own.max)};
    }
    const uint64_t each = count_bindings(m, binder->guarded), all = count_bindings(m, 0);
    /* While the net is small whatever the guard says, the guard need not be asked twice. */
    const uint64_t max =
        add_saturating(extent->max_arcs, multiply_saturating(all, add_saturating(arcs.max, 1)));
    if (binder->guarded && max <= SURELY_SMALL && max <= m->context->max_arcs) {
        extent->max_arcs = max;
        return true;
    }
    while (extent->min_arcs <= m->context->max_arcs &&
           extent->transitions <= get_max_nodes(m->context) &&
           pnc_binder_next(binder, binder->guarded))
        add_bindings(extent, each, arcs);
    return !pnc_is_stopped(m->context);
}

bool pnc_measure_unfolding(pnc_model *m, pnc_extent *extent) {
    bool ok = true;
    for (uint32_t p = 0; p < m->coloured_net->places; p++)
        extent->places =
            add_saturating(extent->places, m->terms.sorts.sorts.items[m->sorts[p]].size);
    /* Transitions without a guard are counted at once, and may settle the matter. */
    for (int guarded = 0; guarded < 2; guarded++)
        for (uint32_t t = 0;
             ok && extent->places <= get_max_nodes(m->context) && t < m->coloured_net->transitions;
             t++)
            ok = (m->guards[t] != PNC_NONE) != guarded || measure_transition(m, t, extent);
    return ok && is_within_limit(m->context, extent);
}

/* Adds what some parallel arcs come to under the binder's binding, so many times. */
static bool count_arcs(pnc_model *m, size_t index, uint64_t bindings, pnc_vector *tokens,
                       pnc_census *census) {
    pnc_int *weight = &census->weights[m->arcs.items[index].side];
    pnc_vector_truncate(tokens, 0);
    if (!pnc_evaluate_arcs(m, &index, tokens))
        return false;
    census->arcs = add_saturating(census->arcs, multiply_saturating(bindings, tokens->count));
    PNC_EACH (entry, pnc_get_span(tokens))
        pnc_int_add_product(weight, entry->value, PNC_INT((int64_t)bindings));
    return true;
}

/* Whether they have as many colours and tokens under every binding. */
static bool are_uniform(const pnc_model *m, size_t index) {
    const pnc_term *term = &m->terms.terms.items[m->arcs.items[index].term];
    const bounds colours = count_colours(&m->terms, m->arcs.items[index].term);
    if (are_parallel(m, index))
        return false;
    return !term->has_variable ||
           (colours.min == colours.max && !term->count_varies && !term->has_subtract);
}

/* Only the variables of these arcs and of the guard are enumerated. */
static bool count_varying(pnc_model *m, uint32_t transition, size_t first, size_t end,
                          pnc_vector *tokens, pnc_census *census) {
    pnc_binder *binder = &m->binder;
    bool ok = pnc_binder_start(binder, m->guards[transition]);
    for (size_t i = first; ok && i < end; i++)
        ok = pnc_binder_add(binder, m->arcs.items[i].term);
    const size_t count = binder->variables.count;
    for (size_t i = m->first_arcs[transition]; ok && i < m->first_arcs[transition + 1]; i++)
        ok = pnc_binder_add(binder, m->arcs.items[i].term);
    const uint64_t each = count_bindings(m, count);
    while (ok && census->arcs <= m->context->max_arcs && pnc_binder_next(binder, count))
        ok = count_arcs(m, first, each, tokens, census);
    return !pnc_is_stopped(m->context);
}

static bool count_transition(pnc_model *m, uint32_t transition, pnc_vector *tokens,
                             pnc_census *census) {
    pnc_binder *binder = &m->binder;
    uint64_t bindings = 0;
    bool ok = pnc_model_bind(m, transition, nullptr);
    const uint64_t each = count_bindings(m, binder->guarded);
    while (ok && pnc_binder_next(binder, binder->guarded))
        bindings = add_saturating(bindings, each);
    census->transitions = add_saturating(census->transitions, bindings);
    for (size_t i = m->first_arcs[transition], end = i;
         ok && bindings && i < m->first_arcs[transition + 1]; i = end) {
        while (are_parallel(m, end++))
            continue;
        if (are_uniform(m, i))
            ok = pnc_model_bind(m, transition, nullptr) &&
                 pnc_binder_next(binder, binder->variables.count) &&
                 count_arcs(m, i, bindings, tokens, census);
        else
            ok = count_varying(m, transition, i, end, tokens, census);
    }
    return !pnc_is_stopped(m->context);
}

bool pnc_count_unfolding(pnc_model *m, pnc_census *census) {
    pnc_vector tokens = {0};
    bool ok = true;
    for (uint32_t p = 0; p < m->coloured_net->places; p++)
        census->places =
            add_saturating(census->places, m->terms.sorts.sorts.items[m->sorts[p]].size);
    for (uint32_t t = 0;
         ok && census->arcs <= m->context->max_arcs && t < m->coloured_net->transitions; t++)
        ok = count_transition(m, t, &tokens, census);
    pnc_vector_free(&tokens);
    return ok;
}

bool pnc_finalise_extent(pnc_model *m, pnc_extent *extent) {
    pnc_census census = {0};
    if (extent->max_arcs > m->context->max_arcs) {
        const bool ok = pnc_count_unfolding(m, &census);
        pnc_int_clear(&census.weights[0]);
        pnc_int_clear(&census.weights[1]);
        extent->min_arcs = census.arcs;
        if (!ok)
            return false;
    }
    return is_within_limit(m->context, extent) && fits_memory(m->context, extent);
}
