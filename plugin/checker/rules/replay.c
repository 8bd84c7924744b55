/* Replays a compressed run. Token counts are linear in the number of a round, so each place is at
 * its lowest in the first round or in the last. One round is fired, from the lower of the two. */
#include "checker/rules/omega_markings.h"
#include "checker/rules/verify.h"

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    const char *name;
    const pnc_run *run;
    pnc_int *tokens;
    pnc_int *lent; /* by place: tokens that were given where they lacked. nullptr to give none */
    pnc_vector *effects; /* by phase: of one round. Empty where it is not needed */
    pnc_int *sum;        /* by place; zero between phases */
    pnc_indices touched; /* the places at which it may not be */
    pnc_int more;
    bool *is_pumped; /* by place; nullptr if the run may have no pump */
    /* If not nullptr, by place. Then it is the round with the higher count that is fired, and no
     * input is checked. */
    pnc_int *peaks;
} replay;

/* Adds all rounds but one of the entries of `effect` that have this sign. */
static bool add_other_rounds(replay *r, pnc_span effect, pnc_int rounds, int sign) {
    bool ok = true;
    sign = r->peaks ? -sign : sign;
    pnc_int_subtract(&r->more, rounds, PNC_INT(1));
    for (const pnc_entry *entry = effect.begin;
         ok && !pnc_int_is(r->more, 0) && entry != effect.end; entry++)
        if (pnc_int_get_sign(entry->value) == sign)
            ok =
                pnc_accumulate_product(r->context, &r->tokens[entry->index], r->more, entry->value);
    return ok;
}

static bool add_multiple(replay *r, pnc_int factor, pnc_span effect) {
    bool ok = true;
    PNC_EACH (entry, effect)
        ok = ok && (!pnc_int_is(r->sum[entry->index], 0) ||
                    PNC_PUSH(r->context, r->touched, entry->index));
    return ok && pnc_span_accumulate(r->context, r->sum, factor, effect) &&
           pnc_charge_work(r->context, 4 + pnc_count_entries(effect));
}

/* Moves the sum into a vector, in no order. */
static bool collect_effect(replay *r, pnc_vector *effect) {
    bool ok = true;
    while (ok && r->touched.count) {
        const uint32_t place = r->touched.items[--r->touched.count];
        ok = pnc_int_is(r->sum[place], 0) ||
             PNC_PUSH(r->context, *effect, (pnc_entry){place, r->sum[place]});
        r->sum[place] = ok ? PNC_INT(0) : r->sum[place];
    }
    return ok;
}

/* Of a phase and all phases within it, inner ones first. */
static bool sum_effects(replay *r, size_t first) {
    const pnc_phase *phases = r->run->items;
    bool ok = true;
    for (size_t i = first + phases[first].inner + 1; ok && i-- > first;) {
        PNC_EACH (step, pnc_get_span(&phases[i].fire))
            ok = ok && add_multiple(r, step->value, pnc_get_change(r->net, step->index));
        for (size_t k = i + 1; ok && k <= i + phases[i].inner; k += 1 + phases[k].inner)
            ok = add_multiple(r, phases[k].repeat, pnc_get_span(&r->effects[k]));
        ok = ok && collect_effect(r, &r->effects[i]);
    }
    return ok;
}

static void supply_missing_tokens(replay *r, pnc_span inputs) {
    PNC_EACH (arc, inputs) {
        pnc_int_subtract(&r->more, arc->value, r->tokens[arc->index]);
        pnc_int_raise(&r->more, PNC_INT(0));
        pnc_int_add(&r->tokens[arc->index], r->tokens[arc->index], r->more);
        pnc_int_add(&r->lent[arc->index], r->lent[arc->index], r->more);
    }
}

static bool is_pumped(const replay *r, uint32_t place) {
    return r->is_pumped && r->is_pumped[place];
}

