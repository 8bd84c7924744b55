#include "net/cases.h"

#include "net/extension.h"
#include "net/terminal_markings.h"

static bool split_marking(pnc_context *context, const pnc_net *net, pnc_span marking,
                          pnc_direction direction, pnc_vector *ends, pnc_vector *rest) {
    PNC_EACH (entry, marking)
        if (!pnc_vector_push(context,
                             pnc_is_terminal_place(net, direction, entry->index) ? ends : rest,
                             entry->index, entry->value))
            return false;
    return true;
}

static bool is_case(pnc_context *context, const pnc_net *net, const pnc_case *one,
                    pnc_span returned) {
    const char *place = pnc_find_first_difference(net, pnc_get_span(&one->resources), returned);
    if (!one->start.count)
        return PNC_FAIL(
            context, PNC_INVALID, 0,
            "a case starts with the tokens on source places, and the marking has none there");
    if (!one->end.count)
        return PNC_FAIL(
            context, PNC_INVALID, 0,
            "a case ends with the tokens on sink places, and the final marking has none there");
    if (place)
        return PNC_FAIL(context, PNC_INVALID, 0,
                        "cases share the tokens outside their start and end, so the initial and "
                        "the final marking must have those alike; they differ in '%.200s'",
                        place);
    return true;
}

bool pnc_split_case(pnc_context *context, const pnc_net *net, pnc_span marking,
                    const pnc_matrix *finals, pnc_case *one) {
    pnc_vector returned = {0};
    if (pnc_count_rows(finals) != 1)
        return PNC_FAIL(context, PNC_INVALID, 0,
                        "cases need one final marking, and there are %u; name one with --final",
                        pnc_count_rows(finals));
    const bool ok =
        split_marking(context, net, marking, PNC_BACKWARD, &one->start, &one->resources) &&
        split_marking(context, net, pnc_get_row(finals, 0), PNC_FORWARD, &one->end, &returned) &&
        is_case(context, net, one, pnc_get_span(&returned));
    pnc_vector_free(&returned);
    return ok;
}

bool pnc_multiply_case(pnc_context *context, const pnc_case *one, pnc_int count,
                       pnc_vector *marking, pnc_matrix *finals) {
    const pnc_span resources = pnc_get_span(&one->resources);
    pnc_vector_truncate(marking, 0);
    pnc_matrix_truncate(finals, 0);
    return pnc_vector_combine(context, marking, PNC_INT(1), resources, count,
                              pnc_get_span(&one->start)) &&
           pnc_vector_combine(context, &finals->entries, PNC_INT(1), resources, count,
                              pnc_get_span(&one->end)) &&
           pnc_matrix_end_row(context, finals);
}

void pnc_case_free(pnc_case *one) {
    pnc_vector_free(&one->start);
    pnc_vector_free(&one->end);
    pnc_vector_free(&one->resources);
}

static bool add_nodes(pnc_context *context, const char *prefix, pnc_builder *builder) {
    static const char *const words[] = {"gate", "open", "new", "enough", "done"};
    pnc_bytes id = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < PNC_LENGTH(words); i++) {
        id.count = 0;
        ok = pnc_append_bytes(context, &id, prefix, strlen(prefix)) &&
             pnc_append_bytes(context, &id, words[i], strlen(words[i])) &&
             pnc_extend_by_node(context, builder, i < PNC_ADDED_PLACES ? PNC_PLACE : PNC_TRANSITION,
                                id.items);
    }
    pnc_free(id.items);
    return ok;
}

static bool add_arcs(pnc_context *context, const pnc_net *net, const pnc_case *one,
                     pnc_builder *builder) {
    const pnc_entry added[] = {{net->places + PNC_CASE_GENERATOR, PNC_INT(1)},
                               {net->places + PNC_OPEN_CASES, PNC_INT(1)}};
    const pnc_span both = {added, added + 2}, case_generator = {added, added + 1},
                   open = {added + 1, added + 2};
    pnc_vector arrival = {0}, leaving = {0};
    const bool ok = pnc_vector_append(context, &arrival, pnc_get_span(&one->start)) &&
                    pnc_vector_append(context, &arrival, both) &&
                    pnc_vector_append(context, &leaving, pnc_get_span(&one->end)) &&
                    pnc_vector_append(context, &leaving, open) &&
                    pnc_extend_by_arcs(context, builder, case_generator, pnc_get_span(&arrival)) &&
                    pnc_extend_by_arcs(context, builder, case_generator, (pnc_span){0}) &&
                    pnc_extend_by_arcs(context, builder, pnc_get_span(&leaving), (pnc_span){0});
    pnc_vector_free(&arrival);
    pnc_vector_free(&leaving);
    return ok;
}

bool pnc_add_case_generator(pnc_context *context, const pnc_net *net, const char *prefix,
                            const pnc_case *one, pnc_net **gated) {
    pnc_builder builder = {0};
    char chosen[PNC_PREFIX_SIZE];
    pnc_choose_prefix(net, "case", '.', chosen);
    if (prefix && pnc_is_prefix_of_id(net, prefix))
        return PNC_FAIL(context, PNC_INVALID, 0, "an id of the net starts with the prefix");
    const bool ok = pnc_begin_extension(context, net, &builder) &&
                    add_nodes(context, prefix ? prefix : chosen, &builder) &&
                    add_arcs(context, net, one, &builder);
    if (!pnc_end_extension(context, net, ok, &builder, gated))
        return false;
    (*gated)->ungated = net;
    return true;
}
