/* What exclusions work on: a net that has a copy of every cycle through the origin. At first that
 * is the question's own net. A function here fails with PNC_REJECTED when the certificate is at
 * fault, and leaves the residual net as it was when a budget or a time slice ends. */
#ifndef PNC_RULES_RESIDUAL_NET_H
#define PNC_RULES_RESIDUAL_NET_H

#include "checker/rules/exclusions.h"

typedef struct {
    pnc_context *context;
    const pnc_net *original, *net;
    pnc_net *unfolded; /* the net, once it is not the original. Its transitions have no ids */
    uint32_t counters; /* the places below this are the original's; the others are projections */
    uint32_t *copy_of; /* by transition; nullptr in the original */
    bool *is_removed;  /* by transition */
    bool *support;     /* by place */
    pnc_vector origin, other;
    bool other_is_lost; /* it lies on no cycle through the origin */
    uint32_t step;
    uint64_t markings_left; /* that all steps together may still explore */
    /* By transition of the original */
    uint32_t *copies;     /* that remain */
    uint32_t *removed_by; /* the step that took its last copy, or PNC_NONE */
    bool *met;            /* in the unfolding that did so, it fired on some projection */
} pnc_residual_net;

/* Starts an all-zero residual net, whose support is the origin's places. The caller frees it in any
 * case.
 */
[[nodiscard]] bool pnc_residual_net_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                                         pnc_span other, pnc_residual_net *residual_net);
void pnc_residual_net_remove(pnc_residual_net *residual_net, uint32_t transition);
/* Counts one more explored marking. Past the limit that is PNC_LIMIT. */
[[nodiscard]] bool pnc_residual_net_explore(pnc_residual_net *residual_net);
/* Replaces `resolved` by a line of `exclusions` under the residual net's numbers for its places. */
[[nodiscard]] bool pnc_residual_net_resolve(const pnc_residual_net *residual_net,
                                            const pnc_exclusions *exclusions, pnc_span line,
                                            pnc_vector *resolved);
void pnc_residual_net_free(pnc_residual_net *residual_net);
/* Adds to rise[t] what each transition adds to a weighted sum of places. */
[[nodiscard]] bool pnc_sum_rises(pnc_context *context, const pnc_net *net, pnc_span weights,
                                 pnc_int *rise);

static inline uint32_t pnc_get_original(const pnc_residual_net *residual_net, uint32_t transition) {
    return residual_net->copy_of ? residual_net->copy_of[transition] : transition;
}

static inline const char *pnc_copy_id(const pnc_residual_net *residual_net, uint32_t transition) {
    return pnc_get_id(residual_net->original, PNC_TRANSITION,
                      pnc_get_original(residual_net, transition));
}

#define PNC_REJECT(context, ...) PNC_FAIL(context, PNC_REJECTED, 0, __VA_ARGS__)
/* One condition of the checker: the function returns unless it holds. */
#define PNC_REQUIRE(context, condition, ...)                                                       \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return PNC_REJECT(context, __VA_ARGS__);                                               \
    } while (0)

#endif
