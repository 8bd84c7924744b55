/* The markings that are known to lie on cycles through home, the steps between them, and the
 * transitions that those cycles fire. A marking is stored only as its hash. */
#ifndef PNC_WALK_COMPONENT_H
#define PNC_WALK_COMPONENT_H

#include "search/covering_walk.h"
#include "search/simulator.h"
#include "search/walk/trace.h"

typedef struct {
    uint64_t hash;
    uint32_t edge, depth; /* how it was first reached */
} pnc_member;

typedef struct {
    pnc_context *context;
    pnc_trace *trace; /* stands at member `at`, or has its start there */
    uint32_t at;
    PNC_ARRAY(pnc_member) members;
    pnc_table table;
    pnc_graph graph;
    pnc_vector steps;     /* by edge */
    pnc_indices firsts;   /* the edges that fired something for the first time */
    bool *fired;          /* by transition */
    uint32_t *enabled_at; /* by transition: 1 + a member that enables it, or 0 */
    uint32_t *marked_at;  /* by place: 1 + the member at which it last rose, or 0 */
    pnc_indices newly_enabled;
    /* Its marking covers member `at`. A place is lowered only when a transition seems enabled for
     * the first time and is not, so a place with many consumers is seldom updated. */
    pnc_simulator simulator;
    pnc_indices scratch;
} pnc_component;

/* Starts an all-zero component at a trace that stands at home. The caller frees it in any case. */
[[nodiscard]] bool pnc_component_init(pnc_trace *trace, const bool *is_removed,
                                      pnc_component *component);
/* The member with this hash, or PNC_NONE. */
uint32_t pnc_component_find(const pnc_component *component, uint64_t hash);
/* Takes a trace without steps to another member, and begins it there. */
[[nodiscard]] bool pnc_component_move_to(pnc_component *component, uint32_t member);
/* Adds the trace, which has come to a member, and begins it anew there. */
[[nodiscard]] bool pnc_component_record(pnc_component *component);
/* Appends one run from home to home that fires all of `fired`. */
[[nodiscard]] bool pnc_component_run(pnc_component *component, pnc_run *run);
void pnc_component_free(pnc_component *component);

#endif
