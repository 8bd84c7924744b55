/* Which transitions can fire: runs for those that can, and exclusions for the others. */
#ifndef PNC_SEARCH_OCCURRENCE_H
#define PNC_SEARCH_OCCURRENCE_H

#include "checker/rules/result.h"
#include "net/util/run_editing.h"
#include "search/coverability/exclusion_search.h"
#include "search/reachability/enumeration.h"
#include "search/walk/walker.h"

/* All zero before it starts. It must not move. */
typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_span origin;
    pnc_net *restarting; /* for `sound`: the net that the exclusions speak of */
    pnc_pruning pruning;
    pnc_exclusion_search exclusion_search;
    pnc_walker walker;
    pnc_enumeration enumeration;
    bool *fired; /* by transition of the pruning's net */
    pnc_runs runs;
    uint64_t attempts, random;
    uint32_t next; /* the transition that the walker aims at next */
} pnc_occurrence;

/* For `quasi-live`, or a result whose target every run can reach. The caller frees the search in
 * any case. */
[[nodiscard]] bool pnc_occurrence_init(pnc_context *context, const pnc_result *result,
                                       pnc_occurrence *occurrence);
[[nodiscard]] bool pnc_occurrence_step(pnc_occurrence *occurrence, uint64_t work);
/* How many transitions are neither fired nor excluded. */
size_t pnc_count_open(const pnc_occurrence *occurrence);
/* A time slice that was cut short may have flagged more than the runs fire. This corrects that. */
void pnc_occurrence_recount_fired(pnc_occurrence *occurrence);
/* Moves the runs and the exclusions into the result, and gives it its sets and its verdict. */
[[nodiscard]] bool pnc_occurrence_move_to_result(pnc_occurrence *occurrence, pnc_result *result);
void pnc_occurrence_free(pnc_occurrence *occurrence);

#endif
