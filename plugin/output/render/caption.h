/* What travels with a picture, a page or a note: the verdict, all that it assumes, and what went
 * wrong. */
#ifndef PNC_RENDER_CAPTION_H
#define PNC_RENDER_CAPTION_H

#include "output/render/view_model.h"
#include "output/report/rows.h"

/* The rows that say what went wrong. */
void pnc_write_details(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                       const pnc_view_model *findings);
/* Fills the caption of findings that are otherwise complete. */
[[nodiscard]] bool pnc_add_caption(pnc_context *context, pnc_view_model *findings);

/* Takes the next line of at most about `columns` off a part of a caption, and writes it. Its width
 * in columns; 0 at the end. `out` may be nullptr. */
size_t pnc_write_caption_line(pnc_output *out, pnc_quoting quoting, const char **text,
                              size_t columns);

/* Writes all its lines, unfolded, for a PNML document in any encoding. */
void pnc_write_caption_part(pnc_output *out, const char *text);

#endif
