#include "output/report/hint.h"

#include "net/restart.h"
#include "net/util/workflow_net.h"
#include "output/report/rows.h"

void pnc_write_workflow_command(pnc_output *out, const pnc_net *net, const char *model) {
    pnc_write_string(out, "pncycle sound");
    if (pnc_is_skeleton(net))
        pnc_write_string(out, " --underlying");
    else if (net->ignored)
        pnc_write_formatted(out, " --ignore %s", pnc_list_features(net->ignored).text);
    if (pnc_net_as_read(net)->has_sibling_nets) {
        pnc_write_string(out, " --net");
        pnc_write_argument(out, net->id);
    }
    pnc_write_argument(out, model);
}

static bool is_one_case_with_resources(pnc_context *context, const pnc_result *result) {
    pnc_case one = {0};
    if (result->diagnostics->about_cases || pnc_has_counterexample(result))
        return false;
    bool is_one = pnc_split_case(context, result->net, pnc_get_span(&result->question.marking),
                                 &result->question.targets, &one) &&
                  one.resources.count;
    PNC_EACH (entry, pnc_get_span(&one.start))
        is_one &= pnc_int_is(entry->value, 1);
    (void)pnc_clear_error(context, PNC_INVALID);
    pnc_case_free(&one);
    return is_one;
}

/* Whether `sound` would find a classical workflow net, with the ends that it chooses. */
static bool is_classical_workflow_net(pnc_context *context, const pnc_net *net) {
    pnc_vector start = {0};
    pnc_matrix finals = {0};
    pnc_provenance source = PNC_UNSTATED;
    const bool is_classical =
        pnc_choose_start(context, net, &start, &source) &&
        pnc_choose_finals(context, net, pnc_get_span(&start), true, &finals, &source) &&
        pnc_is_classical(context, net, pnc_get_span(&start), &finals);
    (void)pnc_clear_error(context, PNC_INVALID);
    pnc_vector_free(&start);
    pnc_matrix_free(&finals);
    return is_classical;
}

void pnc_write_hint(pnc_report *report) {
    static const char *const wider_questions[] = {
        [PNC_SUPPORT_INITIAL] =
            "--support initial asks for cycles through the initial marking's places",
        [PNC_SUPPORT_ALL] = "--support all asks for cycles through any marking at all"};
    pnc_output *out = &report->out;
    const pnc_result *result = report->result;
    if (result && pnc_takes_final_markings(&result->question)) {
        if (is_one_case_with_resources(out->context, result))
            pnc_write_row(
                out, "Next",
                "this is one case; `--cases any` asks about any number that share its resources");
    } else if (pnc_is_workflow(report->net)) {
        pnc_write_row(out, "Next",
                      is_classical_workflow_net(out->context, report->net)
                          ? "this is a workflow net"
                          : "this net has a start and an end");
        pnc_write_string(out, "; to see whether every run can finish:");
        pnc_begin_row(out, "");
        pnc_write_workflow_command(out, report->net, report->options.model);
    } else if (result && report->net->open && !result->undecided) {
        pnc_write_row(out, "Next", "`sound` says whether every run can finish");
    } else if (result) {
        pnc_write_row(out, "Next", wider_questions[report->promising]);
    }
}
