/* Variables are bound one after another. A term's level is that of its last variable. At each level
 * the guard is asked for the next colour that it does not rule out, so an equality jumps straight
 * to its one colour, also under <or>, and a partial binding that fails is never extended. */
#include "pnml/colour/bindings.h"

// NOLINTBEGIN(misc-no-recursion): bounded by PNC_DEEPEST_TERM

#define AT(term) (&b->all->terms.items[term])

/* Variables that are not yet placed are above every level. */
static uint32_t set_levels(const pnc_binder *b, uint32_t term) {
    pnc_term *t = AT(term);
    t->level = t->word != PNC_W_VARIABLE ? 0 : b->levels[t->value] ? b->levels[t->value] : PNC_NONE;
    b->all->sorts.context->work++;
    PNC_EACH_OPERAND (i, b->all, term) {
        const uint32_t level = set_levels(b, i);
        t->level = level > t->level ? level : t->level;
    }
    return t->level;
}

/* The variable of a term that is one or a successor of one, or nullptr. */
static const pnc_term *find_variable(const pnc_binder *b, uint32_t term) {
    const pnc_term *t = AT(AT(term)->word == PNC_W_SUCCESSOR ? AT(term)->first : term);
    return t->word == PNC_W_VARIABLE ? t : nullptr;
}

typedef struct {
    const pnc_term *variable;
    int merit;
} choice;

/* Best is a variable that equals something known, and then one that is compared with such. */
static void choose_variable(const pnc_binder *b, uint32_t term, int merit, choice *best) {
    const pnc_term *t = AT(term), *variable = find_variable(b, term);
    if (t->level != PNC_NONE)
        return;
    if (variable && merit > best->merit)
        *best = (choice){variable, merit};
    PNC_EACH_OPERAND (i, b->all, term) {
        const bool solves = t->word == PNC_W_COMPARISON &&
                            AT(i == t->first ? t->last : t->first)->level != PNC_NONE;
        choose_variable(b, i, solves ? 2 + (t->value == PNC_SAME) : 1, best);
    }
}

static bool place(pnc_binder *b, const pnc_term *variable) {
    if (!PNC_PUSH(b->all->sorts.context, b->variables,
                  (pnc_variable){(uint32_t)variable->value, variable->sort}))
        return false;
    b->levels[variable->value] = (uint32_t)b->variables.count;
    return true;
}

bool pnc_binder_add(pnc_binder *b, uint32_t term) {
    if (AT(term)->word == PNC_W_VARIABLE)
        return b->levels[AT(term)->value] || place(b, AT(term));
    PNC_EACH_OPERAND (i, b->all, term)
        if (AT(i)->has_variable && !pnc_binder_add(b, i))
            return false;
    return true;
}

void pnc_binder_clear(pnc_binder *b) {
    while (b->variables.count)
        b->levels[b->variables.items[--b->variables.count].ast_node] = 0;
}

bool pnc_binder_set_guard(pnc_binder *b, uint32_t guard) {
    b->fixed = b->variables.count;
    b->guard = guard;
    b->begun = false;
    while (guard != PNC_NONE && set_levels(b, guard) == PNC_NONE) {
        choice best = {0};
        choose_variable(b, guard, 1, &best);
        if (!best.variable || !pnc_charge_work(b->all->sorts.context, 1) ||
            !place(b, best.variable))
            return false;
    }
    b->guarded = guard == PNC_NONE ? 0 : b->variables.count;
    return true;
}

bool pnc_binder_start(pnc_binder *b, uint32_t guard) {
    pnc_binder_clear(b);
    return pnc_binder_set_guard(b, guard);
}

/* The variable that is being bound. */
typedef struct {
    uint32_t level, ast_node;
    uint64_t size;
} unknown;

/* The least colour from `from` on for which `side` compares with `other` in one of these ways. */
static uint64_t solve_equality(const pnc_binder *b, unknown x, uint32_t side, uint32_t other,
                               uint64_t outcomes, uint64_t from) {
    const uint64_t steps = AT(side)->word == PNC_W_SUCCESSOR ? AT(side)->value : 0;
    const int64_t now = (int64_t)(from + steps - (from + steps < x.size ? 0 : x.size)),
                  size = (int64_t)x.size;
    const int64_t known = (int64_t)pnc_evaluate_colour(b->all, b->binding, other) +
                          pnc_term_sort(b->all, other)->start - pnc_term_sort(b->all, side)->start;
    if (outcomes & (now < known ? PNC_LESS : now > known ? PNC_MORE : PNC_SAME))
        return from;
    /* The outcome changes only at the known colour, just after it, and where the sort wraps. */
    const int64_t change = now == known ? now + 1 : now < known && known < size ? known : size;
    return from + (uint64_t)(change - now);
}

