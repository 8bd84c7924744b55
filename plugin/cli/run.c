#include "cli/run.h"

#include "cli/common/console.h"
#include "cli/common/process.h"
#include "cli/files.h"
#include "cli/graphviz.h"
#include "cli/progress.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void job_end_budgets(const job *work) {
    watchdog_stop();
    pnc_context_set_budget(work->context, 0, 0);
}

static bool write_output(void *data, const void *bytes, size_t size) {
    const job *work = data;
    if (!output_is_open() && !output_open(work->request->texts[OPTION_OUTPUT]))
        return false;
    /* What is out cannot be taken back, so no budget may cut it short. */
    if (!output_can_be_discarded())
        job_end_budgets(work);
    if (output_write(bytes, size))
        return true;
    output_report_error();
    return false;
}

static bool on_progress(void *data, const pnc_progress *progress) {
    const job *work = data;
    const command_request *request = work->request;
    size_t total = 0;
    const size_t decided = pnc_context_settled(work->context, &total);
    watchdog_record_progress(progress);
    if (progress->seconds >= 1)
        show_progress(work->model, work->position, count_models(request), progress, decided, total);
    return true;
}

/* The watchdog cannot compress, and a document has no place for an `unknown`. */
static bool ends_in_report(const job *work) {
    return writes_reports(work->request->command) && !output_is_compressed();
}

static void format_unknown_report(void *data, pnc_context *context, const pnc_error *error,
                                  pnc_sink sink) {
    const job *work = data;
    char message[2 * sizeof error->message];
    if (ends_in_report(work)) {
        pnc_report_failure(context, error, &work->report, sink);
        return;
    }
    (void)snprintf(message, sizeof message, "pncycle: %.800s: %s", work->model, error->message);
    pnc_write_printable(context, message, sink);
    sink.write(sink.data, "\n", 1);
}

static int end_unknown(void *data, const char *words, size_t length) {
    static const char broken[] = "pncycle: memory ran out while writing\n";
    const bool is_report = words && ends_in_report(data),
               is_written = is_report && output_write(words, length) && output_commit();
    stop_graphviz();
    clear_progress();
    output_discard();
    if (is_written)
        return EXIT_UNKNOWN;
    if (!words) {
        (void)write_all_bytes(STDERR_FILENO, broken, sizeof broken - 1);
        return EXIT_INTERNAL;
    }
    return write_all_bytes(STDERR_FILENO, words, length) && !is_report ? EXIT_UNKNOWN
                                                                       : EXIT_INTERNAL;
}

static bool reject_method(const char *word) {
    char choices[MAX_WORDS * MAX_WORD] = "";
    for (size_t i = 0, used = 0; pnc_method_name(i); i++)
        used += (size_t)snprintf(choices + used, sizeof choices - used, "%s%s", i ? "|" : "",
                                 pnc_method_name(i));
    return parse_choice("--without", choices, word, &(double){0});
}

static bool disable_methods(const command_request *request, pnc_context *context) {
    char word[MAX_WORD];
    for (size_t i = 0; i < request->repeated_count; i++) {
        const char *list = request->repeated[i].text;
        while (request->repeated[i].id == OPTION_WITHOUT && read_next_list_item(&list, word))
            if (pnc_context_without(context, word) != PNC_OK)
                return reject_method(word);
    }
    return true;
}

bool check_method_names(const command_request *request) {
    pnc_context *context = request->texts[OPTION_WITHOUT] ? pnc_context_new() : nullptr;
    const bool knows = !context || disable_methods(request, context);
    pnc_context_free(context);
    return knows;
}

/* Returns whether the output is still intact. */
static bool report_failure(job *work, pnc_status status) {
    const pnc_error error = job_get_error(work);
    const bool is_report = writes_reports(work->request->command);
    if (status == PNC_UNWRITABLE)
        return false;
    if (!is_report || status != PNC_EXHAUSTED)
        print_located_message(work->subject, &error, false);
    /* The report names the model, so its message names any other file. */
    pnc_error named = error;
    if (work->subject != work->model)
        (void)snprintf(named.message, sizeof named.message, "%.200s: %.800s", work->subject,
                       error.message);
    if (is_report && pnc_report_failure(work->context, &named, &work->report, work->sink) == PNC_OK)
        return true;
    if (is_report)
        work->exit_code = EXIT_INTERNAL;
    return false;
}

static void print_statistics(const job *work) {
    held_line all = {0};
    char *rest = nullptr;
    pnc_write_statistics(work->context, make_line_sink(&all));
    for (const char *row = strtok_r(all.text, "\n", &rest); row;
         row = strtok_r(nullptr, "\n", &rest))
        print_message("%s: %s", work->model, row);
}

job_end run_job(const command_request *request, size_t position) {
    const char *model = request->operands[position], *no_colour = getenv("NO_COLOR");
    job work = {.request = request,
                .position = position,
                .model = model,
                .subject = model,
                .context = pnc_context_new(),
                .report = {.format = (pnc_format)request->numbers[OPTION_FORMAT],
                           .command = request->command->name,
                           .model = model,
                           .why = request->texts[OPTION_WHY],
                           .colour = !(no_colour && *no_colour) && output_is_smart_terminal()},
                .sink = {write_output, &work}};

    if (!work.context) {
        print_message("out of memory");
        return (job_end){.code = EXIT_UNKNOWN};
    }
    disable_methods(request, work.context);
    pnc_context_set_columns(work.context, output_get_columns());
    pnc_context_on_progress(work.context, on_progress, &work);
    job_start(&work, (watchdog_owner){format_unknown_report, end_unknown, &work});
    const pnc_status status = request->command->run(&work);
    watchdog_stop();
    if (status != PNC_OK && work.exit_code != EXIT_USAGE)
        work.exit_code = get_exit_code(status);
    const bool intact = status == PNC_OK || report_failure(&work, status),
               has_verdict = status == PNC_OK && work.result;
    const job_end end = {combine_exit_codes(work.exit_code, work.earlier_exit_code), intact,
                         has_verdict, has_verdict ? pnc_result_verdict(work.result) : PNC_UNKNOWN};
    if (request->texts[OPTION_STATISTICS])
        print_statistics(&work);
    clear_progress();
    pnc_result_free(work.result);
    pnc_net_free(work.translated);
    job_release(&work);
    pnc_document_free(work.document);
    return end;
}

/* A report says which markings closed the net; for a document that goes to standard error. */
pnc_status job_load(job *work, bool positions) {
    const pnc_read_options options = job_get_read_options(work, positions);
    pnc_status status = PNC_OK;
    held_line chosen = {0};
    if (work->document)
        status = pnc_document_net(work->context, work->document, &options, &work->net);
    if (status == PNC_OK)
        status = job_read(work, positions);
    if (status == PNC_OK && !writes_reports(work->request->command))
        status = pnc_write_restart(work->context, work->net, make_line_sink(&chosen));
    print_diagnostic_line(work->model, &chosen);
    return status;
}
