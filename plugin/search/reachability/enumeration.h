/* Lists the reachable markings breadth first. With acceleration that is Karp and Miller's
 * construction, which always ends. */
#ifndef PNC_REACHABILITY_ENUMERATION_H
#define PNC_REACHABILITY_ENUMERATION_H

#include "base/vector_set.h"
#include "checker/rules/omega_markings.h"

typedef struct {
    uint32_t parent;
    uint32_t transition; /* from the parent; PNC_NONE for an acceleration */
    uint32_t loop_start; /* of an acceleration: the ancestor that its parent covers */
} pnc_enumeration_node;

/* All zero before it starts. It must not move. */
typedef struct {
    pnc_residual_net residual_net;
    pnc_omega_markings stepper; /* its `enabled` is that of the node last expanded */
    pnc_vector_set markings;    /* by node; a count may be PNC_OMEGA */
    PNC_ARRAY(pnc_enumeration_node) nodes;
    uint32_t expanded; /* the nodes before this one */
    bool accelerates, has_omega;
    bool *is_hidden; /* by place; all false */
} pnc_enumeration;

/* The caller frees the enumeration in any case. */
[[nodiscard]] bool pnc_enumeration_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                                        bool accelerates, pnc_enumeration *enumeration);
/* False once all nodes are expanded, or they take their share of the memory budget. */
bool pnc_enumeration_can_expand(const pnc_enumeration *enumeration);
/* Adds the successors of the next node. */
[[nodiscard]] bool pnc_enumeration_expand(pnc_enumeration *enumeration);
/* Fills an empty run with one from the origin to a node. It has a pump for each acceleration. */
[[nodiscard]] bool pnc_enumeration_build_run(const pnc_enumeration *enumeration, uint32_t node,
                                             pnc_run *run);
void pnc_enumeration_free(pnc_enumeration *enumeration);

/* Whether the nodes are exactly the reachable markings. */
static inline bool pnc_enumeration_is_exact(const pnc_enumeration *e) {
    return e->nodes.count && e->expanded == e->nodes.count && !e->has_omega;
}

#endif
