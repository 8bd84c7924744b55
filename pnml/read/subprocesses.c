#include "pnml/read/subprocesses.h"

#include "net/builder.h"
#include "pnml/read/dialect.h"

#include <math.h>

static constexpr int GAP_BETWEEN_PAGES = 120;

typedef struct {
    const pnc_net *net;  /* nullptr unless it is expanded */
    uint32_t transition; /* of its parent, that it replaces */
    bool *is_replaced;   /* by transition */
    uint32_t copied;     /* of its transitions, so far */
    uint32_t subprocess;
    pnc_point shift;
} part;

typedef struct {
    pnc_context *context;
    const pnc_body *bodies;
    part *parts; /* by body */
    size_t count;
    pnc_strings taken; /* the ids of the parts so far */
    unsigned ignored;
    pnc_builder builder;
    pnc_bytes name;
} expander;

static const pnc_net *get_parent(const expander *e, size_t body) {
    return e->parts[e->bodies[body].parent].net;
}

/* The id of the one place on that side of the body's transition. */
static const char *get_endpoint(const expander *e, size_t body, pnc_direction side) {
    const pnc_net *parent = get_parent(e, body);
    return pnc_get_id(parent, PNC_PLACE,
                      pnc_get_preset(parent, side, e->parts[body].transition).begin->index);
}

static bool is_repeated(const expander *e, size_t body, const char *id) {
    return body && (strcmp(id, get_endpoint(e, body, PNC_FORWARD)) == 0 ||
                    strcmp(id, get_endpoint(e, body, PNC_BACKWARD)) == 0);
}

/* Fails with PNC_UNSUPPORTED, and the cause, unless the body can take its transition's place. */
static bool check_fit(expander *e, size_t index) {
    const pnc_body *body = &e->bodies[index];
    const pnc_net *parent = get_parent(e, index);
    const uint32_t t = e->parts[index].transition =
        pnc_find_node(parent, PNC_TRANSITION, body->id, strlen(body->id));
    if (!body->net)
        return PNC_FAIL(e->context, PNC_UNSUPPORTED, 0, "%s", body->fault);
    if (t == PNC_NONE || e->parts[body->parent].is_replaced[t])
        return PNC_FAIL(e->context, PNC_UNSUPPORTED, 0,
                        "no transition that lacks a body has its page's id");
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++) {
        const pnc_span arcs = pnc_get_preset(parent, side, t);
        if (pnc_count_entries(arcs) != 1 || !pnc_int_is(arcs.begin->value, 1))
            return PNC_FAIL(e->context, PNC_UNSUPPORTED, 0,
                            "its transition does not %s just one token",
                            side == PNC_FORWARD ? "take" : "give");
        const char *id = get_endpoint(e, index, side);
        if (pnc_find_node(body->net, PNC_PLACE, id, strlen(id)) == PNC_NONE)
            return PNC_FAIL(e->context, PNC_UNSUPPORTED, 0, "its body lacks the place '%.200s'",
                            id);
    }
    for (uint32_t i = 0; i < body->net->ids.ends.count; i++) {
        const char *id = pnc_get_string(&body->net->ids, i);
        if (!is_repeated(e, index, id) && pnc_strings_find(&e->taken, id, strlen(id)) != PNC_NONE)
            return PNC_FAIL(e->context, PNC_UNSUPPORTED, 0,
                            "the id '%.200s' is also used outside it", id);
    }
    return true;
}

static bool admit_body(expander *e, size_t index, const pnc_net *net) {
    e->parts[index].net = net;
    e->ignored |= net->ignored;
    for (uint32_t i = 0; i < net->ids.ends.count; i++) {
        const char *id = pnc_get_string(&net->ids, i);
        if (!pnc_strings_add(e->context, &e->taken, id, strlen(id), &(uint32_t){0}))
            return false;
    }
    return PNC_NEW(e->context, e->parts[index].is_replaced, net->transitions);
}

