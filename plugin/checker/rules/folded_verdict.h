/* What a certificate about the bindings of a coloured net implies for its own transitions, each of
 * which may fire in any binding. In a place/transition net each transition is its only binding. */
#ifndef PNC_RULES_FOLDED_VERDICT_H
#define PNC_RULES_FOLDED_VERDICT_H

#include "checker/rules/result.h"

/* The first transition of the coloured net whose bindings all have a flag, or PNC_NONE. nullptr
 * flags none, and so finds a transition without bindings. */
uint32_t pnc_find_fully_flagged_transition(const pnc_net *net, const bool *flags);
/* The first transition of the coloured net that has bindings, but none with a flag; or PNC_NONE. */
uint32_t pnc_find_unflagged_transition(const pnc_net *net, const bool *flags);
/* The net of a result that knows its colours. Nodes for cases come after its own. */
static inline const pnc_net *pnc_get_coloured_net(const pnc_result *result) {
    return result->gated ? result->gated->ungated : result->net;
}
/* Whether the question and the net are such that the two verdicts can differ. */
bool pnc_has_unfolding_verdict(const pnc_result *result);
/* The verdict about the coloured transitions, where result->verdict is the unfolding's. */
pnc_verdict pnc_get_folded_verdict(const pnc_result *result);

#endif
