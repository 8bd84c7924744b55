/* The central path, in one precision. With e all ones, it is
 *
 *     C x = μ C e        z − Cᵀy = μ e        x∘z = μ e
 *
 * from x = z = e, y = 0 and μ = 1. As μ goes to 0 it ends in a flow x and a ranking y with rises z,
 * of which exactly one is positive at each column. */
#ifndef PNC_INTERIOR_PATH_H
#define PNC_INTERIOR_PATH_H

#include "linear/interior/normal.h"

/* μ may fall by this many times the bits of the precision. That is within the range of doubles. */
constexpr int PNC_DEEPEST_PATH = 16;

typedef struct {
    pnc_reals x, y, z;
} pnc_primal_dual;

/* Set the first fields of `normal`, and leave the rest zero. */
typedef struct {
    pnc_normal normal;
    size_t rows, columns;
    pnc_primal_dual point, steps[2];
    pnc_reals d; /* x / z, for which `normal` is factored */
    pnc_reals mu, gap, aim, by_column, by_row;
    double *centrality, *growths[2]; /* by column: x∘z / μ; and dx / x and dz / z */
} pnc_path;

/* Starts at μ = 1. The caller frees the path in any case. */
[[nodiscard]] bool pnc_path_start(pnc_path *path);
/* Takes one step. *moved is false when rounding errors have kept it from a safe one. */
[[nodiscard]] bool pnc_path_advance(pnc_path *path, bool *moved);
void pnc_path_free(pnc_path *path);

#endif
