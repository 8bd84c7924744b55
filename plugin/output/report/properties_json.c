#include "checker/rules/omega_markings.h"
#include "net/util/net_json.h"
#include "output/report/properties.h"

void pnc_write_count_or_omega(pnc_output *out, pnc_int count) {
    if (pnc_is_omega(count))
        pnc_write_string(out, "omega");
    else
        pnc_write_int(out, count);
}

// NOLINTNEXTLINE(misc-no-recursion): the readers bound the depth
static void write_formula(pnc_output *out, const char *key, const pnc_net *net,
                          const pnc_property *property, uint32_t node) {
    const pnc_formula_node *n = &property->formula.items[node];
    const char *name = pnc_operator_names[n->operation];
    pnc_json_begin_object(out, key);
    if (n->operation == PNC_SUM_AT_MOST) {
        pnc_json_write_vector(out, name, net, pnc_get_span(&n->terms));
        if (property->kind != PNC_MAXIMUM)
            pnc_json_write_integer(out, "most", n->max);
    } else if (n->operation == PNC_ANY_ENABLED) {
        pnc_json_write_ids(out, name, net, PNC_TRANSITION, pnc_get_span(&n->terms));
    } else if (n->operation == PNC_NOT) {
        write_formula(out, name, net, property, node + 1);
    } else {
        pnc_json_begin_array(out, name);
        PNC_EACH_SUBFORMULA (child, &property->formula, node)
            write_formula(out, nullptr, net, property, child);
        pnc_json_end_array(out);
    }
    pnc_json_end_object(out);
}

void pnc_json_write_property_parameters(pnc_output *out, const pnc_result *result) {
    const pnc_property *property = pnc_get_property(result);
    if (result->question.has_limit)
        pnc_json_write_integer(out, "limit", result->question.limit);
    if (!property)
        return;
    pnc_json_begin_object(out, "property");
    pnc_json_write_string(out, "id", property->id);
    pnc_json_write_string(out, "kind", pnc_property_kind_names[property->kind]);
    write_formula(out, "formula", result->net, property, 0);
    pnc_json_end_object(out);
}

static void write_count(pnc_output *out, const char *key, pnc_int count) {
    pnc_json_begin_string(out, key);
    pnc_write_count_or_omega(out, count);
    pnc_json_end_string(out);
}

static void write_counts(pnc_output *out, const char *key, const pnc_net *net,
                         const pnc_int *counts, pnc_int omitted) {
    pnc_json_begin_object(out, key);
    for (uint32_t p = 0; p < net->places; p++)
        if (pnc_int_compare(counts[p], omitted) != 0)
            write_count(out, pnc_get_id(net, PNC_PLACE, p), counts[p]);
    pnc_json_end_object(out);
}

void pnc_json_write_property_answer(pnc_output *out, const pnc_result *result) {
    if (pnc_has_value(result))
        write_count(out, "value", result->value);
    if (result->reached)
        write_counts(out, "reached", result->net, result->reached, PNC_INT(0));
    if (result->limits)
        write_counts(out, "most", result->net, result->limits, PNC_OMEGA);
    if (result->stable)
        pnc_json_write_set(out, "stable", pnc_get_coloured_or_own_net(result->net), PNC_PLACE,
                           result->stable);
}
