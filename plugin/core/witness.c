/* The run that proves the remaining transitions cyclic. A shortest one can be exponentially long,
 * so it is never expanded. */
#include "core/witness.h"

#include "core/markable.h"
#include "core/schedule.h"

/* People read runs up to about this long, so for such flows it is worth trying harder. */
static constexpr int SHORT_RUN = 200;
static constexpr int RANDOM_TRIES = 24;

/* Fires the flow itself, or a small multiple of it. Leaves the run empty if that fails. */
static bool fire_flow(const pnc_remaining *remaining, pnc_run *run) {
    pnc_context *context = remaining->context;
    pnc_vector flow = {0}, counts = {0};
    pnc_int total = {0};
    bool complete = false;
    bool ok = pnc_vector_gather(context, &flow, remaining->flow, remaining->net->transitions);
    PNC_EACH (entry, pnc_get_span(&flow))
        pnc_int_add(&total, total, entry->value);
    const uint64_t tries = pnc_int_is_less(total, PNC_INT(SHORT_RUN)) ? 3 * RANDOM_TRIES : 1;
    /* Each split writes one more count, so with long ones the three phases are soon shorter. */
    const size_t spare_splits = 1 + 16 * (size_t)SHORT_RUN / (1 + pnc_int_count_words(total));
    for (uint64_t attempt = 0; ok && !complete && attempt < tries; attempt++) {
        pnc_vector_truncate(&counts, 0);
        ok = pnc_vector_combine(context, &counts, PNC_INT(1 + attempt / RANDOM_TRIES),
                                pnc_get_span(&flow), PNC_INT(0), (pnc_span){0});
        const pnc_schedule schedule = {.net = remaining->net,
                                       .counts = pnc_get_span(&counts),
                                       .unlimited = remaining->support,
                                       .seed = attempt % RANDOM_TRIES,
                                       .iteration_limit = flow.count + (size_t)4 * SHORT_RUN,
                                       .splits = flow.count / 32 + spare_splits};
        ok = ok && pnc_schedule_run(context, &schedule, run, &complete);
        if (!complete)
            pnc_run_free(run);
    }
    pnc_vector_free(&flow);
    pnc_vector_free(&counts);
    pnc_int_clear(&total);
    return ok;
}

/* The paper's w+, or backwards w-: a run from the support that leaves a token on each place that
 * the remaining transitions take from. Its steps come out last first. */
static bool plan_marking_run(const pnc_remaining *remaining, pnc_direction direction,
                             pnc_vector *steps) {
    pnc_context *context = remaining->context;
    const pnc_net *net = remaining->net;
    pnc_markable markable = {0};
    pnc_int *requested = nullptr, count = {0}, quotient = {0};
    bool ok = pnc_markable_compute(remaining, direction, &markable) &&
              PNC_NEW(context, requested, net->places);
    for (size_t i = markable.order.count; ok && i--;) {
        const uint32_t place = markable.order.items[i], cause = markable.cause[place];
        if (cause == PNC_NONE)
            break;
        pnc_int_add(&quotient, requested[place], PNC_INT(1));
        pnc_int_divide_up(&quotient, quotient,
                          pnc_span_get_value(pnc_get_postset(net, direction, cause), place));
        pnc_int_raise(&count, quotient);
        /* The places that one transition marked first stand together in the order. */
        if (i && markable.cause[markable.order.items[i - 1]] == cause)
            continue;
        pnc_span_add_to(requested, count, pnc_get_preset(net, direction, cause));
        ok = pnc_vector_push(context, steps, cause, count) &&
             pnc_charge_work(context, 8 + pnc_int_count_bits(count) / 64);
        pnc_int_clear(&count);
    }
    pnc_markable_free(&markable);
    pnc_ints_free(requested, net->places);
    pnc_int_clear(&count);
    pnc_int_clear(&quotient);
    return ok;
}

/* The paper's w: what is left of a multiple of the flow once w+ and w- are taken out. */
static bool plan_middle_phase(const pnc_remaining *remaining, const pnc_run *run,
                              pnc_vector *steps) {
    const uint32_t transitions = remaining->net->transitions;
    pnc_int *counts = nullptr, scale = PNC_INT(1), min = {0};
    if (!PNC_NEW(remaining->context, counts, transitions))
        return false;
    pnc_span_add_to(counts, PNC_INT(1), pnc_get_span(&run->items[0].fire));
    pnc_span_add_to(counts, PNC_INT(1), pnc_get_span(&run->items[2].fire));
    for (uint32_t t = 0; t < transitions; t++)
        if (!remaining->is_removed[t]) {
            pnc_int_divide_up(&min, counts[t], remaining->flow[t]);
            pnc_int_raise(&scale, min);
        }
    for (uint32_t t = 0; t < transitions; t++) {
        pnc_int_negate(&counts[t], counts[t]);
        pnc_int_add_product(&counts[t], scale, remaining->flow[t]);
    }
    const bool ok = pnc_vector_gather(remaining->context, steps, counts, transitions);
    pnc_ints_free(counts, transitions);
    pnc_int_clear(&scale);
    pnc_int_clear(&min);
    return ok;
}

