/* How a no of `home` or `sound` is explained. No certificate covers it. */
#ifndef PNC_RESULT_DIAGNOSIS_H
#define PNC_RESULT_DIAGNOSIS_H

#include "net/util/run_editing.h"
#include "output/result/repair.h"
#include "output/result/waiting.h"

/* Why a node is suspected. */
typedef enum {
    PNC_SPARE_INPUT,  /* the answer is yes without the arc from the place to the transition */
    PNC_SPARE_OUTPUT, /* or without that from the transition to the place */
    PNC_NO_PRODUCER,
    PNC_NO_CONSUMER,
    PNC_GROWS,  /* by the diagnosis's loop */
    PNC_MERGES, /* two tokens reach the place independently */
    PNC_IS_FATAL,
    PNC_WAITS, /* the transition, for the place */
    PNC_STAYS, /* a token, in the place */
    PNC_IS_DEAD,
    PNC_DIFFERS, /* the place never gets the count that it should */
    PNC_CIRCLE,  /* the transition waits for the place, which only comes after it */
    PNC_FAULT_REASON_COUNT
} pnc_fault_reason;

typedef struct {
    pnc_fault_reason reason;
    pnc_kind kind;              /* which of the two is the fault candidate */
    uint32_t place, transition; /* PNC_NONE for one that the reason does not speak of */
} pnc_fault_candidate;

/* A case in `place` keeps one resource, while its next step needs another. */
typedef struct {
    uint32_t place, holds, transition, needs;
} pnc_holder;

constexpr int PNC_MAX_FAULT_CANDIDATES = 5;
constexpr int PNC_MAX_HOLDERS = 8;

typedef struct {
    pnc_fault_candidate items[PNC_MAX_FAULT_CANDIDATES];
    size_t count;
} pnc_fault_candidates;

/* All zero is none. */
typedef struct {
    bool is_hopeless; /* not even the first marking reaches the target */
    uint32_t fatal;   /* 1 + the transition of the run before which it could be reached, and not
                         after; or 0 */
    pnc_fate failure_kind;
    pnc_run trace_suffix; /* from the stuck marking to `end` */
    pnc_vector end;
    pnc_run cycle;   /* in a livelock: from `end` back to it */
    pnc_waits waits; /* at `end` */
    bool *dead;      /* by transition: it is known never to occur. May be nullptr */
    pnc_run loop;    /* that fills a place */
    pnc_fault_candidates fault_candidates;
    pnc_holder holders[PNC_MAX_HOLDERS]; /* at `end` */
    size_t holder_count;
    pnc_repair repair;
} pnc_diagnosis;

/* The report's words, indexed by the enums. */
extern const char *const pnc_failure_kind_names[5];
extern const char *const pnc_fault_reason_names[PNC_FAULT_REASON_COUNT];

static inline uint32_t pnc_get_fault_candidate_node(const pnc_fault_candidate *fault_candidate) {
    return fault_candidate->kind == PNC_PLACE ? fault_candidate->place
                                              : fault_candidate->transition;
}

/* Whether a reason speaks of a place, or of a transition. */
bool pnc_refers_to_node(pnc_fault_reason reason, pnc_kind kind);
/* The position of a node among the fault candidates from 1, or 0. */
size_t pnc_get_fault_candidate_rank(const pnc_fault_candidates *fault_candidates, pnc_kind kind,
                                    uint32_t index);
/* Does nothing if the node is listed already, or the list is full. */
void pnc_add_fault_candidate(pnc_fault_candidates *fault_candidates,
                             pnc_fault_candidate fault_candidate);
void pnc_diagnosis_free(pnc_diagnosis *diagnosis);

#endif
