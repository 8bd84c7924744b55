/* Lifts a solution modulo a prime to ever higher powers of it, until rational reconstruction
 * gives one that checks exactly. */
#include "linear/basis.h"

static constexpr int LEADING_BITS = 53; /* what a double holds exactly */

typedef struct {
    const pnc_basis *basis;
    bool transposed;
    size_t equations, unknowns;
    pnc_int *residual, *product; /* by equation */
    pnc_int *digits, *expansion; /* by unknown */
    uint64_t *right, *solution;  /* the same, modulo the prime */
    pnc_int modulus;
} lifter;

/* Where the k-th equation of the basis's square system stands among all equations. */
static size_t get_equation(const lifter *l, size_t k) {
    return l->transposed ? k : l->basis->pivots.items[k].row;
}

/* product = B x, or x B */
static void multiply_matrix(lifter *l, const pnc_int *x) {
    const pnc_basis *basis = l->basis;
    for (size_t i = 0; !l->transposed && i < l->equations; i++)
        pnc_int_clear(&l->product[i]);
    for (size_t k = 0; k < basis->pivots.count; k++) {
        const pnc_span column = pnc_get_row(&basis->system->columns, basis->pivots.items[k].column);
        if (l->transposed)
            pnc_span_compute_dot_product(&l->product[k], column, x);
        else
            pnc_span_add_to(l->product, x[k], column);
    }
}

/* Adds one digit to the expansion. */
static void lift_solution(lifter *l) {
    const pnc_basis *basis = l->basis;
    const pnc_int prime = PNC_INT(basis->prime);
    for (size_t i = 0; i < l->equations; i++)
        l->right[i] = pnc_int_get_residue(l->residual[i], basis->prime);
    pnc_basis_solve_modular(basis, l->transposed, l->transposed ? l->solution : l->right,
                            l->transposed ? l->right : l->solution);
    for (size_t i = 0; i < l->unknowns; i++) {
        l->digits[i] = PNC_INT(l->solution[i]);
        pnc_int_add_product(&l->expansion[i], l->modulus, l->digits[i]);
    }
    multiply_matrix(l, l->digits);
    for (size_t k = 0; k < basis->pivots.count; k++) {
        pnc_int *residual = &l->residual[get_equation(l, k)];
        pnc_int_subtract(residual, *residual, l->product[get_equation(l, k)]);
        pnc_int_divide(residual, *residual, prime);
    }
    pnc_int_multiply(&l->modulus, l->modulus, prime);
}

/* *result = a * b, as the remainder nearest to 0. */
static void multiply_modulo(pnc_int *result, pnc_int a, pnc_int b, pnc_int modulus) {
    pnc_int other = {0};
    pnc_int_multiply(result, a, b);
    pnc_int_divide(&other, *result, modulus);
    pnc_int_subtract_product(result, other, modulus);
    pnc_int_subtract(&other, modulus, *result);
    if (pnc_int_is_less(other, *result))
        pnc_int_negate(result, other);
    pnc_int_clear(&other);
}

/* pair = matrix * pair */
static void transform_residual(pnc_int pair[2], int64_t matrix[2][2]) {
    pnc_int first = {0};
    pnc_int_multiply(&first, pair[0], PNC_INT(matrix[0][0]));
    pnc_int_add_product(&first, pair[1], PNC_INT(matrix[0][1]));
    pnc_int_multiply(&pair[1], pair[1], PNC_INT(matrix[1][1]));
    pnc_int_add_product(&pair[1], pair[0], PNC_INT(matrix[1][0]));
    pnc_int_take(&pair[0], first);
}

/* Takes those steps of Euclid's algorithm that the leading bits of the remainders decide, as by
 * Lehmer. Together they remove fewer than LEADING_BITS bits. False if there is no such step. */
static bool run_leading_steps(pnc_int remainders[2], pnc_int factors[2]) {
    const long shift = LEADING_BITS - (long)pnc_int_count_bits(remainders[0]);
    int64_t a = (int64_t)pnc_int_to_scaled_double(remainders[0], shift);
    int64_t b = (int64_t)pnc_int_to_scaled_double(remainders[1], shift), m[2][2] = {{1, 0}, {0, 1}};
    while (b + m[1][0] > 0 && b + m[1][1] > 0) {
        const int64_t quotient = (a + m[0][0]) / (b + m[1][0]), rest = a - quotient * b;
        if (quotient != (a + m[0][1]) / (b + m[1][1]))
            break;
        for (size_t k = 0; k < 2; k++) {
            const int64_t next = m[0][k] - quotient * m[1][k];
            m[0][k] = m[1][k];
            m[1][k] = next;
        }
        a = b;
        b = rest;
    }
    if (!m[0][1])
        return false;
    transform_residual(remainders, m);
    transform_residual(factors, m);
    return true;
}

/* pair = (its second, its first less `quotient` times that) */
static void run_lifting_step(pnc_int pair[2], pnc_int quotient) {
    pnc_int next = pair[0];
    pnc_int_subtract_product(&next, quotient, pair[1]);
    pair[0] = pair[1];
    pair[1] = next;
}

/* Multiplies *denominator by the factor that brings `value` down to `bits` bits, modulo `modulus`:
 * Euclid's algorithm, stopped halfway. */
