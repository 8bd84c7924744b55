#include "pnml/colour/values.h"

// NOLINTBEGIN(misc-no-recursion): bounded by PNC_DEEPEST_TERM

#define FAULT(all, term, ...)                                                                      \
    pnc_fail_at_ast_node((all)->sorts.context, (all)->sorts.syntax, AT(term)->ast_node, __VA_ARGS__)
#define AT(term) (&all->terms.items[term])

static const uint32_t first_far = UINT32_C(1) << 31;

uint32_t pnc_index_of_colour(const pnc_terms *all, uint64_t colour) {
    uint32_t number = 0;
    if (colour < first_far)
        return (uint32_t)colour;
    if (all->far_colours->ends.count + 1 >= first_far)
        pnc_set_error(all->sorts.context, PNC_LIMIT, 0, "the net uses more than 2^31 colours");
    else if (pnc_strings_add(all->sorts.context, all->far_colours, (const char *)&colour,
                             sizeof colour, &number))
        return first_far + number;
    return 0;
}

uint64_t pnc_get_colour(const pnc_terms *all, uint32_t index) {
    uint64_t colour = index;
    if (index >= first_far)
        memcpy(&colour, pnc_get_string(all->far_colours, index - first_far), sizeof colour);
    return colour;
}

static bool apply_operator(const pnc_terms *all, uint32_t term, pnc_int *value, pnc_int operand) {
    const pnc_word word = AT(term)->word;
    pnc_int quotient = {0};
    if (word == PNC_W_PLUS || word == PNC_W_MINUS) {
        pnc_int_add_product(value, operand, PNC_INT(word == PNC_W_PLUS ? 1 : -1));
    } else if (word == PNC_W_TIMES) {
        if ((pnc_int_count_bits(*value) + pnc_int_count_bits(operand)) / 4 >
            all->sorts.context->limits[PNC_MAX_DIGITS])
            return PNC_FAIL(all->sorts.context, PNC_LIMIT,
                            all->sorts.syntax->phrases.items[AT(term)->ast_node].line,
                            "<mult> gives too long a number; --max-digits raises the limit");
        pnc_int_multiply(value, *value, operand);
    } else {
        if (pnc_int_get_sign(*value) < 0 || pnc_int_get_sign(operand) <= 0)
            return FAULT(all, term, "meets a negative number, or divides by zero");
        pnc_int_divide(&quotient, *value, operand);
        if (word == PNC_W_DIV)
            pnc_int_set(value, quotient);
        else
            pnc_int_subtract_product(value, quotient, operand);
        pnc_int_clear(&quotient);
    }
    return true;
}

/* The tokens of one colour or, for UINT64_MAX, of all. */
static bool count_multiset(const pnc_terms *all, const uint64_t *binding, uint32_t term,
                           uint64_t colour, pnc_int *value) {
    pnc_vector entries = {0};
    const bool ok = pnc_add_multiset(all, binding, term, PNC_INT(1), &entries);
    pnc_int_clear(value);
    PNC_EACH (entry, pnc_get_span(&entries))
        if (colour == UINT64_MAX || pnc_get_colour(all, entry->index) == colour)
            pnc_int_add(value, *value, entry->value);
    pnc_vector_free(&entries);
    return ok;
}

static bool get_number(const pnc_terms *all, const uint64_t *binding, uint32_t term,
                       pnc_int *value) {
    const pnc_term *t = AT(term);
    pnc_int operand = {0};
    if (t->word == PNC_W_NUMBER) {
        pnc_int_set(value, t->number);
        return true;
    }
    if (t->word >= PNC_W_CARDINALITY)
        return count_multiset(
            all, binding, t->first,
            t->word == PNC_W_CARDINALITY ? UINT64_MAX : pnc_evaluate_colour(all, binding, t->last),
            value);
    bool ok = get_number(all, binding, t->first, value);
    for (uint32_t i = AT(t->first)->next; ok && i != PNC_NONE; i = AT(i)->next)
        ok = get_number(all, binding, i, &operand) && apply_operator(all, term, value, operand);
    pnc_int_clear(&operand);
    return ok;
}

/* Whether some count of the left multiset is less than the right's, and whether some is more. */
static unsigned compare_multisets(const pnc_terms *all, const uint64_t *binding, uint32_t left,
                                  uint32_t right) {
    pnc_vector difference = {0};
    unsigned outcome = 0;
    if (pnc_add_multiset(all, binding, left, PNC_INT(1), &difference) &&
        pnc_add_multiset(all, binding, right, PNC_INT(-1), &difference))
        pnc_vector_normalise(&difference, 0);
    PNC_EACH (entry, pnc_get_span(&difference))
        outcome |= pnc_int_get_sign(entry->value) < 0 ? PNC_LESS : PNC_MORE;
    pnc_vector_free(&difference);
    return outcome ? outcome : PNC_SAME;
}

