#include "search/unfolding/pumping.h"

#include "base/vector_set.h"
#include "checker/rules/omega_markings.h"
#include "search/frontier.h"

/* It follows its parent by a transition, or by repeating the steps since an ancestor. */
typedef struct {
    uint32_t parent, transition, ancestor, depth;
    uint64_t places; /* a bit for each marked place, modulo 64 */
} node;

typedef struct {
    pnc_context *context;
    pnc_moves *moves;
    pnc_pumping *pumping;
    pnc_omega_markings omega_markings; /* the projections with an omega */
    pnc_vector_set projections;        /* by node */
    PNC_ARRAY(node) nodes;
    pnc_frontier frontier;
    pnc_vector here;
    uint32_t pump; /* a node above the root, or PNC_NONE */
} tree;

static pnc_span get_projection(const tree *t, uint32_t index) {
    return pnc_get_row(&t->projections.rows, index);
}

/* Puts an omega where the projection has more than an ancestor that it covers. Says whether it did.
 */
static bool accelerate_marking(pnc_vector *projection, pnc_span ancestor) {
    bool any = false;
    if (!pnc_projection_covers(pnc_get_span(projection), ancestor))
        return false;
    for (size_t i = 0; i < projection->count; i++)
        if (pnc_int_is_less(pnc_span_get_value(ancestor, projection->items[i].index),
                            projection->items[i].value) &&
            !pnc_is_omega(projection->items[i].value)) {
            pnc_int_set(&projection->items[i].value, PNC_OMEGA);
            any = true;
        }
    return any;
}

static uint32_t find_ancestor(tree *t, uint32_t index, pnc_vector *projection) {
    const node *nodes = t->nodes.items;
    for (uint32_t above = nodes[index].parent; above != PNC_NONE; above = nodes[above].parent) {
        const bool may_cover = !(nodes[above].places & ~nodes[index].places);
        t->context->work += may_cover ? 8 : 1;
        if (may_cover && accelerate_marking(projection, get_projection(t, above)))
            return above;
    }
    return PNC_NONE;
}

/* Nodes with more omegas come first, since they make the others needless. */
static bool enqueue_node(tree *t, uint32_t index) {
    float omegas = 0;
    PNC_EACH (entry, get_projection(t, index))
        omegas += (float)pnc_is_omega(entry->value);
    t->pumping->is_unbounded |= omegas > 0;
    return (omegas == 0 || pnc_omega_markings_add(&t->omega_markings, get_projection(t, index))) &&
           pnc_frontier_push(
               t->context, &t->frontier,
               (pnc_candidate){(float)t->nodes.items[index].depth - 4096 * omegas, index});
}

/* Adds the projection in `ω-markings.after`, and what accelerating makes of it. */
static bool add_projection(tree *t, node made) {
    pnc_vector *projection = &t->omega_markings.after;
    PNC_EACH (entry, pnc_get_span(projection))
        made.places |= UINT64_C(1) << entry->index % 64;
    while (pnc_vector_set_find(&t->projections, pnc_get_span(projection)) == PNC_NONE &&
           pnc_find_covering_omega_marking(&t->omega_markings, pnc_get_span(projection)) ==
               PNC_NONE) {
        const uint32_t index = (uint32_t)t->nodes.count;
        if (!PNC_PUSH(t->context, t->nodes, made) ||
            !pnc_vector_set_add(t->context, &t->projections, pnc_get_span(projection)) ||
            !pnc_charge_work(t->context, 64))
            return false;
        if (index && pnc_projection_covers(pnc_get_span(projection), get_projection(t, 0))) {
            t->pump = index;
            return true;
        }
        const uint32_t ancestor = find_ancestor(t, index, projection);
        if (ancestor == PNC_NONE)
            return enqueue_node(t, index);
        made = (node){index, PNC_NONE, ancestor, made.depth, made.places};
    }
    return true;
}

static bool is_outdone(const tree *t, pnc_span projection) {
    const uint32_t over = pnc_find_covering_omega_marking(&t->omega_markings, projection);
    return over != PNC_NONE &&
           !pnc_span_equal(projection, pnc_get_row(&t->omega_markings.listed, over));
}

