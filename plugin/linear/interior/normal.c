#include "linear/interior/normal.h"

#include "linear/interior/iterative.h"

#include <math.h>

/* Conjugate gradients are tried where one factorisation costs as much as this many of their passes.
 * One solution may take a quarter of that work. */
static constexpr int MIN_SIZE_FOR_ITERATING = 1500;
static constexpr int ITERATING_DIVISOR = 4;

bool pnc_normal_allocate_vector(const pnc_normal *n, pnc_reals *by_row) {
    return pnc_reals_new(n->context, n->bits, (size_t)n->structure->rows + PNC_PANEL, by_row);
}

static uint64_t estimate_factoring_work(const pnc_structure *s) {
    const uint64_t rows = s->rows - s->factor.columns;
    return rows * rows / 64 * rows;
}

bool pnc_normal_start(pnc_normal *n) {
    const pnc_structure *s = n->structure;
    const pnc_pattern *c = &s->matrix;
    bool ok = pnc_reals_new(n->context, n->bits, c->starts[c->columns], &n->entries) &&
              pnc_reals_new(n->context, n->bits, 1, &n->factor) &&
              pnc_normal_allocate_vector(n, &n->work);
    n->iterates =
        n->bits == PNC_DOUBLE_BITS && !pnc_has_long_entries(&s->system) &&
        estimate_factoring_work(s) / MIN_SIZE_FOR_ITERATING > c->starts[c->columns] + s->rows;
    for (uint32_t j = 0; ok && j < c->columns; j++) {
        for (uint32_t k = c->starts[j]; k < c->starts[j + 1]; k++)
            pnc_real_from_int(pnc_get_reals_from(n->entries, k),
                              s->system.columns.entries.items[k].value,
                              n->scaling->rows[c->rows[k]] + n->scaling->columns[j]);
        ok = pnc_charge_work(n->context, 4 * pnc_get_real_work(n->bits));
    }
    return ok;
}

/* Subtracts from `work` a multiple of the column in which an entry stands, from that entry down. */
static size_t subtract_column(const pnc_normal *n, const pnc_pattern *p, pnc_reals numbers,
                              struct pnc_row_entry at, pnc_reals factor) {
    const size_t length = p->starts[at.column + 1] - at.entry;
    pnc_subtract_multiple(n->work, p->rows + at.entry, pnc_get_reals_from(numbers, at.entry),
                          factor, length);
    return length + 4;
}

/* Puts column i of C D Cᵀ into `work`, less what the sparse columns of the factor account for. */
static bool gather_column(pnc_normal *n, pnc_reals minus_d, uint32_t i, long *exponent) {
    const pnc_pattern *c = &n->structure->matrix, *l = &n->structure->factor;
    size_t work = n->structure->rows - i < n->dense.panels * PNC_PANEL ? n->structure->rows - i : 0;
    for (uint32_t k = c->row_starts[i]; k < c->row_starts[i + 1]; k++) {
        pnc_reals_multiply(n->factor, pnc_get_reals_from(n->entries, c->by_row[k].entry),
                           pnc_get_reals_from(minus_d, c->by_row[k].column), 1);
        work += subtract_column(n, c, n->entries, c->by_row[k], n->factor);
    }
    const double size = pnc_real_compute_log2(pnc_get_reals_from(n->work, i));
    *exponent = isfinite(size) ? lround(ceil(size / 2)) + n->margin : 0;
    for (uint32_t k = l->row_starts[i]; k < l->row_starts[i + 1] && l->by_row[k].column < i; k++)
        work += subtract_column(n, l, n->sparse, l->by_row[k],
                                pnc_get_reals_from(n->sparse, l->by_row[k].entry));
    return pnc_charge_work(n->context, work * pnc_get_real_work(n->bits) / 4);
}

static void store_sparse_column(pnc_normal *n, uint32_t j, long exponent) {
    const pnc_pattern *l = &n->structure->factor;
    const pnc_reals pivot = pnc_get_reals_from(n->sparse, l->starts[j]);
    for (uint32_t k = l->starts[j]; k < l->starts[j + 1]; k++)
        pnc_reals_move(pnc_get_reals_from(n->sparse, k), pnc_get_reals_from(n->work, l->rows[k]),
                       1);
    pnc_apply_pivot(pivot, n->bits, exponent);
    pnc_reals_scale(pnc_get_reals_from(pivot, 1), pivot, l->starts[j + 1] - l->starts[j] - 1);
}

static void store_dense_column(pnc_normal *n, size_t j, long exponent) {
    n->dense.exponents[j] = exponent;
    for (size_t panel = j / PNC_PANEL; panel < n->dense.panels; panel++)
        pnc_reals_move(
            pnc_dense_get_entry(&n->dense, panel, j),
            pnc_get_reals_from(n->work, n->structure->factor.columns + panel * PNC_PANEL),
            PNC_PANEL);
}

static bool reserve_factor(pnc_normal *n) {
    const pnc_structure *s = n->structure;
    return pnc_reals_new(n->context, n->bits, s->factor.starts[s->factor.columns], &n->sparse) &&
           pnc_dense_new(n->context, n->bits, s->rows - s->factor.columns, &n->dense);
}

