/* Coverability as cyclicity: the paper's proof that cyclicity is EXPSPACE-hard.
 *
 * Each place gets a transition that loses a token, and every step adds a token to `steps`. Only
 * `down` removes those and only `reset` restores the marking, and both need the target covered. */
#include "net/fresh_ids.h"

pnc_status pnc_translate_lossy(pnc_context *context, const pnc_net *net, const pnc_marking *marking,
                               const pnc_marking *target, pnc_net **lossy) {
    const pnc_entry counted = {net->places, PNC_INT(1)};
    const pnc_span step = {&counted, &counted + 1}, nothing = {0};
    pnc_builder b = {0};
    pnc_span x, y;
    uint32_t symbol = 0;
    pnc_begin_call(context);
    *lossy = nullptr;
    if (!pnc_check_exportable(context, net))
        return pnc_end_call(context, false);
    bool ok = pnc_get_marking_tokens(context, net, marking, &x) &&
              pnc_get_marking_tokens(context, net, target, &y) &&
              pnc_build_copy(context, &b, net, x, PNC_XML_IDS) &&
              pnc_build_fresh(context, &b, PNC_PLACE, "", "steps", &symbol);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = pnc_build_arcs(context, &b, b.net->transition_nodes.items[t].id, nothing, step);
    for (uint32_t p = 0; ok && p < net->places; p++) {
        const pnc_entry lost = {p, PNC_INT(1)};
        ok = pnc_build_fresh(context, &b, PNC_TRANSITION, "lose_", pnc_get_id(net, PNC_PLACE, p),
                             &symbol) &&
             pnc_build_arcs(context, &b, symbol, (pnc_span){&lost, &lost + 1}, step);
    }
    ok = ok && pnc_build_fresh(context, &b, PNC_TRANSITION, "", "down", &symbol) &&
         pnc_build_arcs(context, &b, symbol, y, y) &&
         pnc_build_arcs(context, &b, symbol, step, nothing) &&
         pnc_build_fresh(context, &b, PNC_TRANSITION, "", "reset", &symbol) &&
         pnc_build_arcs(context, &b, symbol, y, x) && pnc_build_finish(context, &b, lossy);
    pnc_build_release(&b);
    return pnc_end_call(context, ok);
}
