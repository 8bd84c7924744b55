/* The report that a person reads at a glance. */
#include "checker/rules/folded_verdict.h"
#include "checker/rules/statement.h"
#include "net/restart.h"
#include "net/util/naming.h"
#include "output/report/bindings.h"
#include "output/report/hint.h"
#include "output/report/qualifications.h"
#include "output/report/question_view.h"
#include "output/report/report.h"
#include "output/report/rows.h"
#include "output/report/soundness.h"
#include "output/report/verdict.h"
#include "output/report/why.h"
#include "output/result/cases.h"
#include "output/result/explain.h"

#include <inttypes.h>
#include <string.h>

static constexpr int MAX_NAME = 60;

/* Without `words`, the result's verdict. */
static void write_headline(pnc_report *report, pnc_verdict tone, const char *words) {
    static const char *const colours[] = {"1;31", "1;32", "1;33"};
    pnc_output *out = &report->out;
    pnc_write_escaped(out, PNC_FOR_TERMINAL, report->options.model);
    pnc_write_formatted(out, report->options.colour ? ": \033[%sm" : ": ", colours[tone]);
    if (words)
        pnc_write_string(out, words);
    else
        pnc_write_verdict(out, report->result);
    pnc_write_string(out, report->options.colour ? "\033[0m" : "");
}

static pnc_verdict get_tone(const pnc_result *result) {
    for (uint32_t t = 0; pnc_is_about_process(result) && t < result->net->transitions; t++)
        if (pnc_is_lost_step(result, t))
            return PNC_NO;
    if (!pnc_result_holds_for_model(result))
        return PNC_UNKNOWN;
    if (pnc_get_question_view(result)->is_yes_a_fault)
        return result->verdict == PNC_YES ? PNC_NO : PNC_YES;
    return pnc_get_folded_verdict(result);
}

static void write_size(pnc_output *out, const pnc_net *net) {
    if (net->is_automaton) {
        pnc_write_formatted(out, "%u state%s, %u rule%s", net->places,
                            pnc_get_plural_suffix(net->places), net->transitions,
                            pnc_get_plural_suffix(net->transitions));
        return;
    }
    const pnc_census size = pnc_get_census(net);
    pnc_write_formatted(out, "%s%" PRIu64 " place%s, %" PRIu64 " transition%s, %" PRIu64 " arc%s",
                        pnc_is_part(net) && !net->colouring.part.is_counted ? "a part of " : "",
                        size.places, pnc_get_plural_suffix(size.places), size.transitions,
                        pnc_get_plural_suffix(size.transitions), size.arcs,
                        pnc_get_plural_suffix(size.arcs));
    if (net->colouring.coloured_net)
        pnc_write_formatted(out, ", unfolded from %u and %u coloured ones",
                            net->colouring.coloured_net->places,
                            net->colouring.coloured_net->transitions);
    if (net->subprocesses.count)
        pnc_write_formatted(out, ", with the steps of %zu subprocess%s", net->subprocesses.count,
                            net->subprocesses.count == 1 ? "" : "es");
    for (unsigned left = net->ignored; left; left &= left - 1)
        pnc_write_formatted(out, "%s%s", left == net->ignored ? "; ignored: " : ", ",
                            pnc_feature_name(left));
}

static bool has_only_consuming_transitions(const pnc_net *net, pnc_direction direction) {
    for (uint32_t t = 0; t < net->transitions; t++)
        if (!pnc_count_entries(pnc_get_preset(net, direction, t)))
            return false;
    return true;
}

static void write_cause(pnc_output *out, const pnc_result *result) {
    const pnc_net *net = result->net;
    const bool from_empty = result->question.support == PNC_SUPPORT_NONE;
    pnc_begin_row(out, "Cause");
    if (pnc_is_part(net))
        pnc_write_string(out, net->transitions ? "every binding of the part is excluded"
                                               : "the part has no binding");
    else if (!net->transitions)
        pnc_write_string(out, "the net has no transition");
    else if (from_empty && has_only_consuming_transitions(net, PNC_FORWARD))
        pnc_write_string(out, "no transition can fire from the empty marking");
    else if (from_empty && has_only_consuming_transitions(net, PNC_BACKWARD))
        pnc_write_string(out,
                         "every transition leaves a token, so no run ends in the empty marking");
    else
        pnc_write_string(out, "every transition is excluded; --why ID gives the reasons for one");
}

