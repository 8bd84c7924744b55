/* Finds bounds: weights y >= 0 that no allowed column raises, and under which a marking outweighs
 * the origin. lp_solve suggests them; they are rounded and checked, or else found exactly. */
#ifndef PNC_LINEAR_BOUNDS_H
#define PNC_LINEAR_BOUNDS_H

#include "linear/lp.h"

/* Fill `system` and set the other first fields; the rest is zero. */
typedef struct {
    pnc_context *context;
    pnc_span origin;
    pnc_system system;
    bool *forbidden; /* by column */
    pnc_bound_program *program;
    double *excess, *suggested; /* by row */
    pnc_int *weights;
} pnc_bounder;

/* The caller frees the bounder in any case. */
[[nodiscard]] bool pnc_bounder_start(pnc_bounder *bounder);
void pnc_bounder_allow_column(pnc_bounder *bounder, uint32_t column, bool allowed);
/* Replaces `bound` by one for the marking, or empties it when none is found. */
[[nodiscard]] bool pnc_bounder_find(pnc_bounder *bounder, pnc_span marking, pnc_vector *bound);
void pnc_bounder_free(pnc_bounder *bounder);

/* Small integers in about the same proportion, or all 0. */
void pnc_round_weights(const double *suggested, uint32_t count, pnc_int *weights);

#endif
