/* The paper's reduction of cyclicity to reversible reachability.
 *
 * A marking x is cyclic exactly when one of its successors y and x reach each other. So there is
 * one instance (x, T, y) for each transition that x enables, and any yes among them is a yes. */
#ifndef PNC_REDUCTIONS_INSTANCES_H
#define PNC_REDUCTIONS_INSTANCES_H

#include "net/net.h"

/* Appends the transition of each instance. Those flagged in `is_removed`, which may be nullptr, are
 * left out. Backwards, these are the instances of the reversed net. */
[[nodiscard]] bool pnc_list_instances(pnc_context *context, const pnc_net *net,
                                      pnc_direction direction, pnc_span x, const bool *is_removed,
                                      pnc_indices *transitions);
/* Appends the y of a transition's instance. */
[[nodiscard]] bool pnc_compute_successor(pnc_context *context, const pnc_net *net, pnc_span x,
                                         uint32_t transition, pnc_vector *y);

#endif
