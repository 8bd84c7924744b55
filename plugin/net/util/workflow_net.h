/* Whether a net with its markings is a classical workflow net, and which nodes are at fault. */
#ifndef PNC_UTIL_WORKFLOW_NET_H
#define PNC_UTIL_WORKFLOW_NET_H

#include "base/io/output.h"
#include "net/net.h"

/* Numbers the places and then the transitions from 1, by their distance along arcs from the marked
 * places, or backwards to them. One that no path reaches gets 0. The caller frees the numbers. */
[[nodiscard]] bool pnc_rank_nodes(pnc_context *context, const pnc_net *net, pnc_direction direction,
                                  pnc_span marking, uint32_t **ranks);

[[nodiscard]] bool pnc_is_classical(pnc_context *context, const pnc_net *net, pnc_span start,
                                    const pnc_matrix *finals);
/* Writes what keeps it from being one. */
void pnc_write_irregularities(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                              pnc_span start, const pnc_matrix *finals);

static inline bool pnc_has_arcs(const pnc_net *net, pnc_kind kind, uint32_t index) {
    const pnc_matrix *sides = kind == PNC_PLACE ? net->consumers : net->preset;
    return pnc_count_entries(pnc_get_row(&sides[PNC_FORWARD], index)) ||
           pnc_count_entries(pnc_get_row(&sides[PNC_BACKWARD], index));
}

#endif
