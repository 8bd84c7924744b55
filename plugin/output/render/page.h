/* The page: page/page.html with its style, its script, the picture and the findings put in. */
#ifndef PNC_RENDER_PAGE_H
#define PNC_RENDER_PAGE_H

#include "output/render/svg.h"

/* `drawing` is nullptr for a net that is not drawn. */
void pnc_write_page(pnc_output *out, const pnc_view_model *findings, const pnc_drawing *drawing,
                    const char *title);

#endif