/* The rules that no accepted DAG can use, with their lines. */
static void write_useless_rules(pnc_output *out, const pnc_result *result) {
    const pnc_net *net = result->net;
    pnc_explainer explainer = {0};
    size_t useless = 0;
    const bool ok = pnc_explainer_init(out->context, result, &explainer);
    for (uint32_t t = 0; ok && t < net->transitions; t++) {
        if (result->cyclic[t] || useless++ >= PNC_MAX_LIST)
            continue;
        pnc_begin_row(out, useless == 1 ? "Unusable" : "");
        pnc_write_formatted(
            out, "line %u: ", net->symbols.items[net->transition_nodes.items[t].id].line);
        pnc_write_node(out, PNC_FOR_TERMINAL, net, PNC_TRANSITION, t);
        pnc_write_string(out, " ");
        pnc_explain_exclusions(&explainer, t, PNC_FOR_TERMINAL, out);
    }
    pnc_write_rest_row(out, useless, "--why ID explains any of them");
    pnc_explainer_free(&explainer);
}

static void write_budget(pnc_report *report) {
    pnc_begin_row(&report->out, "Cause");
    pnc_write_escaped(&report->out, PNC_FOR_TERMINAL, pnc_get_unknown_reason(report));
    pnc_write_row(&report->out, "Next", pnc_get_unknown_hint(report));
}

/* Each step that can be part of no complete run, by name and with its reason. */
static void write_lost_steps(pnc_output *out, const pnc_result *result) {

    const pnc_net *net = result->net;
    pnc_explainer explainer = {0};
    size_t lost = 0;
    const bool ok = pnc_explainer_init(out->context, result, &explainer);
    if (pnc_has_no_complete_run(result))
        pnc_write_row(out, "Cause", "no run reaches the final marking with nothing left over");
    for (uint32_t t = 0; ok && t + 1 < net->transitions; t++) {
        if (!pnc_is_lost_step(result, t) || lost++ >= PNC_MAX_LIST)
            continue;
        pnc_begin_row(out, lost == 1 ? "Never done" : "");
        pnc_write_label(out, PNC_FOR_TERMINAL, net, PNC_TRANSITION, t);
        pnc_write_string(out, " ");
        if (result->cyclic[t] || result->undecided[t])
            pnc_write_string(out, "leads at best back to the start");
        else
            pnc_explain_exclusions(&explainer, t, PNC_FOR_TERMINAL, out);
    }
    pnc_write_rest_row(out, lost, "draw --as html shows them all");
    if (!pnc_has_no_complete_run(result))
        pnc_write_row(out, "Note",
                      "runs may still get stuck or leave work behind; `sound` decides that");
    pnc_explainer_free(&explainer);
}

static void write_why(pnc_report *report) {
    pnc_output *out = &report->out;
    pnc_bytes lines = {0};
    if (report->why.id && pnc_explain_why(out->context, report->result, report->why, &lines))
        for (size_t at = 0; at < lines.count; at += strlen(lines.items + at) + 1)
            pnc_write_row(out, at ? "" : "Why", lines.items + at);
    pnc_free(lines.items);
}

