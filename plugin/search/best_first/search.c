#include "search/best_first/search.h"

#include "checker/rules/result.h"
#include "checker/rules/verify.h"
#include "net/util/run_editing.h"
#include "search/best_first/novelty.h"
#include "search/frontier.h"
#include "search/linear_hash.h"
#include "search/methods.h"
#include "search/walk/levels.h"

/* A marking's priority is a weighted sum, and the least goes first. */
typedef struct {
    pnc_method method;
    float distance, depth, familiarity;
    pnc_novelty novelty;
    bool levelled;  /* a token counts for as many steps as it is from the goal */
    uint32_t delay; /* the work that each earlier strategy gets before this one starts */
} strategy;

/* The first is breadth first. It is complete, so it alone can prove that there is no run. */
static const strategy strategies[] = {
    {PNC_SEARCH, .depth = 1},
    {PNC_NEAREST, .distance = 1, .delay = PNC_DELAY_OF_NEAREST},
    {PNC_NOVEL_STEPS, .distance = 1, .familiarity = 2, .novelty = PNC_BY_TRANSITION,
     .delay = PNC_DELAY_OF_NOVELTY / 2},
    {PNC_NOVEL_PAIRS, .distance = 1, .familiarity = 1000, .novelty = PNC_BY_PAIRS,
     .delay = PNC_DELAY_OF_NOVELTY},
    {PNC_NOVEL_LEVELS, .distance = 1, .familiarity = 1000, .novelty = PNC_BY_PAIRS,
     .levelled = true, .delay = PNC_DELAY_OF_LEVELS},
};

static constexpr int TREES = 2 * PNC_LENGTH(strategies);

/* Every so many steps a marking that differs in few places is saved, so that the position need not
 * walk far between the branches of a deep tree. */
static constexpr int SAVE_EVERY = 16;
static constexpr int MAX_SAVED = 48;

typedef struct {
    uint64_t hash;
    pnc_int times;
    uint32_t parent, transition, depth, tree;
    uint32_t saved; /* 1 + its row in `saved`, or 0 */
} node;

/* Tree i follows strategy i / 2 in direction i % 2, and has node i as its root. */
typedef struct {
    pnc_search_position position;
    uint32_t at;
    pnc_frontier frontier;
    uint8_t *counters; /* for its novelty */
    uint64_t work, size;
    bool returns; /* to its root */
} tree;

struct pnc_search {
    pnc_context *context;
    const pnc_net *net;
    pnc_search_end ends[2];
    tree trees[TREES];
    uint32_t *levels[2]; /* by direction, once a strategy needs them */
    uint64_t modulus;
    uint64_t *shifts; /* by transition: what it adds to a marking's hash */
    PNC_ARRAY(node) nodes;
    pnc_matrix saved;
    pnc_table table;
    pnc_indices path;
    pnc_int number;
    bool shortest;
};

/* Jumps to a saved marking just above the target, unless the position is next to the target. */
static void restore_nearest_ancestor(pnc_search *s, tree *t, uint32_t target) {
    const node *nodes = s->nodes.items;
    uint32_t above = nodes[target].parent;
    if (nodes[target].depth <= SAVE_EVERY || above == t->at || above == nodes[t->at].parent)
        return;
    while (nodes[above].depth % SAVE_EVERY)
        above = nodes[above].parent;
    if (!nodes[above].saved)
        return;
    s->context->work += 4 * t->position.moved.count;
    pnc_position_restore(&t->position, pnc_get_row(&s->saved, nodes[above].saved - 1));
    t->at = above;
}

static bool save_marking(pnc_search *s, const tree *t) {
    node *here = &s->nodes.items[t->at];
    if (here->depth % SAVE_EVERY || t->position.moved.count > MAX_SAVED)
        return true;
    here->saved = pnc_count_rows(&s->saved) + 1;
    return pnc_position_save(s->context, &t->position, &s->saved.entries) &&
           pnc_matrix_end_row(s->context, &s->saved);
}

