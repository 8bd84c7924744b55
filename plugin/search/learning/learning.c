/* Goes back over the trace, and replaces each inference that is needed by those that it follows
 * from, up to the first unique implication point. */
#include "search/learning/learning.h"

typedef struct {
    pnc_ranges *ranges;
    size_t given;
    bool *is_needed; /* by position in the trace */
    pnc_int *needs;  /* likewise: the value that would do, which may be less than was inferred */
    pnc_int spare, need, drop;
} learner;

/* 1 + the position of a side's last inference before `end`, or 0. */
static uint32_t find_last_before(const pnc_ranges *r, uint32_t side, size_t end) {
    uint32_t at = r->latest[side];
    while (at > end)
        at = r->trace.items[at - 1].earlier;
    return at;
}

static pnc_int get_value(const pnc_ranges *r, uint32_t at) {
    return at ? r->trace.items[at - 1].limit.value : PNC_INT(0);
}

/* Notes the earliest inference that made a limit certain, unless that is given. */
static void require_limit(learner *l, pnc_entry limit) {
    const pnc_ranges *r = l->ranges;
    uint32_t at = r->latest[limit.index];
    if (pnc_has_default_limit(r, limit.index) && pnc_int_get_sign(limit.value) <= 0)
        return;
    for (uint32_t earlier = r->trace.items[at - 1].earlier;
         earlier && !pnc_int_is_less(get_value(r, earlier), limit.value);
         earlier = r->trace.items[at - 1].earlier)
        at = earlier;
    if (at <= l->given)
        return;
    if (!l->is_needed[at - 1] || pnc_int_is_less(l->needs[at - 1], limit.value))
        pnc_int_set(&l->needs[at - 1], limit.value);
    l->is_needed[at - 1] = true;
}

/* By how much the terms, as they were at `end`, are past what would just break the bound. */
static void find_spare(learner *l, uint32_t fact, size_t end, const pnc_entry *broken) {
    const pnc_ranges *r = l->ranges;
    pnc_int_subtract(&l->spare, PNC_INT(-1), r->facts.items[fact].max);
    PNC_EACH (term, pnc_get_row(&r->terms, fact)) {
        const bool is_broken = broken && broken->index == term->index;
        pnc_int_add_product(&l->spare, term->value,
                            is_broken ? broken->value
                                      : get_value(r, find_last_before(r, term->index, end)));
    }
}

/* What can be spared weakens the limit, at most to what is given. */
static void require_term(learner *l, const pnc_entry *term, size_t end) {
    const pnc_ranges *r = l->ranges;
    const pnc_int value = get_value(r, find_last_before(r, term->index, end));
    const uint32_t given = find_last_before(r, term->index, l->given);
    pnc_int_divide(&l->drop, l->spare, term->value);
    if (given || pnc_has_default_limit(r, term->index)) {
        pnc_int_subtract(&l->need, value, get_value(r, given));
        pnc_int_lower(&l->drop, l->need);
    }
    pnc_int_subtract_product(&l->spare, l->drop, term->value);
    pnc_int_subtract(&l->need, value, l->drop);
    require_limit(l, (pnc_entry){term->index, l->need});
}

/* Requires the limits, among the first `end` inferences, that break a fact. They do so together
 * with `broken`, unless that is nullptr. */
static bool explain(learner *l, uint32_t fact, size_t end, const pnc_entry *broken) {
    const pnc_span terms = pnc_get_row(&l->ranges->terms, fact);
    const bool is_bound = l->ranges->facts.items[fact].is_bound;
    if (is_bound)
        find_spare(l, fact, end, broken);
    PNC_EACH (term, terms) {
        if (broken && broken->index == term->index)
            continue;
        if (is_bound)
            require_term(l, term, end);
        else
            require_limit(l, *term);
    }
    return pnc_charge_work(l->ranges->context, 16 * pnc_count_entries(terms));
}

/* Whether no other inference is needed since the last assumption up to this one. */
static bool is_unique(const learner *l, size_t at) {
    while (l->ranges->trace.items[at].fact != PNC_NONE)
        if (l->is_needed[--at])
            return false;
    return true;
}

static bool collect_premises(const learner *l, size_t end, pnc_vector *box, size_t *kept) {
    const pnc_ranges *r = l->ranges;
    for (size_t at = end; at-- > l->given;) {
        const pnc_inference *inference = &r->trace.items[at];
        if (!l->is_needed[at])
            continue;
        if (box->count == 1)
            *kept = at + 1;
        if (!pnc_vector_push(r->context, box, inference->limit.index, l->needs[at]))
            return false;
        for (uint32_t weaker = inference->earlier; weaker;
             weaker = r->trace.items[weaker - 1].earlier)
            l->is_needed[weaker - 1] = false;
    }
    return true;
}

static bool analyse_conflict(learner *l, pnc_vector *box, size_t *kept) {
    pnc_ranges *r = l->ranges;
    if (!explain(l, r->conflict, r->trace.count, nullptr))
        return false;
    for (size_t at = r->trace.count; at-- > l->given;) {
        if (!l->is_needed[at])
            continue;
        if (is_unique(l, at))
            return collect_premises(l, at + 1, box, kept);
        const pnc_inference *inference = &r->trace.items[at];
        const pnc_entry broken =
            pnc_negate_limit((pnc_entry){inference->limit.index, l->needs[at]}, &r->scratch);
        if (!explain(l, inference->fact, at, &broken))
            return false;
    }
    return true;
}

bool pnc_learn_box(pnc_ranges *ranges, size_t given, pnc_vector *box, size_t *kept) {
    learner l = {.ranges = ranges, .given = given};
    *kept = given;
    const bool ok = PNC_NEW(ranges->context, l.is_needed, ranges->trace.count) &&
                    PNC_NEW(ranges->context, l.needs, ranges->trace.count) &&
                    pnc_charge_work(ranges->context, ranges->trace.count) &&
                    analyse_conflict(&l, box, kept);
    pnc_free(l.is_needed);
    pnc_ints_free(l.needs, ranges->trace.count);
    pnc_int_clear(&l.spare);
    pnc_int_clear(&l.need);
    pnc_int_clear(&l.drop);
    return ok;
}
