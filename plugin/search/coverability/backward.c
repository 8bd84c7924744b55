#include "search/coverability/backward.h"

#include "checker/rules/omega_markings.h"
#include "search/frontier.h"
#include "search/tuning.h"

typedef struct {
    uint32_t next, transition; /* from this marking the transition covers that one */
} origin_of;

/* Everything in an attempt is uncoverable only if all of it turns out to be. */
typedef struct {
    pnc_backward *b;
    pnc_context *context;
    bool focused;
    pnc_uncoverable_set uncoverable_set;
    PNC_ARRAY(origin_of) origins; /* by marking */
    pnc_frontier frontier;
    pnc_indices uncoverable; /* transitions */

    pnc_vector here, before;
    uint32_t covered; /* the last entry of `origins`, if the origin covers its marking */
} attempt;

bool pnc_backward_init(const pnc_residual_net *residual_net, pnc_direction direction,
                       pnc_backward *b) {
    pnc_context *context = residual_net->context;
    const pnc_net *net = residual_net->net;
    *b = (pnc_backward){
        .residual_net = residual_net,
        .direction = direction,
        .bounder = {context, pnc_get_span(&residual_net->origin), .system.rows = net->places}};
    pnc_matrix *columns = &b->bounder.system.columns;
    bool ok =
        pnc_uncoverable_set_init(context, net, pnc_get_span(&residual_net->origin), &b->proved) &&
        PNC_NEW(context, b->column_of, net->transitions) &&
        PNC_NEW(context, b->is_uncoverable, net->transitions);
    for (uint32_t t = 0; ok && t < net->transitions; t++) {
        bool raises = false;
        PNC_EACH (change, pnc_get_change(net, t))
            raises |= pnc_int_get_sign(change->value) == pnc_int_get_sign(pnc_get_sign(direction));
        b->is_uncoverable[t] = residual_net->is_removed[t];
        if (!raises || residual_net->is_removed[t])
            continue;
        ok = pnc_vector_combine(context, &columns->entries, pnc_get_sign(direction),
                                pnc_get_change(net, t), PNC_INT(0), (pnc_span){0}) &&
             pnc_matrix_end_row(context, columns);
        b->column_of[t] = pnc_count_rows(columns);
    }
    if (!ok || !PNC_NEW(context, b->in_focus, net->places) ||
        !PNC_NEW(context, b->tokens, net->places))
        return false;
    pnc_span_add_to(b->tokens, PNC_INT(1), pnc_get_span(&residual_net->origin));
    return pnc_bounder_start(&b->bounder);
}

static void set_uncoverable(pnc_backward *b, uint32_t transition, bool uncoverable) {
    b->is_uncoverable[transition] = uncoverable;
    if (b->column_of[transition])
        pnc_bounder_allow_column(&b->bounder, b->column_of[transition] - 1, !uncoverable);
}

/* Takes out the consumers of a place whose input covers the marking or, without one, passes a
 * bound.
 */
static bool exclude_consumers(attempt *a, uint32_t place, const pnc_span *marking) {
    const pnc_net *net = a->b->residual_net->net;
    bool ok = true;
    PNC_EACH (consumer, pnc_get_consumers(net, a->b->direction, place)) {
        const pnc_span input = pnc_get_preset(net, a->b->direction, consumer->index);
        a->context->work += 3;
        if (ok && !a->b->is_uncoverable[consumer->index] &&
            (marking ? pnc_projection_covers(input, *marking)
                     : pnc_uncoverable_set_bound(&a->uncoverable_set, input) != PNC_NONE)) {
            ok = PNC_PUSH(a->context, a->uncoverable, consumer->index);
            set_uncoverable(a->b, consumer->index, ok);
        }
    }
    return ok;
}

/* Small markings come first, since they exclude the most; those near the origin, since they end it.
 */
static float get_priority(pnc_span marking, pnc_span origin) {
    double sum = 0;
    PNC_EACH (entry, marking) {
        const double tokens = pnc_int_to_scaled_double(entry->value, 0),
                     given = pnc_int_to_scaled_double(pnc_span_get_value(origin, entry->index), 0);
        sum += tokens + (tokens > given ? tokens - given : 0);
    }
    return sum < 1e30 ? (float)sum : 1e30F;
}