static bool fire_step(replay *r, const pnc_entry *step) {
    const pnc_span change = pnc_get_change(r->net, step->index);
    PNC_REQUIRE(r->context, pnc_int_get_sign(step->value) > 0, "in `%s`, a count is below 1",
                r->name);
    if (!add_other_rounds(r, change, step->value, -1))
        return false;
    if (r->lent)
        supply_missing_tokens(r, pnc_get_preset(r->net, PNC_FORWARD, step->index));
    PNC_EACH (arc, r->peaks ? (pnc_span){0} : pnc_get_preset(r->net, PNC_FORWARD, step->index))
        PNC_REQUIRE(r->context,
                    !pnc_int_is_less(r->tokens[arc->index], arc->value) || is_pumped(r, arc->index),
                    "in `%s`, transition '%.200s' lacks tokens in '%.200s'", r->name,
                    pnc_get_id(r->net, PNC_TRANSITION, step->index),
                    pnc_get_id(r->net, PNC_PLACE, arc->index));
    const bool ok = pnc_span_accumulate(r->context, r->tokens, PNC_INT(1), change);
    PNC_EACH (entry, r->peaks ? change : (pnc_span){0})
        if (!pnc_is_omega(r->peaks[entry->index]))
            pnc_int_raise(&r->peaks[entry->index], r->tokens[entry->index]);
    return ok && add_other_rounds(r, change, step->value, 1) &&
           pnc_charge_work(r->context,
                           4 + pnc_count_entries(pnc_get_preset(r->net, PNC_FORWARD, step->index)));
}

static bool begin_phase(replay *r, size_t index, bool *fired) {
    const pnc_phase *phase = &r->run->items[index];
    const pnc_span steps = pnc_get_span(&phase->fire);
    PNC_REQUIRE(r->context, pnc_int_get_sign(phase->repeat) > 0, "in `%s`, a `repeat` is below 1",
                r->name);
    if (!add_other_rounds(r, pnc_get_span(&r->effects[index]), phase->repeat, -1))
        return false;
    PNC_EACH (step, steps) {
        const pnc_entry *later = steps.end - step > PNC_LATER ? step + PNC_LATER : step,
                        *soon = step + (later - step) / 2;
        pnc_prefetch_row(&r->net->preset[PNC_FORWARD], soon->index, later->index);
        pnc_prefetch_row(&r->net->change, soon->index, later->index);
        fired[step->index] = true;
        if (!fire_step(r, step))
            return false;
    }
    return true;
}

static bool end_pump(replay *r, pnc_span effect) {
    PNC_EACH (entry, r->is_pumped ? effect : (pnc_span){0}) {
        PNC_REQUIRE(r->context, pnc_int_get_sign(entry->value) > 0 || is_pumped(r, entry->index),
                    "in `%s`, a pump lowers '%.200s'", r->name,
                    pnc_get_id(r->net, PNC_PLACE, entry->index));
        r->is_pumped[entry->index] = true;
    }
    return true;
}

static bool fire_phases(replay *r, bool *fired) {
    const pnc_phase *phases = r->run->items;
    PNC_ARRAY(size_t) open = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < r->run->count; i++) {
        const bool needs_effects = !open.count && (phases[i].inner || phases[i].is_pump ||
                                                   !pnc_int_is(phases[i].repeat, 1));
        ok = (!needs_effects || sum_effects(r, i)) && begin_phase(r, i, fired) &&
             PNC_PUSH(r->context, open, i);
        while (ok && open.count &&
               open.items[open.count - 1] + phases[open.items[open.count - 1]].inner == i) {
            const size_t ended = open.items[--open.count];
            ok = add_other_rounds(r, pnc_get_span(&r->effects[ended]), phases[ended].repeat, 1) &&
                 (!phases[ended].is_pump || end_pump(r, pnc_get_span(&r->effects[ended])));
            pnc_vector_free(&r->effects[ended]);
        }
    }
    pnc_free(open.items);
    return ok;
}

