/* Lists every projection that the origin reaches: for the rule `explored`, and to refute a formula.
 */
#include "checker/rules/explorer.h"
#include "checker/rules/verify.h"

#include <inttypes.h>

static bool add_projection(pnc_explorer *e, pnc_span projection, uint64_t max) {
    if (pnc_vector_set_find(&e->seen, projection) != PNC_NONE)
        return true;
    PNC_REQUIRE(e->residual_net->context, pnc_count_rows(&e->seen.rows) < max,
                "there are more than the stated %" PRIu64 " markings to explore", max);
    return pnc_residual_net_explore(e->residual_net) &&
           pnc_vector_set_add(e->residual_net->context, &e->seen, projection);
}

static bool check_unsatisfied(pnc_explorer *e, const pnc_formula *goal) {
    pnc_span_add_to(e->tokens, PNC_INT(1), pnc_get_span(&e->here));
    const bool holds = pnc_formula_holds(e->residual_net->net, goal, 0, e->tokens);
    pnc_span_add_to(e->tokens, PNC_INT(-1), pnc_get_span(&e->here));
    PNC_REQUIRE(e->residual_net->context, !holds, "an explored marking satisfies the formula");
    return pnc_charge_work(e->residual_net->context, goal->count);
}

static bool explore_projections(pnc_explorer *e, uint64_t max, const pnc_formula *goal,
                                bool *is_enabled) {
    bool ok = pnc_explorer_start(e) && add_projection(e, (pnc_span){0}, max);
    for (uint32_t i = 0; ok && i < pnc_count_rows(&e->seen.rows); i++) {
        ok = pnc_explorer_visit(e, pnc_get_row(&e->seen.rows, i)) &&
             (!goal || check_unsatisfied(e, goal));
        for (size_t k = 0; ok && k < e->enabled.count; k++) {
            is_enabled[e->enabled.items[k]] = true;
            ok = pnc_explorer_fire(e, e->enabled.items[k]) &&
                 add_projection(e, pnc_get_span(&e->next), max);
        }
    }
    return ok;
}

bool pnc_apply_explored(pnc_residual_net *residual_net, pnc_span forget, uint64_t max,
                        const pnc_formula *goal) {
    pnc_context *context = residual_net->context;
    const pnc_net *net = residual_net->net;
    PNC_SCOPED(pnc_free_at) bool *is_hidden = nullptr, *is_read = nullptr, *is_enabled = nullptr;
    if (!(PNC_NEW(context, is_hidden, net->places) && PNC_NEW(context, is_read, net->places) &&
          PNC_NEW(context, is_enabled, net->transitions)))
        return false;
    pnc_formula_flag_places(net, goal ? goal : &(pnc_formula){0}, is_read);
    PNC_EACH (place, forget) {
        PNC_REQUIRE(context, !is_read[place->index],
                    "`forget` names '%.200s', which the formula reads",
                    pnc_get_id(net, PNC_PLACE, place->index));
        is_hidden[place->index] = true;
    }
    PNC_SCOPED(pnc_explorer_free) pnc_explorer e = {.residual_net = residual_net,
                                                    .hidden = is_hidden};
    const bool ok = explore_projections(&e, max, goal, is_enabled);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        if (!is_enabled[t])
            pnc_residual_net_remove(residual_net, t);
    return ok;
}
