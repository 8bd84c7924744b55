/* Follows the central path in one precision, and rounds its end to an exact flow and ranking. */
#ifndef PNC_INTERIOR_INTERIOR_H
#define PNC_INTERIOR_INTERIOR_H

#include "linear/interior/structure.h"
#include "linear/scaling.h"

/* A system as the path needs it. A free column gets a negated twin. A long column would make
 * C D Cᵀ dense, so it is cut into pieces, with a new row for each cut that keeps their flows equal.
 *
 * Set the first two fields, and leave the rest zero. */
typedef struct {
    pnc_context *context;
    const pnc_system *original;
    pnc_structure structure;
    pnc_scaling scaling;   /* of the structure's system */
    uint32_t *first_piece; /* two for each column of the original: of itself, and of its twin */
    bool *seems_excluded;  /* by piece, where the latest path ended */
    uint32_t rank;         /* 0 until it is needed */
} pnc_interior;

/* Makes the structure and the scaling, unless they are there. */
[[nodiscard]] bool pnc_interior_prepare(pnc_interior *interior);
/* With enough bits it always sets *solved, and then overwrites a cone of the original's size. */
[[nodiscard]] bool pnc_interior_solve(pnc_interior *interior, size_t bits, pnc_cone *cone,
                                      bool *solved);
/* Turns a solution of the structure's system into one of the original. */
void pnc_interior_take(const pnc_interior *interior, const pnc_cone *of_pieces, pnc_cone *cone);
void pnc_interior_free(pnc_interior *interior);

#endif
