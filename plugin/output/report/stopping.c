#include "output/report/stopping.h"

static bool is_exhausted(const pnc_result *result) {
    return result->diagnostics->exhausted_places;
}

/* An input that has too few tokens, and that only stopped transitions raise; or nullptr. */
static const pnc_entry *find_starved_input(const pnc_result *result, uint32_t transition) {
    const pnc_net *net = result->net;
    const bool *stopped = result->not_live ? result->not_live : result->dead;
    const pnc_span start =
        pnc_get_span(result->not_live ? &result->stuck : &result->question.marking);
    PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, transition)) {
        bool is_starved = pnc_int_is_less(pnc_span_get_value(start, input->index), input->value);
        PNC_EACH (producer, pnc_get_producers(net, PNC_FORWARD, input->index))
            if (is_starved && !stopped[producer->index])
                is_starved = pnc_int_get_sign(pnc_span_get_value(
                                 pnc_get_change(net, producer->index), input->index)) <= 0;
        if (is_starved)
            return input;
    }
    return nullptr;
}

/* Whether it lowers the place that runs out, and not only one that depends on that. */
static bool lowers_exhausted_place(const pnc_result *result, uint32_t transition) {
    return pnc_span_has(pnc_get_change(result->net, transition),
                        result->diagnostics->exhausted_places[transition]);
}

bool pnc_is_root_cause(const pnc_result *result, uint32_t transition) {
    if (is_exhausted(result))
        return lowers_exhausted_place(result, transition);
    const pnc_entry *input = find_starved_input(result, transition);
    return !input || !pnc_count_entries(pnc_get_producers(result->net, PNC_FORWARD, input->index));
}

static void write_using_up(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                           uint32_t transition) {
    const uint32_t place = result->diagnostics->exhausted_places[transition];
    pnc_vector sum = {0};
    pnc_write_string(out, "can fire only finitely often: ");
    if (place != PNC_NONE) {
        pnc_write_string(out, lowers_exhausted_place(result, transition)
                                  ? "it uses up tokens of "
                                  : "it depends on steps that use up tokens of ");
        pnc_write_mention(out, quoting, result->net, PNC_PLACE, place);
        pnc_write_string(out, ", which no step gives back");
    } else if (pnc_vector_combine(out->context, &sum, PNC_INT(-1),
                                  pnc_get_row(&result->exclusions.places, 0), PNC_INT(1),
                                  (pnc_span){0})) {
        pnc_write_string(out, "it lowers ");
        pnc_write_weights(out, quoting, result->net, pnc_get_span(&sum));
        pnc_write_string(out, ", which no step raises");
    }
    pnc_vector_free(&sum);
}

void pnc_write_why_stopped(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                           uint32_t transition) {
    const pnc_span inputs = pnc_get_preset(result->net, PNC_FORWARD, transition);
    const char *when = result->not_live && result->run.count ? " from then on" : "";
    if (is_exhausted(result)) {
        write_using_up(out, quoting, result, transition);
        return;
    }
    const pnc_entry *input = find_starved_input(result, transition);
    pnc_write_string(out, "needs ");
    pnc_write_tokens(out, quoting, result->net, input ? (pnc_span){input, input + 1} : inputs);
    if (input || pnc_count_entries(inputs) == 1)
        pnc_write_formatted(out, ", which no run puts there%s", when);
    else
        pnc_write_formatted(out, ", which no run puts there together%s", when);
}
