#include "linear/interior/iterative.h"

#include <math.h>

/* Of the residual's squared length, in the measure of the diagonal. */
static const double enough_gain = 1e-18;

typedef struct {
    const pnc_pattern *c;
    const double *entries, *d;
    size_t rows;
    double *solution, *residual, *direction, *product, *inverse_diagonal; /* by row, in one block */
} iteration;

/* Sets `product` to C D Cᵀ times `direction`, and returns the curvature along that. */
static double multiply_matrix(const iteration *it) {
    const pnc_pattern *c = it->c;
    double curvature = 0;
    memset(it->product, 0, it->rows * sizeof *it->product);
    for (uint32_t j = 0; j < c->columns; j++) {
        double rise = 0;
        for (uint32_t k = c->starts[j]; k < c->starts[j + 1]; k++)
            rise += it->entries[k] * it->direction[c->rows[k]];
        curvature += it->d[j] * rise * rise;
        for (uint32_t k = c->starts[j]; k < c->starts[j + 1]; k++)
            it->product[c->rows[k]] += it->entries[k] * (it->d[j] * rise);
    }
    return curvature;
}

/* Returns the squared length of the residual after a step along `direction`. */
static double advance_iteration(const iteration *it, double step) {
    double length = 0;
    for (size_t i = 0; i < it->rows; i++) {
        it->solution[i] += step * it->direction[i];
        it->residual[i] -= step * it->product[i];
        length += it->residual[i] * it->residual[i] * it->inverse_diagonal[i];
    }
    return length;
}

static void invert_diagonal(const iteration *it) {
    const pnc_pattern *c = it->c;
    for (uint32_t j = 0; j < c->columns; j++)
        for (uint32_t k = c->starts[j]; k < c->starts[j + 1]; k++)
            it->inverse_diagonal[c->rows[k]] += it->d[j] * it->entries[k] * it->entries[k];
    for (size_t i = 0; i < it->rows; i++)
        if (it->inverse_diagonal[i] > 0)
            it->inverse_diagonal[i] = 1 / it->inverse_diagonal[i];
}

bool pnc_solve_iteratively(pnc_context *context, const pnc_structure *structure,
                           const double *entries, const double *d, uint64_t work, double *v,
                           bool *solved) {
    const size_t rows = structure->rows,
                 pass = structure->matrix.starts[structure->matrix.columns] + rows;
    const uint64_t end = context->work + work;
    double *block = nullptr;
    if (!PNC_NEW(context, block, 5 * rows))
        return false;
    const iteration it = {
        &structure->matrix, entries,         d, rows, block, block + rows, block + 2 * rows,
        block + 3 * rows,   block + 4 * rows};
    memcpy(it.residual, v, rows * sizeof *v);
    invert_diagonal(&it);
    const double first = advance_iteration(&it, 0);
    double length = first, before = INFINITY;
    while (length > enough_gain * first && context->work < end && pnc_charge_work(context, pass)) {
        for (size_t i = 0; i < rows; i++)
            it.direction[i] =
                it.residual[i] * it.inverse_diagonal[i] + length / before * it.direction[i];
        before = length;
        length = advance_iteration(&it, length / multiply_matrix(&it));
    }
    *solved = length <= enough_gain * first;
    if (*solved)
        memcpy(v, it.solution, rows * sizeof *v);
    pnc_free(block);
    return !pnc_is_stopped(context);
}
