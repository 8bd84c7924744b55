#include "search/reachability/covering.h"

#include "checker/rules/verify.h"
#include "net/restart.h"
#include "search/tuning.h"

bool pnc_append_uncoverable_step(pnc_context *context, pnc_exclusions *exclusions,
                                 const pnc_matrix *bounds, const pnc_matrix *markings) {
    const size_t count = exclusions->rules.count;
    if (!pnc_count_rows(bounds) && !pnc_count_rows(markings))
        return true;
    if (!PNC_PUSH(context, exclusions->details, (pnc_rule_detail){0}))
        return false;
    pnc_rule_detail *detail = &exclusions->details.items[exclusions->details.count - 1];
    if (pnc_matrix_add_differences(context, &detail->bounds, bounds, (pnc_span){0}) &&
        pnc_matrix_add_differences(context, &detail->markings, markings, (pnc_span){0}) &&
        pnc_exclusions_end_step(context, exclusions, PNC_UNCOVERABLE))
        return true;
    pnc_exclusions_truncate(exclusions, count);
    return false;
}

bool pnc_append_explored_step(pnc_context *context, pnc_exclusions *exclusions,
                              uint64_t marking_count) {
    return PNC_PUSH(context, exclusions->details,
                    (pnc_rule_detail){.projections = marking_count}) &&
           pnc_exclusions_end_step(context, exclusions, PNC_EXPLORED);
}

/* The run ends with the probe, which changes nothing. */
static bool store_run(pnc_covering *c, pnc_run *run) {
    for (size_t i = 0; i < run->count; i++) {
        pnc_vector *fire = &run->items[i].fire;
        while (fire->count && fire->items[fire->count - 1].index >= c->net->transitions)
            pnc_vector_truncate(fire, fire->count - 1);
    }
    if (!PNC_PUSH(c->context, c->runs, *run))
        return false;
    *run = (pnc_run){0};
    return true;
}

static bool try_probes(pnc_covering *c, pnc_backward *backward, uint32_t count, uint64_t work,
                       pnc_coverage *coverage) {
    const uint64_t min = PNC_MIN_ATTEMPT +
                         PNC_MIN_ATTEMPT_FOR_AN_ARC * (uint64_t)pnc_count_arcs(c->net),
                   allowed = work / count > min ? work / count : min;
    uint64_t wasted = 0;
    for (uint32_t i = 0; i < count && wasted < work; i++) {
        const uint32_t index = (uint32_t)(c->next++ % count);
        const uint64_t began = c->context->work;
        PNC_SCOPED(pnc_run_free) pnc_run run = {0};
        for (int attempt = 0; attempt < 2 && coverage[index] == PNC_UNSETTLED; attempt++)
            if (!pnc_backward_try_target(backward, c->net->transitions + index, !attempt, allowed,
                                         &coverage[index], &run))
                return false;
        if (coverage[index] == PNC_ENABLED && !store_run(c, &run))
            return false;
        wasted += (c->context->work - began) / (coverage[index] == PNC_UNSETTLED ? 1 : 4);
    }
    return true;
}

static bool search_probed_net(pnc_covering *c, const pnc_net *probed, uint64_t work,
                              pnc_coverage *coverage) {
    PNC_SCOPED(pnc_residual_net_free) pnc_residual_net residual_net = {0};
    PNC_SCOPED(pnc_backward_free) pnc_backward backward = {0};
    return pnc_residual_net_init(c->context, probed, c->origin, (pnc_span){0}, &residual_net) &&
           pnc_apply_exclusions(&residual_net, c->exclusions) &&
           pnc_backward_init(&residual_net, PNC_FORWARD, &backward) &&
           try_probes(c, &backward, probed->transitions - c->net->transitions, work, coverage) &&
           pnc_append_uncoverable_step(c->context, c->exclusions, &backward.proved.bounds,
                                       &backward.proved.markings);
}

bool pnc_try_covering(pnc_covering *c, const pnc_matrix *markings, uint64_t work,
                      pnc_coverage *coverage) {
    pnc_net *probed = nullptr;
    if (!pnc_count_rows(markings))
        return true;
    memset(coverage, 0, pnc_count_rows(markings) * sizeof *coverage);
    const bool ok = (c->exclusions->rules.count ||
                     pnc_exclusions_end_step(c->context, c->exclusions, PNC_MARKABLE)) &&
                    pnc_add_probes(c->context, c->net, markings, &probed) &&
                    pnc_charge_work(c->context, 16 * pnc_count_arcs(probed)) &&
                    search_probed_net(c, probed, work, coverage);
    pnc_net_free(probed);
    return ok;
}
