/* Extends a trace by means and ends: to change a place it picks a transition that does, and first
 * gets what that lacks in the same way. Choices are random, but lean toward short chains. What has
 * to happen very often becomes one repeated move, so counters within counters take few steps. */
#ifndef PNC_WALK_WALKER_H
#define PNC_WALK_WALKER_H

#include "search/walk/trace.h"

/* Wants more tokens on a place, or fewer. */
typedef struct {
    uint32_t place; /* PNC_NONE when it only wants `transition` fired */
    bool raises;
    const pnc_entry *input; /* the arc that must be satisfied; nullptr to close the place's gap */
    uint32_t transition;    /* chosen for it, or PNC_NONE */
    uint32_t next_input, tries;
    size_t since; /* the trace's length at that choice */
} pnc_want;

/* Whether the marking with this hash is as good as the goal. */
typedef bool pnc_goal_test(const void *data, uint64_t hash);

typedef struct {
    pnc_context *context;
    const bool *is_removed;
    const bool *is_covered;     /* by transition: firing it shows nothing new. nullptr for all */
    pnc_goal_test *is_on_cycle; /* may be nullptr */
    const void *test_data;
    pnc_trace trace;
    pnc_matrix movers[2]; /* by place: the transitions that lower it, and those that raise it */
    uint32_t
        *levels[2]; /* by place: the steps that it takes to mark it, and to empty it homeward */

    uint32_t
        *local_place;   /* scratch of pnc_search_locally(), by place: 1 + its number in the part */
    bool *is_local;     /* likewise, by transition */
    bool *was_enabled;  /* by transition: it has fired on some trace */
    bool *is_requested; /* by place */
    PNC_ARRAY(pnc_want) wants;
    uint64_t random;
    /* The style of the current attempt */
    uint32_t breadth;   /* how many transitions a choice looks at */
    unsigned wandering; /* in sixteenths of all choices */
    bool deeply, surveys;
} pnc_walker;

/* Starts an all-zero walker, which the caller frees in any case. */
[[nodiscard]] bool pnc_walker_init(pnc_context *context, const pnc_net *net, const bool *is_removed,
                                   pnc_span start, pnc_span home, pnc_walker *walker);
/* Takes note of transitions that have gone, in linear time. */
[[nodiscard]] bool pnc_walker_refresh(pnc_walker *walker);
/* Draws a new style that suits an attempt of `work` units. */
void pnc_walker_vary_strategy(pnc_walker *walker, uint64_t work);
/* Each of these tries for about `work` units, and says whether it got there. */
[[nodiscard]] bool pnc_walker_fire(pnc_walker *walker, uint32_t transition, uint64_t work,
                                   bool *fired);
/* To the goal, or any marking on a known cycle. It keeps the steps before it, and its
 * best progress. */
[[nodiscard]] bool pnc_walker_return(pnc_walker *walker, uint64_t work, bool *arrived);
void pnc_walker_free(pnc_walker *walker);

static inline uint32_t pnc_walker_pick_random(pnc_walker *walker, size_t count) {
    return (uint32_t)(((pnc_wide)pnc_generate_random(&walker->random) * count) >> 64);
}

#endif
