#include "output/result/repair.h"

#include <stdio.h>

const char *pnc_repair_name(const pnc_repair *repair) {
    static const char *const gateways[2][2] = {{"split", "join"}, {"merge", "choice"}};
    if (repair->edit == PNC_OTHER_GATEWAY)
        return gateways[repair->kind == PNC_TRANSITION][repair->side];
    return repair->edit == PNC_WITHOUT_PLACE ? "place"
           : repair->side == PNC_FORWARD     ? "input"
                                             : "output";
}

bool pnc_repair_removes_arc(const pnc_repair *repair, pnc_direction side, uint32_t place,
                            uint32_t transition) {
    if (repair->edit == PNC_WITHOUT_PLACE)
        return place == repair->node;
    return side == repair->side &&
           repair->node == (repair->kind == PNC_PLACE ? place : transition) &&
           pnc_span_has(pnc_get_span(&repair->members),
                        repair->kind == PNC_PLACE ? transition : place);
}

static bool add_node(pnc_context *context, pnc_builder *builder, pnc_kind kind, const char *prefix,
                     size_t number, uint32_t *symbol) {
    char id[PNC_PREFIX_SIZE + 32];
    (void)snprintf(id, sizeof id, "%s%c%zu", prefix, kind == PNC_PLACE ? 'p' : 't', number);
    if (!pnc_extend_by_node(context, builder, kind, id))
        return false;
    *symbol = pnc_build_latest(builder, kind)->id;
    return true;
}

/* Both are symbols. The first is the nearer to the members, and the second to the node. */
static bool connect_nodes(pnc_context *context, const pnc_repair *repair, uint32_t first,
                          uint32_t second, pnc_builder *builder) {
    const bool leads_to_node = (repair->kind == PNC_TRANSITION) == (repair->side == PNC_FORWARD);
    return pnc_build_arc(context, builder, leads_to_node ? first : second,
                         leads_to_node ? second : first, PNC_INT(1), 0);
}

static bool add_gateway(pnc_context *context, const pnc_net *net, const pnc_repair *repair,
                        pnc_builder *builder) {
    const pnc_kind other = pnc_get_other_kind(repair->kind);
    char prefix[PNC_PREFIX_SIZE];
    uint32_t hub = 0, spoke = 0;
    pnc_choose_prefix(net, "repair", '_', prefix);
    bool ok =
        add_node(context, builder, other, prefix, 1, &hub) &&
        connect_nodes(context, repair, hub,
                      pnc_get_node_by_kind(builder->net, repair->kind, repair->node)->id, builder);
    for (size_t i = 0; ok && i < repair->members.count; i++)
        ok = add_node(context, builder, repair->kind, prefix, i + 1, &spoke) &&
             connect_nodes(
                 context, repair,
                 pnc_get_node_by_kind(builder->net, other, repair->members.items[i].index)->id,
                 spoke, builder) &&
             connect_nodes(context, repair, spoke, hub, builder);
    return ok;
}

static bool copy_arcs(pnc_context *context, const pnc_net *net, const pnc_repair *repair,
                      pnc_builder *builder) {
    for (uint32_t t = 0; t < net->transitions; t++)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(net, side, t)) {
                const uint32_t ends[] = {
                    pnc_get_node_by_kind(builder->net, PNC_PLACE, arc->index)->id,
                    pnc_get_node_by_kind(builder->net, PNC_TRANSITION, t)->id};
                if (!pnc_repair_removes_arc(repair, side, arc->index, t) &&
                    !pnc_build_arc(context, builder, ends[side], ends[pnc_reverse_direction(side)],
                                   arc->value, 0))
                    return false;
            }
    return pnc_charge_work(context, 24 * pnc_count_arcs(net));
}

bool pnc_apply_repair(pnc_context *context, const pnc_net *net, const pnc_repair *repair,
                      pnc_net **repaired) {
    pnc_builder builder = {0};
    *repaired = nullptr;
    const bool ok =
        pnc_build_start(context, &builder, net->id, strlen(net->id)) &&
        pnc_build_nodes(context, net, PNC_PLACE, &builder) &&
        pnc_build_nodes(context, net, PNC_TRANSITION, &builder) &&
        copy_arcs(context, net, repair, &builder) &&
        (repair->edit != PNC_OTHER_GATEWAY || add_gateway(context, net, repair, &builder)) &&
        pnc_build_finish(context, &builder, repaired);
    pnc_build_release(&builder);
    return ok;
}
