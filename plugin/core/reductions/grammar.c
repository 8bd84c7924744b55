/* A context-free grammar as a net: a place for each nonterminal, a transition for each production
 * without terminals, and one that puts a token on the start symbol. */
#include "core/reductions/rules.h"
#include "core/reductions/tokens.h"

static constexpr int MAX_LABEL = 120;

typedef struct {
    pnc_context *context;
    pnc_tokens tokens;
    pnc_rules rules;
    pnc_bytes head, label;
    uint32_t productions;
    pnc_indices undefined_at; /* by symbol: the line of its first use, or 0 once it has a rule */
} parser;

static bool is_empty_word(const pnc_tokens *t) {
    return pnc_token_is(t, PNC_TOKEN_SYMBOL, "ε") || pnc_token_is(t, PNC_TOKEN_SYMBOL, "ϵ") ||
           pnc_token_is(t, PNC_TOKEN_QUOTED, "");
}

static bool add_symbol(parser *p, pnc_direction side, const pnc_bytes *symbol) {
    const pnc_vector *entries = &p->rules.sides[side].entries;
    if (!pnc_rules_add_symbol(p->context, &p->rules, side, symbol) ||
        (p->undefined_at.count < p->rules.symbols.ends.count &&
         !PNC_PUSH(p->context, p->undefined_at, p->tokens.line)))
        return false;
    if (side == PNC_FORWARD)
        p->undefined_at.items[entries->items[entries->count - 1].index] = 0;
    return true;
}

/* A transition's name is its production, cut when long. */
static bool add_to_label(parser *p, const char *text) {
    if (p->label.count > MAX_LABEL)
        return true;
    const bool fits = p->label.count + strlen(text) < MAX_LABEL;
    if (p->label.count && !pnc_append_bytes(p->context, &p->label, " ", 1))
        return false;
    return pnc_append_bytes(p->context, &p->label, fits ? text : "...", fits ? strlen(text) : 3);
}

/* From an arrow or a bar to the next bar or the end of the line. */
static bool parse_body(parser *p) {
    pnc_tokens *t = &p->tokens;
    bool terminal = false, empty = true;
    p->label.count = 0;
    bool ok = add_symbol(p, PNC_FORWARD, &p->head) && add_to_label(p, p->head.items) &&
              add_to_label(p, "->") && pnc_tokens_next(t);
    for (; ok && t->kind <= PNC_TOKEN_QUOTED; ok = ok && pnc_tokens_next(t)) {
        if (is_empty_word(t))
            continue;
        empty = false;
        terminal |= t->kind == PNC_TOKEN_QUOTED;
        ok = t->kind == PNC_TOKEN_QUOTED ||
             (add_symbol(p, PNC_BACKWARD, &t->text) && add_to_label(p, t->text.items));
    }
    if (!ok || t->kind == PNC_TOKEN_ARROW)
        return pnc_tokens_fail_expecting(t, "a symbol, '|' or the end of the line");
    p->productions++;
    if (terminal)
        pnc_rules_drop(&p->rules);
    return terminal || ((!empty || add_to_label(p, "ε")) &&
                        pnc_rules_end(p->context, &p->rules, p->productions, &p->label, t->line));
}

static bool parse_head(parser *p) {
    pnc_tokens *t = &p->tokens;
    if (t->kind != PNC_TOKEN_SYMBOL || is_empty_word(t))
        return pnc_tokens_fail_expecting(t, "a nonterminal");
    p->head.count = p->label.count = 0;
    return pnc_append_bytes(p->context, &p->head, t->text.items, t->text.count) &&
           (p->productions || (add_symbol(p, PNC_BACKWARD, &p->head) && add_to_label(p, "start") &&
                               pnc_rules_end(p->context, &p->rules, 0, &p->label, t->line))) &&
           pnc_tokens_next(t) &&
           (t->kind == PNC_TOKEN_ARROW || pnc_tokens_fail_expecting(t, "'->'"));
}

/* A line that begins with a bar continues the rule before it. */
static bool parse_line(parser *p) {
    bool ok = (p->productions && p->tokens.kind == PNC_TOKEN_PUNCTUATION) || parse_head(p);
    while (ok && p->tokens.kind != PNC_TOKEN_LINE_END)
        ok = parse_body(p);
    return ok;
}

static void warn_of_undefined(const parser *p) {
    for (uint32_t i = 0; i < p->undefined_at.count; i++)
        if (p->undefined_at.items[i]) {
            pnc_emit_warning(
                p->context, p->undefined_at.items[i],
                "'%.200s' has no rule, so it derives nothing; terminals go in quotes, and the "
                "empty word is ε",
                pnc_get_string(&p->rules.symbols, i));
            return;
        }
}

pnc_status pnc_translate_grammar(pnc_context *context, pnc_input input, pnc_net **net) {
    parser p = {.context = context};
    pnc_begin_call(context);
    *net = nullptr;
    bool ok = pnc_tokens_open(context, input, "|", &p.tokens);
    while (ok && p.tokens.kind != PNC_TOKEN_FILE_END)
        ok = (p.tokens.kind == PNC_TOKEN_LINE_END || parse_line(&p)) && pnc_tokens_next(&p.tokens);
    ok = ok &&
         (p.productions ||
          PNC_FAIL(context, PNC_MALFORMED, 1, "the grammar has no rule, so no start symbol")) &&
         pnc_rules_build_net(context, &p.rules, "grammar", net);
    if (ok)
        warn_of_undefined(&p);
    pnc_tokens_close(&p.tokens);
    pnc_rules_free(&p.rules);
    pnc_free(p.head.items);
    pnc_free(p.label.items);
    pnc_free(p.undefined_at.items);
    return pnc_end_call(context, ok);
}
