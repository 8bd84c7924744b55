/* Where an editor's canvas is free, on a coarse grid. */
#ifndef PNC_RENDER_OCCUPANCY_GRID_H
#define PNC_RENDER_OCCUPANCY_GRID_H

#include "net/net.h"
#include "pnml/write/text_map.h"

constexpr int PNC_EDITORS_NODE = 30; /* its width and height */

/* All zero is empty. */
typedef struct {
    bool *is_taken;
    long columns, rows;
    float right, bottom; /* of all that is taken */
    bool has_arc_labels;
} pnc_occupancy_grid;

/* Takes what the net's nodes, their labels, its arcs and the author's notes cover. */
[[nodiscard]] bool pnc_occupancy_grid_init(pnc_context *context, const pnc_net *net,
                                           const pnc_text_map *map, pnc_occupancy_grid *capacity);
void pnc_occupancy_grid_occupy(pnc_occupancy_grid *capacity, pnc_area area);
bool pnc_occupancy_grid_is_free(const pnc_occupancy_grid *capacity, pnc_area area);
/* Moves an area to the first free spot within `bounds`, row by row, if there is one. */
[[nodiscard]] bool pnc_occupancy_grid_find_free(const pnc_occupancy_grid *capacity, pnc_area bounds,
                                                pnc_area *area);

#endif
