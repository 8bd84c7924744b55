#include "output/render/svg.h"

#include "output/render/caption.h"
#include "output/render/dot.h"

#include <math.h>

static constexpr int MARGIN = 64;
static constexpr int NARROWEST = 760;
static constexpr int WIDEST_CAPTION = 1100;
static constexpr int CAPTION_LINE = 20;
static constexpr int HALO = 6;

static const char *const outlines[] = {[PNC_THIN] = "",
                                       [PNC_BOLD] = "stroke-width=\"3.5\"",
                                       [PNC_ROUND] = "rx=\"9\"",
                                       [PNC_DASHED] = "stroke-dasharray=\"4 3\"",
                                       [PNC_BOLD_DASHED] =
                                           "stroke-width=\"2.5\" stroke-dasharray=\"6 3\""};

typedef struct {
    long left, top, right, bottom;
} frame;

static void include(frame *f, pnc_point point, float reach) {
    const long x = lroundf(point.x), y = lroundf(point.y), far = lroundf(reach);
    *f =
        (frame){x - far < f->left ? x - far : f->left, y - far < f->top ? y - far : f->top,
                x + far > f->right ? x + far : f->right, y + far > f->bottom ? y + far : f->bottom};
}

static frame get_frame(const pnc_drawing *d) {
    frame f = {0};
    for (uint32_t i = 0; d && i < d->net->places + d->net->transitions; i++) {
        const pnc_point centre = d->boxes[i].centre;
        f = i ? f
              : (frame){lroundf(centre.x), lroundf(centre.y), lroundf(centre.x), lroundf(centre.y)};
        const pnc_label_lines lines = pnc_wrap_label(d, i);
        include(&f, centre,
                fmaxf(MARGIN, 20 + fmaxf((float)(lines.widest * PNC_LETTER_WIDTH) / 2,
                                         (float)(lines.count * PNC_LINE_HEIGHT))));
    }
    for (size_t i = 0; d && i < d->points.count; i++)
        include(&f, d->points.items[i], 8);
    return f;
}

static void write_arc(pnc_output *out, const pnc_drawing *d, uint32_t t, pnc_direction side,
                      const pnc_entry *arc) {
    const pnc_path path = d->paths[pnc_get_arc_number(d->net, side, arc)];
    const pnc_point *points = d->points.items + path.first;
    pnc_write_formatted(
        out, "<path id=\"%s%u-%u\"%s d=\"", side == PNC_FORWARD ? "in" : "out", t, arc->index,
        d->net->open && t + 1 == d->net->transitions ? " stroke-dasharray=\"2 4\"" : "");
    for (size_t i = 0; i < path.count; i++)
        pnc_write_formatted(out, "%s%ld,%ld",
                            !i       ? "M"
                            : i == 1 ? "C"
                                     : " ",
                            lroundf(points[i].x), lroundf(points[i].y));
    pnc_write_string(out, "\"/>\n");
    if (pnc_int_is(arc->value, 1))
        return;
    const pnc_point a = points[(path.count - 1) / 2], b = points[path.count / 2];
    pnc_write_formatted(
        out,
        "<text class=\"label\" fill=\"#222\" stroke=\"#fff\" stroke-width=\"3\" x=\"%ld\" "
        "y=\"%ld\">",
        lroundf((a.x + b.x) / 2), lroundf((a.y + b.y) / 2) - 3);
    pnc_write_brief(out, arc->value);
    pnc_write_string(out, "</text>\n");
}

/* Heads come last, so that no label's halo erases one. */
static void write_head(pnc_output *out, const pnc_drawing *d, pnc_path path) {
    const pnc_point *points = d->points.items + path.first, end = points[path.count - 1];
    size_t before = path.count - 2;
    while (before && hypotf(points[before].x - end.x, points[before].y - end.y) < 3)
        before--;
    pnc_write_formatted(out, "<path d=\"M%ld,%ldL%ld,%ld\"/>\n", lroundf(points[before].x),
                        lroundf(points[before].y), lroundf(end.x), lroundf(end.y));
}

