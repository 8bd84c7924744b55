#include "output/render/drawing.h"

#include "base/text.h"

#include <math.h>

static constexpr int LINE_LENGTH = 18;

bool pnc_is_silent(const pnc_drawing *d, uint32_t node) {
    return pnc_has_silent(d->graphics,
                          pnc_get_string(&d->net->ids, pnc_get_node(d->net, node)->id));
}

pnc_label_lines pnc_wrap_label(const pnc_drawing *d, uint32_t node) {
    const char *text = node < d->net->places ? pnc_get_shown_name(d->names, PNC_PLACE, node)
                       : pnc_is_silent(d, node)
                           ? ""
                           : pnc_get_shown_name(d->names, PNC_TRANSITION, node - d->net->places);
    pnc_label_lines lines = {0};
    for (; *text && lines.count < PNC_LABEL_LINES; text += strspn(text, " \n")) {
        const size_t length = lines.count + 1 < PNC_LABEL_LINES
                                  ? pnc_get_line_length(text, LINE_LENGTH, " _-:,+./#")
                                  : strlen(text);
        const size_t width = pnc_get_text_width(text, length);
        lines.starts[lines.count] = text;
        lines.lengths[lines.count++] = length;
        lines.widest = width > lines.widest ? width : lines.widest;
        text += length;
    }
    return lines;
}

pnc_point pnc_find_outline_point(const pnc_drawing *d, uint32_t node, pnc_point other) {
    const pnc_box box = d->boxes[node];
    const float dx = other.x - box.centre.x, dy = other.y - box.centre.y;
    const float reach = node < d->net->places
                            ? 2 * hypotf(dx, dy) / box.width
                            : 2 * fmaxf(fabsf(dx) / box.width, fabsf(dy) / box.height);
    return reach > 0 ? (pnc_point){box.centre.x + dx / reach, box.centre.y + dy / reach}
                     : box.centre;
}

bool pnc_drawing_init(pnc_context *context, const pnc_net *net, const pnc_names *names,
                      pnc_drawing *d) {
    d->net = pnc_get_coloured_or_own_net(net);
    d->names = names;
    d->graphics = &pnc_get_coloured_or_own_net(pnc_get_file_net(net))->graphics;
    const uint32_t nodes = d->net->places + d->net->transitions;
    if (!PNC_NEW(context, d->boxes, nodes) || !PNC_NEW(context, d->paths, pnc_count_arcs(d->net)))
        return false;
    for (uint32_t i = 0; i < nodes; i++)
        d->boxes[i] = (pnc_box){.width = pnc_is_silent(d, i) ? PNC_SILENT_WIDTH : PNC_NODE_SIZE,
                                .height = PNC_NODE_SIZE};
    return true;
}

void pnc_drawing_free(pnc_drawing *d) {
    pnc_free(d->boxes);
    pnc_free(d->paths);
    pnc_free(d->points.items);
}