static void extend_denominator(pnc_int *denominator, pnc_int value, pnc_int modulus, size_t bits) {
    pnc_int remainders[2] = {pnc_int_copy(modulus), {0}}, factors[2] = {{0}, PNC_INT(1)};
    pnc_int quotient = {0};
    pnc_int_set_absolute(&remainders[1], value);
    while (pnc_int_count_bits(remainders[1]) > bits) {
        if (pnc_int_count_bits(remainders[1]) > bits + LEADING_BITS &&
            run_leading_steps(remainders, factors))
            continue;
        pnc_int_divide(&quotient, remainders[0], remainders[1]);
        run_lifting_step(remainders, quotient);
        run_lifting_step(factors, quotient);
    }
    pnc_int_set_absolute(&factors[1], factors[1]);
    pnc_int_multiply(denominator, *denominator, factors[1]);
    for (size_t i = 0; i < 2; i++) {
        pnc_int_clear(&remainders[i]);
        pnc_int_clear(&factors[i]);
    }
    pnc_int_clear(&quotient);
}

/* Whether the expansion so far stands for a rational solution. */
static bool reconstruct_rationals(pnc_context *context, lifter *l, const pnc_int *right,
                                  pnc_int *solution, pnc_int *denominator) {
    const size_t bits = pnc_int_count_bits(l->modulus) / 2 - 1;
    size_t stale = 0;
    pnc_int_set(denominator, PNC_INT(1));
    for (size_t i = 0; i < l->unknowns; i++) {
        multiply_modulo(&solution[i], l->expansion[i], *denominator, l->modulus);
        if (pnc_int_count_bits(solution[i]) > bits) {
            extend_denominator(denominator, solution[i], l->modulus, bits);
            stale = i + 1;
        }
        if (pnc_int_count_bits(*denominator) > bits || !pnc_charge_work(context, bits))
            return false;
    }
    for (size_t i = 0; i < stale; i++)
        multiply_modulo(&solution[i], l->expansion[i], *denominator, l->modulus);
    multiply_matrix(l, solution);
    for (size_t k = 0; k < l->basis->pivots.count; k++) {
        pnc_int *product = &l->product[get_equation(l, k)];
        pnc_int_subtract_product(product, right[get_equation(l, k)], *denominator);
        if (!pnc_int_is(*product, 0))
            return false;
    }
    return true;
}

/* Solves B x = right on the basis's rows, with `right` by row and x by pivot; or, transposed, x B =
 * right, with `right` by pivot and x by row. x is `solution` over a positive `denominator`. */
static bool solve_system(pnc_context *context, const pnc_basis *basis, bool transposed,
                         const pnc_int *right, pnc_int *solution, pnc_int *denominator) {
    const size_t rank = basis->pivots.count, rows = basis->system->rows;
    lifter l = {.basis = basis,
                .transposed = transposed,
                .equations = transposed ? rank : rows,
                .unknowns = transposed ? rows : rank,
                .modulus = PNC_INT(1)};
    bool ok = PNC_NEW(context, l.residual, l.equations) &&
              PNC_NEW(context, l.product, l.equations) && PNC_NEW(context, l.right, l.equations) &&
              PNC_NEW(context, l.digits, l.unknowns) && PNC_NEW(context, l.expansion, l.unknowns) &&
              PNC_NEW(context, l.solution, l.unknowns);
    for (size_t k = 0; ok && k < rank; k++)
        pnc_int_set(&l.residual[get_equation(&l, k)], right[get_equation(&l, k)]);
    for (size_t length = 1, next_try = 1; ok; length++) {
        lift_solution(&l);
        if (length == next_try && reconstruct_rationals(context, &l, right, solution, denominator))
            break;
        if (length == next_try)
            next_try += 1 + length / 3;
        ok = pnc_charge_work(context, basis->residues.count + rows * (32 + length));
    }
    pnc_ints_free(l.residual, l.equations);
    pnc_ints_free(l.product, l.equations);
    pnc_ints_free(l.expansion, l.unknowns);
    pnc_free(l.digits);
    pnc_free(l.right);
    pnc_free(l.solution);
    pnc_int_clear(&l.modulus);
    return ok;
}

bool pnc_basis_correct(pnc_context *context, const pnc_basis *basis, bool transposed,
                       const pnc_int *error, pnc_int *point, long *moved) {
    const pnc_pivot *pivots = basis->pivots.items;
    const size_t rank = basis->pivots.count, rows = basis->system->rows,
                 size = transposed ? rows : pnc_count_rows(&basis->system->columns);
    pnc_int *right = nullptr, *change = nullptr,
            denominator = {0}; /* `right` borrows its numbers */
    bool ok = PNC_NEW(context, right, rank) && PNC_NEW(context, change, rows);
    for (size_t k = 0; ok && transposed && k < rank; k++)
        right[k] = error[pivots[k].column];
    ok = ok &&
         solve_system(context, basis, transposed, transposed ? right : error, change, &denominator);
    for (size_t i = 0; ok && i < size; i++) {
        pnc_int_multiply(&point[i], point[i], denominator);
        ok = pnc_charge_work(context, 1 + pnc_int_count_words(point[i]));
    }
    *moved = 0;
    for (size_t k = 0; ok && k < rank; k++) {
        const pnc_int own = change[transposed ? pivots[k].row : k];
        const long bits = (long)pnc_int_count_bits(own) - (long)pnc_int_count_bits(denominator) + 1;
        pnc_int *part = &point[transposed ? pivots[k].row : pivots[k].column];
        pnc_int_subtract(part, *part, own);
        *moved = bits > *moved ? bits : *moved;
    }
    if (ok)
        pnc_ints_make_coprime(point, size);
    pnc_free(right);
    pnc_ints_free(change, rows);
    pnc_int_clear(&denominator);
    return ok;
}
