/* The JSON report. */
#include "checker/rules/folded_verdict.h"
#include "output/report/bindings.h"
#include "output/report/certificate_json.h"
#include "output/report/fault_candidates.h"
#include "output/report/properties.h"
#include "output/report/repair.h"
#include "output/report/report.h"
#include "output/report/soundness.h"
#include "output/report/why.h"

#include <string.h>

static void write_features(pnc_output *out, const char *key, unsigned features) {
    pnc_json_begin_array(out, key);
    for (unsigned left = features; left; left &= left - 1)
        pnc_json_write_string(out, nullptr, pnc_feature_name(left));
    pnc_json_end_array(out);
}

static void write_source(pnc_output *out, const char *key, pnc_provenance source) {
    if (source != PNC_UNSTATED)
        pnc_json_write_string(out, key, pnc_provenance_names[source]);
}

static void write_restart(pnc_output *out, const pnc_net *net) {
    const uint32_t restart = net->transitions - 1;
    pnc_json_begin_object(out, "restart");
    pnc_json_write_id(out, "id", net, PNC_TRANSITION, restart);
    pnc_json_write_vector(out, "takes", net, pnc_get_preset(net, PNC_FORWARD, restart));
    pnc_json_write_vector(out, "gives", net, pnc_get_postset(net, PNC_FORWARD, restart));
    write_source(out, "takes_source", net->final_source);
    write_source(out, "gives_source", net->start_source);
    pnc_json_end_object(out);
}

static void write_sum(pnc_output *out, const char *key, pnc_span values) {
    pnc_json_begin_string(out, key);
    pnc_write_sum(out, values);
    pnc_json_end_string(out);
}

static void write_net(pnc_output *out, const pnc_net *net) {
    const pnc_census census = pnc_get_census(net);
    pnc_json_begin_object(out, "net");
    pnc_json_write_string(out, "id", net->id);
    pnc_json_write_count(out, "places", census.places);
    pnc_json_write_count(out, "transitions", census.transitions);
    pnc_json_write_count(out, "arcs", census.arcs);
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++) {
        const char *key = side == PNC_FORWARD ? "input_weight" : "output_weight";
        if (net->colouring.part.is_counted)
            pnc_json_write_integer(out, key, census.weights[side]);
        else
            write_sum(out, key, pnc_get_span(&net->preset[side].entries));
    }
    write_sum(out, "tokens", pnc_get_span(&net->initial));
    write_features(out, "ignored", net->ignored);
    pnc_json_end_object(out);
    if (pnc_is_part(net))
        pnc_json_write_bool(out, "part", true);
    if (net->collapsed)
        pnc_json_write_bool(out, "expanded", true);
}

/* The paper's sets, and the rounds of its fixpoint. Only U(T) has a certificate. */
static void write_sets(pnc_output *out, const pnc_result *result) {
    static const char *const set_names[] = {"I+", "I-", "I", "M", "U"};
    const pnc_matrix *rounds = &result->diagnostics->rounds;
    pnc_json_begin_object(out, "sets");
    for (size_t i = 0; i < PNC_SET_COUNT; i++)
        pnc_json_write_set(out, set_names[i], result->net, i <= PNC_I ? PNC_PLACE : PNC_TRANSITION,
                           result->diagnostics->sets[i]);
    pnc_json_end_object(out);
    pnc_json_begin_array(out, "unchecked");
    for (size_t i = 0; i < PNC_U; i++)
        pnc_json_write_string(out, nullptr, set_names[i]);
    pnc_json_end_array(out);
    pnc_json_begin_array(out, "rounds");
    for (uint32_t i = 0; i < pnc_count_rows(rounds); i++)
        pnc_json_write_ids(out, nullptr, result->net, PNC_TRANSITION, pnc_get_row(rounds, i));
    pnc_json_end_array(out);
}

