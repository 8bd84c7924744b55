/* The net as Graphviz DOT. Nodes are named by index, so users' text appears only in labels. */
#ifndef PNC_RENDER_DOT_H
#define PNC_RENDER_DOT_H

#include "output/render/view_model.h"

void pnc_write_dot(pnc_output *out, const pnc_view_model *findings);
/* Allocates the tokens of a marking of the net by place of its shape. */
[[nodiscard]] bool pnc_count_coloured_tokens(pnc_context *context, const pnc_net *net,
                                             pnc_span marking, pnc_int **tokens);

#endif
