/* Gives nodes ids that any PNML reader accepts. */
#ifndef PNC_NET_FRESH_IDS_H
#define PNC_NET_FRESH_IDS_H

#include "net/builder.h"

typedef enum {
    PNC_XML_IDS,  /* XML names; a node keeps its name */
    PNC_PLAIN_IDS /* ASCII letters, digits and _, and no name but the id: for model checkers */
} pnc_id_style;

typedef struct {
    const char *id, *name;
} pnc_spelling;

bool pnc_is_safe_id(const char *id, pnc_id_style style);
/* Declares nodes, in order. Each keeps its id if that is safe and free, and else gets one like it.
 */
[[nodiscard]] bool pnc_build_safely(pnc_context *context, pnc_builder *builder, pnc_kind kind,
                                    const pnc_spelling *nodes, size_t count, pnc_id_style style);
/* Declares one node whose id is as close as it can be to `prefix` followed by `stem`. */
[[nodiscard]] bool pnc_build_fresh(pnc_context *context, pnc_builder *builder, pnc_kind kind,
                                   const char *prefix, const char *stem, uint32_t *symbol);
/* Starts an all-zero builder with the nodes and arcs of a net, under the same indices. */
[[nodiscard]] bool pnc_build_copy(pnc_context *context, pnc_builder *builder, const pnc_net *net,
                                  pnc_span marking, pnc_id_style style);

#endif
