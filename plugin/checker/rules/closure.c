/* Explores a closure. */
#include "checker/rules/explorer.h"
#include "checker/rules/verify.h"

#include <inttypes.h>

static bool add_successors(pnc_explorer *e, pnc_span from, uint64_t max, pnc_span absent) {
    pnc_context *context = e->residual_net->context;
    bool ok = pnc_explorer_visit(e, from);
    for (size_t i = 0; ok && i < e->enabled.count; i++) {
        if (!pnc_explorer_fire(e, e->enabled.items[i]))
            return false;
        const pnc_span next = pnc_get_span(&e->next);
        PNC_REQUIRE(context, !pnc_span_equal(next, absent),
                    "the closure holds the marking that it should rule out");
        if (pnc_vector_set_find(&e->seen, next) != PNC_NONE)
            continue;
        PNC_REQUIRE(context, pnc_count_rows(&e->seen.rows) < max,
                    "the closure has more than the stated %" PRIu64 " markings", max);
        ok = pnc_residual_net_explore(e->residual_net) &&
             pnc_vector_set_add(context, &e->seen, next);
    }
    return ok;
}

bool pnc_check_closure(pnc_residual_net *residual_net, pnc_direction direction, uint64_t max,
                       pnc_span absent) {
    pnc_explorer e = {.residual_net = residual_net, .direction = direction};
    pnc_vector difference = {0};
    bool ok = pnc_explorer_start(&e) &&
              pnc_vector_combine(residual_net->context, &difference, PNC_INT(1), absent,
                                 PNC_INT(-1), pnc_get_span(&residual_net->origin)) &&
              add_successors(&e, (pnc_span){0}, max, pnc_get_span(&difference));
    for (uint32_t i = 0; ok && i < pnc_count_rows(&e.seen.rows); i++)
        ok = add_successors(&e, pnc_get_row(&e.seen.rows, i), max, pnc_get_span(&difference));
    pnc_vector_free(&difference);
    pnc_explorer_free(&e);
    return ok;
}
