/* Tries to turn firing counts into a run, greedily. It may fail although a run exists. */
#ifndef PNC_CORE_SCHEDULE_H
#define PNC_CORE_SCHEDULE_H

#include "checker/rules/result.h"
#include "net/util/run_editing.h"

typedef struct {
    const pnc_net *net;
    pnc_span counts;        /* by transition */
    pnc_span start;         /* by place */
    const bool *unlimited;  /* by place: never short of tokens. nullptr for none */
    uint64_t seed;          /* 0 fires in bulk and in turn; any other, singly and at random */
    size_t iteration_limit; /* how many firings, bulk or single, to try at most */
    size_t splits;          /* how many of them may leave a count unfinished; 0 for any number */
    pnc_vector
        *lack; /* if not nullptr, gets the tokens that would get a stuck schedule one step on */
} pnc_schedule;

/* Appends to `run` what it could fire, in firing order. *complete says whether that was all. */
[[nodiscard]] bool pnc_schedule_run(pnc_context *context, const pnc_schedule *schedule,
                                    pnc_run *run, bool *complete);

#endif
