#include "linear/interior/separation.h"

#include "linear/basis.h"
#include "linear/interior/normal.h"

#include <limits.h>

static constexpr int CLEAR_BITS =
    64; /* by which the difference stays above what rounding the weights adds to it */
static constexpr int MIN_GAIN = 4; /* bits, for a round of refinement */
static constexpr int MARGIN =
    12; /* bits; a row that doubles can barely tell apart is lost along the path */
static constexpr int MAX_ROWS = 16;

typedef struct {
    pnc_context *context;
    const pnc_system *system;
    const pnc_scaling *scaling;
    const bool *ignored; /* by column */
    pnc_normal normal;
    pnc_reals d, by_column, by_row;
    long base;           /* the least exponent of a row */
    pnc_int *weights;    /* by row */
    pnc_int *difference; /* by column */
    pnc_int number;
} separator;

/* Sets `difference` to the weighted sum of the rows. Returns the bits of its largest entry that
 * counts, scaled so that a weight of 1 adds at most about 1. */
static long measure_rows(separator *s) {
    long largest = LONG_MIN;
    for (uint32_t j = 0; j < pnc_count_rows(&s->system->columns); j++) {
        const pnc_span column = pnc_get_row(&s->system->columns, j);
        pnc_span_compute_dot_product(&s->difference[j], column, s->weights);
        const long size =
            (long)pnc_int_count_bits(s->difference[j]) + s->scaling->columns[j] + s->base;
        if (size > largest && !s->ignored[j] && !pnc_int_is(s->difference[j], 0))
            largest = size;
        s->context->work +=
            pnc_span_count_words(column) * (2 + pnc_int_count_words(s->difference[j]) / 8);
    }
    return largest;
}

/* Takes from the difference what the other rows can account for, by least squares. The
 * factorisation leaves the row itself out, so its weight stays. */
static bool refine_separation(separator *s, long size) {
    const uint32_t columns = pnc_count_rows(&s->system->columns);
    for (uint32_t j = 0; j < columns; j++)
        pnc_real_from_int(pnc_get_reals_from(s->by_column, j),
                          s->ignored[j] ? PNC_INT(0) : s->difference[j],
                          s->scaling->columns[j] + s->base - size);
    pnc_normal_balance(&s->normal, s->by_row, s->by_column);
    if (!pnc_normal_solve(&s->normal, s->by_row))
        return false;
    for (uint32_t i = 0; i < s->system->rows; i++) {
        pnc_real_to_int(&s->number, pnc_get_reals_from(s->by_row, i),
                        s->scaling->rows[i] - s->base + size);
        pnc_int_add(&s->weights[i], s->weights[i], s->number);
    }
    return true;
}

/* *is_apart stays false for a row that only keeps shrinking, since it may really depend on the
 * others. */
static bool find_difference(separator *s, uint32_t row, bool *is_apart) {
    const long deepest = 3 * (long)pnc_count_entry_bits(s->system) + 2L * CLEAR_BITS;
    for (uint32_t i = 0; i < s->system->rows; i++)
        pnc_int_set(&s->weights[i], PNC_INT(i == row));
    for (long before = LONG_MAX, gained = 0; gained < deepest;) {
        long size = measure_rows(s);
        if (size == LONG_MIN)
            return true;
        if (size > before - MIN_GAIN) {
            *is_apart = true;
            return true;
        }
        if (before != LONG_MAX)
            gained += before - size;
        if (size < CLEAR_BITS) {
            for (uint32_t i = 0; i < s->system->rows; i++)
                pnc_int_shift(&s->weights[i], s->weights[i], (size_t)(2L * CLEAR_BITS - size));
            size = measure_rows(s);
        }
        if (!refine_separation(s, size))
            return false;
        before = size;
    }
    return true;
}

/* `rows` has the new rows. */
static bool build_system(pnc_context *context, const pnc_system *former, const pnc_matrix *rows,
                         pnc_separation *separation) {
    PNC_SCOPED(pnc_matrix_free) pnc_matrix all = {0}, replaced = {0};
    if (!pnc_matrix_transpose(context, &former->columns, former->rows, &all))
        return false;
    for (uint32_t i = 0, k = 0; i < former->rows; i++) {
        const bool is_new = k < pnc_count_rows(rows) && separation->rows.items[k] == i;
        if (!pnc_matrix_add_row(context, &replaced,
                                is_new ? pnc_get_row(rows, k++) : pnc_get_row(&all, i)))
            return false;
    }
    separation->system.rows = former->rows;
    return pnc_matrix_transpose(context, &replaced, pnc_count_rows(&former->columns),
                                &separation->system.columns);
}

