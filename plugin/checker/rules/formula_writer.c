#include "checker/rules/formula_writer.h"

static constexpr int MAX_WRITTEN_NODES = 24;
static constexpr int MAX_WRITTEN_TERMS = 12;

typedef struct {
    pnc_output *out;
    pnc_quoting quoting;
    const pnc_net *net;
    const pnc_formula *formula;
} formula_writer;

static void write_node_id(pnc_output *out, pnc_quoting quoting, const char *id) {
    const bool is_plain = !id[strcspn(id, " -+*(),<>=!&|\"'")] && id[strspn(id, "0123456789")];
    pnc_write_escaped(out, quoting, is_plain ? "" : "\"");
    pnc_write_escaped(out, quoting, id);
    pnc_write_escaped(out, quoting, is_plain ? "" : "\"");
}

bool pnc_write_terms(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span terms,
                     int sign) {
    PNC_SCOPED(pnc_int_clear) pnc_int weight = {0};
    size_t count = 0;
    PNC_EACH (term, terms) {
        if (pnc_int_get_sign(term->value) != sign || ++count > MAX_WRITTEN_TERMS)
            continue;
        pnc_write_string(out, count > 1 ? " + " : "");
        pnc_int_set_absolute(&weight, term->value);
        if (!pnc_int_is(weight, 1)) {
            pnc_write_int(out, weight);
            pnc_write_string(out, "*");
        }
        write_node_id(out, quoting, pnc_get_id(net, PNC_PLACE, term->index));
    }
    pnc_write_string(out, count > MAX_WRITTEN_TERMS ? " + ..." : "");
    return count;
}

/* Each side has only positive weights and constants. */
static void write_comparison(const formula_writer *w, const pnc_formula_node *node) {
    PNC_SCOPED(pnc_int_clear) pnc_int constant = {0};
    for (int sign = 1; sign >= -1; sign -= 2) {
        const bool has_terms =
            pnc_write_terms(w->out, w->quoting, w->net, pnc_get_span(&node->terms), sign);
        pnc_int_multiply(&constant, node->max, PNC_INT(-sign));
        pnc_int_raise(&constant, PNC_INT(0));
        if (!has_terms || !pnc_int_is(constant, 0)) {
            pnc_write_string(w->out, has_terms ? " + " : "");
            pnc_write_int(w->out, constant);
        }
        pnc_write_escaped(w->out, w->quoting, sign > 0 ? " <= " : "");
    }
}

static void write_enabled(const formula_writer *w, const pnc_vector *transitions) {
    pnc_write_string(w->out, "enabled(");
    for (size_t i = 0; i < transitions->count && i < MAX_WRITTEN_TERMS; i++) {
        pnc_write_string(w->out, i ? ", " : "");
        write_node_id(w->out, w->quoting,
                      pnc_get_id(w->net, PNC_TRANSITION, transitions->items[i].index));
    }
    pnc_write_string(w->out, transitions->count > MAX_WRITTEN_TERMS ? ", ...)" : ")");
}

// NOLINTNEXTLINE(misc-no-recursion): MAX_WRITTEN_NODES bounds the depth
static void write_node(const formula_writer *w, uint32_t node) {
    const pnc_formula_node *n = &w->formula->items[node];
    if (n->operation == PNC_SUM_AT_MOST)
        write_comparison(w, n);
    else if (n->operation == PNC_ANY_ENABLED)
        write_enabled(w, &n->terms);
    else if (n->size == 1)
        pnc_write_string(w->out, n->operation == PNC_AND ? "true" : "false");
    PNC_EACH_SUBFORMULA (child, w->formula, node) {
        const bool needs_parentheses =
            w->formula->items[child].operation <= PNC_OR && w->formula->items[child].size > 1;
        if (child > node + 1 || n->operation == PNC_NOT)
            pnc_write_formatted(w->out, child > node + 1 ? " %s " : "%s ",
                                pnc_operator_names[n->operation]);
        if (child >= MAX_WRITTEN_NODES) {
            pnc_write_string(w->out, "...");
            return;
        }
        pnc_write_string(w->out, needs_parentheses ? "(" : "");
        write_node(w, child);
        pnc_write_string(w->out, needs_parentheses ? ")" : "");
    }
}

void pnc_write_property(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                        const pnc_property *property) {
    pnc_write_string(out, pnc_property_kind_names[property->kind]);
    if (property->kind != PNC_MAXIMUM) {
        pnc_write_string(out, " ");
        write_node(&(formula_writer){out, quoting, net, &property->formula}, 0);
        return;
    }
    pnc_write_string(out, "(");
    pnc_write_string(
        out, pnc_write_terms(out, quoting, net, pnc_get_span(&property->formula.items[0].terms), 1)
                 ? ")"
                 : "0)");
}
