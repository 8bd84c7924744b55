#include "output/report/report.h"

#include <string.h>

const char *pnc_get_unknown_reason(const pnc_report *report) {
    if (report->verification)
        return nullptr;
    if (report->result)
        return report->is_blocked ? pnc_result_reason(report->result)
                                  : pnc_get_undecided_reason(report->result);
    return report->error && report->error->status == PNC_EXHAUSTED ? report->error->message
                                                                   : nullptr;
}

/* A pnc_error has no capacity for more than its message. */
const char *pnc_get_exhausted_budget(const pnc_report *report) {
    const char *reason = pnc_get_unknown_reason(report);
    if (reason && strstr(reason, "time budget"))
        return "time";
    return reason && strstr(reason, "memory") ? "memory" : nullptr;
}

bool pnc_has_no_answer(const pnc_report *report) {
    return report->is_blocked || (pnc_get_unknown_reason(report) &&
                                  !(report->result && pnc_has_certificate(report->result)));
}

const char *pnc_get_unknown_hint(const pnc_report *report) {
    if (!pnc_get_exhausted_budget(report))
        return nullptr;
    if (report->result && pnc_has_verdict_set(&report->result->question, PNC_PARTIAL_CYCLIC_SET))
        return "The problem is EXPSPACE-complete. Raise the budget to settle more.";
    if (report->result && report->result->maybe_dead)
        return "Raise the budget to settle more.";
    if (strcmp(report->options.command, "marking") == 0)
        return "The problem is EXPSPACE-complete. Raise the budget, or let `pncycle reduce` hand "
               "the rest to another tool.";
    if (strcmp(report->options.command, "reversible") == 0)
        return "The problem is EXPSPACE-complete. Raise the budget, or let `pncycle reduce --to` "
               "hand the rest to another tool.";
    if (strcmp(report->options.command, "home") == 0 ||
        strcmp(report->options.command, "deadlock") == 0 ||
        strcmp(report->options.command, "live") == 0 ||
        strcmp(report->options.command, "sound") == 0)
        return "A larger budget may help, but for some nets no certificate is ever found.";
    return nullptr;
}

void pnc_write_sum(pnc_output *out, pnc_span span) {
    pnc_int sum = {0};
    PNC_EACH (entry, span)
        pnc_int_add(&sum, sum, entry->value);
    pnc_write_int(out, sum);
    pnc_int_clear(&sum);
}
