/* Every column that is not excluded has a least flow, and the basic ones add a surplus that
 * balances those. A pivot removes a column whose surplus is negative. If none can replace it, its
 * row of the inverse is a ranking. The inverse stays whole by Bareiss's exact division. */
#include "linear/simplex.h"

#include "linear/scaling.h"

#include <limits.h>

static constexpr int PIVOTS_FOR_A_ROW = 16;

typedef struct {
    pnc_context *context;
    const pnc_system *system;
    pnc_scaling scaling;
    pnc_cone cone;
    uint32_t *basic;  /* by row: its column, or PNC_NONE while the row constrains nothing */
    pnc_int *inverse; /* of the basis, times `determinant`, row by row */
    pnc_int determinant;
    pnc_int *demand, *surplus, *direction; /* by row */
    pnc_int *rises;                        /* by column, under one row of the inverse */
    bool *is_excluded;
} simplex;

static pnc_int *get_row(const simplex *s, uint32_t row) {
    return s->inverse + (size_t)row * s->system->rows;
}

/* The work of one product of numbers as long as this. */
static size_t get_work(pnc_int number) {
    const size_t words = pnc_int_count_words(number);
    return 8 + words * (words < 64 ? words : 64) / 4;
}

/* Gives a column its least flow, or with -1 takes that back. */
static void add_demand(simplex *s, uint32_t column, int sign) {
    pnc_int min = {0};
    if (!pnc_is_free(s->system, column))
        pnc_int_shift(&min, PNC_INT(-sign), (size_t)s->scaling.columns[column]);
    pnc_span_add_to(s->demand, min, pnc_get_row(&s->system->columns, column));
    pnc_int_clear(&min);
}

static bool find_surplus(simplex *s) {
    for (uint32_t k = 0; k < s->system->rows; k++) {
        pnc_int_clear(&s->surplus[k]);
        for (uint32_t p = 0; p < s->system->rows; p++)
            if (!pnc_accumulate_product(s->context, &s->surplus[k], get_row(s, k)[p], s->demand[p]))
                return false;
    }
    return true;
}

static bool start(simplex *s) {
    pnc_context *context = s->context;
    const size_t rows = s->system->rows, columns = pnc_count_rows(&s->system->columns);
    if (!pnc_scale_system(context, s->system, 2 * PNC_HARMLESS_BITS, &s->scaling) ||
        !pnc_cone_init(context, s->system, &s->cone) ||
        !PNC_NEW(context, s->inverse, rows * rows) || !PNC_NEW(context, s->demand, rows) ||
        !PNC_NEW(context, s->surplus, rows) || !PNC_NEW(context, s->direction, rows) ||
        !PNC_NEW(context, s->rises, columns) || !PNC_NEW(context, s->is_excluded, columns) ||
        !PNC_NEW(context, s->basic, rows))
        return false;
    s->determinant = PNC_INT(1);
    for (uint32_t k = 0; k < rows; k++) {
        get_row(s, k)[k] = PNC_INT(1);
        s->basic[k] = PNC_NONE;
    }
    for (uint32_t j = 0; j < columns; j++)
        add_demand(s, j, 1);
    return true;
}

/* Sets `rises`, and returns the column that best replaces the basic one of a row: a free one, or
 * else the one that the row lowers most, in the scaled units. A row without a basic column takes
 * either sign. */
static uint32_t choose_entering(simplex *s, uint32_t row) {
    uint32_t best = PNC_NONE;
    long largest = LONG_MIN;
    for (uint32_t j = 0; j < s->cone.columns; j++) {
        const pnc_span column = pnc_get_row(&s->system->columns, j);
        pnc_int *rise = &s->rises[j];
        if (s->is_excluded[j])
            continue;
        pnc_span_compute_dot_product(rise, column, get_row(s, row));
        s->context->work += pnc_span_count_words(column) * (1 + pnc_int_count_words(*rise) / 8);
        const bool is_free = pnc_is_free(s->system, j),
                   takes_either = is_free || s->basic[row] == PNC_NONE;
        const long size =
            is_free ? LONG_MAX : (long)pnc_int_count_bits(*rise) + s->scaling.columns[j];
        if ((takes_either ? !pnc_int_is(*rise, 0) : pnc_int_get_sign(*rise) < 0) &&
            size > largest) {
            best = j;
            largest = size;
        }
    }
    return best;
}

/* The row whose surplus is lowest beside the length of that row of the inverse; PNC_NONE if none is
 * negative. */
static uint32_t choose_leaving(const simplex *s) {
    uint32_t best = PNC_NONE;
    long largest = LONG_MIN;
    for (uint32_t k = 0; k < s->system->rows; k++) {
        long length = LONG_MIN;
        if (pnc_int_get_sign(s->surplus[k]) >= 0 || pnc_is_free(s->system, s->basic[k]))
            continue;
        for (uint32_t p = 0; p < s->system->rows; p++) {
            const long own = (long)pnc_int_count_bits(get_row(s, k)[p]) - s->scaling.rows[p];
            if (!pnc_int_is(get_row(s, k)[p], 0) && own > length)
                length = own;
        }
        if ((long)pnc_int_count_bits(s->surplus[k]) - length > largest) {
            best = k;
            largest = (long)pnc_int_count_bits(s->surplus[k]) - length;
        }
    }
    return best;
}

/* *number = (*number * pivot - factor * other) / determinant */
static void eliminate_entry(const simplex *s, pnc_int *number, pnc_int pivot, pnc_int factor,
                            pnc_int other) {
    pnc_int_multiply(number, *number, pivot);
    pnc_int_subtract_product(number, factor, other);
    pnc_int_apply(mpz_divexact, number, *number, s->determinant);
}

