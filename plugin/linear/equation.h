/* The state equation within ranges: finds a marking there that the columns lead to from the origin,
 * or else a bound that shows there to be none. A bound is exact, and a marking only approximate. */
#ifndef PNC_LINEAR_EQUATION_H
#define PNC_LINEAR_EQUATION_H

#include "linear/lp.h"

/* Set the first three fields, and leave the rest zero. It must not move. */
typedef struct {
    pnc_context *context;
    pnc_span origin;
    pnc_system system;

    /* By row. The caller sets these before each solve */
    pnc_int *min, *max;
    bool *has_max, *lacks_min;

    pnc_int *point; /* by row: the marking that was last found, rounded */
    double *rest;   /* by row: what rounding has taken off, between -1 and 1 */
    double *counts; /* by column: how often each fires on the way there */

    pnc_bound_program *program;
    double *limits[2], *suggested;
    pnc_int *weights;
} pnc_equation;

/* The caller frees the equation in any case, and with it the system. */
[[nodiscard]] bool pnc_equation_start(pnc_equation *equation);
/* Fills an empty vector with weights that no column raises, and under which every marking within
 * the ranges outweighs the origin. If it leaves that empty, it sets `point`, `rest` and `counts`.
 */
[[nodiscard]] bool pnc_equation_solve(pnc_equation *equation, pnc_vector *bound);
void pnc_equation_free(pnc_equation *equation);

#endif
