#include "net/net.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

const char *pnc_get_name(const pnc_net *net, pnc_kind kind, uint32_t index) {
    const uint32_t name = pnc_get_node_by_kind(net, kind, index)->name;
    return name == PNC_NONE ? nullptr : pnc_get_string(&net->names, name);
}

const char *pnc_get_label(const pnc_net *net, pnc_kind kind, uint32_t index) {
    const char *name = pnc_get_name(net, kind, index);
    return name ? name : pnc_get_id(net, kind, index);
}

uint32_t pnc_find_node(const pnc_net *net, pnc_kind kind, const char *id, size_t length) {
    const uint32_t symbol = pnc_strings_find(&net->ids, id, length);
    if (symbol == PNC_NONE || net->symbols.items[symbol].kind != kind)
        return PNC_NONE;
    return net->symbols.items[symbol].index;
}

bool pnc_resolve_node(pnc_context *context, const pnc_net *net, pnc_kind kind, const char *id,
                      uint32_t *index) {
    *index = pnc_find_node(net, kind, id, strlen(id));
    if (*index != PNC_NONE)
        return true;
    const char *noun = kind == PNC_PLACE ? "place" : "transition";
    pnc_suggestion suggestion = {.typed = id};
    size_t named = 0;
    for (uint32_t t = 0; t < (kind == PNC_PLACE ? net->places : net->transitions); t++)
        if (strcmp(pnc_get_label(net, kind, t), id) == 0 && !named++)
            *index = t;
    if (named == 1)
        return true;
    *index = PNC_NONE;
    for (uint32_t i = 0; i < (kind == PNC_PLACE ? net->places : net->transitions); i++) {
        if (strcmp(pnc_get_label(net, kind, i), id) == 0)
            return PNC_FAIL(context, PNC_INVALID, 0,
                            "several nodes are named '%.200s'; give an id, such as '%s'", id,
                            pnc_get_id(net, kind, i));
        pnc_suggest_spelling(&suggestion, pnc_get_id(net, kind, i));
    }
    if (suggestion.best)
        return PNC_FAIL(context, PNC_INVALID, 0, "the net has no %s '%.200s'; did you mean '%s'?",
                        noun, id, suggestion.best);
    return PNC_FAIL(context, PNC_INVALID, 0, "the net has no %s '%.200s'", noun, id);
}

uint32_t pnc_get_coloured_node(const pnc_net *net, pnc_kind kind, uint32_t index) {
    const pnc_indices *firsts = &net->colouring.firsts[kind == PNC_TRANSITION];
    if (!net->colouring.coloured_net)
        return index;
    size_t low = 0, high = firsts->count - 1;
    while (high - low > 1)
        *(firsts->items[(low + high) / 2] <= index ? &low : &high) = (low + high) / 2;
    return (uint32_t)low;
}

const char *pnc_feature_name(unsigned feature) {
    static const char *const names[] = {"timed", "priority",   "guard",    "inhibitor",
                                        "reset", "capacity",   "coloured", "composed",
                                        "xor",   "subprocess", "unread"};
    const unsigned known = feature & ((1U << PNC_LENGTH(names)) - 1);
    return known ? names[__builtin_ctz(known)] : nullptr;
}

pnc_feature_list pnc_list_features(unsigned features) {
    pnc_feature_list list = {""};
    for (size_t used = 0; features; features &= features - 1)
        used += (size_t)snprintf(list.text + used, sizeof list.text - used, "%s%s", used ? "," : "",
                                 pnc_feature_name(features));
    return list;
}

bool pnc_is_enabled(const pnc_net *net, pnc_direction direction, uint32_t transition,
                    const pnc_int *tokens) {
    PNC_EACH (arc, pnc_get_preset(net, direction, transition))
        if (pnc_int_is_less(tokens[arc->index], arc->value))
            return false;
    return true;
}

size_t pnc_net_places(const pnc_net *net) {
    return net->places;
}

size_t pnc_net_transitions(const pnc_net *net) {
    return net->transitions;
}

const char *pnc_net_place_id(const pnc_net *net, size_t place) {
    return place < net->places ? pnc_get_id(net, PNC_PLACE, (uint32_t)place) : nullptr;
}

const char *pnc_net_transition_id(const pnc_net *net, size_t transition) {
    return transition < net->transitions ? pnc_get_id(net, PNC_TRANSITION, (uint32_t)transition)
                                         : nullptr;
}

const char *pnc_net_place_name(const pnc_net *net, size_t place) {
    return place < net->places ? pnc_get_label(net, PNC_PLACE, (uint32_t)place) : nullptr;
}

const char *pnc_net_transition_name(const pnc_net *net, size_t transition) {
    return transition < net->transitions ? pnc_get_label(net, PNC_TRANSITION, (uint32_t)transition)
                                         : nullptr;
}

const char *pnc_net_id(const pnc_net *net) {
    return net->id;
}

unsigned pnc_net_ignored(const pnc_net *net) {
    return net->ignored;
}

