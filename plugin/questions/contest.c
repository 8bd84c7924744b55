#include "questions/contest.h"

#include "checker/rules/assumptions.h"
#include "checker/rules/folded_verdict.h"
#include "questions/cyclicity/marking.h"
#include "questions/deadlock_search.h"
#include "questions/live.h"
#include "search/occurrence.h"

#include <stdio.h>

bool pnc_answer_deadlock(pnc_context *context, pnc_result *result) {
    pnc_deadlock_search deadlock_search = {0};
    const bool ok = pnc_deadlock_search_init(context, result, &deadlock_search) &&
                    pnc_run_portfolio(&deadlock_search.scheduler, result->net);
    pnc_deadlock_search_free(&deadlock_search);
    return pnc_finalise_result(context, ok, 0, result);
}

/* One binding that fires is enough for its coloured transition. */
static bool is_verdict_decided(pnc_occurrence *o) {
    const pnc_net *net = o->net;
    for (uint32_t t = 0; t < pnc_get_coloured_or_own_net(net)->transitions; t++) {
        const uint32_t first = pnc_get_first_binding(net, t),
                       count = pnc_get_first_binding(net, t + 1) - first;
        if (memchr(o->fired + first, true, count))
            memset(o->fired + first, true, count);
    }
    return pnc_find_fully_flagged_transition(net, o->pruning.is_removed) != PNC_NONE;
}

typedef struct {
    pnc_occurrence *occurrence;
    bool needs_lists, is_decided;
} occurrence_search;

static void update_decided(occurrence_search *s) {
    s->is_decided =
        (!s->needs_lists && is_verdict_decided(s->occurrence)) || !pnc_count_open(s->occurrence);
}

static bool is_decided(const void *state) {
    return ((const occurrence_search *)state)->is_decided;
}

static bool run_occurrence_round(void *state, uint64_t work) {
    occurrence_search *s = state;
    if (!pnc_occurrence_step(s->occurrence, work))
        return false;
    update_decided(s);
    return true;
}

static bool find_occurring(pnc_occurrence *o, bool needs_lists) {
    static const pnc_portfolio_row row = {PNC_OCCURRENCE, run_occurrence_round, 1, 0};
    static const pnc_portfolio portfolio = {
        .rows = &row, .row_count = 1, .full_weight = 1, .is_finished = is_decided};
    occurrence_search search = {.occurrence = o, .needs_lists = needs_lists};
    pnc_scheduler scheduler = {
        .context = o->context, .portfolio = &portfolio, .states = {&search}, .ignores_debt = true};
    update_decided(&search);
    return pnc_run_portfolio(&scheduler, o->net);
}

/* Replaces the certificate of a no by one for a transition that is dead from the start, if there is
 * one. That no holds under every feature that only removes runs. */
static bool prefer_dead_transition(pnc_context *context, pnc_result *result) {
    pnc_result quasi_live = {.question = result->question, .net = result->net};
    pnc_occurrence search = {0};
    quasi_live.question.kind = PNC_ASKS_QUASI_LIVE;
    context->time_reserve = pnc_time_reserve;
    bool ok = pnc_occurrence_init(context, &quasi_live, &search) &&
              find_occurring(&search, false) && pnc_occurrence_move_to_result(&search, &quasi_live);
    context->time_reserve = 0;
    if (ok && quasi_live.verdict == PNC_NO && pnc_get_folded_verdict(&quasi_live) == PNC_NO) {
        pnc_drop_certificate(result);
        result->not_live = quasi_live.dead;
        result->exclusions = quasi_live.exclusions;
        quasi_live.dead = nullptr;
        quasi_live.exclusions = (pnc_exclusions){0};
        ok = pnc_vector_append(context, &result->stuck, pnc_get_span(&result->question.marking));
    } else {
        ok = ok || pnc_clear_error(context, PNC_EXHAUSTED);
    }
    pnc_occurrence_free(&search);
    pnc_drop_certificate(&quasi_live);
    return ok;
}

bool pnc_answer_live(pnc_context *context, pnc_result *result) {
    bool ok = pnc_decide_live(context, result);
    if (ok && result->run.count && pnc_get_folded_verdict(result) == PNC_NO &&
        pnc_find_blocking_features(result))
        ok = prefer_dead_transition(context, result);
    return pnc_finalise_result(context, ok, 0, result);
}

bool pnc_answer_quasi_live(pnc_context *context, pnc_result *result) {
    pnc_diagnostics *diagnostics = result->diagnostics;
    pnc_occurrence search = {0};
    bool ok = pnc_occurrence_init(context, result, &search);
    if (ok) {
        context->time_reserve = pnc_time_reserve;
        ok = find_occurring(&search, !result->question.skips_diagnosis);
        context->time_reserve = 0;
        (void)snprintf(diagnostics->reason, sizeof diagnostics->reason, "%s",
                       ok ? "the search ended once the verdict was known" : context->error.message);
        ok = (ok || pnc_clear_error(context, PNC_EXHAUSTED)) &&
             pnc_occurrence_move_to_result(&search, result);
    }
    pnc_occurrence_free(&search);
    return pnc_finalise_result(context, ok, 0, result);
}
