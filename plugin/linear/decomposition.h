/* A flow or a ranking falls into pieces that touch no common row, or no common column. Each is a
 * solution by itself, so each can have its own scale. */
#ifndef PNC_LINEAR_DECOMPOSITION_H
#define PNC_LINEAR_DECOMPOSITION_H

#include "linear/fraction.h"
#include "linear/system.h"

/* Both give each piece the smallest integers in its proportion. */
[[nodiscard]] bool pnc_make_flow_integral(pnc_context *context, const pnc_system *system,
                                          const pnc_fraction *flow, pnc_int *whole);
[[nodiscard]] bool pnc_make_ranking_integral(pnc_context *context, const pnc_system *system,
                                             const pnc_fraction *ranking, pnc_int *whole);

#endif
