/* Makes the basis that lp_solve suggests exact. A vertex has small counts, and so makes a short
 * witness. */
#ifndef PNC_LINEAR_VERTEX_H
#define PNC_LINEAR_VERTEX_H

#include "linear/lp.h"

/* Fills an all-zero cone of the system's size. *solved says whether it passed the exact check. */
[[nodiscard]] bool pnc_apply_basis_hint(pnc_context *context, const pnc_system *system,
                                        const pnc_scaling *scaling, const pnc_hint *hint,
                                        pnc_cone *cone, bool *solved);
/* The same after asking lp_solve, if the context allows that and the system is small. */
[[nodiscard]] bool pnc_solve_at_vertex(pnc_context *context, const pnc_system *system,
                                       pnc_cone *cone, bool *solved);

#endif
