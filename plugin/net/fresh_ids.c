#include "net/fresh_ids.h"

#include <libxml/tree.h>
#include <stdio.h>
#include <string.h>

static constexpr int MAX_STEM = 64;

static bool is_plain(char c, bool first) {
    return ((c | ' ') >= 'a' && (c | ' ') <= 'z') || c == '_' || (!first && c >= '0' && c <= '9');
}

bool pnc_is_safe_id(const char *id, pnc_id_style style) {
    size_t plain = 0;
    while (is_plain(id[plain], plain == 0))
        plain++;
    return (plain && !id[plain]) ||
           (style == PNC_XML_IDS && xmlValidateNCName((const xmlChar *)id, 0) == 0);
}

static bool is_taken(const pnc_builder *builder, const char *id) {
    return pnc_strings_find(&builder->net->ids, id, strlen(id)) != PNC_NONE;
}

bool pnc_build_fresh(pnc_context *context, pnc_builder *builder, pnc_kind kind, const char *prefix,
                     const char *stem, uint32_t *symbol) {
    char id[MAX_STEM + 24];
    (void)snprintf(id, MAX_STEM, "%s%s%s", prefix, *prefix || is_plain(*stem, true) ? "" : "_",
                   stem);
    size_t length = 0;
    for (size_t i = 0; id[i]; i++)
        if (is_plain(id[i], false))
            id[length++] = id[i];
        else if ((id[i] & 0xC0) != 0x80)
            id[length++] = '_';
    id[length] = '\0';
    /* Counting from the number of ids keeps many equal stems from trying the same suffixes. */
    for (size_t suffix = builder->net->symbols.count; is_taken(builder, id); suffix++)
        (void)snprintf(id + length, sizeof id - length, "_%zu", suffix);
    return pnc_build_symbol(context, builder, id, strlen(id), symbol) &&
           pnc_build_declare(context, builder, *symbol, kind, 0);
}

bool pnc_build_safely(pnc_context *context, pnc_builder *builder, pnc_kind kind,
                      const pnc_spelling *nodes, size_t count, pnc_id_style style) {
    uint32_t *symbols = nullptr;
    bool ok = PNC_NEW(context, symbols, count);
    for (size_t i = 0; ok && i < count; i++) {
        symbols[i] = PNC_NONE;
        if (pnc_is_safe_id(nodes[i].id, style) && !is_taken(builder, nodes[i].id))
            ok = pnc_build_symbol(context, builder, nodes[i].id, strlen(nodes[i].id), &symbols[i]);
    }
    for (size_t i = 0; ok && i < count; i++)
        ok = (symbols[i] == PNC_NONE
                  ? pnc_build_fresh(context, builder, kind, "", nodes[i].id, &symbols[i])
                  : pnc_build_declare(context, builder, symbols[i], kind, 0)) &&
             (style == PNC_PLAIN_IDS ||
              pnc_build_name(context, builder, kind, pnc_get_string(&builder->net->ids, symbols[i]),
                             nodes[i].name, strlen(nodes[i].name))) &&
             pnc_charge_work(context, 16);
    pnc_free(symbols);
    return ok;
}

static bool copy_nodes(pnc_context *context, pnc_builder *builder, const pnc_net *net,
                       pnc_kind kind, pnc_id_style style) {
    const uint32_t count = kind == PNC_PLACE ? net->places : net->transitions;
    pnc_spelling *nodes = nullptr;
    if (!PNC_NEW(context, nodes, count))
        return false;
    for (uint32_t i = 0; i < count; i++)
        nodes[i] = (pnc_spelling){pnc_get_id(net, kind, i), pnc_get_label(net, kind, i)};
    const bool ok = pnc_build_safely(context, builder, kind, nodes, count, style);
    pnc_free(nodes);
    return ok;
}

bool pnc_build_copy(pnc_context *context, pnc_builder *builder, const pnc_net *net,
                    pnc_span marking, pnc_id_style style) {
    bool ok = pnc_build_start(context, builder, net->id, strlen(net->id)) &&
              copy_nodes(context, builder, net, PNC_PLACE, style) &&
              copy_nodes(context, builder, net, PNC_TRANSITION, style) &&
              pnc_vector_append(context, &builder->net->initial, marking);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = pnc_build_arcs(context, builder, builder->net->transition_nodes.items[t].id,
                            pnc_get_preset(net, PNC_FORWARD, t),
                            pnc_get_postset(net, PNC_FORWARD, t));
    return ok;
}
