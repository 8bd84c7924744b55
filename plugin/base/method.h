/* The methods that a context can disable, and keeps statistics for. search/methods.c has their
 * names. */
#ifndef PNC_BASE_METHOD_H
#define PNC_BASE_METHOD_H

typedef enum {
    PNC_LP_SOLVE,
    PNC_FIXPOINT,
    PNC_STRUCTURE,
    PNC_FIXPOINT_WITNESS,
    PNC_FLOW,
    PNC_SEARCH,
    PNC_NEAREST, /* these are the search's strategies, beside breadth first */
    PNC_NOVEL_STEPS,
    PNC_NOVEL_PAIRS,
    PNC_NOVEL_LEVELS,
    PNC_STATE_EQUATION,
    PNC_WALK,
    PNC_TOUR,
    PNC_LOCAL_SEARCH,
    PNC_BACKWARD_SEARCH,
    PNC_UNFOLDING,
    PNC_LATTICE,
    PNC_PERSISTENT_SETS, /* from here on, the rows of the strategy for every run */
    PNC_CANDIDATE_TRACE,
    PNC_RANDOM_RUN,
    PNC_STARVING,
    PNC_IN_TURN,
    PNC_RANKING_FUNCTION,
    PNC_OCCURRENCE,
    PNC_GATED_NET,   /* these two run other methods for `sound --cases any`: on the gated net, */
    PNC_CASE_COUNTS, /* and on given numbers of cases */
    PNC_LIVE_DEADLOCK_SEARCH, /* these four are rows of `live`. All but the second run other methods
                               */
    PNC_LIVE_RANKING,
    PNC_LIVE_HOME,
    PNC_LIVE_COVERING,

    PNC_ENUMERATION, /* from here on, those of `query` and `bounded` */
    PNC_BY_COUNTS,
    PNC_BY_DISTANCE,
    PNC_WEIGHTS_FOR_ALL,
    PNC_METHOD_COUNT
} pnc_method;

#endif
