/* Finds cycles through one marking that fire as many transitions as it can. Each attempt starts at
 * a marking of a known cycle, aims at a transition not yet fired, and ends at any such marking. */
#ifndef PNC_WALK_TOUR_H
#define PNC_WALK_TOUR_H

#include "search/walk/component.h"
#include "search/walk/walker.h"

/* How much an attempt may cost: little, amounts of every size, or a share of all that failed; and
 * the same with the searches to find the way back. */
typedef enum { PNC_BRIEF, PNC_VARIED, PNC_LONG, PNC_SEARCHED, PNC_ATTEMPT_KINDS } pnc_attempt_kind;

typedef struct {
    pnc_walker walker;
    pnc_component component;
    pnc_indices targets; /* some of them may be fired or removed by now */
    uint64_t wasted[PNC_ATTEMPT_KINDS], failures[PNC_ATTEMPT_KINDS], successes[PNC_ATTEMPT_KINDS];
    double merit[PNC_ATTEMPT_KINDS]; /* successes for the work wasted */
} pnc_tour;

/* Starts an all-zero tour, which the caller frees in any case. `is_removed` may grow between calls,
 * and pnc_tour_refresh() should follow when it has. */
[[nodiscard]] bool pnc_tour_init(pnc_context *context, const pnc_net *net, const bool *is_removed,
                                 pnc_span home, pnc_tour *tour);
[[nodiscard]] bool pnc_tour_refresh(pnc_tour *tour);
/* Goes on until attempts that failed have taken `work` units, or nothing is left to fire. With
 * `first_only`, any cycle ends it. */
[[nodiscard]] bool pnc_tour_advance(pnc_tour *tour, uint64_t work, bool first_only);
/* Follows a run from home, which has no inner phase, and searches for a way back within `work`. */
[[nodiscard]] bool pnc_tour_follow(pnc_tour *tour, const pnc_run *run, uint64_t work);
void pnc_tour_free(pnc_tour *tour);

#endif
