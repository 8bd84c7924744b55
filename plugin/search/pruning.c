#include "search/pruning.h"

#include "checker/rules/result.h"
#include "checker/rules/verify.h"
#include "core/fixpoint.h"
#include "core/witness.h"
#include "net/util/run_editing.h"

#include <inttypes.h>
#include <stdio.h>

bool pnc_pruning_init(pnc_context *context, const pnc_net *net, pnc_span origin, pnc_span other,
                      pnc_pruning *pruning) {
    pruning->remaining = net->transitions;
    return pnc_residual_net_init(context, net, origin, other, &pruning->residual_net) &&
           PNC_NEW(context, pruning->is_removed, net->transitions);
}

bool pnc_pruning_export(pnc_pruning *pruning, pnc_span line, pnc_vector *exported) {
    const pnc_residual_net *s = &pruning->residual_net;
    PNC_EACH (entry, line) {
        uint32_t place = entry->index;
        if ((s->unfolded &&
             !pnc_exclusions_get_place_index(s->context, &pruning->exclusions, s->original,
                                             pnc_get_id(s->net, PNC_PLACE, place), &place)) ||
            !pnc_vector_push(s->context, exported, place, entry->value))
            return false;
    }
    return true;
}

static bool export_rows(pnc_pruning *pruning, const pnc_matrix *lines, pnc_matrix *exported) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < pnc_count_rows(lines); i++)
        ok = pnc_pruning_export(pruning, pnc_get_row(lines, i), &exported->entries) &&
             pnc_matrix_end_row(pruning->residual_net.context, exported);
    return ok;
}

/* Keeps the steps that were added since the last call, or drops them. */
static bool apply_new_exclusions(pnc_pruning *pruning, bool ok) {
    pnc_residual_net *s = &pruning->residual_net;
    if (!ok)
        pnc_exclusions_truncate(&pruning->exclusions, s->step);
    if (s->context->error.status == PNC_REJECTED)
        s->context->error.status = PNC_INTERNAL;
    if (s->step == pruning->exclusions.rules.count)
        return ok;
    s->step = (uint32_t)pruning->exclusions.rules.count;
    pruning->version++;
    pruning->is_stable = false;
    for (uint32_t t = 0; t < s->original->transitions; t++)
        if (!pruning->is_removed[t] && !s->copies[t]) {
            pruning->is_removed[t] = true;
            pruning->remaining--;
            s->context->decided++;
        }
    return true;
}

static bool prune_by_rule(pnc_pruning *pruning, bool (*run)(pnc_fixpoint *)) {
    pnc_residual_net *s = &pruning->residual_net;
    pnc_exclusions found = {0};
    pnc_fixpoint fixpoint = {0};
    bool ok = pnc_fixpoint_init(s->context, s->net, s->support, &found, &fixpoint);
    for (uint32_t t = 0; ok && t < s->net->transitions; t++)
        if (s->is_removed[t])
            pnc_remove_transition(&fixpoint.remaining, t);
    ok = ok && run(&fixpoint) && export_rows(pruning, &found.places, &pruning->exclusions.places);
    for (size_t i = 0; ok && i < found.rules.count; i++)
        ok = PNC_PUSH(s->context, pruning->exclusions.rules, found.rules.items[i]);
    for (size_t i = 0; ok && i < fixpoint.remaining.removed.count; i++)
        pnc_residual_net_remove(s, fixpoint.remaining.removed.items[i]);
    if (apply_new_exclusions(pruning, ok) && run == pnc_fixpoint_run) {
        pnc_ints_free(pruning->flow, pruning->flow_size);
        pruning->flow = fixpoint.remaining.flow;
        pruning->flow_size = s->net->transitions;
        pruning->is_stable = true;
        fixpoint.remaining.flow = nullptr;
    }
    pnc_fixpoint_free(&fixpoint);
    pnc_exclusions_free(&found);
    return ok;
}

bool pnc_prune_by_markability(pnc_pruning *pruning) {
    return prune_by_rule(pruning,
                         pruning->only_dead ? pnc_retain_fireable : pnc_retain_mutually_fireable);
}

bool pnc_prune_by_fixpoint(pnc_pruning *pruning) {
    /* Without counters an unfolding is a strongly connected graph. */
    pruning->is_stable |= pruning->residual_net.unfolded && !pruning->residual_net.counters;
    return pruning->is_stable || prune_by_rule(pruning, pnc_fixpoint_run);
}

