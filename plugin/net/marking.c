/* Markings, as people type them. */
#include "net/net.h"

#include "base/text.h"

#include <string.h>

bool pnc_get_marking_tokens(pnc_context *context, const pnc_net *net, const pnc_marking *marking,
                            pnc_span *tokens) {
    *tokens = pnc_get_span(marking ? &marking->tokens : &net->initial);
    return !marking || marking->net == net || marking->net == net->open ||
           marking->net->open == net ||
           PNC_FAIL(context, PNC_INVALID, 0, "the marking belongs to another net");
}

const char *pnc_find_first_difference(const pnc_net *net, pnc_span a, pnc_span b) {
    for (uint32_t p = 0; p < net->places; p++)
        if (pnc_int_compare(pnc_span_get_value(a, p), pnc_span_get_value(b, p)) != 0)
            return pnc_get_id(net, PNC_PLACE, p);
    return nullptr;
}

/* Reads one "place=count", which it may overwrite. */
static bool parse_pair(pnc_context *context, pnc_marking *marking, bool *seen, char *pair) {
    char *equals = strrchr(pair, '=');
    if (!equals)
        return PNC_FAIL(context, PNC_INVALID, 0,
                        "'%.200s' is not place=count; write a marking as p1=2,p2=1", pair);
    const char *id = pair;
    size_t length = (size_t)(equals - pair);
    pnc_trim_whitespace(&id, &length);
    pair[(size_t)(id - pair) + length] = '\0';
    uint32_t place = PNC_NONE;
    if (!pnc_resolve_node(context, marking->net, PNC_PLACE, id, &place))
        return false;
    if (seen[place])
        return PNC_FAIL(context, PNC_INVALID, 0, "the marking names place '%.200s' twice", id);
    seen[place] = true;
    pnc_vector *tokens = &marking->tokens;
    return pnc_vector_push(context, tokens, place, PNC_INT(0)) &&
           pnc_parse_count(context, PNC_INVALID, 0, "the count for place", id, equals + 1,
                           strlen(equals + 1), &tokens->items[tokens->count - 1].value);
}

pnc_status pnc_marking_parse(pnc_context *context, const pnc_net *net, const char *text,
                             pnc_marking **marking) {
    bool *seen = nullptr;
    pnc_begin_call(context);
    *marking = nullptr;
    char *copy = pnc_duplicate_string(context, text);
    bool ok = copy && PNC_NEW(context, seen, net->places) && PNC_NEW(context, *marking, 1);
    if (ok)
        (*marking)->net = net;
    for (char *pair = copy; ok && pair && pair[strspn(pair, " \t\r\n")];) {
        /* An id may hold a comma, so a pair ends at the first comma after an equals sign. */
        char *equals = strchr(pair, '='), *comma = equals ? strchr(equals, ',') : nullptr;
        if (comma)
            *comma++ = '\0';
        ok = parse_pair(context, *marking, seen, pair);
        pair = comma;
    }
    if (ok) {
        pnc_vector_normalise(&(*marking)->tokens, 0);
    } else {
        pnc_marking_free(*marking);
        *marking = nullptr;
    }
    pnc_free(copy);
    pnc_free(seen);
    return pnc_end_call(context, ok);
}

bool pnc_make_marking(pnc_context *context, const pnc_net *net, pnc_span tokens,
                      pnc_marking **marking) {
    if (PNC_NEW(context, *marking, 1) && pnc_vector_append(context, &(*marking)->tokens, tokens)) {
        (*marking)->net = net;
        return true;
    }
    pnc_marking_free(*marking);
    *marking = nullptr;
    return false;
}

pnc_status pnc_net_initial_marking(pnc_context *context, const pnc_net *net,
                                   pnc_marking **marking) {
    pnc_begin_call(context);
    return pnc_end_call(context,
                        pnc_make_marking(context, net, pnc_get_span(&net->initial), marking));
}

pnc_status pnc_net_final_marking(pnc_context *context, const pnc_net *net, size_t index,
                                 pnc_marking **marking) {
    pnc_begin_call(context);
    *marking = nullptr;
    return pnc_end_call(
        context,
        index >= pnc_count_rows(&net->finals) ||
            pnc_make_marking(context, net, pnc_get_row(&net->finals, (uint32_t)index), marking));
}

pnc_status pnc_marking_each(pnc_context *context, const pnc_marking *marking,
                            pnc_count_callback *callback, void *data) {
    pnc_bytes digits = {0};
    pnc_begin_call(context);
    for (size_t i = 0; i < marking->tokens.count; i++) {
        const pnc_entry *entry = &marking->tokens.items[i];
        const char *count = pnc_int_format(context, entry->value, &digits);
        if (!count || !callback(data, entry->index, count))
            break;
    }
    pnc_free(digits.items);
    return pnc_end_call(context, !pnc_is_stopped(context));
}

void pnc_marking_free(pnc_marking *marking) {
    if (marking)
        pnc_vector_free(&marking->tokens);
    pnc_free(marking);
}

const char *pnc_find_first_difference_of_sets(pnc_context *context, const pnc_net *net,
                                              const pnc_matrix *a, const pnc_matrix *b) {
    const pnc_matrix *const sets[] = {a, b};
    for (size_t side = 0; side < 2; side++)
        for (uint32_t i = 0;
             i < pnc_count_rows(sets[side]) && pnc_charge_work(context, sets[!side]->entries.count);
             i++)
            if (pnc_matrix_find(sets[!side], pnc_get_row(sets[side], i)) == PNC_NONE)
                return pnc_find_first_difference(net, pnc_get_row(sets[side], i),
                                                 pnc_get_row(sets[!side], 0));
    return nullptr;
}
