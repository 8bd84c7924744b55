/* The work limits and thresholds of the methods. Each portfolio has its own weights.
 * None of these numbers can change an answer, only whether it comes within the budget.
 *
 * Work is counted in units of a few nanoseconds, and not by the clock, so that load changes no
 * result. */
#ifndef PNC_SEARCH_TUNING_H
#define PNC_SEARCH_TUNING_H

#include "net/net.h"

/* ---- The scheduler ---- */

/* Where one run is enough, the searches have this many rounds to themselves. They decide nearly
 * every real model, and the contest's models take about 15% longer without this. */
constexpr int PNC_HEAD_START = 6;

/* Each round is longer by this many sixteenths. Methods that must start again then waste a
 * constant share, and the complete procedure gets any amount of work in the end. */
constexpr int PNC_ROUND_GROWTH = 8;
/* The first round is worth about a millisecond, and at least a few passes over the net. A tiny
 * net gets less, so that the exact methods soon have their time slice. */
constexpr int PNC_USUAL_ROUND = 200000;
constexpr int PNC_ROUND_FOR_AN_ARC = 500;
constexpr int PNC_PASSES_IN_A_ROUND = 2;
/* Once the complete procedure has ended, only the lattice is left to do. */
constexpr int PNC_LAST_LATTICE_FACTOR = 32;
/* A search starts again when it has this share of the memory budget, which others may still win
   with. */
constexpr int PNC_SEARCH_MEMORY_DIVISOR = 4;

static inline uint64_t pnc_get_first_round_work(const pnc_net *net) {
    const uint64_t arcs = pnc_count_arcs(net), tiny = PNC_ROUND_FOR_AN_ARC * (arcs + 4);
    return (tiny < PNC_USUAL_ROUND ? tiny : PNC_USUAL_ROUND) + PNC_PASSES_IN_A_ROUND * arcs;
}

static inline uint64_t pnc_get_next_round_work(uint64_t work) {
    return work < UINT64_MAX >> 12 ? work + work / 16 * PNC_ROUND_GROWTH : work;
}

/* `marking --transitions` keeps this share of each budget for writing down and checking what was
 * proved. */
static const double pnc_time_reserve = 0.12, pnc_memory_reserve = 0.3;

/* ---- The best-first searches ---- */

/* A tree works this long before another may, so that the positions stay in the cache. */
constexpr int PNC_SLICE = 2000;
/* Breadth first gets this many shares: it runs from both ends, and it alone finds closures. */
constexpr int PNC_BREADTH_SHARE = 2;
/* The work that the earlier strategies get before a later one starts. Breadth first leads,
 * since its runs are shortest. Novelty needs a large table, and levels a pass over the net. */
constexpr int PNC_DELAY_OF_NEAREST = 16000;
constexpr int PNC_DELAY_OF_NOVELTY = 200000;
constexpr int PNC_DELAY_OF_LEVELS = 1000000;

/* ---- The state equation ---- */

/* A linear program cannot be resumed, so the first try is long enough for most models. */
constexpr int PNC_FIRST_EQUATION_ROUNDS = 20;
/* The divisors of a try's work that go to the searches at its ends, and to firing the solution.
 */
constexpr int PNC_BRIDGE_DIVISOR = 16;
constexpr int PNC_FIRING_DIVISOR = 512;
/* How often tokens may be added that the solution needs only for a while. */
constexpr int PNC_MAX_LOANS = 8;

/* ---- The goal-directed walks ---- */

/* Most transitions are a few steps from a known cycle, and a search needs more to be worth its
       start. */
constexpr int PNC_BRIEF_ATTEMPT = 4000;
constexpr int PNC_SEARCHED_ATTEMPT = 100000;
/* A kind of attempt that has found all cycles so far may waste this many times what the others
   do. */
constexpr int PNC_SUCCESS_WORK_FACTOR = 8;
/* A walk between two markings is one of about this many in its round, each in another style. */
constexpr int PNC_WALKS_IN_A_ROUND = 8;
/* The steps without progress before a walk first turns back. That grows by half each time. */
constexpr int PNC_OUTWARD_ITERATION_LIMIT = 64;
constexpr int PNC_RETURN_ITERATION_LIMIT = 48;
/* After so many setbacks the nearest marking may be a dead end, and is given up too. */
constexpr int PNC_MAX_SETBACKS = 5;
/* A choice of a transition is made again this often, and looks at this many arcs of each
   candidate. */
