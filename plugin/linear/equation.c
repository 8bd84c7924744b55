#include "linear/equation.h"

#include "linear/bounds.h"
#include "linear/cone.h"

#include <math.h>

bool pnc_equation_start(pnc_equation *e) {
    pnc_context *context = e->context;
    const uint32_t rows = e->system.rows;
    return PNC_NEW(context, e->min, rows) && PNC_NEW(context, e->max, rows) &&
           PNC_NEW(context, e->has_max, rows) && PNC_NEW(context, e->lacks_min, rows) &&
           PNC_NEW(context, e->point, rows) && PNC_NEW(context, e->rest, rows) &&
           PNC_NEW(context, e->counts, pnc_count_rows(&e->system.columns)) &&
           PNC_NEW(context, e->limits[0], rows) && PNC_NEW(context, e->limits[1], rows) &&
           PNC_NEW(context, e->suggested, rows) && PNC_NEW(context, e->weights, rows) &&
           pnc_bound_program_new(context, &e->system, nullptr, &e->program);
}

static bool are_weights_valid(const pnc_equation *e) {
    pnc_int lightest = {0}, sum = {0};
    bool holds = true;
    for (uint32_t p = 0; holds && p < e->system.rows; p++) {
        const bool is_negative = pnc_int_get_sign(e->weights[p]) < 0;
        holds = is_negative ? e->has_max[p] : !e->lacks_min[p] || pnc_int_is(e->weights[p], 0);
        pnc_int_add_product(&lightest, e->weights[p], is_negative ? e->max[p] : e->min[p]);
    }
    pnc_span_compute_dot_product(&sum, e->origin, e->weights);
    holds = holds && pnc_int_is_less(sum, lightest);
    for (uint32_t j = 0; holds && j < pnc_count_rows(&e->system.columns); j++) {
        pnc_span_compute_dot_product(&sum, pnc_get_row(&e->system.columns, j), e->weights);
        holds = pnc_int_get_sign(sum) <= 0;
    }
    pnc_int_clear(&lightest);
    pnc_int_clear(&sum);
    return holds;
}

/* False if the counts lead to no marking that a double could hold. */
static bool apply_counts(const pnc_equation *e) {
    memset(e->rest, 0, e->system.rows * sizeof *e->rest);
    for (uint32_t j = 0; j < pnc_count_rows(&e->system.columns); j++)
        if (e->counts[j] != 0)
            PNC_EACH (entry, pnc_get_row(&e->system.columns, j))
                e->rest[entry->index] += e->counts[j] * pnc_int_to_scaled_double(entry->value, 0);
    for (uint32_t p = 0; p < e->system.rows; p++) {
        if (!(fabs(e->rest[p]) < 1e15))
            return false;
        pnc_int_add(&e->point[p], pnc_span_get_value(e->origin, p), PNC_INT(llround(e->rest[p])));
        e->rest[p] -= round(e->rest[p]);
    }
    return true;
}

/* Leaves *maybe true unless lp_solve sees no bound. */
static bool query_lp_solver(pnc_equation *e, bool *maybe) {
    constexpr int MAX_BITS = 40;

    bool fits = e->program;
    for (uint32_t p = 0; fits && p < e->system.rows; p++) {
        const pnc_int tokens = pnc_span_get_value(e->origin, p);
        const double start = pnc_int_to_scaled_double(tokens, 0);
        fits = pnc_int_count_bits(tokens) <= MAX_BITS &&
               pnc_int_count_bits(e->min[p]) <= MAX_BITS &&
               pnc_int_count_bits(e->max[p]) <= MAX_BITS;
        e->limits[0][p] =
            e->lacks_min[p] ? -INFINITY : pnc_int_to_scaled_double(e->min[p], 0) - start;
        e->limits[1][p] = e->has_max[p] ? pnc_int_to_scaled_double(e->max[p], 0) - start : INFINITY;
    }
    if (!fits)
        return true;
    if (!pnc_range_program_suggest(e->program, e->limits[0], e->limits[1], e->suggested, e->counts,
                                   maybe))
        return false;
    if (*maybe)
        pnc_round_weights(e->suggested, e->system.rows, e->weights);
    else
        *maybe = !apply_counts(e);
    return true;
}

static bool has_range(const pnc_equation *e, uint32_t p) {
    return e->has_max[p] && !e->lacks_min[p];
}

/* The value that a row's slack is measured from: its lower limit, or else its upper one, or 0. */
static pnc_int get_base(const pnc_equation *e, uint32_t p) {
    return !e->lacks_min[p] ? e->min[p] : e->has_max[p] ? e->max[p] : PNC_INT(0);
}

/* Whether the value may exceed its base, and whether it has a column that counts downwards. */
static bool has_surplus(const pnc_equation *e, uint32_t p) {
    return !e->lacks_min[p] || !e->has_max[p];
}

