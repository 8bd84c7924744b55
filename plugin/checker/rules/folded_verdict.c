#include "checker/rules/folded_verdict.h"

static uint32_t count_bindings(const pnc_net *net, uint32_t transition) {
    return pnc_get_first_binding(net, transition + 1) - pnc_get_first_binding(net, transition);
}

static uint32_t count_flagged_bindings(const pnc_net *net, uint32_t transition, const bool *flags) {
    const uint32_t first = pnc_get_first_binding(net, transition);
    uint32_t count = 0;
    for (uint32_t i = 0; flags && i < count_bindings(net, transition); i++)
        count += flags[first + i];
    return count;
}

uint32_t pnc_find_fully_flagged_transition(const pnc_net *net, const bool *flags) {
    for (uint32_t t = 0; t < pnc_get_coloured_or_own_net(net)->transitions; t++)
        if (count_flagged_bindings(net, t, flags) == count_bindings(net, t))
            return t;
    return PNC_NONE;
}

uint32_t pnc_find_unflagged_transition(const pnc_net *net, const bool *flags) {
    for (uint32_t t = 0; t < pnc_get_coloured_or_own_net(net)->transitions; t++)
        if (count_bindings(net, t) && !count_flagged_bindings(net, t, flags))
            return t;
    return PNC_NONE;
}

bool pnc_has_unfolding_verdict(const pnc_result *result) {
    return pnc_get_coloured_net(result)->colouring.coloured_net &&
           (result->stable || pnc_has_verdict_set(&result->question, PNC_DEAD_SET) ||
            pnc_has_verdict_set(&result->question, PNC_NOT_LIVE_SET));
}

/* No transition has only dead bindings. */
static pnc_verdict get_occurrence_verdict(const pnc_net *net, const pnc_result *result) {
    for (uint32_t t = 0; t < pnc_get_coloured_or_own_net(net)->transitions; t++)
        if (count_flagged_bindings(net, t, result->dead) +
                count_flagged_bindings(net, t, result->maybe_dead) ==
            count_bindings(net, t))
            return PNC_UNKNOWN;
    return PNC_YES;
}

pnc_verdict pnc_get_folded_verdict(const pnc_result *result) {
    const pnc_net *net = pnc_get_coloured_net(result);
    if (!pnc_has_unfolding_verdict(result) || !pnc_has_certificate(result))
        return result->verdict;
    if (result->stable)
        return result->stable_verdict;
    if (pnc_find_fully_flagged_transition(net, result->dead ? result->dead : result->not_live) !=
        PNC_NONE)
        return PNC_NO;
    if (result->dead)
        return get_occurrence_verdict(net, result);
    if (pnc_has_verdict_set(&result->question, PNC_DEAD_SET))
        return result->verdict;
    return pnc_count_rows(&result->home) ? PNC_YES : PNC_UNKNOWN;
}
