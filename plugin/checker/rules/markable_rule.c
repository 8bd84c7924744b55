/* The rule `markable`: removes each transition with an input place that nothing can mark. */
#include "checker/rules/verify.h"

static bool mark_outputs(pnc_residual_net *residual, pnc_direction direction, uint32_t transition,
                         pnc_indices *marked) {
    if (residual->is_removed[transition])
        return true;
    PNC_EACH (output, pnc_get_postset(residual->net, direction, transition))
        if (!PNC_PUSH(residual->context, *marked, output->index))
            return false;
    return true;
}

bool pnc_apply_markable(pnc_residual_net *residual, pnc_direction direction) {
    const pnc_net *net = residual->net;
    pnc_indices marked = {0}; /* with repetitions */
    size_t *lacking = nullptr;
    bool *is_followed = nullptr;
    bool ok = PNC_NEW(residual->context, lacking, net->transitions) &&
              PNC_NEW(residual->context, is_followed, net->places) &&
              pnc_charge_work(residual->context,
                              4 * pnc_count_arcs(net) + net->places + net->transitions);
    for (uint32_t p = 0; ok && p < net->places; p++)
        ok = !residual->support[p] || PNC_PUSH(residual->context, marked, p);
    for (uint32_t t = 0; ok && t < net->transitions; t++) {
        lacking[t] = pnc_count_entries(pnc_get_preset(net, direction, t));
        ok = lacking[t] || mark_outputs(residual, direction, t, &marked);
    }
    for (size_t i = 0; ok && i < marked.count; i++) {
        const uint32_t place = marked.items[i];
        if (is_followed[place])
            continue;
        is_followed[place] = true;
        PNC_EACH (consumer, pnc_get_consumers(net, direction, place))
            if (--lacking[consumer->index] == 0)
                ok = ok && mark_outputs(residual, direction, consumer->index, &marked);
    }
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        if (lacking[t])
            pnc_residual_net_remove(residual, t);
    pnc_free(marked.items);
    pnc_free(lacking);
    pnc_free(is_followed);
    return ok;
}