static uint64_t find_next_for_atom(const pnc_binder *b, unknown x, uint32_t term, bool requested,
                                   uint64_t from) {
    const pnc_term *t = AT(term);
    if (t->level > x.level)
        return from;
    if (t->level == x.level && t->word == PNC_W_COMPARISON && AT(t->first)->form == PNC_COLOUR &&
        AT(t->last)->form == PNC_COLOUR) {
        const uint64_t outcomes = requested ? t->value : ~t->value;
        if (AT(t->last)->level < x.level && find_variable(b, t->first))
            return solve_equality(b, x, t->first, t->last, outcomes, from);
        if (AT(t->first)->level < x.level && find_variable(b, t->last))
            return solve_equality(b, x, t->last, t->first,
                                  (outcomes & PNC_SAME) | (outcomes & PNC_LESS ? PNC_MORE : 0) |
                                      (outcomes & PNC_MORE ? PNC_LESS : 0),
                                  from);
    }
    b->binding[x.ast_node] = from;
    return pnc_evaluate_colour(b->all, b->binding, term) == requested ? from
           : t->level < x.level                                       ? x.size
                                                                      : from + 1;
}

/* `from` if the term may have the requested truth with that colour. Otherwise a later colour,
 * before which it cannot have it. */
static uint64_t find_next_colour(const pnc_binder *b, unknown x, uint32_t term, bool requested,
                                 uint64_t from) {
    const pnc_term *t = AT(term);
    b->all->sorts.context->work += 2;
    if (t->word == PNC_W_NOT)
        return find_next_colour(b, x, t->first, !requested, from);
    if (t->word != PNC_W_AND && t->word != PNC_W_OR)
        return find_next_for_atom(b, x, term, requested, from);
    const bool needs_all = (t->word == PNC_W_AND) == requested;
    uint64_t next = needs_all ? from : x.size;
    for (uint32_t i = t->first; i != PNC_NONE && (needs_all ? next < x.size : next > from);
         i = AT(i)->next) {
        const uint64_t own = find_next_colour(b, x, i, requested, needs_all ? next : from);
        next = needs_all || own < next ? own : next;
    }
    return next;
}

// NOLINTEND(misc-no-recursion)

static unknown get_unknown(const pnc_binder *b, size_t position) {
    const pnc_variable variable = b->variables.items[position];
    return (unknown){(uint32_t)position + 1, variable.ast_node,
                     b->all->sorts.sorts.items[variable.sort].size};
}

bool pnc_binder_admits(const pnc_binder *b, size_t position) {
    const unknown x = get_unknown(b, position);
    const uint64_t colour = b->binding[x.ast_node];
    const bool admits =
        b->guard == PNC_NONE || find_next_colour(b, x, b->guard, true, colour) == colour;
    b->binding[x.ast_node] = colour;
    return admits;
}

/* Binds one variable to its first possible colour from `colour` on. False if there is none. */
static bool bind_variable(const pnc_binder *b, size_t position, uint64_t colour) {
    const unknown x = get_unknown(b, position);
    for (uint64_t tried = x.size; position < b->guarded && colour < x.size && colour != tried;) {
        tried = colour;
        colour = pnc_charge_work(b->all->sorts.context, 1)
                     ? find_next_colour(b, x, b->guard, true, colour)
                     : x.size;
    }
    b->binding[x.ast_node] = colour < x.size ? colour : 0;
    return colour < x.size;
}

/* Takes back variables until one has a next colour. Then *bound counts those up to it. */
static bool backtrack_search(const pnc_binder *b, size_t *bound) {
    while (*bound > b->fixed && !pnc_is_stopped(b->all->sorts.context)) {
        const size_t last = *bound - 1;
        if (bind_variable(b, last, b->binding[b->variables.items[last].ast_node] + 1))
            return true;
        *bound = last;
    }
    return false;
}

bool pnc_binder_next(pnc_binder *b, size_t count) {
    pnc_context *context = b->all->sorts.context;
    size_t bound = b->begun ? count : b->fixed;
    if (b->begun && !backtrack_search(b, &bound))
        return false;
    const bool has_constant_guard = b->guard != PNC_NONE && !b->guarded;
    if (!b->begun && has_constant_guard && !pnc_evaluate_colour(b->all, b->binding, b->guard))
        return false;
    b->begun = true;
    while (bound < count) {
        if (bind_variable(b, bound, 0))
            bound++;
        else if (!backtrack_search(b, &bound))
            return false;
    }
    return !pnc_is_stopped(context) && pnc_charge_work(context, 4);
}

bool pnc_binder_open(pnc_binder *b, pnc_terms *all) {
    b->all = all;
    return PNC_NEW(all->sorts.context, b->binding, all->sorts.syntax->phrases.count) &&
           PNC_NEW(all->sorts.context, b->levels, all->sorts.syntax->phrases.count);
}

void pnc_binder_close(pnc_binder *b) {
    pnc_free(b->binding);
    pnc_free(b->levels);
    pnc_free(b->variables.items);
}
