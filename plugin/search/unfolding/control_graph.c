#include "search/unfolding/control_graph.h"

bool pnc_control_build(const pnc_residual_net *residual, pnc_control *control) {
    bool ok = true;
    control->graph.nodes = residual->unfolded ? residual->net->places - residual->counters : 1;
    for (uint32_t t = 0; ok && t < residual->net->transitions; t++)
        ok = residual->is_removed[t] ||
             (PNC_PUSH(residual->context, control->graph.edges,
                       (pnc_edge){pnc_get_projection(residual,
                                                     pnc_get_preset(residual->net, PNC_FORWARD, t)),
                                  pnc_get_projection(
                                      residual, pnc_get_postset(residual->net, PNC_FORWARD, t))}) &&
              PNC_PUSH(residual->context, control->transitions, t));
    return ok;
}

void pnc_control_free(pnc_control *control) {
    pnc_free(control->graph.edges.items);
    pnc_free(control->transitions.items);
}
