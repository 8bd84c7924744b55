/* Collects nodes, aliases and arcs in any order, and turns them into a net. */
#ifndef PNC_NET_BUILDER_H
#define PNC_NET_BUILDER_H

#include "net/net.h"

#include <inttypes.h>

typedef struct {
    uint32_t source, target; /* symbols */
    uint32_t line;
    pnc_int weight; /* 0 for an arc that is checked and then dropped */
} pnc_arc;

struct pnc_builder {
    pnc_net *net; /* nullptr once finished */
    PNC_ARRAY(pnc_arc) arcs;
};

/* Starts an all-zero builder. */
[[nodiscard]] bool pnc_build_start(pnc_context *context, pnc_builder *builder, const char *id,
                                   size_t length);
/* The symbol for an id, which need not be declared yet. */
[[nodiscard]] bool pnc_build_symbol(pnc_context *context, pnc_builder *builder, const char *id,
                                    size_t length, uint32_t *symbol);
/* Fails for an id past the limit. */
[[nodiscard]] static inline bool pnc_build_admits(pnc_context *context, size_t length,
                                                  uint32_t line) {
    return length <= context->limits[PNC_MAX_ID] ||
           PNC_FAIL(context, PNC_LIMIT, line,
                    "an id is longer than %" PRIu64 " bytes; --max-id raises the limit",
                    context->limits[PNC_MAX_ID]);
}

/* Gives each new id of the net an undeclared symbol. */
[[nodiscard]] bool pnc_build_add_symbols(pnc_context *context, pnc_builder *builder);
/* For a place or a transition, adds the next node and sets the meaning's index to it. */
[[nodiscard]] bool pnc_build_number(pnc_context *context, pnc_builder *builder,
                                    pnc_symbol *meaning);
/* Gives a symbol its meaning. Fails if it has one. */
[[nodiscard]] bool pnc_build_bind(pnc_context *context, pnc_builder *builder, uint32_t symbol,
                                  pnc_symbol meaning);
/* Both of those: declares a symbol as the next place or transition. */
[[nodiscard]] bool pnc_build_declare(pnc_context *context, pnc_builder *builder, uint32_t symbol,
                                     pnc_kind kind, uint32_t line);
/* The latest place or transition. */
pnc_node *pnc_build_latest(pnc_builder *builder, pnc_kind kind);
/* Names the latest place or transition, unless the name is blank or repeats `id`. */
[[nodiscard]] bool pnc_build_name(pnc_context *context, pnc_builder *builder, pnc_kind kind,
                                  const char *id, const char *name, size_t length);
/* Declares the places or the transitions of a net, with their names and positions. */
[[nodiscard]] bool pnc_build_nodes(pnc_context *context, const pnc_net *net, pnc_kind kind,
                                   pnc_builder *builder);
/* Marks the latest place. */
[[nodiscard]] bool pnc_build_tokens(pnc_context *context, pnc_builder *builder, pnc_int tokens);

/* Joins two symbols. */
[[nodiscard]] static inline bool pnc_build_arc(pnc_context *context, pnc_builder *builder,
                                               uint32_t source, uint32_t target, pnc_int weight,
                                               uint32_t line) {
    return PNC_PUSH(context, builder->arcs, (pnc_arc){source, target, line, pnc_int_copy(weight)});
}

/* Gives a transition's symbol input and output arcs, to places that are given by index. */
[[nodiscard]] bool pnc_build_arcs(pnc_context *context, pnc_builder *builder, uint32_t transition,
                                  pnc_span inputs, pnc_span outputs);
/* Resolves aliases and arcs, in linear time, and hands the net over. */
[[nodiscard]] bool pnc_build_finish(pnc_context *context, pnc_builder *builder, pnc_net **finished);
/* Derives a net's other matrices from its `takes`. */
[[nodiscard]] bool pnc_build_matrices(pnc_context *context, pnc_net *net);
void pnc_build_release(pnc_builder *builder);

#endif
