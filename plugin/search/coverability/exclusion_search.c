#include "search/coverability/exclusion_search.h"

#include "checker/rules/omega_markings.h"
#include "search/coverability/backward.h"
#include "search/frontier.h"
#include "search/tuning.h"

typedef struct {
    pnc_exclusion_search *exclusion_search;
    pnc_residual_net *residual_net;
    pnc_direction direction;
    pnc_indices candidates; /* the most important first */
    pnc_backward backward;
} turn;

/* How many transitions depend on this one to undo what they do to some place. */
static float get_importance(const pnc_net *net, const uint32_t *movers, uint32_t transition) {
    float max = 0;
    PNC_EACH (change, pnc_get_change(net, transition)) {
        const size_t own = 2 * (size_t)change->index + (pnc_int_get_sign(change->value) > 0);
        const float ratio = (float)movers[own ^ 1] / (float)movers[own];
        max = ratio > max ? ratio : max;
    }
    return max;
}

/* Those that could end a cycle count for more, since every cycle needs one. */
static bool list_candidates(turn *t, const bool *cyclic, const bool *enabled) {
    const pnc_residual_net *s = t->residual_net;
    pnc_frontier heap = {0};
    uint32_t *movers = nullptr;
    bool ok = PNC_NEW(s->context, movers, 2 * (size_t)s->net->places);
    for (uint32_t k = 0; ok && k < s->net->transitions; k++)
        PNC_EACH (change, s->is_removed[k] ? (pnc_span){0} : pnc_get_change(s->net, k))
            movers[2 * (size_t)change->index + (pnc_int_get_sign(change->value) > 0)]++;
    for (uint32_t k = 0; ok && k < s->net->transitions; k++) {
        const uint32_t original = pnc_get_original(s, k);
        if (!s->is_removed[k] && !t->exclusion_search->is_enabled[t->direction][original] &&
            !(cyclic && cyclic[original]) && !(enabled && enabled[original]))
            ok = pnc_frontier_push(
                s->context, &heap,
                (pnc_candidate){-get_importance(s->net, movers, k) *
                                    (pnc_projection_covers(pnc_get_span(&s->origin),
                                                           pnc_get_postset(s->net, t->direction, k))
                                         ? (float)PNC_ENDING_WORK
                                         : 1),
                                k});
    }
    while (ok && heap.count)
        ok = PNC_PUSH(s->context, t->candidates, pnc_frontier_pop(&heap)) &&
             pnc_charge_work(s->context, 32);
    pnc_free(heap.items);
    pnc_free(movers);
    return ok;
}

static bool try_transition(turn *t, uint32_t transition, uint64_t work) {
    pnc_exclusion_search *exclusion_search = t->exclusion_search;
    const uint32_t original = pnc_get_original(t->residual_net, transition);
    uint64_t *tried = &exclusion_search->tried[t->direction][original];
    pnc_coverage coverage = PNC_UNSETTLED;
    pnc_run run = {0};
    if (work < 2 * *tried || exclusion_search->is_enabled[t->direction][original])
        return true;
    bool ok = true;
    for (int focused = 0; ok && focused < 2 && coverage == PNC_UNSETTLED; focused++)
        ok = pnc_backward_try_target(&t->backward, transition, !focused, work / 2, &coverage, &run);
    if (coverage == PNC_UNSETTLED)
        *tried = work;
    PNC_EACH (step, run.count ? pnc_get_span(&run.items[0].fire) : (pnc_span){0})
        exclusion_search->is_enabled[t->direction][step->index] = true;
    if (ok && t->direction == PNC_FORWARD && !exclusion_search->candidate_trace.count)
        exclusion_search->candidate_trace = run;
    else
        pnc_run_free(&run);
    return ok;
}

/* Half of the work goes deep into the first few candidates, and half goes over all of them. Only
 * work that proves nothing counts. */
static bool try_all_transitions(turn *t, uint64_t work) {
    pnc_context *context = t->residual_net->context;
    const uint64_t min = PNC_MIN_ATTEMPT + PNC_MIN_ATTEMPT_FOR_AN_ARC *
                                               (uint64_t)pnc_count_arcs(t->residual_net->net),
                   time_slice = work / 2 / t->candidates.count;
    bool ok = true;
    for (int deep = 1; deep >= 0; deep--) {
        uint64_t wasted = 0;
        for (size_t i = 0; ok && i < t->candidates.count && wasted < work / 2; i++) {
            const uint64_t began = context->work, allowed = deep ? (work / 2 - wasted) / 2
                                                            : time_slice > min ? time_slice
                                                                               : min;
            ok = allowed < min || try_transition(t, t->candidates.items[i], allowed);
            wasted += (context->work - began) /
                      (t->backward.is_uncoverable[t->candidates.items[i]] ? 4 : 1);
        }
    }
    return ok;
}

static bool run_slice(pnc_exclusion_search *exclusion_search, pnc_pruning *pruning,
                      pnc_direction direction, const bool *cyclic, const bool *enabled,
                      uint64_t work) {
    pnc_context *context = pruning->residual_net.context;
    const uint32_t originals = pruning->residual_net.original->transitions;
    turn t = {.exclusion_search = exclusion_search,
              .residual_net = &pruning->residual_net,
              .direction = direction};
    if (work < PNC_MIN_TURN_FOR_AN_ARC * (uint64_t)pnc_count_arcs(pruning->residual_net.net))
        return true;
    bool ok = (exclusion_search->tried[direction] ||
               (PNC_NEW(context, exclusion_search->is_enabled[direction], originals) &&
                PNC_NEW(context, exclusion_search->tried[direction], originals))) &&
              list_candidates(&t, cyclic, enabled);
    if (ok && t.candidates.count)
        ok = pnc_backward_init(&pruning->residual_net, direction, &t.backward) &&
             try_all_transitions(&t, work);
    const pnc_rule_detail step = {.direction = direction,
                                  .bounds = t.backward.proved.bounds,
                                  .markings = t.backward.proved.markings};
    if (ok && (pnc_count_rows(&step.bounds) || pnc_count_rows(&step.markings))) {
        ok = pnc_prune_by_uncoverability(pruning, &step) && pnc_prune_by_markability(pruning);
        /* A smaller net deserves new attempts. */
        for (uint32_t k = 0; k < originals; k++)
            exclusion_search->tried[direction][k] /= 2;
    }
    pnc_backward_free(&t.backward);
    pnc_free(t.candidates.items);
    return ok;
}

bool pnc_exclusion_search_step(pnc_exclusion_search *exclusion_search, pnc_pruning *pruning,
                               const bool *cyclic, const bool *enabled, uint64_t work) {
    const size_t version = pruning->version;
    if (pruning->only_dead)
        return run_slice(exclusion_search, pruning, PNC_FORWARD, cyclic, enabled, work);
    return run_slice(exclusion_search, pruning, PNC_FORWARD, cyclic, enabled,
                     work - work / PNC_REVERSED_DIVISOR) &&
           run_slice(exclusion_search, pruning, PNC_BACKWARD, cyclic, nullptr,
                     work / (version == pruning->version ? PNC_REVERSED_DIVISOR
                                                         : PNC_LATE_REVERSED_DIVISOR));
}

void pnc_exclusion_search_free(pnc_exclusion_search *exclusion_search) {
    for (size_t i = 0; i < 2; i++) {
        pnc_free(exclusion_search->is_enabled[i]);
        pnc_free(exclusion_search->tried[i]);
    }
    pnc_run_free(&exclusion_search->candidate_trace);
}
