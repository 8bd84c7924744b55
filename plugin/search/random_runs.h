/* Plain runs: lists of transitions, each with how often it fires. */
#ifndef PNC_SEARCH_RANDOM_RUNS_H
#define PNC_SEARCH_RANDOM_RUNS_H

#include "net/net.h"
#include "net/util/run_editing.h"

/* Replaces `end` by the marking that the steps lead to. */
[[nodiscard]] bool pnc_run_end(pnc_context *context, const pnc_net *net, pnc_span start,
                               pnc_span steps, pnc_vector *end);
/* Replaces a run by the steps. */
[[nodiscard]] bool pnc_run_from_steps(pnc_context *context, pnc_span steps, pnc_run *run);
/* Appends the steps of a run that pnc_run_from_steps() made. */
[[nodiscard]] bool pnc_steps_of_run(pnc_context *context, const pnc_run *run, pnc_vector *steps);
/* Keeps only the last step, and those that it needs tokens from. */
[[nodiscard]] bool pnc_retain_causal_steps(pnc_context *context, const pnc_net *net, pnc_span start,
                                           pnc_vector *steps);

typedef struct {
    pnc_span start;
    pnc_span enough; /* it ends at a marking that covers this, unless this is empty */
    size_t steps;    /* at most */
    uint64_t work, seed;
    bool in_bulk;          /* now and then a transition fires as often as it can */
    const uint32_t *ranks; /* by transition, or nullptr. With them chance has no part: the least
                              fired goes, and of those the first, with 0 last */
    const bool *known;     /* by transition, or nullptr: it counts as having fired once already */
    bool starves; /* the transition goes that leaves the fewest enabled, with this much added for
                     each time that it has fired: */
    unsigned penalty;
    bool stays_near; /* it compares only transitions near the last, which a large net needs */
} pnc_random_run;

/* Appends random steps, which lean toward the transitions that have fired least. A transition
 * without arcs never fires. */
[[nodiscard]] bool pnc_run_at_random(pnc_context *context, const pnc_net *net,
                                     pnc_random_run requested, pnc_vector *steps);

#endif
