/* Where the nodes and arcs of a net stand in the text of its document, for edits to its structure.
 */
#ifndef PNC_WRITE_OUTLINE_H
#define PNC_WRITE_OUTLINE_H

#include "net/net.h"
#include "pnml/write/text_map.h"

/* The elements within a node that an edit changes or copies. */
typedef enum {
    PNC_ITS_POSITION,
    PNC_ITS_NAME_OFFSET,
    PNC_ITS_OPERATOR, /* WoPeD's */
    PNC_ITS_TIMED,    /* these two are PIPE's */
    PNC_ITS_PRIORITY,
    PNC_DETAIL_COUNT
} pnc_detail;

typedef struct {
    pnc_role_of_element role; /* a place or a transition, also by reference, or an arc */
    pnc_extent extent;
    uint32_t page;   /* the innermost element that holds it */
    uint32_t ids[2]; /* as written, in `ids`: its own; or an arc's source and target */
    pnc_point point; /* NaN if it has none */
    uint32_t box;    /* 1 + the id of its operator, in `ids`; or 0 */
    pnc_extent details[PNC_DETAIL_COUNT];
} pnc_item_of_net;

/* All zero is empty. A place of a final marking counts as a place. */
typedef struct {
    PNC_ARRAY(pnc_item_of_net) items;
    PNC_ARRAY(pnc_extent) pages;
    pnc_strings ids;   /* of all elements */
    size_t fresh_arcs; /* ids that were tried, and the last of them: */
    char arc_id[32];
} pnc_net_outline;

[[nodiscard]] bool pnc_outline_net(pnc_context *context, const pnc_bytes *text,
                                   const pnc_encoding *encoding, size_t ordinal,
                                   pnc_net_outline *outline);
/* The node that is written on a page with this one of `ids`, or nullptr. */
const pnc_item_of_net *pnc_node_on_page(const pnc_net_outline *outline, uint32_t page, uint32_t id);
/* The nearest point above or below the requested one at which a node and its name have capacity. */
pnc_point pnc_free_spot(const pnc_net_outline *outline, uint32_t page, pnc_point requested);
/* Another in each call, and valid until the next. */
const char *pnc_make_fresh_arc_id(pnc_net_outline *outline);
void pnc_net_outline_free(pnc_net_outline *outline);

#endif
