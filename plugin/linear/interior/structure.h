/* Where the numbers of C D Cᵀ and of its Cholesky factor stand. That is the same in every step and
 * at every precision. Rows are ordered by minimum degree, and the end of the factor is taken as
 * dense. */
#ifndef PNC_INTERIOR_STRUCTURE_H
#define PNC_INTERIOR_STRUCTURE_H

#include "linear/system.h"

/* The places of a sparse matrix's entries, by column and again by row. */
typedef struct {
    uint32_t columns;
    uint32_t *starts, *rows; /* a column's entries are starts[j] .. starts[j + 1], by rising row */
    uint32_t *row_starts;
    struct pnc_row_entry {
        uint32_t column, entry;
    } *by_row;
} pnc_pattern;

/* Rows go by their position in the order. All zero is empty. */
typedef struct {
    uint32_t rows;
    uint32_t *position; /* by row of the system */
    pnc_system system;  /* with its rows in that order */
    pnc_pattern matrix;
    pnc_pattern factor; /* its sparse columns, each beginning with its diagonal */
} pnc_structure;

[[nodiscard]] bool pnc_structure_init(pnc_context *context, const pnc_system *system,
                                      pnc_structure *structure);
void pnc_structure_free(pnc_structure *structure);

#endif
