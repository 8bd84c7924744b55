/* A drawing as SVG. */
#ifndef PNC_RENDER_SVG_H
#define PNC_RENDER_SVG_H

#include "output/render/drawing.h"
#include "output/render/view_model.h"

/* The <svg> element. `alone`, it carries the verdict and the legend, which a page has elsewhere.
 * Without a drawing it says that the net is too large. */
void pnc_write_svg(pnc_output *out, const pnc_view_model *findings, const pnc_drawing *drawing,
                   bool alone);

#endif
