#include "search/walk/walker.h"

#include "search/tuning.h"
#include "search/walk/levels.h"

#include <math.h>

static const pnc_net *get_net(const pnc_walker *w) {
    return w->trace.moves.net;
}

static bool recompute_levels(pnc_walker *w) {
    for (uint32_t p = 0; p < get_net(w)->places; p++)
        w->levels[PNC_FORWARD][p] = pnc_int_is(w->trace.tokens[p], 0) ? PNC_FAR : 0;
    return pnc_compute_levels(w->context, get_net(w), w->is_removed, PNC_FORWARD,
                              w->levels[PNC_FORWARD]);
}

bool pnc_walker_refresh(pnc_walker *w) {
    const pnc_net *net = get_net(w);
    for (uint32_t p = 0; p < net->places; p++)
        w->levels[PNC_BACKWARD][p] =
            pnc_int_compare(w->trace.tokens[p], w->trace.difference.gap[p]) ? 0 : PNC_FAR;
    return pnc_list_movers(w->context, net, w->is_removed, w->movers) &&
           pnc_compute_levels(w->context, net, w->is_removed, PNC_BACKWARD,
                              w->levels[PNC_BACKWARD]) &&
           recompute_levels(w);
}

bool pnc_walker_init(pnc_context *context, const pnc_net *net, const bool *is_removed,
                     pnc_span start, pnc_span home, pnc_walker *w) {
    w->context = context;
    w->is_removed = is_removed;
    return pnc_trace_init(context, net, start, home, &w->trace) &&
           PNC_NEW(context, w->levels[0], net->places) &&
           PNC_NEW(context, w->levels[1], net->places) &&

           PNC_NEW(context, w->was_enabled, net->transitions) &&
           PNC_NEW(context, w->is_requested, net->places) &&
           PNC_NEW(context, w->local_place, net->places) &&
           PNC_NEW(context, w->is_local, net->transitions) && pnc_walker_refresh(w);
}

void pnc_walker_vary_strategy(pnc_walker *w, uint64_t work) {
    w->breadth =
        (uint32_t)fmin(16 + (double)work / (double)(512U << pnc_walker_pick_random(w, 4)), PNC_FAR);
    w->deeply = pnc_walker_pick_random(w, 2);
    w->surveys = work > 8 * pnc_count_arcs(get_net(w)) && pnc_walker_pick_random(w, 2);
    w->wandering = work > 16 * (uint64_t)get_net(w)->transitions && !pnc_walker_pick_random(w, 3)
                       ? 1U << pnc_walker_pick_random(w, 4)
                       : 0;
}

static pnc_span get_first_arcs(pnc_span arcs) {
    return pnc_count_entries(arcs) > PNC_ARCS_SCORED
               ? (pnc_span){arcs.begin, arcs.begin + PNC_ARCS_SCORED}
               : arcs;
}

/* Less is better: what the transition lacks, and on the way back what it does to the gaps. */
static float score_transition(pnc_walker *w, uint32_t transition, bool returning) {
    const pnc_int *gap = w->trace.difference.gap;
    float sum = (float)pnc_walker_pick_random(w, 1024) / 1024 -
                (w->is_covered && !w->is_covered[transition] ? 1.0F : 0);
    PNC_EACH (input, get_first_arcs(pnc_get_preset(get_net(w), PNC_FORWARD, transition))) {
        if (pnc_int_is_less(w->trace.tokens[input->index], input->value))
            sum += w->is_requested[input->index] ? 2.0F * PNC_FAR
                                                 : 3 + (float)w->levels[PNC_FORWARD][input->index];
        w->context->work += 2;
    }
    PNC_EACH (change,
              returning ? get_first_arcs(pnc_get_change(get_net(w), transition)) : (pnc_span){0}) {
        const int sign = pnc_int_get_sign(change->value);
        if (sign == -pnc_int_get_sign(gap[change->index]))
            sum -= 2;
        else
            sum += 0.5F + (sign > 0 ? (float)w->levels[PNC_BACKWARD][change->index] : 0);
        w->context->work += 2;
    }
    return sum;
}

