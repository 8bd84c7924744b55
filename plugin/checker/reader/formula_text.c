/* Parses a property as users type it. docs/properties.md has the grammar. */
#include "base/text.h"
#include "checker/reader/formula_nodes.h"
#include "checker/rules/question.h"

#include <jansson.h>
#include <stdio.h>

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    const char *text;
    const char *token; /* the current one; empty at the end */
    size_t length;
    pnc_formula *formula;
} parser;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_word_character(char c) {
    return is_digit(c) || (pnc_lower_case(c) >= 'a' && pnc_lower_case(c) <= 'z') || c == '_' ||
           c == '.' || c & 0x80;
}

static size_t measure_token(const char *token) {
    static const char *const pairs[] = {"<=", ">=", "!=", "==", "&&", "||"};
    size_t length = 0;
    if (*token == '"') {
        for (length = 1; token[length] && token[length] != '"'; length++)
            length += token[length] == '\\' && token[length + 1];
        return length + (token[length] == '"');
    }
    while (is_word_character(token[length]))
        length++;
    for (size_t i = 0; i < PNC_LENGTH(pairs); i++)
        length += strncmp(token, pairs[i], 2) == 0 ? 2 : 0;
    return length || !*token ? length : 1;
}

static void advance_token(parser *p) {
    for (p->token += p->length; pnc_is_space(*p->token);)
        p->token++;
    p->length = measure_token(p->token);
}

static bool is_token(const parser *p, const char *word) {
    return strlen(word) == p->length && pnc_starts_with_ignoring_case(p->token, word, p->length);
}

static bool accept_token(parser *p, const char *word) {
    const bool is_match = is_token(p, word);
    if (is_match)
        advance_token(p);
    return is_match;
}

/* Puts the current token's column before the context's error. */
static bool locate_error(const parser *p) {
    const pnc_error cause = p->context->error;
    size_t column = 1;
    for (const char *c = p->text; c < p->token; c++)
        column += (*c & 0xC0) != 0x80;
    if (pnc_clear_error(p->context, PNC_INVALID))
        pnc_set_error(p->context, PNC_INVALID, 0, "in the formula at column %zu: %s", column,
                      cause.message);
    return false;
}

static bool is_temporal_operator(const parser *p) {
    static const char *const operators[] = {"EF", "AG", "AF", "EG", "AX", "EX",
                                            "A",  "E",  "F",  "G",  "X",  "U"};
    for (size_t i = 0; i < PNC_LENGTH(operators); i++)
        if (strlen(operators[i]) == p->length && strncmp(p->token, operators[i], p->length) == 0)
            return true;
    return false;
}

static bool fail_expecting(const parser *p, const char *expected) {
    if (is_temporal_operator(p))
        pnc_set_error(p->context, PNC_INVALID, 0,
                      "'%.*s' belongs to CTL or LTL, which are not supported; a property is EF or "
                      "AG of a formula without temporal operators, or MAX(sum)",
                      (int)p->length, p->token);
    else if (p->length)
        pnc_set_error(p->context, PNC_INVALID, 0, "expected %s, but found '%.*s'", expected,
                      (int)(p->length < 60 ? p->length : 60), p->token);
    else
        pnc_set_error(p->context, PNC_INVALID, 0, "expected %s, but the formula ends", expected);
    return locate_error(p);
}

static bool expect_token(parser *p, const char *word) {
    char quoted[8];
    (void)snprintf(quoted, sizeof quoted, "'%s'", word);
    return accept_token(p, word) || fail_expecting(p, quoted);
}

static bool is_number(const parser *p) {
    return p->length && strspn(p->token, "0123456789") >= p->length;
}

