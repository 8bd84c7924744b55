#include "search/occurrence.h"

#include "base/table.h"
#include "checker/rules/verify.h"
#include "net/restart.h"
#include "search/random_runs.h"
#include "search/scheduler.h"

static bool is_open(const pnc_occurrence *o, uint32_t transition) {
    return !o->fired[transition] && !o->pruning.is_removed[transition];
}

size_t pnc_count_open(const pnc_occurrence *o) {
    size_t count = 0;
    for (uint32_t t = 0; t < o->net->transitions; t++)
        count += is_open(o, t);
    o->context->work += o->net->transitions / 4;
    return count;
}

bool pnc_occurrence_init(pnc_context *context, const pnc_result *result, pnc_occurrence *o) {
    o->context = context;
    o->net = result->net;
    o->origin = pnc_get_span(&result->question.marking);
    if (pnc_takes_final_markings(&result->question) &&
        !pnc_add_restarts(context, o->net, &result->question.targets, o->origin, &o->restarting))
        return false;
    const pnc_net *full = o->restarting ? o->restarting : o->net;
    if (!PNC_NEW(context, o->fired, full->transitions) ||
        !pnc_pruning_init(context, full, o->origin, (pnc_span){0}, &o->pruning))
        return false;
    o->pruning.only_dead = pnc_get_type(&result->question)->target == PNC_NO_TARGET;
    memset(o->fired + o->net->transitions, true, full->transitions - o->net->transitions);
    return pnc_prune_by_markability(&o->pruning) &&
           pnc_walker_init(context, o->net, o->pruning.is_removed, o->origin, o->origin,
                           &o->walker);
}

/* Takes a run over, or frees it. */
static bool store_run(pnc_occurrence *o, bool ok, pnc_run *run) {
    if (!ok || !PNC_PUSH(o->context, o->runs, *run)) {
        pnc_run_free(run);
        return false;
    }
    pnc_run_flag(run, o->fired);
    return true;
}

/* Keeps the steps up to the last that shows something new, and that is no restart. */
static bool store_steps(pnc_occurrence *o, pnc_span steps) {
    pnc_span useful = {steps.begin, steps.begin};
    pnc_run run = {0};
    PNC_EACH (step, steps) {
        if (step->index >= o->net->transitions)
            break;
        if (!o->fired[step->index])
            useful.end = step + 1;
        o->fired[step->index] = true;
    }
    return !pnc_count_entries(useful) ||
           store_run(o, pnc_run_from_steps(o->context, useful, &run), &run);
}

/* What is still open mostly lies near what was found last. So this replaces `steps` by a recent run
 * without its last few steps, if that is plain. */
static bool branch_from_recent_run(pnc_occurrence *o, pnc_vector *steps) {
    const size_t among = 1 + (o->runs.count >> pnc_generate_random(&o->random) % 8);
    const size_t back = pnc_generate_random(&o->random) % among;
    if (back >= o->runs.count)
        return true;
    const pnc_run *run = &o->runs.items[o->runs.count - 1 - back];
    if (run->count != 1 || !pnc_int_is(run->items[0].repeat, 1))
        return true;
    if (!pnc_steps_of_run(o->context, run, steps))
        return false;
    const size_t dropped =
        pnc_generate_random(&o->random) % ((size_t)2 << pnc_generate_random(&o->random) % 5);
    pnc_vector_truncate(steps, dropped < steps->count ? steps->count - dropped : 0);
    return !steps->count || pnc_generate_random(&o->random) % 2 ||
           pnc_retain_causal_steps(o->context, o->net, o->origin, steps);
}

/* Work that finds something is not counted, here and below. */
static bool run_at_random(void *state, uint64_t work) {
    pnc_occurrence *o = state;
    pnc_vector steps = {0}, start = {0};
    bool ok = true;
    for (uint64_t wasted = 0; ok && wasted < work && pnc_count_open(o); o->attempts++) {
        const uint64_t began = o->context->work;
        const size_t runs = o->runs.count;
        pnc_vector_truncate(&steps, 0);
        ok = (o->attempts % 4 == 0 || branch_from_recent_run(o, &steps)) &&
             pnc_run_end(o->context, o->net, o->origin, pnc_get_span(&steps), &start);
        const pnc_random_run requested = {.start = pnc_get_span(&start),
                                          .steps = pnc_get_attempt_length(o->net, o->attempts),
                                          .work = work,
                                          .seed = o->attempts,
                                          .in_bulk = o->attempts % 3 == 2,
                                          .known = o->fired};
        ok = ok && pnc_run_at_random(o->context, o->net, requested, &steps) &&
             store_steps(o, pnc_get_span(&steps));
        wasted +=
            (o->context->work - began + 1) / (o->runs.count > runs ? PNC_SUCCESS_WORK_FACTOR : 1);
    }
    pnc_vector_free(&steps);
    pnc_vector_free(&start);
    return ok;
}

/* Keeps the walker's trace, and starts a new one. */
static bool end_trace(pnc_occurrence *o) {
    pnc_trace *trace = &o->walker.trace;
    pnc_run run = {0};
    const bool ok =
        !trace->steps.count ||
        store_run(o, pnc_moves_write(&trace->moves, pnc_get_span(&trace->steps), nullptr, &run),
                  &run);
    pnc_trace_truncate(trace, 0);
    pnc_moves_truncate(&trace->moves, o->net->transitions);
    return ok;
}

/* From the end of the trace, and if that fails from the origin. */
static bool walk_to_transition(pnc_occurrence *o, uint32_t transition, uint64_t work, bool *fired) {
    pnc_walker *w = &o->walker;
    for (bool is_last = false; !is_last && !*fired && is_open(o, transition);) {
        const size_t length = w->trace.steps.count;
        is_last = !length;
        pnc_walker_vary_strategy(w, work);
        if (!pnc_walker_fire(w, transition, is_last ? work : work / 2, fired))
            return false;
        if (!*fired)
            pnc_trace_truncate(&w->trace, length);
        if (!*fired && !end_trace(o))
            return false;
    }
    return true;
}

