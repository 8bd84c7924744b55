/* A spanning tree of the projections turns each edge into a cycle, whose effect is on the counters
 * alone. Euclid's algorithm brings those effects into echelon form. */
#include "search/unfolding/lattice.h"

#include "search/unfolding/control_graph.h"

typedef struct {
    const pnc_residual_net *residual_net;
    pnc_context *context;
    pnc_control control;
    pnc_tree tree;
    pnc_vector *potentials; /* by projection: the effect of the tree's path to it */
    /* By counter: the row that begins there. Past the counters a row says which edges it sums. */
    pnc_vector *basis;
    pnc_vector row, scratch;
    pnc_int quotient;
} lattice;

/* row += factor * other */
static bool add_to_row(lattice *l, pnc_int factor, pnc_span other) {
    pnc_vector_truncate(&l->scratch, 0);
    const bool ok = pnc_vector_combine(l->context, &l->scratch, PNC_INT(1), pnc_get_span(&l->row),
                                       factor, other);
    const pnc_vector former = l->row;
    l->row = l->scratch;
    l->scratch = former;
    return ok &&
           pnc_charge_work(l->context, 8 + l->row.count * (2 + pnc_int_count_bits(factor) / 8));
}

static pnc_span get_effect(const lattice *l, uint32_t edge) {
    return pnc_get_counters(
        l->residual_net, pnc_get_change(l->residual_net->net, l->control.transitions.items[edge]));
}

static bool find_potentials(lattice *l) {
    const pnc_residual_net *s = l->residual_net;
    bool ok =
        pnc_control_build(s, &l->control) &&
        pnc_graph_build_tree(l->context, &l->control.graph,
                             pnc_get_projection(s, pnc_get_span(&s->origin)), false, &l->tree) &&
        PNC_NEW(l->context, l->potentials, l->control.graph.nodes);
    for (size_t i = 1; ok && i < l->tree.order.count; i++) {
        const uint32_t projection = l->tree.order.items[i], edge = l->tree.edge[projection];
        ok = pnc_vector_combine(
            l->context, &l->potentials[projection], PNC_INT(1),
            pnc_get_span(&l->potentials[l->control.graph.edges.items[edge].from]), PNC_INT(1),
            get_effect(l, edge));
    }
    return ok;
}

static bool is_open(const lattice *l) {
    return l->row.count && l->row.items[0].index < l->residual_net->counters;
}

/* Takes as much of the basis off the row as goes. If the row is still open, it is not in the span.
 */
static bool cancel_entry(lattice *l) {
    bool ok = true;
    for (uint32_t leading_index = PNC_NONE; ok && is_open(l) &&
                                            l->row.items[0].index != leading_index &&
                                            l->basis[l->row.items[0].index].count;) {
        leading_index = l->row.items[0].index;
        pnc_int_divide(&l->quotient, l->row.items[0].value, l->basis[leading_index].items[0].value);
        pnc_int_negate(&l->quotient, l->quotient);
        ok = add_to_row(l, l->quotient, pnc_get_span(&l->basis[leading_index]));
    }
    return ok;
}

static bool add_edge(lattice *l, uint32_t edge, bool tracked) {
    const pnc_edge ends = l->control.graph.edges.items[edge];
    pnc_vector_truncate(&l->row, 0);
    bool ok =
        pnc_vector_combine(l->context, &l->row, PNC_INT(1), pnc_get_span(&l->potentials[ends.from]),
                           PNC_INT(-1), pnc_get_span(&l->potentials[ends.to])) &&
        add_to_row(l, PNC_INT(1), get_effect(l, edge)) &&
        (!tracked ||
         pnc_vector_push(l->context, &l->row, l->residual_net->counters + edge, PNC_INT(1)));
    while (ok && (ok = cancel_entry(l)) && is_open(l)) {
        pnc_vector *slot = &l->basis[l->row.items[0].index];
        const pnc_vector former = *slot;
        *slot = l->row;
        l->row = former;
    }
    return ok;
}

/* The row holds the combination of cycles, negated. The tree's edges then balance each projection.
 */
static bool write_counts(lattice *l, pnc_vector *counts) {
    const pnc_residual_net *s = l->residual_net;
    const pnc_edge *edges = l->control.graph.edges.items;
    pnc_int *lack = nullptr;
    if (!PNC_NEW(l->context, lack, l->control.graph.nodes))
        return false;
    bool ok = true;
    lack[pnc_get_projection(s, pnc_get_span(&s->other))] = PNC_INT(1);
    PNC_EACH (entry, pnc_get_span(&l->row)) {
        const uint32_t edge = entry->index - s->counters;
        pnc_int_add(&lack[edges[edge].to], lack[edges[edge].to], entry->value);
        pnc_int_subtract(&lack[edges[edge].from], lack[edges[edge].from], entry->value);
        pnc_int_negate(&l->quotient, entry->value);
        ok = ok &&
             pnc_vector_push(l->context, counts, l->control.transitions.items[edge], l->quotient);
    }
    for (size_t i = l->tree.order.count; ok && i-- > 1;) {
        const uint32_t projection = l->tree.order.items[i], edge = l->tree.edge[projection];
        pnc_int_add(&lack[edges[edge].from], lack[edges[edge].from], lack[projection]);
        ok = pnc_vector_push(l->context, counts, l->control.transitions.items[edge],
                             lack[projection]);
    }
    pnc_vector_normalise(counts, 0);
    pnc_ints_free(lack, l->control.graph.nodes);
    return ok;
}

