/* What a file says about how its net is drawn, beside the nodes' positions. It goes by ids. All
 * zero is empty. */
#ifndef PNC_NET_GRAPHICS_H
#define PNC_NET_GRAPHICS_H

#include "base/strings.h"

typedef struct {
    float x, y;
} pnc_point;

typedef struct {
    pnc_strings arcs;   /* each is its source, a NUL and its target */
    pnc_indices firsts; /* by arc: its first point */
    PNC_ARRAY(pnc_point) points;
    pnc_strings silent; /* transitions that stand for no activity */
    float inset;        /* from a node's position to its centre, where the editor stores corners */
} pnc_graphics;

/* Adds a point to an arc. `is_first` begins the arc's points. Of parallel arcs the first counts. */
[[nodiscard]] bool pnc_add_bend(pnc_context *context, pnc_graphics *graphics, const char *source,
                                const char *target, bool is_first, pnc_point point);
/* The points of an arc, in the file's coordinates, and their number. Some editors store its ends
 * too. */
const pnc_point *pnc_find_bends(pnc_context *context, const pnc_graphics *graphics,
                                const char *source, const char *target, size_t *count);
/* Into an empty one. */
[[nodiscard]] bool pnc_copy_graphics(pnc_context *context, const pnc_graphics *graphics,
                                     pnc_graphics *copy);
void pnc_graphics_free(pnc_graphics *graphics);

static inline bool pnc_has_silent(const pnc_graphics *graphics, const char *id) {
    return pnc_strings_find(&graphics->silent, id, strlen(id)) != PNC_NONE;
}

#endif
