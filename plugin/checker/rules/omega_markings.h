/* Projections in which a count may be PNC_OMEGA: their steps, and the projections that a list of
 * them covers.
 */
#ifndef PNC_RULES_OMEGA_MARKINGS_H
#define PNC_RULES_OMEGA_MARKINGS_H

#include "checker/rules/residual_net.h"

/* Set the first three fields, and leave the rest zero. */
typedef struct {
    const pnc_residual_net *residual_net;
    pnc_direction direction;
    const bool *hidden; /* by place */
    pnc_matrix listed;
    pnc_indices *holders; /* by place: the listed projections with a token there */
    /* Each transition is tried only when one of its inputs is marked: lists of 1 + a transition,
     * by that place, or after the last place for a transition that needs none. */
    uint32_t *first, *next;
    pnc_indices enabled;
    pnc_vector after;
} pnc_omega_markings;

/* The caller frees the ω-markings in any case. */
[[nodiscard]] bool pnc_omega_markings_start(pnc_omega_markings *omega_markings);
[[nodiscard]] bool pnc_omega_markings_add(pnc_omega_markings *omega_markings, pnc_span projection);
/* The latest listed projection that covers this one, or PNC_NONE. */
uint32_t pnc_find_covering_omega_marking(const pnc_omega_markings *omega_markings,
                                         pnc_span projection);
bool pnc_projection_covers(pnc_span high, pnc_span low);
/* Sets `enabled` to the remaining transitions that can fire on a projection. */
[[nodiscard]] bool pnc_omega_markings_enable(pnc_omega_markings *omega_markings,
                                             pnc_span projection);
/* Sets `after` to where one of them leads. */
[[nodiscard]] bool pnc_omega_markings_fire(pnc_omega_markings *omega_markings, pnc_span projection,
                                           uint32_t transition);
void pnc_omega_markings_free(pnc_omega_markings *omega_markings);

static inline bool pnc_is_omega(pnc_int count) {
    return pnc_int_is(count, -1);
}

#endif