/* Fires a phase once from `tokens`, which may go negative. Raises lack[p] to the most that a step
 * was short of in p. */
static bool trace_causes(const pnc_remaining *remaining, const pnc_phase *phase, pnc_int *tokens,
                         pnc_int *lack) {
    const pnc_net *net = remaining->net;
    pnc_int number = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < phase->fire.count; i++) {
        const pnc_entry step = phase->fire.items[i];
        /* A step is tightest at its first or its last firing. */
        for (int last = 0; last < 2; last++) {
            PNC_EACH (arc, pnc_get_preset(net, PNC_FORWARD, step.index)) {
                pnc_int_subtract(&number, arc->value, tokens[arc->index]);
                pnc_int_raise(&lack[arc->index], number);
            }
            pnc_int_subtract(&number, step.value, PNC_INT(1));
            pnc_span_add_to(tokens, last ? PNC_INT(1) : number, pnc_get_change(net, step.index));
        }
        ok = pnc_charge_work(remaining->context, 8 + pnc_int_count_bits(step.value) / 16);
    }
    pnc_int_clear(&number);
    return ok;
}

/* The paper's w+^n w^n w-^n, where n is the most that w is short of outside the support. */
static bool fire_three_phases(const pnc_remaining *remaining, pnc_run *run) {
    pnc_context *context = remaining->context;
    const uint32_t places = remaining->net->places;
    pnc_int *tokens = nullptr, *lack = nullptr;
    bool ok = PNC_NEW(context, tokens, places) && PNC_NEW(context, lack, places);
    while (ok && run->count < 3)
        ok = pnc_run_phase(context, run, PNC_INT(1));
    ok = ok && plan_marking_run(remaining, PNC_FORWARD, &run->items[0].fire) &&
         plan_marking_run(remaining, PNC_BACKWARD, &run->items[2].fire) &&
         plan_middle_phase(remaining, run, &run->items[1].fire) &&
         trace_causes(remaining, &run->items[1], tokens, lack);
    if (ok)
        pnc_vector_reverse(&run->items[0].fire);
    for (uint32_t p = 0; ok && p < places; p++)
        for (size_t i = 0; i < 3 && !remaining->support[p]; i++)
            pnc_int_raise(&run->items[i].repeat, lack[p]);
    pnc_ints_free(tokens, places);
    pnc_ints_free(lack, places);
    return ok;
}

/* The least marking from which the run can fire. */
static bool find_start(const pnc_remaining *remaining, const pnc_run *run, pnc_vector *start) {
    const pnc_net *net = remaining->net;
    pnc_int *tokens = nullptr, *lack = nullptr, times = {0};
    bool ok = PNC_NEW(remaining->context, tokens, net->places) &&
              PNC_NEW(remaining->context, lack, net->places);
    for (size_t i = 0; ok && i < run->count; i++) {
        const pnc_phase *phase = &run->items[i];
        ok = trace_causes(remaining, phase, tokens, lack);
        if (pnc_int_is(phase->repeat, 1))
            continue;
        PNC_EACH (step, pnc_get_span(&phase->fire)) {
            pnc_int_subtract(&times, phase->repeat, PNC_INT(2));
            pnc_int_multiply(&times, times, step->value);
            pnc_span_add_to(tokens, times, pnc_get_change(net, step->index));
        }
        ok = ok && trace_causes(remaining, phase, tokens, lack);
    }
    ok = ok && pnc_vector_gather(remaining->context, start, lack, net->places);
    pnc_ints_free(tokens, net->places);
    pnc_ints_free(lack, net->places);
    pnc_int_clear(&times);
    return ok;
}

static void drop_empty_phases(pnc_run *run) {
    size_t kept = 0;
    for (size_t i = 0; i < run->count; i++) {
        if (run->items[i].fire.count) {
            run->items[kept++] = run->items[i];
        } else {
            pnc_int_clear(&run->items[i].repeat);
            pnc_vector_free(&run->items[i].fire);
        }
    }
    run->count = kept;
}

bool pnc_build_witness(const pnc_remaining *remaining, pnc_vector *start, pnc_run *run) {
    bool supported = false;
    if (!pnc_remaining_count(remaining))
        return true;
    remaining->context->progress.phase = "building the witness";
    for (uint32_t p = 0; p < remaining->net->places; p++)
        supported |= remaining->support[p];
    if (!fire_flow(remaining, run) || (!run->count && !fire_three_phases(remaining, run)))
        return false;
    drop_empty_phases(run);
    return !supported || find_start(remaining, run, start);
}
