#include "linear/component_solver.h"

#include "linear/interior/reals.h"
#include "linear/interior/separation.h"
#include "linear/simplex.h"
#include "linear/vertex.h"

static constexpr int FEW_ROWS = 8;
static constexpr int LONG_ENTRY = 64; /* bits */
static constexpr int MAX_SEPARATIONS = 3;
static constexpr int SECOND_PRECISION = 128; /* bits */

/* Stops as soon as some rows are separated. Long entries can make rows nearly dependent from the
 * start, or on the columns that the path leaves. */
static bool try_doubles(pnc_interior *interior, bool may_separate, pnc_separation *separation,
                        pnc_cone *cone, bool *solved) {
    if (may_separate && !pnc_separate_rows(interior, separation))
        return false;
    if (separation->rows.count)
        return true;
    return pnc_solve_at_vertex(interior->context, interior->original, cone, solved) &&
           (*solved || pnc_interior_solve(interior, PNC_DOUBLE_BITS, cone, solved)) &&
           (*solved || !may_separate || pnc_separate_rows(interior, separation));
}

// NOLINTNEXTLINE(misc-no-recursion): bounded by `separations`
static bool solve_component(pnc_context *context, const pnc_system *system, int separations,
                            pnc_cone *cone) {
    pnc_interior interior = {context, .original = system};
    pnc_separation separation = {0};
    pnc_cone separated = {0};
    bool solved = false;
    const bool may_separate = separations && pnc_has_long_entries(system);
    bool ok = try_doubles(&interior, may_separate, &separation, cone, &solved);
    if (ok && separation.rows.count) {
        ok = pnc_cone_init(context, &separation.system, &separated) &&
             solve_component(context, &separation.system, separations - 1, &separated) &&
             pnc_join_rows(context, &separation, separated.ranking);
        if (ok)
            pnc_interior_take(&interior, &separated, cone);
    } else {
        for (size_t bits = SECOND_PRECISION; ok && !solved; bits *= 2)
            ok = pnc_interior_solve(&interior, bits, cone, &solved);
    }
    pnc_interior_free(&interior);
    pnc_separation_free(&separation);
    pnc_cone_free(&separated);
    return ok;
}

bool pnc_solve_part(pnc_context *context, const pnc_system *system, pnc_cone *cone) {
    const bool is_tiny = system->rows <= FEW_ROWS && pnc_count_entry_bits(system) >= LONG_ENTRY;
    bool solved = false;
    return (!is_tiny || pnc_solve_by_pivots(context, system, cone, &solved)) &&
           (solved || solve_component(context, system, MAX_SEPARATIONS, cone));
}