/* Lists the marking in `before`, or its part in focus: a smaller marking excludes more. */
static bool enqueue_marking(attempt *a, origin_of from) {
    const pnc_residual_net *s = a->b->residual_net;
    if (pnc_is_uncoverable(&a->uncoverable_set, pnc_get_span(&a->before)) ||
        pnc_is_uncoverable(&a->b->proved, pnc_get_span(&a->before)))
        return true;
    for (size_t i = 0; a->focused && i < a->before.count; i++)
        if (!a->b->in_focus[a->before.items[i].index])
            pnc_int_clear(&a->before.items[i].value);
    pnc_vector_normalise(&a->before, 0);
    const pnc_span marking = pnc_get_span(&a->before);
    const uint32_t number = (uint32_t)a->origins.count;
    if (!PNC_PUSH(a->context, a->origins, from))
        return false;
    if (pnc_projection_covers(pnc_get_span(&s->origin), marking)) {
        a->covered = number;
        return true;
    }
    const pnc_entry *rarest = marking.begin;
    PNC_EACH (entry, marking)
        if (pnc_count_entries(pnc_get_consumers(s->net, a->b->direction, entry->index)) <
            pnc_count_entries(pnc_get_consumers(s->net, a->b->direction, rarest->index)))
            rarest = entry;
    a->context->progress.markings++;
    return pnc_uncoverable_set_add_marking(&a->uncoverable_set, marking) &&
           (!rarest || exclude_consumers(a, rarest->index, &marking)) &&
           pnc_frontier_push(
               a->context, &a->frontier,
               (pnc_candidate){get_priority(marking, pnc_get_span(&s->origin)), number});
}

/* Linear programs get as much work as the search, and more the more often they cut. */
static bool try_to_cut(attempt *a, bool *cut) {
    pnc_backward *b = a->b;
    const uint64_t began = a->context->work;
    *cut = false;
    if (a->origins.count > 1 &&
        b->solving / (1 + PNC_CUTS_WORK * b->cuts / (b->solves + 1)) > b->searching)
        return true;
    bool ok = pnc_bounder_find(&b->bounder, pnc_get_span(&a->here), &a->before);
    *cut = ok && a->before.count;
    ok = ok &&
         (!*cut || pnc_uncoverable_set_add_bound(&a->uncoverable_set, pnc_get_span(&a->before)));
    PNC_EACH (weight, pnc_get_span(&a->before))
        ok = ok && exclude_consumers(a, weight->index, nullptr);
    b->solving += a->context->work - began;
    b->solves++;
    b->cuts += *cut;
    return ok;
}

static bool is_redundant(attempt *a, uint32_t number) {
    const pnc_span marking = pnc_get_row(&a->uncoverable_set.markings, number);
    return pnc_uncoverable_set_bound(&a->uncoverable_set, marking) != PNC_NONE ||
           pnc_uncoverable_set_get_marking(&a->uncoverable_set, marking, number) != PNC_NONE;
}

static bool expand_marking(attempt *a, uint32_t number) {
    pnc_backward *b = a->b;
    const pnc_net *net = b->residual_net->net;
    bool cut = false;
    if (is_redundant(a, number))
        return true;
    pnc_vector_truncate(&a->here, 0);
    bool ok = pnc_vector_append(a->context, &a->here,
                                pnc_get_row(&a->uncoverable_set.markings, number)) &&
              try_to_cut(a, &cut);
    const uint64_t began = a->context->work;
    PNC_EACH (entry, cut ? (pnc_span){0} : pnc_get_span(&a->here))
        PNC_EACH (producer, pnc_get_producers(net, b->direction, entry->index))
            if (ok && a->covered == PNC_NONE && !b->is_uncoverable[producer->index] &&
                pnc_int_is_less(
                    pnc_span_get_value(pnc_get_preset(net, b->direction, producer->index),
                                       entry->index),
                    producer->value))
                ok = pnc_compute_predecessor(a->context, net, b->direction, producer->index,
                                             pnc_get_span(&a->here), &a->before) &&
                     enqueue_marking(a, (origin_of){number, producer->index});
    b->searching += a->context->work - began;
    return ok;
}

static bool store_proof(attempt *a) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < pnc_count_rows(&a->uncoverable_set.bounds); i++)
        ok = pnc_uncoverable_set_add_bound(&a->b->proved,
                                           pnc_get_row(&a->uncoverable_set.bounds, i));
    for (uint32_t i = 0; ok && i < pnc_count_rows(&a->uncoverable_set.markings); i++)
        ok = is_redundant(a, i) || pnc_uncoverable_set_add_marking(
                                       &a->b->proved, pnc_get_row(&a->uncoverable_set.markings, i));
    return ok;
}

static bool write_run(const attempt *a, pnc_run *run) {
    bool ok = pnc_run_phase(a->context, run, PNC_INT(1));
    for (uint32_t i = a->covered; ok && i != PNC_NONE; i = a->origins.items[i].next)
        ok = pnc_run_fire(a->context, run,
                          pnc_get_original(a->b->residual_net, a->origins.items[i].transition),
                          PNC_INT(1));
    return ok;
}

