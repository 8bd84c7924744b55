/* The portfolio of `bounded`. Runs raise `reached`, and exclusions lower `limits`, until the two
 * meet. */
#include "checker/rules/verify.h"
#include "questions/properties/place_bounds.h"
#include "questions/properties/properties.h"
#include "search/reachability/covering.h"
#include "search/reachability/enumeration.h"
#include "search/reachability/goal_walk.h"
#include "search/scheduler.h"

#include <stdio.h>

typedef struct {
    pnc_context *context;
    pnc_result *result;
    const pnc_net *net;
    pnc_span origin;
    uint32_t *run_of; /* by place: 1 + the run that attains `reached`, or 0 */
    pnc_int *peaks; /* by place: at least `reached`. More while the run for it is not stored yet */
    uint32_t *node_of; /* by place: the enumeration's node that has its peak */
    pnc_goal_walk walk;
    pnc_enumeration enumeration;
    pnc_covering covering;
    pnc_equation equation;
    uint32_t next_place; /* for the equation */
    bool has_weights;    /* the linear program for all places is solved */
    bool is_finished;
} bounds_search;

/* PNC_OMEGA is more than any count. */
static bool is_less_count(pnc_int a, pnc_int b) {
    return !pnc_is_omega(a) && (pnc_is_omega(b) || pnc_int_is_less(a, b));
}

static bool is_place_open(const bounds_search *s, uint32_t p) {
    const pnc_question *question = &s->result->question;
    return is_less_count(question->has_limit ? question->limit : s->result->reached[p],
                         s->result->limits[p]);
}

static void update_finished(bounds_search *s) {
    const pnc_result *result = s->result;
    bool has_open = false;
    for (uint32_t p = 0; p < s->net->places; p++)
        has_open |= is_place_open(s, p);
    s->context->work += s->net->places;
    s->is_finished =
        !has_open || ((result->question.has_limit || result->question.skips_diagnosis) &&
                      pnc_derive_bounds_verdict(&result->question, result->reached,
                                                result->limits) != PNC_UNKNOWN);
}

/* Drops the runs that attain no place's `reached`. */
static bool prune_runs(bounds_search *s) {
    pnc_runs *runs = &s->result->runs;
    PNC_SCOPED(pnc_free_at) uint32_t *new_number = nullptr;
    uint32_t kept = 0;
    if (!PNC_NEW(s->context, new_number, runs->count + 1))
        return false;
    for (uint32_t p = 0; p < s->net->places; p++)
        new_number[s->run_of[p]] = s->run_of[p];
    for (size_t i = 0; i < runs->count; i++)
        if (new_number[i + 1]) {
            runs->items[kept] = runs->items[i];
            new_number[i + 1] = ++kept;
        } else {
            pnc_run_free(&runs->items[i]);
        }
    runs->count = kept;
    for (uint32_t p = 0; p < s->net->places; p++)
        s->run_of[p] = new_number[s->run_of[p]];
    return true;
}

/* Takes the run over. `reached` changes only once the run is stored. */
static bool store_run(bounds_search *s, pnc_run *run) {
    pnc_result *result = s->result;
    if (!pnc_measure_run(s->context, s->net, run, s->origin, nullptr, s->peaks) ||
        !PNC_PUSH(s->context, result->runs, *run))
        return false;
    *run = (pnc_run){0};
    for (uint32_t p = 0; p < s->net->places; p++)
        if (is_less_count(result->reached[p], s->peaks[p])) {
            pnc_int_set(&result->reached[p], s->peaks[p]);
            s->run_of[p] = (uint32_t)result->runs.count;
        }
    s->context->work += s->net->places;
    return prune_runs(s);
}

static void reset_peaks(bounds_search *s) {
    for (uint32_t p = 0; p < s->net->places; p++)
        pnc_int_set(&s->peaks[p], s->result->reached[p]);
}

static bool store_walk(bounds_search *s, size_t loop_start, size_t length) {
    PNC_SCOPED(pnc_run_free) pnc_run run = {0};
    reset_peaks(s);
    return pnc_goal_walk_build_run(&s->walk, loop_start, length, &run) && store_run(s, &run);
}

