#include "search/walk/levels.h"

static void reach(pnc_span outputs, uint32_t level, uint32_t *levels, pnc_indices *queue) {
    PNC_EACH (output, outputs)
        if (levels[output->index] == PNC_FAR)
            levels[queue->items[queue->count++] = output->index] =
                level < PNC_FAR ? level : PNC_FAR - 1;
}

bool pnc_compute_levels(pnc_context *context, const pnc_net *net, const bool *is_removed,
                        pnc_direction direction, uint32_t *levels) {
    pnc_indices queue = {0};
    uint32_t *missing = nullptr;
    const bool ok =
        PNC_NEW(context, missing, net->transitions) && PNC_RESERVE(context, queue, net->places + 1);
    for (uint32_t p = 0; ok && p < net->places; p++)
        if (!levels[p])
            queue.items[queue.count++] = p;
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        if (!(missing[t] =
                  (uint32_t)pnc_count_entries(pnc_get_preset(net, direction, t)) + is_removed[t]))
            reach(pnc_get_postset(net, direction, t), 1, levels, &queue);
    for (size_t i = 0; i < queue.count; i++)
        PNC_EACH (consumer, pnc_get_consumers(net, direction, queue.items[i]))
            if (!--missing[consumer->index])
                reach(pnc_get_postset(net, direction, consumer->index), levels[queue.items[i]] + 1,
                      levels, &queue);
    pnc_free(queue.items);
    pnc_free(missing);
    return ok && pnc_charge_work(context, pnc_count_arcs(net) + net->places);
}
