#include "net/util/workflow_net.h"

#include "net/formatting.h"
#include "net/terminal_markings.h"

static constexpr int MAX_NAMED = 4;

bool pnc_rank_nodes(pnc_context *context, const pnc_net *net, pnc_direction direction,
                    pnc_span marking, uint32_t **ranks) {
    const size_t nodes = (size_t)net->places + net->transitions;
    uint32_t *order = nullptr, count = 0;
    if (!PNC_NEW(context, *ranks, nodes) || !PNC_NEW(context, order, nodes))
        return false;
    PNC_EACH (entry, marking) {
        order[count++] = entry->index;
        (*ranks)[entry->index] = count;
    }
    for (uint32_t i = 0; i < count; i++) {
        const bool is_place = order[i] < net->places;
        PNC_EACH (arc, is_place ? pnc_get_consumers(net, direction, order[i])
                                : pnc_get_postset(net, direction, order[i] - net->places)) {
            const uint32_t next = is_place ? net->places + arc->index : arc->index;
            if ((*ranks)[next])
                continue;
            order[count++] = next;
            (*ranks)[next] = count;
        }
    }
    pnc_free(order);
    return true;
}

typedef enum { SOURCE, SINK, WITHOUT_ARCS, OFF_THE_PATHS, FAULT_COUNT } fault;

/* Nodes are numbered as for their ranks. */
typedef struct {
    pnc_indices nodes[FAULT_COUNT];
    bool has_other_markings;
} survey;

static pnc_kind get_kind(const pnc_net *net, uint32_t node) {
    return node < net->places ? PNC_PLACE : PNC_TRANSITION;
}

static uint32_t get_index(const pnc_net *net, uint32_t node) {
    return node < net->places ? node : node - net->places;
}

static bool has_arcs(const pnc_net *net, uint32_t node) {
    return pnc_has_arcs(net, get_kind(net, node), get_index(net, node));
}

static bool has_one_of_each_end(const survey *s) {
    return s->nodes[SOURCE].count == 1 && s->nodes[SINK].count == 1;
}

static bool analyse_paths(pnc_context *context, const pnc_net *net, survey *s) {
    const pnc_entry source = {s->nodes[SOURCE].items[0], PNC_INT(1)},
                    sink = {s->nodes[SINK].items[0], PNC_INT(1)};
    uint32_t *from_source = nullptr, *to_sink = nullptr;
    bool ok =
        pnc_rank_nodes(context, net, PNC_FORWARD, (pnc_span){&source, &source + 1}, &from_source) &&
        pnc_rank_nodes(context, net, PNC_BACKWARD, (pnc_span){&sink, &sink + 1}, &to_sink);
    for (uint32_t node = 0; ok && node < net->places + net->transitions; node++)
        if (has_arcs(net, node) && !(from_source[node] && to_sink[node]))
            ok = PNC_PUSH(context, s->nodes[OFF_THE_PATHS], node);
    pnc_free(from_source);
    pnc_free(to_sink);
    return ok;
}

static bool analyse_structure(pnc_context *context, const pnc_net *net, pnc_span start,
                              const pnc_matrix *finals, survey *s) {
    bool ok = true;
    for (uint32_t node = 0; ok && node < net->places + net->transitions; node++)
        if (!has_arcs(net, node))
            ok = PNC_PUSH(context, s->nodes[WITHOUT_ARCS], node);
        else if (node < net->places &&
                 !pnc_count_entries(pnc_get_producers(net, PNC_FORWARD, node)))
            ok = PNC_PUSH(context, s->nodes[SOURCE], node);
        else if (node < net->places &&
                 !pnc_count_entries(pnc_get_consumers(net, PNC_FORWARD, node)))
            ok = PNC_PUSH(context, s->nodes[SINK], node);
    if (!ok || !has_one_of_each_end(s))
        return ok;
    s->has_other_markings = !pnc_is_one_token(start, s->nodes[SOURCE].items[0]);
    for (uint32_t i = 0; i < pnc_count_rows(finals); i++)
        s->has_other_markings |= !pnc_is_one_token(pnc_get_row(finals, i), s->nodes[SINK].items[0]);
    return analyse_paths(context, net, s);
}

static void free_survey(survey *s) {
    for (fault f = 0; f < FAULT_COUNT; f++)
        pnc_free(s->nodes[f].items);
}

bool pnc_is_classical(pnc_context *context, const pnc_net *net, pnc_span start,
                      const pnc_matrix *finals) {
    survey s = {0};
    const bool is_classical = analyse_structure(context, net, start, finals, &s) &&
                              has_one_of_each_end(&s) && !s.has_other_markings &&
                              !s.nodes[WITHOUT_ARCS].count && !s.nodes[OFF_THE_PATHS].count;
    free_survey(&s);
    return is_classical;
}

static void write_nodes(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                        const pnc_indices *nodes) {
    for (size_t i = 0; i < nodes->count && i < MAX_NAMED; i++) {
        pnc_write_string(out, !i ? "" : i + 1 < nodes->count ? ", " : " and ");
        pnc_write_mention(out, quoting, net, get_kind(net, nodes->items[i]),
                          get_index(net, nodes->items[i]));
    }
    if (nodes->count > MAX_NAMED)
        pnc_write_formatted(out, " and %zu more", nodes->count - MAX_NAMED);
}

void pnc_write_irregularities(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                              pnc_span start, const pnc_matrix *finals) {
    /* What to say of no node, of one, and of several. */
    static const char *const words[FAULT_COUNT][3] = {
        {"it has no source place", nullptr, " are source places"},
        {"it has no sink place", nullptr, " are sink places"},
        {nullptr, " has no arcs", " have no arcs"},
        {nullptr, " lies on no path from the source to the sink",
         " lie on no path from the source to the sink"}};
    const char *separator = "";
    survey s = {0};
    const bool ok = analyse_structure(out->context, net, start, finals, &s);
    for (fault f = 0; ok && f < FAULT_COUNT; f++) {
        const char *said = words[f][s.nodes[f].count < 2 ? s.nodes[f].count : 2];
        if (!said)
            continue;
        pnc_write_string(out, separator);
        write_nodes(out, quoting, net, &s.nodes[f]);
        pnc_write_string(out, said);
        separator = "; ";
    }
    if (ok && s.has_other_markings) {
        pnc_write_formatted(out, "%sit does not run from just one token in ", separator);
        write_nodes(out, quoting, net, &s.nodes[SOURCE]);
        pnc_write_string(out, " to just one in ");
        write_nodes(out, quoting, net, &s.nodes[SINK]);
    }
    free_survey(&s);
}
