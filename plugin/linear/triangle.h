/* Chooses columns that form a large triangle, so that little is left to be factored densely.
 *
 * A column with one open row takes that row as its pivot. When there is none, a row is set aside.
 */
#ifndef PNC_LINEAR_TRIANGLE_H
#define PNC_LINEAR_TRIANGLE_H

#include "linear/system.h"

/* Puts all of `columns` in `order`, those of the triangle first, and appends the pivot row of each
 * of those to `rows`. Rows flagged in `ignored`, which may be nullptr, do not count. */
[[nodiscard]] bool pnc_find_triangle(pnc_context *context, const pnc_system *system,
                                     const uint32_t *columns, size_t count, const bool *ignored,
                                     pnc_indices *order, pnc_indices *rows);

#endif
