/* A yes for any number is a ranking function of the gated net. A no is sought on the file's own
 * net, with numbers of cases that double, and then by halving. */
#include "questions/soundness/cases.h"

#include "output/result/cases.h"
#include "questions/soundness/non_coreachable.h"
#include "questions/soundness/portfolio.h"
#include "search/random_runs.h"
#include "search/scheduler.h"

typedef struct {
    pnc_context *context;
    const pnc_question *original;
    uint64_t finishing; /* so many cases were found to finish, or 0 */
    uint64_t fewest;    /* that were found to get stuck, or 0 */
    pnc_result *no;     /* with those */
} counter;

static bool try_cases(counter *c, uint64_t count, uint64_t work, bool *finishes) {
    pnc_question question = {.net = c->original->net, .kind = c->original->kind};
    pnc_result *trial = nullptr;
    const bool ok = pnc_multiply_case(c->context, &c->original->one, PNC_INT(count),
                                      &question.marking, &question.targets) &&
                    pnc_result_start(c->context, &question, &trial) &&
                    pnc_try_finishing(c->context, trial, work);
    *finishes = ok && trial->verdict != PNC_UNKNOWN && !pnc_has_counterexample(trial);
    if (ok && pnc_has_counterexample(trial)) {
        pnc_result *former = c->no;
        c->no = trial;
        c->fewest = count;
        trial = former;
    }
    pnc_result_free(trial);
    pnc_question_release(&question);
    return ok;
}

/* Tries numbers below `most`. One that stays open does not keep the next from its time slice. */
static bool double_case_count(counter *c, uint64_t max, uint64_t work) {
    const uint64_t end = c->context->work + work;
    bool all_finish = true;
    for (uint64_t count = c->finishing ? 2 * c->finishing : 1;
         !c->no && count < max && c->context->work < end; count *= 2) {
        bool finishes = false;
        if (!try_cases(c, count, work / PNC_CASES_TRIED, &finishes))
            return false;
        all_finish &= finishes;
        if (all_finish)
            c->finishing = count;
    }
    return true;
}

/* A number that stays open counts as too few. */
static bool bisect_case_count(counter *c, uint64_t work) {
    for (uint64_t too_few = c->finishing; too_few + 1 < c->fewest;) {
        const uint64_t count = too_few + (c->fewest - too_few) / 2;
        if (!try_cases(c, count, work, &(bool){false}))
            return false;
        if (c->fewest != count)
            too_few = count;
    }
    return true;
}

/* Those cases arrive, the gate is shut, and then they take the same steps. */
static bool use_counterexample(counter *c, pnc_decider *decider, uint64_t work) {
    const uint32_t first = c->original->net->transitions;
    pnc_vector steps = {0};
    c->context->time_reserve = pnc_time_reserve;
    bool ok = (bisect_case_count(c, work + pnc_get_question_work_limit(c->original->net)) &&
               (c->original->skips_diagnosis || pnc_shorten_counterexample(c->context, c->no))) ||
              pnc_clear_error(c->context, PNC_EXHAUSTED);
    c->context->time_reserve = 0;
    ok = ok && pnc_vector_push(c->context, &steps, first + PNC_NEW_CASE, PNC_INT(c->fewest)) &&
         pnc_vector_push(c->context, &steps, first + PNC_ENOUGH, PNC_INT(1)) &&
         pnc_steps_of_run(c->context, &c->no->run, &steps) &&
         pnc_set_counterexample_trace(decider, pnc_get_span(&steps));
    pnc_vector_free(&steps);
    return ok;
}

typedef struct {
    counter *counter;
    pnc_decider *decider; /* of the gated net */
    const pnc_result *result;
} case_search;

static bool run_gated_round(void *state, uint64_t work) {
    return pnc_run_decider_round(((case_search *)state)->decider, work);
}

static bool try_case_counts(void *state, uint64_t work) {
    const case_search *s = state;
    if (pnc_get_evidence(s->decider) >= PNC_CERTAIN)
        return true;
    const uint64_t time_slice =
        pnc_has_abandoned_ranking_function(s->decider) ? work : work / PNC_CASES_DIVISOR;
    return double_case_count(s->counter, PNC_MAX_CASES, time_slice) &&
           (!s->counter->no || use_counterexample(s->counter, s->decider, time_slice));
}

static bool is_decided(const void *state) {
    return ((const case_search *)state)->result->verdict != PNC_UNKNOWN;
}

static const pnc_portfolio_row rows[] = {{PNC_GATED_NET, run_gated_round, 1, 0},
                                         {PNC_CASE_COUNTS, try_case_counts, 1, 0}};
static const pnc_portfolio portfolio = {
    .rows = rows, .row_count = PNC_LENGTH(rows), .full_weight = 1, .is_finished = is_decided};

bool pnc_decide_any_cases(pnc_context *context, pnc_result *result) {
    counter c = {.context = context, .original = &result->one_case};
    case_search search = {.counter = &c, .result = result};
    pnc_scheduler scheduler = {
        .context = context, .portfolio = &portfolio, .states = {&search}, .ignores_debt = true};
    bool ok = pnc_decider_new(context, result, &search.decider) &&
              pnc_run_portfolio(&scheduler, result->net);
    ok = pnc_decider_finish(search.decider, ok) && pnc_project_case_result(context, result);
    /* What shortening has found out holds unless the proof needed a longer run. */
    if (ok && c.no &&
        pnc_span_equal(pnc_get_span(&c.no->stuck),
                       pnc_get_span(&result->diagnostics->seen->stuck))) {
        result->diagnostics->diagnosis.fatal = c.no->diagnostics->diagnosis.fatal;
        result->diagnostics->diagnosis.is_hopeless = c.no->diagnostics->diagnosis.is_hopeless;
    }
    pnc_result_free(c.no);
    return ok;
}

bool pnc_find_fewest_cases(pnc_context *context, pnc_result *result) {
    const pnc_int given = result->question.cases;
    const uint64_t max = pnc_int_is_less(given, PNC_INT(PNC_MAX_CASES))
                             ? (uint64_t)pnc_int_get_small(given)
                             : PNC_MAX_CASES;
    counter c = {.context = context, .original = &result->question};
    bool ok = double_case_count(&c, max, PNC_SHORTENING_WORK);
    if (!c.no && max < PNC_MAX_CASES)
        c.fewest = max;
    ok = ok && bisect_case_count(&c, pnc_get_question_work_limit(result->net));
    pnc_int_set(&result->diagnostics->fewest_cases, c.fewest ? PNC_INT(c.fewest) : given);
    pnc_result_free(c.no);
    return ok;
}
