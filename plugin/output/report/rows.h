/* The rows of a text report. Long lists are cut; the JSON report has them whole. */
#ifndef PNC_REPORT_ROWS_H
#define PNC_REPORT_ROWS_H

#include "base/text.h"
#include "net/formatting.h"
#include "net/util/run_editing.h"

constexpr int PNC_ROW_INDENT = 15;

static inline const char *pnc_get_plural_suffix(size_t count) {
    return count == 1 ? "" : "s";
}

/* Begins a row with this title, which is empty where the last row goes on. */
typedef void pnc_row_starter(pnc_output *out, const char *title);

pnc_row_starter pnc_begin_row;
/* A row of the library's own words; none when they are nullptr. */
void pnc_write_row(pnc_output *out, const char *title, const char *words);
/* After the first rows of a list of `count`: how many were left out, and how to see them. */
void pnc_write_rest_row(pnc_output *out, size_t count, const char *hint);
void pnc_write_marking_row(pnc_output *out, const pnc_net *net, const char *title,
                           pnc_span marking);
/* The nodes whose flag equals `requested` and that are not in `except`, which may be nullptr. With
 * `requested` false there is no row for none. */
void pnc_write_set_row(pnc_output *out, const pnc_net *net, const char *title, pnc_kind kind,
                       const bool *flags, bool requested, const bool *except);
/* By names, or only its length when it is long. */
void pnc_write_run(pnc_output *out, pnc_quoting quoting, const pnc_net *net, const pnc_run *run);
/* A run is written out up to so many steps. */
constexpr int PNC_MAX_RUN = 40;
void pnc_write_steps(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span steps);
void pnc_write_run_row(pnc_output *out, const pnc_net *net, const char *title, const pnc_run *run);

#endif
