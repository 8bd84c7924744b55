/* The marking at which a best-first search stands, and its distance from the goal. */
#ifndef PNC_BEST_FIRST_POSITION_H
#define PNC_BEST_FIRST_POSITION_H

#include "search/simulator.h"

/* A search in one direction: where it starts, where it aims, and which transitions it may use. */
typedef struct {
    const pnc_net *net;
    const bool *is_removed;
    pnc_direction direction;
    pnc_span origin;
    pnc_int *goal; /* by place */

} pnc_search_end;

/* Fills an all-zero end, which the caller frees in any case. */
[[nodiscard]] bool pnc_search_end_init(pnc_context *context, const pnc_net *net,
                                       const bool *is_removed, pnc_direction direction,
                                       pnc_span origin, pnc_span goal, pnc_search_end *end);
void pnc_search_end_free(pnc_search_end *end);

typedef struct {
    const pnc_search_end *end;
    pnc_int *tokens;
    pnc_indices moved; /* every place that may differ from the origin or from the goal */
    bool *is_moved;
    const uint32_t *levels;  /* by place, or nullptr: how far a token there is from the goal */
    pnc_simulator simulator; /* at the marking of the last flush */
    pnc_int scratch;
} pnc_search_position;

/* Puts an all-zero position at the origin. The caller frees it in any case. */
[[nodiscard]] bool pnc_position_init(pnc_context *context, const pnc_search_end *end,
                                     pnc_search_position *position);
/* Fires a transition `times` times; a negative number takes firings back. */
void pnc_position_fire(pnc_search_position *position, uint32_t transition, pnc_int times);
/* Appends the counts of the moved places, from which pnc_position_restore() comes back here. */
[[nodiscard]] bool pnc_position_save(pnc_context *context, const pnc_search_position *position,
                                     pnc_vector *saved);
void pnc_position_restore(pnc_search_position *position, pnc_span saved);
/* Forgets the places that are as in both origin and goal, and returns the distance to the goal. */
double pnc_position_flush(pnc_search_position *position);
/* How the distance would change if a transition fired `times` times. */
double pnc_position_get_gain(pnc_search_position *position, uint32_t transition, pnc_int times);
/* Sets *times to how often a transition can fire before it overshoots the goal in a place where it
 * heads for it. */
void pnc_position_get_stride(pnc_search_position *position, uint32_t transition, pnc_int *times);

void pnc_position_free(pnc_search_position *position);

/* The sign of a transition's effect on one of its places, in its direction. */
static inline int pnc_get_effect(const pnc_search_end *end, pnc_int change) {
    return end->direction == PNC_FORWARD ? pnc_int_get_sign(change) : -pnc_int_get_sign(change);
}

#endif
