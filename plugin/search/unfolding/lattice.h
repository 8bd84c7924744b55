/* Is the difference of a residual net's two markings an integer combination of the remaining
 * changes? */
#ifndef PNC_UNFOLDING_LATTICE_H
#define PNC_UNFOLDING_LATTICE_H

#include "checker/rules/residual_net.h"

/* All zero is empty. */
typedef struct {
    bool is_combination;
    pnc_vector counts;    /* then, if asked for: by transition, of either sign */
    pnc_vector invariant; /* otherwise: weights that differ on the markings */
    pnc_int modulus;      /* that they are read by, or 0 */
} pnc_lattice_answer;

/* The residual net's remaining transitions are strongly connected. */
[[nodiscard]] bool pnc_lattice_solve(const pnc_residual_net *residual_net, bool wants_counts,
                                     pnc_lattice_answer *answer);
void pnc_lattice_answer_free(pnc_lattice_answer *answer);

#endif
