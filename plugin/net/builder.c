#include "net/builder.h"

#include <math.h>
#include <string.h>

bool pnc_build_start(pnc_context *context, pnc_builder *builder, const char *id, size_t length) {
    if (!PNC_NEW(context, builder->net, 1) || !PNC_NEW(context, builder->net->id, length + 1))
        return false;
    memcpy(builder->net->id, id, length);
    return true;
}

bool pnc_build_add_symbols(pnc_context *context, pnc_builder *builder) {
    pnc_net *net = builder->net;
    while (net->symbols.count < net->ids.ends.count)
        if (!PNC_PUSH(context, net->symbols, (pnc_symbol){PNC_UNDECLARED, PNC_NONE, 0}))
            return false;
    return true;
}

bool pnc_build_symbol(pnc_context *context, pnc_builder *builder, const char *id, size_t length,
                      uint32_t *symbol) {
    return pnc_build_admits(context, length, 0) &&
           pnc_strings_add(context, &builder->net->ids, id, length, symbol) &&
           pnc_build_add_symbols(context, builder);
}

static pnc_nodes *get_nodes(pnc_builder *builder, pnc_kind kind) {
    return kind == PNC_PLACE ? &builder->net->place_nodes : &builder->net->transition_nodes;
}

bool pnc_build_number(pnc_context *context, pnc_builder *builder, pnc_symbol *meaning) {
    if (pnc_is_alias(meaning->kind))
        return true;
    pnc_nodes *nodes = get_nodes(builder, meaning->kind);
    meaning->index =
        meaning->kind == PNC_PLACE ? builder->net->places++ : builder->net->transitions++;
    return PNC_PUSH(context, *nodes, (pnc_node){PNC_NONE, PNC_NONE, NAN, NAN});
}

bool pnc_build_bind(pnc_context *context, pnc_builder *builder, uint32_t symbol,
                    pnc_symbol meaning) {
    pnc_net *net = builder->net;
    const pnc_symbol former = net->symbols.items[symbol];
    if (former.kind != PNC_UNDECLARED && former.line)
        return PNC_FAIL(context, PNC_MALFORMED, meaning.line,
                        "the id '%.200s' is already used on line %u",
                        pnc_get_string(&net->ids, symbol), former.line);
    if (former.kind != PNC_UNDECLARED)
        return PNC_FAIL(context, PNC_MALFORMED, meaning.line, "the id '%.200s' is already used",
                        pnc_get_string(&net->ids, symbol));
    net->symbols.items[symbol] = meaning;
    if (!pnc_is_alias(meaning.kind))
        get_nodes(builder, meaning.kind)->items[meaning.index].id = symbol;
    return true;
}

bool pnc_build_declare(pnc_context *context, pnc_builder *builder, uint32_t symbol, pnc_kind kind,
                       uint32_t line) {
    pnc_symbol meaning = {kind, PNC_NONE, line};
    return pnc_build_number(context, builder, &meaning) &&
           pnc_build_bind(context, builder, symbol, meaning);
}

pnc_node *pnc_build_latest(pnc_builder *builder, pnc_kind kind) {
    const pnc_nodes *nodes = get_nodes(builder, kind);
    return &nodes->items[nodes->count - 1];
}

/* Whether `name` has only white space. PNEditor writes U+00A0 for no name. */
static bool is_blank(const char *name, size_t length) {
    static const char *const spaces[] = {" ",      "\t",     "\n",     "\r",     "\u00A0",
                                         "\u2002", "\u2003", "\u2007", "\u2009", "\u200B",
                                         "\u202F", "\u3000", "\uFEFF"};
    for (size_t offset = 0, i = 0; offset < length;) {
        const size_t size = strlen(spaces[i]);
        if (size <= length - offset && memcmp(name + offset, spaces[i], size) == 0) {
            offset += size;
            i = 0;
        } else if ((name[offset] > ' ' && name[offset] <= '~') || ++i == PNC_LENGTH(spaces)) {
            return false;
        }
    }
    return true;
}

bool pnc_build_name(pnc_context *context, pnc_builder *builder, pnc_kind kind, const char *id,
                    const char *name, size_t length) {
    pnc_strings *names = &builder->net->names;
    if (is_blank(name, length) || (strncmp(id, name, length) == 0 && !id[length]))
        return true;
    pnc_build_latest(builder, kind)->name = (uint32_t)names->ends.count;
    return pnc_strings_append(context, names, name, length);
}

bool pnc_build_tokens(pnc_context *context, pnc_builder *builder, pnc_int tokens) {
    pnc_net *net = builder->net;
    return pnc_int_is(tokens, 0) ||
           pnc_vector_push(context, &net->initial, net->places - 1, tokens);
}

bool pnc_build_arcs(pnc_context *context, pnc_builder *builder, uint32_t transition,
                    pnc_span inputs, pnc_span outputs) {
    const pnc_node *places = builder->net->place_nodes.items;
    bool ok = pnc_charge_work(context, 1 + pnc_count_entries(inputs) + pnc_count_entries(outputs));
    PNC_EACH (arc, inputs)
        ok =
            ok && pnc_build_arc(context, builder, places[arc->index].id, transition, arc->value, 0);
    PNC_EACH (arc, outputs)
        ok =
            ok && pnc_build_arc(context, builder, transition, places[arc->index].id, arc->value, 0);
    return ok;
}

void pnc_build_release(pnc_builder *builder) {
    for (size_t i = 0; i < builder->arcs.count; i++)
        pnc_int_clear(&builder->arcs.items[i].weight);
    pnc_free(builder->arcs.items);
    pnc_net_free(builder->net);
    *builder = (pnc_builder){0};
}

bool pnc_build_nodes(pnc_context *context, const pnc_net *net, pnc_kind kind,
                     pnc_builder *builder) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < (kind == PNC_PLACE ? net->places : net->transitions); i++) {
        const char *id = pnc_get_id(net, kind, i), *name = pnc_get_label(net, kind, i);
        uint32_t symbol = 0;
        ok = pnc_build_symbol(context, builder, id, strlen(id), &symbol) &&
             pnc_build_declare(context, builder, symbol, kind, 0) &&
             pnc_build_name(context, builder, kind, id, name, strlen(name)) &&
             pnc_charge_work(context, 32);
        if (ok) {
            pnc_build_latest(builder, kind)->x = pnc_get_node_by_kind(net, kind, i)->x;
            pnc_build_latest(builder, kind)->y = pnc_get_node_by_kind(net, kind, i)->y;
        }
    }
    return ok;
}