/* Returns how many places the step has raised past their peaks. */
static size_t record_peaks(bounds_search *s, uint32_t transition) {
    size_t count = 0;
    PNC_EACH (change, pnc_get_change(s->net, transition))
        if (is_less_count(s->peaks[change->index], s->walk.simulator.tokens[change->index])) {
            pnc_int_set(&s->peaks[change->index], s->walk.simulator.tokens[change->index]);
            count++;
        }
    return count;
}

/* Whether the walk ends in a pump for a place of its last step that is not known to be unbounded.
 */
static bool has_pump_for_step(const bounds_search *s, uint32_t transition) {
    PNC_EACH (change,
              pnc_goal_walk_has_pump(&s->walk) ? pnc_get_change(s->net, transition) : (pnc_span){0})
        if (pnc_int_get_sign(s->walk.since_checkpoint[change->index]) > 0 &&
            !pnc_is_omega(s->peaks[change->index]))
            return true;
    return false;
}

/* It first fires what it can of `counts`, unless that is nullptr. */
static bool run_walk(bounds_search *s, double *counts) {
    pnc_goal_walk *w = &s->walk;
    size_t useful = 0;
    for (size_t length = pnc_goal_walk_restart(w);
         length && w->steps.count < PNC_MAX_WALK_LENGTH;) {
        uint32_t t = counts ? pnc_goal_walk_choose_counted(w, counts) : PNC_NONE;
        length -= t == PNC_NONE;
        if (t == PNC_NONE && (t = pnc_goal_walk_choose(w)) == PNC_NONE)
            break;
        if (!pnc_goal_walk_fire(w, t))
            return false;
        const size_t peak_count = record_peaks(s, t);
        useful = peak_count ? w->steps.count : useful;
        if (peak_count && has_pump_for_step(s, t))
            return store_walk(s, w->checkpoint, w->steps.count);
    }
    return !useful || store_walk(s, useful, useful);
}

static bool run_walks(void *state, uint64_t work) {
    bounds_search *s = state;
    s->context->progress.phase = "walking";
    for (const uint64_t end = s->context->work + work; s->context->work < end;)
        if (!run_walk(s, nullptr) || !pnc_charge_work(s->context, 16))
            return false;
    update_finished(s);
    return true;
}

static bool store_enumerated_runs(bounds_search *s) {
    reset_peaks(s);
    for (uint32_t p = 0; p < s->net->places; p++) {
        PNC_SCOPED(pnc_run_free) pnc_run run = {0};
        const pnc_int peak =
            pnc_span_get_value(pnc_get_row(&s->enumeration.markings.rows, s->node_of[p]), p);
        if (is_less_count(s->result->reached[p], peak) &&
            !(pnc_enumeration_build_run(&s->enumeration, s->node_of[p], &run) &&
              store_run(s, &run)))
            return false;
    }
    return true;
}

static bool enumerate_markings(void *state, uint64_t work) {
    bounds_search *s = state;
    pnc_enumeration *e = &s->enumeration;
    s->context->progress.phase = "exploring";
    if (!e->nodes.count && !pnc_enumeration_init(s->context, s->net, s->origin, true, e))
        return false;
    for (const uint64_t end = s->context->work + work;
         pnc_enumeration_can_expand(e) && s->context->work < end;) {
        PNC_EACH (entry, pnc_get_row(&e->markings.rows, e->expanded))
            if (is_less_count(s->peaks[entry->index], entry->value)) {
                pnc_int_set(&s->peaks[entry->index], entry->value);
                s->node_of[entry->index] = e->expanded;
            }
        if (!pnc_enumeration_expand(e))
            return false;
    }
    if (!store_enumerated_runs(s))
        return false;
    if (pnc_enumeration_is_exact(e)) {
        if (!pnc_append_explored_step(s->context, &s->result->exclusions, e->nodes.count))
            return false;
        for (uint32_t p = 0; p < s->net->places; p++)
            pnc_int_set(&s->result->limits[p], s->result->reached[p]);
    }
    update_finished(s);
    return true;
}

static void lower_limit(bounds_search *s, uint32_t place, pnc_int limit) {
    if (is_less_count(limit, s->result->limits[place]))
        pnc_int_set(&s->result->limits[place], limit);
}

