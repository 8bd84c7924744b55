/* The rule `unfold`: replaces the residual net's net by one whose control states are projections.
 */
#include "checker/rules/explorer.h"
#include "checker/rules/omega_markings.h"
#include "checker/rules/verify.h"
#include "net/builder.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    uint32_t from, transition, to;
    uint32_t earlier; /* 1 + the edge before it that has the same `to`, or 0 */
} edge;

typedef struct {
    pnc_residual_net *residual_net;
    const pnc_rule_detail *step;
    bool *hidden;
    pnc_explorer projections;
    pnc_omega_markings dead;
    pnc_vector origin, full; /* projections, not differences */
    PNC_ARRAY(edge) edges;
    pnc_indices latest;   /* by projection: 1 + the last edge into it, or 0 */
    uint32_t *place_of;   /* by projection: 1 + its new place, or 0 if it is not kept */
    uint32_t *counter_of; /* by hidden place: its new place */
    pnc_builder builder;
    pnc_residual_net next;
} unfolding;

static bool check_dead_projection(unfolding *u, pnc_span projection) {
    pnc_context *context = u->residual_net->context;
    PNC_EACH (entry, projection)
        PNC_REQUIRE(context, !u->hidden[entry->index],
                    "exclusion %u: a dead view has the forgotten place '%.200s'",
                    u->residual_net->step,
                    pnc_get_id(u->residual_net->net, PNC_PLACE, entry->index));
    if (!pnc_residual_net_explore(u->residual_net) ||
        !pnc_omega_markings_enable(&u->dead, projection))
        return false;
    for (size_t i = 0; i < u->dead.enabled.count; i++) {
        if (!pnc_omega_markings_fire(&u->dead, projection, u->dead.enabled.items[i]))
            return false;
        PNC_REQUIRE(context,
                    pnc_find_covering_omega_marking(&u->dead, pnc_get_span(&u->dead.after)) !=
                        PNC_NONE,
                    "exclusion %u: '%.200s' leads out of `dead`", u->residual_net->step,
                    pnc_copy_id(u->residual_net, u->dead.enabled.items[i]));
    }
    return true;
}

static bool check_dead(unfolding *u) {
    const pnc_matrix *listed = &u->step->markings;
    bool ok =
        pnc_omega_markings_start(&u->dead) &&
        pnc_explorer_set_successor(&u->projections, pnc_get_span(&u->residual_net->origin),
                                   PNC_INT(0), (pnc_span){0}) &&
        pnc_vector_append(u->residual_net->context, &u->origin, pnc_get_span(&u->projections.next));
    for (uint32_t i = 0; ok && i < pnc_count_rows(listed); i++)
        ok = pnc_omega_markings_add(&u->dead, pnc_get_row(listed, i));
    for (uint32_t i = 0; ok && i < pnc_count_rows(listed); i++)
        ok = check_dead_projection(u, pnc_get_row(listed, i));
    if (!ok)
        return false;
    PNC_REQUIRE(u->residual_net->context,
                pnc_find_covering_omega_marking(&u->dead, pnc_get_span(&u->origin)) == PNC_NONE,
                "exclusion %u: the origin's view is dead", u->residual_net->step);
    return true;
}

/* The number of the projection in `projections.next`, which is added if it is new; PNC_NONE if it
 * is dead. */
static bool index_projection(unfolding *u, uint32_t *number) {
    pnc_context *context = u->residual_net->context;
    const pnc_span projection = pnc_get_span(&u->projections.next);
    *number = pnc_vector_set_find(&u->projections.seen, projection);
    if (*number != PNC_NONE)
        return true;
    pnc_vector_truncate(&u->full, 0);
    const pnc_span origin =
        pnc_count_rows(&u->dead.listed) ? pnc_get_span(&u->origin) : (pnc_span){0};
    if (!pnc_vector_combine(context, &u->full, PNC_INT(1), origin, PNC_INT(1), projection) ||
        !pnc_charge_work(context, 2 * pnc_span_count_words(origin)))
        return false;
    if (pnc_find_covering_omega_marking(&u->dead, pnc_get_span(&u->full)) != PNC_NONE)
        return true;
    *number = (uint32_t)u->latest.count;
    PNC_REQUIRE(context, *number < u->step->projections,
                "exclusion %u: there are more than the stated %" PRIu64 " views",
                u->residual_net->step, u->step->projections);
    return pnc_residual_net_explore(u->residual_net) &&
           pnc_vector_set_add(context, &u->projections.seen, projection) &&
           PNC_PUSH(context, u->latest, 0) && pnc_charge_work(context, 64);
}

