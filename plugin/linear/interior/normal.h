/* The normal equations (C D Cᵀ) v = b in one precision, for a matrix C that is scaled by powers of
 * two. */
#ifndef PNC_INTERIOR_NORMAL_H
#define PNC_INTERIOR_NORMAL_H

#include "linear/interior/dense.h"
#include "linear/interior/structure.h"
#include "linear/scaling.h"

/* Set the first four or five fields, and leave the rest zero. */
typedef struct {
    pnc_context *context;
    const pnc_structure *structure;
    const pnc_scaling *scaling; /* of the structure's system */
    size_t bits;
    long margin;       /* bits more by which a row must stand apart from the others, to be kept */
    pnc_reals entries; /* of C */
    pnc_reals sparse;  /* of the factor, with the inverse of each pivot on the diagonal */
    pnc_dense dense;
    pnc_reals work, factor;
    pnc_reals d;   /* borrowed */
    bool iterates; /* conjugate gradients stand in for the factor, until they first fail */
} pnc_normal;

/* The caller frees it in any case. */
[[nodiscard]] bool pnc_normal_start(pnc_normal *normal);
/* Makes a vector with a number for each row, and with capacity for pnc_normal_solve(). */
[[nodiscard]] bool pnc_normal_allocate_vector(const pnc_normal *normal, pnc_reals *by_row);
/* Takes the diagonal of D, which must stay as it is while equations are solved. */
[[nodiscard]] bool pnc_normal_factor(pnc_normal *normal, pnc_reals d);
/* Whether the factorisation has not left a row out as dependent, and how many such there are. */
bool pnc_normal_has_row(const pnc_normal *normal, uint32_t row);
uint32_t pnc_normal_get_rank(const pnc_normal *normal);
/* In place. */
[[nodiscard]] bool pnc_normal_solve(pnc_normal *normal, pnc_reals values);
/* by_row = -C by_column, and by_column -= Cᵀ by_row. */
void pnc_normal_balance(const pnc_normal *normal, pnc_reals by_row, pnc_reals by_column);
void pnc_normal_subtract_rises(const pnc_normal *normal, pnc_reals by_column, pnc_reals by_row);
void pnc_normal_free(pnc_normal *normal);

#endif