static void write_rounds(pnc_output *out, const pnc_result *result) {
    const pnc_matrix *rounds = &result->diagnostics->rounds;
    const uint32_t count = pnc_count_rows(rounds);
    for (uint32_t i = 0; i < count && i < PNC_MAX_LIST; i++) {
        const pnc_span removed = pnc_get_row(rounds, i);
        pnc_begin_row(out, i ? "" : "Rounds");
        pnc_write_formatted(out, "T%u is T%u without ", i + 1, i);
        for (size_t k = 0; k < pnc_count_entries(removed) && k < PNC_MAX_LIST; k++) {
            pnc_write_string(out, k ? ", " : "");
            pnc_write_label(out, PNC_FOR_TERMINAL, result->net, PNC_TRANSITION,
                            removed.begin[k].index);
        }
        if (pnc_count_entries(removed) > PNC_MAX_LIST)
            pnc_write_formatted(out, " and %zu more", pnc_count_entries(removed) - PNC_MAX_LIST);
    }
    pnc_begin_row(out, count ? "" : "Rounds");
    if (count > PNC_MAX_LIST)
        pnc_write_string(out, "and so on, until ");
    pnc_write_formatted(out, "T%u is T%u, which is Lambda(T) and has %zu transition%s", count + 1,
                        count, result->net->transitions - rounds->entries.count,
                        pnc_get_plural_suffix(result->net->transitions - rounds->entries.count));
}

static void write_sets(pnc_report *report) {
    static const char *const set_titles[] = {"I+", "I-", "I", "M(T)", "U(T)"};
    pnc_output *out = &report->out;
    const pnc_result *result = report->result;
    const pnc_net *net = result->net;
    const bool is_process = pnc_is_about_process(result) && result->checked;
    if (is_process)
        write_lost_steps(out, result);
    else if (net->colouring.coloured_net)
        pnc_write_binding_rows(out, result);
    else
        pnc_write_set_row(out, net, net->is_automaton ? "Usable" : "Cyclic", PNC_TRANSITION,
                          result->cyclic, true, nullptr);
    if (net->is_automaton && result->checked)
        write_useless_rules(out, result);
    else if (!is_process && result->verdict == PNC_NO)
        write_cause(out, result);
    else if (!is_process && !net->colouring.coloured_net)
        pnc_write_set_row(out, net, "Excluded", PNC_TRANSITION, result->cyclic, false,
                          result->undecided);
    if (pnc_count_undecided(result)) {
        pnc_write_set_row(out, net, "Undecided", PNC_TRANSITION, result->undecided, true, nullptr);
        write_budget(report);
    }
    if (result->verdict == PNC_YES && pnc_takes_support(&result->question) &&
        result->question.support != PNC_SUPPORT_NONE)
        pnc_write_marking_row(out, net, "Start", pnc_get_span(&result->start));
    if (result->verdict == PNC_YES)
        pnc_write_run_row(out, net, "Witness", &result->run);
    for (size_t i = 0; result->diagnostics->sets[0] && i < PNC_SET_COUNT; i++)
        pnc_write_set_row(out, net, set_titles[i], i <= PNC_I ? PNC_PLACE : PNC_TRANSITION,
                          result->diagnostics->sets[i], true, nullptr);
    if (result->diagnostics->sets[0])
        write_rounds(out, result);
    write_why(report);
}

static void write_refutation(pnc_output *out, const pnc_result *result) {
    const pnc_refutation *no = result->refutations.items;
    const char *origin = no->from_target ? "the target" : "the marking";
    const char *other = pnc_seeks_one_cycle(&result->question) ? "the marking itself"
                        : no->from_target                      ? "the marking"
                                                               : "the target";
    const bool forward = no->closure_direction == PNC_FORWARD;
    pnc_begin_row(out, "Cause");
    const pnc_span invariant = pnc_get_span(&no->invariant);
    if (no->has_invariant) {
        bool names_views = false;
        PNC_EACH (weight, invariant)
            names_views |= weight->index >= result->net->places;
        pnc_write_string(out, "the markings differ in ");
        if (names_views)
            pnc_write_string(out, "a weighted sum over an unfolding of the net");
        else
            pnc_write_weights(out, PNC_FOR_TERMINAL, result->net, invariant);
        if (!pnc_int_is(no->modulus, 0)) {
            pnc_write_string(out, " modulo ");
            pnc_write_brief(out, no->modulus);
        }
        pnc_write_formatted(out, ", which no cycle through %s can change", origin);
    } else if (!no->has_closure) {
        pnc_write_formatted(out, "an unfolding shows that no cycle through %s passes %s", origin,
                            other);
    } else if (!no->closure_size) {
        pnc_write_formatted(out, "no transition that could lie on a cycle %s %s",
                            forward ? "is enabled at" : "leads to", origin);
    } else {
        pnc_write_formatted(out,
                            "transitions that could lie on a cycle lead %s %s %s only %" PRIu64
                            " marking%s, and not %s %s",
                            forward ? "from" : "to", origin, forward ? "to" : "from",
                            no->closure_size, pnc_get_plural_suffix(no->closure_size),
                            forward ? "to" : "from", other);
    }
}

