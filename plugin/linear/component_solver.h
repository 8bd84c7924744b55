/* Solves a connected part that elimination has left, by the cheapest method that works. */
#ifndef PNC_LINEAR_COMPONENT_SOLVER_H
#define PNC_LINEAR_COMPONENT_SOLVER_H

#include "linear/system.h"

/* Fills an all-zero cone of the system's size, in polynomial time. */
[[nodiscard]] bool pnc_solve_part(pnc_context *context, const pnc_system *system, pnc_cone *cone);

#endif