static void write_halo(pnc_output *out, float width, float height) {
    const long wide = lroundf(width) + 2L * HALO, high = lroundf(height) + 2L * HALO;
    pnc_write_formatted(out,
                        "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" rx=\"%d\" "
                        "fill=\"" PNC_FAULT_CANDIDATE_COLOUR
                        "\" fill-opacity=\"0.3\" stroke=\"" PNC_FAULT_CANDIDATE_COLOUR
                        "\" stroke-width=\"3\"/>",
                        -wide / 2, -high / 2, wide, high, 2 * HALO);
}

static void write_fault_candidates(pnc_output *out, const pnc_view_model *f, const pnc_drawing *d) {
    const pnc_fault_candidates *fault_candidates =
        &f->answer->diagnostics->diagnosis.fault_candidates;
    for (size_t i = 0; i < fault_candidates->count; i++) {
        const pnc_kind kind = fault_candidates->items[i].kind;
        const uint32_t index = pnc_get_coloured_node(
            f->net, kind, pnc_get_fault_candidate_node(&fault_candidates->items[i]));
        const pnc_box box = d->boxes[index + (kind == PNC_PLACE ? 0 : d->net->places)];
        if (pnc_get_shown_fault_candidate(f, kind, index) != i + 1)
            continue;
        pnc_write_formatted(out, "<g class=\"halo\" transform=\"translate(%ld,%ld)\">",
                            lroundf(box.centre.x), lroundf(box.centre.y));
        write_halo(out, box.width, box.height);
        pnc_write_string(out, "</g>\n");
    }
}

/* From a node's centre to what stands above or below it, clear of a fault candidate's frame. */
static long get_reach(const pnc_view_model *f, const pnc_drawing *d, uint32_t node) {
    const bool is_fault_candidate =
        node < d->net->places
            ? pnc_get_shown_fault_candidate(f, PNC_PLACE, node)
            : pnc_get_shown_fault_candidate(f, PNC_TRANSITION, node - d->net->places);
    return lroundf(d->boxes[node].height / 2) + (is_fault_candidate ? HALO + 2 : 0);
}

static void write_label(pnc_output *out, const pnc_view_model *f, const pnc_drawing *d,
                        uint32_t node, bool inside, const char *colour) {
    const pnc_label_lines lines = pnc_wrap_label(d, node);
    const long first = inside ? 4 - (long)(lines.count - 1) * PNC_LINE_HEIGHT / 2
                              : get_reach(f, d, node) + PNC_LINE_HEIGHT;
    for (size_t i = 0; i < lines.count; i++) {
        pnc_write_formatted(out, "<text class=\"label\" y=\"%ld\" fill=\"%s\"%s>",
                            first + (long)i * PNC_LINE_HEIGHT, colour,
                            inside ? "" : " stroke=\"#fff\" stroke-width=\"3\"");
        pnc_write_escaped_prefix(out, PNC_FOR_XML, lines.starts[i], lines.lengths[i]);
        pnc_write_string(out, "</text>");
    }
}

static void begin_node(pnc_output *out, const pnc_drawing *d, pnc_kind kind, uint32_t index,
                       const char *class) {
    const pnc_point centre = d->boxes[index + (kind == PNC_PLACE ? 0 : d->net->places)].centre;
    pnc_write_formatted(
        out, "<g id=\"%c%u\" class=\"%s %s\" transform=\"translate(%ld,%ld)\"><title>",
        kind == PNC_PLACE ? 'p' : 't', index, kind == PNC_PLACE ? "place" : "transition", class,
        lroundf(centre.x), lroundf(centre.y));
    pnc_write_escaped(out, PNC_FOR_XML, pnc_get_label(d->net, kind, index));
}

static void write_place(pnc_output *out, const pnc_view_model *f, const pnc_drawing *d,
                        uint32_t place, pnc_int tokens) {
    const bool is_stuck = pnc_has_counterexample(f->answer) && !pnc_int_is(tokens, 0);
    begin_node(out, d, PNC_PLACE, place, is_stuck ? "stuck" : "");
    pnc_write_formatted(out,
                        "</title><circle r=\"%d\" fill=\"#fff\" %s/><text class=\"tokens\" y=\"4\" "
                        "font-weight=\"bold\" stroke=\"#fff\" stroke-width=\"3\">",
                        PNC_NODE_SIZE / 2,
                        is_stuck ? "stroke=\"#D55E00\" stroke-width=\"3\"" : "stroke=\"#222\"");
    if (pnc_int_is(tokens, 1))
        pnc_write_string(out, "●");
    else if (!pnc_int_is(tokens, 0))
        pnc_write_brief(out, tokens);
    pnc_write_string(out, "</text>");
    write_label(out, f, d, place, false, "#555");
    pnc_write_string(out, "</g>\n");
}

