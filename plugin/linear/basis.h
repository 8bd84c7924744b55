/* Exact linear algebra on a basis of columns: a sparse factorisation modulo one prime, from which
 * rational solutions are lifted p-adically (Dixon's method). */
#ifndef PNC_LINEAR_BASIS_H
#define PNC_LINEAR_BASIS_H

#include "linear/system.h"

#define PNC_FIRST_PRIME ((UINT64_C(1) << 62) - 57)

typedef struct {
    uint32_t index;
    uint64_t value; /* times 2^64, in Montgomery's form */
} pnc_residue;

typedef struct {
    uint32_t column, row;
    uint64_t inverse; /* of the pivot, in Montgomery's form */
    /* Its residues: from the previous pivot's end to `middle`, multiples of earlier pivots; from
     * there to `end`, what is left of the column, by row, divided by the pivot. */
    size_t middle, end;
} pnc_pivot;

/* Columns that are independent, and as many rows on which they stay so. Set `system` and `prime`
 * and leave the rest zero. */
typedef struct {
    const pnc_system *system;
    uint64_t prime;
    uint64_t minus_inverse, square; /* -1/prime modulo 2^64, and 2^128 modulo the prime */
    PNC_ARRAY(pnc_pivot) pivots;
    PNC_ARRAY(pnc_residue) residues;
} pnc_basis;

/* Chooses and factors a largest independent set among `count` candidate columns, of which the
 * first `preferred` come first. Rows flagged in `ignored`, which may be nullptr, do not count. */
[[nodiscard]] bool pnc_basis_factor(pnc_context *context, pnc_basis *basis,
                                    const uint32_t *candidates, size_t preferred, size_t count,
                                    const bool *ignored);
/* The rank of the columns that are not flagged in `ignored`, which may be nullptr. An unlucky prime
 * makes it less. */
[[nodiscard]] bool pnc_find_rank(pnc_context *context, const pnc_system *system,
                                 const bool *ignored, uint32_t *rank);
/* Solves modulo the prime, from `by_row` to `by_pivot` or, transposed, the other way. The
 * right-hand side is overwritten. */
void pnc_basis_solve_modular(const pnc_basis *basis, bool transposed, uint64_t *by_row,
                             uint64_t *by_pivot);
/* Changes a flow on the basis's columns so that `error`, which is by row, goes from the basis's
 * rows. Transposed, it changes a ranking on those rows so that `error`, by column, goes from those
 * columns. The point is then scaled to coprime integers. *moved gets the bits of the largest change
 * before that. The cost grows with the size of the result, not of the determinant. */
[[nodiscard]] bool pnc_basis_correct(pnc_context *context, const pnc_basis *basis, bool transposed,
                                     const pnc_int *error, pnc_int *point, long *moved);
/* Moves on to the next smaller prime, for when this one divides a determinant. */
void pnc_basis_change_prime(pnc_basis *basis);
void pnc_basis_free(pnc_basis *basis);

#endif
