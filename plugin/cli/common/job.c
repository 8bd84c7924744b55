#include "cli/common/job.h"

#include "base/io/json.h"
#include "checker/reader/report.h"
#include "checker/rules/assumptions.h"
#include "cli/common/console.h"
#include "cli/common/watchdog.h"

static void on_warning(void *data, const pnc_error *warning) {
    print_located_message(((const job *)data)->subject, warning, true);
}

static void start_budgets(job *work, watchdog_owner owner) {
    const command_request *request = work->request;
    const double seconds = request->numbers[OPTION_TIMEOUT];
    const size_t bytes = (size_t)(request->numbers[OPTION_MEMORY] * 1048576);
    const size_t resident = bytes ? pnc_resident_memory() : 0;
    /* --memory bounds the whole process; the library counts from what is there already. */
    pnc_context_set_budget(work->context, seconds, bytes > resident ? bytes - resident : bytes > 0);
    watchdog_start(owner, seconds, bytes);
}

static void set_limits(const command_request *request, pnc_context *context) {
    for (pnc_limit limit = 0; limit < PNC_LIMIT_COUNT; limit++) {
        const option_id id = OPTION_MAX_DEPTH + limit;
        if (request->texts[id])
            pnc_context_set_limit(
                context, limit,
                (uint64_t)(request->numbers[id] * (limit == PNC_MAX_SIZE ? 1048576 : 1)));
    }
    if (request->texts[OPTION_MAX_ARCS])
        pnc_context_set_max_arcs(context, (uint64_t)request->numbers[OPTION_MAX_ARCS]);
}

void read_batch(command_request *request) {
    const char *path = request->texts[OPTION_REPORTS];
    pnc_context *context = path ? pnc_context_new() : nullptr;
    request->batch_error =
        (pnc_error){.status = PNC_EXHAUSTED, .message = "the system's memory ran out"};
    if (!context)
        return;
    set_limits(request, context);
    pnc_context_set_budget(context, request->numbers[OPTION_TIMEOUT],
                           (size_t)(request->numbers[OPTION_MEMORY] * 1048576));
    if (pnc_sweep_read(context, (pnc_input){.path = path}, &request->batch) == PNC_OK)
        (void)pnc_sweep_check(context, request->batch);
    request->batch_error = *pnc_context_error(context);
    pnc_context_free(context);
}

int finish_batch(const command_request *request, int exit_code) {
    const bool has_broken_line = request->batch && request->batch_error.status != PNC_OK;
    pnc_sweep_free(request->batch);
    if (!has_broken_line)
        return exit_code;
    print_located_message(request->texts[OPTION_REPORTS], &request->batch_error, false);
    return combine_exit_codes(exit_code, get_exit_code(request->batch_error.status));
}

void job_start(job *work, watchdog_owner owner) {
    const command_request *request = work->request;
    set_limits(request, work->context);
    if (request->command->options & ONLY(OPTION_PART) && !names_nodes(request))
        pnc_context_set_unfolding(
            work->context, request->texts[OPTION_PART] ? PNC_UNFOLD_IN_PART : PNC_UNFOLD_AS_NEEDED);
    pnc_context_ignore(work->context, request->ignored);
    /* Whoever gives --jobs has shared out the cores. */
    pnc_context_use_threads(work->context, !request->texts[OPTION_JOBS]);
    pnc_context_on_warning(work->context, on_warning, work);
    start_budgets(work, owner);
}

pnc_status job_fail(job *work, pnc_status status, const char *message) {
    work->own_error.status = status;
    (void)snprintf(work->own_error.message, sizeof work->own_error.message, "%s", message);
    return status;
}

pnc_error job_get_error(const job *work) {
    pnc_error error =
        work->own_error.status == PNC_OK ? *pnc_context_error(work->context) : work->own_error;
    if (work->report_line && work->subject == work->report_path)
        error.line = work->report_line;
    return error;
}

