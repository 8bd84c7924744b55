/* A system of columns, and a solution of its cone, as plain data. */
#ifndef PNC_LINEAR_SYSTEM_H
#define PNC_LINEAR_SYSTEM_H

#include "base/matrix.h"

typedef struct {
    pnc_matrix columns; /* each sorted by row */
    uint32_t rows;
    bool *is_free; /* by column: x may have any sign there. nullptr for none */
} pnc_system;

/* The flow x has Cx = 0. The ranking y has y.c >= 0 for each column c, and y.c = 0 for a free one.
 * At every other column exactly one of x and y.c is positive. */
typedef struct {
    pnc_int *flow, *ranking;
    uint32_t columns, rows;
} pnc_cone;

/* An all-zero flow and ranking of the system's size. */
[[nodiscard]] bool pnc_cone_init(pnc_context *context, const pnc_system *system, pnc_cone *cone);
/* Whether a cone is what it should be for the system. */
[[nodiscard]] bool pnc_cone_check(pnc_context *context, const pnc_system *system,
                                  const pnc_cone *cone, bool *valid);
void pnc_cone_free(pnc_cone *cone);
void pnc_system_free(pnc_system *system);

static inline bool pnc_is_free(const pnc_system *system, uint32_t column) {
    return system->is_free && system->is_free[column];
}

#endif