/* Takes the position from its node to another, through their common ancestor. */
static bool move_to_node(pnc_search *s, tree *t, uint32_t target) {
    const node *nodes = s->nodes.items;
    uint32_t down = target;
    s->path.count = 0;
    restore_nearest_ancestor(s, t, target);
    while (t->at != down) {
        if (nodes[t->at].depth >= nodes[down].depth) {
            pnc_int_negate(&s->number, nodes[t->at].times);
            pnc_position_fire(&t->position, nodes[t->at].transition, s->number);
            t->at = nodes[t->at].parent;
        } else if (PNC_PUSH(s->context, s->path, down)) {
            down = nodes[down].parent;
        } else {
            return false;
        }
        s->context->work += 12;
    }
    while (s->path.count) {
        const node *step = &nodes[s->path.items[--s->path.count]];
        pnc_position_fire(&t->position, step->transition, step->times);
    }
    t->at = target;
    return true;
}

/* Appends the steps from a node back to its root. */
static bool add_steps(const pnc_search *s, uint32_t from, pnc_run *run) {
    bool ok = true;
    for (const node *n = &s->nodes.items[from]; ok && n->depth; n = &s->nodes.items[n->parent])
        ok = pnc_run_fire(s->context, run, n->transition, n->times);
    return ok;
}

/* After asking the checker about a finding. */
static bool record_collision(pnc_search *s, pnc_search_result *search_result) {
    if (pnc_clear_error(s->context, PNC_REJECTED)) {
        s->context->collisions++;
        *search_result = (pnc_search_result){.state = PNC_COLLIDED};
    }
    return !pnc_is_stopped(s->context);
}

/* Joins a node of a forward tree and one of a backward tree, if they really are one marking. */
static bool join_frontiers(pnc_search *s, uint32_t forward, uint32_t backward,
                           pnc_search_result *search_result) {
    pnc_context *context = s->context;
    bool *fired = nullptr;
    bool ok = PNC_NEW(context, fired, s->net->transitions) &&
              pnc_run_phase(context, &search_result->run, PNC_INT(1)) &&
              add_steps(s, forward, &search_result->run);
    pnc_run_reverse(&search_result->run);
    ok = ok && add_steps(s, backward, &search_result->run) &&
         pnc_check_run(context, s->net, "run", &search_result->run, s->ends[PNC_FORWARD].origin,
                       s->ends[PNC_BACKWARD].origin, fired);
    pnc_free(fired);
    if (ok)
        search_result->state = PNC_FOUND;
    else
        pnc_run_free(&search_result->run);
    return record_collision(s, search_result);
}

/* A hidden marking would make a closure seem smaller than it is. */
static bool confirm_closure(pnc_search *s, pnc_search_result *search_result) {
    const pnc_search_end *end = &s->ends[search_result->direction];
    const pnc_span other = s->ends[pnc_reverse_direction(search_result->direction)].origin;
    pnc_residual_net residual_net = {0};
    if (pnc_residual_net_init(s->context, s->net, end->origin, other, &residual_net)) {
        memcpy(residual_net.is_removed, end->is_removed, s->net->transitions);
        (void)pnc_check_closure(&residual_net, search_result->direction, search_result->markings,
                                other);
    }
    pnc_residual_net_free(&residual_net);
    return record_collision(s, search_result);
}

static bool add_node(pnc_search *s, node made) {
    if (!PNC_RESERVE(s->context, s->nodes, 1))
        return false;
    made.times = pnc_int_copy(made.times);
    s->nodes.items[s->nodes.count++] = made;
    s->context->progress.markings++;
    return pnc_table_add(s->context, &s->table, (uint32_t)made.hash, (uint32_t)s->nodes.count - 1);
}

