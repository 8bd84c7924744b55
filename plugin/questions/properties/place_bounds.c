#include "questions/properties/place_bounds.h"

#include "checker/rules/verify.h"
#include "linear/cone.h"

bool pnc_start_place_equation(pnc_context *context, const pnc_net *net, pnc_span origin,
                              pnc_equation *equation) {
    PNC_SCOPED(pnc_residual_net_free) pnc_residual_net residual_net = {0};
    *equation = (pnc_equation){.context = context, .origin = origin, .system.rows = net->places};
    if (!pnc_residual_net_init(context, net, origin, (pnc_span){0}, &residual_net) ||
        !pnc_apply_markable(&residual_net, PNC_FORWARD))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++)
        if (!pnc_matrix_add_row(context, &equation->system.columns,
                                residual_net.is_removed[t] ? (pnc_span){0}
                                                           : pnc_get_change(net, t)))
            return false;
    return pnc_equation_start(equation);
}

/* The cone has a column for each place's weight, and one for each transition's slack. */
bool pnc_bound_all_places(const pnc_equation *equation, pnc_matrix *bounds) {
    pnc_context *context = equation->context;
    PNC_SCOPED(pnc_system_free) pnc_system system = {.rows =
                                                         pnc_count_rows(&equation->system.columns)};
    PNC_SCOPED(pnc_cone_free) pnc_cone cone = {0};
    PNC_SCOPED(pnc_vector_free) pnc_vector weights = {0};
    if (!pnc_matrix_transpose(context, &equation->system.columns, equation->system.rows,
                              &system.columns))
        return false;
    for (uint32_t t = 0; t < system.rows; t++)
        if (!pnc_vector_push(context, &system.columns.entries, t, PNC_INT(1)) ||
            !pnc_matrix_end_row(context, &system.columns))
            return false;
    return pnc_cone_solve(context, &system, &cone) &&
           pnc_vector_gather(context, &weights, cone.flow, equation->system.rows) &&
           (!weights.count || pnc_matrix_add_row(context, bounds, pnc_get_span(&weights)));
}

bool pnc_bound_place(pnc_equation *equation, uint32_t place, pnc_int count, pnc_matrix *bounds) {
    PNC_SCOPED(pnc_vector_free) pnc_vector weights = {0};
    pnc_int_set(&equation->min[place], count);
    const bool ok = pnc_equation_solve(equation, &weights);
    pnc_int_clear(&equation->min[place]);
    return ok && (!weights.count ||
                  pnc_matrix_add_row(equation->context, bounds, pnc_get_span(&weights)));
}
