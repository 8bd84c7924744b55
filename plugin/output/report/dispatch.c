/* The public ways to ask for a report. */
#include "output/report/line_wrapping.h"
#include "output/report/report.h"
#include "output/result/cases.h"

static void write_folded_text(pnc_report *report) {
    pnc_context *context = report->out.context;
    const pnc_sink sink = report->out.sink;
    pnc_memory_sink full = {.context = context};
    report->out.sink = pnc_make_memory_sink(&full);
    report->out.keeps_together = true;
    pnc_write_text(report);
    pnc_output_flush(&report->out);
    report->out.sink = sink;
    pnc_write_folded(&report->out, full.bytes.count ? full.bytes.items : "", context->columns);
    pnc_free(full.bytes.items);
}

void pnc_context_set_columns(pnc_context *context, size_t columns) {
    context->columns = columns;
}

pnc_status pnc_net_can_explain(pnc_context *context, const pnc_net *net, const char *why) {
    pnc_begin_call(context);
    return pnc_end_call(context, pnc_find_group(context, net, why, &(pnc_group){0}));
}

static pnc_status write_report(pnc_context *context, pnc_report *report, const char *command,
                               const pnc_report_options *options, pnc_sink sink) {
    /* The error may be the context's own, which pnc_begin_call() clears. */
    const pnc_error error = report->error ? *report->error : (pnc_error){0};
    pnc_report_options *question = &report->options;
    pnc_begin_call(context);
    context->progress.phase = "writing";
    report->error = report->error ? &error : nullptr;
    *question = options ? *options : (pnc_report_options){0};
    question->command = command ? command : question->command ? question->command : "check";
    question->model = question->model ? question->model : report->net ? report->net->id : "";
    if (report->net && !report->result && !pnc_require_full_net(context, report->net))
        return pnc_end_call(context, false);
    if (report->verification && !report->error && !(report->result && report->result->checked))
        return pnc_end_call(
            context, PNC_FAIL(context, PNC_INVALID, 0, "the result has not passed pnc_verify()"));
    if (question->why && report->net && report->result && report->result->cyclic &&
        !report->verification && report->result->checked &&
        !pnc_find_group(context, report->result->net, question->why, &report->why))
        return pnc_end_call(context, false);
    if (report->result && question->format == PNC_FORMAT_TEXT && !report->verification) {
        report->result = pnc_get_displayed_result(report->result);
        report->net = report->result->net;
    }
    report->is_blocked = report->result && !report->verification &&
                         question->format != PNC_FORMAT_TEXT &&
                         report->result->blocking_features & ~context->ignored_features;
    pnc_output_open(&report->out, context, sink);
    if (question->format == PNC_FORMAT_JSON)
        pnc_write_json(report);
    else if (question->format == PNC_FORMAT_MCC && (report->result || report->error))
        pnc_write_contest_line(report);
    else if (question->format == PNC_FORMAT_CSV)
        pnc_write_csv_row(report);
    else if (context->columns)
        write_folded_text(report);
    else
        pnc_write_text(report);
    report->error = nullptr;
    return pnc_end_call(context, pnc_output_close(&report->out));
}

pnc_status pnc_write_result(pnc_context *context, const pnc_result *result, pnc_support promising,
                            const pnc_report_options *options, pnc_sink sink) {
    pnc_report report = {.net = result->net, .result = result, .promising = promising};
    return write_report(context, &report, pnc_get_type(&result->question)->name, options, sink);
}

pnc_status pnc_report_net(pnc_context *context, const pnc_net *net,
                          const pnc_report_options *options, pnc_sink sink) {
    pnc_report report = {.net = net};
    return write_report(context, &report, "info", options, sink);
}

pnc_status pnc_report_verification(pnc_context *context, const pnc_result *result,
                                   const pnc_error *rejection, const pnc_report_options *options,
                                   pnc_sink sink) {
    pnc_report report = {.net = result ? result->net : nullptr,
                         .result = result,
                         .error = rejection,
                         .verification = true};
    return write_report(context, &report, "verify", options, sink);
}

pnc_status pnc_report_failure(pnc_context *context, const pnc_error *error,
                              const pnc_report_options *options, pnc_sink sink) {
    pnc_report report = {.error = error};
    return write_report(context, &report, nullptr, options, sink);
}
