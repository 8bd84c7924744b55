/* Copies a net, to add places and transitions after its own. The copy has no colours. */
#ifndef PNC_NET_EXTENSION_H
#define PNC_NET_EXTENSION_H

#include "net/builder.h"

/* Starts an all-zero builder. */
[[nodiscard]] bool pnc_begin_extension(pnc_context *context, const pnc_net *net,
                                       pnc_builder *builder);
[[nodiscard]] bool pnc_extend_by_node(pnc_context *context, pnc_builder *builder, pnc_kind kind,
                                      const char *id);
/* Of the first transition that has none yet. Both are sorted. */
[[nodiscard]] bool pnc_extend_by_arcs(pnc_context *context, pnc_builder *builder, pnc_span preset,
                                      pnc_span postset);
/* Releases the builder, and hands its net over if all went well. Otherwise *copy is nullptr. */
[[nodiscard]] bool pnc_end_extension(pnc_context *context, const pnc_net *net, bool ok,
                                     pnc_builder *builder, pnc_net **copy);

constexpr int PNC_PREFIX_SIZE = 40;

bool pnc_is_prefix_of_id(const pnc_net *net, const char *prefix);
/* One that begins no node's id: a short stem, a number if need be, and the joint. */
void pnc_choose_prefix(const pnc_net *net, const char *stem, char joint,
                       char prefix[PNC_PREFIX_SIZE]);

#endif
