#include "pnml/colour/terms.h"

#include "base/number.h"

// NOLINTBEGIN(misc-no-recursion): bounded by PNC_DEEPEST_TERM

#define FAULT(all, ast_node, ...)                                                                  \
    pnc_fail_at_ast_node((all)->sorts.context, (all)->sorts.syntax, ast_node, __VA_ARGS__)
#define AT(term) (&all->terms.items[term])

/* Operators that use each other could otherwise write out exponentially many terms. */
static constexpr int MAX_WRITTEN_OUT = 1 << 21;

/* Within the definition of a named operator: its parameters, and the use that gave them values. */
typedef struct scope {
    uint32_t parameters, use;
    const struct scope *outer;
} scope;

/* `hint` is the sort that is hoped for, or PNC_NONE. */
static bool read_term(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t hint,
                      uint32_t *term);

static bool make(pnc_terms *all, uint32_t ast_node, pnc_word word, pnc_form form, uint32_t sort,
                 uint32_t *term) {
    *term = (uint32_t)all->terms.count;
    return PNC_PUSH(all->sorts.context, all->terms,
                    (pnc_term){.word = word,
                               .form = form,
                               .sort = sort,
                               .ast_node = ast_node,
                               .first = PNC_NONE,
                               .last = PNC_NONE,
                               .next = PNC_NONE,
                               .has_subtract = word == PNC_W_SUBTRACT});
}

static bool adopt_operand(pnc_terms *all, uint32_t parent, uint32_t operand) {
    pnc_term *p = AT(parent), *o = AT(operand);
    *(p->first == PNC_NONE ? &p->first : &AT(p->last)->next) = operand;
    p->last = operand;
    o->next = PNC_NONE;
    p->has_variable |= o->has_variable;
    p->has_subtract |= o->has_subtract;
    p->count_varies |=
        o->count_varies || (o->has_variable && (o->form == PNC_NUMBER || p->word == PNC_W_ALL));
    return true;
}

/* Puts a new term around `*term`. */
static bool wrap_term(pnc_terms *all, pnc_word word, pnc_form form, uint32_t sort, uint32_t *term) {
    const uint32_t inner = *term;
    return make(all, AT(inner)->ast_node, word, form, sort, term) &&
           adopt_operand(all, *term, inner);
}

static const char *sort_name(const pnc_terms *all, uint32_t index) {
    const pnc_sort *sort = &all->sorts.sorts.items[index];
    return sort->name                    ? sort->name
           : sort->word == PNC_W_PRODUCT ? "a product without a name"
                                         : "a sort without a name";
}

static bool is_divisor(const pnc_terms *all, uint32_t partition, uint32_t sort) {
    return sort != PNC_NONE && all->sorts.sorts.items[partition].word == PNC_W_PARTITION &&
           all->sorts.sorts.items[partition].base == sort;
}

/* Where colours of the divided sort are needed, the contest lets a partition's element stand for
 * all its members. That is an <all> with an operand. */
static bool widen_term(pnc_terms *all, uint32_t sort, uint32_t *term) {
    return AT(*term)->form != PNC_COLOUR || !is_divisor(all, AT(*term)->sort, sort) ||
           wrap_term(all, PNC_W_ALL, PNC_MULTISET, sort, term);
}

static const char *describe_form(pnc_form form) {
    return form == PNC_COLOUR ? "one colour" : form == PNC_MULTISET ? "a multiset" : "a number";
}

static bool coerce_term(pnc_terms *all, pnc_form form, uint32_t sort, uint32_t *term) {

    if (form == PNC_MULTISET && !widen_term(all, sort, term))
        return false;
    const pnc_term *t = AT(*term);
    if (t->form != form && (t->form != PNC_COLOUR || form != PNC_MULTISET))
        return FAULT(all, t->ast_node, "is %s, where %s is needed", describe_form(t->form),
                     sort == PNC_BOOL_SORT && form == PNC_COLOUR ? "a truth value"
                                                                 : describe_form(form));
    return form == PNC_NUMBER || sort == PNC_NONE || t->sort == sort ||
           FAULT(all, t->ast_node, "is of the sort '%.100s', where '%.100s' is needed",
                 sort_name(all, t->sort), sort_name(all, sort));
}

static bool read_as_sort(pnc_terms *all, const scope *in, uint32_t ast_node, pnc_form form,
                         uint32_t sort, uint32_t *term) {
    return read_term(all, in, ast_node, sort, term) && coerce_term(all, form, sort, term);
}

/* Reads the children from `from` on as operands of one form and sort. The first may set the sort.
 */