static void write_why(pnc_output *out, const pnc_result *result, pnc_group group) {
    const pnc_group_counts counts = pnc_count_members(result, group);
    pnc_bytes lines = {0};
    pnc_json_begin_object(out, "why");
    pnc_json_write_string(out, "transition", group.id);
    if (!counts.cyclic && counts.undecided)
        pnc_json_write_null(out, "cyclic");
    else
        pnc_json_write_bool(out, "cyclic", counts.cyclic);
    pnc_json_begin_array(out, "reasons");
    if (pnc_explain_why(out->context, result, group, &lines))
        for (size_t at = 0; at < lines.count; at += strlen(lines.items + at) + 1)
            pnc_json_write_string(out, nullptr, lines.items + at);
    pnc_json_end_array(out);
    pnc_json_end_object(out);
    pnc_free(lines.items);
}

static void write_targets(pnc_output *out, const pnc_net *net, const pnc_matrix *targets,
                          bool is_list) {
    if (!is_list) {
        pnc_json_write_vector(out, "target", net, pnc_get_row(targets, 0));
        return;
    }
    pnc_json_begin_array(out, "targets");
    for (uint32_t i = 0; i < pnc_count_rows(targets); i++)
        pnc_json_write_vector(out, nullptr, net, pnc_get_row(targets, i));
    pnc_json_end_array(out);
}

static void write_cases(pnc_output *out, const pnc_result *result, bool is_blocked) {
    const pnc_case *one = &result->one_case.one;
    const char *case_generator =
        pnc_get_id(result->net, PNC_PLACE, result->net->ungated->places + PNC_CASE_GENERATOR);
    pnc_json_begin_object(out, "cases");
    pnc_json_begin_string(out, "prefix");
    pnc_write_escaped_prefix(out, PNC_FOR_JSON, case_generator,
                             strlen(case_generator) - strlen("gate"));
    pnc_json_end_string(out);
    pnc_json_write_vector(out, "start", result->net, pnc_get_span(&one->start));
    pnc_json_write_vector(out, "end", result->net, pnc_get_span(&one->end));
    if (pnc_has_counterexample(result) && !is_blocked)
        pnc_json_write_integer(out, "count", result->diagnostics->fewest_cases);
    pnc_json_end_object(out);
}

static void write_question(pnc_output *out, const pnc_result *result, bool is_blocked) {
    if (pnc_takes_support(&result->question))
        pnc_json_write_string(out, "support", pnc_support_names[result->question.support]);
    if (result->question.support == PNC_SUPPORT_INITIAL) {
        pnc_json_write_vector(out, "marking", result->net, pnc_get_span(&result->question.marking));
        write_source(out, "marking_source", result->question.marking_source);
    }
    pnc_json_write_property_parameters(out, result);
    if (result->gated)
        write_cases(out, result, is_blocked);
    if (pnc_has_target(result))
        write_targets(out, result->net, &result->question.targets,
                      pnc_count_rows(&result->question.targets) != 1);
    if (pnc_takes_final_markings(&result->question)) {
        write_source(out, "target_source", result->question.target_source);
        pnc_json_write_bool(out, "workflow_net", pnc_result_is_workflow_net(result));
    }
}

static void write_reason(pnc_report *report) {
    pnc_output *out = &report->out;
    const char *hint = pnc_get_unknown_hint(report);
    pnc_json_begin_string(out, "reason");
    pnc_write_escaped(out, PNC_FOR_JSON, pnc_get_unknown_reason(report));
    pnc_write_formatted(out, "%s%s", hint ? ". " : "", hint ? hint : "");
    pnc_json_end_string(out);
    if (pnc_get_exhausted_budget(report))
        pnc_json_write_string(out, "exhausted", pnc_get_exhausted_budget(report));
}

static void write_verdict(pnc_output *out, const pnc_result *result) {
    pnc_json_write_string(out, "verdict", pnc_verdict_names[pnc_get_folded_verdict(result)]);
    if (pnc_has_unfolding_verdict(result))
        pnc_json_write_string(out, "unfolding_verdict", pnc_verdict_names[result->verdict]);
    if (pnc_result_holds_for_model(result))
        return;
    if (pnc_is_skeleton(result->net))
        pnc_json_write_string(out, "for_the_coloured_net", "maybe");
    pnc_json_write_bool(out, "carries_over", false);
}

