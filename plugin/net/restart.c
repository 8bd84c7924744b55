#include "net/restart.h"

#include "net/extension.h"
#include "net/formatting.h"
#include "net/fresh_ids.h"

#include <stdio.h>

static bool copy_with_transition(pnc_context *context, const pnc_net *net, const char *id,
                                 const pnc_span sides[2], pnc_net **copy) {
    pnc_builder builder = {0};
    const bool ok = pnc_begin_extension(context, net, &builder) &&
                    pnc_extend_by_node(context, &builder, PNC_TRANSITION, id) &&
                    pnc_extend_by_arcs(context, &builder, sides[0], sides[1]);
    if (!pnc_end_extension(context, net, ok, &builder, copy))
        return false;
    (*copy)->open = net;
    return true;
}

bool pnc_add_probes(pnc_context *context, const pnc_net *net, const pnc_matrix *markings,
                    pnc_net **copy) {
    char prefix[PNC_PREFIX_SIZE], id[PNC_PREFIX_SIZE + 16];
    pnc_builder builder = {0};
    bool ok = pnc_begin_extension(context, net, &builder);
    pnc_choose_prefix(net, "probe", '.', prefix);
    for (uint32_t i = 0; ok && i < pnc_count_rows(markings); i++) {
        (void)snprintf(id, sizeof id, "%s%u", prefix, i);
        ok = pnc_extend_by_node(context, &builder, PNC_TRANSITION, id) &&
             pnc_extend_by_arcs(context, &builder, pnc_get_row(markings, i),
                                pnc_get_row(markings, i));
    }
    return pnc_end_extension(context, net, ok, &builder, copy);
}

static void choose_id(const pnc_net *net, const char *stem, char id[32]) {
    (void)snprintf(id, 32, "%s", stem);
    for (size_t number = 2;
         pnc_strings_find(&net->ids, id, strlen(id)) != PNC_NONE ||
         pnc_strings_find(&pnc_get_coloured_or_own_net(net)->ids, id, strlen(id)) != PNC_NONE;
         number++)
        (void)snprintf(id, 32, "%s_%zu", stem, number);
}

static bool close_shape(pnc_context *context, const pnc_net *net, const pnc_span sides[2],
                        pnc_colouring *colouring) {
    pnc_vector arcs[2] = {{0}, {0}};
    char id[32];
    bool ok = true;
    choose_id(net, "restart", id);
    for (size_t i = 0; i < 2; i++) {
        const pnc_indices *firsts = &net->colouring.firsts[i];
        PNC_EACH (arc, sides[i])
            ok = ok &&
                 pnc_vector_push(context, &arcs[i],
                                 pnc_get_coloured_node(net, PNC_PLACE, arc->index), arc->value);
        pnc_vector_normalise(&arcs[i], 0);
        for (size_t k = 0; ok && k < firsts->count; k++)
            ok = PNC_PUSH(context, colouring->firsts[i], firsts->items[k]);
    }
    ok = ok && PNC_PUSH(context, colouring->firsts[1], net->transitions + 1) &&
         copy_with_transition(context, net->colouring.coloured_net, id,
                              (pnc_span[]){pnc_get_span(&arcs[0]), pnc_get_span(&arcs[1])},
                              &colouring->coloured_net);
    pnc_vector_free(&arcs[0]);
    pnc_vector_free(&arcs[1]);
    return ok;
}

bool pnc_add_restart(pnc_context *context, const pnc_net *net, const char *id, pnc_span preset,
                     pnc_span postset, pnc_net **closed) {
    const pnc_span sides[] = {preset, postset};
    *closed = nullptr;
    if (copy_with_transition(context, net, id, sides, closed) &&
        (!net->colouring.coloured_net || close_shape(context, net, sides, &(*closed)->colouring))) {
        (*closed)->start_source = (*closed)->final_source = PNC_UNSTATED;
        return true;
    }
    pnc_net_free(*closed);
    *closed = nullptr;
    return false;
}

