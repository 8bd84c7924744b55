#include "output/report/repair.h"

#include "base/text.h"
#include "net/formatting.h"
#include "net/util/net_json.h"

/* N stands for the node, and M for the members. */
static const char *sentence(const pnc_repair *repair) {
    static const char *const gateways[2][2] = {
        {"if M run in parallel after N, and are no choice", "if M meet in a join before N"},
        {"if N goes on when just one of M has a token: a merge, and no join",
         "if N gives a token to just one of M: a choice, and no parallel split"}};
    if (repair->edit == PNC_OTHER_GATEWAY)
        return gateways[repair->kind == PNC_TRANSITION][repair->side];
    if (repair->edit == PNC_WITHOUT_PLACE)
        return "without the place N";
    return repair->side == PNC_FORWARD ? "without the arc from M to N"
                                       : "without the arc from N to M";
}

static void write_members(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                          const pnc_repair *repair) {
    const size_t count = repair->members.count;
    for (size_t i = 0; i < count && i < PNC_MAX_LIST; i++) {
        pnc_write_string(out, !i ? "" : i + 1 < count ? ", " : " and ");
        pnc_write_mention(out, quoting, net, pnc_get_other_kind(repair->kind),
                          repair->members.items[i].index);
    }
    if (count > PNC_MAX_LIST)
        pnc_write_formatted(out, " and %zu more", count - PNC_MAX_LIST);
}

void pnc_write_repair_text(pnc_output *out, pnc_quoting quoting, const pnc_result *result) {
    const pnc_repair *repair = &result->diagnostics->diagnosis.repair;
    pnc_write_string(out, result->diagnostics->is_classical ? "sound " : "the answer is yes ");
    for (const char *at = sentence(repair); *at; at++)
        if (*at == 'N')
            pnc_write_mention(out, quoting, result->net, repair->kind, repair->node);
        else if (*at == 'M')
            write_members(out, quoting, result->net, repair);
        else
            pnc_write_bytes(out, at, 1);
}

bool pnc_result_has_repair(const pnc_result *result) {
    return !result->blocking_features && pnc_has_repair(result);
}

pnc_status pnc_write_repair(pnc_context *context, const pnc_result *result, pnc_sink sink) {
    pnc_output out;
    pnc_begin_call(context);
    pnc_output_open(&out, context, sink);
    if (pnc_result_has_repair(result))
        pnc_write_repair_text(&out, PNC_FOR_TERMINAL, result);
    return pnc_end_call(context, pnc_output_close(&out));
}

/* A place that goes takes its arcs along. Any other change to a transition makes it a fresh one. */
static bool is_changed(const pnc_net *net, const pnc_net *repaired, const pnc_repair *repair,
                       uint32_t t) {
    return repair->edit != PNC_WITHOUT_PLACE &&
           (t >= net->transitions || !pnc_span_equal(pnc_get_preset(net, repair->side, t),
                                                     pnc_get_preset(repaired, repair->side, t)));
}

static void write_changes(pnc_output *out, const pnc_net *net, const pnc_net *repaired,
                          const pnc_repair *repair) {
    char prefix[PNC_PREFIX_SIZE];
    pnc_choose_prefix(repaired, "changed", '_', prefix);
    pnc_json_begin_array(out, "remove");
    if (repair->edit == PNC_WITHOUT_PLACE)
        pnc_json_write_id(out, nullptr, net, PNC_PLACE, repair->node);
    for (uint32_t t = 0; t < net->transitions; t++)
        if (is_changed(net, repaired, repair, t))
            pnc_json_write_id(out, nullptr, net, PNC_TRANSITION, t);
    pnc_json_end_array(out);
    pnc_json_begin_object(out, "add");
    for (uint32_t t = 0; t < repaired->transitions; t++) {
        if (!is_changed(net, repaired, repair, t))
            continue;
        pnc_json_write_key(out, t < net->transitions ? prefix : "",
                           pnc_get_id(repaired, PNC_TRANSITION, t));
        pnc_json_begin_object(out, nullptr);
        pnc_json_write_vector(out, "takes", repaired, pnc_get_preset(repaired, PNC_FORWARD, t));
        pnc_json_write_vector(out, "gives", repaired, pnc_get_postset(repaired, PNC_FORWARD, t));
        pnc_json_end_object(out);
    }
    pnc_json_end_object(out);
}

void pnc_write_json_repair(pnc_output *out, const pnc_result *result) {
    const pnc_repair *repair = &result->diagnostics->diagnosis.repair;
    pnc_net *repaired = nullptr;
    if (!pnc_has_repair(result) || !pnc_apply_repair(out->context, result->net, repair, &repaired))
        return;
    pnc_json_begin_object(out, "repair");
    write_changes(out, result->net, repaired, repair);
    pnc_json_write_string(out, "edit", pnc_repair_name(repair));
    pnc_json_write_id(out, "at", result->net, repair->kind, repair->node);
    pnc_json_write_ids(out, "with", result->net, pnc_get_other_kind(repair->kind),
                       pnc_get_span(&repair->members));
    pnc_json_end_object(out);
    pnc_net_free(repaired);
}
