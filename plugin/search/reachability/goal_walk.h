/* A walk from one origin that can be restarted cheaply, and the ways to choose its steps. The
 * caller observes it after each step. */
#ifndef PNC_REACHABILITY_GOAL_WALK_H
#define PNC_REACHABILITY_GOAL_WALK_H

#include "net/run.h"
#include "search/simulator.h"

typedef enum {
    PNC_UNIFORM,
    PNC_RAREST_FIRST, /* the transition that has fired least often, in all walks */
    PNC_NEWEST_FIRST, /* one that the last step has enabled */
    PNC_REPEATING,    /* the last transition again, while it is enabled */
    PNC_BY_PRIORITY, /* the first in a random order of the transitions, which is new in each walk */
    PNC_IN_BULK,     /* a transition as often as it can fire */
    PNC_WALK_STYLE_COUNT
} pnc_walk_style;

/* All zero before it starts. */
typedef struct {
    pnc_simulator simulator;
    pnc_span origin;
    bool *is_idle;       /* by transition: it changes no place, so it is never chosen */
    pnc_vector steps;    /* since the origin */
    pnc_indices touched; /* the places that those change */
    bool *is_touched;
    uint32_t *firings; /* by transition */
    uint64_t random, salt;
    uint64_t attempts;
    pnc_walk_style style;
    /* The marking after `checkpoint` steps is compared with each later one, to find a pump. */
    size_t checkpoint, lower_count, higher_count;
    pnc_int *since_checkpoint; /* by place: the change; nullptr if no pump is needed */
    pnc_int times;
} pnc_goal_walk;

/* The caller frees the walk in any case. */
[[nodiscard]] bool pnc_goal_walk_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                                      bool seeks_pumps, pnc_goal_walk *walk);
/* Goes back to the origin, in the next style. Returns how many steps this attempt should take at
 * most. */
size_t pnc_goal_walk_restart(pnc_goal_walk *walk);
/* An enabled transition in the walk's style, or PNC_NONE. Sets `times`. */
uint32_t pnc_goal_walk_choose(pnc_goal_walk *walk);
/* An enabled transition of which `counts` has a firing left, or PNC_NONE. Sets `times`, and takes
 * that off the count. */
uint32_t pnc_goal_walk_choose_counted(pnc_goal_walk *walk, double *counts);
/* Fires it `times` times. */
[[nodiscard]] bool pnc_goal_walk_fire(pnc_goal_walk *walk, uint32_t transition);
/* Fills an empty run with the first `length` steps, and then a pump with the steps from
 * `loop_start` on unless that equals `length`. */
[[nodiscard]] bool pnc_goal_walk_build_run(const pnc_goal_walk *walk, size_t loop_start,
                                           size_t length, pnc_run *run);
void pnc_goal_walk_free(pnc_goal_walk *walk);

/* Whether the steps since the checkpoint lower no place, and raise some. */
static inline bool pnc_goal_walk_has_pump(const pnc_goal_walk *walk) {
    return walk->higher_count && !walk->lower_count;
}

static inline bool pnc_goal_walk_enables(const pnc_goal_walk *walk, uint32_t transition) {
    return walk->simulator.lacking[transition] == walk->is_idle[transition];
}

#endif
