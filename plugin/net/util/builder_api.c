/* The builder's public calls, which check what a program hands in. */
#include "net/builder.h"

#include "base/text.h"

/* Text given by a program must be fit for JSON and XML. */
static bool is_text(pnc_context *context, const char *text) {
    uint32_t code = 0;
    for (size_t i = 0, length = 0; text[i]; i += length) {
        length = pnc_decode_utf8(text + i, &code);
        if (!length)
            return PNC_FAIL(context, PNC_INVALID, 0, "'%.200s' is not UTF-8 text", text);
        if ((code < ' ' && !pnc_is_space(text[i])) || (code | 1) == 0xFFFF)
            return PNC_FAIL(context, PNC_INVALID, 0,
                            "'%.200s' holds the character U+%04X, which XML does not allow", text,
                            code);
    }
    return true;
}

static bool is_open(pnc_context *context, const pnc_builder *builder) {
    return builder->net || PNC_FAIL(context, PNC_INVALID, 0, "the builder is already finished");
}

static bool resolve_symbol(pnc_context *context, pnc_builder *builder, const char *id,
                           uint32_t *symbol) {
    if (!id || !*id)
        return PNC_FAIL(context, PNC_INVALID, 0, "an id is empty");
    return is_open(context, builder) && is_text(context, id) &&
           pnc_build_symbol(context, builder, id, strlen(id), symbol);
}

static bool resolve_node(pnc_context *context, pnc_builder *builder, pnc_kind kind, const char *id,
                         const char *name) {
    uint32_t symbol = PNC_NONE;
    return resolve_symbol(context, builder, id, &symbol) &&
           pnc_build_declare(context, builder, symbol, kind, 0) &&
           (!name || (is_text(context, name) &&
                      pnc_build_name(context, builder, kind, id, name, strlen(name))));
}

pnc_status pnc_builder_new(pnc_context *context, const char *id, pnc_builder **builder) {
    pnc_begin_call(context);
    id = id ? id : "net";
    const bool ok = PNC_NEW(context, *builder, 1) && is_text(context, id) &&
                    pnc_build_start(context, *builder, id, strlen(id));
    if (!ok) {
        pnc_builder_free(*builder);
        *builder = nullptr;
    }
    return pnc_end_call(context, ok);
}

pnc_status pnc_builder_place(pnc_context *context, pnc_builder *builder, const char *id,
                             const char *name, const char *tokens) {
    pnc_int count = {0};
    pnc_begin_call(context);
    const bool ok = resolve_node(context, builder, PNC_PLACE, id, name) &&
                    (!tokens || pnc_parse_count(context, PNC_INVALID, 0, "the marking of place", id,
                                                tokens, strlen(tokens), &count)) &&
                    pnc_build_tokens(context, builder, count);
    pnc_int_clear(&count);
    return pnc_end_call(context, ok);
}

pnc_status pnc_builder_transition(pnc_context *context, pnc_builder *builder, const char *id,
                                  const char *name) {
    pnc_begin_call(context);
    return pnc_end_call(context, resolve_node(context, builder, PNC_TRANSITION, id, name));
}

pnc_status pnc_builder_arc(pnc_context *context, pnc_builder *builder, const char *source,
                           const char *target, const char *weight) {
    pnc_arc arc = {.weight = PNC_INT(1)};
    pnc_begin_call(context);
    const bool ok =
        resolve_symbol(context, builder, source, &arc.source) &&
        resolve_symbol(context, builder, target, &arc.target) &&
        (!weight || pnc_parse_count(context, PNC_INVALID, 0, "the weight of an arc from", source,
                                    weight, strlen(weight), &arc.weight)) &&
        pnc_build_arc(context, builder, arc.source, arc.target, arc.weight, 0);
    pnc_int_clear(&arc.weight);
    return pnc_end_call(context, ok);
}

pnc_status pnc_builder_silent(pnc_context *context, pnc_builder *builder, const char *id) {
    uint32_t symbol = PNC_NONE;
    pnc_begin_call(context);
    return pnc_end_call(context, resolve_symbol(context, builder, id, &symbol) &&
                                     pnc_strings_add(context, &builder->net->graphics.silent, id,
                                                     strlen(id), &symbol));
}

pnc_status pnc_builder_omit(pnc_context *context, pnc_builder *builder, pnc_feature feature) {
    const unsigned allowed = PNC_TIMED | PNC_PRIORITY | PNC_GUARD | PNC_SUBPROCESS | PNC_UNREAD |
                             (context->ignored_features & PNC_DROPPABLE);
    pnc_begin_call(context);
    if (!is_open(context, builder))
        return pnc_end_call(context, false);
    if (feature & ~allowed) {
        pnc_set_error(context, PNC_UNSUPPORTED, 0, "the feature `%s` is not supported%s",
                      pnc_list_features(feature).text,
                      feature & PNC_DROPPABLE ? "; ignoring it analyses the net without it" : "");
        context->error.features = feature;
        return pnc_end_call(context, false);
    }
    builder->net->ignored |= feature;
    builder->net->allowed_features |= feature & context->ignored_features;
    return PNC_OK;
}

pnc_status pnc_builder_finish(pnc_context *context, pnc_builder *builder, pnc_net **net) {
    pnc_begin_call(context);
    *net = nullptr;
    return pnc_end_call(context,
                        is_open(context, builder) && pnc_build_finish(context, builder, net));
}

void pnc_builder_free(pnc_builder *builder) {
    if (builder)
        pnc_build_release(builder);
    pnc_free(builder);
}