static void write_box(pnc_output *out, unsigned style, const char *fill, long width, long height) {
    pnc_write_formatted(
        out,
        "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" fill=\"%s\" stroke=\"#222\" %s/>",
        -width / 2, -height / 2, width, height, fill, outlines[pnc_styles[style].outline]);
}

/* A sign, or for nullptr the step's number. */
static void write_sign(pnc_output *out, const char *sign, const pnc_tally *tally) {
    if (sign)
        pnc_write_string(out, sign);
    else
        pnc_write_brief(out, tally->step_number);
}

static void write_badge(pnc_output *out, long x, long y, const char *fill, const char *sign,
                        const pnc_tally *tally) {
    pnc_write_formatted(
        out,
        "<g class=\"%s\" transform=\"translate(%ld,%ld)\" font-size=\"10\"><circle r=\"8\" "
        "fill=\"%s\" "
        "stroke=\"#222\"/><text y=\"4\" fill=\"#000\">",
        sign ? "badge" : "badge number", x, y, fill);
    write_sign(out, sign, tally);
    pnc_write_string(out, "</text></g>");
}

static void write_transition(pnc_output *out, const pnc_view_model *f, const pnc_drawing *d,
                             uint32_t t) {
    const uint32_t node = d->net->places + t;
    const pnc_tally tally = pnc_get_tally(f, t);
    const pnc_style_attributes *style = &pnc_styles[tally.style];
    const long width = lroundf(d->boxes[node].width), height = lroundf(d->boxes[node].height);
    const bool is_silent = pnc_is_silent(d, node);
    const char *sign = tally.style == PNC_STYLE_ON_RUN ? nullptr : style->sign;
    begin_node(out, d, PNC_TRANSITION, t, style->key);
    pnc_write_formatted(out, ": %s</title>", pnc_get_style_meaning(f, tally.style));
    write_box(out, tally.style, is_silent ? "#000" : style->fill, width, height);
    if ((!sign || *sign) && (d->labels_inside || is_silent)) {
        write_badge(out, width / 2, -height / 2, is_silent ? style->fill : "#FFF", sign, &tally);
    } else {
        pnc_write_string(out, "<text y=\"5\" font-size=\"15\" font-weight=\"bold\" fill=\"#000\">");
        write_sign(out, sign, &tally);
        pnc_write_string(out, "</text>");
    }
    if (sign && !pnc_int_is(tally.step_number, 0))
        write_badge(out, -width / 2, -height / 2, pnc_styles[PNC_STYLE_ON_RUN].fill, nullptr,
                    &tally);
    write_label(out, f, d, node, d->labels_inside, d->labels_inside ? "#000" : "#111");
    for (unsigned index = f->first_style, line = 0;
         f->net != f->coloured_net && index < f->end_of_styles; index++)
        if (tally.counts[index]) {
            pnc_write_formatted(
                out, "<text y=\"%ld\" font-size=\"10\" stroke=\"#fff\" stroke-width=\"3\">",
                -get_reach(f, d, node) - 10 - 11 * (long)line++);
            pnc_write_binding_count(out, &tally, index);
            pnc_write_string(out, "</text>");
        }
    pnc_write_string(out, "</g>\n");
}

static void write_net(pnc_output *out, const pnc_view_model *f, const pnc_drawing *d) {
    const pnc_net *net = d->net;
    pnc_int *tokens = nullptr;
    if (!pnc_count_coloured_tokens(out->context, f->net, pnc_get_shown_marking(f), &tokens))
        return;
    pnc_write_string(out, "<g id=\"net\" text-anchor=\"middle\" paint-order=\"stroke\" "
                          "stroke-linejoin=\"round\">\n");
    write_fault_candidates(out, f, d);
    pnc_write_string(out, "<g class=\"arcs\" fill=\"none\" stroke=\"#666\">\n");
    for (uint32_t t = 0; t < net->transitions; t++)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(net, side, t))
                write_arc(out, d, t, side, arc);
    pnc_write_string(out, "</g>\n");
    for (uint32_t p = 0; p < net->places; p++)
        write_place(out, f, d, p, tokens[p]);
    for (uint32_t t = 0; t < net->transitions; t++)
        write_transition(out, f, d, t);
    pnc_write_string(
        out,
        "<g class=\"heads\" fill=\"none\" marker-end=\"url(#head)\" pointer-events=\"none\">\n");
    for (size_t i = 0; i < pnc_count_arcs(net); i++)
        write_head(out, d, d->paths[i]);
    pnc_write_string(out, "</g>\n</g>\n");
    pnc_ints_free(tokens, net->places);
}

