/* Sparse left-looking LU factorisation modulo a 62-bit prime. */
#include "linear/basis.h"

#include "base/table.h"
#include "linear/triangle.h"

#include <string.h>

/* a * b / 2^64: the plain product, when one factor is in Montgomery's form. */
static uint64_t times(const pnc_basis *basis, uint64_t a, uint64_t b) {
    const pnc_wide product = (pnc_wide)a * b;
    const uint64_t multiple = (uint64_t)product * basis->minus_inverse;
    const uint64_t result = (uint64_t)((product + (pnc_wide)multiple * basis->prime) >> 64);
    return result >= basis->prime ? result - basis->prime : result;
}

static uint64_t subtract_modulo(const pnc_basis *basis, uint64_t a, uint64_t b) {
    return a - b + (a < b ? basis->prime : 0);
}

static uint64_t convert_to_montgomery(const pnc_basis *basis, uint64_t a) {
    return times(basis, a, basis->square);
}

/* In and out in Montgomery's form, by Fermat's little theorem. */
static uint64_t invert_modulo(const pnc_basis *basis, uint64_t a) {
    uint64_t result = convert_to_montgomery(basis, 1);
    for (uint64_t exponent = basis->prime - 2; exponent; exponent /= 2) {
        if (exponent % 2)
            result = times(basis, result, a);
        a = times(basis, a, a);
    }
    return result;
}

void pnc_basis_change_prime(pnc_basis *basis) {
    mpz_t candidate;
    mpz_init_set_ui(candidate, basis->prime);
    do
        mpz_sub_ui(candidate, candidate, 2);
    while (!mpz_probab_prime_p(candidate, 30));
    basis->prime = mpz_get_ui(candidate);
    mpz_clear(candidate);
}

typedef struct {
    pnc_context *context;
    pnc_basis *basis;
    const bool *ignored;
    uint64_t *work;     /* by row; zero between columns */
    uint32_t *pivot_of; /* by row: 1 + its pivot's number, or 0 */
    uint64_t *pending;  /* a bit for each pivot whose row the work column touches */
    bool *listed;       /* by row: in `touched` */
    uint32_t *touched;  /* the other rows that it touches */
    size_t touched_count;
} factoriser;

static void subtract_column(factoriser *f, uint32_t row, uint64_t value) {
    const uint32_t pivot = f->pivot_of[row];
    f->work[row] = subtract_modulo(f->basis, f->work[row], value);
    if (pivot) {
        f->pending[(pivot - 1) / 64] |= UINT64_C(1) << (pivot - 1) % 64;
    } else if (!f->listed[row]) {
        f->listed[row] = true;
        f->touched[f->touched_count++] = row;
    }
}

/* Adds a multiple of a column to the work column; the factor is in Montgomery's form. */
static void scatter_column(factoriser *f, uint32_t column, uint64_t factor) {
    const pnc_basis *basis = f->basis;
    PNC_EACH (entry, pnc_get_row(&basis->system->columns, column))
        if (!f->ignored || !f->ignored[entry->index])
            subtract_column(
                f, entry->index,
                subtract_modulo(
                    basis, 0,
                    times(basis, pnc_int_get_residue(entry->value, basis->prime), factor)));
}

/* Clears the pivots' rows from the work column, in order, noting the multiples. */
static void clear_pivot_rows(factoriser *f) {
    pnc_basis *basis = f->basis;
    for (size_t word = 0; word * 64 < basis->pivots.count; word++)
        while (f->pending[word]) {
            const uint32_t k = (uint32_t)(word * 64) + (uint32_t)__builtin_ctzll(f->pending[word]);
            const pnc_pivot pivot = basis->pivots.items[k];
            const uint64_t multiple = f->work[pivot.row];
            f->pending[word] &= f->pending[word] - 1;
            if (!multiple)
                continue;
            f->work[pivot.row] = 0;
            pnc_residue *residues = basis->residues.items;
            residues[basis->residues.count++] =
                (pnc_residue){k, convert_to_montgomery(basis, multiple)};
            for (size_t i = pivot.middle; i < pivot.end; i++)
                subtract_column(f, residues[i].index, times(basis, multiple, residues[i].value));
            f->context->work += pivot.end - pivot.middle;
        }
}

