#include "net/util/layout.h"

#include <math.h>

static constexpr int MARGIN = 60;
static constexpr int COLUMN = 110;
static constexpr int ROW = 80;

static int compare_points(const void *left, const void *right) {
    return memcmp(left, right, sizeof(pnc_point));
}

bool pnc_has_layout(pnc_context *context, const pnc_net *net) {
    const uint32_t nodes = net->places + net->transitions - (net->open != nullptr);
    PNC_ARRAY(pnc_point) points = {0};
    size_t distinct = 0;
    for (uint32_t i = 0; i < nodes; i++) {
        const pnc_node *node = pnc_get_node(net, i);
        if (!isnan(node->x) && !isnan(node->y))
            (void)PNC_PUSH(context, points, (pnc_point){node->x, node->y});
    }
    if (points.count)
        qsort(points.items, points.count, sizeof *points.items, compare_points);
    for (size_t i = 0; i < points.count; i++)
        distinct += !i || compare_points(&points.items[i - 1], &points.items[i]) != 0;
    pnc_free(points.items);
    return 2 * distinct > nodes && 5 * points.count >= 4 * (size_t)nodes;
}

typedef struct {
    pnc_point *points;
    uint32_t *column; /* by node: 1 + its column, or 0 */
    uint32_t *filled; /* by column */
    pnc_indices queue;
} columns;

static void position_node(columns *c, uint32_t node, uint32_t column) {
    if (c->column[node])
        return;
    c->column[node] = column + 1;
    c->points[node] =
        (pnc_point){(float)(MARGIN + COLUMN * column), (float)(MARGIN + ROW * c->filled[column]++)};
    c->queue.items[c->queue.count++] = node;
}

bool pnc_compute_column_layout(pnc_context *context, const pnc_net *net, pnc_point **points) {
    const uint32_t places = net->places, nodes = places + net->transitions;
    columns c = {0};
    const bool ok = PNC_NEW(context, c.points, nodes) && PNC_NEW(context, c.column, nodes) &&
                    PNC_NEW(context, c.filled, (size_t)nodes + 2) &&
                    PNC_RESERVE(context, c.queue, nodes + 1);
    PNC_EACH (entry, ok ? pnc_get_span(&net->initial) : (pnc_span){0})
        position_node(&c, entry->index, 0);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        if (!pnc_count_entries(pnc_get_preset(net, PNC_FORWARD, t)))
            position_node(&c, places + t, 1);
    for (uint32_t next = 0, unseen = 0; ok && next < nodes; next++) {
        for (; next == c.queue.count; unseen++)
            position_node(&c, unseen, unseen >= places);
        const uint32_t node = c.queue.items[next];
        PNC_EACH (arc, node < places ? pnc_get_consumers(net, PNC_FORWARD, node)
                                     : pnc_get_postset(net, PNC_FORWARD, node - places))
            position_node(&c, arc->index + (node < places ? places : 0), c.column[node]);
    }
    *points = c.points;
    pnc_free(c.column);
    pnc_free(c.filled);
    pnc_free(c.queue.items);
    return ok;
}