static bool run_directed_walks(void *state, uint64_t work) {
    pnc_occurrence *o = state;
    const size_t open = pnc_count_open(o);
    const uint64_t time_slice = PNC_BRIEF_ATTEMPT + work / (open + 1);
    bool ok = !open || pnc_walker_refresh(&o->walker);
    uint64_t wasted = 0;
    o->walker.is_covered = o->fired;
    for (uint32_t i = 0; ok && wasted < work && i < o->net->transitions; i++) {
        const uint64_t began = o->context->work;
        const uint32_t t = o->next;
        bool fired = false;
        o->next = (t + 1) % o->net->transitions;
        ok = walk_to_transition(o, t, time_slice, &fired);
        wasted += (o->context->work - began) / (fired ? PNC_SUCCESS_WORK_FACTOR : 1);
    }
    return ok && end_trace(o);
}

static bool exclude_transitions(void *state, uint64_t work) {
    pnc_occurrence *o = state;
    pnc_run *candidate_trace = &o->exclusion_search.candidate_trace;
    if (!pnc_count_open(o))
        return true;
    const uint64_t outer = pnc_begin_time_slice(o->context, work);
    if (!o->pruning.only_dead)
        (void)pnc_prune_by_fixpoint(&o->pruning);
    const bool ok =
        pnc_end_time_slice(o->context, outer) &&
        pnc_exclusion_search_step(&o->exclusion_search, &o->pruning, o->fired, nullptr, work) &&
        (!candidate_trace->count || store_steps(o, pnc_get_span(&candidate_trace->items[0].fire)));
    pnc_run_free(candidate_trace);
    return ok;
}

/* Of the node last expanded. */
static bool store_enabled(pnc_occurrence *o) {
    const pnc_enumeration *e = &o->enumeration;
    for (size_t i = 0; i < e->stepper.enabled.count; i++) {
        const uint32_t t = e->stepper.enabled.items[i];
        pnc_run run = {0};
        if (is_open(o, t) &&
            !store_run(o,
                       pnc_enumeration_build_run(e, e->expanded - 1, &run) &&
                           (run.count || pnc_run_phase(o->context, &run, PNC_INT(1))) &&
                           pnc_run_fire(o->context, &run, t, PNC_INT(1)),
                       &run))
            return false;
    }
    return true;
}

static bool enumerate_markings(void *state, uint64_t work) {
    pnc_occurrence *o = state;
    pnc_enumeration *e = &o->enumeration;
    if (!o->pruning.only_dead || !pnc_count_open(o))
        return true;
    if (!e->nodes.count && !pnc_enumeration_init(o->context, o->net, o->origin, false, e))
        return false;
    for (const uint64_t end = o->context->work + work;
         pnc_enumeration_can_expand(e) && o->context->work < end;)
        if (!pnc_enumeration_expand(e) || !store_enabled(o))
            return false;
    return !pnc_enumeration_is_exact(e) || !pnc_count_open(o) ||
           pnc_prune_by_exploring(&o->pruning, e->nodes.count);
}

static size_t count_findings(const void *state) {
    const pnc_occurrence *o = state;
    return o->runs.count + o->pruning.version;
}

static const pnc_portfolio_row rows[] = {{PNC_RANDOM_RUN, run_at_random, 2, 0},
                                         {PNC_WALK, run_directed_walks, 1, 0},
                                         {PNC_BACKWARD_SEARCH, exclude_transitions, 1, 0},
                                         {PNC_ENUMERATION, enumerate_markings, 1, 0}};
static const pnc_portfolio portfolio = {.rows = rows,
                                        .row_count = PNC_LENGTH(rows),
                                        .full_weight = 4,
                                        .count_findings = count_findings};

bool pnc_occurrence_step(pnc_occurrence *o, uint64_t work) {
    pnc_scheduler scheduler = {
        .context = o->context, .portfolio = &portfolio, .states = {o}, .ignores_debt = true};
    o->context->progress.phase = "looking for the steps that occur";
    return pnc_run_round(&scheduler, work);
}

void pnc_occurrence_recount_fired(pnc_occurrence *o) {
    memset(o->fired, false, o->net->transitions);
    for (size_t i = 0; i < o->runs.count; i++)
        pnc_run_flag(&o->runs.items[i], o->fired);
}

bool pnc_occurrence_move_to_result(pnc_occurrence *o, pnc_result *result) {
    const uint32_t transitions = o->net->transitions;
    if (!PNC_NEW(o->context, result->dead, transitions) ||
        !PNC_NEW(o->context, result->maybe_dead, transitions))
        return false;
    pnc_occurrence_recount_fired(o);
    for (uint32_t t = 0; t < transitions; t++) {
        result->dead[t] = o->pruning.is_removed[t];
        result->maybe_dead[t] = is_open(o, t);
    }
    result->runs = o->runs;
    o->runs = (pnc_runs){0};
    pnc_pruning_move_exclusions(&o->pruning, SIZE_MAX, &result->exclusions);
    result->verdict = pnc_derive_verdict_from_sets(result);
    return true;
}

void pnc_occurrence_free(pnc_occurrence *o) {
    pnc_walker_free(&o->walker);
    pnc_enumeration_free(&o->enumeration);
    pnc_exclusion_search_free(&o->exclusion_search);
    pnc_pruning_free(&o->pruning);
    pnc_net_free(o->restarting);
    pnc_runs_free(&o->runs);
    pnc_free(o->fired);
}
