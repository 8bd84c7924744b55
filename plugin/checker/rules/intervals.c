#include "checker/rules/intervals.h"

bool pnc_ranges_init(pnc_context *context, uint32_t places, pnc_ranges *r) {
    r->context = context;
    r->sides = 2 * places;
    return PNC_NEW(context, r->watchers, r->sides) && PNC_NEW(context, r->latest, r->sides) &&
           PNC_NEW(context, r->is_signed, places);
}

bool pnc_requeue_facts(pnc_ranges *r, uint32_t fact) {
    if (r->facts.items[fact].is_due)
        return true;
    r->facts.items[fact].is_due = true;
    return PNC_PUSH(r->context, r->due, fact);
}

/* Its terms have been pushed. */
static bool end_fact(pnc_ranges *r, bool is_bound) {
    const uint32_t fact = (uint32_t)r->facts.count;
    if (!pnc_matrix_end_row(r->context, &r->terms) ||
        !PNC_PUSH(r->context, r->facts, (pnc_fact){.is_bound = is_bound}))
        return false;
    PNC_EACH (term, pnc_get_row(&r->terms, fact))
        if (!PNC_PUSH(r->context, r->watchers[term->index], fact))
            return false;
    return pnc_requeue_facts(r, fact) &&
           pnc_charge_work(r->context, 4 * pnc_count_entries(pnc_get_row(&r->terms, fact)));
}

bool pnc_exclude_box(pnc_ranges *r, pnc_span box) {
    return pnc_vector_append(r->context, &r->terms.entries, box) && end_fact(r, false);
}

bool pnc_add_bound(pnc_ranges *r, pnc_span weights, pnc_span origin) {
    PNC_EACH (weight, weights) {
        const bool is_negative = pnc_int_get_sign(weight->value) < 0;
        pnc_int_set_absolute(&r->scratch, weight->value);
        if (!pnc_vector_push(r->context, &r->terms.entries,
                             pnc_make_lower_limit(weight->index) + is_negative, r->scratch))
            return false;
    }
    if (!end_fact(r, true))
        return false;
    PNC_EACH (weight, weights)
        if (!pnc_accumulate_product(r->context, &r->facts.items[r->facts.count - 1].max,
                                    weight->value, pnc_span_get_value(origin, weight->index)))
            return false;
    return true;
}

static bool infer_limit(pnc_ranges *r, pnc_entry limit, uint32_t fact) {
    const pnc_indices *watchers = &r->watchers[limit.index];
    if (pnc_is_certain(r, limit))
        return true;
    if (r->trace.count >= PNC_NONE)
        return PNC_FAIL(r->context, PNC_EXHAUSTED, 0, "narrowing does not end");
    if (!PNC_PUSH(r->context, r->trace,
                  (pnc_inference){
                      {limit.index, pnc_int_copy(limit.value)}, r->latest[limit.index], fact}))
        return false;
    r->latest[limit.index] = (uint32_t)r->trace.count;
    for (size_t i = 0; i < watchers->count; i++)
        if (!pnc_requeue_facts(r, watchers->items[i]))
            return false;
    return pnc_charge_work(r->context, 4 + watchers->count + pnc_int_count_words(limit.value));
}

static bool record_conflict(pnc_ranges *r, uint32_t fact) {
    r->is_empty = true;
    r->conflict = fact;
    return true;
}

bool pnc_assume_limit(pnc_ranges *r, pnc_entry limit) {
    if (pnc_is_certain(r, pnc_negate_limit(limit, &r->slack)))
        return record_conflict(r, PNC_NONE);
    return infer_limit(r, limit, PNC_NONE);
}

/* If all but one of its limits are certain, the last is false. */
static bool visit_box(pnc_ranges *r, uint32_t fact) {
    const pnc_entry *open = nullptr;
    PNC_EACH (limit, pnc_get_row(&r->terms, fact)) {
        r->context->work++;
        if (pnc_is_certain(r, *limit))
            continue;
        if (open)
            return true;
        open = limit;
    }
    return open ? infer_limit(r, pnc_negate_limit(*open, &r->scratch), fact)
                : record_conflict(r, fact);
}

/* No term can rise by more than the slack that the others leave. */
static bool bound_term(pnc_ranges *r, const pnc_entry *term, uint32_t fact) {
    pnc_int_divide(&r->scratch, r->slack, term->value);
    pnc_int_add(&r->scratch, r->scratch, pnc_get_tightest_limit(r, term->index));
    pnc_int_negate(&r->scratch, r->scratch);
    return infer_limit(r, (pnc_entry){term->index ^ 1, r->scratch}, fact) &&
           pnc_charge_work(r->context, 4 + pnc_int_count_words(r->slack));
}

/* A term without a limit could make up for any other, so only itself is limited. */
static bool visit_bound(pnc_ranges *r, uint32_t fact) {
    const pnc_entry *unlimited = nullptr;
    pnc_int_set(&r->slack, r->facts.items[fact].max);
    PNC_EACH (term, pnc_get_row(&r->terms, fact)) {
        if (!pnc_is_limited(r, term->index)) {
            if (unlimited)
                return true;
            unlimited = term;
        }
        pnc_int_subtract_product(&r->slack, term->value, pnc_get_tightest_limit(r, term->index));
        if (!pnc_charge_work(r->context, 2 + pnc_int_count_words(r->slack)))
            return false;
    }
    if (unlimited)
        return bound_term(r, unlimited, fact);
    if (pnc_int_get_sign(r->slack) < 0)
        return record_conflict(r, fact);
    PNC_EACH (term, pnc_get_row(&r->terms, fact))
        if (!bound_term(r, term, fact))
            return false;
    return true;
}

bool pnc_propagate_intervals(pnc_ranges *r) {
    while (!r->is_empty && r->next_due < r->due.count) {
        const uint32_t fact = r->due.items[r->next_due++];
        r->facts.items[fact].is_due = false;
        if (!(r->facts.items[fact].is_bound ? visit_bound(r, fact) : visit_box(r, fact)) ||
            !pnc_charge_work(r->context, 4))
            return false;
    }
    return true;
}

void pnc_retract_limits(pnc_ranges *r, size_t count) {
    while (r->trace.count > count) {
        pnc_inference *last = &r->trace.items[--r->trace.count];
        r->latest[last->limit.index] = last->earlier;
        pnc_int_clear(&last->limit.value);
    }
    for (size_t i = r->next_due; i < r->due.count; i++)
        r->facts.items[r->due.items[i]].is_due = false;
    r->next_due = r->due.count = 0;
    r->is_empty = false;
}

void pnc_ranges_free(pnc_ranges *r) {
    pnc_retract_limits(r, 0);
    for (size_t i = 0; i < r->facts.count; i++)
        pnc_int_clear(&r->facts.items[i].max);
    for (uint32_t side = 0; r->watchers && side < r->sides; side++)
        pnc_free(r->watchers[side].items);
    pnc_free(r->facts.items);
    pnc_matrix_free(&r->terms);
    pnc_free(r->watchers);
    pnc_free(r->due.items);
    pnc_free(r->trace.items);
    pnc_free(r->latest);
    pnc_free(r->is_signed);
    pnc_int_clear(&r->slack);
    pnc_int_clear(&r->scratch);
    *r = (pnc_ranges){0};
}
