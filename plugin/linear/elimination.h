/* A system under elimination, with the log of steps from which its solution is recovered.
 *
 * Only columns are ever combined. So rows keep their meaning, and a removed column keeps the
 * entries that it had when it went. */
#ifndef PNC_LINEAR_ELIMINATION_H
#define PNC_LINEAR_ELIMINATION_H

#include "linear/fraction.h"
#include "linear/system.h"

typedef enum {
    PNC_STEP_SCALE,  /* column /= first */
    PNC_STEP_ZERO,   /* the column is zero, so cyclic; it goes */
    PNC_STEP_TWIN,   /* the column equals column `other`; it goes */
    PNC_STEP_ABSORB, /* the column is `first` (1 or -1) times the free column `other`; it goes */
    PNC_STEP_FREE,   /* the column becomes free; `first` is scratch for pnc_undo_elimination() */
    /* The column has the flow `second` in a circulation, and becomes free likewise. `other` is 0
     * but for the circulation's last column, where it is their number. */
    PNC_STEP_CIRCULATE,
    PNC_STEP_FORCE,    /* row `other` has one sign, so the column is excluded; it goes */
    PNC_STEP_PIVOT,    /* row `other` determines the column; both go */
    PNC_STEP_COMBINE,  /* column = first * column + second * pivot column `other` */
    PNC_STEP_DROP_ROWS /* units.items[other] dropped some rows */
} pnc_step_kind;

typedef struct {
    pnc_step_kind kind;
    uint32_t column, other;
    pnc_int first, second;
} pnc_step;

typedef struct {
    pnc_vector entries;
    bool live, is_free;
    uint32_t seen; /* the last sweep of a row that met it */
    uint32_t part; /* for a live one at the end: the first column of its connected part */
} pnc_column;

typedef struct {
    pnc_indices members; /* its columns; during elimination also former ones, and repeats */
    uint32_t signs[2];   /* negative and positive entries of columns that are not free */
    uint32_t free_entries;
    uint32_t postponed;     /* changes to its entries that are not yet made, nor counted */
    uint32_t refused_level; /* the last level at which a pivot here cost too much */
} pnc_row;

/* The unit columns that a system's columns generate. Unit 2p is -e(p), and unit 2p+1 is +e(p). */
typedef struct {
    pnc_matrix lines;   /* the live columns at the time; a free one also negated */
    pnc_indices origin; /* by row: 2 * column, plus 1 when negated */
    pnc_matrix derived; /* by event, in order: the entries of one row that became units */
    pnc_indices from;   /* by event: that row */
    bool *known;        /* by unit */
    pnc_int *grains;    /* by event: its row's multiple is one of this */
    uint32_t rows;
} pnc_units;

typedef struct {
    pnc_column *columns;
    pnc_row *rows;
    uint32_t column_count, row_count;
    PNC_ARRAY(pnc_step) steps;
    PNC_ARRAY(pnc_units) units;
} pnc_elimination;

/* Fills an all-zero elimination. Its live columns and their rows are what elimination left. */
[[nodiscard]] bool pnc_eliminate_columns(pnc_context *context, const pnc_system *system,
                                         pnc_elimination *elimination);
/* Turns a solution of each part of the live columns into one of the original system, in place. */
[[nodiscard]] bool pnc_undo_elimination(pnc_context *context, const pnc_system *system,
                                        pnc_elimination *elimination, pnc_cone *cone);
void pnc_elimination_free(pnc_elimination *elimination);

/* In a connected part whose columns each add up to 0, any one row follows from the others. This
 * marks the busiest of each. Without it a state machine has the unit columns from which its whole
 * strongly connected part follows. */
[[nodiscard]] bool pnc_find_redundant_rows(pnc_context *context, const pnc_elimination *elimination,
                                           bool *redundant, bool *any);
/* Some columns move one token from a row to another. For each strongly connected part of their
 * graph, this adds a row: a positive flow on all its columns. Linear time. */
[[nodiscard]] bool pnc_find_circulations(pnc_context *context, const pnc_elimination *elimination,
                                         pnc_matrix *circulations);

/* Derives every unit from the live columns, in linear time. `known` stays nullptr if there is none.
 */
[[nodiscard]] bool pnc_units_derive(pnc_context *context, const pnc_elimination *elimination,
                                    pnc_units *units);
/* Makes each column's grain so coarse that balancing it takes only whole multiples of other
 * columns' grains. */
[[nodiscard]] bool pnc_units_propagate_granularity(pnc_context *context, pnc_units *units,
                                                   pnc_int *grains);
/* Adds multiples of units to `flow` until it balances the dropped rows. */
[[nodiscard]] bool pnc_units_balance(pnc_context *context, const pnc_units *units,
                                     pnc_fraction *flow);
void pnc_units_free(pnc_units *units);

/* A row with both units constrains nothing. */
static inline bool pnc_units_drop(const pnc_units *units, size_t row) {
    return units->known[2 * row] && units->known[2 * row + 1];
}

#endif
