/* What lp_solve suggests. A wrong hint costs time only, and false is for a spent budget. */
#ifndef PNC_LINEAR_LP_H
#define PNC_LINEAR_LP_H

#include "linear/scaling.h"

typedef enum { PNC_NONBASIC, PNC_BASIC_R, PNC_BASIC_S } pnc_role;

/* The caller allocates both arrays, zeroed. */
typedef struct {
    bool given;
    pnc_role *roles; /* by column */
    bool *slack;     /* by row: its slack variable is basic */
} pnc_hint;

/* Suggests a basis, after a number of iterations that is linear in the system's size, for this
 * program: maximise the sum of s, subject to C(s + r) = 0, 0 <= s <= 1 and r >= 0. A free column
 * has no s, and its r is unbounded. It is always feasible and bounded. */
[[nodiscard]] bool pnc_suggest_basis(pnc_context *context, const pnc_system *system,
                                     const pnc_scaling *scaling, pnc_hint *hint);

/* Flags in `used` the columns of a small flow that is positive on column 0, or none when it finds
 * no such flow within about `work` units. The seed varies the choice. */
[[nodiscard]] bool pnc_suggest_small_flow(pnc_context *context, const pnc_system *system,
                                          uint64_t seed, uint64_t work, bool *used);

/* One program that is solved again and again. It searches for weights y >= 0 that no
 * allowed column raises, and that are positive on a given vector. */
typedef struct pnc_bound_program pnc_bound_program;

/* Leaves *program nullptr when lp_solve cannot take the system. `forbidden` is by column, and each
 * change to it is announced. */
[[nodiscard]] bool pnc_bound_program_new(pnc_context *context, const pnc_system *system,
                                         const bool *forbidden, pnc_bound_program **program);
void pnc_bound_program_announce(pnc_bound_program *program, uint32_t column);
/* Says whether there seem to be such weights, and then puts them in `weights`. Both vectors are by
 * row. When lp_solve fails there seem to be some, and they are all 0. */
[[nodiscard]] bool pnc_bound_program_suggest(pnc_bound_program *program, const double *vector,
                                             double *weights, bool *found);
/* The same for a program that was made with no `forbidden`: weights of either sign, that show no
 * combination of the columns to lie between `least` and `most`. If there seem to be none, `counts`
 * gets such a combination. */
[[nodiscard]] bool pnc_range_program_suggest(pnc_bound_program *program, const double *min,
                                             const double *max, double *weights, double *counts,
                                             bool *found);
void pnc_bound_program_free(pnc_bound_program *program);

#endif
