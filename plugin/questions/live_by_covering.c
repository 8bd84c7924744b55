#include "questions/live_by_covering.h"

#include "checker/rules/verify.h"
#include "search/tuning.h"

static bool start_search(pnc_context *context, pnc_target_search *s, const pnc_result *result) {
    PNC_SCOPED(pnc_residual_net_free) pnc_residual_net residual_net = {0};
    s->search.targets = &s->targets;
    s->search.ranking_function.covers_targets = true;
    return pnc_residual_net_init(context, result->net, pnc_get_span(&result->question.marking),
                                 (pnc_span){0}, &residual_net) &&
           pnc_refutation_search_init(&residual_net, nullptr, &s->search);
}

static bool start_candidate(pnc_context *context, pnc_target_search *s, const pnc_result *result) {
    pnc_vector *marking = &s->from_candidate.question.marking;
    s->from_candidate.net = result->net;
    s->from_candidate.question.kind = result->question.kind;
    pnc_vector_truncate(marking, 0);
    for (uint32_t p = 0; p < result->net->places; p++)
        if (pnc_int_get_sign(s->search.equation.point[p]) > 0 &&
            !pnc_vector_push(context, marking, p, s->search.equation.point[p]))
            return false;
    return pnc_occurrence_init(context, &s->from_candidate, &s->occurrence);
}

/* Raises `needed` to the least marking from which the run fires. */
static bool raise_to_run(pnc_context *context, const pnc_net *net, const pnc_run *run,
                         pnc_int *needed) {
    PNC_SCOPED(pnc_vector_free) pnc_vector min = {0}, effect = {0};
    if (!pnc_summarise_run(context, net, run, &min, &effect))
        return false;
    PNC_EACH (entry, pnc_get_span(&min))
        pnc_int_raise(&needed[entry->index], entry->value);
    return true;
}

static bool move_tour(pnc_context *context, pnc_target_search *s, pnc_int *needed) {
    pnc_occurrence *o = &s->occurrence;
    pnc_stranded *facts = &s->search.stranded;
    for (size_t i = 0; i < o->runs.count; i++) {
        if (!raise_to_run(context, o->net, &o->runs.items[i], needed) ||
            !PNC_PUSH(context, s->runs, o->runs.items[i]))
            return false;
        o->runs.items[i] = (pnc_run){0};
    }
    if (!PNC_PUSH(context, s->tour_ends, (uint32_t)s->runs.count) ||
        !pnc_vector_gather(context, &s->targets.entries, needed, o->net->places) ||
        !pnc_matrix_end_row(context, &s->targets))
        return false;
    s->search.state = PNC_RANKING_SEARCHING;
    return pnc_exclude_covering(facts, pnc_get_row(&s->targets, pnc_count_rows(&s->targets) - 1));
}

static bool examine_candidate(pnc_context *context, pnc_target_search *s, const pnc_result *result,
                              uint64_t work) {
    pnc_occurrence *o = &s->occurrence;
    const pnc_net *net = result->net;
    pnc_int *needed = nullptr;
    if ((!o->net && !start_candidate(context, s, result)) || !pnc_occurrence_step(o, work))
        return false;
    s->has_failed = o->pruning.remaining < net->transitions ||
                    pnc_count_rows(&s->targets) >= PNC_MAX_COVERED_TARGETS;
    pnc_occurrence_recount_fired(o);
    if (s->has_failed || pnc_count_open(o))
        return true;
    const bool ok = PNC_NEW(context, needed, net->places) && move_tour(context, s, needed);
    pnc_ints_free(needed, net->places);
    pnc_occurrence_free(o);
    *o = (pnc_occurrence){0};
    return ok;
}

static void move_certificate(pnc_target_search *s, pnc_result *result) {
    pnc_drop_certificate(result);
    result->verdict = PNC_YES;
    pnc_move_ranking_function(&s->search, result);
    result->home = s->targets;
    result->runs = s->runs;
    result->tour_ends = s->tour_ends;
    s->targets = (pnc_matrix){0};
    s->runs = (pnc_runs){0};
    s->tour_ends = (pnc_indices){0};
}

bool pnc_target_search_step(pnc_context *context, pnc_target_search *s, pnc_result *result,
                            uint64_t work) {
    if (!s->search.targets && !start_search(context, s, result))
        return false;
    for (const uint64_t end = context->work + work;
         !s->has_failed && s->search.state != PNC_RANKING_FOUND && context->work < end;)
        if (!(s->search.state == PNC_UNRANKED
                  ? examine_candidate(context, s, result, work / 2)
                  : pnc_ranking_function_search_step(&s->search, work, PNC_MAX_PROGRAM * work)))
            return false;
    if (s->search.state == PNC_RANKING_FOUND)
        move_certificate(s, result);
    return true;
}

void pnc_target_search_free(pnc_target_search *s) {
    pnc_occurrence_free(&s->occurrence);
    pnc_ranking_function_search_free(&s->search);
    pnc_vector_free(&s->from_candidate.question.marking);
    pnc_matrix_free(&s->targets);
    pnc_runs_free(&s->runs);
    pnc_free(s->tour_ends.items);
}
