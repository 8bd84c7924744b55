/* The one loop that answers `marking`, `marking --transitions` and `reversible`. It takes the steps
 * of an opening once. Then the methods alternate in ever longer rounds, with the shares of
 * search/tuning.h. */
#ifndef PNC_CYCLICITY_PORTFOLIO_H
#define PNC_CYCLICITY_PORTFOLIO_H

#include "questions/cyclicity/solver_state.h"

/* Goes on until the question is answered. The caller frees the solver state in any case. */
[[nodiscard]] bool pnc_run_solver(pnc_solver_state *q);
/* No run that would answer it has up to this many steps. */
uint32_t pnc_get_solver_depth(const pnc_solver_state *q);
void pnc_solver_state_free(pnc_solver_state *q);

#endif
