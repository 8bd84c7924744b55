/* The two ways to fill a drawing. */
#ifndef PNC_RENDER_PLACEMENT_H
#define PNC_RENDER_PLACEMENT_H

#include "output/render/drawing.h"

/* At the file's positions, spread until labels fit, with its bend points, or else with arcs that
 * bend around other nodes. */
[[nodiscard]] bool pnc_load_saved_layout(pnc_context *context, pnc_drawing *drawing);
/* In layers or, where that takes too long, by springs. *is_placed is false if that does too. */
[[nodiscard]] bool pnc_compute_graphviz_layout(pnc_context *context, pnc_layout_callback *layout,
                                               void *data, pnc_drawing *drawing, bool *is_placed);

#endif
