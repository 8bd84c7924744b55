#include "core/schedule.h"

#include "base/queue.h"
#include "base/table.h"

/* The longest stretch of a run that is tried for repetition, and the rounds that are worth a phase.
 */
static constexpr int MAX_LOOP = 64;
static constexpr int FEWEST_ROUNDS = 4;

typedef struct {
    pnc_context *context;
    const pnc_schedule *plan;
    pnc_run *run;
    pnc_int *tokens, *gain; /* by place; `gain` is zero between uses */
    pnc_int *left;          /* by transition */
    size_t unfinished, splits;
    pnc_queue ready;
    uint32_t *first_waiting, *next_waiting; /* by place and by transition: 1 + a transition, or 0 */
    size_t *last_step;                      /* by transition: 1 + its latest step in this phase */
    pnc_int max, quotient;
} scheduler;

static bool is_limited(const scheduler *s, uint32_t place) {
    return !s->plan->unlimited || !s->plan->unlimited[place];
}

static void apply_step(const scheduler *s, pnc_int *tokens, uint32_t transition, pnc_int times) {
    pnc_span_add_to(tokens, times, pnc_get_change(s->plan->net, transition));
}

static void fire(scheduler *s, uint32_t transition, pnc_int times) {
    apply_step(s, s->tokens, transition, times);
    pnc_int_subtract(&s->left[transition], s->left[transition], times);
    s->unfinished -= pnc_int_is(s->left[transition], 0);
    s->splits += !pnc_int_is(s->left[transition], 0);
    PNC_EACH (output, pnc_get_postset(s->plan->net, PNC_FORWARD, transition)) {
        uint32_t *waiting = &s->first_waiting[output->index];
        for (; *waiting; *waiting = s->next_waiting[*waiting - 1])
            pnc_queue_push(&s->ready, *waiting - 1);
    }
}

/* Lowers `most` to the rounds that `spare` tokens last, when a round changes them by `change`. */
static void limit_rounds(scheduler *s, pnc_int spare, pnc_int change) {
    if (pnc_int_get_sign(change) >= 0)
        return;
    pnc_int_divide_up(&s->quotient, spare, change);
    pnc_int_subtract(&s->quotient, PNC_INT(1), s->quotient);
    pnc_int_lower(&s->max, s->quotient);
}

/* Sets `most` to how often a transition can fire now. If that is 0, returns the place it lacks. */
static uint32_t measure_loop(scheduler *s, uint32_t transition) {
    const pnc_net *net = s->plan->net;
    pnc_int spare = {0};
    uint32_t lacking = PNC_NONE;
    pnc_int_set(&s->max, s->plan->seed ? PNC_INT(1) : s->left[transition]);
    PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, transition)) {
        if (!is_limited(s, input->index))
            continue;
        pnc_int_subtract(&spare, s->tokens[input->index], input->value);
        if (pnc_int_get_sign(spare) < 0) {
            lacking = input->index;
            break;
        }
        limit_rounds(s, spare, pnc_span_get_value(pnc_get_change(net, transition), input->index));
    }
    pnc_int_clear(&spare);
    return lacking;
}

/* Sets `most` to how often the counts allow a stretch of steps. */
static void limit_by_counts(scheduler *s, pnc_span loop) {
    pnc_int count = {0};
    pnc_int_set(&s->max, s->left[loop.begin->index]);
    PNC_EACH (step, loop) {
        pnc_int_clear(&count);
        PNC_EACH (other, loop)
            if (other->index == step->index)
                pnc_int_add(&count, count, other->value);
        pnc_int_divide(&count, s->left[step->index], count);
        pnc_int_lower(&s->max, count);
    }
    pnc_int_clear(&count);
}

/* Lowers `most` to how often that stretch can fire from here. */
static void limit_by_tokens(scheduler *s, pnc_span loop) {
    const pnc_net *net = s->plan->net;
    pnc_int spare = {0}, count = {0};
    PNC_EACH (step, loop)
        apply_step(s, s->gain, step->index, step->value);
    /* A step is tightest at its first or its last firing. */
    PNC_EACH (step, loop)
        for (int last = 0; last < 2; last++) {
            PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, step->index)) {
                pnc_int_subtract(&spare, s->tokens[input->index], input->value);
                if (is_limited(s, input->index) && pnc_int_get_sign(spare) < 0)
                    pnc_int_clear(&s->max);
                else if (is_limited(s, input->index))
                    limit_rounds(s, spare, s->gain[input->index]);
            }
            pnc_int_subtract(&count, step->value, PNC_INT(1));
            apply_step(s, s->tokens, step->index, last ? PNC_INT(1) : count);
        }
    PNC_EACH (step, loop) {
        pnc_int_negate(&count, step->value);
        apply_step(s, s->tokens, step->index, count);
        apply_step(s, s->gain, step->index, count);
    }
    pnc_int_clear(&spare);
    pnc_int_clear(&count);
}

/* When a transition is about to fire again, repeats all that came since its last firing, as often
 * as that can be done, in one phase. */
