#include "checker/rules/omega_markings.h"

static uint32_t find_rarest_input(const pnc_omega_markings *omega, uint32_t transition) {
    const pnc_net *net = omega->residual_net->net;
    uint32_t rarest = net->places;
    size_t fewest = SIZE_MAX;
    PNC_EACH (input, pnc_get_preset(net, omega->direction, transition)) {
        const size_t consumers =
            omega->hidden[input->index]
                ? SIZE_MAX
                : pnc_count_entries(pnc_get_consumers(net, omega->direction, input->index));
        rarest = consumers < fewest ? input->index : rarest;
        fewest = consumers < fewest ? consumers : fewest;
    }
    return rarest;
}

bool pnc_omega_markings_start(pnc_omega_markings *omega) {
    pnc_context *context = omega->residual_net->context;
    const pnc_net *net = omega->residual_net->net;
    if (!PNC_NEW(context, omega->holders, net->places) ||
        !PNC_NEW(context, omega->first, (size_t)net->places + 1) ||
        !PNC_NEW(context, omega->next, net->transitions))
        return false;
    for (uint32_t t = net->transitions; t--;)
        if (!omega->residual_net->is_removed[t]) {
            uint32_t *list = &omega->first[find_rarest_input(omega, t)];
            omega->next[t] = *list;
            *list = t + 1;
        }
    return pnc_charge_work(context, net->places + pnc_count_arcs(net));
}

bool pnc_omega_markings_add(pnc_omega_markings *omega, pnc_span projection) {
    bool ok = true;
    PNC_EACH (entry, projection)
        ok = ok && PNC_PUSH(omega->residual_net->context, omega->holders[entry->index],
                            pnc_count_rows(&omega->listed));
    return ok && pnc_matrix_add_row(omega->residual_net->context, &omega->listed, projection);
}

static bool is_at_least(pnc_int high, pnc_int low) {
    return pnc_is_omega(high) || (!pnc_is_omega(low) && !pnc_int_is_less(high, low));
}

bool pnc_projection_covers(pnc_span high, pnc_span low) {
    PNC_EACH (entry, low)
        if (!is_at_least(pnc_span_get_value(high, entry->index), entry->value))
            return false;
    return true;
}

uint32_t pnc_find_covering_omega_marking(const pnc_omega_markings *omega, pnc_span projection) {
    const pnc_indices *fewest = nullptr;
    PNC_EACH (entry, projection)
        fewest = !fewest || omega->holders[entry->index].count < fewest->count
                     ? &omega->holders[entry->index]
                     : fewest;
    if (!fewest)
        return pnc_count_rows(&omega->listed) - 1;
    for (size_t i = fewest->count; i--;) {
        omega->residual_net->context->work += 2 + pnc_count_entries(projection);
        if (pnc_projection_covers(pnc_get_row(&omega->listed, fewest->items[i]), projection))
            return fewest->items[i];
    }
    return PNC_NONE;
}

static bool enable_list(pnc_omega_markings *omega, pnc_span projection, uint32_t place) {
    bool ok = true;
    for (uint32_t t = omega->first[place]; ok && t; t = omega->next[t - 1]) {
        const pnc_span inputs = pnc_get_preset(omega->residual_net->net, omega->direction, t - 1);
        bool enabled = true;
        PNC_EACH (input, inputs)
            enabled = enabled &&
                      (omega->hidden[input->index] ||
                       is_at_least(pnc_span_get_value(projection, input->index), input->value));
        ok = pnc_charge_work(omega->residual_net->context, 2 + pnc_count_entries(inputs)) &&
             (!enabled || PNC_PUSH(omega->residual_net->context, omega->enabled, t - 1));
    }
    return ok;
}

bool pnc_omega_markings_enable(pnc_omega_markings *omega, pnc_span projection) {
    omega->enabled.count = 0;
    bool ok = enable_list(omega, projection, omega->residual_net->net->places);
    PNC_EACH (entry, projection)
        ok = ok && enable_list(omega, projection, entry->index);
    return ok;
}

bool pnc_omega_markings_fire(pnc_omega_markings *omega, pnc_span projection, uint32_t transition) {
    pnc_context *context = omega->residual_net->context;
    pnc_vector_truncate(&omega->after, 0);
    bool ok = pnc_vector_append(context, &omega->after, projection);
    PNC_EACH (change, pnc_get_change(omega->residual_net->net, transition))
        if (!omega->hidden[change->index] &&
            !pnc_is_omega(pnc_span_get_value(projection, change->index)))
            ok =
                ok && pnc_vector_combine(context, &omega->after, pnc_get_sign(omega->direction),
                                         (pnc_span){change, change + 1}, PNC_INT(0), (pnc_span){0});
    pnc_vector_normalise(&omega->after, 0);
    return ok &&
           pnc_charge_work(context, 24 + 4 * pnc_span_count_words(pnc_get_span(&omega->after)));
}

void pnc_omega_markings_free(pnc_omega_markings *omega) {
    for (uint32_t p = 0; omega->holders && p < omega->residual_net->net->places; p++)
        pnc_free(omega->holders[p].items);
    pnc_matrix_free(&omega->listed);
    pnc_free(omega->holders);
    pnc_free(omega->first);
    pnc_free(omega->next);
    pnc_free(omega->enabled.items);
    pnc_vector_free(&omega->after);
}
