#include "pnml/colour/patterns.h"

// NOLINTBEGIN(misc-no-recursion): bounded by PNC_DEEPEST_TERM

#define AT(term) (&m->terms.terms.items[term])

/* The first of the operands that are surely there, or PNC_NONE. All later ones are there too. */
static uint32_t get_first_summand(const pnc_model *m, uint32_t term) {
    const pnc_term *t = AT(term);
    if (t->word == PNC_W_ADD)
        return t->first;
    if (t->word == PNC_W_NUMBER_OF && AT(t->first)->word == PNC_W_NUMBER &&
        pnc_int_get_sign(AT(t->first)->number) > 0)
        return AT(t->first)->next;
    return PNC_NONE;
}

/* Of one colour that the term surely has. False if none is known, and on failure. */
static bool add_components(const pnc_model *m, uint32_t term, uint64_t unit, pnc_patterns *p) {
    const pnc_term *t = AT(term);
    const uint64_t size = pnc_term_sort(&m->terms, term)->size;
    if (t->word == PNC_W_TUPLE) {
        unit *= size;
        PNC_EACH_OPERAND (i, &m->terms, term) {
            unit /= pnc_term_sort(&m->terms, i)->size;
            if (!add_components(m, i, unit, p))
                return false;
        }
        return true;
    }
    if (t->form == PNC_COLOUR) {
        const pnc_term *inner = t->word == PNC_W_SUCCESSOR ? AT(t->first) : t;
        return PNC_PUSH(
            m->context, p->components,
            (pnc_component){unit, size, term, inner->word == PNC_W_VARIABLE ? inner : nullptr});
    }
    if (t->word == PNC_W_ALL && t->first == PNC_NONE)
        return PNC_PUSH(m->context, p->components, (pnc_component){unit, size, PNC_NONE, nullptr});
    return get_first_summand(m, term) != PNC_NONE &&
           add_components(m, get_first_summand(m, term), unit, p);
}

static void add_patterns(const pnc_model *m, uint32_t place, uint32_t term, pnc_patterns *p) {
    const size_t first = p->components.count;
    if (get_first_summand(m, term) != PNC_NONE) {
        for (uint32_t i = get_first_summand(m, term); i != PNC_NONE; i = AT(i)->next)
            add_patterns(m, place, i, p);
        return;
    }
    p->need_more |= AT(term)->form != PNC_COLOUR;
    if (add_components(m, term, 1, p))
        (void)PNC_PUSH(m->context, p->list, (pnc_pattern){place, first, p->components.count});
    else
        p->components.count = first;
}

// NOLINTEND(misc-no-recursion)

bool pnc_find_patterns(const pnc_model *m, uint32_t transition, pnc_direction direction,
                       pnc_patterns *p) {
    p->list.count = p->components.count = 0;
    p->need_more = false;
    for (size_t i = m->first_arcs[transition]; i < m->first_arcs[transition + 1]; i++)
        if (m->arcs.items[i].side == direction)
            add_patterns(m, m->arcs.items[i].place, m->arcs.items[i].term, p);
    /* Matching goes one level deeper for each. */
    if (p->list.count > PNC_DEEPEST_TERM) {
        p->list.count = PNC_DEEPEST_TERM;
        p->need_more = true;
    }
    return !pnc_is_stopped(m->context) && pnc_charge_work(m->context, 8 * p->components.count);
}

void pnc_patterns_free(pnc_patterns *p) {
    pnc_free(p->list.items);
    pnc_free(p->components.items);
}
