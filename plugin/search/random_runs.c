#include "search/random_runs.h"

#include "base/table.h"
#include "search/macro_steps.h"
#include "search/simulator.h"
#include "search/tuning.h"

bool pnc_run_end(pnc_context *context, const pnc_net *net, pnc_span start, pnc_span steps,
                 pnc_vector *end) {
    pnc_int *tokens = nullptr;
    if (!PNC_NEW(context, tokens, net->places))
        return false;
    pnc_span_add_to(tokens, PNC_INT(1), start);
    PNC_EACH (step, steps)
        pnc_span_add_to(tokens, step->value, pnc_get_change(net, step->index));
    pnc_vector_truncate(end, 0);
    const bool ok = pnc_vector_gather(context, end, tokens, net->places);
    pnc_ints_free(tokens, net->places);
    return ok && pnc_charge_work(context, 8 * pnc_count_entries(steps) + net->places);
}

bool pnc_run_from_steps(pnc_context *context, pnc_span steps, pnc_run *run) {
    pnc_run_free(run);
    if (pnc_count_entries(steps) && !pnc_run_phase(context, run, PNC_INT(1)))
        return false;
    PNC_EACH (step, steps)
        if (!pnc_run_fire(context, run, step->index, step->value))
            return false;
    return true;
}

bool pnc_steps_of_run(pnc_context *context, const pnc_run *run, pnc_vector *steps) {
    return !run->count || pnc_vector_append(context, steps, pnc_get_span(&run->items[0].fire));
}

/* From what must be there after a step to what must be there before it. */
static void compute_prior_demand(const pnc_net *net, const pnc_entry *step, pnc_int *needed,
                                 pnc_int *scratch) {
    PNC_EACH (output, pnc_get_postset(net, PNC_FORWARD, step->index))
        pnc_int_raise(&needed[output->index], output->value);
    pnc_int_negate(scratch, step->value);
    pnc_span_add_to(needed, *scratch, pnc_get_change(net, step->index));
    PNC_EACH (change, pnc_get_change(net, step->index))
        pnc_int_raise(
            &needed[change->index],
            pnc_span_get_value(pnc_get_preset(net, PNC_FORWARD, step->index), change->index));
}

bool pnc_retain_causal_steps(pnc_context *context, const pnc_net *net, pnc_span start,
                             pnc_vector *steps) {
    pnc_int *tokens = nullptr, *needed = nullptr, scratch = {0};
    pnc_vector kept = {0};
    bool ok = PNC_NEW(context, tokens, net->places) && PNC_NEW(context, needed, net->places) &&
              pnc_run_end(context, net, start, pnc_get_span(steps), &kept);
    if (ok)
        pnc_span_add_to(tokens, PNC_INT(1), pnc_get_span(&kept));
    pnc_vector_truncate(&kept, 0);
    for (size_t i = steps->count; ok && i--;) {
        const pnc_entry *step = &steps->items[i];
        bool is_needed = !kept.count;
        pnc_int_negate(&scratch, step->value);
        pnc_span_add_to(tokens, scratch, pnc_get_change(net, step->index));
        PNC_EACH (change, pnc_get_change(net, step->index))
            is_needed |= pnc_int_is_less(tokens[change->index], needed[change->index]);
        if (is_needed)
            compute_prior_demand(net, step, needed, &scratch);
        ok = !is_needed || pnc_vector_push(context, &kept, step->index, step->value);
    }
    pnc_vector_reverse(&kept);
    pnc_vector_free(steps);
    *steps = kept;
    pnc_ints_free(tokens, net->places);
    pnc_ints_free(needed, net->places);
    pnc_int_clear(&scratch);
    return ok;
}

static bool covers(const pnc_int *tokens, pnc_span marking) {
    PNC_EACH (entry, marking)
        if (pnc_int_is_less(tokens[entry->index], entry->value))
            return false;
    return pnc_count_entries(marking);
}

typedef struct {
    pnc_random_run requested;
    pnc_simulator simulator;
    uint32_t *fired; /* by transition */
    uint64_t last_work;
    uint32_t best; /* for the next step so far, with its score: */
    uint64_t min;
} runner;

/* Lower is better. */
static uint64_t score_transition(runner *r, uint32_t t) {
    const pnc_random_run *requested = &r->requested;
    if (requested->starves)
        return pnc_count_enabled_after(&r->simulator, t) +
               (uint64_t)requested->penalty * r->fired[t];
    if (requested->ranks) /* a rank of 0 comes last */
        return (uint64_t)r->fired[t] << 32 | (uint32_t)(requested->ranks[t] - 1);
    return (uint64_t)r->fired[t] + (requested->known && requested->known[t]);
}

