/* The facts that rule out one marking which the state equation allows. */
#ifndef PNC_LEARNING_CANDIDATES_H
#define PNC_LEARNING_CANDIDATES_H

#include "checker/rules/ranking_function.h"

/* Fills an empty vector with a minimal trap that the origin marks and the candidate does not, if
 * there is one. */
[[nodiscard]] bool pnc_find_empty_trap(const pnc_stranded *stranded, pnc_span candidate,
                                       pnc_vector *trap);
/* Fills an empty run with one that lowers the weights, if about `work` units find any. */
[[nodiscard]] bool pnc_find_decreasing_run(const pnc_stranded *stranded, pnc_span candidate,
                                           uint64_t work, pnc_run *run);

#endif
