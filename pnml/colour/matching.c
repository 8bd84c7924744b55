/* Patterns only narrow the search. Whether a binding joins is decided by evaluating its guard and
 * its arcs as the plain unfolding does. */
#include "pnml/colour/matching.h"

#include "pnml/colour/extent.h"
#include "pnml/colour/patterns.h"

#include <inttypes.h>

/* A pattern, with the positions in the binder of the variables that it binds. */
typedef struct {
    const pnc_pattern *pattern;
    size_t first, end;
    uint32_t min_age; /* of the tokens that it is matched against */
} step;

typedef struct {
    pnc_growth *growth;
    pnc_model *model;
    uint32_t transition;
    size_t quota; /* that is left */
    pnc_patterns patterns;
    PNC_ARRAY(step) plan;
    pnc_vector tokens;
} matcher;

bool pnc_growth_start(pnc_copies *copies, pnc_direction direction, pnc_growth *g) {
    const pnc_model *m = copies->model;
    g->copies = copies;
    g->direction = direction;
    return PNC_NEW(m->context, g->tokens, m->coloured_net->places) &&
           PNC_NEW(m->context, g->matched, m->coloured_net->transitions);
}

bool pnc_growth_mark(pnc_growth *g, uint32_t place, uint64_t colour) {
    pnc_copies *c = g->copies;
    const size_t count = g->places.ends.count;
    uint32_t age = 0;
    return pnc_make_place_key(c, place, colour) &&
           pnc_strings_add(c->model->context, &g->places, c->key.items, c->key.count, &age) &&
           (age < count ||
            PNC_PUSH(c->model->context, g->tokens[place], (pnc_token){colour, age})) &&
           pnc_charge_work(c->model->context, 16);
}

static bool is_marked(const pnc_growth *g, uint32_t place, uint64_t colour) {
    pnc_copies *c = g->copies;
    c->model->context->work += 12;
    return pnc_make_place_key(c, place, colour) &&
           pnc_strings_find(&g->places, c->key.items, c->key.count) != PNC_NONE;
}

/* Under the binder's binding; or, with `constant_only`, as far as no binding matters. */
static bool has_inputs(matcher *x, bool constant_only) {
    const pnc_model *m = x->model;
    for (size_t i = m->first_arcs[x->transition]; i < m->first_arcs[x->transition + 1]; i++) {
        const pnc_coloured_arc *arc = &m->arcs.items[i];
        if (arc->side != x->growth->direction ||
            (constant_only && m->terms.terms.items[arc->term].has_variable))
            continue;
        pnc_vector_truncate(&x->tokens, 0);
        if (!pnc_add_multiset(&m->terms, m->binder.binding, arc->term, PNC_INT(1), &x->tokens))
            return false;
        PNC_EACH (entry, pnc_get_span(&x->tokens))
            if (!pnc_int_is(entry->value, 0) &&
                !is_marked(x->growth, arc->place, pnc_get_colour(&m->terms, entry->index)))
                return false;
    }
    return true;
}

/* Counts the binding's arcs too. */
static bool mark_outputs(matcher *x, uint64_t *arcs) {
    pnc_model *m = x->model;
    bool ok = true;
    for (size_t i = m->first_arcs[x->transition]; ok && i < m->first_arcs[x->transition + 1];) {
        const pnc_coloured_arc *arc = &m->arcs.items[i];
        pnc_vector_truncate(&x->tokens, 0);
        ok = pnc_evaluate_arcs(m, &i, &x->tokens);
        *arcs += x->tokens.count;
        if (arc->side == x->growth->direction)
            continue;
        PNC_EACH (entry, pnc_get_span(&x->tokens))
            ok = ok &&
                 pnc_growth_mark(x->growth, arc->place, pnc_get_colour(&m->terms, entry->index));
    }
    return ok;
}

static bool should_continue(const matcher *x) {
    return x->quota && pnc_charge_work(x->model->context, 4) && !pnc_is_stopped(x->model->context);
}

static void try_binding(matcher *x) {
    pnc_growth *g = x->growth;
    pnc_copies *c = g->copies;
    const pnc_model *m = x->model;
    const uint32_t guard = m->guards[x->transition];
    m->context->work += 16;
    if (!pnc_make_binding_key(c, x->transition) ||
        pnc_strings_find(&g->bindings, c->key.items, c->key.count) != PNC_NONE)
        return;
    if ((guard != PNC_NONE && !pnc_evaluate_colour(&m->terms, m->binder.binding, guard)) ||
        !has_inputs(x, false))
        return;
    uint64_t arcs = 0;
    if (!mark_outputs(x, &arcs) || !pnc_make_binding_key(c, x->transition) ||
        !pnc_strings_add(m->context, &g->bindings, c->key.items, c->key.count, &(uint32_t){0}))
        return;
    x->quota--;
    g->arcs += arcs;
    if (g->arcs > m->context->max_arcs)
        pnc_set_error(m->context, PNC_LIMIT, 0,
                      "even a part of the net unfolds to more than %" PRIu64
                      " arcs; --max-arcs raises the limit",
                      m->context->max_arcs);
}