/* False when the run's work is spent. */
static bool consider_transition(runner *r, uint32_t t) {
    const uint64_t its = score_transition(r, t);
    if (r->best == PNC_NONE || its < r->min ||
        (its == r->min && r->requested.ranks && t < r->best)) {
        r->min = its;
        r->best = t;
    }
    return ++r->simulator.context->work < r->last_work;
}

/* So many enabled transitions in a row, from a random one on. */
static void sample_enabled(runner *r, size_t count) {
    const pnc_indices *enabled = &r->simulator.enabled;
    const size_t first =
        r->requested.ranks ? 0 : pnc_generate_random(&r->requested.seed) % enabled->count;
    for (size_t i = 0; i < count && i < enabled->count; i++)
        if (!consider_transition(r, enabled->items[(first + i) % enabled->count]))
            return;
}

/* Some of those that compete for a token with what the last step has touched. */
static void sample_nearby(runner *r, uint32_t last) {
    const pnc_net *net = r->simulator.net;
    size_t count = 0;
    PNC_EACH (change, pnc_get_change(net, last))
        PNC_EACH (touched, pnc_get_consumers(net, PNC_FORWARD, change->index))
            PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, touched->index))
                PNC_EACH (rival, pnc_get_consumers(net, PNC_FORWARD, input->index))
                    if (++count > PNC_STEPS_NEARBY || (!r->simulator.lacking[rival->index] &&
                                                       !consider_transition(r, rival->index)))
                        return;
}

/* Takes a transition that has never fired, if the last step has enabled one. */
static bool sample_unfired(runner *r) {
    const pnc_indices *enabled = &r->simulator.enabled;
    const size_t first = r->simulator.first_new;
    for (size_t i = first, count = 0; r->requested.known && i < enabled->count; i++) {
        const uint32_t t = enabled->items[i];
        if (!r->requested.known[t] && !r->fired[t] &&
            pnc_generate_random(&r->requested.seed) % ++count == 0)
            r->best = t;
    }
    return r->best != PNC_NONE;
}

static uint32_t pick_transition(runner *r) {
    const uint32_t last = r->best;
    r->best = PNC_NONE;
    if (r->requested.stays_near && last != PNC_NONE) {
        sample_nearby(r, last);
        sample_enabled(r, 1);
    } else if (r->requested.ranks || r->requested.starves) {
        sample_enabled(r, SIZE_MAX);
    } else if (!sample_unfired(r)) {
        sample_enabled(r, pnc_generate_random(&r->requested.seed) % 2 ? PNC_STEPS_COMPARED : 1);
    }
    return r->best;
}

static void choose_times(const pnc_simulator *simulator, uint32_t transition, pnc_int *times) {
    const pnc_moves moves = {.net = simulator->net};
    PNC_EACH (change, pnc_get_change(moves.net, transition))
        if (pnc_int_get_sign(change->value) < 0)
            pnc_int_set(times, simulator->tokens[change->index]);
    pnc_move_limit(&moves, transition, simulator->tokens, times);
}

bool pnc_run_at_random(pnc_context *context, const pnc_net *net, pnc_random_run requested,
                       pnc_vector *steps) {
    runner r = {.requested = requested,
                .best = PNC_NONE,
                .last_work =
                    context->work + requested.work + 2 * pnc_count_arcs(net) + net->transitions};
    pnc_int times = {0};
    bool ok = PNC_NEW(context, r.fired, net->transitions) &&
              pnc_simulator_init(context, net, PNC_FORWARD, nullptr, requested.start, &r.simulator);
    for (size_t i = 0; ok && i < requested.steps && context->work < r.last_work &&
                       r.simulator.enabled.count && !covers(r.simulator.tokens, requested.enough);
         i++) {
        const uint32_t t = pick_transition(&r);
        pnc_int_set(&times, PNC_INT(1));
        if (requested.in_bulk && pnc_generate_random(&r.requested.seed) % 2)
            choose_times(&r.simulator, t, &times);
        r.fired[t]++;
        pnc_simulator_fire(&r.simulator, t, times);
        ok = pnc_vector_push(context, steps, t, times) && pnc_charge_work(context, 16);
    }
    pnc_simulator_free(&r.simulator);
    pnc_int_clear(&times);
    pnc_free(r.fired);
    return ok;
}