constexpr int PNC_MAX_RETRIES = 2;
constexpr int PNC_ARCS_SCORED = 24;
/* Up to so many steps become one macro step, if they are needed at least so many more times. */
constexpr int PNC_MAX_MACRO_STEP = 256;
constexpr int PNC_FEWEST_REPEATS = 8;
/* A local search begins with a part of this many arcs, and gets this much work for each. */
constexpr int PNC_SMALLEST_PART = 64;
constexpr int PNC_WORK_FOR_A_LOCAL_ARC = 256;

/* ---- The backward search ---- */

/* Less work than these pays neither for a time slice's linear program, nor for one attempt. */
constexpr int PNC_MIN_TURN_FOR_AN_ARC = 64;
constexpr int PNC_MIN_ATTEMPT = 200000;
constexpr int PNC_MIN_ATTEMPT_FOR_AN_ARC = 48;
/* Every cycle needs a transition that ends it, so those are this much more important. */
constexpr int PNC_ENDING_WORK = 16;
/* Linear programs get as much work as the search, and this many times more if every one cuts.
 */
constexpr int PNC_CUTS_WORK = 4096;
/* The reversed net seldom tells more, here and in the complete procedure. It gets a time slice's
 * work over the first of these, or over the second when the forward time slice has just found
 * something.
 */
constexpr int PNC_REVERSED_DIVISOR = 3;
constexpr int PNC_LATE_REVERSED_DIVISOR = 8;

/* ---- Properties and bounds ---- */

/* An enumeration stops at this fraction of the memory budget. Its arrays double, and the checker
 * needs as much. */
constexpr int PNC_ENUMERATION_MEMORY_DIVISOR = 6;
constexpr int PNC_MAX_WALK_LENGTH = 1 << 20;
/* A walk toward a formula evaluates at most this many successors for a step. */
constexpr int PNC_DISTANCES_COMPARED = 12;
/* `live` gives up covering after this many targets. */
constexpr int PNC_MAX_COVERED_TARGETS = 1000;
/* One backward search adds at most this many uncoverable markings to a refutation's facts. */
constexpr int PNC_MAX_NEW_UNCOVERABLE = 16;

/* ---- Coloured nets, in part ---- */

/* The first part has this many bindings, and the search in each gets this much work for an arc.
 */
constexpr int PNC_FIRST_PART = 16;
constexpr int PNC_PART_ARC_WORK = 400;
/* The first sample has so many colours of each place: enough for two processes to meet. */
constexpr int PNC_FIRST_SAMPLE = 2;
/* A pass gives each transition at least this many bindings, and more once the part is large. */
constexpr int PNC_MIN_QUOTA = 2;
constexpr int PNC_QUOTA_DIVISOR = 8;
/* A part gets this much for each arc of a whole that could be built instead. */
constexpr int PNC_ARC_SAVED_WORK = 100;
/* Otherwise it gets under a second before the skeleton is tried, and then some seconds to
   close. */
constexpr int PNC_FIRST_PART_WORK = 100000000;
constexpr int PNC_CLOSING_WORK = 2000000000;

/* ---- Every run ---- */

/* How much is known. It only rises. */
typedef enum {
    PNC_NO_EVIDENCE, /* a process, in which nothing looks wrong so far */
    PNC_SUSPECTED,   /* any other net, or tokens pile up at the end of the candidate trace */
    PNC_CERTAIN, /* the candidate trace ends in a stuck marking, and only a certificate is still to
                    find */
    PNC_SAFE,    /* a ranking function shows that no marking is stuck */
    PNC_EVIDENCE_LEVELS
} pnc_evidence;

/* By method and outlook: its share of a round's work, in 128ths. In a process the persistent sets
 * nearly always find a stuck marking themselves. */
static const unsigned pnc_every_run_weights[PNC_METHOD_COUNT][PNC_EVIDENCE_LEVELS] = {
    [PNC_PERSISTENT_SETS] = {128, 128, 16, 64},
    [PNC_CANDIDATE_TRACE] = {4, 32, 128, 0},
    [PNC_RANDOM_RUN] = {4, 48, 128, 0},
    [PNC_STARVING] = {1, 24, 32, 0},
    [PNC_IN_TURN] = {1, 8, 16, 0},
    [PNC_RANKING_FUNCTION] = {112, 224, 0, 0},
    [PNC_OCCURRENCE] = {0, 0, 0, 128},
};

