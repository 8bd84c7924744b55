/* Persistent sets that head for the targets. For each target a set holds all the transitions that
 * move one place toward its count there, one of which must fire. So a target can be reached by
 * chosen steps whenever it can be reached at all, and no transition is put off for ever. */
#ifndef PNC_EXPLICIT_PERSISTENT_SETS_H
#define PNC_EXPLICIT_PERSISTENT_SETS_H

#include "net/net.h"

typedef struct {
    uint64_t movers[2]; /* those that lower it are in the set, and those that raise it */
    uint64_t consumers;
} pnc_place_marks;

/* Set the first three fields, and leave the rest zero. A mark counts while it equals `round`. */
typedef struct {
    pnc_context *context;
    const pnc_net *net;
    const pnc_int *tokens; /* by place */
    pnc_matrix movers[2];  /* by place: the transitions that lower it, and those that raise it */
    uint64_t round, *is_member;
    pnc_place_marks *places;
    pnc_indices members, enabled, best;
    const pnc_matrix *gaps;
} pnc_persistent;

/* Replaces `chosen` by the enabled transitions of a small set. `gaps` has the tokens less each
 * target, and no empty row. `last` is the transition that led here, or PNC_NONE. */
[[nodiscard]] bool pnc_choose_persistent(pnc_persistent *sets, const pnc_matrix *gaps,
                                         uint32_t last, pnc_indices *chosen);
/* Without a target: cuts all the enabled transitions down to a small set. That keeps every
 * deadlock. */
[[nodiscard]] bool pnc_choose_any_persistent(pnc_persistent *sets, pnc_indices *enabled);
void pnc_persistent_free(pnc_persistent *sets);

#endif
