#include "net/formatting.h"

#include "net/names.h"

static constexpr int MAX_SUM = 6;
static constexpr int MAX_MARKING = 10;
static constexpr int MAX_NUMBER = 24;

void pnc_write_node(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_kind kind,
                    uint32_t index) {
    const char *name = pnc_get_name(net, kind, index);
    if (out->names && out->names->write_link) {
        out->names->write_link(out, net, kind, index);
        return;
    }
    if ((net->is_automaton && kind == PNC_PLACE) || net->colouring.coloured_net) {
        pnc_write_escaped(out, quoting, pnc_get_label(net, kind, index));
        return;
    }
    pnc_write_escaped(out, quoting, pnc_get_id(net, kind, index));
    if (name) {
        pnc_write_string(out, " (");
        pnc_write_escaped(out, quoting, name);
        pnc_write_string(out, ")");
    }
}

void pnc_write_label(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_kind kind,
                     uint32_t index) {
    if (out->names && out->names->write_link) {
        out->names->write_link(out, net, kind, index);
        return;
    }
    if (out->names && out->names->net == net) {
        pnc_write_escaped(out, quoting, pnc_get_shown_name(out->names, kind, index));
        return;
    }
    const char *name =
        net->is_automaton && kind == PNC_TRANSITION ? nullptr : pnc_get_name(net, kind, index);
    bool shared = false;
    for (uint32_t i = 0; name && !shared && !net->colouring.coloured_net &&
                         i < (kind == PNC_PLACE ? net->places : net->transitions);
         i++)
        shared = i != index && strcmp(name, pnc_get_label(net, kind, i)) == 0;
    pnc_write_escaped(out, quoting, name ? name : pnc_get_id(net, kind, index));
    if (shared) {
        pnc_write_string(out, " (");
        pnc_write_escaped(out, quoting, pnc_get_id(net, kind, index));
        pnc_write_string(out, ")");
    }
}

void pnc_write_mention(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_kind kind,
                       uint32_t index) {
    const char *quote = strchr(pnc_get_label(net, kind, index), ' ') ? "'" : "";
    pnc_write_string(out, quote);
    pnc_write_label(out, quoting, net, kind, index);
    pnc_write_string(out, quote);
}

void pnc_write_brief(pnc_output *out, pnc_int value) {
    const char *digits = pnc_int_format(out->context, value, &out->digits);
    if (digits && strlen(digits) > MAX_NUMBER)
        pnc_write_formatted(out, "%.6s...(%zu digits)", digits, strlen(digits));
    else if (digits)
        pnc_write_string(out, digits);
}

void pnc_write_marking(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span marking) {
    pnc_write_string(out, pnc_count_entries(marking) ? "" : "empty");
    for (size_t i = 0; i < pnc_count_entries(marking) && i < MAX_MARKING; i++) {
        pnc_write_string(out, i ? ", " : "");
        if (out->names)
            pnc_write_label(out, quoting, net, PNC_PLACE, marking.begin[i].index);
        else
            pnc_write_escaped(out, quoting, pnc_get_id(net, PNC_PLACE, marking.begin[i].index));
        pnc_write_string(out, "=");
        pnc_write_brief(out, marking.begin[i].value);
    }
    if (pnc_count_entries(marking) > MAX_MARKING)
        pnc_write_formatted(out, " and %zu more", pnc_count_entries(marking) - MAX_MARKING);
}

void pnc_write_tokens(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span tokens) {
    const size_t count = pnc_count_entries(tokens);
    pnc_write_string(out, count ? "" : "no token");
    for (size_t i = 0; i < count && i < MAX_SUM; i++) {
        const pnc_entry entry = tokens.begin[i];
        pnc_write_string(out, !i ? "" : i + 1 < count ? ", " : " and ");
        if (pnc_int_is(entry.value, 1))
            pnc_write_string(out, i ? "one" : "a token");
        else
            pnc_write_brief(out, entry.value);
        pnc_write_string(out, i || pnc_int_is(entry.value, 1) ? " in " : " tokens in ");
        pnc_write_mention(out, quoting, net, PNC_PLACE, entry.index);
    }
    if (count > MAX_SUM)
        pnc_write_formatted(out, " and some in %zu more", count - MAX_SUM);
}

void pnc_write_weights(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span weights) {
    if (pnc_count_entries(weights) > MAX_SUM) {
        pnc_write_formatted(out, "a weighted sum of %zu %s", pnc_count_entries(weights),
                            net->is_automaton ? "states" : "places");
        return;
    }
    pnc_int size = {0};
    bool first = true;
    for (int sign = 1; sign >= -1; sign -= 2)
        PNC_EACH (weight, weights) {
            if (pnc_int_get_sign(weight->value) != sign)
                continue;
            pnc_write_string(out, sign > 0 ? (first ? "" : " + ") : (first ? "-" : " - "));
            pnc_int_set_absolute(&size, weight->value);
            if (!pnc_int_is(size, 1)) {
                pnc_write_brief(out, size);
                pnc_write_string(out, "*");
            }
            if (net->is_automaton)
                pnc_write_escaped(out, quoting, pnc_get_label(net, PNC_PLACE, weight->index));
            else
                pnc_write_node(out, quoting, net, PNC_PLACE, weight->index);
            first = false;
        }
    pnc_int_clear(&size);
}