bool pnc_add_restarts(pnc_context *context, const pnc_net *net, const pnc_matrix *targets,
                      pnc_span marking, pnc_net **closed) {
    pnc_builder builder = {0};
    uint32_t symbol = 0;
    bool ok = pnc_begin_extension(context, net, &builder);
    for (uint32_t i = 0; ok && i < pnc_count_rows(targets); i++)
        ok = pnc_build_fresh(context, &builder, PNC_TRANSITION, "", "restart", &symbol) &&
             pnc_extend_by_arcs(context, &builder, pnc_get_row(targets, i), marking);
    return pnc_end_extension(context, net, ok, &builder, closed);
}

bool pnc_add_bridge(pnc_context *context, const pnc_net *net, pnc_span preset, pnc_span postset,
                    pnc_net **bridged) {
    char id[32];
    *bridged = nullptr;
    choose_id(net, "bridge", id);
    return copy_with_transition(context, net, id, (pnc_span[]){preset, postset}, bridged);
}

static bool copy_given_marking(pnc_context *context, const pnc_net *net, const pnc_marking *given,
                               pnc_vector *marking) {
    pnc_span tokens;
    return pnc_get_marking_tokens(context, net, given, &tokens) &&
           pnc_vector_append(context, marking, tokens);
}

pnc_status pnc_net_close(pnc_context *context, const pnc_net *net, const pnc_marking *marking,
                         const pnc_marking *final, pnc_net **closed) {
    pnc_vector start = {0};
    pnc_matrix end = {0};
    pnc_provenance start_source = PNC_GIVEN, end_source = PNC_GIVEN;
    char id[32];
    pnc_begin_call(context);
    *closed = nullptr;
    if (!pnc_require_full_net(context, net))
        return pnc_end_call(context, false);
    if (net->open)
        return pnc_end_call(context,
                            PNC_FAIL(context, PNC_INVALID, 0, "the net is closed already"));
    choose_id(net, "restart", id);
    bool ok = marking ? copy_given_marking(context, net, marking, &start)
                      : pnc_choose_start(context, net, &start, &start_source);
    ok = ok &&
         (final ? copy_given_marking(context, net, final, &end.entries)
                : pnc_choose_finals(context, net, pnc_get_span(&start), false, &end, &end_source));
    ok = ok && pnc_add_restart(context, net, id, pnc_get_span(&end.entries), pnc_get_span(&start),
                               closed);
    if (ok) {
        (*closed)->start_source = start_source;
        (*closed)->final_source = end_source;
        pnc_vector_free(&(*closed)->initial);
        (*closed)->initial = start;
    } else {
        pnc_vector_free(&start);
    }
    pnc_matrix_free(&end);
    return pnc_end_call(context, ok);
}

bool pnc_net_is_closed(const pnc_net *net) {
    return net->open;
}

void pnc_write_restart_note(pnc_output *out, pnc_quoting quoting, const pnc_net *net) {
    pnc_write_escaped(out, quoting, pnc_get_id(net, PNC_TRANSITION, net->transitions - 1));
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++) {
        pnc_write_string(out, side == PNC_FORWARD ? " leads from " : " back to ");
        const pnc_span marking = pnc_get_preset(net, side, net->transitions - 1);
        pnc_write_marking(out, quoting, net, marking);
        pnc_write_string(
            out, pnc_describe_provenance(
                     side, side == PNC_FORWARD ? net->final_source : net->start_source, marking));
    }
}

pnc_status pnc_write_restart(pnc_context *context, const pnc_net *net, pnc_sink sink) {
    pnc_output out;
    pnc_begin_call(context);
    pnc_output_open(&out, context, sink);
    if (net->open)
        pnc_write_restart_note(&out, PNC_FOR_TERMINAL, net);
    return pnc_end_call(context, pnc_output_close(&out));
}
