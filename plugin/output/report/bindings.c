#include "output/report/bindings.h"

#include "net/util/net_json.h"
#include "output/report/rows.h"

static pnc_group get_bindings(const pnc_net *net, uint32_t coloured) {
    return (pnc_group){pnc_get_id(pnc_get_coloured_or_own_net(net), PNC_TRANSITION, coloured),
                       pnc_get_label(pnc_get_coloured_or_own_net(net), PNC_TRANSITION, coloured),
                       "binding", pnc_get_first_binding(net, coloured),
                       pnc_get_first_binding(net, coloured + 1)};
}

static bool has_name(pnc_group group, const char *word) {
    return strcmp(word, group.id) == 0 || strcmp(word, group.name) == 0;
}

bool pnc_find_group(pnc_context *context, const pnc_net *net, const char *word, pnc_group *group) {
    const pnc_net *file = pnc_get_file_net(net);
    uint32_t t = 0;
    for (; net->colouring.coloured_net && t < pnc_get_coloured_or_own_net(net)->transitions; t++)
        if (has_name(*group = get_bindings(net, t), word))
            return true;
    for (size_t i = 0; pnc_find_node(net, PNC_TRANSITION, word, strlen(word)) == PNC_NONE &&
                       i < file->subprocesses.count;
         i++) {
        const pnc_subprocess *s = &file->subprocesses.items[i];
        *group = (pnc_group){pnc_get_string(&file->names, s->id),
                             pnc_get_string(&file->names, s->name), "step", s->first, s->end};
        if (has_name(*group, word))
            return true;
    }
    if (!pnc_resolve_node(context, net, PNC_TRANSITION, word, &t))
        return false;
    *group = (pnc_group){.id = pnc_get_id(net, PNC_TRANSITION, t), .first = t, .end = t + 1};
    return true;
}

pnc_group_counts pnc_count_members(const pnc_result *result, pnc_group group) {
    pnc_group_counts counts = {0};
    for (uint32_t t = group.first; t < group.end; t++) {
        counts.cyclic += result->cyclic && result->cyclic[t];
        counts.undecided += pnc_is_undecided(result, t);
    }
    return counts;
}

void pnc_write_group_counts(pnc_output *out, const pnc_result *result, pnc_group group) {
    const pnc_group_counts counts = pnc_count_members(result, group);
    const uint32_t all = group.end - group.first;
    pnc_write_escaped(out, PNC_FOR_TERMINAL, group.id);
    if (strcmp(group.id, group.name) != 0) {
        pnc_write_string(out, " (");
        pnc_write_escaped(out, PNC_FOR_TERMINAL, group.name);
        pnc_write_string(out, ")");
    }
    pnc_write_formatted(out, ": %u of %u %s%s%s cyclic", counts.cyclic, all, group.noun,
                        pnc_get_plural_suffix(all), pnc_is_part(result->net) ? " in the part" : "");
    if (counts.undecided)
        pnc_write_formatted(out, ", %u undecided", counts.undecided);
}

void pnc_write_binding_rows(pnc_output *out, const pnc_result *result) {
    const uint32_t count = pnc_get_coloured_or_own_net(result->net)->transitions;
    for (uint32_t t = 0; t < count && t < PNC_MAX_LIST; t++) {
        pnc_begin_row(out, t ? "" : "Cyclic");
        pnc_write_group_counts(out, result, get_bindings(result->net, t));
    }
    pnc_write_rest_row(out, count, "--format json has them all");
}

void pnc_write_json_bindings(pnc_output *out, const pnc_result *result) {
    const pnc_net *net = result->net;
    pnc_json_begin_array(out, "coloured");
    for (uint32_t t = 0; t < pnc_get_coloured_or_own_net(net)->transitions; t++) {
        pnc_json_begin_object(out, nullptr);
        pnc_json_write_id(out, "transition", pnc_get_coloured_or_own_net(net), PNC_TRANSITION, t);
        pnc_json_begin_array(out, "bindings");
        for (uint32_t k = pnc_get_first_binding(net, t); k < pnc_get_first_binding(net, t + 1); k++)
            pnc_json_write_id(out, nullptr, net, PNC_TRANSITION, k);
        pnc_json_end_array(out);
        if (result->cyclic)
            pnc_json_write_count(out, "cyclic",
                                 pnc_count_members(result, get_bindings(net, t)).cyclic);
        if (result->undecided)
            pnc_json_write_count(out, "undecided",
                                 pnc_count_members(result, get_bindings(net, t)).undecided);
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
}
