#include "checker/rules/uncoverable_set.h"

bool pnc_uncoverable_set_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                              pnc_uncoverable_set *set) {
    *set = (pnc_uncoverable_set){.context = context, .places = net->places, .origin = origin};
    return PNC_NEW(context, set->weights, net->places) &&
           PNC_NEW(context, set->roots, net->places) && pnc_charge_work(context, net->places);
}

bool pnc_uncoverable_set_add_bound(pnc_uncoverable_set *set, pnc_span weights) {
    const uint32_t bound = pnc_count_rows(&set->bounds);
    bool ok = pnc_vector_push(set->context, &set->caps, bound, PNC_INT(0)) &&
              pnc_vector_push(set->context, &set->loads, bound, PNC_INT(0));
    PNC_EACH (weight, weights) {
        ok =
            ok && pnc_vector_push(set->context, &set->weights[weight->index], bound, weight->value);
        if (ok)
            pnc_int_add_product(&set->caps.items[bound].value, weight->value,
                                pnc_span_get_value(set->origin, weight->index));
    }
    return ok && pnc_matrix_add_row(set->context, &set->bounds, weights) &&
           pnc_charge_work(set->context, pnc_int_count_words(set->caps.items[bound].value));
}

bool pnc_uncoverable_set_add_marking(pnc_uncoverable_set *set, pnc_span marking) {
    uint32_t at = 0;
    /* Storage to search the whole tree, so that a search cannot fail. */
    if (!PNC_RESERVE(set->context, set->nodes, pnc_count_entries(marking)) ||
        !PNC_RESERVE(set->context, set->pending, set->nodes.count + pnc_count_entries(marking)))
        return false;
    PNC_EACH (entry, marking) {
        pnc_trie_node *nodes = set->nodes.items;
        uint32_t *list = at ? &nodes[at - 1].child : &set->roots[entry->index];
        for (at = *list; at && (nodes[at - 1].needs.index != entry->index ||
                                pnc_int_compare(nodes[at - 1].needs.value, entry->value) != 0);
             set->context->work++)
            at = nodes[at - 1].sibling;
        if (!at) {
            nodes[set->nodes.count++] =
                (pnc_trie_node){{entry->index, pnc_int_copy(entry->value)}, 0, *list, 0};
            at = *list = (uint32_t)set->nodes.count;
        }
    }
    set->nodes.items[at - 1].marking = pnc_count_rows(&set->markings) + 1;
    return pnc_matrix_add_row(set->context, &set->markings, marking);
}

/* Sets `loads` to the weight of a vector under each bound. */
static bool accumulate_loads(pnc_uncoverable_set *set, pnc_span vector) {
    PNC_EACH (entry, vector)
        PNC_EACH (weight, pnc_get_span(&set->weights[entry->index]))
            if (!pnc_accumulate_product(set->context, &set->loads.items[weight->index].value,
                                        weight->value, entry->value))
                return false;
    return pnc_charge_work(set->context, pnc_count_entries(vector));
}

static void clear_loads(pnc_uncoverable_set *set, pnc_span vector) {
    PNC_EACH (entry, vector) {
        set->context->work += set->weights[entry->index].count;
        PNC_EACH (weight, pnc_get_span(&set->weights[entry->index]))
            pnc_int_clear(&set->loads.items[weight->index].value);
    }
}

uint32_t pnc_uncoverable_set_bound(pnc_uncoverable_set *set, pnc_span tokens) {
    uint32_t passed = PNC_NONE;
    if (accumulate_loads(set, tokens))
        PNC_EACH (entry, tokens)
            PNC_EACH (weight, pnc_get_span(&set->weights[entry->index]))
                if (pnc_int_is_less(set->caps.items[weight->index].value,
                                    set->loads.items[weight->index].value))
                    passed = weight->index;
    clear_loads(set, tokens);
    return passed;
}

uint32_t pnc_uncoverable_set_find_raised_bound(pnc_uncoverable_set *set, pnc_span change,
                                               pnc_direction direction) {
    const int rising = pnc_int_get_sign(pnc_get_sign(direction));
    uint32_t raised = PNC_NONE;
    if (accumulate_loads(set, change))
        PNC_EACH (entry, change)
            PNC_EACH (weight, pnc_get_span(&set->weights[entry->index]))
                if (pnc_int_get_sign(set->loads.items[weight->index].value) == rising)
                    raised = weight->index;
    clear_loads(set, change);
    return raised;
}

uint32_t pnc_uncoverable_set_get_marking(pnc_uncoverable_set *set, pnc_span tokens,
                                         uint32_t except) {
    uint32_t *pending = set->pending.items;
    size_t count = 0;
    PNC_EACH (entry, tokens)
        if (set->roots[entry->index])
            pending[count++] = set->roots[entry->index];
    while (count) {
        const pnc_trie_node *node = &set->nodes.items[pending[--count] - 1];
        set->context->work += 3;
        if (node->sibling)
            pending[count++] = node->sibling;
        if (pnc_int_is_less(pnc_span_get_value(tokens, node->needs.index), node->needs.value))
            continue;
        if (node->marking && node->marking - 1 != except)
            return node->marking - 1;
        if (node->child)
            pending[count++] = node->child;
    }
    return PNC_NONE;
}

bool pnc_is_uncoverable(pnc_uncoverable_set *set, pnc_span tokens) {
    return pnc_uncoverable_set_bound(set, tokens) != PNC_NONE ||
           pnc_uncoverable_set_get_marking(set, tokens, PNC_NONE) != PNC_NONE;
}

bool pnc_compute_predecessor(pnc_context *context, const pnc_net *net, pnc_direction direction,
                             uint32_t transition, pnc_span marking, pnc_vector *before) {
    pnc_vector_truncate(before, 0);
    bool ok = pnc_vector_combine(context, before, PNC_INT(1), marking, PNC_INT(-1),
                                 pnc_get_postset(net, direction, transition));
    for (size_t i = 0; i < before->count; i++)
        pnc_int_raise(&before->items[i].value, PNC_INT(0));
    ok = ok && pnc_vector_append(context, before, pnc_get_preset(net, direction, transition));
    pnc_vector_normalise(before, 0);
    return ok && pnc_charge_work(context, 16 + 4 * pnc_span_count_words(pnc_get_span(before)));
}

void pnc_uncoverable_set_free(pnc_uncoverable_set *set) {
    for (uint32_t p = 0; set->weights && p < set->places; p++)
        pnc_vector_free(&set->weights[p]);
    for (size_t i = 0; i < set->nodes.count; i++)
        pnc_int_clear(&set->nodes.items[i].needs.value);
    pnc_matrix_free(&set->bounds);
    pnc_matrix_free(&set->markings);
    pnc_free(set->weights);
    pnc_vector_free(&set->caps);
    pnc_vector_free(&set->loads);
    pnc_free(set->roots);
    pnc_free(set->nodes.items);
    pnc_free(set->pending.items);
    *set = (pnc_uncoverable_set){0};
}
