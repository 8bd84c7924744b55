#include "cli/answers.h"

#include "cli/common/console.h"
#include "cli/common/watchdog.h"
#include "cli/run.h"
#include "output/result/diagnostics.h"

#include <jansson.h>

pnc_status job_ask(job *work) {
    pnc_status status = job_build_question(work);
    /* A mistyped id should not have to wait for the answer. */
    if (status == PNC_OK && work->report.why)
        status = pnc_net_can_explain(work->context, work->net, work->report.why);
    if (status != PNC_OK)
        return status;
    pnc_question_set_classes(work->question, !writes_reports(work->request->command));
    pnc_question_set_diagnosis(work->question, work->report.format != PNC_FORMAT_MCC ||
                                                   work->request->texts[OPTION_REPAIRED]);
    status = pnc_ask(work->context, work->question, &work->result);
    /* An answer that has used up the budgets is written all the same. */
    if (status == PNC_OK && pnc_result_reason(work->result))
        job_end_budgets(work);
    return status;
}

pnc_status job_verify(job *work) {
    json_t *root = job_detach_report(work);
    pnc_begin_call(work->context);
    const bool ok = pnc_result_load(work->context, work->net, root, &work->result);
    json_decref(root);
    return ok ? job_check(work) : pnc_end_call(work->context, false);
}

/* The contest's line is about coloured transitions, and needs no list of dead ones. */
static bool is_undecided(const job *work) {

    if (work->report.format == PNC_FORMAT_MCC &&
        pnc_get_type(&work->result->question)->subject == PNC_ABOUT_FIRING)
        return pnc_result_verdict(work->result) == PNC_UNKNOWN;
    return pnc_result_reason(work->result);
}

pnc_status job_write_report(job *work) {
    job_end_budgets(work);
    job_evaluate_expectation(work, is_undecided(work));
    return pnc_report_result(work->context, work->result, &work->report, work->sink);
}

pnc_status run_question(job *work) {
    const command_request *request = work->request;
    pnc_status status = job_load(work, false);
    if (status != PNC_OK)
        return status;
    if (pnc_question_types[request->question].takes_support && work->marking && !work->closed &&
        (pnc_support)request->numbers[OPTION_SUPPORT] != PNC_SUPPORT_INITIAL)
        print_message("%s: warning: --marking matters only with --support initial", work->model);
    status = job_ask(work);
    return status == PNC_OK ? job_write_report(work) : status;
}

static pnc_status verify_report(job *work) {
    pnc_status status = job_parse_report(work);
    if (status == PNC_OK && !work->net)
        status = job_load(work, false);
    if (status == PNC_OK)
        status = job_verify(work);
    if (status != PNC_OK && status != PNC_REJECTED)
        return status;
    const pnc_error error = job_get_error(work), *rejection = status == PNC_OK ? nullptr : &error;
    if (work->report_index + 1 >= work->report_count)
        watchdog_stop();
    if (rejection) {
        print_located_message(work->subject, rejection, false);
        work->exit_code = EXIT_UNEXPECTED;
    }
    return pnc_report_verification(work->context, work->result, rejection, &work->report,
                                   work->sink);
}

pnc_status run_verify(job *work) {
    int exit_code = EXIT_ANSWERED;
    pnc_status status = verify_report(work);
    /* A stored `unknown` does not keep the model's other reports from being checked. */
    while (work->report_index + 1 < work->report_count &&
           (status == PNC_OK || (work->result && work->result->is_blank))) {
        const pnc_error error = job_get_error(work);
        exit_code = combine_exit_codes(exit_code,
                                       status == PNC_OK ? work->exit_code : get_exit_code(status));
        if (status != PNC_OK &&
            pnc_report_failure(work->context, &error, &work->report, work->sink) != PNC_OK)
            return PNC_UNWRITABLE;
        pnc_result_free(work->result);
        work->result = nullptr;
        work->exit_code = EXIT_ANSWERED;
        status = job_select_next_report(work) ? verify_report(work) : PNC_OK;
    }
    work->earlier_exit_code = exit_code;
    return status;
}
