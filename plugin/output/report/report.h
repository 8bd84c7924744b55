/* What the text, JSON and contest forms of a report share. */
#ifndef PNC_REPORT_REPORT_H
#define PNC_REPORT_REPORT_H

#include "output/report/bindings.h"

typedef struct {
    pnc_output out;
    pnc_report_options options; /* `command` and `model` are set */
    const pnc_net *net;         /* may be nullptr for a failure */
    const pnc_result *result;   /* nullptr unless there is one */
    const pnc_error *error;     /* a failure, or the rejection of a verification */
    pnc_support promising;      /* a wider one to ask `check` under, or PNC_SUPPORT_NONE */
    bool verification;
    bool is_blocked; /* the format is for programs, and has `unknown` for the result's verdict */
    pnc_group why;   /* what to explain, if it has an id */
} pnc_report;

/* As pnc_report_result(). */
pnc_status pnc_write_result(pnc_context *context, const pnc_result *result, pnc_support promising,
                            const pnc_report_options *options, pnc_sink sink);
void pnc_write_text(pnc_report *report);
void pnc_write_json(pnc_report *report);
void pnc_write_contest_line(pnc_report *report);
void pnc_write_csv_row(pnc_report *report);

/* Whether a budget ran out before anything was proved. */
bool pnc_has_no_answer(const pnc_report *report);
/* Why the verdict or some transition is undecided, or nullptr when none is. */
const char *pnc_get_unknown_reason(const pnc_report *report);
/* "time" or "memory", if that is the reason; or nullptr. */
const char *pnc_get_exhausted_budget(const pnc_report *report);
/* What to add to that reason for the questions that search; otherwise nullptr. */
const char *pnc_get_unknown_hint(const pnc_report *report);
/* Writes the sum of a span's values. */
void pnc_write_sum(pnc_output *out, pnc_span span);
#endif