/* Stores the marking that `times` firings lead to from the position, unless the tree has it. */
static bool reach(pnc_search *s, uint32_t index, uint32_t transition, pnc_int times,
                  double distance, pnc_search_result *search_result) {
    tree *t = &s->trees[index];
    const strategy *plan = &strategies[index / 2];
    const bool forward = index % 2 == PNC_FORWARD;
    const node *parent = &s->nodes.items[t->at];
    const uint64_t shift = pnc_hash_times(s->modulus, s->shifts[transition], times);
    const node made = {pnc_hash_sum(s->modulus, parent->hash, forward ? shift : s->modulus - shift),
                       times,
                       t->at,
                       transition,
                       parent->depth + 1,
                       index,
                       0};
    pnc_probe probe = {(uint32_t)made.hash, (uint32_t)made.hash};
    uint32_t opposite = PNC_NONE;
    bool known = false;
    for (uint32_t k; (k = pnc_table_next(&s->table, &probe)) != PNC_NONE;) {
        const node *other = &s->nodes.items[k];
        if (other->hash != made.hash)
            continue;
        known |= other->tree == index;
        t->returns |= k == index;
        if (other->tree % 2 != index % 2 &&
            (opposite == PNC_NONE || other->depth < s->nodes.items[opposite].depth))
            opposite = k;
    }
    if (known && opposite == PNC_NONE)
        return pnc_charge_work(s->context, 16);
    const uint32_t added = (uint32_t)s->nodes.count;
    if (plan->distance > 0)
        distance += pnc_position_get_gain(&t->position, transition, times);
    const unsigned familiarity = pnc_compute_familiarity(s->context, plan->novelty, t->counters,
                                                         &t->position, transition, distance);
    const float priority = plan->distance * (float)distance + plan->depth * (float)made.depth +
                           plan->familiarity * (float)familiarity;
    t->size += !known;
    return add_node(s, made) &&
           (known ||
            pnc_frontier_push(s->context, &t->frontier, (pnc_candidate){priority, added})) &&
           (opposite == PNC_NONE || join_frontiers(s, forward ? added : opposite,
                                                   forward ? opposite : added, search_result)) &&
           pnc_charge_work(s->context,
                           32 + 2 * pnc_count_entries(pnc_get_change(s->net, transition)));
}

static bool find_levels(pnc_context *context, const pnc_search_end *end, uint32_t **levels) {
    if (!PNC_NEW(context, *levels, end->net->places))
        return false;
    for (uint32_t p = 0; p < end->net->places; p++)
        (*levels)[p] = pnc_int_is(end->goal[p], 0) ? PNC_FAR : 0;
    return pnc_compute_levels(context, end->net, end->is_removed,
                              pnc_reverse_direction(end->direction), *levels);
}

static bool start_tree(pnc_search *s, uint32_t index) {
    tree *t = &s->trees[index];
    const strategy *plan = &strategies[index / 2];
    const pnc_search_end *end = &s->ends[index % 2];
    if (plan->levelled && !find_levels(s->context, end, &s->levels[index % 2]))
        return false;
    t->position.levels = plan->levelled ? s->levels[index % 2] : nullptr;
    return pnc_position_init(s->context, end, &t->position) &&
           (!plan->novelty || PNC_NEW(s->context, t->counters, PNC_NOVELTY_COUNTERS));
}

static bool expand_node(pnc_search *s, uint32_t index, pnc_search_result *search_result) {
    tree *t = &s->trees[index];
    const strategy *plan = &strategies[index / 2];
    if ((!t->position.end && !start_tree(s, index)) ||
        !move_to_node(s, t, pnc_frontier_pop(&t->frontier)))
        return false;
    const double distance = pnc_position_flush(&t->position);
    bool ok = pnc_charge_work(s->context, 16 + 2 * t->position.moved.count) && save_marking(s, t);
    const pnc_indices *enabled = &t->position.simulator.enabled;
    for (size_t i = 0; ok && search_result->state == PNC_SEARCHING && i < enabled->count; i++) {
        const uint32_t transition = enabled->items[i];
        ok = reach(s, index, transition, PNC_INT(1), distance, search_result);
        if (!ok || search_result->state != PNC_SEARCHING || plan->distance == 0)
            continue;
        pnc_position_get_stride(&t->position, transition, &s->number);
        ok = !pnc_int_is_less(PNC_INT(1), s->number) ||
             reach(s, index, transition, s->number, distance, search_result);
    }
    return ok;
}

/* Whether a breadth-first tree has expanded only some of the markings at its depth. */
static bool is_within_level(const pnc_search *s, uint32_t index) {
    const tree *t = &s->trees[index];
    return t->size && t->frontier.count &&
           s->nodes.items[t->frontier.items[0].node].depth == s->nodes.items[t->at].depth;
}

/* The tree that has had the least work. The first meeting is a shortest run when only the
 * breadth-first trees grow, and by whole levels. */
static uint32_t select_next_tree(const pnc_search *s) {
    uint32_t best = 0, count = s->shortest ? 2 : TREES;
    /* Once any tree is exhausted there is no run, and only a closure is left to find. */
    for (uint32_t i = 0; i < count; i++)
        count = s->trees[i].frontier.count ? count : 2;
    for (uint32_t i = 0; i < count; i++) {
        if (s->shortest && is_within_level(s, i))
            return i;
        if (s->trees[i].work < s->trees[best].work &&
            pnc_is_method_enabled(s->context, strategies[i / 2].method))
            best = i;
    }
    return best;
}

