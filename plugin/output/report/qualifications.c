#include "output/report/qualifications.h"

#include "checker/rules/assumptions.h"
#include "net/restart.h"

void pnc_write_part_row(pnc_output *out, pnc_row_starter *begin, const pnc_result *result) {
    const pnc_net *net = result->net;
    const char *start = pnc_has_marking(result) ? "the marking's places" : "the empty marking";
    if (!pnc_is_part(net))
        return;
    begin(out, "Part");
    pnc_write_formatted(out, "%u binding%s unfolded. ", net->transitions,
                        net->transitions == 1 ? " was" : "s were");
    if (pnc_is_about_reachability(&result->question))
        pnc_write_string(out, "No other can ever fire, so the part has every run");
    else if (!pnc_get_main_exclusions(result))
        pnc_write_string(out, "A run of a part is a run of the whole net");
    else if (net->colouring.part.direction == PNC_FORWARD)
        pnc_write_formatted(out, "No other can ever fire from %s, so the part has every such cycle",
                            start);
    else
        pnc_write_formatted(out, "No other can lead back to %s, so the part has every such cycle",
                            start);
}

static void write_cases(pnc_output *out, const pnc_diagnostics *diagnostics) {
    const pnc_question *original = diagnostics->about_cases;
    pnc_write_string(out, "each arrives with ");
    pnc_write_tokens(out, PNC_FOR_TERMINAL, original->net, pnc_get_span(&original->one.start));
    pnc_write_string(out, " and finishes with ");
    pnc_write_tokens(out, PNC_FOR_TERMINAL, original->net, pnc_get_span(&original->one.end));
    if (original->one.resources.count) {
        pnc_write_string(out, "; they share ");
        pnc_write_tokens(out, PNC_FOR_TERMINAL, original->net,
                         pnc_get_span(&original->one.resources));
    }
    if (!pnc_int_is(diagnostics->fewest_cases, 0) && !diagnostics->has_extras) {
        pnc_write_string(out, ". The fewest found to get stuck: ");
        pnc_write_brief(out, diagnostics->fewest_cases);
    }
}

void pnc_write_net_caveats(pnc_output *out, pnc_row_starter *begin, const pnc_result *result) {
    if (result->diagnostics->about_cases) {
        begin(out, "Cases");
        write_cases(out, result->diagnostics);
    }
    pnc_write_part_row(out, begin, result);
    if (result->net->open) {
        begin(out, "Added");
        pnc_write_restart_note(out, PNC_FOR_TERMINAL, result->net);
    }
}

void pnc_write_assumed(pnc_output *out, pnc_row_starter *begin, const pnc_result *result) {
    const pnc_assumption *assumption = nullptr;
    if (!result->net->ignored)
        return;
    begin(out, "Assumed");
    for (size_t i = 0; (assumption = pnc_get_assumption(result, i)); i++)
        pnc_write_formatted(out, "%s%s", i ? "; " : "", assumption->words);
    if (!pnc_has_certificate(result))
        return;
    if (pnc_result_holds_for_model(result))
        pnc_write_string(
            out, ". That cannot change this verdict, so it holds for the net as the file has it");
    else
        pnc_write_string(out, ". The verdict may not hold for the net as the file has it");
    if (result->blocking_features)
        pnc_write_formatted(out, "; %s asks about the net without that",
                            pnc_format_ignore_option(result->blocking_features).text);
}

void pnc_write_unchecked(pnc_output *out, pnc_row_starter *begin, const pnc_result *result) {
    if (!result->diagnostics->has_extras)
        return;
    begin(out, "Not checked");
    if (pnc_is_about_every_run(result))
        pnc_write_string(
            out,
            pnc_has_repair(result)
                ? "the report's `repair`, `suspects` and `diagnosis`, such as a fatal step or a "
                  "livelock"
                : "the report's `suspects` and `diagnosis`, such as a fatal step or a livelock");
    else
        pnc_write_string(out, "the report's `sets` and `why`");
}
