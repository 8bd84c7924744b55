#include "pnml/read/final_markings.h"

#include "base/text.h"
#include "base/vector_set.h"
#include "net/terminal_markings.h"

#include <stdio.h>

static constexpr int MAX_COUNT = 1 << 20;

static bool add_place(pnc_context *context, pnc_final_markings *f, pnc_piece id, uint32_t marking) {
    return pnc_strings_append(context, &f->texts, id.text, id.length) &&
           PNC_PUSH(context, f->owners, marking);
}

static bool add_count(pnc_context *context, pnc_final_markings *f, pnc_piece count) {
    pnc_trim_whitespace(&count.text, &count.length);
    return pnc_strings_append(context, &f->texts, count.text, count.length);
}

bool pnc_finals_start(pnc_context *context, pnc_final_markings *f, pnc_xml *xml,
                      const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role;
    if (f->depth == 1 && role == PNC_E_DRAFT_MARKING) {
        f->markings++;
    } else if (f->depth == 2 && role == PNC_E_PLACE) {
        const pnc_piece id = pnc_xml_get_attribute(xml, tag, "idref");
        f->count.count = 0;
        f->in_place =
            add_place(context, f, id.text ? id : pnc_xml_link(xml, tag, PNC_LINK_ID), f->markings);
    } else if (f->depth && (f->depth != 3 || (role != PNC_E_TEXT && role != PNC_E_VALUE))) {
        return false;
    }
    return ++f->depth;
}

void pnc_finals_append_text(pnc_context *context, pnc_final_markings *f, pnc_piece text) {
    if (f->in_place && f->count.count < MAX_COUNT)
        (void)pnc_append_bytes(context, &f->count, text.text, text.length);
}

void pnc_finals_end(pnc_context *context, pnc_final_markings *f) {
    if (--f->depth != 2)
        return;
    f->in_place = false;
    add_count(context, f, (pnc_piece){f->count.items, f->count.count});
}

bool pnc_finals_read_label(pnc_context *context, pnc_final_markings *f, const char *place,
                           pnc_piece count) {
    return !count.length || (add_place(context, f, (pnc_piece){place, strlen(place)}, 0) &&
                             add_count(context, f, count));
}

static bool resolve_entry(pnc_context *context, const pnc_final_markings *f, uint32_t entry,
                          pnc_net *net, pnc_vector *marking) {
    const char *id = pnc_get_string(&f->texts, 2 * entry),
               *text = pnc_get_string(&f->texts, 2 * entry + 1);
    const uint32_t place = pnc_find_node(net, PNC_PLACE, id, strlen(id));
    pnc_int count = PNC_INT(1);
    char fault[400];
    const bool full =
        !*text || pnc_read_integer(text, strlen(text), context->limits[PNC_MAX_DIGITS], &count) ==
                      PNC_INTEGRAL;
    bool ok = true;
    if (full && place != PNC_NONE) {
        ok = pnc_vector_push(context, marking, place, count);
    } else if (!net->final_fault && !pnc_int_is(count, 0)) {
        (void)snprintf(fault, sizeof fault,
                       "the file's final marking gives '%.40s' to '%.200s', which is no %s", text,
                       id, full ? "place" : "count");
        ok = (net->final_fault = pnc_duplicate_string(context, fault));
    }
    pnc_int_clear(&count);
    return ok;
}

bool pnc_finals_resolve(pnc_context *context, const pnc_final_markings *f, pnc_net *net) {
    pnc_vector *markings = nullptr;
    pnc_vector_set distinct = {0};
    if (!f->owners.count)
        return true;
    const bool has_sink = pnc_count_terminal_places(net, PNC_FORWARD, &(uint32_t){0});
    bool ok = PNC_NEW(context, markings, (size_t)f->markings + 1);
    for (uint32_t entry = 0; ok && entry < f->owners.count; entry++)
        ok = resolve_entry(context, f, entry, net, &markings[f->owners.items[entry]]);
    for (size_t i = 0; markings && i <= f->markings; i++) {
        const bool lists_places = markings[i].count;
        pnc_vector_normalise(&markings[i], 0);
        if (ok && (markings[i].count || (lists_places && !has_sink)) &&
            pnc_vector_set_find(&distinct, pnc_get_span(&markings[i])) == PNC_NONE)
            ok = pnc_vector_set_add(context, &distinct, pnc_get_span(&markings[i]));
        pnc_vector_free(&markings[i]);
    }
    net->finals = distinct.rows;
    pnc_free(distinct.table.slots);
    pnc_free(markings);
    return ok;
}

void pnc_finals_free(pnc_final_markings *f) {
    pnc_strings_free(&f->texts);
    pnc_free(f->owners.items);
    pnc_free(f->count.items);
}