/* Whether a component's colour is known once so many variables are bound. */
static bool is_known(const matcher *x, const pnc_component *component, size_t bound) {
    if (!component->variable)
        return component->term == PNC_NONE ||
               !x->model->terms.terms.items[component->term].has_variable;
    const uint32_t level = x->model->binder.levels[component->variable->value];
    return level && level <= bound;
}

static uint64_t get_colour(const matcher *x, const pnc_component *component) {
    return component->term == PNC_NONE
               ? 0
               : pnc_evaluate_colour(&x->model->terms, x->model->binder.binding, component->term);
}

static bool matches_colour(const matcher *x, const pnc_pattern *pattern, size_t bound,
                           uint64_t colour) {
    for (size_t i = pattern->first; i < pattern->end; i++) {
        const pnc_component *component = &x->patterns.components.items[i];
        if (is_known(x, component, bound) &&
            get_colour(x, component) != colour / component->unit % component->size)
            return false;
    }
    return true;
}

/* Binds a step's variables to a token, and says whether all that is bound still fits. */
static bool bind_to_colour(const matcher *x, const step *s, uint64_t colour) {
    const pnc_binder *binder = &x->model->binder;
    if (!matches_colour(x, s->pattern, s->first, colour))
        return false;
    for (size_t i = s->pattern->first; i < s->pattern->end; i++) {
        const pnc_component *component = &x->patterns.components.items[i];
        if (!component->variable || is_known(x, component, s->first))
            continue;
        const pnc_term *term = &x->model->terms.terms.items[component->term];
        const uint64_t steps = term->word == PNC_W_SUCCESSOR ? term->value : 0;
        binder->binding[component->variable->value] =
            (colour / component->unit % component->size + component->size - steps) %
            component->size;
    }
    return matches_colour(x, s->pattern, s->end, colour) &&
           (s->first == s->end || pnc_binder_admits(binder, s->end - 1));
}

/* How many colours agree with what is known of a pattern. */
static uint64_t count_candidates(const matcher *x, const pnc_pattern *pattern, size_t bound) {
    uint64_t count = 1;
    for (size_t i = pattern->first; i < pattern->end; i++)
        if (!is_known(x, &x->patterns.components.items[i], bound))
            count *= x->patterns.components.items[i].size;
    return count;
}

static uint64_t get_candidate(const matcher *x, const step *s, uint64_t number) {
    uint64_t colour = 0;
    for (size_t i = s->pattern->first; i < s->pattern->end; i++) {
        const pnc_component *component = &x->patterns.components.items[i];
        if (is_known(x, component, s->first)) {
            colour += get_colour(x, component) * component->unit;
        } else {
            colour += number % component->size * component->unit;
            number /= component->size;
        }
    }
    return colour;
}

/* It goes through the place's tokens or looks up the candidates, whichever are fewer. */
// NOLINTNEXTLINE(misc-no-recursion): bounded by PNC_DEEPEST_TERM
static void match_patterns(matcher *x, size_t index) {
    pnc_binder *binder = &x->model->binder;
    if (index == x->plan.count) {
        for (binder->begun = false;
             should_continue(x) && pnc_binder_next(binder, binder->variables.count);)
            try_binding(x);
        return;
    }
    const step *s = &x->plan.items[index];
    const pnc_tokens *tokens = &x->growth->tokens[s->pattern->place];
    const uint64_t candidates = count_candidates(x, s->pattern, s->first);
    if (s->min_age || candidates > tokens->count / 2) {
        for (size_t i = tokens->count;
             i-- && tokens->items[i].age >= s->min_age && should_continue(x);)
            if (bind_to_colour(x, s, tokens->items[i].colour))
                match_patterns(x, index + 1);
        return;
    }
    for (uint64_t i = 0; i < candidates && should_continue(x); i++) {
        const uint64_t colour = get_candidate(x, s, i);
        if (is_marked(x->growth, s->pattern->place, colour) && bind_to_colour(x, s, colour))
            match_patterns(x, index + 1);
    }
}

/* About how many tokens would match, so that the most selective goes first. */
static double estimate_candidates(const matcher *x, const pnc_pattern *pattern) {
    const size_t bound = x->model->binder.variables.count;
    double tokens = (double)x->growth->tokens[pattern->place].count;
    if (count_candidates(x, pattern, bound) == 1)
        return -1;
    for (size_t i = pattern->first; i < pattern->end; i++)
        if (is_known(x, &x->patterns.components.items[i], bound))
            tokens /= (double)x->patterns.components.items[i].size;
    return tokens;
}

static size_t find_max_selective(const matcher *x, size_t first) {
    size_t best = first;
    for (size_t k = first + 1; k < x->plan.count; k++)
        if (estimate_candidates(x, x->plan.items[k].pattern) <
            estimate_candidates(x, x->plan.items[best].pattern))
            best = k;
    return best;
}

