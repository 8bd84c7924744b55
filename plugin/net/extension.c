#include "net/extension.h"

#include <stdio.h>

bool pnc_extend_by_arcs(pnc_context *context, pnc_builder *builder, pnc_span preset,
                        pnc_span postset) {
    return pnc_matrix_add_row(context, &builder->net->preset[PNC_FORWARD], preset) &&
           pnc_matrix_add_row(context, &builder->net->preset[PNC_BACKWARD], postset);
}

bool pnc_begin_extension(pnc_context *context, const pnc_net *net, pnc_builder *builder) {
    bool ok = pnc_build_start(context, builder, net->id, strlen(net->id)) &&
              pnc_build_nodes(context, net, PNC_PLACE, builder) &&
              pnc_build_nodes(context, net, PNC_TRANSITION, builder) &&
              pnc_vector_append(context, &builder->net->initial, pnc_get_span(&net->initial));
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = pnc_extend_by_arcs(context, builder, pnc_get_preset(net, PNC_FORWARD, t),
                                pnc_get_postset(net, PNC_FORWARD, t));
    return ok;
}

bool pnc_end_extension(pnc_context *context, const pnc_net *net, bool ok, pnc_builder *builder,
                       pnc_net **copy) {
    *copy = nullptr;
    if (ok && pnc_build_matrices(context, builder->net)) {
        *copy = builder->net;
        builder->net = nullptr;
        (*copy)->ignored = net->ignored;
        (*copy)->trusts_subtraction = net->trusts_subtraction;
        (*copy)->ordinal = net->ordinal;
    }
    pnc_build_release(builder);
    return *copy;
}

bool pnc_extend_by_node(pnc_context *context, pnc_builder *builder, pnc_kind kind, const char *id) {
    uint32_t symbol = 0;
    return pnc_build_symbol(context, builder, id, strlen(id), &symbol) &&
           pnc_build_declare(context, builder, symbol, kind, 0);
}

bool pnc_is_prefix_of_id(const pnc_net *net, const char *prefix) {
    for (uint32_t node = 0; node < net->places + net->transitions; node++)
        if (strncmp(pnc_get_string(&net->ids, pnc_get_node(net, node)->id), prefix,
                    strlen(prefix)) == 0)
            return true;
    return false;
}

void pnc_choose_prefix(const pnc_net *net, const char *stem, char joint,
                       char prefix[PNC_PREFIX_SIZE]) {
    (void)snprintf(prefix, PNC_PREFIX_SIZE, "%s%c", stem, joint);
    for (size_t number = 2; pnc_is_prefix_of_id(net, prefix); number++)
        (void)snprintf(prefix, PNC_PREFIX_SIZE, "%s%zu%c", stem, number, joint);
}