void pnc_search_for_shortest(pnc_search *s) {
    s->shortest = true;
}

static void update_statistics(const pnc_search *s, pnc_search_result *search_result) {
    search_result->depth = 0;
    for (pnc_direction direction = PNC_FORWARD; direction <= PNC_BACKWARD; direction++) {
        const tree *t = &s->trees[direction];
        search_result->depth += s->nodes.items[t->at].depth;
        if (search_result->state == PNC_SEARCHING && !t->frontier.count) {
            search_result->state = PNC_CLOSED;
            search_result->direction = direction;
            search_result->markings = t->size + t->returns;
        }
    }
}

bool pnc_search_step(pnc_search *s, uint64_t work, pnc_search_result *search_result) {
    pnc_context *context = s->context;
    const uint64_t end = context->work + work;
    bool ok = true;
    context->progress.phase = "searching";
    while (ok && search_result->state == PNC_SEARCHING && context->work < end) {
        const uint32_t index = select_next_tree(s);
        const uint64_t began = context->work;
        while (ok && search_result->state == PNC_SEARCHING && s->trees[index].frontier.count &&
               context->work - began < PNC_SLICE)
            ok = expand_node(s, index, search_result);
        s->trees[index].work += (context->work - began) / (index < 2 ? PNC_BREADTH_SHARE : 1);
        if (index >= 2)
            pnc_record_method_work(context, strategies[index / 2].method, began,
                                   search_result->state == PNC_FOUND);
        if (ok)
            update_statistics(s, search_result);
    }
    return ok && (search_result->state != PNC_CLOSED || confirm_closure(s, search_result));
}

size_t pnc_search_count_bytes(const pnc_search *s) {
    return s->nodes.count * (sizeof(node) + sizeof(pnc_candidate) + 4 * sizeof(pnc_slot)) +
           s->saved.entries.count * sizeof(pnc_entry);
}

bool pnc_search_new(pnc_context *context, pnc_reachability_query query, pnc_search **search) {
    const pnc_net *net = query.net;
    const bool *is_removed = query.is_removed;
    const pnc_span from = query.from, to = query.to;
    if (!PNC_NEW(context, *search, 1))
        return false;
    pnc_search *s = *search;
    s->modulus = pnc_hash_modulus(context);
    const uint64_t roots[] = {pnc_linear_hash(s->modulus, from), pnc_linear_hash(s->modulus, to)};
    s->context = context;
    s->net = net;
    bool ok = pnc_search_end_init(context, net, is_removed, PNC_FORWARD, from, to,
                                  &s->ends[PNC_FORWARD]) &&
              pnc_search_end_init(context, net, is_removed, PNC_BACKWARD, to, from,
                                  &s->ends[PNC_BACKWARD]) &&
              PNC_NEW(context, s->shifts, net->transitions);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        s->shifts[t] = is_removed[t] ? 0 : pnc_linear_hash(s->modulus, pnc_get_change(net, t));
    for (uint32_t i = 0; ok && i < TREES; i++) {
        s->trees[i].at = i;
        s->trees[i].work = strategies[i / 2].delay;
        ok = add_node(s, (node){.hash = roots[i % 2], .tree = i}) &&
             pnc_frontier_push(context, &s->trees[i].frontier, (pnc_candidate){0, i});
    }
    return ok;
}

void pnc_search_free(pnc_search *s) {
    if (!s)
        return;
    for (size_t i = 0; i < TREES; i++) {
        pnc_position_free(&s->trees[i].position);
        pnc_free(s->trees[i].frontier.items);
        pnc_free(s->trees[i].counters);
    }
    for (size_t i = 0; i < s->nodes.count; i++)
        pnc_int_clear(&s->nodes.items[i].times);
    pnc_search_end_free(&s->ends[PNC_FORWARD]);
    pnc_search_end_free(&s->ends[PNC_BACKWARD]);
    pnc_free(s->levels[PNC_FORWARD]);
    pnc_free(s->levels[PNC_BACKWARD]);
    pnc_free(s->shifts);
    pnc_free(s->nodes.items);
    pnc_matrix_free(&s->saved);
    pnc_free(s->table.slots);

    pnc_free(s->path.items);
    pnc_int_clear(&s->number);
    pnc_free(s);
}