/* Makes the pattern at `from` the step at `to`, and gives the binder its variables. */
static bool choose_step(const matcher *x, size_t from, size_t to) {
    pnc_binder *binder = &x->model->binder;
    step *steps = x->plan.items;
    const pnc_pattern *pattern = steps[from].pattern;
    steps[from] = steps[to];
    steps[to] = (step){.pattern = pattern, .first = binder->variables.count};
    for (size_t k = pattern->first; k < pattern->end; k++) {
        const pnc_component *component = &x->patterns.components.items[k];
        if (component->variable && !pnc_binder_add(binder, component->term))
            return false;
    }
    steps[to].end = binder->variables.count;
    return true;
}

/* Orders the patterns, with `leader` first unless that is SIZE_MAX. The variables that none of them
 * binds come last. */
static bool make_plan(matcher *x, size_t leader) {
    pnc_model *m = x->model;
    const size_t count = x->patterns.list.count;
    bool ok = pnc_charge_work(m->context, 4 * count * count);
    pnc_binder_clear(&m->binder);
    x->plan.count = 0;
    for (size_t i = 0; ok && i < count; i++)
        ok = PNC_PUSH(m->context, x->plan, (step){.pattern = &x->patterns.list.items[i]});
    for (size_t i = 0; ok && i < count; i++) {
        const bool is_led = i == 0 && leader != SIZE_MAX;
        ok = choose_step(x, is_led ? leader : find_max_selective(x, i), i);
    }
    ok = ok && pnc_binder_set_guard(&m->binder, m->guards[x->transition]);
    for (size_t i = m->first_arcs[x->transition]; ok && i < m->first_arcs[x->transition + 1]; i++)
        ok = pnc_binder_add(&m->binder, m->arcs.items[i].term);
    return ok;
}

static bool has_token_since(const pnc_growth *g, uint32_t place, uint32_t age) {
    const pnc_tokens *tokens = &g->tokens[place];
    return tokens->count && tokens->items[tokens->count - 1].age >= age;
}

static bool may_have_news(const pnc_growth *g, uint32_t transition) {
    const pnc_model *m = g->copies->model;
    const uint32_t matched = g->matched[transition];
    if (!matched)
        return true;
    for (size_t i = m->first_arcs[transition]; i < m->first_arcs[transition + 1]; i++)
        if (m->arcs.items[i].side == g->direction &&
            has_token_since(g, m->arcs.items[i].place, matched - 1))
            return true;
    return false;
}

/* Where the patterns are all that a binding needs, a new binding matches one of them with a new
 * token. */
static void match_transition(matcher *x) {
    const uint32_t matched = x->growth->matched[x->transition];
    if (!pnc_find_patterns(x->model, x->transition, x->growth->direction, &x->patterns) ||
        !has_inputs(x, true))
        return;
    if (!matched || x->patterns.need_more) {
        if (make_plan(x, SIZE_MAX))
            match_patterns(x, 0);
        return;
    }
    for (size_t i = 0; i < x->patterns.list.count && should_continue(x); i++)
        if (has_token_since(x->growth, x->patterns.list.items[i].place, matched - 1) &&
            make_plan(x, i)) {
            x->plan.items[0].min_age = matched - 1;
            match_patterns(x, 0);
        }
}

bool pnc_growth_run_pass(pnc_growth *g, size_t quota) {
    pnc_model *m = g->copies->model;
    matcher x = {.growth = g, .model = m};
    m->context->progress.phase = "unfolding a part";
    for (; x.transition < m->coloured_net->transitions && pnc_charge_work(m->context, 16) &&
           !pnc_is_stopped(m->context);
         x.transition++) {
        const uint32_t places = (uint32_t)g->places.ends.count;
        x.quota = quota;
        if (may_have_news(g, x.transition))
            match_transition(&x);
        if (should_continue(&x))
            g->matched[x.transition] = 1 + places;
    }
    pnc_patterns_free(&x.patterns);
    pnc_free(x.plan.items);
    pnc_vector_free(&x.tokens);
    return !pnc_is_stopped(m->context);
}

bool pnc_growth_is_closed(const pnc_growth *g) {
    for (uint32_t t = 0; t < g->copies->model->coloured_net->transitions; t++)
        if (may_have_news(g, t))
            return false;
    return true;
}

bool pnc_growth_close(pnc_growth *g) {
    while (!pnc_growth_is_closed(g))
        if (!pnc_growth_run_pass(g, SIZE_MAX))
            return false;
    return true;
}

void pnc_growth_free(pnc_growth *g) {
    for (uint32_t p = 0; g->tokens && p < g->copies->model->coloured_net->places; p++)
        pnc_free(g->tokens[p].items);
    pnc_free(g->tokens);
    pnc_free(g->matched);
    pnc_strings_free(&g->places);
    pnc_strings_free(&g->bindings);
}
