/* Interval propagation: the tokens that each place of one unknown marking may have, given facts
 * about it.
 *
 * A limit is an entry. Its index is a side of a place, and says with which sign the tokens count:
 * the limit holds when sign * tokens >= value. A box is a list of limits. */
#ifndef PNC_RULES_INTERVALS_H
#define PNC_RULES_INTERVALS_H

#include "base/matrix.h"

static inline uint32_t pnc_make_lower_limit(uint32_t place) {
    return 2 * place;
}

static inline uint32_t pnc_make_upper_limit(uint32_t place) {
    return 2 * place + 1;
}

static inline bool pnc_is_above(uint32_t side) {
    return side & 1;
}

/* Either the marking is outside a box, or a sum of its sides with positive weights is at most so
 * much. */
typedef struct {
    bool is_bound, is_due;
    pnc_int max;
} pnc_fact;

/* One limit that has become certain. */
typedef struct {
    pnc_entry limit;
    uint32_t earlier; /* 1 + the position of the one that it has replaced, or 0 */
    uint32_t fact;    /* that it follows from; PNC_NONE if it was assumed */
} pnc_inference;

typedef struct {
    pnc_context *context;
    uint32_t sides;
    bool *is_signed; /* by variable: it has no lower limit at first, as a sum of a formula */
    PNC_ARRAY(pnc_fact) facts;
    pnc_matrix terms;      /* by fact: its limits, or its weights */
    pnc_indices *watchers; /* by side: the facts that have it */
    pnc_indices due;       /* the facts to revisit, from `next_due` on */
    size_t next_due;
    PNC_ARRAY(pnc_inference) trace;
    uint32_t *latest; /* by side: 1 + its last position in the trace, or 0 */
    bool is_empty;    /* nothing is left, because of this fact: */
    uint32_t conflict;
    pnc_int slack, scratch;
} pnc_ranges;

/* Every place has from 0 tokens without end. The caller frees the ranges in any case. */
[[nodiscard]] bool pnc_ranges_init(pnc_context *context, uint32_t places, pnc_ranges *ranges);
/* These three take effect in pnc_propagate_intervals(). `weights` is by place, and may be negative.
 */
[[nodiscard]] bool pnc_exclude_box(pnc_ranges *ranges, pnc_span box);
[[nodiscard]] bool pnc_add_bound(pnc_ranges *ranges, pnc_span weights, pnc_span origin);
[[nodiscard]] bool pnc_requeue_facts(pnc_ranges *ranges, uint32_t fact);
[[nodiscard]] bool pnc_assume_limit(pnc_ranges *ranges, pnc_entry limit);
/* Until nothing changes, or nothing is left. Only the budget is sure to end it. */
[[nodiscard]] bool pnc_propagate_intervals(pnc_ranges *ranges);
/* Takes back all but the first `count` inferences, and forgets what was due. */
void pnc_retract_limits(pnc_ranges *ranges, size_t count);
void pnc_ranges_free(pnc_ranges *ranges);

/* Whether a side has the limit 0 without any fact. */
static inline bool pnc_has_default_limit(const pnc_ranges *ranges, uint32_t side) {
    return !pnc_is_above(side) && !ranges->is_signed[side / 2];
}

static inline bool pnc_is_limited(const pnc_ranges *ranges, uint32_t side) {
    return ranges->latest[side] || pnc_has_default_limit(ranges, side);
}

/* The value of a side's best limit, or 0 if it has none. Borrowed. */
static inline pnc_int pnc_get_tightest_limit(const pnc_ranges *ranges, uint32_t side) {
    const uint32_t latest = ranges->latest[side];
    return latest ? ranges->trace.items[latest - 1].limit.value : PNC_INT(0);
}

static inline bool pnc_is_certain(const pnc_ranges *ranges, pnc_entry limit) {
    return pnc_is_limited(ranges, limit.index) &&
           !pnc_int_is_less(pnc_get_tightest_limit(ranges, limit.index), limit.value);
}

/* The limit that holds where this one does not. Its value is left in *scratch. */
static inline pnc_entry pnc_negate_limit(pnc_entry limit, pnc_int *scratch) {
    pnc_int_subtract(scratch, PNC_INT(1), limit.value);
    return (pnc_entry){limit.index ^ 1, *scratch};
}

#endif
