#include "search/simulator.h"

#include "net/util/workflow_net.h"

static void enable_transition(pnc_simulator *sim, uint32_t transition) {
    sim->position[transition] = (uint32_t)sim->enabled.count;
    sim->enabled.items[sim->enabled.count++] = transition;
}

static void disable_transition(pnc_simulator *sim, uint32_t transition) {
    const uint32_t last = sim->enabled.items[--sim->enabled.count];
    sim->enabled.items[sim->position[transition]] = last;
    sim->position[last] = sim->position[transition];
    sim->first_new -= sim->first_new > 0;
}

bool pnc_simulator_init(pnc_context *context, const pnc_net *net, pnc_direction direction,
                        const bool *is_removed, pnc_span start, pnc_simulator *sim) {
    sim->direction = direction;
    sim->context = context;
    sim->net = net;
    if (!PNC_NEW(context, sim->tokens, net->places) ||
        !PNC_NEW(context, sim->lacking, net->transitions) ||
        !PNC_NEW(context, sim->position, net->transitions) ||
        !PNC_RESERVE(context, sim->enabled, net->transitions + 1))
        return false;
    pnc_span_add_to(sim->tokens, PNC_INT(1), start);
    for (uint32_t t = 0; t < net->transitions; t++) {
        PNC_EACH (input, pnc_get_preset(net, direction, t))
            sim->lacking[t] += pnc_int_is_less(sim->tokens[input->index], input->value);
        sim->lacking[t] += is_removed ? is_removed[t] : !pnc_has_arcs(net, PNC_TRANSITION, t);
        if (!sim->lacking[t])
            enable_transition(sim, t);
    }
    return pnc_charge_work(context, pnc_count_arcs(net) + net->transitions);
}

/* Updates `lacking` for a place that held `before` tokens, and returns the change in the number of
 * enabled transitions. `enabled` is updated only if `is_final`. */
static inline ptrdiff_t update_consumers(pnc_simulator *sim, uint32_t place, bool is_final) {
    const pnc_span consumers = pnc_get_consumers(sim->net, sim->direction, place);
    const pnc_int tokens = sim->tokens[place];
    ptrdiff_t gain = 0;
    sim->context->work += 2 + pnc_count_entries(consumers) / 2 + pnc_int_count_words(tokens);
    PNC_EACH (consumer, consumers) {
        const bool lacked = pnc_int_is_less(sim->before, consumer->value),
                   lacks = pnc_int_is_less(tokens, consumer->value);
        if (lacks && !lacked && sim->lacking[consumer->index]++ == 0) {
            gain--;
            if (is_final)
                disable_transition(sim, consumer->index);
        } else if (lacked && !lacks && --sim->lacking[consumer->index] == 0) {
            gain++;
            if (is_final)
                enable_transition(sim, consumer->index);
        }
    }
    return gain;
}

static ptrdiff_t shift_tokens(pnc_simulator *sim, uint32_t transition, pnc_int times,
                              bool is_final) {
    ptrdiff_t gain = 0;
    PNC_EACH (change, pnc_get_change(sim->net, transition)) {
        pnc_int_set(&sim->before, sim->tokens[change->index]);
        pnc_int_add_product(&sim->tokens[change->index], times, change->value);
        gain += update_consumers(sim, change->index, is_final);
    }
    return gain;
}

void pnc_simulator_set_tokens(pnc_simulator *sim, uint32_t place, pnc_int count) {
    if (pnc_int_compare(sim->tokens[place], count) == 0)
        return;
    pnc_int_set(&sim->before, sim->tokens[place]);
    pnc_int_set(&sim->tokens[place], count);
    update_consumers(sim, place, true);
}

void pnc_simulator_fire(pnc_simulator *sim, uint32_t transition, pnc_int times) {
    sim->first_new = sim->enabled.count;
    shift_tokens(sim, transition, times, true);
}

size_t pnc_count_enabled_after(pnc_simulator *sim, uint32_t transition) {
    const ptrdiff_t gain = shift_tokens(sim, transition, PNC_INT(1), false);
    shift_tokens(sim, transition, PNC_INT(-1), false);
    return (size_t)((ptrdiff_t)sim->enabled.count + gain);
}

void pnc_simulator_free(pnc_simulator *sim) {
    if (sim->net)
        pnc_ints_free(sim->tokens, sim->net->places);
    pnc_free(sim->lacking);
    pnc_free(sim->enabled.items);
    pnc_free(sim->position);
    pnc_int_clear(&sim->before);
}
