/* Positions of nodes: whether a file's own are of use, and simple ones for a net without. */
#ifndef PNC_UTIL_LAYOUT_H
#define PNC_UTIL_LAYOUT_H

#include "net/net.h"

/* Whether nearly all nodes have positions, and most of them their own. Some tools write one
 * position for every node. False also when memory runs out. */
[[nodiscard]] bool pnc_has_layout(pnc_context *context, const pnc_net *net);
/* Allocates a point for each node, in columns by its distance from the marking. */
[[nodiscard]] bool pnc_compute_column_layout(pnc_context *context, const pnc_net *net,
                                             pnc_point **points);

#endif