static bool has_deficit(const pnc_equation *e, uint32_t p) {
    return e->lacks_min[p] || e->has_max[p];
}

/* The rows of the places say that the marking less its surplus is its base. A second row for a
 * place with a range says that its surplus and its deficit add up to the width of that. Column 0
 * has the constants. */
static bool add_columns(const pnc_equation *e, pnc_matrix *columns) {
    pnc_context *context = e->context;
    const uint32_t rows = e->system.rows;
    pnc_int constant = {0};
    bool ok = true;
    for (uint32_t p = 0; ok && p < rows; p++) {
        pnc_int_subtract(&constant, pnc_span_get_value(e->origin, p), get_base(e, p));
        ok = pnc_vector_push(context, &columns->entries, p, constant);
        pnc_int_subtract(&constant, e->min[p], e->max[p]);
        ok = ok &&
             (!has_range(e, p) || pnc_vector_push(context, &columns->entries, rows + p, constant));
    }
    pnc_int_clear(&constant);
    pnc_vector_normalise(&columns->entries, 0);
    ok = ok && pnc_matrix_end_row(context, columns);
    for (uint32_t j = 0; ok && j < pnc_count_rows(&e->system.columns); j++)
        ok = pnc_matrix_add_row(context, columns, pnc_get_row(&e->system.columns, j));
    for (uint32_t p = 0; ok && p < rows; p++) {
        const pnc_entry surplus[] = {{p, PNC_INT(-1)}, {rows + p, PNC_INT(1)}};
        const pnc_entry deficit[] = {{e->lacks_min[p] ? p : rows + p, PNC_INT(1)}};
        ok = (!has_surplus(e, p) ||
              pnc_matrix_add_row(context, columns,
                                 (pnc_span){surplus, surplus + 1 + has_range(e, p)})) &&
             (!has_deficit(e, p) ||
              pnc_matrix_add_row(context, columns, (pnc_span){deficit, deficit + 1}));
    }
    return ok;
}

static double compute_ratio(pnc_int a, pnc_int b) {
    const long scale = -(long)pnc_int_count_bits(b);
    return pnc_int_to_scaled_double(a, scale) / pnc_int_to_scaled_double(b, scale);
}

static void apply_flow(const pnc_equation *e, const pnc_int *flow) {
    const uint32_t columns = pnc_count_rows(&e->system.columns);
    pnc_int remainder = {0};
    for (uint32_t j = 0; j < columns; j++)
        e->counts[j] = compute_ratio(flow[1 + j], flow[0]);
    for (uint32_t p = 0, slack = 1 + columns; p < e->system.rows; p++) {
        pnc_int_set(&remainder, has_surplus(e, p) ? flow[slack++] : PNC_INT(0));
        if (e->lacks_min[p])
            pnc_int_subtract(&remainder, remainder, flow[slack]);
        slack += has_deficit(e, p);
        pnc_int_divide(&e->point[p], remainder, flow[0]);
        pnc_int_subtract_product(&remainder, e->point[p], flow[0]);
        pnc_int_add(&e->point[p], e->point[p], get_base(e, p));
        e->rest[p] = compute_ratio(remainder, flow[0]);
    }
    pnc_int_clear(&remainder);
}

/* A flow through column 0 is a marking, and a ranking that excludes it is a bound, negated. */
static bool solve_exactly(pnc_equation *e, bool *has_bound) {
    pnc_system system = {.rows = 2 * e->system.rows};
    pnc_cone cone = {0};
    const bool ok = add_columns(e, &system.columns) && pnc_cone_solve(e->context, &system, &cone);
    *has_bound = ok && pnc_int_is(cone.flow[0], 0);
    for (uint32_t p = 0; *has_bound && p < e->system.rows; p++)
        pnc_int_negate(&e->weights[p], cone.ranking[p]);
    if (ok && !*has_bound)
        apply_flow(e, cone.flow);
    pnc_cone_free(&cone);
    pnc_system_free(&system);
    return ok;
}

bool pnc_equation_solve(pnc_equation *e, pnc_vector *bound) {
    bool has_bound = true;
    if (!query_lp_solver(e, &has_bound) ||
        (has_bound && !are_weights_valid(e) && !solve_exactly(e, &has_bound)))
        return false;
    return !has_bound || pnc_vector_gather(e->context, bound, e->weights, e->system.rows);
}

void pnc_equation_free(pnc_equation *e) {
    pnc_bound_program_free(e->program);
    pnc_ints_free(e->min, e->system.rows);
    pnc_ints_free(e->max, e->system.rows);
    pnc_ints_free(e->weights, e->system.rows);
    pnc_ints_free(e->point, e->system.rows);
    pnc_system_free(&e->system);
    pnc_free(e->has_max);
    pnc_free(e->lacks_min);
    pnc_free(e->rest);
    pnc_free(e->counts);
    pnc_free(e->limits[0]);
    pnc_free(e->limits[1]);
    pnc_free(e->suggested);
}
