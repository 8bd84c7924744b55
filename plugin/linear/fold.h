/* Folds a system along its symmetries, by colour refinement.
 *
 * Rows and columns are sorted into classes such that members of a class cannot be told apart by
 * their entries in other classes. Averaging a solution over the classes gives a solution again, so
 * one row and one column for each class are enough. Unfolded coloured nets shrink a lot. */
#ifndef PNC_LINEAR_FOLD_H
#define PNC_LINEAR_FOLD_H

#include "linear/system.h"

/* All zero before use. */
typedef struct {
    pnc_system system; /* has no column when folding does not pay */
    uint32_t *row_class, *column_class;
} pnc_folding;

/* Folds a system without free columns, if that leaves fewer than `max_columns`. */
[[nodiscard]] bool pnc_fold_system(pnc_context *context, const pnc_system *system,
                                   size_t max_columns, pnc_folding *folding);
/* Spreads a solution of the folded system over the whole. The classes come from hashes, so *valid
 * says whether the result checks exactly; if not, `cone` is left all zero. */
[[nodiscard]] bool pnc_spread_solution(pnc_context *context, const pnc_system *system,
                                       const pnc_folding *folding, const pnc_cone *folded,
                                       pnc_cone *cone, bool *valid);
void pnc_folding_free(pnc_folding *folding);

#endif
