/* Feeds a builder from a large file. Looking up an id is a cache miss, so nodes and arcs first name
 * their ids by tickets, and a whole batch of tickets is turned into symbols at once. */
#ifndef PNC_READ_ID_BATCH_H
#define PNC_READ_ID_BATCH_H

#include "net/builder.h"

/* All zero is empty. */
typedef struct {
    pnc_batch ids;
    struct {
        uint32_t ticket;
        pnc_symbol meaning; /* an alias's `index` is a ticket too */
    } nodes[PNC_BATCH_SIZE];
    size_t node_count;
    size_t resolved_arcs; /* the builder's arcs after these have tickets as ends */
} pnc_id_batch;

/* Whether `count` more tickets can be had before settling. */
static inline bool pnc_id_batch_has_capacity(const pnc_id_batch *batch, uint32_t count) {
    return batch->ids.count + count <= PNC_BATCH_SIZE;
}

[[nodiscard]] static inline bool pnc_id_batch_get_handle(pnc_context *context, pnc_id_batch *batch,
                                                         const char *id, size_t length,
                                                         uint32_t line, uint32_t *ticket) {
    *ticket = batch->ids.count;
    return pnc_build_admits(context, length, line) &&
           pnc_batch_push(context, &batch->ids, id, length);
}

static inline const char *pnc_id_batch_get_id(const pnc_id_batch *batch, uint32_t ticket) {
    return batch->ids.bytes.items + batch->ids.starts[ticket];
}

/* Like pnc_build_declare(), with tickets for symbols. A repeated id shows only on settling. */
[[nodiscard]] bool pnc_id_batch_declare(pnc_context *context, pnc_id_batch *batch,
                                        pnc_builder *builder, uint32_t ticket, pnc_symbol meaning);
/* Turns every ticket into a symbol. */
[[nodiscard]] bool pnc_id_batch_flush(pnc_context *context, pnc_id_batch *batch,
                                      pnc_builder *builder);
void pnc_id_batch_free(pnc_id_batch *batch);

#endif
