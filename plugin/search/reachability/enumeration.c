#include "search/reachability/enumeration.h"

#include "net/util/run_editing.h"
#include "search/tuning.h"

static bool add_node(pnc_enumeration *e, pnc_span marking, pnc_enumeration_node node) {
    pnc_context *context = e->residual_net.context;
    if (pnc_vector_set_find(&e->markings, marking) != PNC_NONE)
        return pnc_charge_work(context, 16 + pnc_count_entries(marking));
    context->progress.markings++;
    return PNC_PUSH(context, e->nodes, node) &&
           pnc_vector_set_add(context, &e->markings, marking) &&
           pnc_charge_work(context, 48 + 2 * pnc_count_entries(marking));
}

bool pnc_enumeration_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                          bool accelerates, pnc_enumeration *e) {
    e->accelerates = accelerates;
    if (!pnc_residual_net_init(context, net, origin, (pnc_span){0}, &e->residual_net) ||
        !PNC_NEW(context, e->is_hidden, net->places))
        return false;
    e->stepper = (pnc_omega_markings){.residual_net = &e->residual_net, .hidden = e->is_hidden};
    return pnc_omega_markings_start(&e->stepper) &&
           add_node(e, origin, (pnc_enumeration_node){PNC_NONE, PNC_NONE, PNC_NONE});
}

bool pnc_enumeration_can_expand(const pnc_enumeration *e) {
    const size_t budget = e->residual_net.context->bytes,
                 bytes =
                     e->markings.rows.entries.capacity * sizeof(pnc_entry) + 48 * e->nodes.count;
    return e->expanded < e->nodes.count && e->nodes.count < PNC_NONE / 2 &&
           (!budget || bytes < budget / PNC_ENUMERATION_MEMORY_DIVISOR);
}

/* Sets `after` to `marking` with PNC_OMEGA wherever it exceeds `smaller`. */
static bool raise_to_omega(pnc_enumeration *e, pnc_span marking, pnc_span smaller,
                           bool *is_raised) {
    pnc_vector *after = &e->stepper.after;
    pnc_vector_truncate(after, 0);
    PNC_EACH (entry, marking) {
        const bool rises = !pnc_is_omega(entry->value) &&
                           pnc_int_is_less(pnc_span_get_value(smaller, entry->index), entry->value);
        *is_raised |= rises;
        if (!pnc_vector_push(e->residual_net.context, after, entry->index,
                             rises ? PNC_OMEGA : entry->value))
            return false;
    }
    return true;
}

/* The accelerated marking covers the node's, so it is then the node's only successor. */
static bool accelerate_node(pnc_enumeration *e, uint32_t node, bool *is_raised) {
    const pnc_span marking = pnc_get_row(&e->markings.rows, node);
    for (uint32_t a = e->nodes.items[node].parent; a != PNC_NONE; a = e->nodes.items[a].parent) {
        const pnc_span ancestor = pnc_get_row(&e->markings.rows, a);
        e->residual_net.context->work += 4;
        if (pnc_count_entries(ancestor) > pnc_count_entries(marking) ||
            !pnc_projection_covers(marking, ancestor))
            continue;
        if (!raise_to_omega(e, marking, ancestor, is_raised))
            return false;
        if (*is_raised) {
            e->has_omega = true;
            return add_node(e, pnc_get_span(&e->stepper.after),
                            (pnc_enumeration_node){node, PNC_NONE, a});
        }
    }
    return true;
}

bool pnc_enumeration_expand(pnc_enumeration *e) {
    const uint32_t node = e->expanded;
    bool is_raised = false;
    if (!pnc_omega_markings_enable(&e->stepper, pnc_get_row(&e->markings.rows, node)) ||
        (e->accelerates && !accelerate_node(e, node, &is_raised)))
        return false;
    for (size_t i = 0; !is_raised && i < e->stepper.enabled.count; i++) {
        const uint32_t t = e->stepper.enabled.items[i];
        if (!pnc_omega_markings_fire(&e->stepper, pnc_get_row(&e->markings.rows, node), t) ||
            !add_node(e, pnc_get_span(&e->stepper.after),
                      (pnc_enumeration_node){node, t, PNC_NONE}))
            return false;
    }
    e->expanded++;
    return true;
}

/* Appends a phase with the transitions of the nodes path[first], path[first - 1], ..., path[last].
 */
static bool append_phase(const pnc_enumeration *e, const uint32_t *path, size_t first, size_t last,
                         bool is_pump, pnc_run *run) {
    pnc_context *context = e->residual_net.context;
    if (!pnc_run_phase(context, run, PNC_INT(1)))
        return false;
    run->items[run->count - 1].is_pump = is_pump;
    for (size_t i = first + 1; i-- > last;) {
        const uint32_t t = e->nodes.items[path[i]].transition;
        if (t != PNC_NONE && !pnc_run_fire(context, run, t, PNC_INT(1)))
            return false;
    }
    return pnc_charge_work(context, first - last);
}

bool pnc_enumeration_build_run(const pnc_enumeration *e, uint32_t node, pnc_run *run) {
    PNC_SCOPED(pnc_free_at) pnc_indices path = {0}; /* from the node up, without the origin */
    for (; node; node = e->nodes.items[node].parent)
        if (!PNC_PUSH(e->residual_net.context, path, node))
            return false;
    for (size_t i = path.count, pending = path.count; i--;) {
        const pnc_enumeration_node *here = &e->nodes.items[path.items[i]];
        const bool is_pump = here->transition == PNC_NONE;
        if (!is_pump && i)
            continue;
        if (pending > i + is_pump && !append_phase(e, path.items, pending - 1, i, false, run))
            return false;
        pending = i;
        size_t top = i;
        while (is_pump && e->nodes.items[path.items[top]].parent != here->loop_start)
            top++;
        if (is_pump && !append_phase(e, path.items, top, i, true, run))
            return false;
    }
    return true;
}

void pnc_enumeration_free(pnc_enumeration *e) {
    if (e->stepper.residual_net)
        pnc_omega_markings_free(&e->stepper);
    pnc_residual_net_free(&e->residual_net);
    pnc_vector_set_free(&e->markings);
    pnc_free(e->nodes.items);
    pnc_free(e->is_hidden);
    *e = (pnc_enumeration){0};
}
