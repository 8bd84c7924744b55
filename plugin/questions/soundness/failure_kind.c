/* What becomes of a stuck marking: the nearest deadlock or overshoot, or else any. */
#include "net/util/workflow_net.h"
#include "questions/soundness/diagnosis.h"
#include "search/explicit/state_space.h"
#include "search/random_runs.h"
#include "search/tuning.h"

typedef struct {
    pnc_context *context;
    const pnc_result *result;
    pnc_state_space state_space;
    uint32_t *ranks;  /* of the nodes, nearest to the target first */
    pnc_vector steps; /* from the stuck marking */
    pnc_vector cycle; /* from their end back to it */
    pnc_vector end, change;
    pnc_fate failure_kind; /* at their end */
} follower;

/* Of the marking that the explorer has just visited. */
static bool classify_visited(follower *f) {
    const pnc_explorer *e = &f->state_space.explorer;
    pnc_vector_truncate(&f->end, 0);
    if (!pnc_vector_combine(f->context, &f->end, PNC_INT(1), pnc_get_span(&f->result->stuck),
                            PNC_INT(1), pnc_get_span(&e->here)))
        return false;
    f->failure_kind = PNC_FATE_DEADLOCK;
    for (size_t i = 0; i < e->enabled.count; i++)
        if (pnc_has_arcs(f->result->net, PNC_TRANSITION, e->enabled.items[i]))
            f->failure_kind = PNC_FATE_GOES_ON;
    if (pnc_count_entries(pnc_find_covered_final(f->result, pnc_get_span(&f->end))))
        f->failure_kind = PNC_FATE_LEFT_OVER;
    return true;
}

static bool classify_steps(follower *f) {
    return pnc_run_end(f->context, f->result->net, (pnc_span){0}, pnc_get_span(&f->steps),
                       &f->change) &&
           pnc_explorer_visit(&f->state_space.explorer, pnc_get_span(&f->change)) &&
           classify_visited(f);
}

/* Without a find it leaves no steps. */
static bool search(follower *f) {
    const uint64_t end = f->context->work + PNC_QUESTION_WORK / 4 + pnc_count_arcs(f->result->net);
    while (!pnc_state_space_is_complete(&f->state_space) && f->context->work < end) {
        if (!pnc_state_space_expand(&f->state_space) || !classify_visited(f))
            return false;
        if (f->failure_kind != PNC_FATE_GOES_ON)
            return pnc_state_space_get_path(
                &f->state_space, pnc_count_rows(&f->state_space.persistent_sets) - 1, &f->steps);
    }
    return true;
}

static bool run_random_suffix(follower *f) {
    const pnc_result *result = f->result;
    const pnc_random_run requested = {.start = pnc_get_span(&result->stuck),
                                      .enough = pnc_takes_final_markings(&result->question)
                                                    ? pnc_get_target(result)
                                                    : (pnc_span){0},
                                      .steps = PNC_SMALL_SPACE,
                                      .work = pnc_get_question_work_limit(result->net),
                                      .in_bulk = true};
    pnc_vector_truncate(&f->steps, 0);
    return pnc_run_at_random(f->context, result->net, requested, &f->steps) && classify_steps(f);
}

/* Of a run that would go on for ever, keeps the steps up to the last that does not come again. */
static bool remove_repetition(follower *f, size_t first) {
    uint32_t *fired = nullptr;
    size_t count = f->steps.count;
    if (!PNC_NEW(f->context, fired, f->result->net->transitions))
        return false;
    PNC_EACH (step, pnc_get_slice(&f->steps, first, count))
        fired[step->index]++;
    while (count > first && fired[f->steps.items[count - 1].index] > 1)
        count--;
    pnc_vector_truncate(&f->steps, count);
    pnc_free(fired);
    return true;
}

/* Adds steps that head for the target, and so leave each loop at once, until the tokens rest. */
static bool determine_failure_kind(follower *f) {
    const pnc_net *net = f->result->net;
    const size_t first = f->steps.count;
    if (!classify_steps(f))
        return false;
    const pnc_random_run requested = {.start = pnc_get_span(&f->end),
                                      .steps = 3 * (size_t)net->transitions,
                                      .work = pnc_get_question_work_limit(net),
                                      .ranks = f->ranks + net->places};
    if (!pnc_run_at_random(f->context, net, requested, &f->steps))
        return false;
    return (f->steps.count - first < requested.steps || remove_repetition(f, first)) &&
           classify_steps(f);
}