static uint32_t choose_transition(pnc_walker *w, const pnc_want *want, bool returning) {
    const pnc_span movers = pnc_get_row(&w->movers[want->raises], want->place);
    const size_t count = pnc_count_entries(movers);
    uint32_t best = PNC_NONE;
    float min = INFINITY;
    for (size_t i = 0; i < count && i < w->breadth; i++) {
        const uint32_t t =
            movers.begin[count > w->breadth ? pnc_walker_pick_random(w, count) : i].index;
        const float own = count > 1 ? score_transition(w, t, returning) : 0;
        best = own < min ? t : best;
        min = own < min ? own : min;
    }
    return best;
}

static bool push_want(pnc_walker *w, uint32_t place, bool raises, const pnc_entry *input) {
    if (!PNC_PUSH(w->context, w->wants, (pnc_want){place, raises, input, PNC_NONE, 0, 0, 0}))
        return false;
    if (place != PNC_NONE && raises)
        w->is_requested[place] = true;
    return true;
}

static void pop_want(pnc_walker *w) {
    const pnc_want *want = &w->wants.items[--w->wants.count];
    if (want->place != PNC_NONE && want->raises)
        w->is_requested[want->place] = false;
}

static void drop_wants(pnc_walker *w) {
    while (w->wants.count)
        pop_want(w);
}

/* Gives up the chosen transition of the last want, and after some tries the want itself. */
static void reselect_transition(pnc_walker *w) {
    for (; w->wants.count; pop_want(w)) {
        pnc_want *want = &w->wants.items[w->wants.count - 1];
        want->transition = PNC_NONE;
        if (want->place != PNC_NONE && ++want->tries <= PNC_MAX_RETRIES &&
            pnc_count_entries(pnc_get_row(&w->movers[want->raises], want->place)) > 1)
            return;
    }
}

/* Sets *times to how many changes of this size the want still needs; 0 if it is met. */
static void count_needed(const pnc_walker *w, const pnc_want *want, pnc_int change,
                         pnc_int *times) {
    if (want->input)
        pnc_int_subtract(times, want->input->value, w->trace.tokens[want->place]);
    else
        pnc_int_negate(times, w->trace.difference.gap[want->place]);
    const int way = want->raises ? 1 : -1;
    if (pnc_int_get_sign(*times) != way || pnc_int_get_sign(change) != way) {
        pnc_int_clear(times);
        return;
    }
    (want->input ? pnc_int_divide_up : pnc_int_divide)(times, *times, change);
    pnc_int_raise(times, PNC_INT(1));
}

/* Repeats all that went into the want's last firing, as one move. */
static bool repeat_steps(pnc_walker *w, const pnc_want *want, pnc_int *times) {
    pnc_trace *trace = &w->trace;
    uint32_t move = 0;
    if (!pnc_moves_add(&trace->moves, pnc_get_slice(&trace->steps, want->since, trace->steps.count),
                       &move))
        return false;
    count_needed(w, want, pnc_span_get_value(pnc_get_move_effect(&trace->moves, move), want->place),
                 times);
    pnc_move_limit(&trace->moves, move, trace->tokens, times);
    if (pnc_int_is_less(PNC_INT(1), *times))
        return pnc_trace_step(trace, move, *times);
    pnc_moves_truncate(&trace->moves, move);
    return true;
}

static bool fire_chosen(pnc_walker *w, pnc_want *want) {
    pnc_trace *trace = &w->trace;
    const uint32_t t = want->transition;
    w->was_enabled[t] = true;
    want->transition = PNC_NONE;
    if (want->place == PNC_NONE) {
        pop_want(w);
        return pnc_trace_step(trace, t, PNC_INT(1));
    }
    const pnc_int change = pnc_span_get_value(pnc_get_change(get_net(w), t), want->place);
    pnc_int times = {0};
    count_needed(w, want, change, &times);
    if (!pnc_int_is_less(PNC_INT(1), times))
        pnc_int_set(&times, PNC_INT(1));
    else
        pnc_move_limit(&trace->moves, t, trace->tokens, &times);
    bool ok = pnc_trace_step(trace, t, times);
    const size_t steps = trace->steps.count - want->since;
    count_needed(w, want, change, &times);
    if (ok && steps > 1 && steps <= PNC_MAX_MACRO_STEP &&
        !pnc_int_is_less(times, PNC_INT(PNC_FEWEST_REPEATS)))
        ok = repeat_steps(w, want, &times);
    pnc_int_clear(&times);
    return ok;
}