static bool explore_projections(unfolding *u) {
    pnc_explorer *e = &u->projections;
    uint32_t to = 0;
    pnc_vector_truncate(&e->next, 0);
    bool ok = index_projection(u, &to);
    for (uint32_t from = 0; ok && from < u->latest.count; from++) {
        ok = pnc_explorer_visit(e, pnc_get_row(&e->seen.rows, from));
        for (size_t i = 0; ok && i < e->enabled.count; i++) {
            const uint32_t t = e->enabled.items[i];
            u->next.met[pnc_get_original(u->residual_net, t)] = true;
            ok = pnc_explorer_fire(e, t) && index_projection(u, &to);
            if (ok && to != PNC_NONE) {
                ok =
                    PNC_PUSH(u->residual_net->context, u->edges,
                             (edge){from, t, to, u->latest.items[to]}) &&
                    (u->edges.count < INT32_MAX || PNC_FAIL(u->residual_net->context, PNC_EXHAUSTED,
                                                            0, "an unfolding passed 2^31 steps"));
                u->latest.items[to] = (uint32_t)u->edges.count;
            }
        }
    }
    return ok;
}

static bool retain_returning_projections(unfolding *u) {
    pnc_indices queue = {0};
    if (!PNC_NEW(u->residual_net->context, u->place_of, u->latest.count) ||
        !PNC_RESERVE(u->residual_net->context, queue, u->latest.count + 1))
        return false;
    u->place_of[queue.items[queue.count++] = 0] = 1;
    for (size_t i = 0; i < queue.count; i++)
        for (uint32_t k = u->latest.items[queue.items[i]]; k; k = u->edges.items[k - 1].earlier)
            if (!u->place_of[u->edges.items[k - 1].from])
                u->place_of[queue.items[queue.count++] = u->edges.items[k - 1].from] = 1;
    pnc_free(queue.items);
    return true;
}

static bool add_place(unfolding *u, const char *id, size_t length) {
    pnc_context *context = u->residual_net->context;
    uint32_t symbol = 0;
    PNC_REQUIRE(context, pnc_find_node(u->builder.net, PNC_PLACE, id, length) == PNC_NONE,
                "exclusion %u: the new place '%.200s' has the id of a forgotten one",
                u->residual_net->step, id);
    return pnc_build_symbol(context, &u->builder, id, length, &symbol) &&
           pnc_build_declare(context, &u->builder, symbol, PNC_PLACE, 0) &&
           pnc_charge_work(context, 64 + length);
}

static bool add_places(unfolding *u) {
    pnc_context *context = u->residual_net->context;
    const pnc_net *net = u->residual_net->net;
    const size_t capacity = strlen(u->step->prefix) + 16;
    char *id = nullptr;
    bool ok = PNC_NEW(context, id, capacity) && PNC_NEW(context, u->counter_of, net->places) &&
              pnc_build_start(context, &u->builder, "", 0);
    for (uint32_t p = 0; ok && p < net->places; p++)
        if (u->hidden[p]) {
            u->counter_of[p] = u->next.counters++;
            ok = add_place(u, pnc_get_id(net, PNC_PLACE, p), strlen(pnc_get_id(net, PNC_PLACE, p)));
        }
    for (uint32_t projection = 0; ok && projection < u->latest.count; projection++)
        if (u->place_of[projection]) {
            ok = add_place(u, id,
                           (size_t)snprintf(id, capacity, "%s%u", u->step->prefix, projection));
            u->place_of[projection] = u->builder.net->places;
        }
    pnc_free(id);
    return ok;
}

/* Appends the tokens on the forgotten places, and one on a projection's place. */
static bool lift_marking(const unfolding *u, pnc_span tokens, uint32_t projection,
                         pnc_vector *lifted) {
    bool ok = pnc_charge_work(u->residual_net->context, 8 + pnc_span_count_words(tokens));
    PNC_EACH (entry, tokens)
        if (u->hidden[entry->index])
            ok = ok && pnc_vector_push(u->residual_net->context, lifted,
                                       u->counter_of[entry->index], entry->value);
    return ok && pnc_vector_push(u->residual_net->context, lifted, u->place_of[projection] - 1,
                                 PNC_INT(1));
}

