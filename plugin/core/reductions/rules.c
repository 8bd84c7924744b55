#include "core/reductions/rules.h"

#include "net/fresh_ids.h"

#include <stdio.h>

static size_t is_rule_incomplete(const pnc_matrix *side) {
    return side->ends.count ? side->ends.items[side->ends.count - 1] : 0;
}

bool pnc_rules_add_symbol(pnc_context *context, pnc_rules *rules, pnc_direction side,
                          const pnc_bytes *symbol) {
    uint32_t index = 0;
    return pnc_strings_add(context, &rules->symbols, symbol->items, symbol->count, &index) &&
           pnc_vector_push(context, &rules->sides[side].entries, index, PNC_INT(1));
}

bool pnc_rules_end(pnc_context *context, pnc_rules *rules, uint32_t number, const pnc_bytes *label,
                   uint32_t line) {
    const pnc_rule_head head = {number, (uint32_t)rules->heads.count, line};
    for (size_t side = 0; side < 2; side++) {
        pnc_vector_normalise(&rules->sides[side].entries, is_rule_incomplete(&rules->sides[side]));
        if (!pnc_matrix_end_row(context, &rules->sides[side]))
            return false;
    }
    return pnc_strings_append(context, &rules->labels, label->items, label->count) &&
           PNC_PUSH(context, rules->heads, head);
}

void pnc_rules_drop(pnc_rules *rules) {
    for (size_t side = 0; side < 2; side++)
        pnc_vector_truncate(&rules->sides[side].entries, is_rule_incomplete(&rules->sides[side]));
}

static bool add_transition(pnc_context *context, pnc_builder *builder, const pnc_rules *rules,
                           pnc_rule_head head) {
    char id[16] = "start";
    uint32_t symbol = 0;
    if (head.number)
        (void)snprintf(id, sizeof id, "r%u", head.number);
    return pnc_build_symbol(context, builder, id, strlen(id), &symbol) &&
           pnc_build_declare(context, builder, symbol, PNC_TRANSITION, head.line) &&
           pnc_build_name(context, builder, PNC_TRANSITION, id,
                          pnc_get_string(&rules->labels, head.label),
                          pnc_get_string_length(&rules->labels, head.label)) &&
           pnc_charge_work(context, 32);
}

bool pnc_rules_build_net(pnc_context *context, const pnc_rules *rules, const char *id,
                         pnc_net **net) {
    const size_t places = rules->symbols.ends.count;
    PNC_SCOPED(pnc_build_release) pnc_builder builder = {0};
    PNC_SCOPED(pnc_free_at) pnc_spelling *spellings = nullptr;
    if (!pnc_build_start(context, &builder, id, strlen(id)) || !PNC_NEW(context, spellings, places))
        return false;
    /* The transitions come first, so that a symbol spelled like one of them gives way. */
    for (size_t i = 0; i < rules->heads.count; i++)
        if (!add_transition(context, &builder, rules, rules->heads.items[i]))
            return false;
    for (uint32_t p = 0; p < places; p++)
        spellings[p] =
            (pnc_spelling){pnc_get_string(&rules->symbols, p), pnc_get_string(&rules->symbols, p)};
    if (!pnc_build_safely(context, &builder, PNC_PLACE, spellings, places, PNC_XML_IDS))
        return false;
    for (size_t i = 0; i < rules->heads.count; i++)
        if (!pnc_build_arcs(context, &builder, builder.net->transition_nodes.items[i].id,
                            pnc_get_row(&rules->sides[PNC_FORWARD], i),
                            pnc_get_row(&rules->sides[PNC_BACKWARD], i)))
            return false;
    /* The net's own id must survive being written, where no node may share it. */
    while (pnc_strings_find(&builder.net->ids, builder.net->id, strlen(builder.net->id)) !=
           PNC_NONE) {
        char *other = pnc_allocate_memory(context, strlen(builder.net->id) + 2, 1);
        if (!other)
            return false;
        (void)snprintf(other, strlen(builder.net->id) + 2, "%s_", builder.net->id);
        pnc_free(builder.net->id);
        builder.net->id = other;
    }
    return pnc_build_finish(context, &builder, net);
}

void pnc_rules_free(pnc_rules *rules) {
    pnc_strings_free(&rules->symbols);
    pnc_strings_free(&rules->labels);
    pnc_free(rules->heads.items);
    pnc_matrix_free(&rules->sides[PNC_FORWARD]);
    pnc_matrix_free(&rules->sides[PNC_BACKWARD]);
}
