#include "output/result/waiting.h"

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_span marking;
    uint32_t *lacking; /* by transition: its inputs that have too few tokens, and are not raised */
    bool *is_raised;   /* by place */
    pnc_indices possible;
    size_t followed; /* of those */
} spread;

static bool lacks(const spread *s, uint32_t place, pnc_int weight) {
    return pnc_int_is_less(pnc_span_get_value(s->marking, place), weight);
}

static bool propagate_possible(spread *s) {
    for (; s->followed < s->possible.count; s->followed++)
        PNC_EACH (change, pnc_get_change(s->net, s->possible.items[s->followed])) {
            if (pnc_int_get_sign(change->value) < 0 || s->is_raised[change->index])
                continue;
            s->is_raised[change->index] = true;
            PNC_EACH (consumer, pnc_get_consumers(s->net, PNC_FORWARD, change->index))
                if (lacks(s, change->index, consumer->value) &&
                    --s->lacking[consumer->index] == 0 &&
                    !PNC_PUSH(s->context, s->possible, consumer->index))
                    return false;
        }
    return true;
}

static bool start(spread *s) {
    bool ok = PNC_NEW(s->context, s->lacking, s->net->transitions) &&
              PNC_NEW(s->context, s->is_raised, s->net->places);
    for (uint32_t t = 0; ok && t < s->net->transitions; t++) {
        PNC_EACH (input, pnc_get_preset(s->net, PNC_FORWARD, t))
            s->lacking[t] += lacks(s, input->index, input->value);
        ok = s->lacking[t] || PNC_PUSH(s->context, s->possible, t);
    }
    return ok && propagate_possible(s);
}

static void free_spread(spread *s) {
    pnc_free(s->lacking);
    pnc_free(s->is_raised);
    pnc_free(s->possible.items);
}

bool pnc_find_impossible(pnc_context *context, const pnc_net *net, pnc_span marking,
                         bool **impossible) {
    spread s = {.context = context, .net = net, .marking = marking};
    const bool ok = start(&s) && PNC_NEW(context, *impossible, net->transitions);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        (*impossible)[t] = s.lacking[t];
    free_spread(&s);
    return ok;
}

/* Breadth first from the places that nothing raises. A place is finite once all transitions that
 * raise it are, and a transition once it lowers a finite place. */
static void propagate_exhaustion(const pnc_net *net, uint32_t *raiser_counts, uint32_t *causes,
                                 uint32_t *queue, uint32_t *places) {
    uint32_t queue_length = 0;
    for (uint32_t p = 0; p < net->places; p++)
        if (!raiser_counts[p])
            queue[queue_length++] = causes[p] = p;
    for (uint32_t i = 0; i < queue_length; i++)
        PNC_EACH (consumer, pnc_get_consumers(net, PNC_FORWARD, queue[i])) {
            const pnc_span effect = pnc_get_change(net, consumer->index);
            if (places[consumer->index] != PNC_NONE ||
                pnc_int_get_sign(pnc_span_get_value(effect, queue[i])) >= 0)
                continue;
            places[consumer->index] = causes[queue[i]];
            PNC_EACH (change, effect)
                if (pnc_int_get_sign(change->value) > 0 && --raiser_counts[change->index] == 0) {
                    causes[change->index] = causes[queue[i]];
                    queue[queue_length++] = change->index;
                }
        }
}

bool pnc_find_exhausted_places(pnc_context *context, const pnc_net *net, uint32_t **places) {
    uint32_t *raiser_counts = nullptr, *causes = nullptr, *queue = nullptr;
    const bool ok = PNC_NEW(context, *places, net->transitions) &&
                    PNC_NEW(context, raiser_counts, net->places) &&
                    PNC_NEW(context, causes, net->places) && PNC_NEW(context, queue, net->places);
    for (uint32_t t = 0; ok && t < net->transitions; t++) {
        (*places)[t] = PNC_NONE;
        PNC_EACH (change, pnc_get_change(net, t))
            raiser_counts[change->index] += pnc_int_get_sign(change->value) > 0;
    }
    if (ok)
        propagate_exhaustion(net, raiser_counts, causes, queue, *places);
    pnc_free(raiser_counts);
    pnc_free(causes);
    pnc_free(queue);
    return ok;
}

/* Of a transition that lacks one. */
static uint32_t find_lacking_place(const spread *s, uint32_t transition) {
    PNC_EACH (input, pnc_get_preset(s->net, PNC_FORWARD, transition))
        if (!s->is_raised[input->index] && lacks(s, input->index, input->value))
            return input->index;
    return PNC_NONE;
}

static bool has_more_than(const spread *s, uint32_t transition, pnc_span tokens) {
    PNC_EACH (input, pnc_get_preset(s->net, PNC_FORWARD, transition))
        if (pnc_int_is_less(pnc_span_get_value(tokens, input->index),
                            pnc_span_get_value(s->marking, input->index)))
            return true;
    return false;
}

bool pnc_find_waits(pnc_context *context, const pnc_net *net, pnc_span marking, pnc_span target,
                    pnc_waits *waits) {
    spread s = {.context = context, .net = net, .marking = marking};
    pnc_waits found = {0};
    bool ok = start(&s);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        if (s.lacking[t] && has_more_than(&s, t, (pnc_span){0}))
            ok = PNC_PUSH(context, found, (pnc_wait){t, find_lacking_place(&s, t), false}) &&
                 PNC_PUSH(context, s.possible, t);
    ok = ok && propagate_possible(&s);
    for (unsigned rank = 0; rank < 4; rank++)
        for (size_t i = 0; ok && i < found.count; i++) {
            pnc_wait wait = found.items[i];
            wait.is_cause = s.lacking[wait.transition];
            if (wait.is_cause)
                wait.place = find_lacking_place(&s, wait.transition);
            if (rank == (has_more_than(&s, wait.transition, target) ? 0U : 2U) + !wait.is_cause)
                ok = PNC_PUSH(context, *waits, wait);
        }
    pnc_free(found.items);
    free_spread(&s);
    return ok;
}