static void write_question(pnc_output *out, const pnc_result *result) {
    pnc_write_net_caveats(out, pnc_begin_row, result);
    if (pnc_takes_final_markings(&result->question)) {
        pnc_begin_row(out, "Start");
        pnc_write_tokens(out, PNC_FOR_TERMINAL, result->net,
                         pnc_get_span(&result->question.marking));
        pnc_write_string(out, pnc_describe_provenance(PNC_BACKWARD, result->question.marking_source,
                                                      pnc_get_span(&result->question.marking)));
        pnc_begin_row(out, "Final");
        pnc_write_finals(out, PNC_FOR_TERMINAL, result);
    } else if (pnc_is_about_every_run(result)) {
        pnc_begin_row(out, "Marking");
        pnc_write_tokens(out, PNC_FOR_TERMINAL, result->net,
                         pnc_get_span(&result->question.marking));
    } else if (result->question.support == PNC_SUPPORT_INITIAL) {
        pnc_write_marking_row(out, result->net, "Marking", pnc_get_span(&result->question.marking));
    }
    if (pnc_is_about_pair(&result->question))
        pnc_write_marking_row(out, result->net, "Target", pnc_get_target(result));
}

static void write_caveats(pnc_output *out, const pnc_result *result) {
    pnc_write_row(out, "Note", pnc_explain_extra_tokens(result));
    if (pnc_depends_on_isolated_transition(result))
        pnc_write_row(
            out, "Note",
            "this yes rests only on a transition with no arcs, which is a cycle by itself");
    if (result->net->origin && pnc_is_skeleton(result->net))
        pnc_write_row(out, "Note", "the net is too large to unfold");
    pnc_write_assumed(out, pnc_begin_row, result);
    pnc_write_unchecked(out, pnc_begin_row, result);
}

static void write_result(pnc_report *report) {
    pnc_output *out = &report->out;
    const pnc_result *result = report->result;
    if (result->checked) {
        write_headline(report, get_tone(result), nullptr);
    } else {
        write_headline(report, PNC_UNKNOWN, "not verified");
        pnc_begin_row(out, "Claims");
        pnc_write_verdict(out, result);
    }
    pnc_write_fault_candidate_rows(out, PNC_FOR_TERMINAL, pnc_begin_row, result);
    pnc_begin_row(out, result->net->is_automaton ? "Automaton" : "Net");
    write_size(out, result->net->open ? result->net->open : result->net);
    write_question(out, result);
    if (pnc_get_question_view(result)->write_rows)
        pnc_get_question_view(result)->write_rows(out, PNC_FOR_TERMINAL, pnc_begin_row, result);
    else if (result->cyclic)
        write_sets(report);
    else if (pnc_is_about_every_run(result))
        pnc_write_every_run_rows(out, PNC_FOR_TERMINAL, pnc_begin_row, result);
    else if (result->verdict == PNC_NO)
        write_refutation(out, result);
    else
        pnc_write_run_row(out, result->net, pnc_get_question_view(result)->run_label, &result->run);
    if (!result->cyclic && pnc_get_unknown_reason(report))
        write_budget(report);
    if (pnc_is_about_pair(&result->question) && result->verdict == PNC_YES)
        pnc_write_run_row(out, result->net, "Back", &result->back);
    if (out->names)
        pnc_write_row(out, "Note",
                      "long names are shortened, as in `draw`; --format json has the ids");
    write_caveats(out, result);
    pnc_write_hint(report);
    pnc_begin_row(out, "Certificate");
    pnc_write_string(out, result->checked ? "checked in exact integers"
                                          : "as stored; nothing above is verified");
    pnc_write_string(out, result->diagnostics->sets[0]
                              ? ", for the verdict, Cyclic and U(T) only; I+, I-, I, "
                                "M(T) and the rounds are not checked"
                              : "");
}

