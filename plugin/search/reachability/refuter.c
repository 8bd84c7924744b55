#include "search/reachability/refuter.h"

#include "checker/rules/verify.h"
#include "net/extension.h"
#include "net/restart.h"
#include "search/tuning.h"

static bool start_search(pnc_refuter *r) {
    const pnc_covering *c = &r->covering;
    PNC_SCOPED(pnc_residual_net_free) pnc_residual_net residual_net = {0};
    const bool has_probes = pnc_count_rows(&r->uncoverable);
    return (!has_probes || pnc_add_probes(c->context, c->net, &r->uncoverable, &r->probed)) &&
           pnc_residual_net_init(c->context, has_probes ? r->probed : c->net, c->origin,
                                 (pnc_span){0}, &residual_net) &&
           pnc_apply_exclusions(&residual_net, &r->exclusions) &&
           pnc_refutation_search_init(&residual_net, r->goal, &r->search);
}

bool pnc_refuter_learn(pnc_refuter *r, uint64_t work) {
    return (r->search.ranking_function.is_given || start_search(r)) &&
           pnc_ranking_function_search_step(&r->search, work, PNC_MAX_PROGRAM * work);
}

/* Appends the tokens of the candidate by which a node holds, or fails. A condition that more tokens
 * only harm adds none. With nullptr for `point` it appends those that every such marking has. */
// NOLINTNEXTLINE(misc-no-recursion): the readers bound the depth
static bool append_needed_tokens(pnc_refuter *r, const pnc_int *point, uint32_t node, bool holds,
                                 pnc_int *needed) {
    const pnc_net *net = r->covering.net;
    const pnc_formula_node *n = &r->goal->items[node];
    const bool needs_all = n->operation == PNC_NOT || (n->operation == PNC_AND) == holds;
    const bool is_sum = n->operation == PNC_SUM_AT_MOST;
    PNC_SCOPED(pnc_int_clear) pnc_int count = {0};
    if (!point && n->terms.count > 1)
        return true;
    PNC_EACH (term, pnc_get_span(&n->terms)) {
        if (is_sum && (pnc_int_get_sign(term->value) < 0) == holds) {
            pnc_int_add(&count, n->max, PNC_INT(!holds));
            pnc_int_divide_up(&count, count, term->value);
            pnc_int_raise(&needed[term->index],
                          point && n->terms.count > 1 ? point[term->index] : count);
        } else if (!is_sum && holds &&
                   (!point || pnc_is_enabled(net, PNC_FORWARD, term->index, point))) {
            PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, term->index))
                pnc_int_raise(&needed[input->index], input->value);
            break;
        }
    }
    holds ^= n->operation == PNC_NOT;
    PNC_EACH_SUBFORMULA (child, r->goal, node)
        if (needs_all || (point && pnc_formula_holds(net, r->goal, child, point) == holds)) {
            if (!append_needed_tokens(r, point, child, holds, needed))
                return false;
            if (!needs_all)
                break;
        }
    return pnc_charge_work(r->covering.context, n->size);
}

static bool add_target(pnc_refuter *r, const pnc_int *tokens) {
    pnc_context *context = r->covering.context;
    for (uint32_t p = 0; p < r->covering.net->places; p++)
        if (pnc_int_get_sign(tokens[p]) > 0 &&
            !pnc_vector_push(context, &r->targets.entries, p, tokens[p]))
            return false;
    return pnc_matrix_end_row(context, &r->targets);
}

static bool list_targets(pnc_refuter *r, const pnc_int *point) {
    const uint32_t places = r->covering.net->places;
    pnc_int *needed = nullptr;
    pnc_matrix_truncate(&r->targets, 0);
    const bool ok = PNC_NEW(r->covering.context, needed, places) &&
                    append_needed_tokens(r, point, 0, true, needed) && add_target(r, needed) &&
                    (!point || add_target(r, point));
    pnc_ints_free(needed, places);
    return ok;
}

/* The minimal markings of the last step that the target covers say more than the target does. */
static bool record_uncoverable(pnc_refuter *r, pnc_span target, size_t earlier_details) {
    const pnc_matrix *proved = r->exclusions.details.count > earlier_details
                                   ? &r->exclusions.details.items[earlier_details].markings
                                   : &(pnc_matrix){0};
    const uint32_t known = pnc_count_rows(&r->uncoverable);
    for (uint32_t i = 0; i < pnc_count_rows(proved) &&
                         pnc_count_rows(&r->uncoverable) < known + PNC_MAX_NEW_UNCOVERABLE;
         i++)
        if (pnc_span_covers(target, pnc_get_row(proved, i)) &&
            !pnc_matrix_add_row(r->covering.context, &r->uncoverable, pnc_get_row(proved, i)))
            return false;
    return pnc_count_rows(&r->uncoverable) > known ||
           pnc_matrix_add_row(r->covering.context, &r->uncoverable, target);
}

bool pnc_refuter_test_candidate(pnc_refuter *r, uint64_t work) {
    const size_t earlier_details = r->exclusions.details.count;
    const bool has_candidate = pnc_refuter_has_candidate(r);
    const uint32_t count = has_candidate ? 2 : 1;
    pnc_coverage coverage[2] = {0};
    if (pnc_count_rows(&r->targets) != count) {
        r->are_targets_settled = false;
        if (!list_targets(r, has_candidate ? r->search.equation.point : nullptr))
            return false;
    }
    if (r->are_targets_settled || !pnc_count_entries(pnc_get_row(&r->targets, count - 1)))
        return true;
    if (!pnc_try_covering(&r->covering, &r->targets, work, coverage))
        return false;
    r->are_targets_settled = coverage[0] != PNC_UNSETTLED && coverage[count - 1] != PNC_UNSETTLED;
    for (uint32_t i = 0; i < count; i++) {
        if (coverage[i] != PNC_NEVER_ENABLED ||
            pnc_matrix_find(&r->uncoverable, pnc_get_row(&r->targets, i)) != PNC_NONE)
            continue;
        const bool ok = record_uncoverable(r, pnc_get_row(&r->targets, i), earlier_details);
        pnc_refuter_restart(r);
        return ok;
    }
    return true;
}

void pnc_refuter_restart(pnc_refuter *r) {
    pnc_ranking_function_search_free(&r->search);
    pnc_net_free(r->probed);
    r->probed = nullptr;
    pnc_matrix_truncate(&r->targets, 0);
}

bool pnc_refuter_move_to_result(pnc_refuter *r, pnc_result *result) {
    pnc_formula_refutation *no = &result->formula_refutation;
    char prefix[PNC_PREFIX_SIZE];
    pnc_choose_prefix(result->net, "f", '.', prefix);
    no->facts = r->search.ranking_function;
    no->uncoverable = r->uncoverable;
    result->exclusions = r->exclusions;
    r->search.ranking_function = (pnc_ranking_function){0};
    r->uncoverable = (pnc_matrix){0};
    r->exclusions = (pnc_exclusions){0};
    return (no->prefix = pnc_duplicate_string(r->covering.context, prefix));
}

void pnc_refuter_free(pnc_refuter *r) {
    pnc_refuter_restart(r);
    pnc_matrix_free(&r->targets);
    pnc_matrix_free(&r->uncoverable);
    pnc_exclusions_free(&r->exclusions);
    pnc_runs_free(&r->covering.runs);
    *r = (pnc_refuter){0};
}