bool pnc_normal_factor(pnc_normal *n, pnc_reals d) {
    const uint32_t sparse = n->structure->factor.columns, columns = n->structure->matrix.columns;
    n->d = d;
    if (n->iterates)
        return true;
    if (!n->sparse.plain && !n->sparse.wide && !reserve_factor(n))
        return false;
    bool ok = true;
    pnc_reals_combine(d, -1, d, 0, d, columns);
    for (uint32_t i = 0; ok && i < n->structure->rows; i++) {
        long exponent = 0;
        ok = gather_column(n, d, i, &exponent);
        if (i < sparse)
            store_sparse_column(n, i, exponent);
        else
            store_dense_column(n, i - sparse, exponent);
    }
    pnc_reals_combine(d, -1, d, 0, d, columns);
    return ok && pnc_dense_factor(n->context, &n->dense);
}

bool pnc_normal_has_row(const pnc_normal *n, uint32_t row) {
    const pnc_pattern *l = &n->structure->factor;
    if (n->iterates)
        return true;
    if (row < l->columns)
        return isfinite(pnc_real_compute_log2(pnc_get_reals_from(n->sparse, l->starts[row])));
    const size_t k = row - l->columns;
    return isfinite(pnc_real_compute_log2(
        pnc_get_reals_from(pnc_dense_get_entry(&n->dense, k / PNC_PANEL, k), k % PNC_PANEL)));
}

uint32_t pnc_normal_get_rank(const pnc_normal *n) {
    uint32_t rank = 0;
    for (uint32_t i = 0; i < n->structure->rows; i++)
        rank += pnc_normal_has_row(n, i);
    return rank;
}

static bool solve_by_factor(const pnc_normal *n, pnc_reals v) {
    const pnc_pattern *l = &n->structure->factor, *c = &n->structure->matrix;
    for (uint32_t j = 0; j < l->columns; j++) {
        const uint32_t below = l->starts[j] + 1;
        pnc_reals_scale(pnc_get_reals_from(v, j), pnc_get_reals_from(n->sparse, l->starts[j]), 1);
        pnc_subtract_multiple(v, l->rows + below, pnc_get_reals_from(n->sparse, below),
                              pnc_get_reals_from(v, j), l->starts[j + 1] - below);
    }
    pnc_dense_solve(&n->dense, pnc_get_reals_from(v, l->columns));
    for (uint32_t j = l->columns; j--;) {
        const uint32_t below = l->starts[j] + 1;
        pnc_subtract_dot(pnc_get_reals_from(v, j), pnc_get_reals_from(n->sparse, below), v,
                         l->rows + below, l->starts[j + 1] - below);
        pnc_reals_scale(pnc_get_reals_from(v, j), pnc_get_reals_from(n->sparse, l->starts[j]), 1);
    }
    /* This counts the products with C and the vectors that go with each solution too. */
    return pnc_charge_work(n->context,
                           (pnc_get_panel_offset(n->dense.panels) + l->starts[l->columns] +
                            2 * (size_t)c->starts[c->columns] + 16 * (size_t)c->columns) *
                               pnc_get_real_work(n->bits) / 2);
}

bool pnc_normal_solve(pnc_normal *n, pnc_reals v) {
    if (!n->iterates)
        return solve_by_factor(n, v);
    if (!pnc_solve_iteratively(n->context, n->structure, n->entries.plain, n->d.plain,
                               estimate_factoring_work(n->structure) / ITERATING_DIVISOR, v.plain,
                               &n->iterates))
        return false;
    return n->iterates || (pnc_normal_factor(n, n->d) && solve_by_factor(n, v));
}

void pnc_normal_balance(const pnc_normal *n, pnc_reals by_row, pnc_reals by_column) {
    const pnc_pattern *c = &n->structure->matrix;
    pnc_reals_fill(by_row, 0, n->structure->rows);
    for (uint32_t j = 0; j < c->columns; j++)
        pnc_subtract_multiple(by_row, c->rows + c->starts[j],
                              pnc_get_reals_from(n->entries, c->starts[j]),
                              pnc_get_reals_from(by_column, j), c->starts[j + 1] - c->starts[j]);
}

void pnc_normal_subtract_rises(const pnc_normal *n, pnc_reals by_column, pnc_reals by_row) {
    const pnc_pattern *c = &n->structure->matrix;
    for (uint32_t j = 0; j < c->columns; j++)
        pnc_subtract_dot(pnc_get_reals_from(by_column, j),
                         pnc_get_reals_from(n->entries, c->starts[j]), by_row,
                         c->rows + c->starts[j], c->starts[j + 1] - c->starts[j]);
}

void pnc_normal_free(pnc_normal *n) {
    pnc_reals_free(&n->entries);
    pnc_reals_free(&n->sparse);
    pnc_reals_free(&n->work);
    pnc_reals_free(&n->factor);
    pnc_dense_free(&n->dense);
}
