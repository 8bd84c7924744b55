/* Where the nodes and arcs of a picture go. Nodes are numbered with the places first, and arcs with
 * the inputs first, each side in the order of the net's entries. */
#ifndef PNC_RENDER_DRAWING_H
#define PNC_RENDER_DRAWING_H

#include "net/names.h"
#include "net/util/layout.h"

constexpr int PNC_NODE_SIZE = 32;
constexpr int PNC_LETTER_WIDTH = 7;
constexpr int PNC_LINE_HEIGHT = 13;
constexpr int PNC_LABEL_LINES = 5;
constexpr int PNC_SILENT_WIDTH = 14;

/* Stretches of a node's label. */
typedef struct {
    const char *starts[PNC_LABEL_LINES];
    size_t lengths[PNC_LABEL_LINES], count, widest; /* in columns */
} pnc_label_lines;

typedef struct {
    pnc_point centre;
    float width, height;
} pnc_box;

/* A chain of cubic curves: a first point, and three more for each. */
typedef struct {
    size_t first, count;
} pnc_path;

/* All zero is empty. */
typedef struct {
    const pnc_net *net;
    const pnc_names *names;
    const pnc_graphics *graphics;
    pnc_box *boxes;
    pnc_path *paths;
    PNC_ARRAY(pnc_point) points;
    bool labels_inside; /* of transitions */
} pnc_drawing;

/* Whether the node is a transition that stands for no activity. It is a black bar with no label. */
bool pnc_is_silent(const pnc_drawing *drawing, uint32_t node);
pnc_label_lines pnc_wrap_label(const pnc_drawing *drawing, uint32_t node);
/* The point of a node's outline that faces another point. */
pnc_point pnc_find_outline_point(const pnc_drawing *drawing, uint32_t node, pnc_point other);
/* Starts a drawing of the net's shape, with nodes of the usual size and no paths. */
[[nodiscard]] bool pnc_drawing_init(pnc_context *context, const pnc_net *net,
                                    const pnc_names *names, pnc_drawing *drawing);
void pnc_drawing_free(pnc_drawing *drawing);

static inline size_t pnc_get_arc_number(const pnc_net *net, pnc_direction side,
                                        const pnc_entry *arc) {
    return (size_t)(arc - net->preset[side].entries.items) +
           (side == PNC_FORWARD ? 0 : net->preset[PNC_FORWARD].entries.count);
}

#endif
