/* One marking and its enabled transitions, for every walk and search. Changing a place costs as
 * much as that place has consumers. */
#ifndef PNC_SEARCH_SIMULATOR_H
#define PNC_SEARCH_SIMULATOR_H

#include "net/net.h"

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_direction direction;
    pnc_int *tokens;
    uint32_t
        *lacking; /* by transition: its inputs that have too few tokens, plus 1 if it is removed */
    pnc_indices enabled; /* in no order */
    uint32_t *position;  /* by transition: in `enabled` */
    size_t first_new;    /* most of those that the last firing has enabled lie from here on */
    pnc_int before;
} pnc_simulator;

/* Starts an all-zero simulator, which the caller frees in any case. It never lists a transition
 * that `is_removed` flags or, if that is nullptr, one without arcs. */
[[nodiscard]] bool pnc_simulator_init(pnc_context *context, const pnc_net *net,
                                      pnc_direction direction, const bool *is_removed,
                                      pnc_span start, pnc_simulator *simulator);
/* Appends the transitions that this enables to `enabled`. */
void pnc_simulator_set_tokens(pnc_simulator *simulator, uint32_t place, pnc_int count);
/* For a forward simulator, like the next function. */
void pnc_simulator_fire(pnc_simulator *simulator, uint32_t transition, pnc_int times);
/* How many transitions would be enabled after this one. */
size_t pnc_count_enabled_after(pnc_simulator *simulator, uint32_t transition);
void pnc_simulator_free(pnc_simulator *simulator);

#endif
