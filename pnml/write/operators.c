#include "pnml/write/operators.h"

#include <math.h>

static bool is_in_box(const pnc_item_of_net *item, uint32_t page, uint32_t box) {
    return item && item->page == page && item->box == box;
}

static void set_coordinate(pnc_editor *editor, pnc_extent element, const char *name, float value) {
    if (!element.end || isnan(value))
        return;
    const pnc_extent attribute = pnc_find_attribute(editor, element, name);
    if (!attribute.end)
        return;
    pnc_replace_range(editor, attribute.content, attribute.close);
    pnc_write_formatted(&editor->out, "%ld", lroundf(value));
}

/* Its name, which WoPeD places by absolute coordinates, stays right below it. */
static void move_element(pnc_editor *editor, pnc_item_of_net *node, pnc_point point) {
    constexpr int NODE_SIZE = 40;
    node->point = point;
    set_coordinate(editor, node->details[PNC_ITS_POSITION], "x", point.x);
    set_coordinate(editor, node->details[PNC_ITS_POSITION], "y", point.y);
    set_coordinate(editor, node->details[PNC_ITS_NAME_OFFSET], "x", point.x);
    set_coordinate(editor, node->details[PNC_ITS_NAME_OFFSET], "y", point.y + NODE_SIZE);
}

/* The arcs of a box's transitions repeat the id of the arc that is drawn. */
static void renumber_operators(pnc_editor *editor, pnc_net_outline *outline,
                               const pnc_item_of_net *arc) {
    const pnc_extent id = pnc_find_attribute(editor, arc->extent, "id");
    if (!id.end)
        return;
    pnc_replace_range(editor, id.content, id.close);
    pnc_write_string(&editor->out, pnc_make_fresh_arc_id(outline));
}

/* Amid the box and the node's own neighbours, so that arcs seldom cross. */
static pnc_point find_centre_of_neighbours(const pnc_net_outline *outline,
                                           const pnc_item_of_net *node, pnc_point box) {
    pnc_point sum = box;
    float count = 1;
    for (size_t i = 0; i < outline->items.count; i++) {
        const pnc_item_of_net *arc = &outline->items.items[i];
        if (arc->role != PNC_E_ARC || (arc->ids[0] != node->ids[0] && arc->ids[1] != node->ids[0]))
            continue;
        const uint32_t other = arc->ids[0] == node->ids[0] ? arc->ids[1] : arc->ids[0];
        const pnc_item_of_net *neighbour = pnc_node_on_page(outline, arc->page, other);
        if (arc->page != node->page || !neighbour || isnan(neighbour->point.x + neighbour->point.y))
            continue;
        sum = (pnc_point){sum.x + neighbour->point.x, sum.y + neighbour->point.y};
        count++;
    }
    return (pnc_point){sum.x / count, sum.y / count};
}

void pnc_dissolve_operator(pnc_editor *editor, pnc_net_outline *outline,
                           const pnc_item_of_net *node) {
    const uint32_t page = node->page, box = node->box;
    const pnc_point point = node->point;
    pnc_item_of_net *first = outline->items.items, *end = first + outline->items.count;
    size_t members = 0;
    for (const pnc_item_of_net *item = first; box && item < end; item++)
        members += is_in_box(item, page, box);
    if (members < 2)
        return;
    for (pnc_item_of_net *item = first; item < end; item++) {
        if (is_in_box(item, page, box))
            item->point = (pnc_point){NAN, NAN};
        if (item->role == PNC_E_ARC && item->page == page &&
            (is_in_box(pnc_node_on_page(outline, page, item->ids[0]), page, box) ||
             is_in_box(pnc_node_on_page(outline, page, item->ids[1]), page, box)))
            renumber_operators(editor, outline, item);
    }
    for (pnc_item_of_net *item = first; item < end; item++) {
        if (!is_in_box(item, page, box))
            continue;
        item->box = 0;
        pnc_remove_element(editor, item->details[PNC_ITS_OPERATOR]);
        move_element(editor, item,
                     pnc_free_spot(outline, page, find_centre_of_neighbours(outline, item, point)));
    }
}