static pnc_status find_report(job *work, pnc_input *report) {
    const command_request *request = work->request;
    if (!request->texts[OPTION_REPORTS]) {
        work->subject =
            request->texts[OPTION_REPORT] ? request->texts[OPTION_REPORT] : request->operands[1];
        *report = (pnc_input){.path = work->subject};
        return PNC_OK;
    }
    work->subject = request->texts[OPTION_REPORTS];
    if (request->batch)
        return pnc_sweep_find_each(work->context, request->batch, work->model, work->report_index,
                                   &work->report_count, report, &work->report_line);
    work->own_error = request->batch_error;
    return work->own_error.status;
}

pnc_status job_parse_report(job *work) {
    pnc_context *context = work->context;
    pnc_input report = {0};
    const pnc_status status = find_report(work, &report);
    work->report_path = work->subject;
    if (status != PNC_OK)
        return status;
    pnc_begin_call(context);
    if (!pnc_parse_json(context, report, context->report_digits, &work->report_root))
        return pnc_end_call(context, false);
    context->preferred_net_id = pnc_get_report_net_id(work->report_root);
    work->subject = work->model;
    return PNC_OK;
}

json_t *job_detach_report(job *work) {
    json_t *root = work->report_root;
    work->report_root = nullptr;
    work->context->preferred_net_id = nullptr;
    work->subject = work->report_path;
    return root;
}

int combine_exit_codes(int first, int second) {
    static const int ranks[] = {[EXIT_ANSWERED] = 0, [EXIT_UNKNOWN] = 1, [EXIT_UNEXPECTED] = 2,
                                [EXIT_USAGE] = 3,    [EXIT_INPUT] = 4,   [EXIT_INTERNAL] = 5};
    if (first > EXIT_INTERNAL || second > EXIT_INTERNAL)
        return EXIT_INTERNAL;
    return ranks[second] > ranks[first] ? second : first;
}

int get_exit_code(pnc_status status) {
    switch (status) {
    case PNC_REJECTED:
        return EXIT_UNEXPECTED;
    case PNC_INVALID:
        return EXIT_USAGE;
    case PNC_EXHAUSTED:
        return EXIT_UNKNOWN;
    case PNC_UNWRITABLE:
    case PNC_INTERNAL:
        return EXIT_INTERNAL;
    default:
        return EXIT_INPUT;
    }
}

void job_release(job *work) {
    json_decref(work->report_root);
    pnc_marking_free(work->marking);
    pnc_marking_free(work->target);
    pnc_marking_free(work->final);
    pnc_question_free(work->question);
    pnc_net_free(work->closed);
    pnc_net_free(work->read);
    pnc_context_free(work->context);
}

/* Reads a marking as an option gives it. Does nothing without a text. */
static pnc_status load_marking(job *work, const char *text, pnc_marking **marking) {
    if (!text || text[0] != '@')
        return text ? pnc_marking_parse(work->context, work->net, text, marking) : PNC_OK;
    work->subject = text + 1;
    const pnc_status status =
        pnc_marking_read(work->context, work->net, (pnc_input){.path = text + 1}, marking);
    if (status == PNC_OK)
        work->subject = work->model;
    return status;
}

static bool adds_restart(const command_request *request) {
    return pnc_question_types[request->question].target != PNC_FINAL_TARGETS &&
           (request->texts[OPTION_CLOSE] || request->texts[OPTION_FINAL]);
}

static pnc_status load_markings_and_close(job *work) {
    const char *const *texts = work->request->texts;
    pnc_status status = load_marking(work, texts[OPTION_MARKING], &work->marking);
    if (status == PNC_OK)
        status = load_marking(work, texts[OPTION_FINAL], &work->final);
    if (status == PNC_OK && adds_restart(work->request)) {
        status = pnc_net_close(work->context, work->net, work->marking, work->final, &work->closed);
        work->net = work->closed;
    }
    return status == PNC_OK ? load_marking(work, texts[OPTION_TO], &work->target) : status;
}

pnc_read_options job_get_read_options(const job *work, bool positions) {
    const char *const *texts = work->request->texts;
    return (pnc_read_options){texts[OPTION_NET], texts[OPTION_UNDERLYING], positions};
}

