/* One marking, the moves that led to it, and how far it is from the goal. Every call costs what
 * its moves touch, and never the whole net. */
#ifndef PNC_WALK_TRACE_H
#define PNC_WALK_TRACE_H

#include "search/linear_hash.h"
#include "search/macro_steps.h"

typedef struct {
    pnc_int *gap;          /* by place: its tokens less the goal's */
    pnc_indices displaced; /* the places with a gap, the latest last */
    uint32_t *position;    /* by place: in `displaced` */
    int64_t distance;
} pnc_difference;

typedef struct {
    pnc_moves moves;
    pnc_int *tokens;
    uint64_t modulus, hash;
    uint64_t *shifts; /* by transition: what it adds to the hash */
    pnc_difference difference;
    pnc_vector steps;
    pnc_int scratch;
} pnc_trace;

/* Starts an all-zero trace, which the caller frees in any case. */
[[nodiscard]] bool pnc_trace_init(pnc_context *context, const pnc_net *net, pnc_span start,
                                  pnc_span home, pnc_trace *trace);
/* Makes a move without noting it; a negative number takes it back. */
void pnc_trace_shift(pnc_trace *trace, uint32_t move, pnc_int times);
[[nodiscard]] bool pnc_trace_step(pnc_trace *trace, uint32_t move, pnc_int times);
/* Takes back all but the first `count` steps. */
void pnc_trace_truncate(pnc_trace *trace, size_t count);
void pnc_trace_free(pnc_trace *trace);

#endif