/* A bound limits each of its places. */
static void apply_bound(bounds_search *s, pnc_span weights) {
    PNC_SCOPED(pnc_int_clear) pnc_int total = {0}, limit = {0};
    PNC_EACH (weight, weights)
        pnc_int_add_product(&total, weight->value, pnc_span_get_value(s->origin, weight->index));
    PNC_EACH (weight, weights) {
        pnc_int_divide(&limit, total, weight->value);
        lower_limit(s, weight->index, limit);
    }
}

static void apply_bounds(bounds_search *s, size_t first_detail) {
    const pnc_exclusions *exclusions = &s->result->exclusions;
    for (size_t k = first_detail; k < exclusions->details.count; k++)
        for (uint32_t i = 0; i < pnc_count_rows(&exclusions->details.items[k].bounds); i++)
            apply_bound(s, pnc_get_row(&exclusions->details.items[k].bounds, i));
}

/* One token more than the place is known to hold, or than the question's limit. */
static void get_probe_count(const bounds_search *s, uint32_t place, pnc_int *count) {
    const pnc_question *question = &s->result->question;
    pnc_int_add(count, question->has_limit ? question->limit : s->result->reached[place],
                PNC_INT(1));
}

/* The bounds of one time slice make one step. Until that is stored, `is_limited` stands in for the
 * limits. */
static bool solve_for_places(bounds_search *s, uint64_t work, pnc_matrix *bounds) {
    PNC_SCOPED(pnc_int_clear) pnc_int count = {0};
    PNC_SCOPED(pnc_free_at) bool *is_limited = nullptr;
    const uint64_t end = s->context->work + work;
    if (!PNC_NEW(s->context, is_limited, s->net->places))
        return false;
    for (uint32_t i = 0; i < s->net->places && s->context->work < end; i++) {
        const uint32_t p = s->next_place++ % s->net->places, known = pnc_count_rows(bounds);
        if (is_limited[p] || !is_place_open(s, p))
            continue;
        get_probe_count(s, p, &count);
        const uint64_t outer = pnc_begin_time_slice(s->context, PNC_MAX_PROGRAM * work);
        const bool is_solved = pnc_bound_place(&s->equation, p, count, bounds);
        if (!pnc_end_time_slice(s->context, outer))
            return false;
        PNC_EACH (weight,
                  pnc_count_rows(bounds) > known ? pnc_get_row(bounds, known) : (pnc_span){0})
            is_limited[weight->index] = true;
        if (is_solved && !is_limited[p] && !run_walk(s, s->equation.counts))
            return false;
    }
    return true;
}

static bool solve_state_equation(void *state, uint64_t work) {
    bounds_search *s = state;
    const size_t first_detail = s->result->exclusions.details.count;
    PNC_SCOPED(pnc_matrix_free) pnc_matrix bounds = {0};
    if (!s->equation.context &&
        !pnc_start_place_equation(s->context, s->net, s->origin, &s->equation))
        return false;
    if (!s->has_weights) {
        const uint64_t outer = pnc_begin_time_slice(s->context, work + PNC_MIN_ATTEMPT_FOR_AN_ARC *
                                                                           pnc_count_arcs(s->net));
        s->has_weights = pnc_bound_all_places(&s->equation, &bounds);
        if (!pnc_end_time_slice(s->context, outer))
            return false;
    }
    if (!solve_for_places(s, work, &bounds) ||
        !pnc_append_uncoverable_step(s->context, &s->result->exclusions, &bounds, &(pnc_matrix){0}))
        return false;
    apply_bounds(s, first_detail);
    update_finished(s);
    return true;
}

static bool list_probes(const bounds_search *s, pnc_matrix *probes) {
    PNC_SCOPED(pnc_int_clear) pnc_int count = {0};
    for (uint32_t p = 0; p < s->net->places; p++) {
        get_probe_count(s, p, &count);
        if (is_place_open(s, p) && !(pnc_vector_push(s->context, &probes->entries, p, count) &&
                                     pnc_matrix_end_row(s->context, probes)))
            return false;
    }
    return true;
}

