#include "search/reachability/goal_walk.h"

#include "base/table.h"
#include "net/util/run_editing.h"
#include "search/tuning.h"

#include <math.h>

bool pnc_goal_walk_init(pnc_context *context, const pnc_net *net, pnc_span origin, bool seeks_pumps,
                        pnc_goal_walk *w) {
    w->origin = origin;
    if (!PNC_NEW(context, w->is_idle, net->transitions) ||
        !PNC_NEW(context, w->is_touched, net->places) ||
        !PNC_RESERVE(context, w->touched, net->places) ||
        !PNC_NEW(context, w->firings, net->transitions) ||
        (seeks_pumps && !PNC_NEW(context, w->since_checkpoint, net->places)))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++)
        w->is_idle[t] = !pnc_count_entries(pnc_get_change(net, t));
    return pnc_simulator_init(context, net, PNC_FORWARD, w->is_idle, origin, &w->simulator);
}

static void set_checkpoint(pnc_goal_walk *w) {
    for (size_t i = 0; w->since_checkpoint && i < w->touched.count; i++)
        pnc_int_clear(&w->since_checkpoint[w->touched.items[i]]);
    w->checkpoint = w->steps.count;
    w->lower_count = w->higher_count = 0;
}

size_t pnc_goal_walk_restart(pnc_goal_walk *w) {
    pnc_vector_truncate(&w->steps, 0);
    set_checkpoint(w);
    while (w->touched.count) {
        const uint32_t p = w->touched.items[--w->touched.count];
        w->is_touched[p] = false;
        pnc_simulator_set_tokens(&w->simulator, p, pnc_span_get_value(w->origin, p));
    }
    w->simulator.context->work += 16;
    w->salt = pnc_generate_random(&w->random);
    w->style = (pnc_walk_style)(w->attempts % PNC_WALK_STYLE_COUNT);
    /* A walk of four times the length comes a quarter as often. */
    const int doublings = __builtin_ctzll(w->attempts++ / PNC_WALK_STYLE_COUNT + 1) / 2 * 2;
    const size_t length = (PNC_FIRST_RANDOM_RUN + (size_t)w->simulator.net->places) << doublings;
    return length < PNC_MAX_WALK_LENGTH ? length : PNC_MAX_WALK_LENGTH;
}

static size_t pick_below(pnc_goal_walk *w, size_t count) {
    return (size_t)((pnc_wide)pnc_generate_random(&w->random) * count >> 64);
}

static uint64_t get_cost(const pnc_goal_walk *w, uint32_t transition) {
    return w->style == PNC_RAREST_FIRST ? w->firings[transition]
                                        : pnc_generate_random(&(uint64_t){w->salt + transition});
}

static uint32_t choose_cheapest(pnc_goal_walk *w) {
    const pnc_indices *enabled = &w->simulator.enabled;
    const size_t count = enabled->count < PNC_STEPS_COMPARED ? enabled->count : PNC_STEPS_COMPARED;
    size_t index = pick_below(w, enabled->count);
    uint32_t best = enabled->items[index];
    uint64_t min = get_cost(w, best);
    for (size_t i = 1; i < count; i++) {
        index = index + 1 < enabled->count ? index + 1 : 0;
        const uint64_t cost = get_cost(w, enabled->items[index]);
        best = cost < min ? enabled->items[index] : best;
        min = cost < min ? cost : min;
    }
    w->simulator.context->work += count;
    return best;
}

/* Lowers `times` to how often an enabled transition can fire in a row. */
static void limit_times(pnc_goal_walk *w, uint32_t transition) {
    const pnc_net *net = w->simulator.net;
    PNC_SCOPED(pnc_int_clear) pnc_int max = {0};
    PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, transition)) {
        const pnc_int change = pnc_span_get_value(pnc_get_change(net, transition), input->index);
        if (pnc_int_get_sign(change) >= 0)
            continue;
        pnc_int_subtract(&max, input->value, w->simulator.tokens[input->index]);
        pnc_int_divide(&max, max, change);
        pnc_int_add(&max, max, PNC_INT(1));
        pnc_int_lower(&w->times, max);
    }
}

