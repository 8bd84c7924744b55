/* Decides for several markings whether a reachable one covers them, by the backward search. */
#ifndef PNC_REACHABILITY_COVERING_H
#define PNC_REACHABILITY_COVERING_H

#include "search/coverability/backward.h"

/* Set the first four fields, and leave the rest zero. */
typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_span origin;
    pnc_exclusions
        *exclusions; /* gets the steps that prove markings uncoverable. They hold with any probes */
    size_t next;     /* the marking at which the next call starts, so that each gets its turn */
    pnc_runs runs;   /* that cover some; the caller takes them */
} pnc_covering;

/* Works for about `work` units, and sets coverage[i] for each row of `markings`. */
[[nodiscard]] bool pnc_try_covering(pnc_covering *covering, const pnc_matrix *markings,
                                    uint64_t work, pnc_coverage *coverage);
/* Appends a `barred` step that looks forward. */
[[nodiscard]] bool pnc_append_uncoverable_step(pnc_context *context, pnc_exclusions *exclusions,
                                               const pnc_matrix *bounds,
                                               const pnc_matrix *markings);
[[nodiscard]] bool pnc_append_explored_step(pnc_context *context, pnc_exclusions *exclusions,
                                            uint64_t marking_count);

#endif