static bool add_dense_row(pnc_context *context, pnc_matrix *matrix, const pnc_int *dense,
                          size_t size) {
    return pnc_vector_gather(context, &matrix->entries, dense, size) &&
           pnc_matrix_end_row(context, matrix);
}

/* Factors C Cᵀ on the columns that count. *is_profitable says whether that leaves out a few rows
 * which do not truly depend on the others. */
static bool start(separator *s, bool *is_profitable) {
    const uint32_t rows = s->system->rows, columns = pnc_count_rows(&s->system->columns);
    uint32_t rank = 0;
    if (!pnc_normal_start(&s->normal) || !pnc_normal_allocate_vector(&s->normal, &s->by_row) ||
        !pnc_reals_new(s->context, PNC_DOUBLE_BITS, columns, &s->by_column) ||
        !pnc_reals_new(s->context, PNC_DOUBLE_BITS, columns, &s->d) ||
        !PNC_NEW(s->context, s->weights, rows) || !PNC_NEW(s->context, s->difference, columns))
        return false;
    for (uint32_t j = 0; j < columns; j++)
        s->d.plain[j] = !s->ignored[j];
    for (uint32_t i = 0; i < rows; i++)
        if (s->scaling->rows[i] < s->base)
            s->base = s->scaling->rows[i];
    if (!pnc_normal_factor(&s->normal, s->d))
        return false;
    const uint32_t seen = pnc_normal_get_rank(&s->normal);
    if (seen == rows || rows - seen > MAX_ROWS)
        return true;
    if (!pnc_find_rank(s->context, s->system, s->ignored, &rank))
        return false;
    *is_profitable = seen < rank;
    return true;
}

bool pnc_separate_rows(pnc_interior *interior, pnc_separation *separation) {
    if (!pnc_interior_prepare(interior))
        return false;
    pnc_context *context = interior->context;
    const pnc_system *system = &interior->structure.system;
    const uint32_t columns = pnc_count_rows(&system->columns);
    separator s = {context,
                   system,
                   &interior->scaling,
                   interior->seems_excluded,
                   .normal = {context, &interior->structure, &interior->scaling, PNC_DOUBLE_BITS,
                              .margin = MARGIN},
                   .base = LONG_MAX};
    pnc_matrix rows = {0};
    bool is_profitable = false;
    context->progress.phase = "separating rows";
    bool ok = start(&s, &is_profitable);
    for (uint32_t i = 0; ok && is_profitable && i < system->rows; i++) {
        bool is_apart = false;
        if (pnc_normal_has_row(&s.normal, i))
            continue;
        ok = find_difference(&s, i, &is_apart);
        if (ok && is_apart)
            ok = PNC_PUSH(context, separation->rows, i) &&
                 add_dense_row(context, &separation->combinations, s.weights, system->rows) &&
                 add_dense_row(context, &rows, s.difference, columns);
    }
    ok = ok && (!separation->rows.count || build_system(context, system, &rows, separation));
    pnc_matrix_free(&rows);
    pnc_normal_free(&s.normal);
    pnc_reals_free(&s.d);
    pnc_reals_free(&s.by_column);
    pnc_reals_free(&s.by_row);
    pnc_ints_free(s.weights, system->rows);
    pnc_ints_free(s.difference, columns);
    pnc_int_clear(&s.number);
    return ok;
}

/* No combination has another of the replaced rows. */
bool pnc_join_rows(pnc_context *context, const pnc_separation *separation, pnc_int *ranking) {
    bool ok = true;
    for (uint32_t k = 0; ok && k < separation->rows.count; k++) {
        pnc_int weight = ranking[separation->rows.items[k]];
        ranking[separation->rows.items[k]] = PNC_INT(0);
        ok = pnc_span_accumulate(context, ranking, weight,
                                 pnc_get_row(&separation->combinations, k));
        pnc_int_clear(&weight);
    }
    pnc_ints_make_coprime(ranking, separation->system.rows);
    return ok;
}

void pnc_separation_free(pnc_separation *separation) {
    pnc_free(separation->rows.items);
    pnc_matrix_free(&separation->combinations);
    pnc_system_free(&separation->system);
}
