/* Ultimately cyclic transitions: those on which a T-semiflow is positive. */
#ifndef PNC_CORE_ULTIMATE_H
#define PNC_CORE_ULTIMATE_H

#include "base/queue.h"
#include "core/transition_set.h"

/* The search for transitions outside U(T). All zero before its first use. */
typedef struct {
    uint32_t *signs; /* by place, two each: the remaining transitions that lower and raise it */
    pnc_queue one_signed;            /* places that may have only one of the two */
    size_t counted;                  /* removed transitions that `signs` has taken into account */
    size_t solved_at;                /* removed transitions at the end of the last solve */
    size_t local_work;               /* arcs in the parts tried since the whole cone was solved */
    bool solved;                     /* the whole cone has been solved before */
    uint32_t *get_row;               /* by place: 1 + its row in the part being solved, or 0 */
    bool *in_part;                   /* by transition */
    pnc_indices places, transitions; /* of that part */
} pnc_ultimate;

/* Removes the transitions that change a place which the others change only in the same way. */
[[nodiscard]] bool pnc_retain_two_signed(pnc_remaining *remaining, pnc_ultimate *ultimate);
/* Removes some transitions outside U(T), by the cheapest means that finds any. If it removes none
 * there are none, and `flow` proves it. */
[[nodiscard]] bool pnc_retain_ultimately_cyclic(pnc_remaining *remaining, pnc_ultimate *ultimate);
void pnc_ultimate_free(pnc_ultimate *ultimate);

#endif