uint32_t pnc_goal_walk_choose(pnc_goal_walk *w) {
    const pnc_simulator *s = &w->simulator;
    const uint32_t last = w->steps.count ? w->steps.items[w->steps.count - 1].index : PNC_NONE;
    const bool deviates = pick_below(w, (size_t)8 << w->salt % 8) == 0;
    pnc_int_set(&w->times, PNC_INT(1));
    if (!s->enabled.count)
        return PNC_NONE;
    if (!deviates && (w->style == PNC_RAREST_FIRST || w->style == PNC_BY_PRIORITY))
        return choose_cheapest(w);
    if (!deviates && w->style == PNC_REPEATING && last != PNC_NONE && !s->lacking[last])
        return last;
    const size_t first = !deviates && w->style == PNC_NEWEST_FIRST && last != PNC_NONE &&
                                 s->first_new < s->enabled.count
                             ? s->first_new
                             : 0;
    const uint32_t transition = s->enabled.items[first + pick_below(w, s->enabled.count - first)];
    if (!deviates && w->style == PNC_IN_BULK) {
        pnc_int_set(&w->times, PNC_INT((int64_t)1 << w->salt / 8 % 40));
        limit_times(w, transition);
    }
    return transition;
}

uint32_t pnc_goal_walk_choose_counted(pnc_goal_walk *w, double *counts) {
    const pnc_indices *enabled = &w->simulator.enabled;
    const bool prefers_newest = w->salt & 1;
    size_t index = prefers_newest ? 0 : pick_below(w, enabled->count + 1);
    for (size_t i = 0; i < enabled->count; i++) {
        index = index ? index - 1 : enabled->count - 1;
        const uint32_t t = enabled->items[index];
        if (counts[t] < 0.01)
            continue;
        /* From the whole count at once down to a 128th of it */
        pnc_int_set(&w->times,
                    PNC_INT(fmax(1, fmin(counts[t], 1e15) / (double)(1 << w->salt / 2 % 8))));
        limit_times(w, t);
        counts[t] -= (double)pnc_int_get_small(w->times);
        w->simulator.context->work += i / 2;
        return t;
    }
    w->simulator.context->work += enabled->count / 2;
    return PNC_NONE;
}

static void compare_with_checkpoint(pnc_goal_walk *w, const pnc_entry *change) {
    pnc_int *difference = &w->since_checkpoint[change->index];
    const int before = pnc_int_get_sign(*difference);
    pnc_int_add_product(difference, w->times, change->value);
    const int after = pnc_int_get_sign(*difference);
    w->lower_count = w->lower_count + (after < 0) - (before < 0);
    w->higher_count = w->higher_count + (after > 0) - (before > 0);
}

bool pnc_goal_walk_fire(pnc_goal_walk *w, uint32_t transition) {
    if (w->steps.count > 2 * w->checkpoint + w->salt % 4)
        set_checkpoint(w);
    pnc_simulator_fire(&w->simulator, transition, w->times);
    w->firings[transition] += w->firings[transition] < UINT32_MAX;
    PNC_EACH (change, pnc_get_change(w->simulator.net, transition)) {
        if (!w->is_touched[change->index])
            w->touched.items[w->touched.count++] = change->index;
        w->is_touched[change->index] = true;
        if (w->since_checkpoint)
            compare_with_checkpoint(w, change);
    }
    return pnc_vector_push(w->simulator.context, &w->steps, transition, w->times) &&
           pnc_charge_work(w->simulator.context, 12);
}

static bool append_phase(const pnc_goal_walk *w, size_t from, size_t to, bool is_pump,
                         pnc_run *run) {
    pnc_context *context = w->simulator.context;
    if (from == to)
        return true;
    if (!pnc_run_phase(context, run, PNC_INT(1)))
        return false;
    run->items[run->count - 1].is_pump = is_pump;
    PNC_EACH (step, pnc_get_slice(&w->steps, from, to))
        if (!pnc_run_fire(context, run, step->index, step->value))
            return false;
    return pnc_charge_work(context, to - from);
}

bool pnc_goal_walk_build_run(const pnc_goal_walk *w, size_t loop_start, size_t length,
                             pnc_run *run) {
    return append_phase(w, 0, loop_start, false, run) &&
           append_phase(w, loop_start, length, true, run);
}

void pnc_goal_walk_free(pnc_goal_walk *w) {
    pnc_ints_free(w->since_checkpoint, w->simulator.net ? w->simulator.net->places : 0);
    pnc_simulator_free(&w->simulator);
    pnc_free(w->is_idle);
    pnc_vector_free(&w->steps);
    pnc_free(w->touched.items);
    pnc_free(w->is_touched);
    pnc_free(w->firings);
    pnc_int_clear(&w->times);
}
