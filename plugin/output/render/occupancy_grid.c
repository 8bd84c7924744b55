#include "output/render/occupancy_grid.h"

#include "net/util/layout.h"

#include <math.h>

/* PIPE and TAPAAL store the corner of a node. An arc's weight or interval ends near its middle. */
static constexpr int CELL = 6;
static constexpr int MAX_CELLS = 2000;
static constexpr int MARGIN = 1000;
static constexpr int ARC_LABEL = 54;

static long get_cell(float coordinate, long cells) {
    return lroundf(floorf(fminf(fmaxf(coordinate / CELL, 0), (float)cells)));
}

/* Counts the area's cells that are taken, or takes them all. */
static size_t visit(const pnc_occupancy_grid *capacity, pnc_area area, bool preset) {
    const long left = get_cell(area.x, capacity->columns),
               right = get_cell(area.x + area.width + CELL, capacity->columns),
               bottom = get_cell(area.y + area.height + CELL, capacity->rows);
    size_t count = 0;
    for (long row = get_cell(area.y, capacity->rows); row < bottom; row++)
        for (bool *cell = capacity->is_taken + row * capacity->columns + left;
             cell < capacity->is_taken + row * capacity->columns + right; cell++)
            count += *cell |= preset;
    return count;
}

void pnc_occupancy_grid_occupy(pnc_occupancy_grid *capacity, pnc_area area) {
    if (isnan(area.x + area.y))
        return;
    (void)visit(capacity, area, true);
    capacity->right = fmaxf(capacity->right, area.x + area.width);
    capacity->bottom = fmaxf(capacity->bottom, area.y + area.height);
}

static void occupy_segment(pnc_context *context, pnc_occupancy_grid *capacity, pnc_point a,
                           pnc_point b) {
    const long steps = 1 + get_cell(hypotf(a.x - b.x, a.y - b.y), MAX_CELLS);
    for (long i = 0; i <= steps; i++)
        pnc_occupancy_grid_occupy(capacity,
                                  (pnc_area){a.x + (b.x - a.x) * (float)i / (float)steps,
                                             a.y + (b.y - a.y) * (float)i / (float)steps, 0, 0});
    if (capacity->has_arc_labels)
        pnc_occupancy_grid_occupy(capacity, (pnc_area){(a.x + b.x) / 2 - ARC_LABEL,
                                                       (a.y + b.y) / 2 - 18, ARC_LABEL + 12, 28});
    context->work += (size_t)steps;
}

static void occupy_arc(pnc_context *context, pnc_occupancy_grid *capacity, const pnc_net *net,
                       const pnc_node *from, const pnc_node *to) {
    size_t count = 0;
    const pnc_point *bends =
        pnc_find_bends(context, &net->graphics, pnc_get_string(&net->ids, from->id),
                       pnc_get_string(&net->ids, to->id), &count);
    pnc_point at = {from->x + PNC_EDITORS_NODE / 2.0F, from->y + PNC_EDITORS_NODE / 2.0F};
    for (size_t i = 0; i < count; at = bends[i++])
        occupy_segment(context, capacity, at, bends[i]);
    occupy_segment(context, capacity, at,
                   (pnc_point){to->x + PNC_EDITORS_NODE / 2.0F, to->y + PNC_EDITORS_NODE / 2.0F});
}

bool pnc_occupancy_grid_init(pnc_context *context, const pnc_net *net, const pnc_text_map *map,
                             pnc_occupancy_grid *capacity) {
    capacity->has_arc_labels = map->editor == PNC_TAPAAL;
    capacity->columns = get_cell(map->rightmost + MARGIN, MAX_CELLS);
    capacity->rows = get_cell(map->lowest + MARGIN, MAX_CELLS);
    if (!PNC_NEW(context, capacity->is_taken, (size_t)(capacity->columns * capacity->rows)))
        return false;
    for (size_t i = 0; i < map->texts.count && pnc_charge_work(context, 1000); i++)
        pnc_occupancy_grid_occupy(capacity, map->texts.items[i]);
    for (uint32_t i = 0; i < net->places + net->transitions; i++) {
        const pnc_node *node = pnc_get_node(net, i);
        pnc_occupancy_grid_occupy(
            capacity,
            (pnc_area){node->x - 2, node->y - 2, PNC_EDITORS_NODE + 10, PNC_EDITORS_NODE + 10});
    }
    for (uint32_t t = 0; t < net->transitions && pnc_charge_work(context, 1); t++) {
        const pnc_node *transition = pnc_get_node_by_kind(net, PNC_TRANSITION, t);
        PNC_EACH (arc, pnc_get_preset(net, PNC_FORWARD, t))
            occupy_arc(context, capacity, net, pnc_get_node(net, arc->index), transition);
        PNC_EACH (arc, pnc_get_postset(net, PNC_FORWARD, t))
            occupy_arc(context, capacity, net, transition, pnc_get_node(net, arc->index));
    }
    return !pnc_is_stopped(context);
}

bool pnc_occupancy_grid_is_free(const pnc_occupancy_grid *capacity, pnc_area area) {
    const bool is_mapped = area.x + area.width < (float)(capacity->columns * CELL) &&
                           area.y + area.height < (float)(capacity->rows * CELL);
    return area.x >= 0 && area.y >= 0 && is_mapped && !visit(capacity, area, false);
}

bool pnc_occupancy_grid_find_free(const pnc_occupancy_grid *capacity, pnc_area bounds,
                                  pnc_area *area) {
    for (long y = lroundf(bounds.y); (float)y + area->height <= bounds.y + bounds.height;
         y += 2L * CELL)
        for (long x = lroundf(bounds.x); (float)x + area->width <= bounds.x + bounds.width;
             x += 2L * CELL) {
            area->x = (float)x;
            area->y = (float)y;
            if (pnc_occupancy_grid_is_free(capacity, *area))
                return true;
        }
    return false;
}