/* Generated processes have names so long that a run cannot be read. */
static bool needs_brief_names(const pnc_result *result) {
    const pnc_net *net = result->net;
    if ((!pnc_has_counterexample(result) && !(result->dead && result->verdict == PNC_NO)) ||
        net->colouring.coloured_net)
        return false;
    for (uint32_t t = 0; t < net->transitions; t++)
        if (strlen(pnc_get_label(net, PNC_TRANSITION, t)) > MAX_NAME)
            return true;
    return false;
}

static void write_named_result(pnc_report *report) {
    pnc_names names = {0};
    if (needs_brief_names(report->result) &&
        pnc_names_init(report->out.context, report->net, PNC_BRIEF_NAMES, &names))
        report->out.names = &names;
    write_result(report);
    report->out.names = nullptr;
    pnc_names_free(&names);
}

static void write_verification(pnc_report *report) {
    pnc_output *out = &report->out;
    write_headline(report, !report->error, report->error ? "report rejected" : "report accepted");
    pnc_begin_row(out, report->error ? "Cause" : "Proves");
    if (report->error) {
        pnc_write_string(out, report->error->message);
    } else if (report->result) {
        const pnc_result *seen = pnc_get_displayed_result(report->result);
        pnc_write_qualification(out, seen);
        pnc_write_string(out, report->net->open ? "with the added transition, " : "");
        pnc_write_plain_verdict(out, seen);
        pnc_begin_row(out, "Question");
        pnc_write_command(out, report->result);
        pnc_write_parameters(out, report->result);
        pnc_write_part_row(out, pnc_begin_row, report->result);
        pnc_write_assumed(out, pnc_begin_row, report->result);
        if (report->result->undecided) {
            pnc_write_set_row(out, report->net, "Cyclic", PNC_TRANSITION, report->result->cyclic,
                              true, nullptr);
            pnc_write_set_row(out, report->net, "Undecided", PNC_TRANSITION,
                              report->result->undecided, true, nullptr);
        }
        if (report->result->maybe_dead && pnc_count_undecided(report->result))
            pnc_write_set_row(out, report->net, "Undecided", PNC_TRANSITION,
                              report->result->maybe_dead, true, nullptr);
        pnc_write_unchecked(out, pnc_begin_row, report->result);
    }
}

static void write_info(pnc_report *report) {
    pnc_output *out = &report->out;
    const pnc_net *net = report->net;
    pnc_write_escaped(out, PNC_FOR_TERMINAL, report->options.model);
    pnc_write_string(out, ": net ");
    pnc_write_escaped(out, PNC_FOR_TERMINAL, net->id);
    pnc_begin_row(out, "Size");
    write_size(out, net);
    pnc_begin_row(out, "Weights");
    pnc_write_sum(out, pnc_get_span(&net->preset[PNC_FORWARD].entries));
    pnc_write_string(out, " on inputs, ");
    pnc_write_sum(out, pnc_get_span(&net->preset[PNC_BACKWARD].entries));
    pnc_write_string(out, " on outputs");
    pnc_begin_row(out, "Tokens");
    pnc_write_sum(out, pnc_get_span(&net->initial));
    pnc_write_marking_row(out, net, "Marking", pnc_get_span(&net->initial));
    pnc_write_hint(report);
}

void pnc_write_text(pnc_report *report) {
    pnc_output *out = &report->out;
    if (report->verification) {
        write_verification(report);
    } else if (pnc_has_no_answer(report)) {
        write_headline(report, PNC_UNKNOWN, "unknown");
        if (report->result && pnc_get_property(report->result))
            pnc_write_query_rows(out, PNC_FOR_TERMINAL, pnc_begin_row, report->result);
        write_budget(report);
    } else if (report->result) {
        write_named_result(report);
    } else if (report->net) {
        write_info(report);
    } else {
        return;
    }
    pnc_write_string(out, "\n");
}
