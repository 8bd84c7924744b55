#include "output/render/document.h"

#include "base/warnings.h"

#include "output/render/annotation.h"
#include "output/render/caption.h"
#include "output/render/encoder.h"
#include "pnml/write/reread.h"

pnc_status pnc_document_read(pnc_context *context, pnc_input input, pnc_document **document) {
    pnc_decoder decoder = {0};
    pnc_document *d = nullptr;
    pnc_begin_call(context);
    *document = nullptr;
    const bool ok = PNC_NEW(context, d, 1) && pnc_decoder_open(context, input, &decoder) &&
                    pnc_decoder_read_all(&decoder, &d->text);
    if (ok) {
        d->encoding = decoder.encoding;
        d->is_archived = pnc_source_is_member(decoder.source);
        *document = d;
    } else {
        pnc_document_free(d);
    }
    pnc_decoder_close(&decoder);
    return pnc_end_call(context, ok);
}

bool pnc_document_is_archived(const pnc_document *document) {
    return document->is_archived;
}

static bool read_net(pnc_context *context, pnc_document *d, const pnc_read_options *options) {
    pnc_net_free(d->net);
    d->net = nullptr;
    return pnc_reread_net(context, &d->text, &d->encoding, options, &d->net);
}

/* Maps the text, strips it if it holds a block, and maps what is left. */
static bool map_stripped(pnc_context *context, pnc_document *d, size_t ordinal, bool *had_labels) {
    pnc_text_map_free(&d->map);
    d->map_is_used = ordinal == PNC_ALL_NETS;
    if (!pnc_map_text(context, &d->text, &d->encoding, ordinal, ordinal != PNC_ALL_NETS, &d->map))
        return false;
    bool has_ours = d->map.blocks.count;
    pnc_find_stale(&d->text, &d->map);
    for (size_t i = 0; i < d->map.sites.count; i++) {
        has_ours |= pnc_site_has_ours(&d->map.sites.items[i]);
        *had_labels |= d->map.sites.items[i].has_stale_label ||
                       (d->map.sites.items[i].added & (PNC_ADDED_NAME | PNC_ADDED_SUFFIX)) != 0;
    }
    if (!has_ours)
        return true;
    pnc_memory_sink stripped = {.context = context};
    pnc_editor editor;
    pnc_editor_open(&editor, context, &d->text);
    if (PNC_RESERVE(context, stripped.bytes, d->text.count + 1))
        pnc_strip_annotation(&editor, &d->map);
    const bool ok = pnc_editor_close(&editor, pnc_make_memory_sink(&stripped));
    pnc_free(d->text.items);
    d->text = stripped.bytes;
    pnc_text_map_free(&d->map);
    return ok && pnc_map_text(context, &d->text, &d->encoding, ordinal, true, &d->map);
}

/* The net is read before stripping, so that messages give the lines of the user's file. Names go
 * into the reasons, so it is read again, silently, if they had labels; and likewise where notes
 * need its positions. */
static bool read_and_strip(pnc_context *context, pnc_document *d, pnc_read_options options) {
    pnc_warning_callback *on_warning = context->on_warning;
    bool had_labels = false;
    if (!read_net(context, d, &options) || !map_stripped(context, d, d->net->ordinal, &had_labels))
        return false;

    if (!had_labels && !pnc_supports_notes(&d->map))
        return true;
    options.positions |= pnc_supports_notes(&d->map);
    context->on_warning = nullptr;
    const bool ok = read_net(context, d, &options);
    context->on_warning = on_warning;
    return ok;
}

pnc_status pnc_document_net(pnc_context *context, pnc_document *document,
                            const pnc_read_options *options, const pnc_net **net) {
    pnc_warnings warnings;
    pnc_begin_call(context);
    *net = document->net;
    if (*net)
        return PNC_OK;
    pnc_buffer_warnings(context, &warnings);
    const bool ok = read_and_strip(context, document, options ? *options : (pnc_read_options){0}) &&
                    !pnc_is_stopped(context);
    pnc_stop_holding(&warnings);
    if (ok) {
        pnc_flush_warnings(context, &warnings);
    } else {
        pnc_net_free(document->net);
        document->net = nullptr;
    }
    pnc_warnings_free(&warnings);
    *net = document->net;
    return pnc_end_call(context, ok);
}

static void add_results(pnc_document *d, const pnc_view_model *findings, unsigned decorations,
                        pnc_editor *editor) {
    const bool wants_badges = decorations & PNC_WITH_BADGES;
    const pnc_annotation annotation = {.editor = editor,
                                       .map = &d->map,
                                       .findings = findings,
                                       .fill = decorations & PNC_WITH_FILL,
                                       .label = decorations & PNC_WITH_LABELS,
                                       .badges = wants_badges && pnc_supports_badges(&d->map)};
    if (wants_badges && !annotation.badges)
        pnc_emit_warning(editor->out.context, 0,
                         "only files of WoPeD and GreatSPN get badges, and this is neither's");
    d->map_is_used = true;
    editor->out.names = &findings->names;
    pnc_decorate_nodes(&annotation);
    const bool opened = pnc_begin_append(editor, d->map.net);
    pnc_add_notes(&annotation);
    pnc_add_block(&annotation, opened);
    pnc_end_append(editor, d->map.net);
}

static bool prepare_document(pnc_context *context, pnc_document *d, const pnc_result *result,
                             const pnc_classes *classes, pnc_view_model *findings) {
    bool had_labels = false;
    if (!result)
        return map_stripped(context, d, PNC_ALL_NETS, &had_labels);
    if (pnc_net_as_read(result->net) != pnc_net_as_read(d->net))
        return PNC_FAIL(context, PNC_INVALID, 0, "the result is not about the document's net");
    if (d->map_is_used && !map_stripped(context, d, d->net->ordinal, &had_labels))
        return false;
    /* PIPE shows ids. */
    return pnc_view_model_init(context, result, classes,
                               d->map.editor == PNC_PIPE ? PNC_IDS_AS_NAMES : PNC_FULL_NAMES,
                               findings) &&
           pnc_add_caption(context, findings);
}

bool pnc_annotate_document(pnc_context *context, pnc_document *document, const pnc_result *result,
                           const pnc_classes *classes, unsigned decorations, pnc_sink sink) {
    pnc_view_model findings = {0};
    bool ok = prepare_document(context, document, result, classes, &findings);
    if (ok) {
        pnc_encoder encoder = {0};
        pnc_editor editor;
        pnc_sink encoded = {0};
        context->progress.phase = "writing";
        pnc_editor_open(&editor, context, &document->text);
        if (result)
            add_results(document, &findings, decorations, &editor);
        if (!pnc_is_stopped(context))
            (void)pnc_encoder_open(context, &document->encoding, nullptr, sink, &encoder, &encoded);
        (void)pnc_editor_close(&editor, encoded);
        ok = pnc_encoder_close(context, &encoder);
    }
    pnc_view_model_free(&findings);
    return ok;
}

void pnc_document_free(pnc_document *document) {
    if (!document)
        return;
    pnc_net_free(document->net);
    pnc_text_map_free(&document->map);
    pnc_free(document->text.items);
    pnc_free(document);
}