/* Each of these moves *y past what it writes, and only does that when `out` is nullptr. */
static void write_paragraph(pnc_output *out, const char *text, const char *style, size_t columns,
                            long *y) {
    while (*text) {
        *y += CAPTION_LINE;
        if (out)
            pnc_write_formatted(out, "<text y=\"%ld\"%s>", *y, style);
        (void)pnc_write_caption_line(out, PNC_FOR_XML, &text, columns);
        if (out)
            pnc_write_string(out, "</text>\n");
    }
}

static void write_caption(pnc_output *out, const pnc_view_model *f, bool is_drawn, size_t columns,
                          long *y) {
    write_paragraph(out, f->caption.verdict.items, " font-weight=\"bold\"", columns * 9 / 10, y);
    write_paragraph(out, f->caption.assumed.items, "", columns, y);
    write_paragraph(out, f->caption.details.items, "", columns, y);
    if (!is_drawn) {
        write_paragraph(out, "The net is not drawn: it is too large, or could not be laid out.", "",
                        columns, y);
        return;
    }
    if (pnc_has_counterexample(f->answer))
        write_paragraph(out,
                        "Orange rings hold the tokens that those steps leave. A number says when a "
                        "step first fires.",
                        "", columns, y);
    if (f->answer->diagnostics->diagnosis.fault_candidates.count)
        write_paragraph(out, "The suspects have a red frame.", "", columns, y);
    for (unsigned style = f->first_style; style < f->end_of_styles; style++) {
        const bool occurs = pnc_count_style(f, style);
        *y += occurs ? CAPTION_LINE + 2 : 0;
        if (!occurs || !out)
            continue;
        pnc_write_formatted(out, "<g transform=\"translate(12,%ld)\">", *y);
        write_box(out, style, pnc_styles[style].fill, 24, 18);
        pnc_write_formatted(
            out,
            "<text y=\"4\" text-anchor=\"middle\">%s</text><text x=\"20\" y=\"4\">%s: "
            "%s</text></g>\n",
            pnc_styles[style].sign, pnc_styles[style].word, pnc_get_style_meaning(f, style));
    }
}

void pnc_write_svg(pnc_output *out, const pnc_view_model *f, const pnc_drawing *d, bool alone) {
    const frame box = get_frame(d);
    const long width = alone && box.right - box.left < NARROWEST ? NARROWEST : box.right - box.left;
    const size_t columns =
        (size_t)((width < WIDEST_CAPTION ? width : WIDEST_CAPTION) - 48) / PNC_LETTER_WIDTH;
    long caption = 0;
    if (alone)
        write_caption(nullptr, f, d, columns, &caption);
    const long height = box.bottom - box.top + (alone ? caption + CAPTION_LINE : 0);
    pnc_write_formatted(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"%ld %ld %ld %ld\" width=\"%ld\" "
        "height=\"%ld\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n",
        box.left, box.top, width, height, width, height);
    pnc_write_string(
        out, "<defs><marker id=\"head\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" "
             "markerWidth=\"9\" markerHeight=\"9\" markerUnits=\"userSpaceOnUse\" "
             "orient=\"auto\"><path d=\"M0,1L10,5L0,9z\" fill=\"#444\"/></marker></defs>\n");
    if (alone)
        pnc_write_formatted(
            out, "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" fill=\"#fff\"/>\n",
            box.left, box.top, width, height);
    if (d)
        write_net(out, f, d);
    if (alone) {
        pnc_write_formatted(out, "<g transform=\"translate(%ld,%ld)\" font-size=\"13\">",
                            box.left + 24, box.bottom);
        write_caption(out, f, d, columns, &(long){0});
        pnc_write_string(out, "</g>\n");
    }
    pnc_write_string(out, "</svg>\n");
}
