#include "questions/soundness/non_coreachable.h"

#include "net/restart.h"
#include "questions/cyclicity/portfolio.h"
#include "search/explicit/state_space.h"
#include "search/random_runs.h"
#include "search/tuning.h"

static bool fires_bridge(const pnc_result *pair) {
    for (size_t i = 0; i < pair->run.count; i++)
        PNC_EACH (step, pnc_get_span(&pair->run.items[i].fire))
            if (step->index + 1 == pair->net->transitions)
                return true;
    return false;
}

static bool move_refutation(pnc_context *context, pnc_span steps, pnc_vector *stuck,
                            pnc_refutations *refutations, pnc_result *result) {
    pnc_run run = {0};
    if (!pnc_run_from_steps(context, steps, &run)) {
        pnc_run_free(&run);
        return false;
    }
    pnc_result_drop_answer(result);
    result->verdict = PNC_NO;
    result->run = run;
    result->refutations = *refutations;
    *refutations = (pnc_refutations){0};
    result->stuck = *stuck;
    *stuck = (pnc_vector){0};
    result->diagnostics->diagnosis.is_hopeless = !run.count;
    return true;
}

/* Asks about the target that comes next in the list of refutations, and adds to that list. */
static bool examine_target(pnc_context *context, const pnc_result *result, const pnc_vector *end,
                           uint64_t work, pnc_refutations *refutations, pnc_prospect *prospect) {
    const pnc_span target = pnc_get_row(&result->question.targets, refutations->count);
    pnc_question question = {.kind = PNC_ASKS_REVERSIBLE, .marking = *end};
    pnc_net *bridged = nullptr;
    pnc_result *pair = nullptr;
    bool ok = pnc_matrix_add_row(context, &question.targets, target) &&
              pnc_add_bridge(context, result->net, target, pnc_get_span(end), &bridged);
    question.net = bridged;
    ok =
        ok &&
        pnc_charge_work(context, PNC_PASSES_FOR_A_BRIDGE * (uint64_t)pnc_count_arcs(result->net)) &&
        pnc_result_start(context, &question, &pair);
    if (ok) {
        pnc_solver_state q = {.context = context, .result = pair, .takes_any_closure = true};
        const uint64_t outer = pnc_begin_time_slice(context, work);
        if (pnc_run_solver(&q))
            *prospect = pair->verdict == PNC_NO ? PNC_STUCK
                        : pnc_takes_final_markings(&result->question) && fires_bridge(pair)
                            ? PNC_BRIDGED
                            : PNC_REACHES;
        ok = pnc_end_time_slice(context, outer) &&
             (*prospect != PNC_STUCK || pnc_refutations_take(context, refutations, &q.refutation));
        pnc_solver_state_free(&q);
    }
    pnc_result_free(pair);
    pnc_net_free(bridged);
    pnc_matrix_free(&question.targets);
    return ok;
}

bool pnc_examine_trace(pnc_context *context, pnc_result *result, pnc_span steps, uint64_t work,
                       pnc_prospect *prospect) {
    pnc_refutations refutations = {0};
    pnc_vector end = {0};
    bool ok =
        pnc_run_end(context, result->net, pnc_get_span(&result->question.marking), steps, &end);
    const pnc_matrix *targets = &result->question.targets;
    work += PNC_PASSES_FOR_A_FAULT_CANDIDATE * pnc_count_arcs(result->net);
    const uint64_t last_work = context->work + PNC_TARGETS_EXAMINED * work;
    *prospect = pnc_matrix_find(targets, pnc_get_span(&end)) == PNC_NONE ? PNC_STUCK : PNC_REACHES;
    while (ok && *prospect == PNC_STUCK && refutations.count < pnc_count_rows(targets)) {
        *prospect = PNC_OPEN;
        if (context->work < last_work)
            ok = examine_target(context, result, &end, work, &refutations, prospect);
    }
    ok = ok &&
         (*prospect != PNC_STUCK || move_refutation(context, steps, &end, &refutations, result));
    if (!ok)
        *prospect = PNC_OPEN;
    pnc_refutations_free(&refutations);
    pnc_vector_free(&end);
    return ok;
}

/* Whether so many of the transitions touch disjoint places that they alone lead to too many
 * markings. */
static bool are_too_concurrent(const pnc_net *net, const pnc_indices *enabled, uint32_t *touched,
                               uint32_t mark) {
    size_t markings = 1;
    for (size_t i = 0; i < enabled->count && markings < PNC_SMALL_SPACE; i++) {
        bool is_apart = pnc_count_entries(pnc_get_change(net, enabled->items[i]));
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(net, side, enabled->items[i]))
                is_apart &= touched[arc->index] != mark;
        for (pnc_direction side = PNC_FORWARD; is_apart && side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(net, side, enabled->items[i]))
                touched[arc->index] = mark;
        markings <<= is_apart;
    }
    return markings >= PNC_SMALL_SPACE;
}

