#include "output/render/dot.h"

#include "net/util/layout.h"
#include "output/render/caption.h"

#include <math.h>

static const char *const outlines[] = {[PNC_THIN] = "style=filled",
                                       [PNC_BOLD] = "style=filled, penwidth=3",
                                       [PNC_ROUND] = "style=\"filled,rounded\"",
                                       [PNC_DASHED] = "style=\"filled,dashed\"",
                                       [PNC_BOLD_DASHED] = "style=\"filled,dashed\", penwidth=2"};

static constexpr int CAPTION_COLUMNS = 100;

bool pnc_count_coloured_tokens(pnc_context *context, const pnc_net *net, pnc_span marking,
                               pnc_int **tokens) {
    if (!PNC_NEW(context, *tokens, pnc_get_coloured_or_own_net(net)->places))
        return false;
    PNC_EACH (entry, marking) {
        pnc_int *sum = &(*tokens)[pnc_get_coloured_node(net, PNC_PLACE, entry->index)];
        pnc_int_add(sum, *sum, entry->value);
    }
    return true;
}

/* Leaves its label open. */
static void begin_node(pnc_output *out, const pnc_view_model *f, pnc_kind kind, uint32_t index,
                       bool laid_out) {
    const pnc_net *net = f->coloured_net;
    const pnc_node *node = pnc_get_node_by_kind(net, kind, index);
    pnc_write_formatted(out, "  %c%u [", kind == PNC_PLACE ? 'p' : 't', index);
    /* PNML's y points down, and Graphviz's up. */
    if (laid_out && !isnan(node->x) && !isnan(node->y))
        pnc_write_formatted(out, "pos=\"%ld,%ld!\", ", lroundf(node->x), -lroundf(node->y));
    if (pnc_get_shown_fault_candidate(f, kind, index))
        pnc_write_string(out,
                         "peripheries=2, penwidth=3, color=\"" PNC_FAULT_CANDIDATE_COLOUR "\", ");
    pnc_write_string(out, "tooltip=");
    pnc_write_quoted(out, PNC_FOR_DOT, pnc_get_id(net, kind, index));
    pnc_write_string(out, kind == PNC_PLACE ? ", xlabel=\"" : ", label=\"");
    pnc_write_escaped(out, PNC_FOR_DOT, pnc_get_label(net, kind, index));
}

static void write_places(pnc_output *out, const pnc_view_model *f, bool laid_out) {
    static const char *const dots[] = {"", "●", "●●", "●\\n●●"};
    pnc_int *tokens = nullptr;
    if (!pnc_count_coloured_tokens(out->context, f->net, pnc_get_shown_marking(f), &tokens))
        return;
    pnc_write_string(out, "  node [shape=circle, width=0.45, margin=0];\n");
    for (uint32_t p = 0; p < f->coloured_net->places; p++) {
        begin_node(out, f, PNC_PLACE, p, laid_out);
        pnc_write_string(out, "\", label=\"");
        if (pnc_int_is_less(tokens[p], PNC_INT(PNC_LENGTH(dots)))) {
            pnc_write_formatted(out, "%s\", fixedsize=true];\n",
                                dots[pnc_int_get_small(tokens[p])]);
        } else {
            pnc_write_brief(out, tokens[p]);
            pnc_write_string(out, "\"];\n");
        }
    }
    pnc_ints_free(tokens, f->coloured_net->places);
}

static void write_transitions(pnc_output *out, const pnc_view_model *f, bool laid_out) {
    pnc_write_string(out, "  node [shape=box, width=0.35, height=0.35, margin=\"0.07,0.03\"];\n");
    for (uint32_t t = 0; t < f->coloured_net->transitions; t++) {
        const pnc_tally tally = pnc_get_tally(f, t);
        begin_node(out, f, PNC_TRANSITION, t, laid_out);
        for (unsigned style = f->first_style; f->net != f->coloured_net && style < f->end_of_styles;
             style++)
            if (tally.counts[style]) {
                pnc_write_string(out, "\\n");
                pnc_write_binding_count(out, &tally, style);
            }
        pnc_write_formatted(out, "\", class=%s, fillcolor=\"%s\", %s%s];\n",
                            pnc_styles[tally.style].key, pnc_styles[tally.style].fill,
                            outlines[pnc_styles[tally.style].outline],
                            tally.style == PNC_STRUCTURAL ? ", fontcolor=white" : "");
    }
}

static void write_arcs(pnc_output *out, const pnc_net *net) {
    for (uint32_t t = 0; t < net->transitions && pnc_charge_work(out->context, 64); t++)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(net, side, t)) {
                if (side == PNC_FORWARD)
                    pnc_write_formatted(out, "  p%u -> t%u", arc->index, t);
                else
                    pnc_write_formatted(out, "  t%u -> p%u", t, arc->index);
                if (!pnc_int_is(arc->value, 1)) {
                    pnc_write_string(out, " [label=\" ");
                    pnc_write_brief(out, arc->value);
                    pnc_write_string(out, " \"]");
                }
                pnc_write_string(out, ";\n");
            }
}

static void write_legend(pnc_output *out, const pnc_view_model *f) {
    const char *parts[] = {f->caption.verdict.items, f->caption.assumed.items,
                           f->caption.details.items};
    pnc_write_string(
        out, "  label=<<table border=\"0\" cellspacing=\"3\"><tr><td colspan=\"2\"> </td></tr>\n");
    for (size_t i = 0; i < PNC_LENGTH(parts); i++)
        while (*parts[i]) {
            pnc_write_string(out, "    <tr><td colspan=\"2\" align=\"left\">");
            (void)pnc_write_caption_line(out, PNC_FOR_DOT_TABLE, &parts[i], CAPTION_COLUMNS);
            pnc_write_string(out, "</td></tr>\n");
        }
    for (unsigned style = f->first_style; style < f->end_of_styles; style++)
        if (pnc_count_style(f, style))
            pnc_write_formatted(
                out,
                "    <tr><td border=\"1\" bgcolor=\"%s\"><font color=\"%s\">%s</font></td><td "
                "align=\"left\">%s</td></tr>\n",
                pnc_styles[style].fill, style == PNC_STRUCTURAL ? "white" : "black",
                pnc_styles[style].word, pnc_get_style_meaning(f, style));
    pnc_write_string(out, "  </table>>;\n");
}

void pnc_write_dot(pnc_output *out, const pnc_view_model *f) {
    const bool laid_out = pnc_has_layout(out->context, f->coloured_net);
    pnc_write_string(out, "digraph ");
    pnc_write_quoted(out, PNC_FOR_DOT, f->net->id);
    pnc_write_formatted(out,
                        " {\n  graph [%s, pad=0.2, fontname=Helvetica, fontsize=11];\n"
                        "  node [fontname=Helvetica, fontsize=11];\n"
                        "  edge [fontname=Helvetica, fontsize=11, arrowsize=0.7];\n",
                        laid_out ? "layout=neato, inputscale=72, splines=true" : "rankdir=LR");
    write_legend(out, f);
    write_places(out, f, laid_out);
    write_transitions(out, f, laid_out);
    write_arcs(out, f->coloured_net);
    pnc_write_string(out, "}\n");
}