static bool check_subprocess(expander *e, size_t index) {
    const pnc_body *body = &e->bodies[index];
    if (!get_parent(e, index) || (body->net && !body->net->transitions))
        return true;
    if (check_fit(e, index)) {
        e->parts[body->parent].is_replaced[e->parts[index].transition] = true;
        return admit_body(e, index, body->net);
    }
    const pnc_error misfit = e->context->error;
    if (!pnc_clear_error(e->context, PNC_UNSUPPORTED))
        return false;
    e->ignored |= PNC_SUBPROCESS;
    pnc_emit_warning(
        e->context, body->line,
        "%s is ignored (at <page> '%.200s', since %.500s); the analysis is of the underlying net",
        pnc_dialect_describe_feature(PNC_SUBPROCESS), body->id, misfit.message);
    return true;
}

/* Each body is drawn below all before it, and begins under its transition. */
static void choose_shift(expander *e, size_t index, float *bottom) {
    const pnc_net *net = e->parts[index].net;
    float left = INFINITY, top = INFINITY, lowest = 0;
    for (uint32_t i = 0; i < net->places + net->transitions; i++) {
        const pnc_node *node = pnc_get_node(net, i);
        if (is_repeated(e, index, pnc_get_string(&net->ids, node->id)))
            continue;
        left = fminf(left, node->x);
        top = fminf(top, node->y);
        lowest = fmaxf(lowest, node->y);
    }
    if (index && isfinite(left + top)) {
        const float x =
            pnc_get_node_by_kind(get_parent(e, index), PNC_TRANSITION, e->parts[index].transition)
                ->x;
        e->parts[index].shift =
            (pnc_point){e->parts[e->bodies[index].parent].shift.x + fmaxf(x, 0) - left,
                        *bottom + GAP_BETWEEN_PAGES - top};
    }
    *bottom = fmaxf(*bottom, lowest + e->parts[index].shift.y);
}

/* An inner node is named "subprocess / node". */
static bool copy_node(expander *e, size_t index, pnc_kind kind, uint32_t node) {
    const part *p = &e->parts[index];
    const char *id = pnc_get_id(p->net, kind, node), *label = pnc_get_label(p->net, kind, node);
    uint32_t symbol = 0;
    e->name.count = 0;
    if (index) {
        const char *owner = pnc_get_label(get_parent(e, index), PNC_TRANSITION, p->transition);
        if (!pnc_append_bytes(e->context, &e->name, owner, strlen(owner)) ||
            !pnc_append_bytes(e->context, &e->name, " / ", 3))
            return false;
    }
    if (!pnc_append_bytes(e->context, &e->name, label, strlen(label)) ||
        !pnc_build_symbol(e->context, &e->builder, id, strlen(id), &symbol) ||
        !pnc_build_declare(e->context, &e->builder, symbol, kind, 0) ||
        !pnc_build_name(e->context, &e->builder, kind, id, e->name.items, e->name.count))
        return false;
    pnc_build_latest(&e->builder, kind)->x =
        pnc_get_node_by_kind(p->net, kind, node)->x + p->shift.x;
    pnc_build_latest(&e->builder, kind)->y =
        pnc_get_node_by_kind(p->net, kind, node)->y + p->shift.y;
    return pnc_charge_work(e->context, 32);
}

/* The tokens on a repeated place are those that it has outside. */
static bool copy_places(expander *e, size_t index) {
    const pnc_net *net = e->parts[index].net;
    for (uint32_t p = 0; p < net->places; p++)
        if (!is_repeated(e, index, pnc_get_id(net, PNC_PLACE, p)) &&
            !(copy_node(e, index, PNC_PLACE, p) &&
              pnc_build_tokens(e->context, &e->builder,
                               pnc_span_get_value(pnc_get_span(&net->initial), p))))
            return false;
    return true;
}

static bool copy_arcs(expander *e, const pnc_net *net, uint32_t transition) {
    uint32_t ends[2] = {0, pnc_build_latest(&e->builder, PNC_TRANSITION)->id};
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
        PNC_EACH (arc, pnc_get_preset(net, side, transition)) {
            const char *id = pnc_get_id(net, PNC_PLACE, arc->index);
            if (!pnc_build_symbol(e->context, &e->builder, id, strlen(id), &ends[0]) ||
                !pnc_build_arc(e->context, &e->builder, ends[side],
                               ends[pnc_reverse_direction(side)], arc->value, 0))
                return false;
        }
    return true;
}

