#include "pnml/write/writer.h"

#include "checker/rules/question.h"
#include "net/extension.h"
#include "net/fresh_ids.h"
#include "net/terminal_markings.h"
#include "net/util/layout.h"

#include <stdio.h>

#define GRAMMAR "http://www.pnml.org/version-2009/grammar/"

/* In a net that is small enough to look at. Editors pile nodes without positions on one spot. */
static constexpr int MAX_PLACED_NODES = 1000;

static bool is_node_id(const pnc_net *net, const char *id) {
    return pnc_strings_find(&net->ids, id, strlen(id)) != PNC_NONE;
}

/* Writes the next id of the form stem, number that nothing else in the document has. */
static void write_unused_id(pnc_output *out, const pnc_net *net, const char *stem, size_t *number) {
    char id[32];
    do
        (void)snprintf(id, sizeof id, "%s%zu", stem, ++*number);
    while (is_node_id(net, id) || strcmp(id, net->id) == 0);
    pnc_write_quoted(out, PNC_FOR_XML, id);
}

static void write_name(pnc_output *out, const char *name) {
    pnc_write_string(out, "<name><text>");
    pnc_write_escaped(out, PNC_FOR_XML, name);
    pnc_write_string(out, "</text></name>");
}

static void write_count(pnc_output *out, const char *label, pnc_int count, int64_t usual) {
    if (pnc_int_is(count, usual))
        return;
    pnc_write_formatted(out, "<%s><text>", label);
    pnc_write_int(out, count);
    pnc_write_formatted(out, "</text></%s>", label);
}

static void write_node(pnc_output *out, const pnc_net *net, pnc_kind kind, uint32_t index,
                       pnc_int tokens, bool is_silent, const pnc_point *point) {
    pnc_write_string(out, kind == PNC_PLACE ? "      <place id=" : "      <transition id=");
    pnc_write_quoted(out, PNC_FOR_XML, pnc_get_id(net, kind, index));
    pnc_write_string(out, ">");
    write_name(out, pnc_get_label(net, kind, index));
    if (point)
        pnc_write_formatted(out, "<graphics><position x=\"%ld\" y=\"%ld\"/></graphics>",
                            (long)point->x, (long)point->y);
    write_count(out, "initialMarking", tokens, 0);
    pnc_write_string(out, is_silent ? PNC_SILENT_TAG : "");
    pnc_write_string(out, kind == PNC_PLACE ? "</place>\n" : "</transition>\n");
}

static void write_arcs(pnc_output *out, const pnc_net *net, uint32_t transition, bool may_clash,
                       size_t *number) {
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
        PNC_EACH (arc, pnc_get_preset(net, side, transition)) {
            const char *ends[] = {pnc_get_id(net, PNC_PLACE, arc->index),
                                  pnc_get_id(net, PNC_TRANSITION, transition)};
            pnc_write_string(out, may_clash ? "      <arc id=" : "      <arc id=\"arc");
            if (may_clash)
                write_unused_id(out, net, "arc", number);
            else
                pnc_write_int(out, PNC_INT(++*number));
            pnc_write_string(out, may_clash ? " source=" : "\" source=");
            pnc_write_quoted(out, PNC_FOR_XML, ends[side]);
            pnc_write_string(out, " target=");
            pnc_write_quoted(out, PNC_FOR_XML, ends[pnc_reverse_direction(side)]);
            pnc_write_string(out, ">");
            write_count(out, "inscription", arc->value, 1);
            pnc_write_string(out, "</arc>\n");
        }
}

/* As ProM writes it. A list of zeros is read as the empty marking only in a net without a sink. */
static void write_final(pnc_output *out, const pnc_net *net, pnc_span final) {
    if (!pnc_count_entries(final) && pnc_count_terminal_places(net, PNC_FORWARD, &(uint32_t){0}))
        pnc_emit_warning(
            out->context, 0,
            "PNML cannot hold an empty final marking beside a sink place, so that is left out");
    pnc_write_string(out, "      <marking>");
    for (uint32_t p = 0; p < net->places; p++)
        if (!pnc_count_entries(final) || pnc_span_has(final, p)) {
            pnc_write_string(out, "<place idref=");
            pnc_write_quoted(out, PNC_FOR_XML, pnc_get_id(net, PNC_PLACE, p));
            pnc_write_string(out, "><text>");
            pnc_write_int(out, pnc_span_get_value(final, p));
            pnc_write_string(out, "</text></place>");
        }
    pnc_write_string(out, "</marking>\n");
}

