/* pncycle-verify: `pncycle verify` as a program that holds no solver. */
#include "checker/reader/report.h"
#include "checker/rules/assumptions.h"
#include "checker/rules/folded_verdict.h"
#include "checker/rules/statement.h"
#include "cli/common/console.h"
#include "cli/common/help.h"
#include "cli/common/job.h"
#include "cli/common/process.h"

#include <sys/wait.h>
#include <unistd.h>

const char program_name[] = "pncycle-verify";

static bool write_stdout(void *, const void *bytes, size_t size) {
    return write_all_bytes(STDOUT_FILENO, bytes, size);
}

/* The question as it would be typed, so that a script which did not state it can see it. */
static void write_claim(pnc_output *out, const pnc_result *result) {
    const pnc_assumption *assumption = nullptr;
    size_t undecided = 0;
    pnc_write_string(out, "`");
    pnc_write_command(out, result);
    pnc_write_formatted(out, "` says %s", pnc_verdict_names[pnc_get_folded_verdict(result)]);
    if (pnc_get_folded_verdict(result) != result->verdict)
        pnc_write_formatted(out, " (for the unfolding: %s)", pnc_verdict_names[result->verdict]);
    if (pnc_has_value(result) && result->verdict == PNC_YES) {
        pnc_write_string(out, ", with the value ");
        pnc_write_int(out, result->value);
    }
    pnc_write_parameters(out, result);
    for (size_t i = 0; (assumption = pnc_get_assumption(result, i)); i++)
        pnc_write_formatted(out, "; %s", assumption->words);
    for (uint32_t t = 0; pnc_get_undecided_set(result) && t < result->net->transitions; t++)
        undecided += pnc_get_undecided_set(result)[t];
    if (undecided)
        pnc_write_formatted(out, "; undecided transitions: %zu", undecided);
    if (!pnc_result_holds_for_model(result))
        pnc_write_string(out, "; that may not hold for the net as the file has it");
}

/* Without an error, the job's result was accepted. */
static bool write_line(const job *work, pnc_context *context, const pnc_error *error,
                       pnc_sink sink) {
    pnc_output out;
    pnc_begin_call(context);
    pnc_output_open(&out, context, sink);
    pnc_write_escaped(&out, PNC_FOR_TERMINAL, work->model);
    if (error) {
        pnc_write_string(&out, error->status == PNC_REJECTED ? ": rejected: " : ": not checked: ");
        pnc_write_string(&out, error->message);
    } else {
        pnc_write_string(&out, ": accepted: ");
        write_claim(&out, work->result);
    }
    pnc_write_string(&out, "\n");
    return pnc_output_close(&out);
}

static void format_unknown_report(void *data, pnc_context *context, const pnc_error *error,
                                  pnc_sink sink) {
    (void)write_line(data, context, error, sink);
}

static int end_unknown(void *data, const char *words, size_t length) {
    return words && write_stdout(data, words, length) ? EXIT_UNKNOWN : EXIT_INTERNAL;
}

static pnc_status verify_model(job *work) {
    pnc_status status = job_parse_report(work);
    if (status == PNC_OK && !work->net)
        status = job_read(work, false);
    if (status != PNC_OK)
        return status;
    json_t *root = job_detach_report(work);
    pnc_begin_call(work->context);
    const bool ok = pnc_read_report(work->context, work->net, root, work->result);
    json_decref(root);
    return ok ? job_check(work) : pnc_end_call(work->context, false);
}

static int verify_and_print(job *work) {
    pnc_result result = {0};
    work->result = &result;
    work->exit_code = EXIT_ANSWERED;
    const pnc_status status = verify_model(work);
    const pnc_error error = job_get_error(work);
    if (work->report_index + 1 >= work->report_count) {
        watchdog_stop();
        pnc_context_set_budget(work->context, 0, 0);
    }
    if (status != PNC_OK) {
        print_located_message(work->subject, &error, false);
        work->exit_code = get_exit_code(status);
    }
    if (!write_line(work, work->context, status == PNC_OK ? nullptr : &error,
                    (pnc_sink){write_stdout, nullptr}))
        work->exit_code = EXIT_INTERNAL;
    pnc_result_release(&result);
    work->result = nullptr;
    return work->exit_code;
}

static int run(const command_request *request, size_t position) {
    job work = {.request = request,
                .model = request->operands[position],
                .subject = request->operands[position],
                .context = pnc_context_new()};
    int exit_code = EXIT_ANSWERED;
    if (!work.context)
        return EXIT_INTERNAL;
    job_start(&work, (watchdog_owner){format_unknown_report, end_unknown, &work});
    do
        exit_code = combine_exit_codes(exit_code, verify_and_print(&work));
    while (work.net && work.exit_code != EXIT_USAGE && work.exit_code != EXIT_INPUT &&
           job_select_next_report(&work));
    watchdog_stop();
    job_release(&work);
    return exit_code;
}

/* The watchdog may end a process, so each of several models has its own. */
static int run_apart(const command_request *request, size_t position) {
    const pid_t child = fork();
    int status = 0;
    if (!child)
        _exit(run(request, position));
    if (child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status))
        return WEXITSTATUS(status);
    print_message("%s: not checked: its process failed", request->operands[position]);
    return EXIT_INTERNAL;
}

static int verify_models(command_request *request) {
    const size_t count = count_models(request);
    int combined_code = EXIT_ANSWERED;
    read_batch(request);
    for (size_t i = 0; i < count; i++) {
        const int code = count > 1 ? run_apart(request, i) : run(request, i);
        combined_code = combine_exit_codes(combined_code, code);
    }
    return finish_batch(request, combined_code);
}

static int run_command_line(int count, char **arguments, option_value *repeated) {
    static const command_spec command = {.name = program_name,
                                         .operands = "MODEL REPORT",
                                         .details = about_verifying,
                                         .min = 2,
                                         .max = 2,
                                         .options = READ_REPORT,
                                         .budget = VERIFIES,
                                         .question = PNC_ASKS_ANY};
    command_request request = {.command = &command, .call = "pncycle-verify", .repeated = repeated};
    if (!parse_request(count, arguments, nullptr, &request))
        return EXIT_USAGE;
    if (request.texts[OPTION_HELP]) {
        print_command(stdout, program_name, &command);
        (void)fputs(about_exits, stdout);
    } else if (request.texts[OPTION_VERSION]) {
        (void)printf("%s %s\n", program_name, pnc_version());
    } else {
        return verify_models(&request);
    }
    return fflush(stdout) == 0 ? EXIT_ANSWERED : EXIT_INTERNAL;
}

int main(int count, char **arguments) {
    option_value *repeated = calloc((size_t)count + 1, sizeof *repeated);
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGCHLD, SIG_DFL);
    const int code = repeated ? run_command_line(count, arguments, repeated) : EXIT_INTERNAL;
    free(repeated);
    return code;
}