static bool pivot_tableau(simplex *s, uint32_t row, uint32_t column) {
    const uint32_t rows = s->system->rows;
    pnc_int *own = get_row(s, row);
    s->context->solver_steps++;
    for (uint32_t k = 0; k < rows; k++)
        pnc_span_compute_dot_product(&s->direction[k], pnc_get_row(&s->system->columns, column),
                                     get_row(s, k));
    /* The determinant stays positive. */
    if (pnc_int_get_sign(s->direction[row]) < 0) {
        pnc_int_negate(&s->direction[row], s->direction[row]);
        pnc_int_negate(&s->surplus[row], s->surplus[row]);
        for (uint32_t p = 0; p < rows; p++)
            pnc_int_negate(&own[p], own[p]);
    }
    for (uint32_t k = 0; k < rows; k++) {
        if (k == row)
            continue;
        for (uint32_t p = 0; p < rows; p++)
            eliminate_entry(s, &get_row(s, k)[p], s->direction[row], s->direction[k], own[p]);
        eliminate_entry(s, &s->surplus[k], s->direction[row], s->direction[k], s->surplus[row]);
        if (!pnc_charge_work(s->context, 3 * (size_t)rows * get_work(s->direction[row])))
            return false;
    }
    pnc_int_set(&s->determinant, s->direction[row]);
    s->basic[row] = column;
    return true;
}

/* Adds a row of the inverse to the ranking so far, which is first made to outweigh it wherever it
 * lowers a column that is removed. */
static bool exclude_columns(simplex *s, uint32_t row) {
    pnc_int factor = PNC_INT(1), rise = {0}, earlier = {0};
    for (uint32_t j = 0; j < s->cone.columns; j++) {
        const pnc_span column = pnc_get_row(&s->system->columns, j);
        if (s->is_excluded[j]) {
            pnc_span_compute_dot_product(&rise, column, get_row(s, row));
            pnc_span_compute_dot_product(&earlier, column, s->cone.ranking);
            pnc_int_divide(&rise, rise, earlier);
            pnc_int_subtract(&rise, PNC_INT(1), rise);
            pnc_int_raise(&factor, rise);
        } else if (pnc_int_get_sign(s->rises[j]) > 0) {
            s->is_excluded[j] = true;
            add_demand(s, j, -1);
        }
    }
    for (uint32_t p = 0; p < s->cone.rows; p++) {
        pnc_int_multiply(&s->cone.ranking[p], s->cone.ranking[p], factor);
        pnc_int_add(&s->cone.ranking[p], s->cone.ranking[p], get_row(s, row)[p]);
    }
    pnc_ints_make_coprime(s->cone.ranking, s->cone.rows);
    s->basic[row] = PNC_NONE;
    pnc_int_clear(&factor);
    pnc_int_clear(&rise);
    pnc_int_clear(&earlier);
    return find_surplus(s);
}

static void extract_flow(simplex *s) {
    pnc_int *flow = s->cone.flow;
    for (uint32_t j = 0; j < s->cone.columns; j++)
        if (!s->is_excluded[j] && !pnc_is_free(s->system, j))
            pnc_int_shift(&flow[j], s->determinant, (size_t)s->scaling.columns[j]);
    for (uint32_t k = 0; k < s->cone.rows; k++)
        if (s->basic[k] != PNC_NONE)
            pnc_int_add(&flow[s->basic[k]], flow[s->basic[k]], s->surplus[k]);
    pnc_ints_make_coprime(flow, s->cone.columns);
}

static bool find_first_basis(simplex *s) {
    for (uint32_t row = 0; row < s->system->rows; row++) {
        const uint32_t column = choose_entering(s, row);
        if (column != PNC_NONE && !pivot_tableau(s, row, column))
            return false;
    }
    return find_surplus(s);
}

static bool run_simplex_step(simplex *s, bool *solved) {
    const uint32_t row = choose_leaving(s);
    *solved = row == PNC_NONE;
    if (*solved) {
        extract_flow(s);
        return true;
    }
    const uint32_t column = choose_entering(s, row);
    return column == PNC_NONE ? exclude_columns(s, row) : pivot_tableau(s, row, column);
}

static void free_simplex(simplex *s) {
    const size_t rows = s->system->rows;
    pnc_scaling_free(&s->scaling);
    pnc_ints_free(s->inverse, rows * rows);
    pnc_ints_free(s->demand, rows);
    pnc_ints_free(s->surplus, rows);
    pnc_ints_free(s->direction, rows);
    pnc_ints_free(s->rises, s->cone.columns);
    pnc_int_clear(&s->determinant);
    pnc_cone_free(&s->cone);
    pnc_free(s->is_excluded);
    pnc_free(s->basic);
}

bool pnc_solve_by_pivots(pnc_context *context, const pnc_system *system, pnc_cone *cone,
                         bool *solved) {
    simplex s = {.context = context, .system = system};
    context->progress.phase = "pivoting";
    bool ok = start(&s) && find_first_basis(&s);
    for (uint32_t i = 0; ok && !*solved && i < PIVOTS_FOR_A_ROW * system->rows; i++)
        ok = run_simplex_step(&s, solved) && pnc_charge_work(context, 1);
    if (ok && *solved) {
        const pnc_cone former = *cone;
        *cone = s.cone;
        s.cone = former;
    }
    free_simplex(&s);
    return ok;
}
