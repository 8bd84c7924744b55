/* An exact simplex, for a system with few rows and long entries. It may need exponentially many
 * pivots, so it gets a fixed number for each row. */
#ifndef PNC_LINEAR_SIMPLEX_H
#define PNC_LINEAR_SIMPLEX_H

#include "linear/system.h"

/* If it sets *solved, it has replaced `cone`, which is of the system's size. */
[[nodiscard]] bool pnc_solve_by_pivots(pnc_context *context, const pnc_system *system,
                                       pnc_cone *cone, bool *solved);

#endif