pnc_status job_read(job *work, bool positions) {
    const pnc_read_options options = job_get_read_options(work, positions);
    pnc_status status = PNC_OK;
    if (!work->net) {
        status =
            pnc_net_read(work->context, (pnc_input){.path = work->model}, &options, &work->read);
        work->net = work->read;
    }
    return status == PNC_OK ? load_markings_and_close(work) : status;
}

static pnc_status add_properties(job *work) {
    const command_request *request = work->request;
    const pnc_properties *properties = &work->question->properties;
    pnc_status status = PNC_OK;
    for (size_t i = 0; status == PNC_OK && i < request->repeated_count; i++) {
        const option_value *option = &request->repeated[i];
        const char *subject = work->subject;
        if (option->id == OPTION_FORMULA)
            status = pnc_question_add_formula(work->context, work->question, option->text);
        if (option->id == OPTION_PROPERTIES)
            status = pnc_question_read_properties(
                work->context, work->question, (pnc_input){.path = work->subject = option->text});
        work->subject = status == PNC_OK ? subject : work->subject;
    }
    for (size_t i = 0; status == PNC_OK && request->texts[OPTION_EXPECT] && i < properties->count;
         i++)
        if (properties->items[i].kind == PNC_MAXIMUM)
            return job_fail(work, PNC_INVALID,
                            "--expect does not go with MAX; ask 'AG sum <= K' instead");
    return status;
}

pnc_status job_build_question(job *work) {
    const command_request *request = work->request;
    const pnc_marking *target = pnc_question_types[request->question].target == PNC_FINAL_TARGETS
                                    ? work->final
                                    : work->target;
    pnc_status status =
        pnc_question_new(work->context, work->net, request->question, &work->question);
    if (status != PNC_OK)
        return status;
    if (request->texts[OPTION_SUPPORT])
        pnc_question_set_support(work->question, (pnc_support)request->numbers[OPTION_SUPPORT]);
    pnc_question_set_sets(work->question, request->texts[OPTION_SETS]);
    if (request->texts[OPTION_CASES])
        status =
            pnc_question_set_cases(work->context, work->question, request->texts[OPTION_CASES]);
    if (status == PNC_OK && request->texts[OPTION_MOST])
        status = pnc_question_set_limit(work->context, work->question, request->texts[OPTION_MOST]);
    if (status == PNC_OK)
        status = add_properties(work);
    if (status == PNC_OK && work->marking)
        status = pnc_question_set_marking(work->context, work->question, work->marking);
    if (status == PNC_OK && target)
        status = pnc_question_add_target(work->context, work->question, target);
    for (size_t i = 0; status == PNC_OK && i < request->repeated_count; i++) {
        pnc_marking *alternative = nullptr;
        if (request->repeated[i].id != OPTION_OR)
            continue;
        status = load_marking(work, request->repeated[i].text, &alternative);
        if (status == PNC_OK)
            status = pnc_question_add_target(work->context, work->question, alternative);
        pnc_marking_free(alternative);
    }
    return status;
}

typedef enum { EXPECTATION_MET, EXPECTATION_OPEN, EXPECTATION_VIOLATED } expectation;

static expectation evaluate_all_cyclic(const pnc_result *result) {
    bool has_undecided = false;
    if (pnc_result_is_all_cyclic(result))
        return EXPECTATION_MET;
    for (uint32_t t = 0; result->undecided && t < result->net->transitions; t++) {
        if (!result->cyclic[t] && !result->undecided[t])
            return EXPECTATION_VIOLATED;
        has_undecided |= result->undecided[t];
    }
    return has_undecided ? EXPECTATION_OPEN : EXPECTATION_VIOLATED;
}

static bool is_too_doubtful(const job *work) {
    return work->request->texts[OPTION_STRICT] && pnc_has_certificate(work->result) &&
           !pnc_result_holds_for_model(work->result);
}

