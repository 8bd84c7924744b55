#include "pnml/read/net_selection.h"

#include "base/text.h"

#include <stdio.h>

enum { RANK_EXCLUDED, RANK_INACTIVE, RANK_ACTIVE, RANK_NAMED };

static unsigned get_rank(const pnc_net_selection *selection, pnc_piece id, bool is_active) {
    const char *preferred_id = selection->context->preferred_net_id;
    if (selection->requested_id)
        return pnc_piece_is(id, selection->requested_id) ? RANK_NAMED : RANK_EXCLUDED;
    if (preferred_id && pnc_piece_is(id, preferred_id))
        return RANK_NAMED;
    return is_active ? RANK_ACTIVE : RANK_INACTIVE;
}

bool pnc_register_net(pnc_net_selection *selection, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_piece active = pnc_xml_get_attribute(xml, tag, "active");
    const bool is_active = !pnc_dialect_equals(active.text, active.length, "false");
    if (pnc_dialect_equals(active.text, active.length, "true")) {
        if (selection->has_declared_active && !selection->second_active_line)
            selection->second_active_line = pnc_xml_get_line(xml);
        selection->has_declared_active = true;
    }
    selection->active_count += is_active;
    if (++selection->count == 2)
        selection->second_net_line = pnc_xml_get_line(xml);
    pnc_piece id = pnc_xml_link(xml, tag, PNC_LINK_ID);
    id.text = id.text ? id.text : "";
    const unsigned rank = get_rank(selection, id, is_active);
    if (!pnc_strings_append(selection->context, &selection->ids, id.text, id.length) ||
        rank <= selection->rank)
        return false;
    selection->rank = rank;
    selection->index = selection->count - 1;
    return true;
}

static bool fail_for_absent_id(const pnc_net_selection *selection) {
    pnc_suggestion suggestion = {.typed = selection->requested_id};
    for (uint32_t i = 0; i < selection->count; i++)
        pnc_suggest_spelling(&suggestion, pnc_get_string(&selection->ids, i));
    return PNC_FAIL(selection->context, PNC_INVALID, 0,
                    "the file has no net '%.200s'; did you mean '%s'?", selection->requested_id,
                    suggestion.best ? suggestion.best : pnc_get_string(&selection->ids, 0));
}

bool pnc_check_net_selection(const pnc_net_selection *selection) {
    pnc_context *context = selection->context;
    char ids[PNC_MAX_LIST * 70] = "";
    if (!selection->count)
        return PNC_FAIL(context, PNC_MALFORMED, 1, "<pnml> holds no <net>");
    if (selection->rank == RANK_EXCLUDED)
        return fail_for_absent_id(selection);
    /* A composed model is refused for that reason. */
    if (selection->rank == RANK_NAMED || selection->count == 1 || selection->active_count == 1 ||
        selection->second_active_line)
        return true;
    for (uint32_t i = 0; i < selection->count && i < PNC_MAX_LIST; i++)
        (void)snprintf(ids + strlen(ids), sizeof ids - strlen(ids), "%s'%.60s'", i ? ", " : "",
                       pnc_get_string(&selection->ids, i));
    const char *ellipsis = selection->count > PNC_MAX_LIST ? ", ..." : "";
    if (!context->reads_first_net)
        return PNC_FAIL(context, PNC_INVALID, selection->second_net_line,
                        "the file holds %zu nets (%s%s); choose one with --net ID",
                        selection->count, ids, ellipsis);
    pnc_emit_warning(
        context, selection->second_net_line,
        "the file holds %zu nets (%s%s); this is '%.60s', and other commands need --net ID",
        selection->count, ids, ellipsis,
        pnc_get_string(&selection->ids, (uint32_t)selection->index));
    return true;
}

void pnc_net_selection_free(pnc_net_selection *selection) {
    pnc_strings_free(&selection->ids);
}
