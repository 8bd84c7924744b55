/* One question about markings while it is being answered, and the methods that work on it. Each
 * method is a step, which scheduler.c calls. */
#ifndef PNC_CYCLICITY_SOLVER_STATE_H
#define PNC_CYCLICITY_SOLVER_STATE_H

#include "search/best_first/search.h"
#include "search/coverability/exclusion_search.h"
#include "search/scheduler.h"
#include "search/state_equation.h"
#include "search/unfolding/complete.h"
#include "search/walk/tour.h"
#include "search/walk/two_way.h"

typedef struct pnc_solver_state pnc_solver_state;

/* The work with one marking as the origin. `reversible` has two. */
typedef struct {
    pnc_solver_state *solver_state;
    pnc_pruning pruning;
    pnc_exclusion_search exclusion_search;
    pnc_complete complete;

    /* The search for a run to the other marking, or back to the origin */
    pnc_reachability_query query;
    size_t query_steps; /* the exclusions that account for what the query leaves out */
    pnc_search_result search_result;
    pnc_search *search;
    pnc_state_equation equation;
    int64_t equation_credit; /* work that it may still take */
    pnc_two_way walks;

    /* For `reversible` */
    bool is_spanned; /* the markings' difference lay in the lattice, at this version of the
                        narrowing: */
    size_t spanned_version;
    bool is_stuck; /* its procedure has ended, and only the other's can tell why there is no run */
} pnc_side;

/* Set the fields before `is_answered`, and leave the rest zero. */
struct pnc_solver_state {
    pnc_context *context;
    pnc_result *result;     /* states the question, and gets the verdict and the runs */
    bool takes_any_closure; /* for `reversible`, even where an invariant would say more */
    bool is_answered;
    pnc_refutation refutation; /* of a no */
    pnc_side sides[2];
    bool *query_removed; /* by transition */

    /* For the questions about cycles */
    pnc_tour tour;
    bool is_touring; /* and it knows of this version of the pruning: */
    size_t toured_version;
};

/* The state of each step below is a pnc_side. Those of the opening take the work that they need. */

/* shared_methods.c */
pnc_step pnc_retain_markable, pnc_run_fixpoint, pnc_search_briefly, pnc_run_search_slice,
    pnc_run_equation_slice, pnc_run_backward_slice, pnc_run_unfolding_slice;
/* Makes both routes leave out what this side has excluded. No search may be under way. */
void pnc_prune_queries(pnc_solver_state *q, pnc_side *s);
/* Ends the refutation with the closure that a search has found. */
static inline void pnc_record_closure(pnc_solver_state *q, const pnc_search_result *search_result) {
    q->refutation.has_closure = true;
    q->refutation.closure_direction = search_result->direction;
    q->refutation.closure_size = search_result->markings;
}

/* Frees what only the search for a run needs. */
void pnc_end_searches(pnc_side *s);

/* cycle_methods.c. A review follows each step, and answers the question if that can be done. */
pnc_step pnc_find_instances, pnc_try_structure, pnc_try_witness, pnc_try_flow, pnc_run_tour_slice,
    pnc_review_cycles;
/* Sets the result's run to all that the tour found, unless it is set. It stays empty if that is no
 * cycle. */
[[nodiscard]] bool pnc_collect_tour(pnc_solver_state *q);

/* pair_methods.c */
pnc_step pnc_find_invariant, pnc_run_walk_slice, pnc_run_lattice_slice, pnc_review_pair;

#endif