/* Tokens that are left over may go on, as long as the final marking stays. */
static bool extend_to_leftover_tokens(follower *f) {
    const size_t first = f->steps.count;
    if (!determine_failure_kind(f))
        return false;
    if (f->failure_kind == PNC_FATE_LEFT_OVER)
        return true;
    pnc_vector_truncate(&f->steps, first);
    return classify_steps(f);
}

/* In a livelock the markings are finitely many, and none is a deadlock. So always firing the first
 * enabled transition leads to one of them a second time. */
static bool find_cycle(follower *f) {
    pnc_explorer *e = &f->state_space.explorer;
    pnc_vector_set seen = {0};
    const size_t first = f->steps.count;
    uint32_t again = PNC_NONE;
    bool ok = true;
    while (ok && (again = pnc_vector_set_find(&seen, pnc_get_span(&e->here))) == PNC_NONE) {
        const uint32_t *step = e->enabled.items;
        while (!pnc_has_arcs(f->result->net, PNC_TRANSITION, *step))
            step++;
        ok = pnc_vector_set_add(f->context, &seen, pnc_get_span(&e->here)) &&
             pnc_vector_push(f->context, &f->steps, *step, PNC_INT(1)) &&
             pnc_explorer_fire(e, *step) && pnc_explorer_visit(e, pnc_get_span(&e->next));
    }
    pnc_vector_set_free(&seen);
    if (!ok || !pnc_vector_append(f->context, &f->cycle,
                                  pnc_get_slice(&f->steps, first + again, f->steps.count)))
        return false;
    pnc_vector_truncate(&f->steps, first + again);
    ok = classify_visited(f);
    f->failure_kind = PNC_FATE_LIVELOCK;
    return ok;
}

static bool follow(follower *f) {
    if (!search(f))
        return false;
    if (f->failure_kind != PNC_FATE_GOES_ON)
        return f->failure_kind == PNC_FATE_DEADLOCK || extend_to_leftover_tokens(f);
    if (!determine_failure_kind(f))
        return false;
    if (f->failure_kind != PNC_FATE_GOES_ON)
        return true;
    if (pnc_state_space_is_complete(&f->state_space))
        return find_cycle(f);
    if (!run_random_suffix(f))
        return false;
    if (f->failure_kind != PNC_FATE_GOES_ON)
        return true;
    pnc_vector_truncate(&f->steps, 0);
    return determine_failure_kind(f);
}

bool pnc_find_fate(pnc_context *context, pnc_result *result) {
    pnc_diagnosis *d = &result->diagnostics->diagnosis;
    follower f = {.context = context, .result = result, .failure_kind = PNC_FATE_GOES_ON};
    const bool ok =
        pnc_state_space_init(context, result->net, pnc_get_span(&result->stuck),
                             &result->question.targets, false, &f.state_space) &&
        pnc_rank_nodes(context, result->net, PNC_BACKWARD, pnc_get_target(result), &f.ranks) &&
        follow(&f) && pnc_run_from_steps(context, pnc_get_span(&f.steps), &d->trace_suffix) &&
        pnc_run_from_steps(context, pnc_get_span(&f.cycle), &d->cycle) &&
        pnc_vector_append(context, &d->end, pnc_get_span(&f.end)) &&
        pnc_find_waits(context, result->net, pnc_get_span(&d->end), pnc_get_target(result),
                       &d->waits) &&
        (d->dead || pnc_find_impossible(context, result->net,
                                        pnc_get_span(&result->question.marking), &d->dead));
    if (ok) {
        d->failure_kind = f.failure_kind;
    } else {
        pnc_run_free(&d->trace_suffix);
        pnc_run_free(&d->cycle);
    }
    pnc_state_space_free(&f.state_space);
    pnc_free(f.ranks);
    pnc_vector_free(&f.steps);
    pnc_vector_free(&f.cycle);
    pnc_vector_free(&f.end);
    pnc_vector_free(&f.change);
    return ok;
}
