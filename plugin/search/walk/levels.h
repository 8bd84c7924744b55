/* How many steps it takes to mark each place, as if tokens were never used up. */
#ifndef PNC_WALK_LEVELS_H
#define PNC_WALK_LEVELS_H

#include "net/net.h"

constexpr int PNC_FAR = 1 << 20;

/* `levels` comes with 0 for the marked places and PNC_FAR for the others. Takes linear time. */
[[nodiscard]] bool pnc_compute_levels(pnc_context *context, const pnc_net *net,
                                      const bool *is_removed, pnc_direction direction,
                                      uint32_t *levels);

#endif
