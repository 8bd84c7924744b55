/* A DAG automaton as a net: a token in a state is an edge whose lower end is still open, and a rule
 * is a transition. A DAG is accepted when the edges open and all close again. */
#include "core/reductions/rules.h"
#include "core/reductions/tokens.h"

typedef struct {
    pnc_context *context;
    pnc_tokens tokens;
    pnc_rules rules;
    pnc_bytes label;
} parser;

static bool is_word(const pnc_tokens *t) {
    return t->kind == PNC_TOKEN_SYMBOL || (t->kind == PNC_TOKEN_QUOTED && t->text.count);
}

static bool parse_states(parser *p, pnc_direction side) {
    pnc_tokens *t = &p->tokens;
    if (pnc_token_is(t, PNC_TOKEN_SYMBOL, "∅"))
        return pnc_tokens_next(t);
    if (!pnc_token_is(t, PNC_TOKEN_PUNCTUATION, "{"))
        return pnc_tokens_fail_expecting(t, "'{' and a list of states");
    if (!pnc_tokens_next(t))
        return false;
    for (bool more = !pnc_token_is(t, PNC_TOKEN_PUNCTUATION, "}"); more;) {
        if (!is_word(t))
            return pnc_tokens_fail_expecting(t, "a state");
        if (!pnc_rules_add_symbol(p->context, &p->rules, side, &t->text) || !pnc_tokens_next(t))
            return false;
        more = pnc_token_is(t, PNC_TOKEN_PUNCTUATION, ",");
        if (more ? !pnc_tokens_next(t) : !pnc_token_is(t, PNC_TOKEN_PUNCTUATION, "}"))
            return pnc_tokens_fail_expecting(t, "',' or '}'");
    }
    return pnc_tokens_next(t);
}

/* -label->, where the label may stand apart from the dash or in quotes. */
static bool parse_label(parser *p) {
    pnc_tokens *t = &p->tokens;
    if (t->kind != PNC_TOKEN_SYMBOL || t->text.items[0] != '-')
        return pnc_tokens_fail_expecting(t, "an arrow with a label, such as -a->");
    const bool apart = t->text.count == 1;
    if (apart && (!pnc_tokens_next(t) || !is_word(t)))
        return pnc_tokens_fail_expecting(t, "a label");
    p->label.count = 0;
    return pnc_append_bytes(p->context, &p->label, t->text.items + !apart,
                            t->text.count - !apart) &&
           pnc_tokens_next(t) &&
           (t->kind == PNC_TOKEN_ARROW || pnc_tokens_fail_expecting(t, "'->' after the label")) &&
           pnc_tokens_next(t);
}

static bool parse_rule(parser *p) {
    const uint32_t line = p->tokens.line;
    return parse_states(p, PNC_FORWARD) && parse_label(p) && parse_states(p, PNC_BACKWARD) &&
           (p->tokens.kind == PNC_TOKEN_LINE_END ||
            pnc_tokens_fail_expecting(&p->tokens, "the end of the line")) &&
           pnc_rules_end(p->context, &p->rules, (uint32_t)p->rules.heads.count + 1, &p->label,
                         line);
}

pnc_status pnc_translate_dag(pnc_context *context, pnc_input input, pnc_net **net) {
    parser p = {.context = context};
    pnc_begin_call(context);
    *net = nullptr;
    bool ok = pnc_tokens_open(context, input, "{},", &p.tokens);
    while (ok && p.tokens.kind != PNC_TOKEN_FILE_END)
        ok = (p.tokens.kind == PNC_TOKEN_LINE_END || parse_rule(&p)) && pnc_tokens_next(&p.tokens);
    ok = ok && pnc_rules_build_net(context, &p.rules, "automaton", net);
    if (ok && !p.rules.heads.count)
        pnc_emit_warning(context, 0, "the file holds no rule");
    if (ok)
        (*net)->is_automaton = true;
    pnc_tokens_close(&p.tokens);
    pnc_rules_free(&p.rules);
    pnc_free(p.label.items);
    return pnc_end_call(context, ok);
}
