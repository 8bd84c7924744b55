/* An edit after which a process is sound. No certificate in the report covers it. */
#ifndef PNC_RESULT_REPAIR_H
#define PNC_RESULT_REPAIR_H

#include "net/extension.h"

typedef enum {
    PNC_NO_REPAIR,
    PNC_OTHER_GATEWAY, /* a merge becomes a join, a choice a split, or the reverse */
    PNC_WITHOUT_PLACE,
    PNC_WITHOUT_ARC /* between a transition and its one member */
} pnc_edit_kind;

/* All zero is none. A gateway puts a new node of the same kind after each member, and then one of
 * the members' kind, between those and the node. */
typedef struct {
    pnc_edit_kind edit;
    pnc_kind kind;
    uint32_t node;
    pnc_direction side; /* forward if the arcs lead from places to transitions */
    pnc_vector members; /* some of its neighbours on that side, each with the weight 1 */
} pnc_repair;

static inline pnc_kind pnc_get_other_kind(pnc_kind kind) {
    return kind == PNC_PLACE ? PNC_TRANSITION : PNC_PLACE;
}

static inline pnc_span pnc_get_neighbours(const pnc_net *net, pnc_kind kind, pnc_direction side,
                                          uint32_t node) {
    return kind == PNC_PLACE ? pnc_get_consumers(net, side, node) : pnc_get_preset(net, side, node);
}

/* The report's word for the edit. */
const char *pnc_repair_name(const pnc_repair *repair);
/* Whether the repair takes this arc away. */
bool pnc_repair_removes_arc(const pnc_repair *repair, pnc_direction side, uint32_t place,
                            uint32_t transition);
/* Makes the changed net. Each node keeps its number, and a place that goes only loses its arcs. */
[[nodiscard]] bool pnc_apply_repair(pnc_context *context, const pnc_net *net,
                                    const pnc_repair *repair, pnc_net **repaired);

#endif