static void write_answer(pnc_report *report) {
    pnc_output *out = &report->out;
    const pnc_result *result = report->result;
    write_verdict(out, result);
    if (!result->checked)
        pnc_json_write_bool(out, "checked", false);
    pnc_json_write_property_answer(out, result);
    if (pnc_has_counterexample(result))
        pnc_write_json_stuck(out, result);
    if (result->dead)
        pnc_json_write_set(out, "dead", result->net, PNC_TRANSITION, result->dead);
    if (result->not_live)
        pnc_json_write_set(out, "not_live", result->net, PNC_TRANSITION, result->not_live);
    if (pnc_count_rows(&result->home))
        write_targets(out, result->net, &result->home, result->tour_ends.count);
    pnc_write_json_fault_candidates(out, result);
    pnc_write_json_repair(out, result);
    if (result->cyclic)
        pnc_json_write_set(out, "cyclic", result->net, PNC_TRANSITION, result->cyclic);
    if (result->undecided || pnc_count_undecided(result) ||
        (pnc_is_examination(result) && pnc_has_verdict_set(&result->question, PNC_DEAD_SET)))
        pnc_json_write_set(out, "undecided", result->net, PNC_TRANSITION,
                           pnc_get_undecided_set(result));
    if (pnc_get_unknown_reason(report))
        write_reason(report);
    if (result->diagnostics->sets[0])
        write_sets(out, result);
    if (result->cyclic && report->why.id)
        write_why(out, result, report->why);
    if (result->net->colouring.coloured_net)
        pnc_write_json_bindings(out, result);
    pnc_json_write_certificate(out, result);
}

static void write_error(pnc_output *out, const pnc_error *error) {
    static const char *const codes[] = {[PNC_UNREADABLE] = "unreadable",
                                        [PNC_MALFORMED] = "malformed",
                                        [PNC_UNSUPPORTED] = "unsupported",
                                        [PNC_LIMIT] = "limit",
                                        [PNC_INVALID] = "usage"};
    const char *code = error->status < PNC_LENGTH(codes) ? codes[error->status] : nullptr;
    pnc_json_begin_object(out, "error");
    pnc_json_write_string(out, "code", code ? code : "internal");
    pnc_json_write_string(out, "message", error->message);
    pnc_json_write_count(out, "line", error->line);
    if (error->column)
        pnc_json_write_count(out, "column", error->column);
    if (error->status == PNC_UNSUPPORTED)
        write_features(out, "features", error->features);
    pnc_json_end_object(out);
}

static void write_verification(pnc_report *report) {
    pnc_output *out = &report->out;
    pnc_json_write_bool(out, "accepted", !report->error);
    if (report->result)
        pnc_json_write_string(out, "question", pnc_get_type(&report->result->question)->name);
    if (report->result && pnc_has_verdict_set(&report->result->question, PNC_PARTIAL_CYCLIC_SET))
        pnc_json_write_bool(out, "transitions", true);
    if (report->error)
        pnc_json_write_string(out, "reason", report->error->message);
    else if (report->result)
        write_verdict(out, report->result);
}

void pnc_write_json(pnc_report *report) {
    pnc_output *out = &report->out;
    const bool has_nodes = report->net && !report->net->folded;
    pnc_json_begin_document(out, PNC_FOR_JSON);
    pnc_json_write_string(out, "format", PNC_REPORT_FORMAT);
    pnc_json_write_string(out, "command", report->options.command);
    pnc_json_write_string(out, "model", report->options.model);
    pnc_json_write_string(out, "version", pnc_version());
    if (has_nodes)
        write_net(out, pnc_get_file_net(report->net));
    if (report->net && report->net->open)
        write_restart(out, report->net);
    if (report->result && has_nodes)
        write_question(out, report->result, report->is_blocked);

    if (report->verification) {
        write_verification(report);
    } else if (pnc_has_no_answer(report)) {
        pnc_json_write_string(out, "verdict", "unknown");
        write_reason(report);
    } else if (report->result) {
        write_answer(report);
    } else if (report->error) {
        write_error(out, report->error);
    }
    pnc_json_end_object(out);
    pnc_write_string(out, "\n");
}
