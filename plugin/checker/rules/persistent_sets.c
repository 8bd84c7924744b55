/* Checks that a part of the state space, cut down by persistent sets, leads from each of its
 * markings to a target. docs/every-run.md shows why every reachable marking then does. */
#include "checker/rules/explorer.h"
#include "checker/rules/verify.h"

/* A mark counts while it equals 1 + the number of the marking at hand. */
typedef struct {
    uint32_t chosen, rival, counted;
    uint32_t lacking; /* inputs without enough tokens, that nothing possible raises; valid once
                         counted */
} transition_marks;

typedef struct {
    uint32_t taken, lowered, raised;
} place_marks;

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_explorer explorer;
    pnc_vector here;        /* as a difference from the origin */
    pnc_vector_set targets; /* likewise */
    const pnc_matrix
        *covered; /* if not nullptr, each marking that covers one of these joins `targets` */
    pnc_graph graph;
    uint32_t mark;
    transition_marks *transitions;
    place_marks *places;
    pnc_indices possible;
} follower;

static bool lacks(const follower *f, uint32_t place, pnc_int weight) {
    f->context->work++;
    return pnc_int_is_less(f->explorer.tokens[place], weight);
}

static uint32_t count_lacking(const follower *f, uint32_t transition) {
    uint32_t count = 0;
    PNC_EACH (input, pnc_get_preset(f->net, PNC_FORWARD, transition))
        count += lacks(f, input->index, input->value);
    return count;
}

static int get_effect(const follower *f, uint32_t transition, uint32_t place) {
    f->context->work += 4;
    return pnc_int_get_sign(pnc_span_get_value(pnc_get_change(f->net, transition), place));
}

/* Marks the other transitions that share with a chosen one an input place that either lowers. Says
 * whether there is any. */
static bool mark_rivals(const follower *f, uint32_t chosen, uint32_t place) {
    const bool lowers = get_effect(f, chosen, place) < 0;
    uint32_t *done = lowers ? &f->places[place].lowered : &f->places[place].taken;
    bool any = false;
    PNC_EACH (consumer,
              *done == f->mark ? (pnc_span){0} : pnc_get_consumers(f->net, PNC_FORWARD, place)) {
        f->context->work++;
        if (f->transitions[consumer->index].chosen != f->mark &&
            (lowers || get_effect(f, consumer->index, place) < 0)) {
            f->transitions[consumer->index].rival = f->mark;
            any = true;
        }
    }
    *done = f->mark;
    return any;
}

static bool add_possible(follower *f, uint32_t transition) {
    const transition_marks *marks = &f->transitions[transition];
    PNC_REQUIRE(f->context, marks->rival != f->mark,
                "choice %u is not persistent, because of '%.200s'", f->mark - 1,
                pnc_get_id(f->net, PNC_TRANSITION, transition));
    return marks->chosen == f->mark || PNC_PUSH(f->context, f->possible, transition);
}

static bool raise_place(follower *f, uint32_t place) {
    f->places[place].raised = f->mark;
    PNC_EACH (consumer, pnc_get_consumers(f->net, PNC_FORWARD, place)) {
        transition_marks *marks = &f->transitions[consumer->index];
        if (!lacks(f, place, consumer->value))
            continue;
        if (marks->counted != f->mark)
            marks->lacking = count_lacking(f, consumer->index);
        marks->counted = f->mark;
        if (--marks->lacking == 0 && !add_possible(f, consumer->index))
            return false;
    }
    return pnc_charge_work(f->context, 1);
}

/* Finds all that might fire before a chosen transition does, from what is enabled. */
static bool check_persistent(follower *f) {
    f->possible.count = 0;
    for (size_t i = 0; i < f->explorer.enabled.count; i++)
        if (!add_possible(f, f->explorer.enabled.items[i]))
            return false;
    for (size_t i = 0; i < f->possible.count; i++)
        PNC_EACH (change, pnc_get_change(f->net, f->possible.items[i])) {
            f->context->work += 2;
            if (pnc_int_get_sign(change->value) > 0 && f->places[change->index].raised != f->mark &&
                !raise_place(f, change->index))
                return false;
        }
    return true;
}

static bool check_enabled(follower *f, pnc_span list, bool *has_rivals) {
    PNC_EACH (step, list) {
        PNC_REQUIRE(f->context, !count_lacking(f, step->index),
                    "choice %u: '%.200s' is not enabled", f->mark - 1,
                    pnc_get_id(f->net, PNC_TRANSITION, step->index));
        f->transitions[step->index].chosen = f->mark;
        if (!pnc_charge_work(f->context, 1))
            return false;
    }
    PNC_EACH (step, list)
        PNC_EACH (input, pnc_get_preset(f->net, PNC_FORWARD, step->index))
            *has_rivals |= mark_rivals(f, step->index, input->index);
    return true;
}

/* Takes the explorer's tokens from the origin to the marking at hand, or with -1 back. */
static void shift_tokens(const follower *f, int way) {
    pnc_span_add_to(f->explorer.tokens, PNC_INT(way), pnc_get_span(&f->here));
    f->context->work += pnc_span_count_words(pnc_get_span(&f->here));
}

