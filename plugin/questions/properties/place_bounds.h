/* Weights on the places that no transition raises, from the state equation. Each limits its places.
 */
#ifndef PNC_PROPERTIES_PLACE_BOUNDS_H
#define PNC_PROPERTIES_PLACE_BOUNDS_H

#include "linear/equation.h"
#include "net/net.h"

/* Starts an all-zero equation for the transitions that `markable` leaves. The caller frees it in
 * any case. */
[[nodiscard]] bool pnc_start_place_equation(pnc_context *context, const pnc_net *net,
                                            pnc_span origin, pnc_equation *equation);
/* Appends a row with weights on as many places as can have one, unless there is none. */
[[nodiscard]] bool pnc_bound_all_places(const pnc_equation *equation, pnc_matrix *bounds);
/* Appends a row under which `count` tokens on `place` outweigh the origin. If there is none, the
 * equation's `counts` lead there. */
[[nodiscard]] bool pnc_bound_place(pnc_equation *equation, uint32_t place, pnc_int count,
                                   pnc_matrix *bounds);

#endif
