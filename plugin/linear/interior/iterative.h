/* The normal equations by conjugate gradients, in doubles. On a large random net the factor is
 * nearly dense, while these need only some hundred passes over C. */
#ifndef PNC_INTERIOR_ITERATIVE_H
#define PNC_INTERIOR_ITERATIVE_H

#include "linear/interior/structure.h"

/* C has this pattern and these entries. Solves (C D Cᵀ) v = b in place, within about `work` units.
 * Otherwise *solved is false, and v stays b. */
[[nodiscard]] bool pnc_solve_iteratively(pnc_context *context, const pnc_structure *structure,
                                         const double *entries, const double *d, uint64_t work,
                                         double *v, bool *solved);

#endif
