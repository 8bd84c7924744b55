/* Lets Graphviz place the nodes and arcs. It sees only numbers and sizes, none of the user's text.
 */
#include "base/io/output.h"
#include "output/render/placement.h"
#include "pnml/read/xml.h"

#include <math.h>

static constexpr int POINTS_IN_AN_INCH = 72;
static constexpr int PADDING = 14;
/* Nodes and arcs together. Past this, layers are not worth a try. */
static constexpr int MAX_IN_LAYERS = 2000;

/* The added transition's arcs go in turned round, so that the process still runs left to right. */
static bool is_turned(const pnc_net *net, uint32_t transition) {
    return net->open && transition + 1 == net->transitions;
}

static void write_inches(pnc_output *out, const char *name, float points) {
    const long thousandths = lroundf(points * 1000 / POINTS_IN_AN_INCH);
    pnc_write_formatted(out, "%s=%ld.%03ld ", name, thousandths / 1000, thousandths % 1000);
}

/* A place gets capacity for the label below it, and as much above so that it stays in the middle.
 */
static void write_node(pnc_output *out, pnc_drawing *d, uint32_t node) {
    const pnc_label_lines lines = pnc_wrap_label(d, node);
    const float width = (float)(lines.widest * PNC_LETTER_WIDTH),
                height = (float)(lines.count * PNC_LINE_HEIGHT);
    pnc_box *box = &d->boxes[node];
    const bool is_place = node < d->net->places;
    if (!is_place) {
        box->width = fmaxf(box->width, width + PADDING);
        box->height = fmaxf(box->height, height + PADDING);
    }
    pnc_write_formatted(out, "%u [", node);
    write_inches(out, "width", is_place ? fmaxf(box->width, width - PNC_NODE_SIZE) : box->width);
    write_inches(out, "height",
                 is_place ? box->height + 2 * fmaxf(0, height - PNC_LINE_HEIGHT) : box->height);
    pnc_write_string(out, "];\n");
}

static void write_graph(pnc_output *out, pnc_drawing *d, bool in_layers) {
    const pnc_net *net = d->net;
    pnc_write_formatted(
        out, "digraph { %s\nnode [shape=box fixedsize=true label=\"\"]; edge [arrowhead=none];\n",
        in_layers ? "rankdir=LR; nodesep=0.45; ranksep=0.45; nslimit=20; mclimit=2;"
                  : "layout=sfdp; overlap=prism; sep=\"+16\"; splines=false;");
    for (uint32_t i = 0; i < net->places + net->transitions; i++)
        write_node(out, d, i);
    for (uint32_t t = 0; t < net->transitions; t++)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(net, side, t)) {
                const bool inward = (side == PNC_FORWARD) != is_turned(net, t);
                pnc_write_formatted(out, "%u -> %u [%sclip=false%s];\n",
                                    inward ? arc->index : net->places + t,
                                    inward ? net->places + t : arc->index, inward ? "tail" : "head",
                                    is_turned(net, t) && in_layers ? " weight=0" : "");
            }
    pnc_write_string(out, "}\n");
}

/* The next word of a line as a number; NaN if it is none. Graphviz may write 1e-05 for 0. */
static float read_number(const char **text) {
    *text += strspn(*text, " ");
    const pnc_piece word = {*text, strcspn(*text, " \r\n")};
    *text += word.length;
    return word.length > 3 && memchr(word.text, 'e', word.length) ? 0 : pnc_parse_coordinate(word);
}

static uint32_t read_index(const char **text, size_t end) {
    const float number = read_number(text);
    return number >= 0 && number < (float)end ? (uint32_t)number : PNC_NONE;
}

static bool read_point(const char **text, pnc_point *point) {
    point->x = read_number(text) * POINTS_IN_AN_INCH;
    point->y = -read_number(text) * POINTS_IN_AN_INCH;
    return !isnan(point->x) && !isnan(point->y);
}

/* Graphviz has led the curve to the place's centre. Points within the circle move onto it. */
static void end_at_outline(const pnc_drawing *d, uint32_t place, pnc_point *end, ptrdiff_t step,
                           uint32_t count) {
    const pnc_point centre = d->boxes[place].centre;
    ptrdiff_t outside = 1;
    while (outside + 1 < count && hypotf(end[outside * step].x - centre.x,
                                         end[outside * step].y - centre.y) < PNC_NODE_SIZE * 0.6F)
        outside++;
    for (ptrdiff_t i = 0; i < outside; i++)
        end[i * step] = pnc_find_outline_point(d, place, end[outside * step]);
}