static bool read_operands(pnc_terms *all, const scope *in, uint32_t from, pnc_form form,
                          uint32_t *sort, uint32_t term) {
    const pnc_ast_node *phrases = all->sorts.syntax->phrases.items;
    uint32_t operand = 0;
    for (uint32_t i = from; i < phrases[AT(term)->ast_node].end; i = phrases[i].end) {
        if (!read_as_sort(all, in, i, form, *sort, &operand))
            return false;
        *sort = AT(operand)->sort;
        adopt_operand(all, term, operand);
    }
    return true;
}

static bool read_variable(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t hint,
                          uint32_t *term) {
    const pnc_syntax *syntax = all->sorts.syntax;
    uint32_t declared = 0, sort = 0;
    if (!pnc_find_declaration(&all->sorts, PNC_VARIABLE_IDS, ast_node, &declared))
        return false;
    if (in && syntax->phrases.items[declared].parent == in->parameters) {
        uint32_t argument = in->use + 1;
        for (uint32_t i = in->parameters + 1; i != declared; i = syntax->phrases.items[i].end)
            argument = syntax->phrases.items[argument].end;
        const pnc_word word = pnc_get_keyword(syntax, declared + 1);
        if (word >= PNC_W_INTEGER && word <= PNC_W_POSITIVE)
            return read_as_sort(all, in->outer, argument, PNC_NUMBER, hint, term);
        const bool many = word == PNC_W_MULTISET_SORT;
        return pnc_get_sort(&all->sorts, declared + 1 + many, &sort) &&
               read_as_sort(all, in->outer, argument, many ? PNC_MULTISET : PNC_COLOUR, sort, term);
    }
    if (!pnc_get_sort(&all->sorts, declared + 1, &sort) ||
        !make(all, ast_node, PNC_W_VARIABLE, PNC_COLOUR, sort, term))
        return false;
    AT(*term)->value = declared;
    AT(*term)->has_variable = true;
    return true;
}

static bool read_constant(pnc_terms *all, uint32_t ast_node, uint32_t sort, uint32_t *term) {
    uint64_t colour = 0;
    if (!pnc_find_constant(&all->sorts, ast_node, &sort, &colour) ||
        !make(all, ast_node, PNC_W_CONSTANT, PNC_COLOUR, sort, term))
        return false;
    AT(*term)->value = colour;
    return true;
}

static bool read_use(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t hint,
                     uint32_t *term) {
    const pnc_syntax *syntax = all->sorts.syntax;
    scope inner = {PNC_NONE, ast_node, in};
    uint32_t declared = 0, definition = PNC_NONE;
    if (!pnc_find_declaration(&all->sorts, PNC_OPERATOR_IDS, ast_node, &declared))
        return false;
    if (pnc_get_keyword(syntax, declared) != PNC_W_NAMED_OPERATOR)
        return read_constant(all, ast_node, hint, term);
    PNC_EACH_CHILD (child, syntax, declared)
        *(pnc_get_keyword(syntax, child) == PNC_W_PARAMETER ? &inner.parameters : &definition) =
            child;
    const uint32_t requested =
        inner.parameters == PNC_NONE ? 0 : pnc_count_children(syntax, inner.parameters);
    if (definition == PNC_NONE)
        return FAULT(all, declared, "has no <def>");
    if (pnc_count_children(syntax, ast_node) != requested)
        return FAULT(all, ast_node, "has %u operands, but '%.200s' takes %u",
                     pnc_count_children(syntax, ast_node),
                     pnc_get_ast_node_text(syntax, ast_node, 0), requested);
    return read_term(all, &inner, definition, hint, term);
}

static bool read_tuple(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t hint,
                       uint32_t *term) {
    const uint32_t size = pnc_count_children(all->sorts.syntax, ast_node);
    const pnc_sort hoped = all->sorts.sorts.items[hint == PNC_NONE ? PNC_DOT_SORT : hint];
    pnc_indices parts = {0};
    uint32_t operand = 0, sort = 0;
    if (size == 1)
        return read_term(all, in, ast_node + 1, hint, term);
    bool ok = make(all, ast_node, PNC_W_TUPLE, PNC_COLOUR, PNC_DOT_SORT, term);
    PNC_EACH_CHILD (child, all->sorts.syntax, ast_node) {
        sort = hoped.word == PNC_W_PRODUCT && hoped.parts.count == size
                   ? hoped.parts.items[parts.count]
                   : PNC_NONE;
        ok = ok && read_as_sort(all, in, child, PNC_MULTISET, sort, &operand) &&
             adopt_operand(all, *term, operand) &&
             PNC_PUSH(all->sorts.context, parts, AT(operand)->sort);
        if (ok && AT(operand)->form == PNC_MULTISET)
            AT(*term)->form = PNC_MULTISET;
    }
    ok = ok && pnc_make_product_sort(&all->sorts, ast_node, &parts, &sort);
    if (ok)
        AT(*term)->sort = sort;
    pnc_free(parts.items);
    return ok;
}

