#include "checker/rules/explorer.h"

static bool is_hidden(const pnc_explorer *e, uint32_t place) {
    return e->hidden && e->hidden[place];
}

static bool lacks(const pnc_explorer *e, const pnc_entry *input) {
    return !is_hidden(e, input->index) && pnc_int_is_less(e->tokens[input->index], input->value);
}

static bool register_transition(pnc_explorer *e, uint32_t transition) {
    const pnc_net *net = e->residual_net->net;
    uint32_t blocker = PNC_NONE, busiest = net->places;
    size_t fewest = SIZE_MAX, max = 0;
    PNC_EACH (input, pnc_get_preset(net, e->direction, transition)) {
        const size_t consumers =
            is_hidden(e, input->index)
                ? 0
                : pnc_count_entries(pnc_get_consumers(net, e->direction, input->index));
        const bool blocks_better = lacks(e, input) && consumers < fewest;
        blocker = blocks_better ? input->index : blocker;
        fewest = blocks_better ? consumers : fewest;
        busiest = consumers > max ? input->index : busiest;
        max = consumers > max ? consumers : max;
    }
    uint32_t *list = blocker == PNC_NONE ? &e->standing[busiest] : &e->waiting[blocker];
    const bool first_to_stand = blocker == PNC_NONE && !*list;
    e->next_transition[transition] = *list;
    *list = transition + 1;
    return !first_to_stand || PNC_PUSH(e->residual_net->context, e->stands, busiest);
}

bool pnc_explorer_start(pnc_explorer *e) {
    pnc_context *context = e->residual_net->context;
    const pnc_net *net = e->residual_net->net;
    const size_t lists = (size_t)net->places + 1;
    bool ok = PNC_NEW(context, e->tokens, lists) && PNC_NEW(context, e->waiting, lists) &&
              PNC_NEW(context, e->standing, lists) &&
              PNC_NEW(context, e->next_transition, net->transitions) &&
              pnc_charge_work(context, pnc_count_arcs(net) + lists);
    if (!ok)
        return false;
    pnc_span_add_to(e->tokens, PNC_INT(1), pnc_get_span(&e->residual_net->origin));
    e->tokens[net->places] = PNC_INT(1);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        ok = e->residual_net->is_removed[t] || register_transition(e, t);
    return ok;
}

static bool is_enabled(const pnc_explorer *e, uint32_t transition) {
    PNC_EACH (input, pnc_get_preset(e->residual_net->net, e->direction, transition)) {
        e->residual_net->context->work++;
        if (lacks(e, input))
            return false;
    }
    return true;
}

static bool add_enabled(pnc_explorer *e, uint32_t place, const uint32_t *lists) {
    bool ok = pnc_charge_work(e->residual_net->context, 1);
    for (uint32_t t = pnc_int_is(e->tokens[place], 0) ? 0 : lists[place]; ok && t;
         t = e->next_transition[t - 1])
        ok = !is_enabled(e, t - 1) || PNC_PUSH(e->residual_net->context, e->enabled, t - 1);
    return ok;
}

bool pnc_explorer_visit(pnc_explorer *e, pnc_span difference) {
    pnc_vector_truncate(&e->here, 0);
    e->enabled.count = 0;
    bool ok = pnc_vector_append(e->residual_net->context, &e->here, difference) &&
              PNC_RESERVE(e->residual_net->context, e->enabled, 1);
    pnc_span_add_to(e->tokens, PNC_INT(1), difference);
    e->residual_net->context->work += 2 * pnc_span_count_words(difference);
    for (size_t i = 0; ok && i < e->stands.count; i++)
        ok = add_enabled(e, e->stands.items[i], e->standing);
    PNC_EACH (entry, difference)
        ok = ok && add_enabled(e, entry->index, e->waiting);
    pnc_span_add_to(e->tokens, PNC_INT(-1), difference);
    if (ok)
        qsort(e->enabled.items, e->enabled.count, sizeof *e->enabled.items, pnc_compare_indices);
    return ok;
}

bool pnc_explorer_set_successor(pnc_explorer *e, pnc_span base, pnc_int factor, pnc_span change) {
    size_t kept = 0;
    pnc_vector_truncate(&e->next, 0);
    const bool ok =
        pnc_vector_combine(e->residual_net->context, &e->next, PNC_INT(1), base, factor, change);
    for (size_t i = 0; i < e->next.count; i++)
        if (is_hidden(e, e->next.items[i].index))
            pnc_int_clear(&e->next.items[i].value);
        else
            e->next.items[kept++] = e->next.items[i];
    e->next.count = kept;
    return ok && pnc_charge_work(e->residual_net->context, 24 + 2 * (pnc_span_count_words(base) +
                                                                     pnc_span_count_words(change)));
}

bool pnc_explorer_fire(pnc_explorer *e, uint32_t transition) {
    return pnc_explorer_set_successor(e, pnc_get_span(&e->here), pnc_get_sign(e->direction),
                                      pnc_get_change(e->residual_net->net, transition));
}

bool pnc_explorer_find_paths(const pnc_explorer *e, const pnc_graph *graph,
                             const pnc_matrix *targets, pnc_tree *toward) {
    pnc_context *context = e->residual_net->context;
    pnc_indices roots = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < pnc_count_rows(targets); i++) {
        const uint32_t node = pnc_vector_set_find(&e->seen, pnc_get_row(targets, i));
        ok = node == PNC_NONE || PNC_PUSH(context, roots, node);
    }
    ok = ok && pnc_graph_build_forest(context, graph, roots.items, roots.count, true, toward);
    pnc_free(roots.items);
    return ok;
}

void pnc_explorer_free(pnc_explorer *e) {
    pnc_vector_set_free(&e->seen);
    pnc_free(e->enabled.items);
    pnc_vector_free(&e->here);
    pnc_vector_free(&e->next);
    pnc_ints_free(e->tokens, e->residual_net->net->places);
    pnc_free(e->waiting);
    pnc_free(e->standing);
    pnc_free(e->next_transition);
    pnc_free(e->stands.items);
}
