/* Takes the units out of the rows, eliminates, solves each connected part of what remains, and
 * undoes the elimination. */
#include "linear/cone.h"

#include "linear/component_solver.h"
#include "linear/decomposition.h"
#include "linear/elimination.h"
#include "linear/fold.h"

static constexpr int MIN_SIZE_FOR_FOLDING = 64; /* columns left by elimination */

/* A connected part of the remainder. The marks persist from part to part. */
typedef struct {
    pnc_indices columns, rows;
    uint32_t *local_row; /* 1 + a row's number in its part, or 0 */
    bool *taken;         /* by column */
} part;

static bool gather_component(pnc_context *context, pnc_elimination *elimination, uint32_t first,
                             part *p) {
    p->columns.count = p->rows.count = 0;
    p->taken[first] = true;
    bool ok = PNC_PUSH(context, p->columns, first);
    for (size_t next = 0; ok && next < p->columns.count; next++)
        PNC_EACH (entry, pnc_get_span(&elimination->columns[p->columns.items[next]].entries)) {
            if (p->local_row[entry->index])
                continue;
            ok = ok && PNC_PUSH(context, p->rows, entry->index);
            p->local_row[entry->index] = (uint32_t)p->rows.count;
            const pnc_indices *members = &elimination->rows[entry->index].members;
            for (size_t i = 0; ok && i < members->count; i++) {
                const uint32_t column = members->items[i];
                ok = p->taken[column] || PNC_PUSH(context, p->columns, column);
                p->taken[column] = true;
            }
        }
    for (size_t i = 0; i < p->columns.count; i++)
        elimination->columns[p->columns.items[i]].part = first;
    return ok;
}

static bool solve_part(pnc_context *context, const pnc_elimination *elimination, const part *p,
                       pnc_cone *whole) {
    PNC_SCOPED(pnc_system_free) pnc_system system = {.rows = (uint32_t)p->rows.count};
    pnc_vector *entries = &system.columns.entries;
    PNC_SCOPED(pnc_cone_free) pnc_cone cone = {0};
    if (!PNC_NEW(context, system.is_free, p->columns.count))
        return false;
    for (size_t j = 0; j < p->columns.count; j++) {
        const pnc_column *column = &elimination->columns[p->columns.items[j]];
        const size_t begin = entries->count;
        system.is_free[j] = column->is_free;
        PNC_EACH (entry, pnc_get_span(&column->entries))
            if (!pnc_vector_push(context, entries, p->local_row[entry->index] - 1, entry->value))
                return false;
        pnc_vector_normalise(entries, begin);
        if (!pnc_matrix_end_row(context, &system.columns))
            return false;
    }
    if (!pnc_cone_init(context, &system, &cone) || !pnc_solve_part(context, &system, &cone))
        return false;
    for (size_t j = 0; j < p->columns.count; j++)
        pnc_int_set(&whole->flow[p->columns.items[j]], cone.flow[j]);
    for (size_t i = 0; i < p->rows.count; i++)
        pnc_int_set(&whole->ranking[p->rows.items[i]], cone.ranking[i]);
    return true;
}

/* Solves what elimination left, and undoes the elimination. */
static bool finish_solution(pnc_context *context, const pnc_system *system,
                            pnc_elimination *elimination, pnc_cone *cone) {
    part p = {0};
    bool ok = PNC_NEW(context, p.local_row, cone->rows) && PNC_NEW(context, p.taken, cone->columns);
    for (uint32_t j = 0; ok && j < cone->columns; j++)
        if (elimination->columns[j].live && !p.taken[j])
            ok = gather_component(context, elimination, j, &p) &&
                 solve_part(context, elimination, &p, cone);
    pnc_free(p.columns.items);
    pnc_free(p.rows.items);
    pnc_free(p.local_row);
    pnc_free(p.taken);
    context->progress.phase = "undoing the elimination";
    return ok && pnc_undo_elimination(context, system, elimination, cone);
}