static bool read_successor(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t hint,
                           uint32_t *term) {
    if (!read_term(all, in, ast_node + 1, hint, term) ||
        !coerce_term(all, PNC_COLOUR, PNC_NONE, term))
        return false;
    const pnc_sort *sort = pnc_term_sort(all, *term);
    if (sort->word != PNC_W_CYCLIC && sort->word != PNC_W_FINITE && sort->word != PNC_W_RANGE)
        return FAULT(all, ast_node, "needs an enumeration or a range, which '%.100s' is not",
                     sort_name(all, AT(*term)->sort));
    if (sort->word != PNC_W_CYCLIC && !all->has_wrapped)
        pnc_emit_warning(
            all->sorts.context, all->sorts.syntax->phrases.items[ast_node].line,
            "the standard has a successor only in a cyclic enumeration; here too the first "
            "colour follows the last");
    all->has_wrapped |= sort->word != PNC_W_CYCLIC;
    if (AT(*term)->word != PNC_W_SUCCESSOR &&
        !wrap_term(all, PNC_W_SUCCESSOR, PNC_COLOUR, AT(*term)->sort, term))
        return false;
    AT(*term)->value =
        (AT(*term)->value +
         (pnc_get_keyword(all->sorts.syntax, ast_node) == PNC_W_SUCCESSOR ? 1 : sort->size - 1)) %
        sort->size;
    return true;
}

static bool get_read_part(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t *term) {
    uint32_t declared = 0, sort = 0;
    return pnc_find_declaration(&all->sorts, PNC_SORT_IDS, ast_node, &declared) &&
           pnc_get_sort(&all->sorts, declared, &sort) &&
           (all->sorts.sorts.items[sort].word == PNC_W_PARTITION ||
            FAULT(all, ast_node, "names '%.100s', which is no partition", sort_name(all, sort))) &&
           read_as_sort(all, in, ast_node + 1, PNC_COLOUR, all->sorts.sorts.items[sort].base,
                        term) &&
           wrap_term(all, PNC_W_PART_OF, PNC_COLOUR, sort, term);
}

static bool make_comparison(pnc_terms *all, uint32_t ast_node, uint32_t left, uint32_t right,
                            uint32_t *term);

/* Component by component, so that each equality can bind a variable. */
static bool compare_tuples(pnc_terms *all, uint32_t ast_node, uint32_t left, uint32_t right,
                           uint32_t *term) {
    const bool equal = all->sorts.syntax->phrases.items[ast_node].construct->outcomes == PNC_SAME;
    bool ok = make(all, ast_node, equal ? PNC_W_AND : PNC_W_OR, PNC_COLOUR, PNC_BOOL_SORT, term);
    for (uint32_t a = AT(left)->first, b = AT(right)->first, part = 0; ok && a != PNC_NONE;) {
        const uint32_t after_a = AT(a)->next, after_b = AT(b)->next;
        ok = make_comparison(all, ast_node, a, b, &part) && adopt_operand(all, *term, part);
        a = after_a;
        b = after_b;
    }
    return ok;
}

static bool make_comparison(pnc_terms *all, uint32_t ast_node, uint32_t left, uint32_t right,
                            uint32_t *term) {
    const unsigned outcomes = all->sorts.syntax->phrases.items[ast_node].construct->outcomes;
    const pnc_form form = AT(left)->form > AT(right)->form ? AT(left)->form : AT(right)->form;
    uint32_t *sides[] = {&left, &right};
    for (size_t i = 0; form == PNC_COLOUR && i < 2; i++)
        if (is_divisor(all, AT(*sides[i])->sort, AT(*sides[!i])->sort) &&
            !wrap_term(all, PNC_W_PART_OF, PNC_COLOUR, AT(*sides[i])->sort, sides[!i]))
            return false;
    const pnc_word kind = pnc_term_sort(all, left)->word;
    const bool ranges =
        form == PNC_COLOUR && kind == PNC_W_RANGE && pnc_term_sort(all, right)->word == kind;
    if (!coerce_term(all, form, PNC_NONE, &left) ||
        !coerce_term(all, form, ranges ? PNC_NONE : AT(left)->sort, &right))
        return false;
    if (!(outcomes & PNC_LESS) != !(outcomes & PNC_MORE) && form != PNC_NUMBER &&
        (form == PNC_MULTISET || kind == PNC_W_PRODUCT || kind == PNC_W_DOT || kind == PNC_W_BOOL))
        return FAULT(all, ast_node, "compares values that have no order");
    if (form == PNC_COLOUR && AT(left)->word == PNC_W_TUPLE && AT(right)->word == PNC_W_TUPLE)
        return compare_tuples(all, ast_node, left, right, term);
    if (!make(all, ast_node, PNC_W_COMPARISON, PNC_COLOUR, PNC_BOOL_SORT, term))
        return false;
    AT(*term)->value = outcomes;
    return adopt_operand(all, *term, left) && adopt_operand(all, *term, right);
}