static bool parse_node(parser *p, pnc_kind kind, pnc_int weight, pnc_vector *terms) {
    const char *noun = kind == PNC_PLACE ? "a place or a number" : "a transition";
    if (*p->token != '"' && !is_word_character(*p->token))
        return fail_expecting(p, noun);
    json_t *name = *p->token == '"' ? json_loadb(p->token, p->length, JSON_DECODE_ANY, nullptr)
                                    : json_stringn(p->token, p->length);
    if (!name)
        return fail_expecting(p, "an id in UTF-8, or a JSON string");
    const bool ok =
        pnc_append_named_node(p->context, p->net, kind, json_string_value(name), weight, terms);
    json_decref(name);
    if (!ok)
        return is_temporal_operator(p) && pnc_clear_error(p->context, PNC_INVALID)
                   ? fail_expecting(p, noun)
                   : locate_error(p);
    advance_token(p);
    return true;
}

/* Adds `sign` times a term to the node's sum. A constant moves to the other side. */
static bool parse_term(parser *p, int sign, pnc_formula_node *sum) {
    PNC_SCOPED(pnc_int_clear) pnc_int factor = PNC_INT(sign);
    if (is_number(p)) {
        if (!pnc_parse_formula_integer(p->context, p->token, p->length, &factor))
            return false;
        pnc_int_multiply(&factor, factor, PNC_INT(sign));
        advance_token(p);
        if (!accept_token(p, "*")) {
            pnc_int_subtract(&sum->max, sum->max, factor);
            return true;
        }
    }
    return parse_node(p, PNC_PLACE, factor, &sum->terms);
}

static bool parse_sum(parser *p, int side, pnc_formula_node *sum) {
    for (int sign = accept_token(p, "-") ? -1 : 1; sign;
         sign = accept_token(p, "+") ? 1 : -accept_token(p, "-"))
        if (!parse_term(p, side * sign, sum))
            return false;
    pnc_vector_normalise(&sum->terms, 0);
    return true;
}

static void swap_sides(pnc_formula_node *sum) {
    for (size_t i = 0; i < sum->terms.count; i++)
        pnc_int_negate(&sum->terms.items[i].value, sum->terms.items[i].value);
    pnc_int_negate(&sum->max, sum->max);
}

/* Turns the last node, a <= b, into its conjunction with a >= b. */
static bool make_equality(parser *p, unsigned depth) {
    const size_t index = p->formula->count - 1;
    if (!pnc_formula_insert(p->context, p->formula, index + 1, PNC_SUM_AT_MOST, depth))
        return false;
    pnc_formula_node *nodes = &p->formula->items[index];
    pnc_int_set(&nodes[1].max, nodes[0].max);
    if (!pnc_vector_append(p->context, &nodes[1].terms, pnc_get_span(&nodes[0].terms)))
        return false;
    swap_sides(&nodes[1]);
    return pnc_formula_insert(p->context, p->formula, index, PNC_AND, depth);
}

static bool parse_comparison(parser *p, unsigned depth) {
    const size_t index = p->formula->count;
    if (!pnc_formula_insert(p->context, p->formula, index, PNC_SUM_AT_MOST, depth) ||
        !parse_sum(p, 1, &p->formula->items[index]))
        return false;
    const parser relation = *p;
    if (!p->length || !strchr("<>=!", *p->token) || is_token(p, "!"))
        return fail_expecting(p, "one of < <= = != >= >");
    advance_token(p);
    pnc_formula_node *sum = &p->formula->items[index];
    if (!parse_sum(p, -1, sum))
        return false;
    if (*relation.token == '>')
        swap_sides(sum);
    if (is_token(&relation, "<") || is_token(&relation, ">"))
        pnc_int_subtract(&sum->max, sum->max, PNC_INT(1));
    return !strchr("=!", *relation.token) ||
           (make_equality(p, depth) &&
            (*relation.token == '=' ||
             pnc_formula_insert(p->context, p->formula, index, PNC_NOT, depth)));
}

static bool parse_enabled(parser *p, unsigned depth) {
    const size_t index = p->formula->count;
    if (!expect_token(p, "(") ||
        !pnc_formula_insert(p->context, p->formula, index, PNC_ANY_ENABLED, depth))
        return false;
    do
        if (!parse_node(p, PNC_TRANSITION, PNC_INT(1), &p->formula->items[index].terms))
            return false;
    while (accept_token(p, ","));
    pnc_vector_normalise(&p->formula->items[index].terms, 0);
    return expect_token(p, ")");
}