static unsigned compare_colours(const pnc_terms *all, const uint64_t *binding, uint32_t left,
                                uint32_t right) {
    pnc_int a = {0}, b = {0};
    if (AT(left)->form == PNC_MULTISET || AT(right)->form == PNC_MULTISET)
        return compare_multisets(all, binding, left, right);
    if (AT(left)->form == PNC_COLOUR) {
        a = PNC_INT(pnc_term_sort(all, left)->start +
                    (int64_t)pnc_evaluate_colour(all, binding, left));
        b = PNC_INT(pnc_term_sort(all, right)->start +
                    (int64_t)pnc_evaluate_colour(all, binding, right));
    } else if (get_number(all, binding, left, &a)) {
        get_number(all, binding, right, &b);
    }
    const int sign = pnc_int_compare(a, b);
    pnc_int_clear(&a);
    pnc_int_clear(&b);
    return sign < 0 ? PNC_LESS : sign ? PNC_MORE : PNC_SAME;
}

uint64_t pnc_evaluate_colour(const pnc_terms *all, const uint64_t *binding, uint32_t term) {
    const pnc_term *t = AT(term);
    uint64_t colour = 0;
    switch (t->word) {
    case PNC_W_CONSTANT:
        return t->value;
    case PNC_W_VARIABLE:
        return binding[t->value];
    case PNC_W_SUCCESSOR:
        return (pnc_evaluate_colour(all, binding, t->first) + t->value) %
               pnc_term_sort(all, term)->size;
    case PNC_W_TUPLE:
        PNC_EACH_OPERAND (i, all, term)
            colour = colour * pnc_term_sort(all, i)->size + pnc_evaluate_colour(all, binding, i);
        return colour;
    case PNC_W_PART_OF:
        return pnc_term_sort(all, term)->get_part[pnc_evaluate_colour(all, binding, t->first)];
    case PNC_W_NOT:
        return !pnc_evaluate_colour(all, binding, t->first);
    case PNC_W_COMPARISON:
        return (compare_colours(all, binding, t->first, t->last) & t->value) != 0;
    case PNC_W_CONTAINS:
        return !(compare_multisets(all, binding, t->first, t->last) & PNC_LESS);
    default:
        PNC_EACH_OPERAND (i, all, term)
            if (pnc_evaluate_colour(all, binding, i) == (t->word == PNC_W_OR))
                return t->word == PNC_W_OR;
        return t->word == PNC_W_AND;
    }
}

static bool add_all_colours(const pnc_terms *all, const uint64_t *binding, uint32_t term,
                            pnc_int factor, pnc_vector *entries) {
    const uint32_t element = AT(term)->first;
    const uint64_t part = element == PNC_NONE ? 0 : pnc_evaluate_colour(all, binding, element);
    if (pnc_term_sort(all, term)->size > first_far)
        return PNC_FAIL(all->sorts.context, PNC_LIMIT,
                        all->sorts.syntax->phrases.items[AT(term)->ast_node].line,
                        "<all> has more than 2^31 colours");
    for (uint32_t colour = 0; colour < pnc_term_sort(all, term)->size; colour++)
        if (!pnc_charge_work(all->sorts.context, 1) ||
            ((element == PNC_NONE || pnc_term_sort(all, element)->get_part[colour] == part) &&
             !pnc_vector_push(all->sorts.context, entries, colour, factor)))
            return false;
    return true;
}

/* The tuples so far stand at the end of `entries`, and are replaced by longer ones. */
static bool add_tuples(const pnc_terms *all, const uint64_t *binding, uint32_t term, pnc_int factor,
                       pnc_vector *entries) {
    pnc_context *context = all->sorts.context;
    const size_t begin = entries->count;
    bool ok = pnc_vector_push(context, entries, 0, factor);
    for (uint32_t i = AT(term)->first; ok && i != PNC_NONE; i = AT(i)->next) {
        const size_t middle = entries->count;
        ok = pnc_add_multiset(all, binding, i, PNC_INT(1), entries);
        pnc_vector_normalise(entries, middle);
        const size_t end = entries->count, count = (middle - begin) * (end - middle);
        if (count > first_far)
            return PNC_FAIL(context, PNC_LIMIT,
                            all->sorts.syntax->phrases.items[AT(term)->ast_node].line,
                            "<tuple> has more than 2^31 colours");
        if (!ok || !pnc_charge_work(context, count) || !PNC_RESERVE(context, *entries, count))
            return false;
        pnc_entry *items = entries->items, *next = items + end;
        for (size_t a = begin; a < middle; a++)
            for (size_t b = middle; b < end; b++, next++) {
                *next =
                    (pnc_entry){pnc_index_of_colour(all, pnc_get_colour(all, items[a].index) *
                                                                 pnc_term_sort(all, i)->size +
                                                             pnc_get_colour(all, items[b].index)),
                                {0}};
                pnc_int_multiply(&next->value, items[a].value, items[b].value);
            }
        pnc_vector_truncate(entries, begin);
        memmove(items + begin, items + end, count * sizeof *items);
        entries->count += count;
    }
    return ok;
}

