/* The methods that search for cycles through one marking. A cycle that answers the question goes
 * straight into the result. One that does not is left in the side's finding, for the tour. */
#include "questions/cyclicity/solver_state.h"

#include "core/reductions/instances.h"
#include "core/schedule.h"
#include "output/result/diagnostics.h"

static bool needs_all_transitions(const pnc_solver_state *q) {
    return pnc_has_verdict_set(&q->result->question, PNC_PARTIAL_CYCLIC_SET);
}

static void close_at_once(pnc_side *s, pnc_direction direction) {
    s->search_result = (pnc_search_result){PNC_CLOSED, s->search_result.run, direction, 0, 0};
    s->query_steps = s->pruning.exclusions.rules.count;
}

/* With no instance in one direction, that direction's closure is empty. */
bool pnc_find_instances(void *side, uint64_t) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    pnc_indices instances = {0};
    bool ok = true;
    for (pnc_direction direction = PNC_FORWARD;
         ok && s->search_result.state == PNC_SEARCHING && direction <= PNC_BACKWARD; direction++) {
        instances.count = 0;
        ok = pnc_list_instances(q->context, s->query.net, direction, s->query.from,
                                s->pruning.is_removed, &instances);
        if (ok && !instances.count)
            close_at_once(s, direction);
    }
    pnc_free(instances.items);
    return ok;
}

/* In a structurally cyclic net every marking is cyclic, however long the shortest cycle is. */
bool pnc_try_structure(void *side, uint64_t) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    pnc_pruning empty = {0};
    const size_t decided = q->context->decided;
    const bool ok =
        pnc_pruning_init(q->context, s->query.net, (pnc_span){0}, (pnc_span){0}, &empty) &&
        pnc_prune_by_fixpoint(&empty) &&
        pnc_pruning_build_witness(&empty, s->query.from, &s->search_result.run);
    if (s->search_result.run.count)
        s->search_result.state = PNC_FOUND;
    q->context->decided = decided;
    pnc_pruning_free(&empty);
    return ok;
}

/* The witness of the fixpoint is a cycle through every marking that covers its start. */
bool pnc_try_witness(void *side, uint64_t) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    return pnc_pruning_build_witness(&s->pruning, s->query.from, &q->result->run);
}

/* In a marked graph, and in many a process, the flow can simply be fired. */
bool pnc_try_flow(void *side, uint64_t) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    pnc_vector counts = {0};
    bool complete = false;
    bool ok = pnc_vector_gather(q->context, &counts, s->pruning.flow, s->query.net->transitions);
    const pnc_schedule schedule = {.net = s->query.net,
                                   .counts = pnc_get_span(&counts),
                                   .start = s->query.from,
                                   .iteration_limit = 2 * counts.count + 64};
    ok = ok && pnc_schedule_run(q->context, &schedule, &q->result->run, &complete);
    if (!complete)
        pnc_run_free(&q->result->run);
    pnc_vector_free(&counts);
    return ok;
}

static bool prepare_tour(pnc_solver_state *q, const pnc_side *s) {
    const bool is_current = q->toured_version == s->pruning.version, was_touring = q->is_touring;
    q->is_touring = true;
    q->toured_version = s->pruning.version;
    return was_touring ? is_current || pnc_tour_refresh(&q->tour)
                       : pnc_tour_init(q->context, s->query.net, s->pruning.is_removed,
                                       s->query.from, &q->tour);
}

/* It also takes up the runs that the searches and the backward search have come upon. */
bool pnc_run_tour_slice(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    const bool ok = prepare_tour(q, s) && pnc_tour_follow(&q->tour, &s->search_result.run, work) &&
                    pnc_tour_follow(&q->tour, &s->exclusion_search.candidate_trace,
                                    needs_all_transitions(q) ? work / 4 : work) &&
                    pnc_tour_advance(&q->tour, work, !needs_all_transitions(q));
    pnc_run_free(&s->search_result.run);
    pnc_run_free(&s->exclusion_search.candidate_trace);
    return ok;
}

bool pnc_collect_tour(pnc_solver_state *q) {
    const pnc_reachability_query query = q->sides[0].query;
    pnc_run *run = &q->result->run;
    bool *fired = nullptr;
    if (run->count || !q->tour.component.firsts.count)
        return true;
    q->context->progress.phase = "building the witness";
    const bool ok = PNC_NEW(q->context, fired, query.net->transitions) &&
                    pnc_component_run(&q->tour.component, run) &&
                    pnc_check_run(q->context, query.net, "run", run, query.from, query.from, fired);
    pnc_free(fired);
    if (!ok)
        pnc_run_free(run);
    if (!pnc_clear_error(q->context, PNC_REJECTED))
        return ok;
    /* Two markings had one hash. The other methods do not depend on the tour. */
    q->context->collisions++;
    pnc_tour_free(&q->tour);
    q->is_touring = false;
    return true;
}

static bool has_toured_enough(const pnc_solver_state *q, const pnc_side *s) {
    const pnc_component *known = &q->tour.component;
    for (uint32_t t = 0;
         needs_all_transitions(q) && known->firsts.count && t < s->query.net->transitions; t++)
        if (!s->pruning.is_removed[t] && !known->fired[t])
            return false;
    return known->firsts.count;
}

static void answer_marking(pnc_solver_state *q, pnc_side *s) {
    pnc_result *result = q->result;
    if (!s->pruning.remaining)
        close_at_once(s, PNC_FORWARD);
    if (!result->run.count && s->search_result.state == PNC_FOUND) {
        result->run = s->search_result.run;
        s->search_result.run = (pnc_run){0};
    }
    q->is_answered = result->run.count || s->search_result.state == PNC_CLOSED;
    result->verdict = result->run.count ? PNC_YES : q->is_answered ? PNC_NO : PNC_UNKNOWN;
    if (result->verdict != PNC_NO)
        return;
    pnc_pruning_move_exclusions(&s->pruning, s->query_steps, &q->refutation.exclusions);
    pnc_record_closure(q, &s->search_result);
}

bool pnc_review_cycles(void *side, uint64_t) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    if (has_toured_enough(q, s) && !pnc_collect_tour(q))
        return false;
    if (!needs_all_transitions(q)) {
        answer_marking(q, s);
        return true;
    }
    /* A marking that is not cyclic has a closure, which unfolds to a net without transitions. */
    const bool ok = s->search_result.state != PNC_CLOSED || !s->pruning.remaining ||
                    pnc_prune_by_unfolding(&s->pruning, s->search_result.direction, (pnc_span){0},
                                           &(pnc_matrix){0});
    q->is_answered = q->result->run.count || !s->pruning.remaining;
    return ok;
}