static bool expand_node(tree *t, uint32_t index) {
    pnc_omega_markings *c = &t->omega_markings;
    if (is_outdone(t, get_projection(t, index)))
        return true;
    pnc_vector_truncate(&t->here, 0);
    bool ok = pnc_vector_append(t->context, &t->here, get_projection(t, index)) &&
              pnc_omega_markings_enable(c, pnc_get_span(&t->here));
    for (size_t i = 0; ok && t->pump == PNC_NONE && i < c->enabled.count; i++)
        ok = pnc_omega_markings_fire(c, pnc_get_span(&t->here), c->enabled.items[i]) &&
             add_projection(t, (node){index, c->enabled.items[i], PNC_NONE,
                                      t->nodes.items[index].depth + 1, 0});
    return ok;
}

/* The steps were listed from the last in the tree's direction to the first. */
static bool make_move(tree *t, pnc_vector *steps, uint32_t *move) {
    if (t->pumping->direction == PNC_FORWARD)
        pnc_vector_reverse(steps);
    return pnc_moves_add(t->moves, pnc_get_span(steps), move);
}

static bool make_loop(tree *t, uint32_t index, uint32_t *move) {
    const node *nodes = t->nodes.items;
    PNC_SCOPED(pnc_vector_free) pnc_vector steps = {0};
    for (uint32_t k = index; k != nodes[index].ancestor; k = nodes[k].parent)
        if (nodes[k].transition != PNC_NONE &&
            !pnc_body_add(t->context, &steps, nodes[k].transition, PNC_INT(1)))
            return false;
    return make_move(t, &steps, move);
}

/* Sets *times to the rounds of a move that lift `have` to `need` on the places that it raises. With
 * `only_visible`, pumped places and omegas are left out. */
static void count_rounds(const tree *t, uint32_t move, pnc_span have, const pnc_int *need,
                         bool only_visible, pnc_int *times) {
    pnc_int gain = {0}, rounds = {0};
    pnc_int_clear(times);
    PNC_EACH (change, pnc_get_move_effect(t->moves, move)) {
        const pnc_int tokens = pnc_span_get_value(have, change->index);
        pnc_int_multiply(&gain, change->value, pnc_get_sign(t->pumping->direction));
        if (pnc_int_get_sign(gain) <= 0 ||
            (only_visible && (t->pumping->is_pumped[change->index] || pnc_is_omega(tokens))))
            continue;
        pnc_int_subtract(&rounds, need[change->index], tokens);
        pnc_int_divide_up(&rounds, rounds, gain);
        pnc_int_raise(times, rounds);
    }
    pnc_int_clear(&gain);
    pnc_int_clear(&rounds);
}

/* Turns what is needed after some rounds of a move into what is needed before them. */
static void move_to_parent(const tree *t, uint32_t move, pnc_int times, pnc_int *need) {
    const pnc_span effect = pnc_get_move_effect(t->moves, move),
                   inputs = pnc_move_need(t->moves, move);
    const pnc_int sign = pnc_get_sign(t->pumping->direction);
    pnc_int factor = {0}, min = {0}, gain = {0};
    pnc_int_subtract_product(&factor, times, sign);
    pnc_span_add_to(need, factor, effect);
    pnc_int_subtract(&factor, times, PNC_INT(1));
    for (int side = 0; side < 2 && !pnc_int_is(times, 0); side++)
        PNC_EACH (entry, side ? effect : inputs) {
            pnc_int_multiply(&gain, pnc_span_get_value(effect, entry->index), sign);
            pnc_int_set(&min, pnc_span_get_value(inputs, entry->index));
            if (t->pumping->direction == PNC_BACKWARD)
                pnc_int_subtract(&min, min, gain);
            if (pnc_int_get_sign(gain) < 0)
                pnc_int_subtract_product(&min, factor, gain);
            pnc_int_raise(&need[entry->index], min);
        }
    pnc_int_clear(&factor);
    pnc_int_clear(&min);
    pnc_int_clear(&gain);
}

/* Walks back from the pump's node, and repeats each loop as often as what follows it needs. The
 * earlier pump goes in front, to supply the places that the tree did not see. */
