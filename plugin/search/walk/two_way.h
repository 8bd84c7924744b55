/* Walks between two markings that differ, from each end in turn. */
#ifndef PNC_WALK_TWO_WAY_H
#define PNC_WALK_TWO_WAY_H

#include "search/reachability_query.h"
#include "search/walk/walker.h"

/* All zero before the first walk. */
typedef struct {
    pnc_net reversed;      /* borrows all but its `change` */
    pnc_walker walkers[2]; /* by direction */
    size_t walks;
} pnc_two_way;

/* Walks for about `work` units, always on the same route. Leaves `run` empty unless a walk arrives.
 */
[[nodiscard]] bool pnc_walk_bidirectionally(pnc_context *context, pnc_two_way *two_way,
                                            pnc_reachability_query query, uint64_t work,
                                            pnc_run *run);
void pnc_two_way_free(pnc_two_way *two_way);

#endif
