#include "search/explicit/state_space.h"

#include "search/tuning.h"

static bool add_marking(pnc_state_space *s, pnc_span marking, uint32_t arrival) {
    s->graph.nodes++;
    s->residual_net.context->progress.markings++;
    return PNC_PUSH(s->residual_net.context, s->arrivals, arrival) &&
           pnc_vector_set_add(s->residual_net.context, &s->explorer.seen, marking);
}

bool pnc_state_space_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                          const pnc_matrix *targets, bool is_reduced, pnc_state_space *s) {
    s->explorer.residual_net = &s->residual_net;
    s->is_reduced = is_reduced;
    const bool ok = pnc_residual_net_init(context, net, origin, (pnc_span){0}, &s->residual_net) &&
                    pnc_explorer_start(&s->explorer) &&
                    pnc_vector_set_add_differences(context, &s->targets, targets, origin) &&
                    add_marking(s, (pnc_span){0}, PNC_NONE);
    s->sets = (pnc_persistent){.context = context, .net = net, .tokens = s->explorer.tokens};
    return ok;
}

/* Heading back to the origin keeps the space small. */
bool pnc_state_space_init_for_deadlocks(pnc_context *context, const pnc_net *net, pnc_span origin,
                                        pnc_state_space *s) {
    pnc_matrix home = {0};
    s->seeks_deadlocks = true;
    const bool ok = pnc_matrix_add_row(context, &home, origin) &&
                    pnc_state_space_init(context, net, origin, &home, true, s);
    pnc_matrix_free(&home);
    return ok;
}

static bool find_gaps(pnc_state_space *s, pnc_span here) {
    pnc_matrix_truncate(&s->gaps, 0);
    for (uint32_t i = 0; i < pnc_count_rows(&s->targets.rows); i++)
        if (!pnc_vector_combine(s->residual_net.context, &s->gaps.entries, PNC_INT(1), here,
                                PNC_INT(-1), pnc_get_row(&s->targets.rows, i)) ||
            !pnc_matrix_end_row(s->residual_net.context, &s->gaps))
            return false;
    return true;
}

static bool choose_any(pnc_state_space *s, pnc_span here) {
    pnc_explorer *e = &s->explorer;
    if (!pnc_explorer_visit(e, here))
        return false;
    pnc_span_add_to(e->tokens, PNC_INT(1), here);
    const bool ok = pnc_choose_any_persistent(&s->sets, &e->enabled);
    pnc_span_add_to(e->tokens, PNC_INT(-1), here);
    return ok;
}

static bool choose_toward_targets(pnc_state_space *s, uint32_t marking, pnc_span here) {
    pnc_explorer *e = &s->explorer;
    pnc_vector_truncate(&e->here, 0);
    pnc_span_add_to(e->tokens, PNC_INT(1), here);
    const bool ok =
        pnc_vector_append(s->residual_net.context, &e->here, here) && find_gaps(s, here) &&
        pnc_choose_persistent(
            &s->sets, &s->gaps,
            marking ? s->persistent_sets.entries.items[s->arrivals.items[marking]].index : PNC_NONE,
            &e->enabled);
    pnc_span_add_to(e->tokens, PNC_INT(-1), here);
    return ok && pnc_charge_work(s->residual_net.context, 4 * pnc_count_entries(here));
}

static bool select_transitions(pnc_state_space *s, uint32_t marking) {
    pnc_explorer *e = &s->explorer;
    const pnc_span here = pnc_get_row(&e->seen.rows, marking);
    if (!s->is_reduced)
        return pnc_explorer_visit(e, here);
    if (pnc_state_space_is_target(s, here))
        return s->seeks_deadlocks ? choose_any(s, here) : pnc_explorer_visit(e, here);
    return choose_toward_targets(s, marking, here) &&
           (e->enabled.count || !s->seeks_deadlocks || choose_any(s, here));
}

bool pnc_state_space_expand(pnc_state_space *s) {
    pnc_context *context = s->residual_net.context;
    pnc_explorer *e = &s->explorer;
    const uint32_t marking = pnc_count_rows(&s->persistent_sets);
    bool ok = select_transitions(s, marking);
    for (size_t i = 0; ok && i < e->enabled.count; i++) {
        if (!pnc_explorer_fire(e, e->enabled.items[i]))
            return false;
        const uint32_t known = pnc_vector_set_find(&e->seen, pnc_get_span(&e->next));
        ok = PNC_PUSH(context, s->graph.edges,
                      (pnc_edge){marking, known == PNC_NONE ? s->graph.nodes : known}) &&
             pnc_vector_push(context, &s->persistent_sets.entries, e->enabled.items[i],
                             PNC_INT(1)) &&
             (known != PNC_NONE ||
              add_marking(s, pnc_get_span(&e->next), (uint32_t)s->graph.edges.count - 1));
    }
    return ok && pnc_matrix_end_row(context, &s->persistent_sets);
}

bool pnc_state_space_find_reaching(const pnc_state_space *s, bool **reaches) {
    pnc_tree toward = {0};
    const bool ok = PNC_NEW(s->residual_net.context, *reaches, s->graph.nodes) &&
                    pnc_explorer_find_paths(&s->explorer, &s->graph, &s->targets.rows, &toward);
    for (size_t i = 0; ok && i < toward.order.count; i++)
        (*reaches)[toward.order.items[i]] = true;
    pnc_tree_free(&toward);
    return ok;
}

bool pnc_state_space_get_path(const pnc_state_space *s, uint32_t marking, pnc_vector *steps) {
    bool ok = true;
    pnc_vector_truncate(steps, 0);
    for (; ok && marking; marking = s->graph.edges.items[s->arrivals.items[marking]].from)
        ok = pnc_vector_push(s->residual_net.context, steps,
                             s->persistent_sets.entries.items[s->arrivals.items[marking]].index,
                             PNC_INT(1));
    pnc_vector_reverse(steps);
    return ok;
}

bool pnc_state_space_is_full(const pnc_state_space *s) {
    const size_t budget = s->residual_net.context->bytes;
    return budget && pnc_state_space_count_bytes(s) >= budget / PNC_SPACE_MEMORY_DIVISOR;
}

size_t pnc_state_space_count_bytes(const pnc_state_space *s) {
    return (s->explorer.seen.rows.entries.count + 2 * s->persistent_sets.entries.count +
            4 * (size_t)s->graph.nodes) *
           sizeof(pnc_entry);
}

void pnc_state_space_free(pnc_state_space *s) {
    if (s->residual_net.net)
        pnc_explorer_free(&s->explorer);
    pnc_residual_net_free(&s->residual_net);
    pnc_persistent_free(&s->sets);
    pnc_vector_set_free(&s->targets);
    pnc_matrix_free(&s->gaps);
    pnc_free(s->graph.edges.items);
    pnc_matrix_free(&s->persistent_sets);
    pnc_free(s->arrivals.items);
    *s = (pnc_state_space){0};
}
