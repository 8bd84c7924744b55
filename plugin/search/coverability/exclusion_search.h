/* Chooses the transitions for the backward search, and makes `barred` steps of what it proves. */
#ifndef PNC_COVERABILITY_EXCLUSION_SEARCH_H
#define PNC_COVERABILITY_EXCLUSION_SEARCH_H

#include "search/pruning.h"

/* All zero before its first time slice. Arrays are by direction, and by transition of the original.
 */
typedef struct {
    bool *is_enabled[2]; /* known to be, so that there is nothing to prove */
    uint64_t *tried[2];  /* the most work that an attempt has had */

    pnc_run candidate_trace; /* from the origin, to fire a transition that was hard to enable */
} pnc_exclusion_search;

/* Works for about `work` units. It leaves alone what is flagged in `cyclic`, and forwards what is
 * in `enabled`; each may be nullptr. */
[[nodiscard]] bool pnc_exclusion_search_step(pnc_exclusion_search *exclusion_search,
                                             pnc_pruning *pruning, const bool *cyclic,
                                             const bool *enabled, uint64_t work);
void pnc_exclusion_search_free(pnc_exclusion_search *exclusion_search);

#endif
