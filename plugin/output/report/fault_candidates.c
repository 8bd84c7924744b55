#include "output/report/fault_candidates.h"

#include "net/util/net_json.h"
#include "output/report/rows.h"

/* P stands for the place, T for the transition, N for the tokens that it needs there, and L for the
 * loop. */
static const char *sentence(const pnc_result *result, const pnc_fault_candidate *fault_candidate) {
    const pnc_fault_reason reason = fault_candidate->reason;
    static const char *const sentences[PNC_FAULT_REASON_COUNT] = {
        [PNC_SPARE_INPUT] = "without the arc from P to T the process is sound",
        [PNC_SPARE_OUTPUT] = "without the arc from T to P the process is sound",
        [PNC_NO_PRODUCER] = "P is needed, but has no token and no step that gives it one",
        [PNC_NO_CONSUMER] = "no step takes tokens from P, and they do not belong to the end",
        [PNC_GROWS] = "P grows without bound, by repeating L",
        [PNC_MERGES] = "two parallel branches merge in P without a join, so it gets two tokens",
        [PNC_IS_FATAL] = "the process can still finish before T, and not after it",
        [PNC_WAITS] = "T waits for ever for N",
        [PNC_STAYS] = "a token stays in P for ever",
        [PNC_IS_DEAD] = "T never has all its inputs at once",
        [PNC_DIFFERS] = "P is left with another number of tokens than it should have",
        [PNC_CIRCLE] = "T waits for N, which only comes after T itself"};
    if (pnc_targets_own_marking(&result->question) && reason == PNC_IS_FATAL)
        return "the marking can still be reached before T, and not after it";
    if (pnc_targets_own_marking(&result->question) && reason == PNC_NO_CONSUMER)
        return "no step takes tokens from P";
    if (!result->diagnostics->is_classical && reason == PNC_SPARE_INPUT)
        return "without the arc from P to T the answer is yes";
    if (!result->diagnostics->is_classical && reason == PNC_SPARE_OUTPUT)
        return "without the arc from T to P the answer is yes";
    if (reason == PNC_IS_DEAD && pnc_count_entries(pnc_get_preset(
                                     result->net, PNC_FORWARD, fault_candidate->transition)) == 1)
        return "T never has enough tokens in its input";
    return sentences[reason];
}

void pnc_write_needed_tokens(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                             uint32_t transition, uint32_t place) {
    const pnc_int weight = pnc_span_get_value(pnc_get_preset(net, PNC_FORWARD, transition), place);
    const pnc_entry input = {place, pnc_int_is(weight, 0) ? PNC_INT(1) : weight};
    pnc_write_tokens(out, quoting, net, (pnc_span){&input, &input + 1});
}

void pnc_write_fault_reason(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                            size_t index) {
    const pnc_fault_candidate *fault_candidate =
        &result->diagnostics->diagnosis.fault_candidates.items[index];
    const bool is_about_end = fault_candidate->reason == PNC_WAITS ||
                              fault_candidate->reason == PNC_STAYS ||
                              fault_candidate->reason == PNC_DIFFERS;
    if (is_about_end && result->diagnostics->diagnosis.trace_suffix.count)
        pnc_write_string(out, result->run.count ? "after `Going on`, " : "after `Example`, ");
    for (const char *at = sentence(result, fault_candidate); *at; at++)
        if (*at == 'P')
            pnc_write_mention(out, quoting, result->net, PNC_PLACE, fault_candidate->place);
        else if (*at == 'T')
            pnc_write_mention(out, quoting, result->net, PNC_TRANSITION,
                              fault_candidate->transition);
        else if (*at == 'N')
            pnc_write_needed_tokens(out, quoting, result->net, fault_candidate->transition,
                                    fault_candidate->place);
        else if (*at == 'L')
            pnc_write_run(out, quoting, result->net, &result->diagnostics->diagnosis.loop);
        else
            pnc_write_formatted(out, "%c", *at);
}

bool pnc_repeats_fault_reason(const pnc_fault_candidates *fault_candidates, size_t index) {
    const pnc_fault_candidate *fault_candidate = &fault_candidates->items[index];
    for (const pnc_fault_candidate *earlier = fault_candidates->items; earlier < fault_candidate;
         earlier++)
        if (earlier->reason == fault_candidate->reason &&
            earlier->place == fault_candidate->place &&
            earlier->transition == fault_candidate->transition)
            return true;
    return false;
}

pnc_status pnc_write_suspicion(pnc_context *context, const pnc_result *result, size_t index,
                               pnc_sink sink) {
    pnc_output out;
    pnc_begin_call(context);
    if (index >= result->diagnostics->diagnosis.fault_candidates.count)
        return pnc_end_call(context, PNC_FAIL(context, PNC_INVALID, 0, "no such suspect"));
    pnc_output_open(&out, context, sink);
    pnc_write_fault_reason(&out, PNC_FOR_TERMINAL, result, index);
    return pnc_end_call(context, pnc_output_close(&out));
}

void pnc_write_json_fault_candidates(pnc_output *out, const pnc_result *result) {
    const pnc_fault_candidates *fault_candidates = &result->diagnostics->diagnosis.fault_candidates;
    if (!fault_candidates->count)
        return;
    const pnc_fault_candidate *end = fault_candidates->items + fault_candidates->count;
    pnc_json_begin_array(out, "suspects");
    for (const pnc_fault_candidate *fault_candidate = fault_candidates->items;
         fault_candidate < end; fault_candidate++)
        pnc_json_write_id(out, nullptr, result->net, fault_candidate->kind,
                          pnc_get_fault_candidate_node(fault_candidate));
    pnc_json_end_array(out);
    pnc_json_begin_array(out, "suspicions");
    for (const pnc_fault_candidate *fault_candidate = fault_candidates->items;
         fault_candidate < end; fault_candidate++) {
        pnc_json_begin_object(out, nullptr);
        pnc_json_write_string(out, "reason", pnc_fault_reason_names[fault_candidate->reason]);
        if (fault_candidate->place != PNC_NONE)
            pnc_json_write_id(out, "place", result->net, PNC_PLACE, fault_candidate->place);
        if (fault_candidate->transition != PNC_NONE)
            pnc_json_write_id(out, "transition", result->net, PNC_TRANSITION,
                              fault_candidate->transition);
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
}