/* An equality may have further operands, and each is compared with the first. */
static bool read_comparison(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t *term) {
    uint32_t left = 0, right = 0, pair = 0;
    if (!make(all, ast_node, PNC_W_AND, PNC_COLOUR, PNC_BOOL_SORT, term))
        return false;
    PNC_EACH_CHILD (child, all->sorts.syntax, ast_node)
        if (child != ast_node + 1 && (!read_term(all, in, ast_node + 1, PNC_NONE, &left) ||
                                      !read_term(all, in, child, PNC_NONE, &right) ||
                                      !make_comparison(all, ast_node, left, right, &pair) ||
                                      !adopt_operand(all, *term, pair)))
            return false;
    if (AT(*term)->first == pair)
        *term = pair;
    return true;
}

static bool read_number(pnc_terms *all, uint32_t ast_node, uint32_t *term) {
    const pnc_syntax *syntax = all->sorts.syntax;
    const char *text = pnc_get_ast_node_text(syntax, ast_node, 0);
    const bool negative = *text == '-' && pnc_count_children(syntax, ast_node) &&
                          pnc_get_keyword(syntax, ast_node + 1) == PNC_W_INTEGER;
    if (!make(all, ast_node, PNC_W_NUMBER, PNC_NUMBER, PNC_DOT_SORT, term) ||
        !pnc_parse_count(all->sorts.context, PNC_MALFORMED, syntax->phrases.items[ast_node].line,
                         "the value of", "<numberconstant>", text + negative,
                         strlen(text + negative), &AT(*term)->number))
        return false;
    if (negative)
        pnc_int_negate(&AT(*term)->number, AT(*term)->number);
    return true;
}

/* <numberof>, <add> and <subtract>. GreatSPN uses the last two for numbers too. */
static bool read_sum(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t sort,
                     uint32_t *term) {
    const pnc_ast_node *phrases = all->sorts.syntax->phrases.items;
    const pnc_word word = phrases[ast_node].construct->word;
    const uint32_t second = phrases[ast_node + 1].end;
    uint32_t first = 0;
    if (!read_term(all, in, ast_node + 1, sort, &first))
        return false;
    if (word != PNC_W_NUMBER_OF && AT(first)->form == PNC_NUMBER)
        return make(all, ast_node, word == PNC_W_ADD ? PNC_W_PLUS : PNC_W_MINUS, PNC_NUMBER,
                    PNC_DOT_SORT, term) &&
               adopt_operand(all, *term, first) &&
               read_operands(all, in, second, PNC_NUMBER, &(uint32_t){PNC_NONE}, *term);
    const bool scaled =
        word == PNC_W_NUMBER_OF && AT(first)->form == PNC_NUMBER && second < phrases[ast_node].end;
    if (!scaled && !coerce_term(all, PNC_MULTISET, sort, &first))
        return false;
    sort = scaled ? sort : AT(first)->sort;
    if (!make(all, ast_node, scaled || word == PNC_W_SUBTRACT ? word : PNC_W_ADD, PNC_MULTISET, 0,
              term) ||
        !adopt_operand(all, *term, first) ||
        !read_operands(all, in, second, PNC_MULTISET, &sort, *term))
        return false;
    AT(*term)->sort = sort;
    return true;
}

