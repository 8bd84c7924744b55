#include "linear/bounds.h"

#include "linear/cone.h"

#include <math.h>

bool pnc_bounder_start(pnc_bounder *b) {
    const uint32_t rows = b->system.rows;
    return PNC_NEW(b->context, b->forbidden, pnc_count_rows(&b->system.columns)) &&
           PNC_NEW(b->context, b->excess, rows) && PNC_NEW(b->context, b->suggested, rows) &&
           PNC_NEW(b->context, b->weights, rows) &&
           pnc_bound_program_new(b->context, &b->system, b->forbidden, &b->program);
}

void pnc_bounder_allow_column(pnc_bounder *b, uint32_t column, bool allowed) {
    b->forbidden[column] = !allowed;
    if (b->program)
        pnc_bound_program_announce(b->program, column);
}

/* The denominator of the first convergent of a continued fraction that is near enough. */
static double get_denominator(double value) {
    double before = 0, last = 1;
    for (double rest = value; last < 1e6 && fabs(value * last - round(value * last)) > 1e-6;) {
        rest = 1 / (rest - floor(rest));
        const double next = floor(rest) * last + before;
        before = last;
        last = next;
    }
    return last;
}

void pnc_round_weights(const double *suggested, uint32_t count, pnc_int *weights) {
    double largest = 1e-9, scale = 1;
    for (uint32_t p = 0; p < count; p++)
        largest = fmax(largest, fabs(suggested[p]));
    for (uint32_t p = 0; p < count && scale < 1e12; p++)
        if (suggested[p] != 0)
            scale *= get_denominator(fabs(suggested[p]) / largest * scale);
    for (uint32_t p = 0; p < count; p++)
        pnc_int_set(&weights[p],
                    PNC_INT(scale < 1e12 ? llround(suggested[p] / largest * scale) : 0));
}

static bool are_weights_valid(const pnc_bounder *b, pnc_span marking) {
    pnc_int sum = {0}, cap = {0};
    pnc_span_compute_dot_product(&sum, marking, b->weights);
    pnc_span_compute_dot_product(&cap, b->origin, b->weights);
    bool holds = pnc_int_is_less(cap, sum);
    for (uint32_t j = 0; holds && j < pnc_count_rows(&b->system.columns); j++) {
        pnc_span_compute_dot_product(&sum, pnc_get_row(&b->system.columns, j), b->weights);
        holds = b->forbidden[j] || pnc_int_get_sign(sum) <= 0;
    }
    pnc_int_clear(&sum);
    pnc_int_clear(&cap);
    return holds;
}

/* With a column that loses each token, and one from the marking back to the origin: a ranking that
 * excludes the last is a bound, negated. */
static bool solve_exactly(pnc_bounder *b, pnc_span marking) {
    pnc_context *context = b->context;
    PNC_SCOPED(pnc_system_free) pnc_system system = {.rows = b->system.rows};
    pnc_matrix *columns = &system.columns;
    PNC_SCOPED(pnc_cone_free) pnc_cone cone = {0};
    if (!pnc_vector_combine(context, &columns->entries, PNC_INT(1), b->origin, PNC_INT(-1),
                            marking) ||
        !pnc_matrix_end_row(context, columns))
        return false;
    for (uint32_t j = 0; j < pnc_count_rows(&b->system.columns); j++)
        if (!b->forbidden[j] &&
            !pnc_matrix_add_row(context, columns, pnc_get_row(&b->system.columns, j)))
            return false;
    for (uint32_t p = 0; p < system.rows; p++)
        if (!pnc_vector_push(context, &columns->entries, p, PNC_INT(-1)) ||
            !pnc_matrix_end_row(context, columns))
            return false;
    if (!pnc_cone_solve(context, &system, &cone) || !pnc_charge_work(context, 4000))
        return false;
    for (uint32_t p = 0; p < system.rows; p++)
        pnc_int_negate(&b->weights[p], cone.ranking[p]);
    return true;
}

/* Leaves *maybe true unless lp_solve sees no bound. */
static bool query_lp_solver(pnc_bounder *b, pnc_span marking, bool *maybe) {
    constexpr int MAX_BITS = 40;

    bool fits = b->program;
    memset(b->excess, 0, b->system.rows * sizeof *b->excess);
    for (int sign = -1; sign <= 1; sign += 2)
        PNC_EACH (entry, sign < 0 ? b->origin : marking) {
            fits &= pnc_int_count_bits(entry->value) <= MAX_BITS;
            b->excess[entry->index] += sign * pnc_int_to_scaled_double(entry->value, 0);
        }
    if (!fits)
        return true;
    if (!pnc_bound_program_suggest(b->program, b->excess, b->suggested, maybe))
        return false;
    for (uint32_t p = 0; *maybe && p < b->system.rows; p++)
        b->suggested[p] = fmax(b->suggested[p], 0);
    if (*maybe)
        pnc_round_weights(b->suggested, b->system.rows, b->weights);
    return true;
}

bool pnc_bounder_find(pnc_bounder *b, pnc_span marking, pnc_vector *bound) {
    bool maybe = true;
    pnc_vector_truncate(bound, 0);
    if (!query_lp_solver(b, marking, &maybe))
        return false;
    if (!maybe)
        return true;
    if (!are_weights_valid(b, marking)) {
        if (!solve_exactly(b, marking))
            return false;
        if (!are_weights_valid(b, marking))
            return true;
    }
    return pnc_vector_gather(b->context, bound, b->weights, b->system.rows);
}

void pnc_bounder_free(pnc_bounder *b) {
    pnc_bound_program_free(b->program);
    pnc_ints_free(b->weights, b->system.rows);
    pnc_system_free(&b->system);
    pnc_free(b->forbidden);
    pnc_free(b->excess);
    pnc_free(b->suggested);
}
