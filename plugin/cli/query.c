#include "cli/query.h"

#include "cli/answers.h"
#include "cli/files.h"
#include "cli/run.h"

#include <stdlib.h>

typedef struct {
    job *work;
    pnc_result **results;
    pnc_context *writing; /* for the contest's lines, which are written while the search goes on; or
                             nullptr */
    bool is_intact;
} answers;

/* Unlike the job's sink, this one leaves the budgets running. */
static bool write_contest_bytes(void *, const void *bytes, size_t size) {
    if (output_write(bytes, size))
        return true;
    output_report_error();
    return false;
}

static void receive_result(void *data, size_t index, pnc_result *result) {
    answers *a = data;
    a->results[index] = result;
    if (a->writing && a->is_intact)
        a->is_intact = pnc_report_result(a->writing, result, &a->work->report,
                                         (pnc_sink){write_contest_bytes, nullptr}) == PNC_OK;
}

static pnc_status write_reports(const answers *a, size_t count) {
    job *work = a->work;
    pnc_status status = a->is_intact ? PNC_OK : PNC_UNWRITABLE;
    int exit_code = EXIT_ANSWERED;
    job_end_budgets(work);
    for (size_t i = 0; status == PNC_OK && i < count; i++) {
        work->result = a->results[i];
        work->exit_code = EXIT_ANSWERED;
        if (a->writing)
            job_evaluate_expectation(work, pnc_result_verdict(work->result) == PNC_UNKNOWN);
        else
            status = job_write_report(work);
        exit_code = combine_exit_codes(exit_code, work->exit_code);
    }
    work->result = nullptr;
    work->exit_code = exit_code;
    return status;
}

pnc_status run_query(job *work) {
    pnc_status status = job_load(work, false);
    if (status == PNC_OK)
        status = job_build_question(work);
    if (status != PNC_OK)
        return status;

    const size_t count = pnc_question_property_count(work->question);
    const bool streams = work->report.format == PNC_FORMAT_MCC;
    answers a = {work, (pnc_result **)calloc(count, sizeof(pnc_result *)),
                 streams ? pnc_context_new() : nullptr, true};
    if (!a.results || (streams && !a.writing))
        status = job_fail(work, PNC_EXHAUSTED, "the system's memory ran out");
    else if ((status = pnc_ask_each(work->context, work->question, receive_result, &a)) == PNC_OK)
        status = write_reports(&a, count);
    for (size_t i = 0; a.results && i < count; i++)
        if (count == 1 && status == PNC_OK)
            work->result = a.results[i];
        else
            pnc_result_free(a.results[i]);
    free((void *)a.results);
    pnc_context_free(a.writing);
    return status;
}