/* Goes on with a part's transitions, up to where a page begins or ends. */
static bool copy_transitions(expander *e, size_t index, uint32_t end) {
    part *p = &e->parts[index];
    pnc_net *full = e->builder.net;
    for (; p->copied < end; p->copied++)
        if (!p->is_replaced[p->copied] &&
            !(copy_node(e, index, PNC_TRANSITION, p->copied) && copy_arcs(e, p->net, p->copied)))
            return false;
    if (index)
        full->subprocesses.items[p->subprocess].end = full->transitions;
    return PNC_PUSH(e->context, full->page_breaks, full->transitions);
}

static bool begin_subprocess(expander *e, size_t index) {
    pnc_net *full = e->builder.net;
    const char *id = e->bodies[index].id,
               *name =
                   pnc_get_label(get_parent(e, index), PNC_TRANSITION, e->parts[index].transition);
    const uint32_t first = (uint32_t)full->names.ends.count;
    e->parts[index].subprocess = (uint32_t)full->subprocesses.count;
    return pnc_strings_append(e->context, &full->names, id, strlen(id)) &&
           pnc_strings_append(e->context, &full->names, name, strlen(name)) &&
           PNC_PUSH(e->context, full->subprocesses,
                    (pnc_subprocess){first, first + 1, full->transitions, 0});
}

/* In document order. */
static bool copy_all_transitions(expander *e) {
    size_t open = 0;
    for (size_t next = 1; next <= e->count; next++) {
        if (next < e->count && !e->parts[next].net)
            continue;
        for (; open != (next < e->count ? e->bodies[next].parent : 0);
             open = e->bodies[open].parent)
            if (!copy_transitions(e, open, e->parts[open].net->transitions))
                return false;
        if (next < e->count &&
            !(copy_transitions(e, open, e->bodies[next].position) && begin_subprocess(e, next)))
            return false;
        open = next;
    }
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the outermost net is always admitted
    return copy_transitions(e, 0, e->parts[0].net->transitions);
}

static bool build_net(expander *e, pnc_net **full) {
    const pnc_net *outer = e->parts[0].net;
    float bottom = 0;
    bool ok = pnc_build_start(e->context, &e->builder, outer->id, strlen(outer->id));
    for (size_t i = 0; ok && i < e->count; i++)
        if (e->parts[i].net) {
            choose_shift(e, i, &bottom);
            ok = copy_places(e, i);
        }
    return ok && copy_all_transitions(e) &&
           pnc_matrix_add_differences(e->context, &e->builder.net->finals, &outer->finals,
                                      (pnc_span){0}) &&
           (!outer->final_fault ||
            (e->builder.net->final_fault = pnc_duplicate_string(e->context, outer->final_fault))) &&
           pnc_copy_graphics(e->context, &outer->graphics, &e->builder.net->graphics) &&
           pnc_build_finish(e->context, &e->builder, full);
}

bool pnc_expand_subprocesses(pnc_context *context, const pnc_bodies *bodies, pnc_net **net) {
    expander e = {.context = context, .bodies = bodies->items, .count = bodies->count};
    pnc_net *outer = *net, *full = nullptr;
    bool ok = PNC_NEW(context, e.parts, e.count) && admit_body(&e, 0, outer);
    for (size_t i = 1; ok && i < e.count; i++)
        ok = check_subprocess(&e, i);
    ok = ok && (!memchr(e.parts[0].is_replaced, true, outer->transitions) || build_net(&e, &full));
    if (full) {
        *net = full;
        full->ordinal = outer->ordinal;
        full->collapsed = outer;
        outer->expanded = full;
        outer->ignored |= PNC_SUBPROCESS;
    }
    (*net)->ignored = e.ignored;
    for (size_t i = 0; e.parts && i < e.count; i++)
        pnc_free(e.parts[i].is_replaced);
    pnc_free(e.parts);
    pnc_strings_free(&e.taken);
    pnc_build_release(&e.builder);
    pnc_free(e.name.items);
    return ok;
}

void pnc_bodies_free(pnc_bodies *bodies) {
    for (size_t i = 0; i < bodies->count; i++) {
        pnc_free(bodies->items[i].id);
        pnc_net_free(bodies->items[i].net);
        pnc_free(bodies->items[i].fault);
    }
    pnc_free(bodies->items);
}
