/* Walks that search for witnesses. Whatever guides a walk, it is observed for all open goals. */
#include "questions/properties/goal.h"

#include "base/table.h"
#include "net/util/run_editing.h"

#define EACH_OPEN_GOAL(goal, set)                                                                  \
    for (pnc_goal *goal = (set)->goals; goal < (set)->goals + (set)->count; goal++)                \
        if (goal->result)

static size_t begin_walk(pnc_goal_set *s) {
    EACH_OPEN_GOAL (goal, s)
        pnc_formula_tracker_restart(&goal->tracker);
    return pnc_goal_walk_restart(&s->walk);
}

static bool accept_steps(pnc_goal_set *s, pnc_goal *goal, size_t loop_start, size_t length) {
    PNC_SCOPED(pnc_run_free) pnc_run run = {0};
    goal->reached_after = 0;
    return pnc_goal_walk_build_run(&s->walk, loop_start, length, &run) &&
           pnc_accept_run(s, goal, &run);
}

static bool pumps_sum(const pnc_goal_walk *walk, const pnc_goal *goal) {
    PNC_EACH (term, pnc_get_span(&goal->formula.items[1].terms))
        if (pnc_int_get_sign(walk->since_checkpoint[term->index]) > 0)
            return true;
    return false;
}

/* A maximum may rise with every step, so its run is copied only when the walk ends. */
static bool fire_and_observe(pnc_goal_set *s, uint32_t transition) {
    const pnc_goal_walk *walk = &s->walk;
    if (!pnc_goal_walk_fire(&s->walk, transition))
        return false;
    EACH_OPEN_GOAL (goal, s) {
        if (!pnc_formula_tracker_update(&goal->tracker))
            continue;
        const bool is_pump =
            goal->is_maximum && pnc_goal_walk_has_pump(walk) && pumps_sum(walk, goal);
        if (goal->is_maximum && !is_pump) {
            pnc_int_set(&goal->formula.items[1].max, goal->tracker.sums[1]);
            goal->reached_after = walk->steps.count;
        } else if (!accept_steps(s, goal, is_pump ? walk->checkpoint : walk->steps.count,
                                 walk->steps.count)) {
            return false;
        }
    }
    return true;
}

static bool end_walk(pnc_goal_set *s) {
    EACH_OPEN_GOAL (goal, s)
        if (goal->reached_after && !accept_steps(s, goal, goal->reached_after, goal->reached_after))
            return false;
    return true;
}

static bool walk_in_style(pnc_goal_set *s, size_t length) {
    for (uint32_t t; length-- && s->open_count && (t = pnc_goal_walk_choose(&s->walk)) != PNC_NONE;)
        if (!fire_and_observe(s, t))
            return false;
    return true;
}

bool pnc_walk_for_all_goals(void *state, uint64_t work) {
    pnc_goal_set *s = state;
    s->context->progress.phase = "walking";
    for (const uint64_t end = s->context->work + work; s->open_count && s->context->work < end;)
        if (!walk_in_style(s, begin_walk(s)) || !end_walk(s) || !pnc_charge_work(s->context, 16))
            return false;
    return true;
}

/* Of the style's own choice and some other enabled transitions, the one that leads nearest. */
static uint32_t choose_nearest(pnc_goal_set *s, pnc_goal *goal) {
    pnc_goal_walk *w = &s->walk;
    const pnc_indices *enabled = &w->simulator.enabled;
    uint32_t best = pnc_goal_walk_choose(w);
    if (best == PNC_NONE || pnc_generate_random(&w->random) % (4U << w->salt / 64 % 6) == 0)
        return best;
    double min = pnc_formula_tracker_estimate_distance(&goal->tracker, best);
    size_t index = pnc_generate_random(&w->random) % enabled->count;
    for (size_t i = 0, compared = 0;
         i < enabled->count && i < PNC_STEPS_NEARBY && compared < PNC_DISTANCES_COMPARED; i++) {
        index = index + 1 < enabled->count ? index + 1 : 0;
        const uint32_t t = enabled->items[index];
        if (t == best || !(goal->tracker.is_relevant[t] || goal->tracker.is_relevant[best]))
            continue;
        const double distance = pnc_formula_tracker_estimate_distance(&goal->tracker, t);
        compared++;
        if (distance < min) {
            min = distance;
            best = t;
            pnc_int_set(&w->times, PNC_INT(1));
        }
    }
    return best;
}

static bool walk_toward_goal(pnc_goal_set *s, pnc_goal *goal, size_t length, uint64_t end) {
    for (uint32_t t; length-- && goal->result && s->context->work < end &&
                     (t = choose_nearest(s, goal)) != PNC_NONE;)
        if (!fire_and_observe(s, t))
            return false;
    return true;
}

bool pnc_walk_by_distance(void *state, uint64_t work) {
    pnc_goal_set *s = state;
    const uint64_t time_slice = work / s->open_count;
    EACH_OPEN_GOAL (goal, s)
        for (const uint64_t end = s->context->work + time_slice;
             goal->result && s->context->work < end;)
            if (!walk_toward_goal(s, goal, begin_walk(s), end) || !end_walk(s) ||
                !pnc_charge_work(s->context, 16))
                return false;
    return true;
}

/* Where no counted transition is enabled, a few other steps may bring the tokens that one needs. */
static bool follow_counts(pnc_goal_set *s, pnc_goal *goal, uint64_t end) {
    size_t detours = begin_walk(s) >> s->walk.salt / 16 % 8;
    memcpy(s->counts, goal->refuter.search.equation.counts,
           s->net->transitions * sizeof *s->counts);
    s->context->work += s->net->transitions / 8;
    while (goal->result && s->context->work < end && s->walk.steps.count < PNC_MAX_WALK_LENGTH) {
        uint32_t t = pnc_goal_walk_choose_counted(&s->walk, s->counts);
        if (t == PNC_NONE && (!detours-- || (t = choose_nearest(s, goal)) == PNC_NONE))
            break;
        if (!fire_and_observe(s, t))
            return false;
    }
    return end_walk(s) && pnc_charge_work(s->context, 16);
}

bool pnc_walk_by_counts(void *state, uint64_t work) {
    pnc_goal_set *s = state;
    const uint64_t time_slice = work / s->open_count;
    EACH_OPEN_GOAL (goal, s)
        for (const uint64_t end = s->context->work + time_slice;
             goal->result && pnc_refuter_has_candidate(&goal->refuter) && s->context->work < end;)
            if (!follow_counts(s, goal, end + time_slice))
                return false;
    return true;
}

static bool replay_step(void *data, const pnc_entry *step) {
    pnc_goal_set *s = data;
    pnc_int_set(&s->walk.times, step->value);
    return fire_and_observe(s, step->index);
}

bool pnc_walk_after_run(pnc_goal_set *s, pnc_goal *goal, const pnc_run *run) {
    const size_t length = begin_walk(s);
    return pnc_run_each_step(s->context, run, replay_step, s) && !pnc_is_stopped(s->context) &&
           walk_toward_goal(s, goal, length, s->context->work + PNC_USUAL_ROUND) && end_walk(s);
}