bool pnc_is_transition(pnc_context *context, const pnc_net *net, size_t transition) {
    return transition < net->transitions ||
           PNC_FAIL(context, PNC_INVALID, 0, "the net has no transition number %zu", transition);
}

pnc_status pnc_net_arcs(pnc_context *context, const pnc_net *net, size_t transition,
                        pnc_arc_callback *callback, void *data) {
    pnc_bytes digits = {0};
    pnc_begin_call(context);
    bool ok = pnc_is_transition(context, net, transition);
    for (pnc_direction side = PNC_FORWARD; ok && side <= PNC_BACKWARD; side++)
        PNC_EACH (arc, pnc_get_preset(net, side, (uint32_t)transition)) {
            const char *weight = ok ? pnc_int_format(context, arc->value, &digits) : nullptr;
            ok = weight;
            if (ok)
                callback(data, arc->index, side == PNC_FORWARD, weight);
        }
    pnc_free(digits.items);
    return pnc_end_call(context, ok);
}

static pnc_status find_node(pnc_context *context, const pnc_net *net, pnc_kind kind, const char *id,
                            size_t *node) {
    uint32_t index = PNC_NONE;
    pnc_begin_call(context);
    const bool ok = pnc_resolve_node(context, net, kind, id, &index);
    *node = index;
    return pnc_end_call(context, ok);
}

pnc_status pnc_net_find_place(pnc_context *context, const pnc_net *net, const char *id,
                              size_t *place) {
    return find_node(context, net, PNC_PLACE, id, place);
}

pnc_status pnc_net_find_transition(pnc_context *context, const pnc_net *net, const char *id,
                                   size_t *transition) {
    return find_node(context, net, PNC_TRANSITION, id, transition);
}

bool pnc_net_is_folded(const pnc_net *net) {
    return net->folded;
}

bool pnc_net_is_part(const pnc_net *net) {
    return pnc_is_part(net);
}

bool pnc_require_full_net(pnc_context *context, const pnc_net *net) {
    if (net->folded || pnc_is_part(net))
        return PNC_FAIL(context, PNC_INVALID, 0,
                        "this needs the whole net; pnc_net_unfold() gives it");
    return true;
}

unsigned pnc_get_allowed_features(const pnc_context *context, const pnc_net *net) {
    return context->ignored_features | pnc_net_as_read(net)->allowed_features;
}

bool pnc_check_exportable(pnc_context *context, const pnc_net *net) {
    const unsigned lost = net->ignored & ~pnc_get_allowed_features(context, net);
    if (!pnc_require_full_net(context, net))
        return false;
    if (!lost)
        return true;
    pnc_set_error(context, PNC_UNSUPPORTED, 0,
                  "the written net would lack a feature of the model, and could behave "
                  "differently; --ignore %s writes it without",
                  pnc_list_features(lost).text);
    context->error.features = lost;
    return false;
}

static void free_without_shape(pnc_net *net) {
    if (!net)
        return;
    pnc_matrix_free(&net->finals);
    pnc_free(net->final_fault);
    pnc_graphics_free(&net->graphics);
    pnc_free(net->subprocesses.items);
    pnc_free(net->page_breaks.items);
    if (net->folded)
        net->folded->release(net->folded);
    pnc_int_clear(&net->colouring.part.full.weights[0]);
    pnc_int_clear(&net->colouring.part.full.weights[1]);

    pnc_free(net->colouring.part.closed_over);
    pnc_free(net->colouring.firsts[0].items);
    pnc_free(net->colouring.firsts[1].items);
    pnc_free(net->id);
    pnc_strings_free(&net->ids);
    pnc_strings_free(&net->names);
    pnc_free(net->symbols.items);
    pnc_free(net->place_nodes.items);
    pnc_free(net->transition_nodes.items);
    pnc_vector_free(&net->initial);
    for (size_t side = 0; side < 2; side++) {
        pnc_matrix_free(&net->preset[side]);
        pnc_matrix_free(&net->consumers[side]);
    }
    pnc_matrix_free(&net->change);
    pnc_free(net);
}

void pnc_net_free(pnc_net *net) {
    free_without_shape(net ? net->collapsed : nullptr);
    free_without_shape(net && !net->origin ? net->colouring.coloured_net : nullptr);
    free_without_shape(net);
}

bool pnc_enables_nothing(const pnc_net *net, pnc_span marking) {
    for (uint32_t t = 0; t < net->transitions; t++)
        if (pnc_span_covers(marking, pnc_get_preset(net, PNC_FORWARD, t)))
            return false;
    return true;
}

const pnc_subprocess *pnc_find_subprocess(const pnc_net *net, const char *id) {
    net = pnc_get_file_net(net);
    for (size_t i = 0; i < net->subprocesses.count; i++)
        if (strcmp(id, pnc_get_string(&net->names, net->subprocesses.items[i].id)) == 0)
            return &net->subprocesses.items[i];
    return nullptr;
}

bool pnc_net_has_subprocesses(const pnc_net *net) {
    return net->collapsed;
}