/* Weighs the counter at which the row stays open, and then each earlier one so that its row of the
 * basis weighs nothing. The row at that counter, if there is one, weighs the modulus. */
static bool compute_counter_weights(lattice *l, pnc_int *weights, pnc_int *modulus) {
    const uint32_t leading_index = l->row.items[0].index;
    pnc_int sum = {0}, scale = {0};
    bool ok = true;
    weights[leading_index] = PNC_INT(1);
    for (uint32_t p = leading_index; ok && p--;) {
        if (!l->basis[p].count)
            continue;
        pnc_span_compute_dot_product(
            &sum, pnc_get_counters(l->residual_net, pnc_get_span(&l->basis[p])), weights);
        pnc_int_compute_gcd(&l->quotient, sum, l->basis[p].items[0].value);
        pnc_int_divide(&scale, l->basis[p].items[0].value, l->quotient);
        pnc_int_divide(&sum, sum, l->quotient);
        if (pnc_int_get_sign(scale) > 0)
            pnc_int_negate(&sum, sum);
        pnc_int_set_absolute(&scale, scale);
        for (uint32_t q = p + 1; q <= leading_index && !pnc_int_is(scale, 1);
             q++, l->context->work++)
            pnc_int_multiply(&weights[q], weights[q], scale);
        pnc_int_set(&weights[p], sum);
        ok = pnc_charge_work(l->context, l->basis[p].count);
    }
    if (l->basis[leading_index].count)
        pnc_int_multiply(modulus, l->basis[leading_index].items[0].value, weights[leading_index]);
    pnc_int_set_absolute(modulus, *modulus);
    pnc_int_clear(&sum);
    pnc_int_clear(&scale);
    return ok;
}

static bool write_invariant(lattice *l, pnc_lattice_answer *answer) {
    const pnc_residual_net *s = l->residual_net;
    pnc_int *weights = nullptr;
    bool ok = PNC_NEW(l->context, weights, s->net->places) &&
              compute_counter_weights(l, weights, &answer->modulus);
    for (uint32_t p = s->counters; ok && p < s->net->places; p++) {
        pnc_span_compute_dot_product(&l->quotient, pnc_get_span(&l->potentials[p - s->counters]),
                                     weights);
        pnc_int_negate(&weights[p], l->quotient);
    }
    for (uint32_t p = 0; ok && !pnc_int_is(answer->modulus, 0) && p < s->net->places; p++) {
        pnc_int_divide(&l->quotient, weights[p], answer->modulus);
        pnc_int_subtract_product(&weights[p], l->quotient, answer->modulus);
    }
    ok = ok && pnc_vector_gather(l->context, &answer->invariant, weights, s->net->places);
    pnc_ints_free(weights, s->net->places);
    return ok;
}

static bool solve_lattice(lattice *l, bool wants_counts, pnc_lattice_answer *answer) {
    const pnc_residual_net *s = l->residual_net;
    const pnc_span origin = pnc_get_span(&s->origin), other = pnc_get_span(&s->other);
    const uint32_t projection = pnc_get_projection(s, other);
    /* No remaining transition touches a projection that the tree lacks. */
    if (projection != l->tree.order.items[0] && l->tree.edge[projection] == PNC_NONE)
        return pnc_vector_push(l->context, &answer->invariant, s->counters + projection,
                               PNC_INT(1));
    bool ok = PNC_NEW(l->context, l->basis, s->counters);
    for (uint32_t edge = 0; ok && edge < l->control.transitions.count; edge++)
        ok = add_edge(l, edge, wants_counts);
    pnc_vector_truncate(&l->row, 0);
    if (!ok ||
        !pnc_vector_combine(l->context, &l->row, PNC_INT(1), pnc_get_counters(s, other),
                            PNC_INT(-1), pnc_get_counters(s, origin)) ||
        !add_to_row(l, PNC_INT(-1), pnc_get_span(&l->potentials[projection])) || !cancel_entry(l))
        return false;
    answer->is_combination = !is_open(l);
    return answer->is_combination ? !wants_counts || write_counts(l, &answer->counts)
                                  : write_invariant(l, answer);
}

bool pnc_lattice_solve(const pnc_residual_net *residual_net, bool wants_counts,
                       pnc_lattice_answer *answer) {
    lattice l = {.residual_net = residual_net, .context = residual_net->context};
    residual_net->context->progress.phase = "looking for an invariant";
    const bool ok = find_potentials(&l) && solve_lattice(&l, wants_counts, answer);
    for (uint32_t projection = 0; l.potentials && projection < l.control.graph.nodes; projection++)
        pnc_vector_free(&l.potentials[projection]);
    for (uint32_t p = 0; l.basis && p < residual_net->counters; p++)
        pnc_vector_free(&l.basis[p]);
    pnc_free(l.potentials);
    pnc_free(l.basis);
    pnc_control_free(&l.control);
    pnc_tree_free(&l.tree);
    pnc_vector_free(&l.row);
    pnc_vector_free(&l.scratch);
    pnc_int_clear(&l.quotient);
    return ok;
}

void pnc_lattice_answer_free(pnc_lattice_answer *answer) {
    pnc_vector_free(&answer->counts);
    pnc_vector_free(&answer->invariant);
    pnc_int_clear(&answer->modulus);
    *answer = (pnc_lattice_answer){0};
}