static bool solve_folded(pnc_context *context, const pnc_system *system, size_t max_columns,
                         pnc_cone *cone, bool *solved) {
    pnc_folding folding = {0};
    pnc_elimination elimination = {0};
    pnc_cone folded = {0};
    bool ok = pnc_fold_system(context, system, max_columns, &folding);
    if (ok && pnc_count_rows(&folding.system.columns))
        ok = pnc_cone_init(context, &folding.system, &folded) &&
             pnc_eliminate_columns(context, &folding.system, &elimination) &&
             finish_solution(context, &folding.system, &elimination, &folded) &&
             pnc_spread_solution(context, system, &folding, &folded, cone, solved);
    pnc_cone_free(&folded);
    pnc_elimination_free(&elimination);
    pnc_folding_free(&folding);
    return ok;
}

static bool solve_cone(pnc_context *context, const pnc_system *system, pnc_cone *cone) {
    pnc_elimination elimination = {0};
    size_t left = 0;
    bool solved = false;
    context->progress.phase = "eliminating";
    bool ok = pnc_cone_init(context, system, cone) &&
              pnc_eliminate_columns(context, system, &elimination);
    for (uint32_t j = 0; ok && j < cone->columns; j++)
        left += elimination.columns[j].live;
    /* Elimination breaks symmetries, so it is the original that is folded. */
    if (ok && left >= MIN_SIZE_FOR_FOLDING)
        ok = solve_folded(context, system, left, cone, &solved);
    ok = ok && (solved || finish_solution(context, system, &elimination, cone));
    pnc_elimination_free(&elimination);
    return ok;
}

/* A row's unit is the common divisor of its entries, once each column has lost its own. *any says
 * whether some unit is not 1. */
static bool find_units(pnc_context *context, const pnc_system *system, pnc_int *units, bool *any) {
    pnc_int divisor = {0}, quotient = {0};
    bool ok = true;
    for (uint32_t j = 0; ok && j < pnc_count_rows(&system->columns); j++) {
        const pnc_span column = pnc_get_row(&system->columns, j);
        pnc_int_clear(&divisor);
        PNC_EACH (entry, column)
            if (!pnc_int_is(divisor, 1))
                pnc_int_compute_gcd(&divisor, entry->value, divisor);
        PNC_EACH (entry, column)
            if (!pnc_int_is(units[entry->index], 1)) {
                pnc_int_divide(&quotient, entry->value, divisor);
                pnc_int_compute_gcd(&units[entry->index], quotient, units[entry->index]);
            }
        ok = pnc_charge_work(context, pnc_span_count_words(column));
    }
    for (uint32_t p = 0; p < system->rows; p++) {
        pnc_int_raise(&units[p], PNC_INT(1));
        *any |= !pnc_int_is(units[p], 1);
    }
    pnc_int_clear(&divisor);
    pnc_int_clear(&quotient);
    return ok;
}

static bool solve_in_units(pnc_context *context, const pnc_system *system, const pnc_int *units,
                           pnc_cone *cone) {
    pnc_system divided = {.rows = system->rows};
    pnc_fraction *ranking = nullptr;
    bool ok = PNC_NEW(context, ranking, system->rows);
    for (uint32_t j = 0; ok && j < pnc_count_rows(&system->columns); j++)
        ok = pnc_matrix_add_row(context, &divided.columns, pnc_get_row(&system->columns, j));
    for (size_t k = 0; ok && k < divided.columns.entries.count; k++) {
        pnc_entry *entry = &divided.columns.entries.items[k];
        pnc_int_divide(&entry->value, entry->value, units[entry->index]);
    }
    ok = ok && solve_cone(context, &divided, cone);
    for (uint32_t p = 0; ok && p < system->rows; p++) {
        pnc_int_set(&ranking[p].numerator, cone->ranking[p]);
        pnc_fraction_scale(&ranking[p], PNC_INT(1), units[p]);
    }
    ok = ok && pnc_make_ranking_integral(context, system, ranking, cone->ranking);
    pnc_fractions_free(ranking, system->rows);
    pnc_system_free(&divided);
    return ok;
}

bool pnc_cone_solve(pnc_context *context, const pnc_system *system, pnc_cone *cone) {
    pnc_int *units = nullptr;
    bool any = false;
    const bool ok =
        PNC_NEW(context, units, system->rows) && find_units(context, system, units, &any) &&
        (any ? solve_in_units(context, system, units, cone) : solve_cone(context, system, cone));
    pnc_ints_free(units, system->rows);
    return ok;
}
