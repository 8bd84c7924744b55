/* From a point near the end of the central path to an exact flow and ranking. */
#ifndef PNC_INTERIOR_ROUNDING_H
#define PNC_INTERIOR_ROUNDING_H

#include "linear/interior/path.h"

/* Whether x and z are far apart at every column, so that the larger tells which will stay positive.
 */
bool pnc_should_round(const pnc_path *path);
/* Overwrites a cone for the path's system. *solved says whether it passed the exact check. */
[[nodiscard]] bool pnc_round_solution(pnc_path *path, pnc_cone *cone, bool *solved);

#endif