/* Looks on from the input that it lacked last, so that gathering many inputs takes linear time. */
static const pnc_entry *find_lack(pnc_walker *w, pnc_want *want) {
    const pnc_span inputs = pnc_get_preset(get_net(w), PNC_FORWARD, want->transition);
    for (size_t i = 0; i < pnc_count_entries(inputs); i++, want->next_input++, w->context->work++) {
        want->next_input = want->next_input < pnc_count_entries(inputs) ? want->next_input : 0;
        const pnc_entry *input = &inputs.begin[want->next_input];
        if (pnc_int_is_less(w->trace.tokens[input->index], input->value))
            return input;
    }
    return nullptr;
}

static bool is_met(const pnc_walker *w, const pnc_want *want) {
    if (want->input)
        return !pnc_int_is_less(w->trace.tokens[want->place], want->input->value);
    return want->place != PNC_NONE &&
           pnc_int_get_sign(w->trace.difference.gap[want->place]) != (want->raises ? -1 : 1);
}

/* Does one thing for the last want. */
static bool advance_walk(pnc_walker *w, bool returning) {
    pnc_want *want = &w->wants.items[w->wants.count - 1];
    if (is_met(w, want)) {
        pop_want(w);
        return true;
    }
    if (want->transition == PNC_NONE) {
        want->transition = choose_transition(w, want, returning);
        want->since = w->trace.steps.count;
        want->next_input =
            want->transition == PNC_NONE
                ? 0
                : pnc_walker_pick_random(w, pnc_count_entries(pnc_get_preset(
                                                get_net(w), PNC_FORWARD, want->transition)));
    }
    const pnc_entry *lack = want->transition == PNC_NONE ? nullptr : find_lack(w, want);
    if (want->transition == PNC_NONE || (lack && w->is_requested[lack->index]))
        reselect_transition(w);
    else if (!(lack ? push_want(w, lack->index, true, lack) : fire_chosen(w, want)))
        return false;
    return pnc_charge_work(w->context, 16);
}

/* Fires some enabled transition, if one turns up. */
static bool fire_random_steps(pnc_walker *w) {
    const pnc_net *net = get_net(w);
    for (uint32_t i = 0; i < net->transitions && i < 64 * w->breadth; i++) {
        const uint32_t t = pnc_walker_pick_random(w, net->transitions);
        w->context->work += 3;
        if (!w->is_removed[t] && pnc_is_enabled(net, PNC_FORWARD, t, w->trace.tokens)) {
            w->was_enabled[t] = true;
            return pnc_trace_step(&w->trace, t, PNC_INT(1));
        }
    }
    return true;
}

static bool should_randomise(pnc_walker *w) {
    return w->wandering && pnc_walker_pick_random(w, 16) < w->wandering;
}

bool pnc_walker_fire(pnc_walker *w, uint32_t transition, uint64_t work, bool *fired) {
    const uint64_t end = w->context->work + work;
    const pnc_vector *steps = &w->trace.steps;
    const size_t start = steps->count;
    bool ok = true;
    *fired = false;
    for (size_t iteration_limit = PNC_OUTWARD_ITERATION_LIMIT;
         ok && !*fired && w->context->work < end; iteration_limit += iteration_limit / 2) {
        if (pnc_walker_pick_random(w, 2))
            pnc_trace_truncate(&w->trace, start);
        if (w->surveys && !pnc_is_enabled(get_net(w), PNC_FORWARD, transition, w->trace.tokens))
            ok = recompute_levels(w);
        while (ok && iteration_limit > PNC_OUTWARD_ITERATION_LIMIT && should_randomise(w))
            ok = fire_random_steps(w);
        ok = ok && push_want(w, PNC_NONE, false, nullptr);
        if (ok)
            w->wants.items[0].transition = transition;
        const size_t before = steps->count;
        for (size_t i = 0; ok && w->wants.count && i < iteration_limit && w->context->work < end;
             i++)
            ok = advance_walk(w, false);
        *fired = steps->count > before && steps->items[steps->count - 1].index == transition;
        drop_wants(w);
    }
    return ok;
}