static bool add_detailed(pnc_pruning *pruning, pnc_rule rule, pnc_span places,
                         const pnc_rule_detail *step) {
    pnc_context *context = pruning->residual_net.context;
    if (!PNC_PUSH(
            context, pruning->exclusions.details,
            (pnc_rule_detail){.direction = step->direction, .projections = step->projections}))
        return false;
    pnc_rule_detail *kept =
        &pruning->exclusions.details.items[pruning->exclusions.details.count - 1];
    return export_rows(pruning, &step->bounds, &kept->bounds) &&
           export_rows(pruning, &step->markings, &kept->markings) &&
           (!step->prefix || (kept->prefix = pnc_duplicate_string(context, step->prefix))) &&
           pnc_pruning_export(pruning, places, &pruning->exclusions.places.entries) &&
           pnc_exclusions_end_step(context, &pruning->exclusions, rule);
}

bool pnc_prune_by_uncoverability(pnc_pruning *pruning, const pnc_rule_detail *step) {
    return apply_new_exclusions(pruning,
                                add_detailed(pruning, PNC_UNCOVERABLE, (pnc_span){0}, step) &&
                                    pnc_apply_uncoverable(&pruning->residual_net, step));
}

bool pnc_prune_by_exploring(pnc_pruning *pruning, uint64_t marking_count) {
    return apply_new_exclusions(
        pruning,
        add_detailed(pruning, PNC_EXPLORED, (pnc_span){0},
                     &(pnc_rule_detail){.projections = marking_count}) &&
            pnc_apply_explored(&pruning->residual_net, (pnc_span){0}, marking_count, nullptr));
}

static bool is_id_prefix(const pnc_net *net, const char *prefix) {
    for (uint32_t p = 0; p < net->places; p++)
        if (strncmp(pnc_get_id(net, PNC_PLACE, p), prefix, strlen(prefix)) == 0)
            return true;
    return false;
}

bool pnc_prune_by_unfolding(pnc_pruning *pruning, pnc_direction direction, pnc_span forget,
                            const pnc_matrix *dead) {
    pnc_residual_net *s = &pruning->residual_net;
    char prefix[32];
    uint64_t random = s->step, number = pruning->exclusions.details.count + 1;
    do {
        (void)snprintf(prefix, sizeof prefix, "view%" PRIu64 ".", number);
        number = pnc_generate_random(&random);
    } while (is_id_prefix(s->original, prefix) ||
             is_id_prefix(pnc_get_coloured_or_own_net(s->original), prefix));
    const pnc_rule_detail step = {
        .direction = direction, .markings = *dead, .projections = INT32_MAX, .prefix = prefix};
    s->context->progress.phase = "unfolding";
    s->markings_left = UINT64_MAX;
    const bool ok =
        add_detailed(pruning, PNC_UNFOLD, forget, &step) && pnc_apply_unfold(s, forget, &step);
    if (ok)
        pruning->exclusions.details.items[pruning->exclusions.details.count - 1].projections =
            UINT64_MAX - s->markings_left - pnc_count_rows(dead);
    return apply_new_exclusions(pruning, ok);
}

bool pnc_pruning_build_witness(const pnc_pruning *pruning, pnc_span marking, pnc_run *run) {
    const pnc_residual_net *s = &pruning->residual_net;
    const pnc_remaining remaining = {
        s->context,   s->net,        s->support,
        nullptr,      s->is_removed, {.count = s->net->transitions - pruning->remaining},
        pruning->flow};
    pnc_vector start = {0};
    const bool ok = pnc_build_witness(&remaining, &start, run);
    bool covered = ok;
    PNC_EACH (entry, pnc_get_span(&start))
        covered &= !pnc_int_is_less(pnc_span_get_value(marking, entry->index), entry->value);
    if (!covered)
        pnc_run_free(run);
    pnc_vector_free(&start);
    return ok;
}

void pnc_pruning_move_exclusions(pnc_pruning *pruning, size_t steps, pnc_exclusions *exclusions) {
    if (steps < pruning->exclusions.rules.count)
        pnc_exclusions_truncate(&pruning->exclusions, steps);
    *exclusions = pruning->exclusions;
    pruning->exclusions = (pnc_exclusions){0};
}

void pnc_pruning_free(pnc_pruning *pruning) {
    pnc_residual_net_free(&pruning->residual_net);
    pnc_exclusions_free(&pruning->exclusions);
    pnc_free(pruning->is_removed);
    pnc_ints_free(pruning->flow, pruning->flow_size);
    *pruning = (pnc_pruning){0};
}