static bool add_copy(unfolding *u, edge step) {
    pnc_net *net = u->builder.net;
    const uint32_t original = pnc_get_original(u->residual_net, step.transition);
    bool ok = true;
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
        ok = ok &&
             lift_marking(u, pnc_get_preset(u->residual_net->net, side, step.transition),
                          side == u->step->direction ? step.from : step.to,
                          &net->preset[side].entries) &&
             pnc_matrix_end_row(u->residual_net->context, &net->preset[side]);
    u->next.copy_of[net->transitions++] = original;
    u->next.copies[original]++;
    return ok;
}

static bool lift_question(unfolding *u) {
    const pnc_residual_net *s = u->residual_net;
    pnc_residual_net *next = &u->next;
    if (!PNC_NEW(s->context, next->is_removed, u->builder.net->transitions) ||
        !PNC_NEW(s->context, next->support, u->builder.net->places) ||
        !lift_marking(u, pnc_get_span(&s->origin), 0, &next->origin) ||
        !pnc_explorer_set_successor(&u->projections, pnc_get_span(&s->other), PNC_INT(-1),
                                    pnc_get_span(&s->origin)))
        return false;
    PNC_EACH (entry, pnc_get_span(&next->origin))
        next->support[entry->index] = true;
    const uint32_t projection =
        pnc_vector_set_find(&u->projections.seen, pnc_get_span(&u->projections.next));
    next->other_is_lost = s->other_is_lost;
    if (projection == PNC_NONE || !u->place_of[projection])
        next->other_is_lost = true;
    return next->other_is_lost ||
           lift_marking(u, pnc_get_span(&s->other), projection, &next->other);
}

static bool build_net(unfolding *u) {
    bool ok = add_places(u) && PNC_NEW(u->residual_net->context, u->next.copy_of, u->edges.count);
    for (size_t i = 0; ok && i < u->edges.count; i++)
        if (u->place_of[u->edges.items[i].to])
            ok = add_copy(u, u->edges.items[i]);
    return ok && pnc_build_matrices(u->residual_net->context, u->builder.net) && lift_question(u);
}

/* Leaves the former residual net in `next`. */
static void replace_residual_net(unfolding *u) {
    pnc_residual_net former = *u->residual_net, *next = &u->next;
    for (uint32_t t = 0; t < former.original->transitions; t++) {
        next->removed_by[t] =
            former.copies[t] && !next->copies[t] ? former.step : former.removed_by[t];
        next->met[t] |= !former.copies[t] && former.met[t];
    }
    next->net = next->unfolded = u->builder.net;
    next->markings_left = former.markings_left;
    u->builder.net = nullptr;
    *u->residual_net = *next;
    *next = former;
}

bool pnc_apply_unfold(pnc_residual_net *residual_net, pnc_span forget,
                      const pnc_rule_detail *step) {
    pnc_context *context = residual_net->context;
    const uint32_t originals = residual_net->original->transitions;
    unfolding u = {.residual_net = residual_net,
                   .step = step,
                   .next = {.context = context,
                            .original = residual_net->original,
                            .step = residual_net->step}};
    bool ok = PNC_NEW(context, u.hidden, residual_net->net->places) &&
              PNC_NEW(context, u.next.copies, originals) &&
              PNC_NEW(context, u.next.removed_by, originals) &&
              PNC_NEW(context, u.next.met, originals) && pnc_charge_work(context, originals);
    PNC_EACH (place, ok ? forget : (pnc_span){0})
        u.hidden[place->index] = true;
    u.projections = (pnc_explorer){
        .residual_net = residual_net, .direction = step->direction, .hidden = u.hidden};
    u.dead = (pnc_omega_markings){
        .residual_net = residual_net, .direction = step->direction, .hidden = u.hidden};
    ok = ok && pnc_explorer_start(&u.projections) && check_dead(&u) && explore_projections(&u) &&
         retain_returning_projections(&u) && build_net(&u);
    pnc_explorer_free(&u.projections);
    pnc_omega_markings_free(&u.dead);
    if (ok)
        replace_residual_net(&u);
    pnc_free(u.hidden);
    pnc_vector_free(&u.origin);
    pnc_vector_free(&u.full);
    pnc_free(u.edges.items);
    pnc_free(u.latest.items);
    pnc_free(u.place_of);
    pnc_free(u.counter_of);
    pnc_build_release(&u.builder);
    pnc_residual_net_free(&u.next);
    return ok;
}