static bool add_if_covering(follower *f) {
    bool covers = false;
    shift_tokens(f, 1);
    for (uint32_t i = 0; !covers && i < pnc_count_rows(f->covered); i++) {
        covers = true;
        PNC_EACH (entry, pnc_get_row(f->covered, i))
            covers &= !pnc_int_is_less(f->explorer.tokens[entry->index], entry->value);
    }
    shift_tokens(f, -1);
    return pnc_charge_work(f->context, f->covered->entries.count) &&
           (!covers || pnc_vector_set_add(f->context, &f->targets, pnc_get_span(&f->here)));
}

static bool check_list(follower *f, pnc_span list) {
    if (f->covered && !add_if_covering(f))
        return false;
    const bool is_target = pnc_vector_set_find(&f->targets, pnc_get_span(&f->here)) != PNC_NONE;
    bool has_rivals = false;
    shift_tokens(f, 1);
    bool ok = check_enabled(f, list, &has_rivals);
    shift_tokens(f, -1);
    if (!ok || (!has_rivals && !is_target))
        return ok;
    if (!pnc_explorer_visit(&f->explorer, pnc_get_span(&f->here)))
        return false;
    for (size_t i = 0; is_target && i < f->explorer.enabled.count; i++)
        PNC_REQUIRE(f->context, f->transitions[f->explorer.enabled.items[i]].chosen == f->mark,
                    "the target's choice leaves out '%.200s'",
                    pnc_get_id(f->net, PNC_TRANSITION, f->explorer.enabled.items[i]));
    shift_tokens(f, 1);
    ok = check_persistent(f);
    shift_tokens(f, -1);
    return ok;
}

static bool add_marking(follower *f, pnc_span marking) {
    f->graph.nodes++;
    return pnc_residual_net_explore(f->explorer.residual_net) &&
           pnc_vector_set_add(f->context, &f->explorer.seen, marking);
}

static bool fire_list(follower *f, pnc_span list, bool *fired) {
    pnc_explorer *e = &f->explorer;
    PNC_EACH (step, list) {
        if (!pnc_explorer_set_successor(e, pnc_get_span(&f->here), PNC_INT(1),
                                        pnc_get_change(f->net, step->index)))
            return false;
        const uint32_t known = pnc_vector_set_find(&e->seen, pnc_get_span(&e->next));
        const pnc_edge edge = {f->mark - 1, known == PNC_NONE ? f->graph.nodes : known};
        fired[step->index] = true;
        if (!PNC_PUSH(f->context, f->graph.edges, edge) ||
            (known == PNC_NONE && !add_marking(f, pnc_get_span(&e->next))))
            return false;
    }
    return true;
}

static bool follow(follower *f, const pnc_matrix *persistent_sets, bool *fired) {
    for (uint32_t i = 0; i < f->graph.nodes; i++) {
        PNC_REQUIRE(f->context, i < pnc_count_rows(persistent_sets), "marking %u has no choice", i);
        f->mark = i + 1;
        pnc_vector_truncate(&f->here, 0);
        if (!pnc_vector_append(f->context, &f->here, pnc_get_row(&f->explorer.seen.rows, i)) ||
            !check_list(f, pnc_get_row(persistent_sets, i)) ||
            !fire_list(f, pnc_get_row(persistent_sets, i), fired))
            return false;
    }
    PNC_REQUIRE(f->context, pnc_count_rows(persistent_sets) == f->graph.nodes,
                "a choice has no marking");
    return true;
}

static bool check_none_empty(const follower *f, const pnc_matrix *persistent_sets) {
    for (uint32_t i = 0; i < pnc_count_rows(persistent_sets); i++)
        PNC_REQUIRE(f->context, pnc_count_entries(pnc_get_row(persistent_sets, i)),
                    "choice %u is empty", i);
    return true;
}

static bool check_ways(follower *f, pnc_tree *toward) {
    if (!pnc_explorer_find_paths(&f->explorer, &f->graph, &f->targets.rows, toward))
        return false;
    PNC_REQUIRE(f->context, toward->order.count == f->graph.nodes,
                "the choices leave a marking without a way to the target");
    return true;
}

bool pnc_check_persistent_sets(pnc_residual_net *residual_net, const pnc_matrix *targets,
                               bool covers, const pnc_matrix *persistent_sets, bool *fired) {
    pnc_context *context = residual_net->context;
    follower f = {.context = context,
                  .net = residual_net->net,
                  .explorer.residual_net = residual_net,
                  .covered = covers ? targets : nullptr};
    pnc_tree toward = {0};
    const bool ok = pnc_explorer_start(&f.explorer) &&
                    PNC_NEW(context, f.transitions, f.net->transitions) &&
                    PNC_NEW(context, f.places, f.net->places) &&
                    (!targets || covers ||
                     pnc_vector_set_add_differences(context, &f.targets, targets,
                                                    pnc_get_span(&residual_net->origin))) &&
                    add_marking(&f, (pnc_span){0}) && follow(&f, persistent_sets, fired) &&
                    (targets ? check_ways(&f, &toward) : check_none_empty(&f, persistent_sets));
    pnc_tree_free(&toward);
    pnc_explorer_free(&f.explorer);
    pnc_vector_free(&f.here);
    pnc_vector_set_free(&f.targets);
    pnc_free(f.graph.edges.items);
    pnc_free(f.transitions);
    pnc_free(f.places);
    pnc_free(f.possible.items);
    return ok;
}
