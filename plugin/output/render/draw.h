/* A result as DOT, as a picture or as a page. */
#ifndef PNC_RENDER_DRAW_H
#define PNC_RENDER_DRAW_H

#include "output/result/diagnostics.h"

[[nodiscard]] bool pnc_render_picture(pnc_context *context, const pnc_result *result,
                                      const pnc_classes *classes, const pnc_picture *picture,
                                      pnc_sink sink);

#endif