/* `depth` counts every level that the text could give the formula, so it also bounds the recursion.
 */
// NOLINTBEGIN(misc-no-recursion)
static bool parse_chain(parser *p, pnc_operator operation, unsigned depth);

static bool parse_operand(parser *p, unsigned depth) {
    const size_t index = p->formula->count;
    if (depth > PNC_MAX_FORMULA_DEPTH)
        return pnc_formula_insert(p->context, p->formula, index, PNC_AND, depth);
    if (accept_token(p, "not") || accept_token(p, "!"))
        return parse_operand(p, depth + 1) &&
               pnc_formula_insert(p->context, p->formula, index, PNC_NOT, depth);
    if (accept_token(p, "("))
        return parse_chain(p, PNC_OR, depth) && expect_token(p, ")");
    if (accept_token(p, "true"))
        return pnc_formula_insert(p->context, p->formula, index, PNC_AND, depth);
    if (accept_token(p, "false"))
        return pnc_formula_insert(p->context, p->formula, index, PNC_OR, depth);
    parser next = *p;
    if (accept_token(&next, "enabled") && is_token(&next, "(")) {
        *p = next;
        return parse_enabled(p, depth);
    }
    return parse_comparison(p, depth + 2);
}

static bool parse_chain(parser *p, pnc_operator operation, unsigned depth) {
    const size_t index = p->formula->count;
    const bool is_or = operation == PNC_OR;
    size_t count = 0;
    do {
        if (!(is_or ? parse_chain(p, PNC_AND, depth + 1) : parse_operand(p, depth + 1)))
            return false;
        count++;
    } while (accept_token(p, is_or ? "or" : "and") || accept_token(p, is_or ? "||" : "&&"));
    return count == 1 || pnc_formula_insert(p->context, p->formula, index, operation, depth);
}
// NOLINTEND(misc-no-recursion)

static bool parse_maximum(parser *p) {
    if (!expect_token(p, "(") || !pnc_formula_insert(p->context, p->formula, 0, PNC_SUM_AT_MOST, 1))
        return false;
    const parser start = *p;
    pnc_formula_node *sum = p->formula->items;
    if (!parse_sum(p, 1, sum))
        return false;
    bool is_positive = pnc_int_is(sum->max, 0);
    PNC_EACH (term, pnc_get_span(&sum->terms))
        is_positive &= pnc_int_get_sign(term->value) > 0;
    if (is_positive)
        return expect_token(p, ")");
    pnc_set_error(p->context, PNC_INVALID, 0,
                  "MAX takes places with positive weights, and no constant");
    return locate_error(&start);
}

static bool parse_property(parser *p, pnc_property *property) {
    advance_token(p);
    while (!accept_token(p, pnc_property_kind_names[property->kind]))
        if (property->kind++ == PNC_MAXIMUM)
            return fail_expecting(p, "EF, AG or MAX");
    if (!(property->kind == PNC_MAXIMUM ? parse_maximum(p) : parse_chain(p, PNC_OR, 1)))
        return false;
    return !p->length ||
           fail_expecting(p, property->kind == PNC_MAXIMUM ? "the end" : "'and', 'or' or the end");
}

pnc_status pnc_question_add_formula(pnc_context *context, pnc_question *question,
                                    const char *text) {
    pnc_properties *list = &question->properties;
    const size_t count = list->count;
    char id[32];
    pnc_begin_call(context);
    (void)snprintf(id, sizeof id, "formula-%zu", count + 1);
    bool ok = pnc_require_unfolded_net(context, question->net) &&
              pnc_append_property(context, list, &(pnc_property){.id = id, .text = (char *)text});
    ok = ok && parse_property(
                   &(parser){context, question->net, text, text, 0, &list->items[count].formula},
                   &list->items[count]);
    if (!ok)
        pnc_properties_truncate(list, count);
    return pnc_end_call(context, ok);
}
