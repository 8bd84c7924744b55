#include "output/render/draw.h"

#include "output/render/caption.h"
#include "output/render/dot.h"
#include "output/render/page.h"
#include "output/render/placement.h"

/* Nodes and arcs together. Past this a browser takes too long. */
static constexpr int MAX_DRAWN = 8000;

static bool write_picture(pnc_output *out, const pnc_view_model *f, const pnc_picture *options) {
    pnc_context *context = out->context;
    const size_t size = (size_t)f->coloured_net->places + f->coloured_net->transitions +
                        pnc_count_arcs(f->coloured_net);
    bool is_drawn = size <= MAX_DRAWN;
    pnc_drawing drawing = {0};
    const bool ok =
        !is_drawn ||
        (pnc_drawing_init(context, f->net, &f->names, &drawing) &&
         (!size || (pnc_has_layout(context, f->coloured_net)
                        ? pnc_load_saved_layout(context, &drawing)
                        : pnc_compute_graphviz_layout(context, options->layout,
                                                      options->layout_data, &drawing, &is_drawn))));
    if (ok && !is_drawn)
        pnc_emit_warning(context, 0, "%s; %s",
                         size > MAX_DRAWN ? "the net is too large to draw"
                                          : "the net is not drawn, for want of a layout",
                         options->kind == PNC_AS_SVG
                             ? "the picture has only the verdict, and --as html adds a table"
                             : "the page has the verdict, the table and the player");
    if (ok && options->kind == PNC_AS_SVG)
        pnc_write_svg(out, f, is_drawn ? &drawing : nullptr, true);
    else if (ok)
        pnc_write_page(out, f, is_drawn ? &drawing : nullptr,
                       options->title ? options->title : f->net->id);
    pnc_drawing_free(&drawing);
    return ok;
}

bool pnc_render_picture(pnc_context *context, const pnc_result *result, const pnc_classes *classes,
                        const pnc_picture *picture, pnc_sink sink) {
    const pnc_picture question = picture ? *picture : (pnc_picture){0};
    pnc_view_model findings = {0};
    pnc_output out;
    pnc_output_open(&out, context, sink);
    out.names = &findings.names;
    bool ok = pnc_view_model_init(context, result, classes,
                                  question.kind != PNC_AS_DOT ? PNC_BRIEF_NAMES : PNC_FULL_NAMES,
                                  &findings) &&
              pnc_add_caption(context, &findings);
    if (ok && question.kind == PNC_AS_DOT)
        pnc_write_dot(&out, &findings);
    else
        ok = ok && write_picture(&out, &findings, &question);
    pnc_view_model_free(&findings);
    return pnc_output_close(&out) && ok;
}
