#include "output/report/rows.h"

void pnc_begin_row(pnc_output *out, const char *title) {
    pnc_write_formatted(out, "\n  %-*s", PNC_ROW_INDENT - 2, title);
}

void pnc_write_row(pnc_output *out, const char *title, const char *words) {
    if (!words)
        return;
    pnc_begin_row(out, title);
    pnc_write_string(out, words);
}

void pnc_write_rest_row(pnc_output *out, size_t count, const char *hint) {
    if (count <= PNC_MAX_LIST)
        return;
    pnc_begin_row(out, "");
    pnc_write_formatted(out, "and %zu more; %s", count - PNC_MAX_LIST, hint);
}

void pnc_write_marking_row(pnc_output *out, const pnc_net *net, const char *title,
                           pnc_span marking) {
    pnc_begin_row(out, title);
    pnc_write_marking(out, PNC_FOR_TERMINAL, net, marking);
}

void pnc_write_set_row(pnc_output *out, const pnc_net *net, const char *title, pnc_kind kind,
                       const bool *flags, bool requested, const bool *except) {
    const uint32_t total = kind == PNC_PLACE ? net->places : net->transitions;
    size_t count = 0;
    for (uint32_t i = 0; i < total; i++)
        count += flags[i] == requested && !(except && except[i]);
    if (!count && !requested)
        return;
    pnc_begin_row(out, title);
    pnc_write_formatted(out, "%zu of %u", count, total);
    for (uint32_t i = 0, shown = 0; i < total && shown < PNC_MAX_LIST; i++)
        if (flags[i] == requested && !(except && except[i])) {
            pnc_write_string(out, shown++ ? ", " : ": ");
            pnc_write_node(out, PNC_FOR_TERMINAL, net, kind, i);
        }
    if (count > PNC_MAX_LIST)
        pnc_write_formatted(out, " and %zu more", count - PNC_MAX_LIST);
}

static void write_times(pnc_output *out, pnc_int times) {
    if (pnc_int_is(times, 1))
        return;
    pnc_write_string(out, " x");
    pnc_write_brief(out, times);
}

void pnc_write_steps(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span steps) {
    PNC_EACH (step, steps) {
        pnc_write_string(out, step == steps.begin ? "" : ", ");
        pnc_write_label(out, quoting, net, PNC_TRANSITION, step->index);
        write_times(out, step->value);
    }
}

static void write_phases(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                         const pnc_run *run) {
    const char *separator = "";
    for (size_t i = 0; i < run->count; i++) {
        if (!pnc_int_is(run->items[i].repeat, 1)) {
            pnc_write_formatted(out, "%s(", separator);
            separator = "";
        }
        if (run->items[i].fire.count) {
            pnc_write_string(out, separator);
            pnc_write_steps(out, quoting, net, pnc_get_span(&run->items[i].fire));
            separator = ", ";
        }
        for (size_t k = i + 1; k--;)
            if (k + run->items[k].inner == i && !pnc_int_is(run->items[k].repeat, 1)) {
                pnc_write_string(out, ")");
                write_times(out, run->items[k].repeat);
            }
    }
}

void pnc_write_run(pnc_output *out, pnc_quoting quoting, const pnc_net *net, const pnc_run *run) {
    size_t steps = 0;
    pnc_int length = {0};
    for (size_t i = 0; i < run->count; i++)
        steps += run->items[i].fire.count;
    pnc_write_string(out, steps ? "" : "no step");
    if (steps <= PNC_MAX_RUN && run->count <= 2 * (size_t)PNC_MAX_RUN) {
        write_phases(out, quoting, net, run);
    } else if (pnc_run_firings(out->context, run, PNC_NONE, &length)) {
        pnc_write_brief(out, length);
        pnc_write_string(out, " firings; the JSON report has the compressed run");
    }
    pnc_int_clear(&length);
}

void pnc_write_run_row(pnc_output *out, const pnc_net *net, const char *title, const pnc_run *run) {
    pnc_begin_row(out, title);
    pnc_write_run(out, PNC_FOR_TERMINAL, net, run);
}