/* With more tokens on a place than this, a process is no longer calm. */
constexpr int PNC_LARGE_TOKEN_COUNT = 2;
/* The persistent sets list up to this many markings, and some more for each transition, before the
 * search for a ranking function starts. Its linear programs slow small state spaces down. */
constexpr int PNC_FEW_CHOICES = 2000;
constexpr int PNC_CHOICES_FOR_A_TRANSITION = 4;
/* Beside a ranking function, the share of persistent sets that still spread is divided by at most
 * this. */
constexpr int PNC_MAX_CHOICES_DIVISOR = 8;
/* A linear program cannot be resumed, so it may overdraw a time slice this many times. */
constexpr int PNC_MAX_PROGRAM = 4;
/* The search assumes that the marking is within a box with up to so many open limits, since
   that is soon refuted. Of a larger box it assumes the opposite. */
constexpr int PNC_SMALL_BOX = 3;
/* Interval propagation is cut short after so much work for each term of the facts, and the state
   equation sees only its first inferences. Both may double so often. */
constexpr int PNC_PASSES_OF_PRUNING = 32;
constexpr int PNC_INFERENCES_KEPT = 16;
constexpr int PNC_MAX_ITERATION_LIMIT = 10;
/* Of a time slice's work, for firing a random run; the rest examines its end. */
constexpr int PNC_RANDOM_RUN_DIVISOR = 8;
/* Half of its steps are the least fired of so many. One takes about this much work. */
constexpr int PNC_STEPS_COMPARED = 64;
constexpr int PNC_WORK_FOR_A_STEP = 64;
/* A starving run that stays near its last step looks at so many arcs. */
constexpr int PNC_STEPS_NEARBY = 256;
/* Such a question needs about this much more for each arc, to begin at all. */
constexpr int PNC_PASSES_FOR_A_FAULT_CANDIDATE = 16;
/* It needs a net for each target, which costs this much for an arc. All targets together get
   the work of so many. */
constexpr int PNC_PASSES_FOR_A_BRIDGE = 16;
constexpr int PNC_TARGETS_EXAMINED = 8;
/* The first random run has this many steps, so that a no is short where it can be. */
constexpr int PNC_FIRST_RANDOM_RUN = 24;
/* The markings may take this share of the memory budget, since the checker needs as much. */
constexpr int PNC_SPACE_MEMORY_DIVISOR = 2;
/* While a ranking function for any number of cases is possible, given numbers get this much less
   work. So many of those share a time slice, and none is larger than the last. */
constexpr int PNC_CASES_DIVISOR = 4;
constexpr int PNC_CASES_TRIED = 3;
constexpr int PNC_MAX_CASES = 1 << 30;
/* Other seeds of a persistent set get this many times the work of the first. */
constexpr int PNC_SEEDS_WORK = 8;
/* With fewer markings than this all are listed, and no shorter run of a no has a certificate.
 */
constexpr int PNC_SMALL_SPACE = 10000;
/* A shorter run is worth a few milliseconds for each question, and more on a large net. In all
   it is worth a few tenths of a second. */
constexpr int PNC_QUESTION_WORK = 1500000;
constexpr int PNC_ARC_WORK = 600;
constexpr int PNC_SHORTENING_WORK = 60000000;
/* The search for a loop that grows, and that for a merge, get this much. */
constexpr int PNC_FAULT_CANDIDATE_WORK = 200000;
/* The search for a repair gets this much, and half of what the no has cost. It changes parts of
   a gateway with up to so many branches. */
constexpr int PNC_REPAIR_WORK = 8000000;
constexpr int PNC_WIDEST_GATEWAY = 6;
/* The search for the markings in which a process ends gets this much, and then so many random
   runs. */
constexpr int PNC_ENDS_WORK = 20000000;
constexpr int PNC_RUNS_FOR_ENDS = 200;

/* Of one of many random runs. Each length gets about the same work, since a run of twice the length
 * comes half as often. */
static inline size_t pnc_get_attempt_length(const pnc_net *net, uint64_t attempt) {
    return (PNC_FIRST_RANDOM_RUN + (size_t)net->places) << __builtin_ctzll(attempt / 8 + 1);
}

static inline uint64_t pnc_get_question_work_limit(const pnc_net *net) {
    const uint64_t work = PNC_QUESTION_WORK + PNC_ARC_WORK * pnc_count_arcs(net);
    return work < PNC_SHORTENING_WORK / 4 ? work : PNC_SHORTENING_WORK / 4;
}

#endif
