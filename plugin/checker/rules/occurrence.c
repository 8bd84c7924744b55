/* Which transitions can fire, and the verdict that this implies. */
#include "checker/rules/verify.h"

pnc_verdict pnc_derive_verdict_from_sets(const pnc_result *result) {
    const uint32_t transitions = result->net->transitions;
    if (!pnc_has_verdict_set(&result->question, PNC_DEAD_SET))
        return PNC_YES;
    if (memchr(result->dead, true, transitions))
        return PNC_NO;
    return result->maybe_dead && memchr(result->maybe_dead, true, transitions) ? PNC_UNKNOWN
                                                                               : PNC_YES;
}

bool pnc_check_occurrence(pnc_residual_net *residual_net, const pnc_result *result, bool *fired) {
    pnc_context *context = residual_net->context;
    const pnc_net *net = result->net;
    if (!pnc_apply_exclusions(residual_net, &result->exclusions) ||
        !pnc_check_runs(context, net, &result->runs, pnc_get_span(&result->question.marking),
                        fired))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++) {
        PNC_REQUIRE(context, result->dead[t] == !residual_net->copies[t],
                    "`dead` and the exclusions disagree about '%.200s'",
                    pnc_get_id(net, PNC_TRANSITION, t));
        PNC_REQUIRE(context, result->maybe_dead[t] == (!result->dead[t] && !fired[t]),
                    "`undecided` and the runs disagree about '%.200s'",
                    pnc_get_id(net, PNC_TRANSITION, t));
    }
    PNC_REQUIRE(context, result->verdict == pnc_derive_verdict_from_sets(result),
                "the verdict contradicts `dead` and `undecided`");
    return true;
}
