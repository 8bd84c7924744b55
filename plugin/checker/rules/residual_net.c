#include "checker/rules/residual_net.h"

#include <inttypes.h>

bool pnc_residual_net_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                           pnc_span other, pnc_residual_net *residual_net) {
    *residual_net = (pnc_residual_net){.context = context,
                                       .original = net,
                                       .net = net,
                                       .counters = net->places,
                                       .markings_left = UINT64_MAX};
    if (!PNC_NEW(context, residual_net->is_removed, net->transitions) ||
        !PNC_NEW(context, residual_net->support, net->places) ||
        !PNC_NEW(context, residual_net->copies, net->transitions) ||
        !PNC_NEW(context, residual_net->removed_by, net->transitions) ||
        !PNC_NEW(context, residual_net->met, net->transitions))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++) {
        residual_net->copies[t] = 1;
        residual_net->removed_by[t] = PNC_NONE;
    }
    PNC_EACH (entry, origin)
        residual_net->support[entry->index] = true;
    return pnc_vector_append(context, &residual_net->origin, origin) &&
           pnc_vector_append(context, &residual_net->other, other);
}

void pnc_residual_net_remove(pnc_residual_net *residual_net, uint32_t transition) {
    const uint32_t original = pnc_get_original(residual_net, transition);
    if (!residual_net->is_removed[transition] && --residual_net->copies[original] == 0)
        residual_net->removed_by[original] = residual_net->step;
    residual_net->is_removed[transition] = true;
}

bool pnc_residual_net_explore(pnc_residual_net *residual_net) {
    if (residual_net->markings_left-- == 0)
        return PNC_FAIL(residual_net->context, PNC_LIMIT, 0,
                        "the certificate has more than %" PRIu64
                        " markings to explore; --max-closure raises the limit",
                        residual_net->context->limits[PNC_MAX_CLOSURE]);
    return true;
}

bool pnc_residual_net_resolve(const pnc_residual_net *residual_net,
                              const pnc_exclusions *exclusions, pnc_span line,
                              pnc_vector *resolved) {
    pnc_vector_truncate(resolved, 0);
    PNC_EACH (entry, line) {
        const bool as_it_is = !residual_net->unfolded && entry->index < residual_net->net->places;
        const char *id = as_it_is ? ""
                                  : pnc_exclusions_get_place_id(exclusions, residual_net->original,
                                                                entry->index);
        const uint32_t place =
            as_it_is ? entry->index : pnc_find_node(residual_net->net, PNC_PLACE, id, strlen(id));
        PNC_REQUIRE(residual_net->context, place != PNC_NONE,
                    "after %u exclusions, '%.200s' is no place of the net", residual_net->step, id);
        if (!pnc_vector_push(residual_net->context, resolved, place, entry->value))
            return false;
    }
    pnc_vector_normalise(resolved, 0);
    return true;
}

void pnc_residual_net_free(pnc_residual_net *residual_net) {
    pnc_net_free(residual_net->unfolded);
    pnc_free(residual_net->copy_of);
    pnc_free(residual_net->is_removed);
    pnc_free(residual_net->support);
    pnc_vector_free(&residual_net->origin);
    pnc_vector_free(&residual_net->other);
    pnc_free(residual_net->copies);
    pnc_free(residual_net->removed_by);
    pnc_free(residual_net->met);
    *residual_net = (pnc_residual_net){0};
}

bool pnc_sum_rises(pnc_context *context, const pnc_net *net, pnc_span weights, pnc_int *rise) {
    pnc_int factor = {0};
    bool ok = true;
    PNC_EACH (weight, weights) {
        pnc_int_negate(&factor, weight->value);
        ok = ok &&
             pnc_span_accumulate(context, rise, weight->value,
                                 pnc_get_producers(net, PNC_FORWARD, weight->index)) &&
             pnc_span_accumulate(context, rise, factor,
                                 pnc_get_consumers(net, PNC_FORWARD, weight->index));
    }
    pnc_int_clear(&factor);
    return ok;
}
