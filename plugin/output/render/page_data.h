/* What the page's scripts show, as JSON. A sentence is a list of texts and of links, and a link is
 * a node of the picture, such as "p3", with its name. */
#ifndef PNC_RENDER_PAGE_DATA_H
#define PNC_RENDER_PAGE_DATA_H

#include "output/render/view_model.h"

void pnc_write_page_data(pnc_output *out, const pnc_view_model *findings, bool is_drawn);

#endif