/* Clears the pivots' rows and says whether anything is left. If so, and `column` is not PNC_NONE,
 * that becomes the next pivot, in the row `requested` if it can. */
static bool try_pivot(factoriser *f, uint32_t column, uint32_t requested, bool *independent) {
    pnc_basis *basis = f->basis;
    const size_t begin = basis->residues.count;
    if (!PNC_RESERVE(f->context, basis->residues, basis->system->rows) ||
        !PNC_RESERVE(f->context, basis->pivots, 1))
        return false;
    clear_pivot_rows(f);
    pnc_pivot pivot = {.column = column, .row = PNC_NONE, .middle = basis->residues.count};
    for (size_t i = 0; i < f->touched_count; i++) {
        const uint32_t row = f->touched[i];
        if (f->work[row] && (pivot.row == PNC_NONE || row == requested))
            pivot.row = row;
    }
    *independent = pivot.row != PNC_NONE;
    const bool keep = *independent && column != PNC_NONE;
    if (keep)
        pivot.inverse = invert_modulo(basis, convert_to_montgomery(basis, f->work[pivot.row]));
    const uint64_t scale = convert_to_montgomery(basis, pivot.inverse);
    for (; f->touched_count; f->touched_count--) {
        const uint32_t row = f->touched[f->touched_count - 1];
        if (keep && f->work[row] && row != pivot.row)
            basis->residues.items[basis->residues.count++] =
                (pnc_residue){row, times(basis, f->work[row], scale)};
        f->work[row] = 0;
        f->listed[row] = false;
    }
    pivot.end = basis->residues.count;
    if (keep) {
        basis->pivots.items[basis->pivots.count++] = pivot;
        f->pivot_of[pivot.row] = (uint32_t)basis->pivots.count;
    } else {
        basis->residues.count = begin;
    }
    return pnc_charge_work(f->context, 64);
}

/* Adds further columns while any is independent. A random combination of all that are left tells,
 * far more cheaply than trying each. */
static bool complete_basis(factoriser *f, const uint32_t *columns, size_t count) {
    const pnc_basis *basis = f->basis;
    uint64_t random = basis->prime;
    bool ok = true, more = true, independent = false;
    for (size_t i = 0, misses = 0; ok && i < count && basis->pivots.count < basis->system->rows;
         i++) {
        if (!independent && (misses & (misses - 1)) == 0) {
            for (size_t k = i; k < count; k++)
                scatter_column(f, columns[k], pnc_generate_random(&random) % basis->prime);
            ok = try_pivot(f, PNC_NONE, PNC_NONE, &more);
        }
        if (!ok || !more)
            break;
        scatter_column(f, columns[i], convert_to_montgomery(basis, 1));
        ok = try_pivot(f, columns[i], PNC_NONE, &independent);
        misses += !independent;
    }
    return ok;
}

