#include "search/walk/tour.h"

#include "search/tuning.h"
#include "search/walk/local_search.h"

static bool is_member(const void *component, uint64_t hash) {
    return pnc_component_find(component, hash) != PNC_NONE;
}

bool pnc_tour_init(pnc_context *context, const pnc_net *net, const bool *is_removed, pnc_span home,
                   pnc_tour *tour) {
    bool ok = pnc_walker_init(context, net, is_removed, home, home, &tour->walker) &&
              pnc_component_init(&tour->walker.trace, is_removed, &tour->component);

    tour->walker.is_covered = tour->component.fired;
    tour->walker.is_on_cycle = is_member;
    tour->walker.test_data = &tour->component;
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = is_removed[t] || PNC_PUSH(context, tour->targets, t);
    return ok;
}

bool pnc_tour_refresh(pnc_tour *tour) {
    return pnc_component_move_to(&tour->component, 0) && pnc_walker_refresh(&tour->walker);
}

static bool is_open(const pnc_tour *tour, uint32_t transition) {
    return !tour->component.fired[transition] && !tour->walker.is_removed[transition];
}

/* One that has just been seen enabled, or else any; PNC_NONE when none is left. */
static uint32_t select_next_target(pnc_tour *tour, bool *is_new) {
    pnc_indices *fresh = &tour->component.newly_enabled, *all = &tour->targets;
    while (fresh->count && !is_open(tour, fresh->items[fresh->count - 1]))
        fresh->count--;
    *is_new = fresh->count;
    if (fresh->count)
        return fresh->items[--fresh->count];
    while (all->count) {
        uint32_t *target = &all->items[pnc_walker_pick_random(&tour->walker, all->count)];
        if (is_open(tour, *target))
            return *target;
        *target = all->items[--all->count];
    }
    return PNC_NONE;
}

static uint32_t choose_start(pnc_tour *tour, uint32_t target, bool is_new) {
    const pnc_component *component = &tour->component;
    pnc_walker *w = &tour->walker;
    const pnc_span inputs = pnc_get_preset(w->trace.moves.net, PNC_FORWARD, target);
    if (is_new && pnc_is_enabled(w->trace.moves.net, PNC_FORWARD, target, w->trace.tokens))
        return component->at;
    if (component->enabled_at[target] && (is_new || pnc_walker_pick_random(w, 2)))
        return component->enabled_at[target] - 1;
    const uint32_t choice = pnc_walker_pick_random(w, 8);
    const uint32_t marked =
        pnc_count_entries(inputs)
            ? component->marked_at
                  [inputs.begin[pnc_walker_pick_random(w, pnc_count_entries(inputs))].index]
            : 0;
    if (choice < 4 && marked)
        return marked - 1;
    return choice == 7   ? pnc_walker_pick_random(w, component->graph.nodes)
           : choice == 6 ? component->at
                         : 0;
}

/* 1, 1, 2, 1, 1, 2, 4, 1, ...: restarts that give each size of attempt the same share (Luby). */
static uint64_t get_restart_length(uint64_t attempt) {
    for (uint64_t i = attempt + 1;;) {
        const int bits = 64 - __builtin_clzll(i);
        if (!(i & (i + 1)))
            return UINT64_C(1) << (bits - 1);
        i -= (UINT64_C(1) << (bits - 1)) - 1;
    }
}

static uint64_t get_attempt_work(const pnc_tour *tour, pnc_attempt_kind kind) {
    const uint64_t length = get_restart_length(tour->failures[kind]);
    if (kind == PNC_SEARCHED)
        return length * PNC_SEARCHED_ATTEMPT;
    if (kind == PNC_LONG)
        return PNC_BRIEF_ATTEMPT + tour->wasted[kind] / 2;
    return kind == PNC_VARIED ? 8 * length * PNC_BRIEF_ATTEMPT : PNC_BRIEF_ATTEMPT;
}

static bool follow(pnc_trace *trace, const pnc_run *run) {
    PNC_SCOPED(pnc_vector_free) pnc_vector body = {0};
    if (!pnc_moves_from_run(&trace->moves, run, &body))
        return false;
    PNC_EACH (step, pnc_get_span(&body))
        if (!pnc_trace_step(trace, step->index, step->value))
            return false;
    return true;
}