static bool add_difference(const pnc_terms *all, const uint64_t *binding, uint32_t term,
                           pnc_int factor, pnc_vector *entries) {
    const size_t begin = entries->count;
    PNC_EACH_OPERAND (i, all, term)
        if (!pnc_add_multiset(all, binding, i, PNC_INT(i == AT(term)->first ? 1 : -1), entries))
            return false;
    pnc_vector_normalise(entries, begin);
    for (size_t i = begin; i < entries->count; i++) {
        if (pnc_int_get_sign(entries->items[i].value) < 0)
            *all->stopped_at_zero = all->sorts.syntax->phrases.items[AT(term)->ast_node].line;
        pnc_int_raise(&entries->items[i].value, PNC_INT(0));
        pnc_int_multiply(&entries->items[i].value, entries->items[i].value, factor);
    }
    return true;
}

static bool get_multiplicity(const pnc_terms *all, const uint64_t *binding, uint32_t term,
                             pnc_int *times) {
    return get_number(all, binding, AT(term)->first, times) &&
           (pnc_int_get_sign(*times) >= 0 || FAULT(all, term, "has a negative number"));
}

bool pnc_add_multiset(const pnc_terms *all, const uint64_t *binding, uint32_t term, pnc_int factor,
                      pnc_vector *entries) {
    const pnc_term *t = AT(term);
    pnc_int times = PNC_INT(1);
    if (t->form == PNC_COLOUR)
        return pnc_vector_push(all->sorts.context, entries,
                               pnc_index_of_colour(all, pnc_evaluate_colour(all, binding, term)),
                               factor);
    if (t->word != PNC_W_ADD && t->word != PNC_W_NUMBER_OF)
        return (t->word == PNC_W_ALL     ? add_all_colours
                : t->word == PNC_W_TUPLE ? add_tuples
                                         : add_difference)(all, binding, term, factor, entries);
    bool ok = t->word == PNC_W_ADD || get_multiplicity(all, binding, term, &times);
    pnc_int_multiply(&times, times, factor);
    PNC_EACH_OPERAND (i, all, term)
        ok = ok && (AT(i)->form == PNC_NUMBER || pnc_add_multiset(all, binding, i, times, entries));
    pnc_int_clear(&times);
    return ok;
}

bool pnc_count_tokens(const pnc_terms *all, const uint64_t *binding, uint32_t term,
                      pnc_int *count) {
    const pnc_term *t = AT(term);
    pnc_int part = {0}, times = PNC_INT(1);
    if (t->word == PNC_W_SUBTRACT)
        return count_multiset(all, binding, term, UINT64_MAX, count);
    pnc_int_take(count, PNC_INT(t->form == PNC_COLOUR || t->word == PNC_W_TUPLE));
    if (t->word == PNC_W_ALL)
        *count = PNC_INT(t->first == PNC_NONE
                             ? pnc_term_sort(all, term)->size
                             : pnc_count_children(
                                   all->sorts.syntax,
                                   pnc_term_sort(all, t->first)
                                       ->parts.items[pnc_evaluate_colour(all, binding, t->first)]));
    if (t->form == PNC_COLOUR || t->word == PNC_W_ALL)
        return true;
    bool ok = t->word != PNC_W_NUMBER_OF || get_multiplicity(all, binding, term, &times);
    PNC_EACH_OPERAND (i, all, term) {
        if (AT(i)->form == PNC_NUMBER || !(ok = ok && pnc_count_tokens(all, binding, i, &part)))
            continue;
        if (t->word == PNC_W_TUPLE)
            pnc_int_multiply(count, *count, part);
        else
            pnc_int_add_product(count, part, times);
    }
    pnc_int_clear(&part);
    pnc_int_clear(&times);
    return ok;
}

// NOLINTEND(misc-no-recursion)