/* An operator whose operands all have one form. */
static bool read_uniform(pnc_terms *all, const scope *in, uint32_t ast_node, pnc_form form,
                         uint32_t *term) {
    const pnc_word word = pnc_get_keyword(all->sorts.syntax, ast_node);
    const bool is_truth = word < PNC_W_NUMBER;
    uint32_t sort = form == PNC_COLOUR ? PNC_BOOL_SORT : PNC_NONE, from = ast_node + 1, premise = 0;
    if (!make(all, ast_node, word == PNC_W_IMPLY ? PNC_W_OR : word,
              is_truth ? PNC_COLOUR : PNC_NUMBER, is_truth ? PNC_BOOL_SORT : PNC_DOT_SORT, term))
        return false;
    if (word == PNC_W_IMPLY) {
        if (!read_as_sort(all, in, from, form, sort, &premise) ||
            !wrap_term(all, PNC_W_NOT, form, sort, &premise))
            return false;
        adopt_operand(all, *term, premise);
        from = all->sorts.syntax->phrases.items[from].end;
    }
    if (!read_operands(all, in, from, form, &sort, *term))
        return false;
    uint32_t element = AT(*term)->last;
    return word != PNC_W_CARDINALITY_OF || coerce_term(all, PNC_COLOUR, sort, &element);
}

static bool read_unwrapped(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t hint,
                           uint32_t *term) {
    const pnc_word word = pnc_get_keyword(all->sorts.syntax, ast_node);
    switch (word) {
    case PNC_W_VARIABLE:
        return read_variable(all, in, ast_node, hint, term);
    case PNC_W_USER_OPERATOR:
        return read_use(all, in, ast_node, hint, term);
    case PNC_W_DOT_CONSTANT:
    case PNC_W_BOOL_CONSTANT:
    case PNC_W_RANGE_CONSTANT:
        return read_constant(all, ast_node, hint, term);
    case PNC_W_TUPLE:
        return read_tuple(all, in, ast_node, hint, term);
    case PNC_W_SUCCESSOR:
    case PNC_W_PREDECESSOR:
        return read_successor(all, in, ast_node, hint, term);
    case PNC_W_PART_OF:
        return get_read_part(all, in, ast_node, term);
    case PNC_W_COMPARISON:
        return read_comparison(all, in, ast_node, term);
    case PNC_W_NUMBER:
        return read_number(all, ast_node, term);
    case PNC_W_CONTAINS:
    case PNC_W_CARDINALITY:
    case PNC_W_CARDINALITY_OF:
        return read_uniform(all, in, ast_node, PNC_MULTISET, term);
    case PNC_W_ALL:
    case PNC_W_EMPTY:
        return pnc_get_sort(&all->sorts, ast_node + 1, &hint) &&
               make(all, ast_node, word == PNC_W_ALL ? word : PNC_W_ADD, PNC_MULTISET, hint, term);
    default:
        return word >= PNC_W_NUMBER_OF ? read_sum(all, in, ast_node, hint, term)
               : word >= PNC_W_AND
                   ? read_uniform(all, in, ast_node, word < PNC_W_NUMBER ? PNC_COLOUR : PNC_NUMBER,
                                  term)
                   : FAULT(all, ast_node, "stands where a term is needed");
    }
}

static bool read_term(pnc_terms *all, const scope *in, uint32_t ast_node, uint32_t hint,
                      uint32_t *term) {
    const pnc_syntax *syntax = all->sorts.syntax;
    ast_node = pnc_unwrap_term(syntax, ast_node);
    if (++all->depth > PNC_DEEPEST_TERM ||
        all->terms.count > 4 * syntax->phrases.count + MAX_WRITTEN_OUT)
        return PNC_FAIL(
            all->sorts.context, PNC_LIMIT, syntax->phrases.items[ast_node].line,
            "with its operators written out, a term is too large or nests more than %d deep",
            PNC_DEEPEST_TERM);
    const bool ok =
        pnc_charge_work(all->sorts.context, 16) && read_unwrapped(all, in, ast_node, hint, term);
    all->depth--;
    return ok;
}

// NOLINTEND(misc-no-recursion)

bool pnc_term_read(pnc_terms *all, uint32_t ast_node, pnc_form form, uint32_t sort,
                   uint32_t *term) {
    return read_as_sort(all, nullptr, ast_node, form, sort, term);
}

bool pnc_make_dots_term(pnc_terms *all, pnc_int count, uint32_t *term) {
    uint32_t dot = 0;
    if (!make(all, 0, PNC_W_CONSTANT, PNC_COLOUR, PNC_DOT_SORT, &dot) ||
        !make(all, 0, PNC_W_NUMBER, PNC_NUMBER, PNC_DOT_SORT, term))
        return false;
    pnc_int_set(&AT(*term)->number, count);
    return wrap_term(all, PNC_W_NUMBER_OF, PNC_MULTISET, PNC_DOT_SORT, term) &&
           adopt_operand(all, *term, dot);
}

void pnc_terms_free(pnc_terms *all) {
    for (size_t i = 0; i < all->terms.count; i++)
        pnc_int_clear(&AT(i)->number);
    pnc_free(all->terms.items);
    pnc_sorts_free(&all->sorts);
}
