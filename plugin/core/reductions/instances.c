#include "core/reductions/instances.h"

bool pnc_list_instances(pnc_context *context, const pnc_net *net, pnc_direction direction,
                        pnc_span x, const bool *is_removed, pnc_indices *transitions) {
    pnc_int *tokens = nullptr;
    bool ok = PNC_NEW(context, tokens, net->places);
    if (ok)
        pnc_span_add_to(tokens, PNC_INT(1), x);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        if (!(is_removed && is_removed[t]) && pnc_is_enabled(net, direction, t, tokens))
            ok = PNC_PUSH(context, *transitions, t);
    pnc_ints_free(tokens, net->places);
    return ok && pnc_charge_work(context, net->transitions);
}

bool pnc_compute_successor(pnc_context *context, const pnc_net *net, pnc_span x,
                           uint32_t transition, pnc_vector *y) {
    return pnc_vector_combine(context, y, PNC_INT(1), x, PNC_INT(1),
                              pnc_get_change(net, transition));
}
