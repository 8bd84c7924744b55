#include "pnml/write/outline.h"

#include "pnml/write/reread.h"

#include <math.h>
#include <stdio.h>

typedef enum { OUTSIDE, PAGE, ITEM, GRAPHICS, NAME, NAME_GRAPHICS, TOOL, DETAIL } part;

typedef struct {
    part part;
    uint32_t index; /* of the page or the item */
    pnc_detail detail;
} open_element;

typedef struct {
    pnc_context *context;
    const char *text;
    size_t requested, nets;
    pnc_net_outline *outline;
    PNC_ARRAY(open_element) open;
} outliner;

static bool record_id(outliner *o, pnc_piece id, uint32_t *number) {
    return pnc_strings_add(o->context, &o->outline->ids, id.length ? id.text : "", id.length,
                           number);
}

static pnc_point get_point(pnc_xml *xml, const pnc_tag *tag, const char *x, const char *y) {
    const float left = pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, x));
    return (pnc_point){left, pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, y))};
}

static bool enter_element(outliner *o, part own, uint32_t index) {
    return PNC_PUSH(o->context, o->open, (open_element){.part = own, .index = index});
}

static bool start_page(outliner *o, pnc_xml *xml) {
    return enter_element(o, PAGE, (uint32_t)o->outline->pages.count) &&
           PNC_PUSH(o->context, o->outline->pages, pnc_extent_at_start(o->text, xml));
}

static bool start_item(outliner *o, pnc_xml *xml, const pnc_tag *tag, uint32_t page) {
    pnc_item_of_net item = {.role = tag->meaning->role,
                            .extent = pnc_extent_at_start(o->text, xml),
                            .page = page,
                            .point = get_point(xml, tag, "positionX", "positionY")};
    bool ok = true;
    if (item.role == PNC_E_ARC)
        ok = record_id(o, pnc_xml_link(xml, tag, PNC_LINK_SOURCE), &item.ids[0]) &&
             record_id(o, pnc_xml_link(xml, tag, PNC_LINK_TARGET), &item.ids[1]);
    else
        ok =
            record_id(o,
                      pnc_xml_get_attribute(
                          xml, tag, pnc_xml_get_attribute(xml, tag, "idref").text ? "idref" : "id"),
                      &item.ids[0]);
    return ok && enter_element(o, ITEM, (uint32_t)o->outline->items.count) &&
           PNC_PUSH(o->context, o->outline->items, item);
}

static bool start_detail(outliner *o, pnc_xml *xml, uint32_t item, pnc_detail detail) {
    o->outline->items.items[item].details[detail] = pnc_extent_at_start(o->text, xml);
    return PNC_PUSH(o->context, o->open, (open_element){DETAIL, item, detail});
}

static bool start_in_item(outliner *o, pnc_xml *xml, const pnc_tag *tag, open_element parent) {
    const pnc_role_of_element role = tag->meaning->role;
    pnc_item_of_net *item = &o->outline->items.items[parent.index];
    if (parent.part == ITEM && (role == PNC_E_IS_TIMED || role == PNC_E_PRIORITY))
        return start_detail(o, xml, parent.index,
                            role == PNC_E_PRIORITY ? PNC_ITS_PRIORITY : PNC_ITS_TIMED);
    if (parent.part == ITEM && role == PNC_E_NAME)
        return enter_element(o, NAME, parent.index);
    if (parent.part == ITEM && role == PNC_E_TOOLSPECIFIC)
        return pnc_piece_is(pnc_xml_get_attribute(xml, tag, "tool"), "WoPeD") &&
               enter_element(o, TOOL, parent.index);
    if ((parent.part == ITEM || parent.part == NAME) && role == PNC_E_GRAPHICS)
        return enter_element(o, parent.part == ITEM ? GRAPHICS : NAME_GRAPHICS, parent.index);
    if (parent.part == GRAPHICS && role == PNC_E_POSITION) {
        item->point = get_point(xml, tag, "x", "y");
        return start_detail(o, xml, parent.index, PNC_ITS_POSITION);
    }
    if (parent.part == NAME_GRAPHICS && strcmp(tag->name, "offset") == 0)
        return start_detail(o, xml, parent.index, PNC_ITS_NAME_OFFSET);
    if (parent.part != TOOL || strcmp(tag->name, "operator") != 0 ||
        !record_id(o, pnc_xml_link(xml, tag, PNC_LINK_ID), &item->box))
        return false;
    item->box++;
    return start_detail(o, xml, parent.index, PNC_ITS_OPERATOR);
}

