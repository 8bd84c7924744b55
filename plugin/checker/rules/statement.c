#include "checker/rules/statement.h"

#include "checker/rules/formula_writer.h"
#include "net/formatting.h"
#include "net/terminal_markings.h"

static constexpr int MAX_PLACES_IN_WORDS = 6;

void pnc_write_command(pnc_output *out, const pnc_result *result) {
    const pnc_question *question = pnc_get_original_question(result);
    pnc_write_string(out, pnc_get_type(question)->command_line);
    if (pnc_takes_support(question))
        pnc_write_formatted(out, " --support %s", pnc_support_names[question->support]);
    if (question->has_limit) {
        pnc_write_string(out, " --most ");
        pnc_write_int(out, question->limit);
    }
    if (pnc_get_property(result)) {
        pnc_write_string(out, " --formula '");
        pnc_write_property(out, PNC_FOR_TERMINAL, result->net, pnc_get_property(result));
        pnc_write_string(out, "'");
    }
    pnc_write_string(out, result->gated ? " --cases any" : "");
    pnc_write_string(out, result->net->open ? " --close" : "");
}

/* Leaves no place out. */
static void write_tokens(pnc_output *out, const pnc_net *net, pnc_span marking) {
    if (pnc_count_entries(marking) <= MAX_PLACES_IN_WORDS) {
        pnc_write_tokens(out, PNC_FOR_TERMINAL, net, marking);
        return;
    }
    PNC_EACH (entry, marking) {
        pnc_write_string(out, entry == marking.begin ? "" : ",");
        pnc_write_escaped(out, PNC_FOR_TERMINAL, pnc_get_id(net, PNC_PLACE, entry->index));
        pnc_write_string(out, "=");
        pnc_write_int(out, entry->value);
    }
}

static void write_start(pnc_output *out, const pnc_net *net, pnc_span marking) {
    if (pnc_span_equal(marking, pnc_get_span(&net->initial))) {
        pnc_write_string(out, "the model's initial marking");
        return;
    }
    write_tokens(out, net, marking);
    pnc_write_string(out, " (not the model's initial marking)");
}

static void write_restart(pnc_output *out, const pnc_net *closed) {
    const uint32_t restart = closed->transitions - 1;
    const pnc_span final = pnc_get_preset(closed, PNC_FORWARD, restart);
    pnc_write_string(out, "; the added transition ");
    pnc_write_escaped(out, PNC_FOR_TERMINAL, pnc_get_id(closed, PNC_TRANSITION, restart));
    pnc_write_string(out, " leads from the final marking with ");
    write_tokens(out, closed, final);
    pnc_write_string(out, pnc_describe_provenance(PNC_FORWARD, closed->final_source, final));
    pnc_write_string(out, " to ");
    write_start(out, closed->open, pnc_get_postset(closed, PNC_FORWARD, restart));
}

void pnc_write_parameters(pnc_output *out, const pnc_result *result) {
    const pnc_question *question = pnc_get_original_question(result);
    const pnc_net *net = pnc_get_file_net(result->net);
    if (pnc_has_marking(result)) {
        pnc_write_string(out, result->gated ? ", with one case from " : ", from ");
        write_start(out, net, pnc_get_span(&question->marking));
    }
    for (uint32_t i = 0; pnc_has_target(result) && i < pnc_count_rows(&question->targets); i++) {
        pnc_write_string(out, i ? " or " : ", to ");
        write_tokens(out, net, pnc_get_row(&question->targets, i));
    }
    if (pnc_takes_final_markings(question) && pnc_count_rows(&question->targets) == 1)
        pnc_write_string(out, pnc_describe_provenance(PNC_FORWARD, question->target_source,
                                                      pnc_get_row(&question->targets, 0)));
    if (result->net->open)
        write_restart(out, result->net);
    if (pnc_net_as_read(net)->has_sibling_nets) {
        pnc_write_string(out, "; of the file's nets it is about '");
        pnc_write_escaped(out, PNC_FOR_TERMINAL, net->id);
        pnc_write_string(out, "'");
    }
}
