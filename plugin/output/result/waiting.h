/* What the arcs alone show to be impossible from a marking on, whatever other branches do. */
#ifndef PNC_RESULT_WAITING_H
#define PNC_RESULT_WAITING_H

#include "net/net.h"

/* A transition that has a token, and lacks one in a place that nothing can raise any more. */
typedef struct {
    uint32_t transition, place;
    bool is_cause; /* it would lack that even if all the others that wait could fire */
} pnc_wait;

typedef PNC_ARRAY(pnc_wait) pnc_waits;

/* Allocates a flag for each transition that can never fire, since it lacks a place that no other
 * can raise. */
[[nodiscard]] bool pnc_find_impossible(pnc_context *context, const pnc_net *net, pnc_span marking,
                                       bool **impossible);
/* Allocates for each transition a place that no transition raises, and whose tokens limit how often
 * it can fire, directly or through other places; PNC_NONE where the arcs show none. Linear time. */
[[nodiscard]] bool pnc_find_exhausted_places(pnc_context *context, const pnc_net *net,
                                             uint32_t **places);
/* Fills an empty list, the causes first. Those whose tokens are all the target's come last, since
 * those are resources. */
[[nodiscard]] bool pnc_find_waits(pnc_context *context, const pnc_net *net, pnc_span marking,
                                  pnc_span target, pnc_waits *waits);

#endif