static bool list_pump(tree *t, pnc_int *need, pnc_vector *steps) {
    const pnc_pumping *p = t->pumping;
    pnc_int times = {0};
    bool ok = true;
    pnc_span_add_to(need, PNC_INT(1), p->start);
    for (uint32_t place = 0; place < t->moves->net->places; place++) {
        const pnc_int tokens = pnc_span_get_value(get_projection(t, t->pump), place);
        if (p->is_pumped[place] || pnc_is_omega(tokens) || pnc_int_is_less(need[place], tokens))
            pnc_int_add(&need[place], need[place], PNC_INT(1));
    }
    for (uint32_t k = t->pump; ok && k; k = t->nodes.items[k].parent) {
        uint32_t move = t->nodes.items[k].transition;
        pnc_int_set(&times, PNC_INT(1));
        if (move == PNC_NONE && (ok = make_loop(t, k, &move)))
            count_rounds(t, move, get_projection(t, t->nodes.items[k].parent), need, true, &times);
        if (ok)
            move_to_parent(t, move, times, need);
        ok = ok && pnc_body_add(t->context, steps, move, times);
    }
    if (ok && p->pumped) {
        count_rounds(t, p->move, p->start, need, false, &times);
        ok = pnc_body_add(t->context, steps, p->move, times);
    }
    pnc_int_clear(&times);
    return ok;
}

static bool store_pump(tree *t) {
    pnc_pumping *p = t->pumping;
    pnc_int *need = nullptr;
    pnc_vector steps = {0};
    uint32_t move = 0;
    const bool ok = PNC_NEW(t->context, need, t->moves->net->places) &&
                    list_pump(t, need, &steps) && make_move(t, &steps, &move);
    if (ok) {
        p->move = move;
        p->pumped = (uint32_t)pnc_count_entries(pnc_get_move_effect(t->moves, move));
        p->is_unbounded = true;
        PNC_EACH (change, pnc_get_move_effect(t->moves, move))
            p->is_pumped[change->index] = true;
    }
    pnc_ints_free(need, t->moves->net->places);
    pnc_vector_free(&steps);
    return ok;
}

static bool store_dead_projections(tree *t) {
    const pnc_matrix *listed = &t->omega_markings.listed;
    bool ok = true;
    pnc_matrix_truncate(&t->pumping->dead, 0);
    for (uint32_t i = 0; ok && i < pnc_count_rows(listed); i++)
        ok = is_outdone(t, pnc_get_row(listed, i)) ||
             pnc_matrix_add_row(t->context, &t->pumping->dead, pnc_get_row(listed, i));
    t->pumping->is_finished = ok;
    return ok;
}

/* One tree over the places not yet pumped. It ends early when it pumps another. */
static bool grow_tree(const pnc_residual_net *residual_net, pnc_moves *moves, pnc_pumping *p) {
    tree t = {residual_net->context,
              moves,
              p,
              {residual_net, p->direction, .hidden = p->is_pumped},
              .pump = PNC_NONE};
    bool ok = pnc_omega_markings_start(&t.omega_markings);
    PNC_EACH (entry, p->start)
        ok =
            ok && (p->is_pumped[entry->index] ||
                   pnc_vector_push(t.context, &t.omega_markings.after, entry->index, entry->value));
    ok = ok && add_projection(&t, (node){PNC_NONE, PNC_NONE, PNC_NONE, 0, 0});
    while (ok && t.frontier.count && t.pump == PNC_NONE)
        ok = expand_node(&t, pnc_frontier_pop(&t.frontier));
    ok = ok && (t.pump == PNC_NONE ? store_dead_projections(&t) : store_pump(&t));
    pnc_omega_markings_free(&t.omega_markings);
    pnc_vector_set_free(&t.projections);
    pnc_free(t.nodes.items);
    pnc_free(t.frontier.items);
    pnc_vector_free(&t.here);
    return ok;
}

bool pnc_build_pumping_run(const pnc_residual_net *residual_net, pnc_moves *moves, pnc_pumping *p) {
    bool ok =
        p->is_pumped || PNC_NEW(residual_net->context, p->is_pumped, residual_net->net->places);
    residual_net->context->progress.phase = "finding pumped places";
    while (ok && !p->is_finished && p->pumped < residual_net->counters)
        ok = grow_tree(residual_net, moves, p);
    p->is_finished |= ok;
    return ok;
}

void pnc_pumping_free(pnc_pumping *p) {
    pnc_free(p->is_pumped);
    pnc_matrix_free(&p->dead);
    *p = (pnc_pumping){0};
}