static bool read_edge(pnc_context *context, pnc_drawing *d, const char *text) {
    const pnc_net *net = d->net;
    const uint32_t nodes = net->places + net->transitions, tail = read_index(&text, nodes),
                   head = read_index(&text, nodes), count = read_index(&text, 1 << 16);
    if (tail == PNC_NONE || head == PNC_NONE || count == PNC_NONE || count % 3 != 1 || count < 4 ||
        (tail < net->places) == (head < net->places) || !PNC_RESERVE(context, d->points, count))
        return false;
    const uint32_t place = tail < head ? tail : head, t = tail + head - place - net->places;
    const bool turned = is_turned(net, t);
    const pnc_direction side = (tail == place) != turned ? PNC_FORWARD : PNC_BACKWARD;
    for (uint32_t i = 0; i < count; i++)
        if (!read_point(&text, &d->points.items[d->points.count + (turned ? count - 1 - i : i)]))
            return false;
    end_at_outline(d, place,
                   d->points.items + d->points.count + (side == PNC_FORWARD ? 0 : count - 1),
                   side == PNC_FORWARD ? 1 : -1, count);
    PNC_EACH (arc, pnc_get_preset(net, side, t))
        if (arc->index == place)
            d->paths[pnc_get_arc_number(net, side, arc)] = (pnc_path){d->points.count, count};
    d->points.count += count;
    return true;
}

static bool read_plain(pnc_context *context, pnc_drawing *d, const char *text) {
    bool ok = true;
    uint32_t nodes = 0;
    for (; ok && *text; text += strcspn(text, "\n"), text += *text == '\n') {
        const char *rest = text + strcspn(text, " \n");
        const uint32_t node = strncmp(text, "node ", 5) == 0
                                  ? read_index(&rest, d->net->places + d->net->transitions)
                                  : PNC_NONE;
        nodes += node != PNC_NONE;
        ok = node != PNC_NONE ? read_point(&rest, &d->boxes[node].centre)
                              : strncmp(text, "edge ", 5) != 0 || read_edge(context, d, rest);
    }
    for (size_t arc = 0; ok && arc < pnc_count_arcs(d->net); arc++)
        ok = d->paths[arc].count;
    return ok && nodes == d->net->places + d->net->transitions;
}

static bool try_layout(pnc_context *context, pnc_layout_callback *layout, void *data,
                       pnc_drawing *d, bool in_layers, bool *is_placed) {
    pnc_memory_sink dot = {.context = context}, plain = {.context = context};
    pnc_output out;
    pnc_output_open(&out, context, pnc_make_memory_sink(&dot));
    write_graph(&out, d, in_layers);
    const bool ok =
        pnc_output_close(&out) &&
        ((layout && layout(data, dot.bytes.items, dot.bytes.count, pnc_make_memory_sink(&plain))) ||
         PNC_FAIL(context, PNC_UNWRITABLE, 0,
                  "the net has no positions, and Graphviz did not lay it out")) &&
        (!plain.bytes.count || read_plain(context, d, plain.bytes.items) ||
         PNC_FAIL(context, PNC_INTERNAL, 0, "Graphviz's layout could not be read"));
    *is_placed = plain.bytes.count;
    pnc_free(dot.bytes.items);
    pnc_free(plain.bytes.items);
    return ok;
}

bool pnc_compute_graphviz_layout(pnc_context *context, pnc_layout_callback *layout, void *data,
                                 pnc_drawing *d, bool *is_placed) {
    const bool is_small =
        (size_t)d->net->places + d->net->transitions + pnc_count_arcs(d->net) <= MAX_IN_LAYERS;
    context->progress.phase = "laying the net out";
    d->labels_inside = true;
    *is_placed = false;
    if (is_small && !try_layout(context, layout, data, d, true, is_placed))
        return false;
    /* A larger net is no failure without Graphviz: it gets the table. */
    if (*is_placed || try_layout(context, layout, data, d, false, is_placed))
        return true;
    return !is_small && pnc_clear_error(context, PNC_UNWRITABLE);
}
