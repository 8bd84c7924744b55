/* The cone {x >= 0 : Cx = 0} of a matrix C, solved exactly. */
#ifndef PNC_LINEAR_CONE_H
#define PNC_LINEAR_CONE_H

#include "linear/system.h"

/* Solves a system that has no free column: elimination, then each connected remainder. */
[[nodiscard]] bool pnc_cone_solve(pnc_context *context, const pnc_system *system, pnc_cone *cone);
#endif