static expectation evaluate_expectation(const job *work) {
    const pnc_result *result = work->result;
    if (!work->request->texts[OPTION_EXPECT])
        return EXPECTATION_MET;
    if (pnc_find_blocking_features(result) || !pnc_has_certificate(result) || is_too_doubtful(work))
        return EXPECTATION_OPEN;
    if (expects_all(work->request))
        return evaluate_all_cyclic(result);
    const pnc_verdict verdict = pnc_result_verdict(result);
    if (verdict == PNC_UNKNOWN)
        return EXPECTATION_OPEN;
    return verdict == (pnc_verdict)work->request->numbers[OPTION_EXPECT] ? EXPECTATION_MET
                                                                         : EXPECTATION_VIOLATED;
}

void job_evaluate_expectation(job *work, bool is_undecided) {
    const char *warning = "the verdict may not hold for the net as the file has it";
    const expectation outcome = evaluate_expectation(work);
    const unsigned blocking_features = pnc_find_blocking_features(work->result);
    if (outcome == EXPECTATION_VIOLATED)
        work->exit_code = EXIT_UNEXPECTED;
    else if (outcome == EXPECTATION_OPEN || is_undecided || is_too_doubtful(work))
        work->exit_code = EXIT_UNKNOWN;
    if (is_too_doubtful(work))
        print_message("%s: %s, which --strict refuses", work->model, warning);
    else if (outcome == EXPECTATION_OPEN && blocking_features)
        print_message("%s: %s, so it meets no --expect without %s", work->model, warning,
                      pnc_format_ignore_option(blocking_features).text);
    else if (outcome == EXPECTATION_MET && work->request->texts[OPTION_EXPECT] &&
             !pnc_result_holds_for_model(work->result))
        print_message("%s: warning: --expect is met, but %s; --strict makes that exit 4",
                      work->model, warning);
}

static bool specifies_question(const command_request *request) {
    const char *const *texts = request->texts;
    return !pnc_is_wildcard(request->question) || texts[OPTION_MARKING] || texts[OPTION_TO] ||
           texts[OPTION_SUPPORT];
}

/* Such a report is read no further than its command. */
static pnc_status fail_for_stored_unknown(job *work) {
    const char *stated = pnc_get_type(&work->result->question)->name,
               *requested = pnc_question_types[work->request->question].name;
    if (requested && strcmp(stated, requested) != 0)
        return job_fail(work, PNC_REJECTED, "the report answers another command");
    return job_fail(work, PNC_EXHAUSTED, "the report's verdict is `unknown`, so it proves nothing");
}

/* In a batch the model's lines must answer all the properties, in order. A single report meets
 * --expect only for a single property. */
static pnc_status match_question(job *work) {
    pnc_question question = *work->question;
    const bool needs_all = question.properties.count && (work->request->texts[OPTION_REPORTS] ||
                                                         work->request->texts[OPTION_EXPECT]);
    if (needs_all && question.properties.count != (work->report_count ? work->report_count : 1))
        return job_fail(work, PNC_REJECTED,
                        "the number of reports differs from the number of properties");
    if (needs_all)
        question.properties =
            (pnc_properties){question.properties.items + work->report_index, 1, 0};
    return pnc_result_match(work->context, work->result, &question);
}

bool job_select_next_report(job *work) {
    work->own_error = (pnc_error){0};
    return ++work->report_index < work->report_count;
}

pnc_status job_check(job *work) {
    pnc_status status = PNC_OK;
    if (work->result->is_blank)
        return fail_for_stored_unknown(work);
    if (specifies_question(work->request) && !work->question)
        status = job_build_question(work);
    if (status == PNC_OK && work->question)
        status = match_question(work);
    if (status == PNC_OK)
        status = pnc_verify(work->context, work->result);
    if (status != PNC_OK)
        return status;
    job_evaluate_expectation(work, work->result->stated_verdict == PNC_UNKNOWN);
    if (work->exit_code != EXIT_UNEXPECTED)
        return PNC_OK;
    if (expects_all(work->request))
        return job_fail(work, PNC_REJECTED, "the report does not call every transition cyclic");
    return job_fail(work, PNC_REJECTED,
                    pnc_result_verdict(work->result) == PNC_YES ? "the report's verdict is `yes`"
                                                                : "the report's verdict is `no`");
}