static bool list_if_small(pnc_context *context, const pnc_result *result,
                          pnc_state_space *state_space) {
    pnc_explorer *e = &state_space->explorer;
    uint32_t *touched = nullptr;
    bool ok = pnc_state_space_init(context, result->net, pnc_get_span(&result->question.marking),
                                   &result->question.targets, false, state_space) &&
              PNC_NEW(context, touched, result->net->places);
    while (ok && !pnc_state_space_is_complete(state_space) &&
           state_space->graph.nodes < PNC_SMALL_SPACE) {
        ok = pnc_explorer_visit(
            e, pnc_get_row(&e->seen.rows, pnc_count_rows(&state_space->persistent_sets)));
        if (!ok || are_too_concurrent(result->net, &e->enabled, touched,
                                      pnc_count_rows(&state_space->persistent_sets) + 1))
            break;
        ok = pnc_state_space_expand(state_space);
    }
    pnc_free(touched);
    return ok;
}

/* It is the last step, unless the stuck markings before that have no certificate. */
static void find_fatal(const pnc_state_space *state_space, const bool *reaches, uint32_t marking,
                       pnc_diagnosis *d) {
    for (uint32_t edge = 0; marking && !reaches[marking];
         marking = state_space->graph.edges.items[edge].from) {
        edge = state_space->arrivals.items[marking];
        d->fatal = reaches[0] ? 1 + state_space->persistent_sets.entries.items[edge].index : 0;
    }
    d->is_hopeless = !reaches[0];
}

/* The stuck markings of a complete space, nearest first. One that has a small closure needs little
 * work, however wide the net is. */
static bool select_nearest(pnc_context *context, pnc_result *result,
                           const pnc_state_space *state_space, pnc_vector *steps) {
    const uint64_t work = PNC_SHORTENING_WORK + 16 * pnc_state_space_count_bytes(state_space),
                   end = context->work + 2 * work;
    pnc_prospect prospect = PNC_OPEN;
    bool *reaches = nullptr;
    bool ok = pnc_state_space_find_reaching(state_space, &reaches);
    for (uint32_t m = 0;
         ok && prospect != PNC_STUCK && m < state_space->graph.nodes && context->work < end; m++) {
        ok = reaches[m] ||
             (pnc_state_space_get_path(state_space, m, steps) &&
              pnc_examine_trace(context, result, pnc_get_span(steps), work, &prospect));
        if (ok && prospect == PNC_STUCK)
            find_fatal(state_space, reaches, m, &result->diagnostics->diagnosis);
    }
    pnc_free(reaches);
    return ok;
}

/* Whatever follows a stuck marking is stuck, so halving finds the first on the run. It asks about
 * the last but one first, since a breadth-first run often ends there. */
static bool truncate_trace(pnc_context *context, pnc_result *result, uint64_t end,
                           pnc_vector *steps) {
    bool ok = true, reached = false;
    size_t min = 0;
    for (bool first = true; ok && min < steps->count && context->work < end; first = false) {
        const size_t length = first ? steps->count - 1 : (min + steps->count - 1) / 2;
        pnc_prospect prospect = PNC_OPEN;
        ok = pnc_examine_trace(context, result, pnc_get_slice(steps, 0, length),
                               pnc_get_question_work_limit(result->net), &prospect);
        if (prospect == PNC_STUCK) {
            pnc_vector_truncate(steps, length);
        } else {
            min = length + 1;
            reached = prospect == PNC_REACHES;
        }
    }
    if (ok && reached && min == steps->count && pnc_int_is(steps->items[min - 1].value, 1))
        result->diagnostics->diagnosis.fatal = 1 + steps->items[min - 1].index;
    return ok;
}

/* Of parallel branches, often only the one with the last step matters. */
static bool drop_bystanders(pnc_context *context, pnc_result *result, pnc_vector *steps,
                            bool *dropped) {
    pnc_vector causes = {0};
    pnc_prospect prospect = PNC_OPEN;
    const bool ok = pnc_vector_append(context, &causes, pnc_get_span(steps)) &&
                    pnc_retain_causal_steps(context, result->net,
                                            pnc_get_span(&result->question.marking), &causes) &&
                    (causes.count == steps->count ||
                     pnc_examine_trace(context, result, pnc_get_span(&causes),
                                       pnc_get_question_work_limit(result->net), &prospect));
    *dropped = prospect == PNC_STUCK;
    pnc_vector_free(*dropped ? steps : &causes);
    *steps = *dropped ? causes : *steps;
    return ok;
}

static bool record_dead(pnc_context *context, const pnc_state_space *state_space,
                        pnc_diagnosis *d) {
    if (!PNC_NEW(context, d->dead, state_space->residual_net.net->transitions))
        return false;
    memset(d->dead, true, state_space->residual_net.net->transitions);
    PNC_EACH (step, pnc_get_span(&state_space->persistent_sets.entries))
        d->dead[step->index] = false;
    return true;
}

bool pnc_shorten_counterexample(pnc_context *context, pnc_result *result) {
    pnc_state_space state_space = {0};
    pnc_vector steps = {0};
    bool ok = pnc_steps_of_run(context, &result->run, &steps) &&
              (!steps.count || list_if_small(context, result, &state_space));
    const bool is_small = ok && steps.count && pnc_state_space_is_complete(&state_space);
    if (is_small)
        ok = select_nearest(context, result, &state_space, &steps) &&
             record_dead(context, &state_space, &result->diagnostics->diagnosis);
    pnc_state_space_free(&state_space);
    const uint64_t end = context->work + PNC_SHORTENING_WORK;
    for (bool goes_on = !is_small; ok && goes_on && context->work < end;)
        ok = truncate_trace(context, result, end, &steps) &&
             drop_bystanders(context, result, &steps, &goes_on);
    pnc_vector_free(&steps);
    return ok;
}
