/* Markable places, kept up to date as transitions go. */
#ifndef PNC_CORE_MARKABLE_H
#define PNC_CORE_MARKABLE_H

#include "core/transition_set.h"

/* The places that can be marked from the support, forwards (I+) or backwards (I-). */
typedef struct {
    pnc_direction direction;
    bool *marked;      /* by place */
    uint32_t *cause;   /* by place: the transition that marked it, or PNC_NONE */
    uint32_t *missing; /* by transition: its inputs that are not marked */
    pnc_indices order; /* the places that the last derivation marked, causes first */
    pnc_indices ready; /* transitions whose outputs are about to be marked */
    size_t seen;       /* how many of the removed transitions it has taken into account */
} pnc_markable;

/* Computes the markable places afresh, breadth first, over the remaining transitions. */
[[nodiscard]] bool pnc_markable_compute(const pnc_remaining *remaining, pnc_direction direction,
                                        pnc_markable *markable);
/* Re-derives the places whose cause was removed. Those that stay unmarked go to `lost`. */
[[nodiscard]] bool pnc_markable_update(const pnc_remaining *remaining, pnc_markable *markable,
                                       pnc_indices *lost);
void pnc_markable_free(pnc_markable *markable);

#endif
