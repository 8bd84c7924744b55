/* The no of `home` and `sound`: a run to a marking that cannot reach the target. */
#ifndef PNC_SOUNDNESS_NON_COREACHABLE_H
#define PNC_SOUNDNESS_NON_COREACHABLE_H

#include "output/result/diagnostics.h"

typedef enum {
    PNC_OPEN, /* the work was not enough */
    PNC_REACHES,
    PNC_BRIDGED, /* it reaches the target once that leads back to it, so no certificate shows it
                    stuck */
    PNC_STUCK
} pnc_prospect;

/* Asks, with about `work` units, whether the end of the steps can reach a target. For
 * PNC_STUCK the result becomes that no, and otherwise it stays as it is. */
[[nodiscard]] bool pnc_examine_trace(pnc_context *context, pnc_result *result, pnc_span steps,
                                     uint64_t work, pnc_prospect *prospect);
/* For a result with such a no: searches for one with a shorter run, and notes whether the last step
 * is fatal. The result stays whole if that fails. */
[[nodiscard]] bool pnc_shorten_counterexample(pnc_context *context, pnc_result *result);

#endif