static bool repeat_loop(scheduler *s, uint32_t transition, bool *repeated) {
    pnc_run *run = s->run;
    const pnc_vector *steps = &run->items[run->count - 1].fire;
    const size_t after = s->last_step[transition];
    *repeated = false;
    if (!after || after > steps->count || steps->items[after - 1].index != transition ||
        steps->count - after >= MAX_LOOP)
        return true;
    const pnc_span loop = pnc_get_slice(steps, after - 1, steps->count);
    limit_by_counts(s, loop);
    if (!pnc_int_is_less(s->max, PNC_INT(FEWEST_ROUNDS)))
        limit_by_tokens(s, loop);
    if (pnc_int_is_less(s->max, PNC_INT(FEWEST_ROUNDS)))
        return pnc_charge_work(s->context, pnc_count_entries(loop) * pnc_count_entries(loop));
    *repeated = true;
    pnc_int times = {0};
    PNC_EACH (step, loop) {
        pnc_int_multiply(&times, step->value, s->max);
        fire(s, step->index, times);
    }
    pnc_int_clear(&times);
    return pnc_run_phase(s->context, run, s->max) &&
           pnc_vector_append(s->context, &run->items[run->count - 1].fire, loop) &&
           pnc_run_phase(s->context, run, PNC_INT(1));
}

static uint32_t find_ready_transition(scheduler *s, uint64_t *random) {
    pnc_queue *ready = &s->ready;
    if (s->plan->seed) {
        uint32_t *front = pnc_queue_get_item(ready, 0);
        uint32_t *other = pnc_queue_get_item(ready, pnc_generate_random(random) % ready->count);
        const uint32_t chosen = *other;
        *other = *front;
        *front = chosen;
    }
    return pnc_queue_pop(ready);
}

static bool fire_round(scheduler *s, uint32_t transition) {
    bool repeated = false;
    if (pnc_int_is(s->left[transition], 0))
        return true;
    const uint32_t lacking = measure_loop(s, transition);
    if (lacking != PNC_NONE) {
        s->next_waiting[transition] = s->first_waiting[lacking];
        s->first_waiting[lacking] = transition + 1;
        return true;
    }
    pnc_queue_push(&s->ready, transition);
    if (!s->plan->seed && !repeat_loop(s, transition, &repeated))
        return false;
    if (repeated)
        return true;
    measure_loop(s, transition);
    fire(s, transition, s->max);
    const bool ok = pnc_run_fire(s->context, s->run, transition, s->max);
    s->last_step[transition] = s->run->items[s->run->count - 1].fire.count;
    return ok;
}

/* Most time slices only find a transition still blocked. */
static bool is_patient(const scheduler *s, size_t turn) {
    return turn < 4 * s->plan->iteration_limit && (!s->plan->splits || s->splits < s->plan->splits);
}

/* What the first transition with firings left lacks. */
static bool report_lack(scheduler *s) {
    const pnc_entry *count = s->plan->counts.begin;
    bool ok = true;
    while (pnc_int_is(s->left[count->index], 0))
        count++;
    PNC_EACH (input, pnc_get_preset(s->plan->net, PNC_FORWARD, count->index)) {
        pnc_int_subtract(&s->max, input->value, s->tokens[input->index]);
        if (ok && pnc_int_get_sign(s->max) > 0)
            ok = pnc_vector_push(s->context, s->plan->lack, input->index, s->max);
    }
    return ok;
}

bool pnc_schedule_run(pnc_context *context, const pnc_schedule *schedule, pnc_run *run,
                      bool *complete) {
    const uint32_t places = schedule->net->places, transitions = schedule->net->transitions;
    scheduler s = {.context = context, .plan = schedule, .run = run};
    uint64_t random = schedule->seed;
    bool ok = PNC_NEW(context, s.tokens, places) && PNC_NEW(context, s.gain, places) &&
              PNC_NEW(context, s.left, transitions) && PNC_NEW(context, s.first_waiting, places) &&
              PNC_NEW(context, s.next_waiting, transitions) &&
              PNC_NEW(context, s.last_step, transitions) &&
              pnc_queue_init(context, &s.ready, transitions) &&
              pnc_run_phase(context, run, PNC_INT(1)) &&
              pnc_charge_work(context, places + transitions);
    if (ok) {
        pnc_span_add_to(s.tokens, PNC_INT(1), schedule->start);
        pnc_span_add_to(s.left, PNC_INT(1), schedule->counts);
        PNC_EACH (count, schedule->counts)
            pnc_queue_push(&s.ready, count->index);
        s.unfinished = pnc_count_entries(schedule->counts);
    }
    for (size_t turn = 0; ok && s.ready.count && is_patient(&s, turn); turn++)
        ok = fire_round(&s, find_ready_transition(&s, &random)) && pnc_charge_work(context, 16);
    if (ok && schedule->lack && s.unfinished && !s.ready.count)
        ok = report_lack(&s);
    *complete = ok && !s.unfinished;
    if (ok && !run->items[run->count - 1].fire.count)
        pnc_vector_free(&run->items[--run->count].fire);
    pnc_ints_free(s.tokens, places);
    pnc_ints_free(s.gain, places);
    pnc_ints_free(s.left, transitions);
    pnc_free(s.first_waiting);
    pnc_free(s.next_waiting);
    pnc_free(s.last_step);
    pnc_queue_free(&s.ready);
    pnc_int_clear(&s.max);
    pnc_int_clear(&s.quotient);
    return ok;
}
