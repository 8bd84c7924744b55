/* One command at work on one model: what the line says to read, and the question that it states. */
#ifndef PNC_COMMON_JOB_H
#define PNC_COMMON_JOB_H

#include "cli/common/request.h"
#include "cli/common/watchdog.h"

/* Set the first four fields, and leave the rest zero. */
struct job {
    const command_request *request;
    const char *model;
    const char *subject; /* the file that messages are about */
    pnc_context *context;

    const pnc_net *net;      /* that the command works on */
    pnc_error own_error;     /* a failure that is not the library's */
    const char *report_path; /* of the stored report */
    size_t report_index,
        report_count;          /* a model has a line in a batch for each property of a query */
    unsigned long report_line; /* its number in a batch */
    int exit_code;             /* when the command returns PNC_OK */

    int earlier_exit_code; /* of the model's reports before this one */

    /* Released with the job */
    struct json_t *report_root; /* of the stored report, until that is loaded */
    pnc_net *read, *closed;
    pnc_question *question;
    pnc_marking *marking, *target, *final;

    /* Left to the program */
    pnc_result *result;
    size_t position; /* among the models of this call */
    pnc_report_options report;
    pnc_sink sink; /* to the output, which it opens when needed */
    pnc_document *document;
    pnc_net *translated;
};

/* Reads what --reports names, if anything. */
void read_batch(command_request *request);
/* After all models: frees that. Returns `exit_code` combined with that for a broken line in it. */
int finish_batch(const command_request *request, int exit_code);
/* Gives the context the line's limits and budgets, and starts the watchdog. */
void job_start(job *work, watchdog_owner owner);
pnc_read_options job_get_read_options(const job *work, bool positions);
/* Reads the model, unless `net` is set. Then it reads the markings, and closes the net if asked to.
 */
pnc_status job_read(job *work, bool positions);
/* Makes the question that the line states. */
pnc_status job_build_question(job *work);
/* Finds and parses the model's stored report. That comes before reading, since it names the net. */
pnc_status job_parse_report(job *work);
/* After one of the model's reports in a batch: moves on to the next, and returns false if there is
 * none. */
bool job_select_next_report(job *work);
/* Makes the report's file the subject, and hands over its parsed text, which the caller releases.
 */
struct json_t *job_detach_report(job *work);
/* Holds the result of a stored report to the line, verifies it and judges it. */
pnc_status job_check(job *work);
/* Sets the exit code for a checked verdict, by --expect and --strict. A proved violation of
 * --expect outranks `is_undecided`. */
void job_evaluate_expectation(job *work, bool is_undecided);
void job_release(job *work);

/* Notes a failure of the command's own, and returns its status. */
pnc_status job_fail(job *work, pnc_status status, const char *message);
/* Why the job has failed. */
pnc_error job_get_error(const job *work);
int get_exit_code(pnc_status status);
/* The one of two exit codes that is returned for both. */
int combine_exit_codes(int first, int second);

#endif