/* `original` is the net before its ids were made safe. */
static void write_document(pnc_output *out, const pnc_net *net, const pnc_net *original,
                           pnc_span marking, const pnc_matrix *finals) {
    size_t nets = 0, pages = 0, arcs = 0;
    out->context->progress.phase = "writing";
    pnc_write_string(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<pnml xmlns=\"" GRAMMAR
                          "pnml\">\n  <net id=");
    if (pnc_is_safe_id(net->id, PNC_XML_IDS) && !is_node_id(net, net->id))
        pnc_write_quoted(out, PNC_FOR_XML, net->id);
    else
        write_unused_id(out, net, "net", &nets);
    pnc_write_string(out, " type=\"" GRAMMAR "ptnet\">\n    ");
    write_name(out, net->id);
    pnc_write_string(out, "\n    <page id=");
    write_unused_id(out, net, "page", &pages);
    pnc_write_string(out, ">\n");
    pnc_point *points = nullptr;
    const bool placed = (size_t)net->places + net->transitions <= MAX_PLACED_NODES &&
                        pnc_compute_column_layout(out->context, net, &points);
    for (uint32_t p = 0; p < net->places; p++)
        write_node(out, net, PNC_PLACE, p, pnc_span_get_value(marking, p), false,
                   placed ? &points[p] : nullptr);
    for (uint32_t t = 0; t < net->transitions; t++)
        write_node(out, net, PNC_TRANSITION, t, PNC_INT(0),
                   pnc_has_silent(&original->graphics, pnc_get_id(original, PNC_TRANSITION, t)),
                   placed ? &points[net->places + t] : nullptr);
    pnc_free(points);
    const bool may_clash = pnc_is_prefix_of_id(net, "arc") || strncmp(net->id, "arc", 3) == 0;
    for (uint32_t t = 0; t < net->transitions && pnc_charge_work(out->context, 64); t++)
        write_arcs(out, net, t, may_clash, &arcs);
    pnc_write_string(out, pnc_count_rows(finals) ? "    </page>\n    <finalmarkings>\n"
                                                 : "    </page>\n");
    for (uint32_t i = 0; i < pnc_count_rows(finals); i++)
        write_final(out, net, pnc_get_row(finals, i));
    pnc_write_string(out, pnc_count_rows(finals) ? "    </finalmarkings>\n" : "");
    pnc_write_string(out, "  </net>\n</pnml>\n");
}

void pnc_write_pnml(pnc_output *out, const pnc_net *net, pnc_span marking) {
    write_document(out, net, net, marking, &(pnc_matrix){0});
}

static void write_place(pnc_output *out, const pnc_net *net, uint32_t place) {
    pnc_write_string(out, "<place>");
    pnc_write_escaped(out, PNC_FOR_XML, pnc_get_id(net, PNC_PLACE, place));
    pnc_write_string(out, "</place>");
}

/* The tokens in one place or, for PNC_NONE, in all that the marking leaves empty. */
static void write_tokens(pnc_output *out, const pnc_net *net, pnc_span marking, uint32_t place) {
    if (place == PNC_NONE && pnc_count_entries(marking) == net->places) {
        pnc_write_string(out, "<integer-constant>0</integer-constant>");
        return;
    }
    pnc_write_string(out, "<tokens-count>");
    if (place != PNC_NONE)
        write_place(out, net, place);
    for (uint32_t p = 0; place == PNC_NONE && p < net->places; p++)
        if (pnc_int_is(pnc_span_get_value(marking, p), 0))
            write_place(out, net, p);
    pnc_write_string(out, "</tokens-count>");
}

/* Some readers know no comparison but integer-le, so equality is written as two of those. */
static void write_equality(pnc_output *out, const pnc_net *net, pnc_span marking, uint32_t place) {
    for (int constant_first = 1; constant_first >= 0; constant_first--) {
        pnc_write_string(out, "      <integer-le>");
        if (!constant_first)
            write_tokens(out, net, marking, place);
        pnc_write_string(out, "<integer-constant>");
        pnc_write_int(out, pnc_span_get_value(marking, place));
        pnc_write_string(out, "</integer-constant>");
        if (constant_first)
            write_tokens(out, net, marking, place);
        pnc_write_string(out, "</integer-le>\n");
    }
}

void pnc_write_query(pnc_output *out, const pnc_net *net, const char *id, pnc_span marking) {
    pnc_write_formatted(
        out,
        "<?xml version=\"1.0\"?>\n<property-set xmlns=\"http://mcc.lip6.fr/\">\n  <property>\n"
        "    <id>%s-00</id>\n    <description>One marking can be reached</description>\n"
        "    <formula><exists-path><finally><conjunction>\n",
        id);
    PNC_EACH (entry, marking)
        write_equality(out, net, marking, entry->index);
    if (!net->places || pnc_count_entries(marking) < net->places)
        write_equality(out, net, marking, PNC_NONE);
    pnc_write_string(
        out,
        "    </conjunction></finally></exists-path></formula>\n  </property>\n</property-set>\n");
}

static bool write_net(pnc_context *context, const pnc_net *net, const pnc_matrix *finals,
                      pnc_sink sink) {
    pnc_builder builder = {0};
    pnc_net *copy = nullptr;
    pnc_output out;
    bool safe = true;
    if (!pnc_check_exportable(context, net))
        return false;
    for (uint32_t i = 0; safe && i < net->ids.ends.count; i++)
        safe = pnc_is_safe_id(pnc_get_string(&net->ids, i), PNC_XML_IDS);
    pnc_output_open(&out, context, sink);
    if (safe || (pnc_build_copy(context, &builder, net, pnc_get_span(&net->initial), PNC_XML_IDS) &&
                 pnc_build_finish(context, &builder, &copy)))
        write_document(&out, copy ? copy : net, net, pnc_get_span(&net->initial), finals);
    pnc_build_release(&builder);
    pnc_net_free(copy);
    return pnc_output_close(&out);
}

pnc_status pnc_net_write(pnc_context *context, const pnc_net *net, pnc_sink sink) {
    pnc_begin_call(context);
    return pnc_end_call(context, write_net(context, net, &net->finals, sink));
}

pnc_status pnc_question_write_net(pnc_context *context, const pnc_question *question,
                                  pnc_sink sink) {
    const pnc_matrix *finals =
        pnc_count_rows(&question->targets) ? &question->targets : &question->net->finals;
    pnc_begin_call(context);
    return pnc_end_call(context, write_net(context, question->net, finals, sink));
}