static bool check_end_marking(replay *r, pnc_span to) {
    pnc_span_add_to(r->tokens, PNC_INT(-1), to);
    for (uint32_t p = 0; p < r->net->places; p++)
        PNC_REQUIRE(r->context, pnc_int_is(r->tokens[p], 0),
                    "`%s` ends with the wrong number of tokens in '%.200s'", r->name,
                    pnc_get_id(r->net, PNC_PLACE, p));
    return true;
}

/* Set the first four fields. The caller frees the replay in any case. */
static bool replay_run(replay *r, pnc_span from, bool *fired) {
    pnc_context *context = r->context;
    if (!PNC_NEW(context, r->tokens, r->net->places) || !PNC_NEW(context, r->sum, r->net->places) ||
        !PNC_NEW(context, r->effects, r->run->count))
        return false;
    pnc_span_add_to(r->tokens, PNC_INT(1), from);
    context->work += r->net->places / 4 + pnc_count_entries(from);
    return fire_phases(r, fired);
}

static void free_replay(replay *r) {
    for (size_t i = 0; r->effects && i < r->run->count; i++)
        pnc_vector_free(&r->effects[i]);
    pnc_free(r->effects);
    pnc_ints_free(r->tokens, r->net->places);
    pnc_ints_free(r->lent, r->net->places);
    pnc_ints_free(r->sum, r->net->places);
    pnc_free(r->touched.items);
    pnc_int_clear(&r->more);
}

bool pnc_check_run(pnc_context *context, const pnc_net *net, const char *name, const pnc_run *run,
                   pnc_span from, pnc_span to, bool *fired) {
    replay r = {.context = context, .net = net, .name = name, .run = run};
    const bool ok = replay_run(&r, from, fired) && check_end_marking(&r, to);
    free_replay(&r);
    return ok;
}

bool pnc_check_runs(pnc_context *context, const pnc_net *net, const pnc_runs *runs, pnc_span from,
                    bool *fired) {
    bool ok = true;
    for (size_t i = 0; ok && i < runs->count; i++) {
        replay r = {.context = context, .net = net, .name = "runs", .run = &runs->items[i]};
        ok = replay_run(&r, from, fired) && pnc_charge_work(context, 16);
        free_replay(&r);
    }
    return ok;
}

bool pnc_measure_run(pnc_context *context, const pnc_net *net, const pnc_run *run, pnc_span from,
                     pnc_int *end, pnc_int *peaks) {
    PNC_SCOPED(free_replay) replay low = {
        .context = context, .net = net, .name = "run", .run = run};
    PNC_SCOPED(free_replay) replay high = low;
    PNC_SCOPED(pnc_free_at) bool *fired = nullptr, *pumped = nullptr;
    high.peaks = peaks;
    const bool ok =
        PNC_NEW(context, fired, net->transitions) &&
        (low.is_pumped = pumped = pnc_allocate_memory(context, net->places, sizeof(bool))) &&
        replay_run(&low, from, fired) && (!peaks || replay_run(&high, from, fired));
    for (uint32_t p = 0; ok && p < net->places; p++) {
        if (end)
            pnc_int_set(&end[p], pumped[p] ? PNC_OMEGA : low.tokens[p]);
        if (peaks && pumped[p])
            pnc_int_set(&peaks[p], PNC_OMEGA);
    }
    return ok;
}

bool pnc_summarise_run(pnc_context *context, const pnc_net *net, const pnc_run *run,
                       pnc_vector *min, pnc_vector *effect) {
    replay r = {.context = context, .net = net, .name = "run", .run = run};
    bool *fired = nullptr;
    bool ok = PNC_NEW(context, r.lent, net->places) && PNC_NEW(context, fired, net->transitions) &&
              replay_run(&r, (pnc_span){0}, fired) &&
              pnc_vector_gather(context, min, r.lent, net->places);
    if (ok)
        pnc_span_add_to(r.tokens, PNC_INT(-1), pnc_get_span(min));
    ok = ok && pnc_vector_gather(context, effect, r.tokens, net->places);
    pnc_free(fired);
    free_replay(&r);
    return ok;
}
