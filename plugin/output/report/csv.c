/* A row of a table for each model. A cell that does not apply is empty. */
#include "checker/rules/folded_verdict.h"
#include "output/report/report.h"

#include <inttypes.h>

const char *pnc_csv_header(void) {
    return "model,command,verdict,carries_over,places,transitions,arcs,cyclic,dead,not_live,"
           "undecided,seconds,peak_mb,exhausted,message\n";
}

/* A spreadsheet takes a cell that starts with one of these for a formula, even within quotes. */
static void write_text(pnc_output *out, const char *text) {
    const char first = text[strspn(text, " ")];
    pnc_write_string(out, first && strchr("=+-@", first) ? "\"'" : "\"");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        pnc_write_escaped_prefix(out, PNC_FOR_TERMINAL, text, (size_t)(quote - text));
        pnc_write_string(out, "\"\"");
    }
    pnc_write_escaped(out, PNC_FOR_TERMINAL, text);
    pnc_write_string(out, "\"");
}

static void write_count(pnc_output *out, const pnc_result *result, const bool *flags) {
    size_t count = 0;
    pnc_write_string(out, ",");
    if (!flags)
        return;
    for (uint32_t t = 0; t < result->net->transitions; t++)
        count += flags[t];
    pnc_write_formatted(out, "%zu", count);
}

static const char *get_verdict(const pnc_report *report) {
    if (report->verification && report->error)
        return "rejected";
    if (report->result)
        return pnc_verdict_names[report->result->checked && !report->is_blocked
                                     ? pnc_get_folded_verdict(report->result)
                                     : PNC_UNKNOWN];
    if (report->error)
        return report->error->status == PNC_EXHAUSTED ? "unknown" : "error";
    return "";
}

void pnc_write_csv_row(pnc_report *report) {
    pnc_output *out = &report->out;
    const pnc_result *result =
        report->result && report->result->checked && !report->error && !report->is_blocked
            ? report->result
            : nullptr;
    const char *message = report->error ? report->error->message : pnc_get_unknown_reason(report),
               *exhausted = pnc_get_exhausted_budget(report);
    write_text(out, report->options.model);
    pnc_write_formatted(out, ",%s,%s,", report->options.command, get_verdict(report));
    if (result && pnc_get_folded_verdict(result) != PNC_UNKNOWN)
        pnc_write_string(out, pnc_result_holds_for_model(result) ? "true" : "false");
    if (report->net && !report->net->folded) {
        const pnc_census size = pnc_get_census(pnc_get_file_net(report->net));
        pnc_write_formatted(out, ",%" PRIu64 ",%" PRIu64 ",%" PRIu64, size.places, size.transitions,
                            size.arcs);
    } else {
        pnc_write_string(out, ",,,");
    }
    write_count(out, result, result ? result->cyclic : nullptr);
    write_count(out, result, result ? result->dead : nullptr);
    write_count(out, result, result ? result->not_live : nullptr);
    write_count(out, result, result ? pnc_get_undecided_set(result) : nullptr);
    if (out->context->created) {
        /* Whole numbers, since a locale may write a fraction with a comma. */
        const uint64_t milliseconds = (uint64_t)(pnc_get_elapsed_seconds(out->context) * 1000);
        pnc_write_formatted(out, ",%" PRIu64 ".%03" PRIu64 ",%zu", milliseconds / 1000,
                            milliseconds % 1000, (pnc_get_peak_memory() >> 20) + 1);
    } else {
        pnc_write_string(out, ",,");
    }
    pnc_write_formatted(out, ",%s,", exhausted ? exhausted : "");
    if (message)
        write_text(out, message);
    pnc_write_string(out, "\n");
}