/* Mostly a place with too many tokens and few ways to lose them; `deeply`, among the latest.
 * `strictly`, a lone token that is astray is always pushed on, so that it can go a long way. */
static bool select_gap_goal(pnc_walker *w, bool strictly) {
    const pnc_difference *g = &w->trace.difference;
    const size_t count = g->displaced.count,
                 among = w->deeply && count > 4 && pnc_walker_pick_random(w, 8) ? 4 : count;
    uint32_t best = 0;
    size_t min = SIZE_MAX;
    const bool all = strictly && g->distance <= 2;
    for (size_t i = all ? count : 1 + pnc_walker_pick_random(w, 4); i--;) {
        const uint32_t p =
            g->displaced.items[all ? i : count - 1 - pnc_walker_pick_random(w, among)];
        const bool raises = pnc_int_get_sign(g->gap[p]) < 0;
        const size_t cost =
            pnc_count_entries(pnc_get_row(&w->movers[raises], p)) * (raises ? 8 : 1);
        best = cost < min ? p : best;
        min = cost < min ? cost : min;
    }
    return push_want(w, best, pnc_int_get_sign(g->gap[best]) < 0, nullptr);
}

static bool has_arrived(const pnc_walker *w) {
    const pnc_trace *trace = &w->trace;
    return !trace->difference.distance ||
           (w->is_on_cycle && w->is_on_cycle(w->test_data, trace->hash));
}

/* Goes on until it arrives, or has done `iteration_limit` things without coming nearer. *best is
 * the length that the trace had where it was nearest. */
static bool run_hill_climbing(pnc_walker *w, bool strictly, size_t iteration_limit, uint64_t end,
                              size_t *best, bool *arrived) {
    const pnc_difference *difference = &w->trace.difference;
    int64_t nearest = difference->distance;
    bool ok = true;
    for (size_t idle = 0; ok && !*arrived && idle < iteration_limit && w->context->work < end;
         idle++) {
        const size_t before = w->trace.steps.count;
        if (w->wants.count)
            ok = advance_walk(w, true);
        else
            ok = should_randomise(w) ? fire_random_steps(w) : select_gap_goal(w, strictly);
        *arrived = w->trace.steps.count > before && has_arrived(w);
        if (difference->distance < nearest) {
            nearest = difference->distance;
            *best = w->trace.steps.count;
            idle = 0;
        }
    }
    drop_wants(w);
    return ok;
}

bool pnc_walker_return(pnc_walker *w, uint64_t work, bool *arrived) {
    const uint64_t end = w->context->work + work;
    const size_t start = w->trace.steps.count;
    size_t best = start;
    bool ok = true;
    *arrived = has_arrived(w);
    for (size_t iteration_limit = PNC_RETURN_ITERATION_LIMIT, setbacks = 0;
         ok && !*arrived && w->context->work < end;) {
        const size_t before = best;
        if (w->surveys && iteration_limit * 16 > pnc_count_arcs(get_net(w)))
            ok = recompute_levels(w);
        ok = ok && run_hill_climbing(w, setbacks % 2 == 0, iteration_limit, end, &best, arrived);
        setbacks = best == before ? setbacks + 1 : 0;
        iteration_limit =
            setbacks ? iteration_limit + iteration_limit / 2
                     : iteration_limit - (iteration_limit - PNC_RETURN_ITERATION_LIMIT) / 4;
        /* The nearest marking may be a dead end. */
        if (setbacks > PNC_MAX_SETBACKS && !pnc_walker_pick_random(w, 3))
            best -= pnc_walker_pick_random(
                w, 1 + (best - start < iteration_limit ? best - start : iteration_limit));
        if (!*arrived)
            pnc_trace_truncate(&w->trace, best);
    }
    return ok;
}

void pnc_walker_free(pnc_walker *w) {
    pnc_trace_free(&w->trace);
    for (size_t i = 0; i < 2; i++) {
        pnc_matrix_free(&w->movers[i]);
        pnc_free(w->levels[i]);
    }

    pnc_free(w->was_enabled);
    pnc_free(w->is_requested);
    pnc_free(w->local_place);
    pnc_free(w->is_local);
    pnc_free(w->wants.items);
}