/* Records the trace if a way back turns up, and takes it back otherwise. */
static bool finish_attempt(pnc_tour *tour, bool started, uint64_t work, bool searches,
                           uint32_t moves, bool *arrived) {
    pnc_walker *w = &tour->walker;
    const size_t outward = w->trace.steps.count;
    *arrived = false;
    bool ok = !started || pnc_walker_return(w, searches ? work / 4 : work, arrived);
    if (ok && started && searches && !*arrived) {
        pnc_trace_truncate(&w->trace, outward);
        ok = pnc_search_locally(w, work, arrived);
    }
    if (ok && *arrived)
        return pnc_component_record(&tour->component);
    pnc_trace_truncate(&w->trace, 0);
    pnc_moves_truncate(&w->trace.moves, moves);
    return ok;
}

static pnc_attempt_kind choose_kind(const pnc_tour *tour) {
    double all_merit = 0;
    for (pnc_attempt_kind kind = PNC_BRIEF; kind < PNC_ATTEMPT_KINDS; kind++)
        all_merit += tour->merit[kind];
    pnc_attempt_kind best = PNC_BRIEF;
    double min = -1;
    /* A kind gets more of the waste the more it has found, and waits until it can afford itself. */
    for (pnc_attempt_kind kind = PNC_BRIEF; kind < PNC_ATTEMPT_KINDS; kind++) {
        const double cost = (double)(tour->wasted[kind] + get_attempt_work(tour, kind)) /
                            (1 + PNC_SUCCESS_WORK_FACTOR * tour->merit[kind] / (1e-9 + all_merit));
        best = min < 0 || cost < min ? kind : best;
        min = best == kind ? cost : min;
    }
    return best;
}

bool pnc_tour_advance(pnc_tour *tour, uint64_t work, bool first_only) {
    pnc_walker *w = &tour->walker;
    bool ok = true, is_new = false;
    w->context->progress.phase = "looking for cycles";
    for (uint64_t wasted = 0;
         ok && wasted < work && !(first_only && tour->component.firsts.count);) {
        const uint32_t target = select_next_target(tour, &is_new),
                       moves = pnc_moves_count(&w->trace.moves);
        if (target == PNC_NONE)
            break;
        const pnc_attempt_kind kind = choose_kind(tour);
        const uint64_t began = w->context->work, allowed = get_attempt_work(tour, kind);
        bool fired = false, arrived = false;
        pnc_walker_vary_strategy(w, allowed);
        ok = pnc_component_move_to(&tour->component, choose_start(tour, target, is_new)) &&
             pnc_walker_fire(w, target, kind == PNC_SEARCHED ? allowed / 4 : allowed, &fired) &&
             finish_attempt(tour, fired, allowed, kind == PNC_SEARCHED, moves, &arrived);
        const uint64_t spent = arrived ? 0 : w->context->work - began;
        tour->wasted[kind] += spent;
        tour->failures[kind] += !arrived;
        tour->successes[kind] += arrived;
        tour->merit[kind] = (double)tour->successes[kind] /
                            (double)(PNC_BRIEF_ATTEMPT + tour->wasted[kind]) * PNC_BRIEF_ATTEMPT;
        wasted += spent;
    }
    return ok;
}

bool pnc_tour_follow(pnc_tour *tour, const pnc_run *run, uint64_t work) {
    const uint32_t moves = pnc_moves_count(&tour->walker.trace.moves);
    bool arrived = false;
    pnc_walker_vary_strategy(&tour->walker, work);
    return !run->count ||
           (pnc_component_move_to(&tour->component, 0) && follow(&tour->walker.trace, run) &&
            finish_attempt(tour, true, work, true, moves, &arrived));
}

void pnc_tour_free(pnc_tour *tour) {
    pnc_component_free(&tour->component);
    pnc_walker_free(&tour->walker);
    pnc_free(tour->targets.items);
    *tour = (pnc_tour){0};
}
