#include "linear/system.h"

bool pnc_cone_init(pnc_context *context, const pnc_system *system, pnc_cone *cone) {
    cone->columns = pnc_count_rows(&system->columns);
    cone->rows = system->rows;
    return PNC_NEW(context, cone->flow, cone->columns) &&
           PNC_NEW(context, cone->ranking, cone->rows);
}

bool pnc_cone_check(pnc_context *context, const pnc_system *system, const pnc_cone *cone,
                    bool *valid) {
    pnc_int *balance = nullptr, rise = {0};
    if (!PNC_NEW(context, balance, cone->rows))
        return false;
    *valid = true;
    for (uint32_t j = 0; j < cone->columns; j++) {
        const int flows = pnc_is_free(system, j) ? 1 : pnc_int_get_sign(cone->flow[j]);
        pnc_span_add_to(balance, cone->flow[j], pnc_get_row(&system->columns, j));
        pnc_span_compute_dot_product(&rise, pnc_get_row(&system->columns, j), cone->ranking);
        *valid &= flows >= 0 && pnc_int_get_sign(rise) == !flows;
    }
    for (uint32_t p = 0; p < cone->rows; p++)
        *valid &= pnc_int_is(balance[p], 0);
    pnc_ints_free(balance, cone->rows);
    pnc_int_clear(&rise);
    return true;
}

void pnc_cone_free(pnc_cone *cone) {
    pnc_ints_free(cone->flow, cone->columns);
    pnc_ints_free(cone->ranking, cone->rows);
    *cone = (pnc_cone){0};
}

void pnc_system_free(pnc_system *system) {
    pnc_matrix_free(&system->columns);
    pnc_free(system->is_free);
    *system = (pnc_system){0};
}
