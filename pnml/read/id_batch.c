#include "pnml/read/id_batch.h"

bool pnc_id_batch_declare(pnc_context *context, pnc_id_batch *batch, pnc_builder *builder,
                          uint32_t ticket, pnc_symbol meaning) {
    if (!pnc_build_number(context, builder, &meaning))
        return false;
    batch->nodes[batch->node_count].ticket = ticket;
    batch->nodes[batch->node_count++].meaning = meaning;
    return true;
}

bool pnc_id_batch_flush(pnc_context *context, pnc_id_batch *batch, pnc_builder *builder) {
    const uint32_t *symbols = batch->ids.indices;
    bool ok = pnc_strings_add_batch(context, &builder->net->ids, &batch->ids) &&
              pnc_build_add_symbols(context, builder);
    for (size_t i = batch->resolved_arcs; ok && i < builder->arcs.count; i++) {
        pnc_arc *arc = &builder->arcs.items[i];
        arc->source = symbols[arc->source];
        arc->target = symbols[arc->target];
    }
    for (size_t i = 0; ok && i < batch->node_count; i++) {
        pnc_symbol meaning = batch->nodes[i].meaning;
        if (pnc_is_alias(meaning.kind))
            meaning.index = symbols[meaning.index];
        ok = pnc_build_bind(context, builder, symbols[batch->nodes[i].ticket], meaning);
    }
    batch->resolved_arcs = builder->arcs.count;
    batch->node_count = 0;
    return ok;
}

void pnc_id_batch_free(pnc_id_batch *batch) {
    pnc_free(batch->ids.bytes.items);
}