static bool search_backwards(void *state, uint64_t work) {
    bounds_search *s = state;
    const size_t first_detail = s->result->exclusions.details.count;
    PNC_SCOPED(pnc_matrix_free) pnc_matrix probes = {0};
    PNC_SCOPED(pnc_free_at) pnc_coverage *coverage = nullptr;
    PNC_SCOPED(pnc_int_clear) pnc_int limit = {0};
    if (!list_probes(s, &probes) || !PNC_NEW(s->context, coverage, pnc_count_rows(&probes)) ||
        !pnc_try_covering(&s->covering, &probes, work, coverage))
        return false;
    apply_bounds(s, first_detail);
    for (uint32_t i = 0; i < pnc_count_rows(&probes); i++) {
        pnc_int_subtract(&limit, probes.entries.items[i].value, PNC_INT(1));
        if (coverage[i] == PNC_NEVER_ENABLED)
            lower_limit(s, probes.entries.items[i].index, limit);
    }
    for (pnc_runs *runs = &s->covering.runs; runs->count; runs->count--)
        if (!store_run(s, &runs->items[runs->count - 1]))
            return false;
    update_finished(s);
    return true;
}

static bool is_finished(const void *state) {
    return ((const bounds_search *)state)->is_finished;
}

static const pnc_portfolio_row rows[] = {{PNC_ENUMERATION, enumerate_markings, 24, 0},
                                         {PNC_RANDOM_RUN, run_walks, 32, 0},
                                         {PNC_WEIGHTS_FOR_ALL, solve_state_equation, 96, 0},
                                         {PNC_BACKWARD_SEARCH, search_backwards, 32, 0}};
static const pnc_portfolio portfolio = {
    .rows = rows, .row_count = PNC_LENGTH(rows), .full_weight = 128, .is_finished = is_finished};

static bool start_search(bounds_search *s) {
    pnc_context *context = s->context;
    pnc_result *result = s->result;
    const uint32_t places = result->bound_count = s->net->places;
    if (!PNC_NEW(context, result->reached, places) || !PNC_NEW(context, result->limits, places) ||
        !PNC_NEW(context, s->peaks, places) || !PNC_NEW(context, s->run_of, places) ||
        !PNC_NEW(context, s->node_of, places))
        return false;
    for (uint32_t p = 0; p < places; p++)
        result->limits[p] = PNC_OMEGA;
    pnc_span_add_to(result->reached, PNC_INT(1), s->origin);
    reset_peaks(s);
    update_finished(s);
    s->covering = (pnc_covering){context, s->net, s->origin, .exclusions = &result->exclusions};
    return pnc_exclusions_end_step(context, &result->exclusions, PNC_MARKABLE) &&
           pnc_goal_walk_init(context, s->net, s->origin, true, &s->walk);
}

/* What the runs reach may be out of reach under a feature that was left out. The limits hold. */
static void omit_reached(pnc_result *result) {
    pnc_ints_free(result->reached, result->bound_count);
    result->reached = nullptr;
    pnc_runs_free(&result->runs);
}

bool pnc_answer_bounded(pnc_context *context, pnc_result *result) {
    bounds_search s = {.context = context,
                       .result = result,
                       .net = result->net,
                       .origin = pnc_get_span(&result->question.marking)};
    pnc_scheduler scheduler = {.context = context, .portfolio = &portfolio, .states = {&s}};
    bool ok = start_search(&s);
    if (ok) {
        context->time_reserve = 2 * pnc_time_reserve;
        ok = pnc_run_portfolio(&scheduler, s.net);
        context->time_reserve = 0;
        (void)snprintf(result->diagnostics->reason, sizeof result->diagnostics->reason, "%s",
                       context->error.message);
        ok = ok || pnc_clear_error(context, PNC_EXHAUSTED);
    }
    pnc_equation_free(&s.equation);
    pnc_free(s.run_of);
    pnc_free(s.node_of);
    pnc_ints_free(s.peaks, s.net->places);
    pnc_goal_walk_free(&s.walk);
    pnc_enumeration_free(&s.enumeration);
    pnc_runs_free(&s.covering.runs);
    if (!ok)
        return false;
    result->verdict = pnc_derive_bounds_verdict(&result->question, result->reached, result->limits);
    if (result->verdict == PNC_YES && result->net->ignored)
        omit_reached(result);
    return pnc_certify_result(context, result);
}