/* Replays the run that was found. Brings into focus the first places that it lacks, if any. */
static bool widen_focus(attempt *a, bool *lacked) {
    pnc_backward *b = a->b;
    const pnc_net *net = b->residual_net->net;
    const pnc_int sign = pnc_get_sign(b->direction);
    bool ok = true;
    uint32_t stop = a->covered;
    for (*lacked = false; !*lacked && stop != PNC_NONE; stop = a->origins.items[stop].next) {
        const uint32_t t = a->origins.items[stop].transition;
        PNC_EACH (input, pnc_get_preset(net, b->direction, t))
            if (pnc_int_is_less(b->tokens[input->index], input->value)) {
                *lacked = true;
                ok = ok &&
                     (b->in_focus[input->index] = PNC_PUSH(a->context, b->focus, input->index));
            }
        pnc_span_add_to(b->tokens, sign, pnc_get_change(net, t));
    }
    for (uint32_t i = a->covered; i != stop; i = a->origins.items[i].next)
        pnc_span_add_to(b->tokens, pnc_get_sign(pnc_reverse_direction(b->direction)),
                        pnc_get_change(net, a->origins.items[i].transition));
    return ok;
}

/* One search, which leaves the matter unsettled if it had to widen the focus. */
static bool search(pnc_backward *b, uint32_t transition, bool focused, pnc_coverage *coverage,
                   pnc_run *run) {
    const pnc_residual_net *s = b->residual_net;
    attempt a = {.b = b, .context = s->context, .focused = focused, .covered = PNC_NONE};
    bool lacked = false;
    bool ok = pnc_uncoverable_set_init(s->context, s->net, pnc_get_span(&s->origin),
                                       &a.uncoverable_set) &&
              pnc_vector_append(s->context, &a.before,
                                pnc_get_preset(s->net, b->direction, transition)) &&
              enqueue_marking(&a, (origin_of){PNC_NONE, transition});
    while (ok && a.frontier.count && a.covered == PNC_NONE)
        ok = expand_marking(&a, pnc_frontier_pop(&a.frontier));
    /* What is proved is kept whole, even when the time slice is over meanwhile. */
    const uint64_t outer = pnc_suspend_time_slice(s->context);
    ok = ok && (a.covered == PNC_NONE ? store_proof(&a)
                                      : widen_focus(&a, &lacked) && (lacked || write_run(&a, run)));
    ok = pnc_end_time_slice(s->context, outer) && ok;
    *coverage = !ok || lacked           ? PNC_UNSETTLED
                : a.covered == PNC_NONE ? PNC_NEVER_ENABLED
                                        : PNC_ENABLED;
    while (*coverage != PNC_NEVER_ENABLED && a.uncoverable.count)
        set_uncoverable(b, a.uncoverable.items[--a.uncoverable.count], false);
    pnc_uncoverable_set_free(&a.uncoverable_set);
    pnc_free(a.origins.items);
    pnc_free(a.frontier.items);
    pnc_free(a.uncoverable.items);
    pnc_vector_free(&a.here);
    pnc_vector_free(&a.before);
    return ok;
}

bool pnc_backward_try_target(pnc_backward *b, uint32_t transition, bool focused, uint64_t work,
                             pnc_coverage *coverage, pnc_run *run) {
    pnc_context *context = b->residual_net->context;
    const uint64_t outer = pnc_begin_time_slice(context, work);
    bool ok = true;
    context->progress.phase = "searching backwards";
    *coverage = b->is_uncoverable[transition] ? PNC_NEVER_ENABLED : PNC_UNSETTLED;
    PNC_EACH (input, pnc_get_preset(b->residual_net->net, b->direction, transition))
        ok = ok && (b->in_focus[input->index] = PNC_PUSH(context, b->focus, input->index));
    while (ok && *coverage == PNC_UNSETTLED)
        ok = search(b, transition, focused, coverage, run);
    while (b->focus.count)
        b->in_focus[b->focus.items[--b->focus.count]] = false;
    return pnc_end_time_slice(context, outer);
}

void pnc_backward_free(pnc_backward *b) {
    pnc_ints_free(b->tokens, b->tokens ? b->residual_net->net->places : 0);
    pnc_free(b->in_focus);
    pnc_free(b->focus.items);
    pnc_uncoverable_set_free(&b->proved);
    pnc_bounder_free(&b->bounder);
    pnc_free(b->column_of);
    pnc_free(b->is_uncoverable);
}
