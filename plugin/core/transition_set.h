/* The transitions that are not yet excluded, and the reasons for the others. */
#ifndef PNC_CORE_TRANSITION_SET_H
#define PNC_CORE_TRANSITION_SET_H

#include "checker/rules/result.h"
#include "net/util/run_editing.h"

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    const bool *support;        /* by place */
    pnc_exclusions *exclusions; /* the reasons so far */
    bool *is_removed;           /* by transition */
    pnc_indices removed;        /* the same, in order, with capacity for all */
    pnc_int *flow; /* by transition, at the end: a T-semiflow whose support is what remains */
} pnc_remaining;

static inline void pnc_remove_transition(pnc_remaining *remaining, uint32_t transition) {
    if (!remaining->is_removed[transition])
        remaining->removed.items[remaining->removed.count++] = transition;
    remaining->is_removed[transition] = true;
}

static inline size_t pnc_remaining_count(const pnc_remaining *remaining) {
    return remaining->net->transitions - remaining->removed.count;
}

#endif
