/* `stable` follows from which transitions can fire. */
#include "checker/rules/verify.h"
#include "questions/properties/properties.h"
#include "search/occurrence.h"
#include "search/scheduler.h"

typedef struct {
    pnc_result *result;
    pnc_occurrence occurrence;
    uint64_t decided_at; /* the context's work when the verdict became known, or 0 */
    bool is_finished;
} stability_search;

static bool classify_places(stability_search *s, bool is_by_total, pnc_verdict *verdict) {
    const pnc_occurrence *o = &s->occurrence;
    return pnc_classify_stability(o->context, o->net, is_by_total, o->pruning.is_removed, o->fired,
                                  s->result->stable, verdict);
}

/* After a yes it goes on for a while, to list more stable places. */
static bool update_verdict(stability_search *s) {
    pnc_context *context = s->occurrence.context;
    pnc_result *result = s->result;
    if (!classify_places(s, true, &result->stable_verdict))
        return false;
    if (result->stable_verdict != PNC_UNKNOWN && !s->decided_at)
        s->decided_at = context->work;
    s->is_finished =
        s->decided_at &&
        (result->stable_verdict == PNC_NO || result->question.skips_diagnosis ||
         !pnc_count_open(&s->occurrence) || context->work > s->decided_at + PNC_SHORTENING_WORK);
    return true;
}

static bool run_occurrence_round(void *state, uint64_t work) {
    stability_search *s = state;
    return pnc_occurrence_step(&s->occurrence, work) && update_verdict(s);
}

static bool is_finished(const void *state) {
    return ((const stability_search *)state)->is_finished;
}

static bool move_certificate(stability_search *s) {
    pnc_occurrence *o = &s->occurrence;
    pnc_result *result = s->result;
    pnc_occurrence_recount_fired(o);
    result->runs = o->runs;
    o->runs = (pnc_runs){0};
    pnc_pruning_move_exclusions(&o->pruning, SIZE_MAX, &result->exclusions);
    return classify_places(s, false, &result->verdict) &&
           classify_places(s, true, &result->stable_verdict);
}

bool pnc_answer_stable(pnc_context *context, pnc_result *result) {
    static const pnc_portfolio_row row = {PNC_OCCURRENCE, run_occurrence_round, 1, 0};
    static const pnc_portfolio portfolio = {
        .rows = &row, .row_count = 1, .full_weight = 1, .is_finished = is_finished};
    const pnc_net *net = result->net;
    stability_search s = {.result = result};
    pnc_scheduler scheduler = {
        .context = context, .portfolio = &portfolio, .states = {&s}, .ignores_debt = true};
    context->time_reserve = pnc_time_reserve;
    bool ok = PNC_NEW(context, result->stable,
                      (size_t)net->places + pnc_get_coloured_or_own_net(net)->places) &&
              pnc_occurrence_init(context, result, &s.occurrence) && update_verdict(&s) &&
              pnc_run_portfolio(&scheduler, net);
    context->time_reserve = 0;
    ok = (ok || (s.decided_at && pnc_clear_error(context, PNC_EXHAUSTED))) && move_certificate(&s);
    pnc_occurrence_free(&s.occurrence);
    return ok && pnc_certify_result(context, result);
}
