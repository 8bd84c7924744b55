#include "linear/vertex.h"

#include "linear/basis.h"

/* Past these the interior method is several times as fast, and nobody reads the witness. */
static constexpr int MAX_ROWS = 256;
static constexpr int MAX_COLUMNS = 768;

/* The prices of the advised basis. If it is optimal, they are the whole ranking. */
static bool find_ranking(pnc_context *context, pnc_basis *basis, const long *exponents,
                         const pnc_hint *hint, pnc_cone *cone) {
    pnc_indices basic = {0};
    pnc_int *costs = nullptr;
    long largest = -1;
    bool ok = PNC_NEW(context, costs, cone->columns);
    for (uint32_t j = 0; ok && j < cone->columns; j++) {
        ok = hint->roles[j] == PNC_NONBASIC || PNC_PUSH(context, basic, j);
        largest = hint->roles[j] == PNC_BASIC_S && exponents[j] > largest ? exponents[j] : largest;
    }
    for (uint32_t j = 0; ok && j < cone->columns; j++)
        if (hint->roles[j] == PNC_BASIC_S)
            pnc_int_shift(&costs[j], PNC_INT(-1), (size_t)(largest - exponents[j]));
    ok = ok &&
         (largest < 0 ||
          (pnc_basis_factor(context, basis, basic.items, basic.count, basic.count, hint->slack) &&
           pnc_basis_correct(context, basis, true, costs, cone->ranking, &(long){0})));
    pnc_free(basic.items);
    pnc_ints_free(costs, cone->columns);
    return ok;
}

/* Gives each column on which the ranking is level its least flow, and lets the basis balance that.
 */
static bool find_flow(pnc_context *context, pnc_basis *basis, const long *exponents,
                      const pnc_hint *hint, pnc_cone *cone) {
    const pnc_system *system = basis->system;
    pnc_indices level = {0};
    pnc_int *balance = nullptr, rise = {0};
    size_t preferred = 0;
    bool ok = PNC_NEW(context, balance, cone->rows);
    for (int basic = 1; basic >= 0; basic--) {
        preferred = level.count;
        for (uint32_t j = 0; ok && j < cone->columns; j++) {
            pnc_span_compute_dot_product(&rise, pnc_get_row(&system->columns, j), cone->ranking);
            if ((hint->roles[j] != PNC_NONBASIC) != basic || !pnc_int_is(rise, 0))
                continue;
            pnc_int_shift(&cone->flow[j], PNC_INT(!pnc_is_free(system, j)), (size_t)exponents[j]);
            pnc_span_add_to(balance, cone->flow[j], pnc_get_row(&system->columns, j));
            ok = PNC_PUSH(context, level, j);
        }
    }
    ok = ok && (!level.count ||
                (pnc_basis_factor(context, basis, level.items, preferred, level.count, nullptr) &&
                 pnc_basis_correct(context, basis, false, balance, cone->flow, &(long){0})));
    pnc_free(level.items);
    pnc_ints_free(balance, cone->rows);
    pnc_int_clear(&rise);
    return ok;
}

bool pnc_apply_basis_hint(pnc_context *context, const pnc_system *system,
                          const pnc_scaling *scaling, const pnc_hint *hint, pnc_cone *cone,
                          bool *solved) {
    pnc_basis basis = {.system = system, .prime = PNC_FIRST_PRIME};
    const bool ok = find_ranking(context, &basis, scaling->columns, hint, cone) &&
                    find_flow(context, &basis, scaling->columns, hint, cone) &&
                    pnc_cone_check(context, system, cone, solved);
    pnc_basis_free(&basis);
    return ok;
}

bool pnc_solve_at_vertex(pnc_context *context, const pnc_system *system, pnc_cone *cone,
                         bool *solved) {
    pnc_scaling scaling = {0};
    pnc_hint hint = {0};
    if (context->methods[PNC_LP_SOLVE].is_disabled || cone->rows > MAX_ROWS ||
        cone->columns > MAX_COLUMNS)
        return true;
    context->progress.phase = "solving a linear program";
    const bool ok =
        pnc_scale_system(context, system, 2 * PNC_HARMLESS_BITS, &scaling) &&
        PNC_NEW(context, hint.roles, cone->columns) && PNC_NEW(context, hint.slack, cone->rows) &&
        pnc_suggest_basis(context, system, &scaling, &hint) &&
        (!hint.given || pnc_apply_basis_hint(context, system, &scaling, &hint, cone, solved));
    pnc_free(hint.roles);
    pnc_free(hint.slack);
    pnc_scaling_free(&scaling);
    return ok;
}
