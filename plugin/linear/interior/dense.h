/* Cholesky factorisation of a dense positive semidefinite matrix, in tiles. */
#ifndef PNC_INTERIOR_DENSE_H
#define PNC_INTERIOR_DENSE_H

#include "linear/interior/slices.h"

/* The lower triangle, as panels that each end with their diagonal tile. The factor replaces it,
 * with the inverse of each pivot on the diagonal. All zero is empty. */
typedef struct {
    size_t bits, panels;
    pnc_reals numbers;
    long *
        exponents; /* by row: its square is below 2^(2 * exponent). Set before each factorisation */
    pnc_slices slices;
} pnc_dense;

static inline size_t pnc_get_panel_offset(size_t panel) {
    return panel * (panel + 1) / 2 * PNC_TILE;
}

/* The numbers of one column that lie in a panel. */
static inline pnc_reals pnc_dense_get_entry(const pnc_dense *dense, size_t panel, size_t column) {
    return pnc_get_reals_from(dense->numbers, pnc_get_panel_offset(panel) + column * PNC_PANEL);
}

/* Replaces a pivot by its inverse root. One that rounding errors alone could have left, of a row
 * with this exponent, belongs to a dependent row. It becomes 0, which leaves that row out. */
void pnc_apply_pivot(pnc_reals pivot, size_t bits, long exponent);

[[nodiscard]] bool pnc_dense_new(pnc_context *context, size_t bits, size_t rows, pnc_dense *dense);
/* A large matrix of doubles gets a second thread, where the context allows. */
[[nodiscard]] bool pnc_dense_factor(pnc_context *context, pnc_dense *dense);
/* Solves in place. `v` has capacity for whole panels. */
void pnc_dense_solve(const pnc_dense *dense, pnc_reals v);
void pnc_dense_free(pnc_dense *dense);

#endif