bool pnc_basis_factor(pnc_context *context, pnc_basis *basis, const uint32_t *candidates,
                      size_t preferred, size_t count, const bool *ignored) {
    const size_t rows = basis->system->rows;
    uint64_t inverse = 1;
    for (int i = 0; i < 6; i++)
        inverse *= 2 - basis->prime * inverse;
    basis->minus_inverse = -inverse;
    basis->square = (uint64_t)(-(pnc_wide)basis->prime % basis->prime);
    basis->pivots.count = basis->residues.count = 0;

    factoriser f = {.context = context, .basis = basis, .ignored = ignored};
    pnc_indices order = {0}, pivot_rows = {0};
    bool ok = PNC_NEW(context, f.work, rows) && PNC_NEW(context, f.pivot_of, rows) &&
              PNC_NEW(context, f.pending, rows / 64 + 1) && PNC_NEW(context, f.listed, rows) &&
              PNC_NEW(context, f.touched, rows) &&
              pnc_find_triangle(context, basis->system, candidates, preferred, ignored, &order,
                                &pivot_rows);
    for (size_t i = 0; ok && i < pivot_rows.count; i++) {
        scatter_column(&f, order.items[i], convert_to_montgomery(basis, 1));
        ok = try_pivot(&f, order.items[i], pivot_rows.items[i], &(bool){false});
    }
    ok = ok &&
         (!preferred ||
          complete_basis(&f, order.items + pivot_rows.count, preferred - pivot_rows.count)) &&
         (preferred == count || complete_basis(&f, candidates + preferred, count - preferred));
    pnc_free(f.work);
    pnc_free(f.pivot_of);
    pnc_free(f.pending);
    pnc_free(f.listed);
    pnc_free(f.touched);
    pnc_free(order.items);
    pnc_free(pivot_rows.items);
    return ok;
}

static void subtract_multiple(const pnc_basis *basis, uint64_t *dense, uint64_t multiple,
                              size_t from, size_t to) {
    const pnc_residue *residues = basis->residues.items;
    for (size_t i = from; multiple && i < to; i++)
        dense[residues[i].index] = subtract_modulo(basis, dense[residues[i].index],
                                                   times(basis, multiple, residues[i].value));
}

static uint64_t subtract_products(const pnc_basis *basis, uint64_t value, const uint64_t *dense,
                                  size_t from, size_t to) {
    const pnc_residue *residues = basis->residues.items;
    for (size_t i = from; i < to; i++)
        value = subtract_modulo(basis, value,
                                times(basis, dense[residues[i].index], residues[i].value));
    return value;
}

void pnc_basis_solve_modular(const pnc_basis *basis, bool transposed, uint64_t *by_row,
                             uint64_t *by_pivot) {
    const pnc_pivot *pivots = basis->pivots.items;
    const size_t rank = basis->pivots.count;
    if (transposed) {
        memset(by_row, 0, basis->system->rows * sizeof *by_row);
        for (size_t k = 0; k < rank; k++)
            by_pivot[k] = times(basis, pivots[k].inverse,
                                subtract_products(basis, by_pivot[k], by_pivot,
                                                  k ? pivots[k - 1].end : 0, pivots[k].middle));
        for (size_t k = rank; k--;)
            by_row[pivots[k].row] =
                subtract_products(basis, by_pivot[k], by_row, pivots[k].middle, pivots[k].end);
        return;
    }
    for (size_t k = 0; k < rank; k++) {
        by_pivot[k] = by_row[pivots[k].row];
        subtract_multiple(basis, by_row, by_pivot[k], pivots[k].middle, pivots[k].end);
    }
    for (size_t k = rank; k--;) {
        by_pivot[k] = times(basis, by_pivot[k], pivots[k].inverse);
        subtract_multiple(basis, by_pivot, by_pivot[k], k ? pivots[k - 1].end : 0,
                          pivots[k].middle);
    }
}

void pnc_basis_free(pnc_basis *basis) {
    pnc_free(basis->pivots.items);
    pnc_free(basis->residues.items);
}

bool pnc_find_rank(pnc_context *context, const pnc_system *system, const bool *ignored,
                   uint32_t *rank) {
    pnc_basis basis = {.system = system, .prime = PNC_FIRST_PRIME};
    pnc_indices columns = {0};
    bool ok = true;
    for (uint32_t j = 0; ok && j < pnc_count_rows(&system->columns); j++)
        ok = (ignored && ignored[j]) || PNC_PUSH(context, columns, j);
    ok = ok &&
         pnc_basis_factor(context, &basis, columns.items, columns.count, columns.count, nullptr);
    *rank = (uint32_t)basis.pivots.count;
    pnc_basis_free(&basis);
    pnc_free(columns.items);
    return ok;
}
