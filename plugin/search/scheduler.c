#include "search/scheduler.h"

#include "search/methods.h"

static bool is_finished(const pnc_scheduler *s) {
    return s->portfolio->is_finished && s->portfolio->is_finished(s->states[0]);
}

static size_t count_findings(const pnc_portfolio *portfolio, const void *state) {
    return portfolio->count_findings ? portfolio->count_findings(state)
                                     : portfolio->is_finished(state);
}

static bool run_step(pnc_scheduler *s, const pnc_portfolio_row *row, void *state, uint64_t slice) {
    const pnc_portfolio *portfolio = s->portfolio;
    const uint64_t start_work = s->context->work;
    const size_t finding_count = count_findings(portfolio, state);
    const bool ok = row->step(state, slice);
    pnc_record_method_work(s->context, row->method, start_work,
                           count_findings(portfolio, state) > finding_count);
    s->credits[row->method] -= (int64_t)(s->context->work - start_work);
    return ok && (!portfolio->after_step || is_finished(s) || portfolio->after_step(state, slice));
}

static bool run_row(pnc_scheduler *s, const pnc_portfolio_row *row, uint64_t work) {
    const pnc_portfolio *portfolio = s->portfolio;
    const uint64_t slice = portfolio->get_time_slice
                               ? portfolio->get_time_slice(s->states[0], row->method, work)
                               : work / portfolio->full_weight * row->weight;
    int64_t *credit = &s->credits[row->method];
    *credit = (*credit < 0 && !s->ignores_debt ? *credit : 0) + (int64_t)slice;
    if (*credit <= 0 || s->round < row->first_round ||
        !pnc_is_method_enabled(s->context, row->method))
        return true;
    for (size_t i = 0; i < PNC_LENGTH(s->states) && s->states[i] && !is_finished(s); i++)
        if (!run_step(s, row, s->states[i], slice))
            return false;
    return true;
}

bool pnc_run_round(pnc_scheduler *s, uint64_t work) {
    for (size_t i = 0; i < s->portfolio->row_count && !is_finished(s); i++)
        if (!run_row(s, &s->portfolio->rows[i], work))
            return false;
    s->round++;
    /* With every method disabled, only the budget ends the rounds. */
    return is_finished(s) || pnc_poll_budget(s->context);
}

bool pnc_run_portfolio(pnc_scheduler *s, const pnc_net *net) {
    for (uint64_t work = pnc_get_first_round_work(net); !is_finished(s);
         work = pnc_get_next_round_work(work))
        if (!pnc_run_round(s, work))
            return false;
    return true;
}
