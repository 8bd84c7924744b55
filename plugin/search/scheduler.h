/* Runs the methods of a portfolio in rounds, with a time slice for each. */
#ifndef PNC_SEARCH_SCHEDULER_H
#define PNC_SEARCH_SCHEDULER_H

#include "search/tuning.h"

/* Advances a method by about `work` units. */
typedef bool pnc_step(void *state, uint64_t work);

typedef struct {
    pnc_method method;
    pnc_step *step;
    unsigned weight; /* its time slice is weight / full_weight of a round's work */
    unsigned first_round;
} pnc_portfolio_row;

typedef struct {
    const pnc_portfolio_row *rows;
    size_t row_count;
    unsigned full_weight;
    bool (*is_finished)(const void *state); /* nullptr if the caller ends the rounds */

    /* The rest may be nullptr. */
    /* Replaces the weights. 0 skips the method. */
    uint64_t (*get_time_slice)(const void *state, pnc_method method, uint64_t work);
    /* A step that raises this count has a finding. By default only the last step has one. */
    size_t (*count_findings)(const void *state);
    pnc_step *after_step;
} pnc_portfolio;

/* Set the fields before `round`, and leave the rest zero. */
typedef struct {
    pnc_context *context;
    const pnc_portfolio *portfolio;
    void
        *states[2]; /* each row steps on the first, and then on the second unless that is nullptr */
    bool ignores_debt; /* so that a method that overran its time slice is not skipped */
    unsigned round;
    int64_t credits[PNC_METHOD_COUNT]; /* work that each may still take; negative for a debt */
} pnc_scheduler;

/* One round of `work` units, or until the portfolio is finished. Skips disabled methods, and those
 * whose credit is not positive. */
[[nodiscard]] bool pnc_run_round(pnc_scheduler *scheduler, uint64_t work);
/* Rounds that start at a length that suits `net` and grow, until the portfolio is finished. */
[[nodiscard]] bool pnc_run_portfolio(pnc_scheduler *scheduler, const pnc_net *net);

#endif
