/* Both directions and a sample grow in turns, and after each doubling the usual procedure searches
 * for a cycle. docs/coloured.md has the method. */
#include "questions/partial_unfolding.h"

#include "output/result/diagnostics.h"
#include "pnml/colour/part.h"
#include "questions/answer.h"
#include "questions/cyclicity/portfolio.h"
#include "search/tuning.h"

static constexpr int LANES = 3;

/* A marking that was given for a net without places is empty. */
static bool starts_marked(const pnc_question *question) {
    return question->marking_source != PNC_GIVEN &&
           (!pnc_takes_support(question) || question->support == PNC_SUPPORT_INITIAL);
}

/* Marks at most so many colours of each place. Says whether that left some out. */
static bool mark_start(pnc_unfolding_state *w, pnc_growth *g, size_t max, bool *is_sample) {
    *is_sample = false;
    for (uint32_t p = 0; p < pnc_count_rows(&w->marking); p++) {
        const pnc_span tokens = pnc_get_row(&w->marking, p);
        *is_sample |= pnc_count_entries(tokens) > max;
        for (size_t i = 0; i < pnc_count_entries(tokens) && i < max; i++)
            if (!pnc_growth_mark(g, p, pnc_get_colour(&w->model.terms, tokens.begin[i].index)))
                return false;
    }
    return true;
}

/* The part for the search leaves out the marked places that no binding touches. That changes no
 * transition's number. */
static bool find_cycle(pnc_unfolding_state *w, const pnc_question *question,
                       const pnc_growth *growth, pnc_run *run) {
    pnc_context *context = w->model.context;
    pnc_net *part = nullptr;
    pnc_result *trial = nullptr;
    if (!pnc_build_bindings(w, growth, &part))
        return false;
    const pnc_question moved = pnc_retarget_question(question, part);
    bool ok = pnc_result_start(context, &moved, &trial);
    if (ok) {
        pnc_solver_state q = {.context = context, .result = trial};
        const uint64_t outer = pnc_begin_time_slice(
            context, PNC_USUAL_ROUND + PNC_PART_ARC_WORK * pnc_count_arcs(part));
        if (pnc_run_solver(&q) && trial->verdict == PNC_YES) {
            *run = trial->run;
            trial->run = (pnc_run){0};
        }
        ok = pnc_end_time_slice(context, outer);
        pnc_solver_state_free(&q);
    }
    pnc_result_free(trial);
    pnc_net_free(part);
    return ok;
}

static bool try_for_yes(pnc_unfolding_state *w, const pnc_question *question,
                        const pnc_growth *growth, pnc_result **result) {
    pnc_context *context = w->model.context;
    pnc_run run = {0};
    pnc_net *part = nullptr;
    bool ok = find_cycle(w, question, growth, &run);
    if (ok && run.count && (ok = pnc_build_part(w, growth, &(pnc_strings){0}, &part))) {
        const pnc_question moved = pnc_retarget_question(question, part);
        ok = pnc_result_start(context, &moved, result);
    }
    if (!*result) {
        pnc_run_free(&run);
        pnc_net_free(part);
        return ok;
    }
    (*result)->unfolded = part;
    (*result)->run = run;
    (*result)->verdict = PNC_YES;
    return ok && pnc_certify_result(context, *result);
}

/* One of the parts that grow in turns: one for each direction, and then the sample. */
typedef struct {
    pnc_growth growth;
    bool is_marked, is_sample;
    size_t tokens;    /* at most, of each place of the start */
    size_t next_size; /* at which it is searched */
    uint64_t spent;   /* UINT64_MAX if it takes no time slice */
} lane;

/* A part that is to be searched grows in small steps, and one that is only to close in large ones.
 */
static size_t get_quota(const pnc_question *question, const pnc_growth *g) {
    const size_t transitions = g->copies->model->coloured_net->transitions;
    if (!pnc_seeks_one_cycle(question))
        return PNC_MIN_QUOTA + g->bindings.ends.count;
    return PNC_MIN_QUOTA + g->bindings.ends.count / (PNC_QUOTA_DIVISOR * (transitions + 1));
}

/* A sample that has closed without a cycle is doubled, until it is no sample any more. */
static bool run_lane_slice(pnc_unfolding_state *w, const pnc_question *question, lane *l,
                           uint64_t work, pnc_result **result) {
    pnc_context *context = w->model.context;
    pnc_growth *g = &l->growth;
    pnc_net *part = nullptr;
    if (!l->is_marked && starts_marked(question) && !mark_start(w, g, l->tokens, &l->is_sample))
        return false;
    l->is_marked = true;
    if (l->tokens != SIZE_MAX && !l->is_sample) {
        l->spent = UINT64_MAX;
        return true;
    }
    const uint64_t outer = pnc_begin_time_slice(context, work);
    const bool is_grown = pnc_growth_run_pass(g, get_quota(question, g));
    if (!pnc_end_time_slice(context, outer) || !is_grown)
        return !pnc_is_stopped(context);
    const bool is_closed = pnc_growth_is_closed(g);
    if (is_closed && !l->is_sample)
        return pnc_build_part(w, g, &(pnc_strings){0}, &part) &&
               pnc_answer_for_net(context, question, part, result);
    if (is_closed) {
        l->is_marked = false;
        l->tokens *= 2;
    }
    const size_t size = g->bindings.ends.count;
    if (!pnc_seeks_one_cycle(question) || !size || (!is_closed && size < l->next_size))
        return true;
    l->next_size = 2 * size;
    return try_for_yes(w, question, g, result);
}

static bool grow_parts(pnc_unfolding_state *w, const pnc_question *question, lane *lanes,
                       uint64_t work, pnc_result **result) {
    pnc_context *context = w->model.context;
    const uint64_t began = context->work;
    while (!*result && context->work - began < work) {
        size_t next = 0;
        for (size_t i = 1; i < LANES; i++)
            next = lanes[i].spent < lanes[next].spent ? i : next;
        const uint64_t before = context->work;
        if (!run_lane_slice(w, question, &lanes[next], work, result))
            return false;
        if (lanes[next].spent != UINT64_MAX)
            lanes[next].spent += context->work - before;
    }
    return true;
}

bool pnc_answer_in_part(pnc_context *context, const pnc_question *question, uint64_t work,
                        pnc_result **result) {
    pnc_unfolding_state w = {0};
    lane lanes[LANES] = {{.tokens = SIZE_MAX, .next_size = PNC_FIRST_PART, .spent = 1},
                         {.tokens = SIZE_MAX, .next_size = PNC_FIRST_PART, .spent = 1},
                         {.tokens = PNC_FIRST_SAMPLE,
                          .next_size = PNC_FIRST_PART,
                          .spent = pnc_seeks_one_cycle(question) ? 0 : UINT64_MAX}};
    if (pnc_is_about_reachability(question))
        lanes[PNC_BACKWARD].spent = UINT64_MAX;
    bool ok = pnc_unfolding_state_open(context, question->net, &w);
    for (size_t i = 0; ok && i < LANES; i++)
        ok = pnc_growth_start(&w.copies, i == PNC_BACKWARD ? PNC_BACKWARD : PNC_FORWARD,
                              &lanes[i].growth);
    ok = ok && grow_parts(&w, question, lanes, work, result);
    for (size_t i = 0; i < LANES; i++)
        pnc_growth_free(&lanes[i].growth);
    pnc_unfolding_state_free(&w);
    if (!ok) {
        pnc_result_free(*result);
        *result = nullptr;
    }
    return ok;
}
