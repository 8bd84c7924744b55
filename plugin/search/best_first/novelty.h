/* How familiar a step is, among the steps that led to the same distance from the goal. Preferring
 * unfamiliar ones takes a search across plateaus that hold too many markings to visit. The memory
 * is a fixed table of counters, so a collision only blurs the measure. */
#ifndef PNC_BEST_FIRST_NOVELTY_H
#define PNC_BEST_FIRST_NOVELTY_H

#include "search/best_first/position.h"

typedef enum {
    PNC_NO_NOVELTY,
    PNC_BY_TRANSITION, /* how often the transition has fired */
    PNC_BY_PAIRS /* 0 if it gives a place a new count, 1 if it makes a new pair of counts, else 2 */
} pnc_novelty;

constexpr int PNC_NOVELTY_COUNTERS = 1 << 21;

/* Measures a step from the settled position, and remembers it in `counters`. */
unsigned pnc_compute_familiarity(pnc_context *context, pnc_novelty measure, uint8_t *counters,
                                 const pnc_search_position *position, uint32_t transition,
                                 double distance);

#endif