static bool on_start(void *data, pnc_xml *xml, const pnc_tag *tag) {
    outliner *o = data;
    const pnc_role_of_element role = tag->meaning->role;
    const open_element parent =
        o->open.count ? o->open.items[o->open.count - 1] : (open_element){.part = OUTSIDE};
    if (!record_id(o, pnc_xml_link(xml, tag, PNC_LINK_ID), &(uint32_t){0}))
        return false;
    switch (parent.part) {
    case OUTSIDE:
        if (role == PNC_E_NET ? o->nets++ == o->requested
                              : role == PNC_E_FINAL_MARKINGS && o->nets == o->requested + 1)
            return start_page(o, xml);
        return role == PNC_E_MODULE && PNC_PUSH(o->context, o->open, parent);
    case PAGE:
        if (role >= PNC_E_PLACE && role <= PNC_E_ARC)
            return start_item(o, xml, tag, parent.index);
        return (role == PNC_E_PAGE || role == PNC_E_NET || role == PNC_E_FINAL_MARKINGS ||
                role == PNC_E_DRAFT_MARKING) &&
               start_page(o, xml);
    default:
        return start_in_item(o, xml, tag, parent);
    }
}

static void on_end(void *data, pnc_xml *xml) {
    outliner *o = data;
    const open_element own = o->open.items[--o->open.count];
    if (own.part == PAGE)
        pnc_end_extent(o->text, xml, &o->outline->pages.items[own.index]);
    else if (own.part == ITEM)
        pnc_end_extent(o->text, xml, &o->outline->items.items[own.index].extent);
    else if (own.part == DETAIL)
        pnc_end_extent(o->text, xml, &o->outline->items.items[own.index].details[own.detail]);
}

bool pnc_outline_net(pnc_context *context, const pnc_bytes *text, const pnc_encoding *encoding,
                     size_t ordinal, pnc_net_outline *outline) {
    outliner o = {
        .context = context, .text = text->items, .requested = ordinal, .outline = outline};
    const pnc_xml_handler handler = {on_start, on_end, nullptr, &o, .quiet = true};
    const bool ok = pnc_reparse_text(context, text, encoding, &handler);
    pnc_free(o.open.items);
    return ok;
}

const pnc_item_of_net *pnc_node_on_page(const pnc_net_outline *outline, uint32_t page,
                                        uint32_t id) {
    for (size_t i = 0; i < outline->items.count; i++) {
        const pnc_item_of_net *item = &outline->items.items[i];
        if (item->role != PNC_E_ARC && item->page == page && item->ids[0] == id)
            return item;
    }
    return nullptr;
}

static bool is_taken(const pnc_net_outline *outline, uint32_t page, pnc_point point) {
    constexpr int WIDTH = 42;
    constexpr int HEIGHT = 58;
    for (size_t i = 0; i < outline->items.count; i++) {
        const pnc_item_of_net *item = &outline->items.items[i];
        if (item->role != PNC_E_ARC && item->page == page &&
            fabsf(item->point.x - point.x) < WIDTH && fabsf(item->point.y - point.y) < HEIGHT)
            return true;
    }
    return false;
}

pnc_point pnc_free_spot(const pnc_net_outline *outline, uint32_t page, pnc_point requested) {
    pnc_point point = requested;
    for (int step = 1; step < 64 && (point.y < 0 || is_taken(outline, page, point)); step++) {
        const int rows = step % 2 ? (step + 1) / 2 : -step / 2;
        point.y = requested.y + 15.0F * (float)rows;
    }
    return point;
}

const char *pnc_make_fresh_arc_id(pnc_net_outline *outline) {
    char *id = outline->arc_id;
    do
        (void)snprintf(id, sizeof outline->arc_id, "repair_arc%zu", ++outline->fresh_arcs);
    while (pnc_strings_find(&outline->ids, id, strlen(id)) != PNC_NONE);
    return id;
}

void pnc_net_outline_free(pnc_net_outline *outline) {
    pnc_free(outline->items.items);
    pnc_free(outline->pages.items);
    pnc_strings_free(&outline->ids);
}
