#include "pnml/read/coloured_labels.h"

#include "base/text.h"
#include "pnml/colour/folded.h"
#include "pnml/colour/unfolding.h"
#include "pnml/colour/values.h"

#include <stdio.h>

bool pnc_coloured_begin_label(pnc_coloured_labels *l, pnc_objects *o, pnc_xml *xml,
                              const pnc_tag *tag, bool in_object) {
    static const struct {
        const char *name;
        pnc_role_of_element owner;
    } kinds[] = {[PNC_DECLARATION] = {"declaration", PNC_E_UNKNOWN},
                 [PNC_SORT_LABEL] = {"type", PNC_E_PLACE},
                 [PNC_MARKING_LABEL] = {"hlinitialMarking", PNC_E_PLACE},
                 [PNC_GUARD_LABEL] = {"condition", PNC_E_TRANSITION},
                 [PNC_ARC_LABEL] = {"hlinscription", PNC_E_ARC}};

    pnc_label_kind kind = 0;
    while (kinds[kind].owner != (in_object ? o->role : PNC_E_UNKNOWN) ||
           strcmp(tag->meaning->name, kinds[kind].name) != 0)
        if (++kind == PNC_LENGTH(kinds))
            return false;
    const size_t owner = kind == PNC_DECLARATION   ? 0
                         : kind == PNC_ARC_LABEL   ? o->builder.arcs.count
                         : kind == PNC_GUARD_LABEL ? o->builder.net->transitions - 1
                                                   : o->builder.net->places - 1;
    l->label = (pnc_coloured_label){kind, (uint32_t)owner, PNC_NONE};
    l->name = kinds[kind].name;
    l->line = pnc_xml_get_line(xml);
    l->open = PNC_NONE;
    l->has_text = false;
    l->text_length = 0;
    l->depth = 1;
    if (kind == PNC_SORT_LABEL)
        pnc_coloured_append_text(l, pnc_xml_get_attribute(xml, tag, "value"));
    l->is_symmetric |= kind == PNC_MARKING_LABEL || kind == PNC_ARC_LABEL;
    l->conditions += kind == PNC_GUARD_LABEL;
    if (kind == PNC_GUARD_LABEL)
        pnc_objects_record_feature(o, PNC_GUARD, l->line);
    return true;
}

static bool record_fault(pnc_coloured_labels *l, uint32_t line, const char *name,
                         const char *cause) {
    if (l->fault.status == PNC_OK) {
        l->fault = (pnc_error){.status = PNC_UNSUPPORTED, .line = line, .features = PNC_COLOURED};
        (void)snprintf(l->fault.message, sizeof l->fault.message,
                       "this kind of coloured net is not supported: <%.60s> %s", name, cause);
    }
    return false;
}

static bool add_ast_node(pnc_context *context, pnc_coloured_labels *l, pnc_xml *xml,
                         const pnc_tag *tag, const pnc_construct *construct) {
    pnc_syntax *syntax = &l->syntax;
    pnc_ast_node ast_node = {construct, pnc_xml_get_line(xml), l->open, 0, {PNC_NONE, PNC_NONE}};
    for (size_t i = 0; i < 2 && construct->attributes[i]; i++) {
        const pnc_piece text = pnc_xml_get_attribute(xml, tag, construct->attributes[i]);
        if (!text.text)
            continue;
        ast_node.attributes[i] = (uint32_t)syntax->texts.ends.count;
        if ((construct->word != PNC_W_NUMBER &&
             !pnc_build_admits(context, text.length, ast_node.line)) ||
            !pnc_strings_append(context, &syntax->texts, text.text, text.length))
            return false;
    }
    l->open = (uint32_t)syntax->phrases.count;
    return PNC_PUSH(context, syntax->phrases, ast_node) && ++l->depth;
}

bool pnc_coloured_start(pnc_context *context, pnc_coloured_labels *l, pnc_xml *xml,
                        const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role;
    if (role == PNC_E_GRAPHICS || role == PNC_E_TOOLSPECIFIC)
        return false;
    const pnc_construct *construct = pnc_find_construct(tag->name);
    if (l->open == PNC_NONE && (l->depth > 1 || !construct || construct->word != PNC_W_STRUCTURE)) {
        const bool is_text =
            role == PNC_E_TEXT || (role == PNC_E_VALUE && l->label.kind == PNC_SORT_LABEL);
        l->has_text |= !is_text && role != PNC_E_DECORATION;
        return is_text && ++l->depth;
    }
    l->is_symmetric |= l->label.kind == PNC_SORT_LABEL && l->open != PNC_NONE;
    if (!construct)
        return record_fault(l, pnc_xml_get_line(xml), tag->name,
                            "is not in the grammar of symmetric nets");
    return add_ast_node(context, l, xml, tag, construct);
}

void pnc_coloured_append_text(pnc_coloured_labels *l, pnc_piece text) {
    pnc_trim_whitespace(&text.text, &text.length);
    for (size_t i = 0; i < text.length && l->text_length < sizeof l->text; i++)
        l->text[l->text_length++] = text.text[i];
    l->has_text |= text.length && !(l->label.kind == PNC_GUARD_LABEL &&
                                    pnc_dialect_equals(text.text, text.length, "true"));
}

void pnc_coloured_end(pnc_coloured_labels *l, pnc_objects *o) {
    pnc_syntax *syntax = &l->syntax;
    const uint32_t ended = l->open;
    /* Without a <structure> a label is in some tool's own language. */
    if (!--l->depth && l->label.root == PNC_NONE && l->label.kind > PNC_SORT_LABEL &&
        (l->has_text || l->label.kind == PNC_ARC_LABEL))
        record_fault(l, l->line, l->name, "has no <structure>, as it would in a symmetric net");
    if (!l->depth && l->label.root == PNC_NONE && l->label.kind == PNC_SORT_LABEL)
        pnc_object_set_node_type(o, (pnc_piece){l->text, l->text_length}, l->line);
    if (ended == PNC_NONE)
        return;
    syntax->phrases.items[ended].end = (uint32_t)syntax->phrases.count;
    l->open = syntax->phrases.items[ended].parent;
    if (l->open != PNC_NONE)
        return;
    if (syntax->phrases.count == ended + 1) {
        syntax->phrases.count--;
        return;
    }
    l->label.root = ended;
    (void)PNC_PUSH(o->context, syntax->labels, l->label);
}

void pnc_coloured_declare(pnc_coloured_labels *l, pnc_piece is_coloured) {
    if (pnc_dialect_equals(is_coloured.text, is_coloured.length, "true"))
        l->declared = PNC_DECLARED_COLOURED;
    if (pnc_dialect_equals(is_coloured.text, is_coloured.length, "false") ||
        pnc_piece_is(is_coloured, "0"))
        l->declared = PNC_DECLARED_PLAIN;
}

void pnc_coloured_object_end(pnc_coloured_labels *l, pnc_objects *o) {
    const size_t arcs = o->builder.arcs.count;
    const bool is_inscribed = o->role == PNC_E_ARC && l->label.kind == PNC_ARC_LABEL &&
                              l->label.owner == arcs && l->label.root != PNC_NONE;
    const bool has_both = is_inscribed && o->counted && !(o->arc_features & PNC_DROPPABLE);
    pnc_int plain = pnc_int_copy(o->arc.weight);
    if (is_inscribed)
        pnc_int_take(&o->arc.weight, PNC_INT(1));
    if (o->role == PNC_E_PLACE && o->counted)
        (void)pnc_vector_push(o->context, &l->plain_markings, o->builder.net->places - 1, plain);
    bool ok = pnc_object_end(o);
    /* A read arc becomes two arcs. */
    if (ok && is_inscribed && o->builder.arcs.count == arcs + 2) {
        l->label.owner++;
        ok = PNC_PUSH(o->context, l->syntax.labels, l->label);
    }
    for (size_t i = arcs; ok && has_both && i < o->builder.arcs.count; i++)
        ok = pnc_vector_push(o->context, &l->plain_weights, (uint32_t)i, plain);
    pnc_int_clear(&plain);
}

void pnc_coloured_resolve(pnc_coloured_labels *l, pnc_objects *o) {
    if (l->declared != PNC_DECLARED_PLAIN || !l->is_symmetric)
        return;
    l->is_symmetric = false;
    PNC_EACH (weight, pnc_get_span(&l->plain_weights))
        pnc_int_set(&o->builder.arcs.items[weight->index].weight, weight->value);
    for (uint32_t i = 0, constants = 0; i < l->syntax.phrases.count; i++) {
        const pnc_word word = pnc_get_keyword(&l->syntax, i);
        constants += word == PNC_W_CONSTANT;
        if (word == PNC_W_VARIABLE || word == PNC_W_RANGE || constants > 1) {
            pnc_emit_warning(o->context, l->syntax.phrases.items[i].line,
                             "the file says isColored=\"false\", so its colours are not read");
            break;
        }
    }
}

/* Warns of the first plain count that is not the number of tokens in the coloured label beside it.
 */
static bool compare_counts(const pnc_coloured_labels *l, pnc_model *m, const pnc_arc *arcs) {
    pnc_int count = {0};
    bool ok = true, differs = false;
    for (size_t i = 0; ok && !differs && arcs && i < m->arcs.count; i++) {
        const pnc_coloured_arc *arc = &m->arcs.items[i];
        const pnc_span all = pnc_get_span(&l->plain_weights);
        const pnc_int plain = pnc_span_get_value(all, arc->number);
        /* In TAPAAL's coloured nets every arc has the weight 1. */
        if (!pnc_span_has(all, arc->number) ||
            (l->declared == PNC_DECLARED_COLOURED && pnc_int_is(plain, 1)))
            continue;
        const pnc_term *term = &m->terms.terms.items[arc->term];
        differs = term->count_varies || (term->has_subtract && term->has_variable) ||
                  ((ok = pnc_count_tokens(&m->terms, m->binder.binding, arc->term, &count)) &&
                   pnc_int_compare(count, plain) != 0);
        if (differs)
            pnc_emit_warning(m->context, arcs[arc->number].line,
                             "the arc's weight disagrees with its <hlinscription>, which is read");
    }
    differs = false;
    for (size_t i = 0; ok && !differs && i < l->plain_markings.count; i++) {
        const pnc_entry plain = l->plain_markings.items[i];
        differs = m->markings[plain.index] != PNC_NONE &&
                  (ok = pnc_count_tokens(&m->terms, m->binder.binding, m->markings[plain.index],
                                         &count)) &&
                  pnc_int_compare(count, plain.value) != 0;
        if (differs)
            pnc_emit_warning(
                m->context,
                m->coloured_net->symbols.items[m->coloured_net->place_nodes.items[plain.index].id]
                    .line,
                "the marking of '%.200s' disagrees with its <hlinitialMarking>, which is read",
                pnc_get_id(m->coloured_net, PNC_PLACE, plain.index));
    }
    pnc_int_clear(&count);
    return ok;
}

bool pnc_coloured_finish(pnc_coloured_labels *l, pnc_objects *o, bool skeleton, pnc_net **net) {
    pnc_context *context = o->context;
    pnc_model model = {.context = context};
    pnc_builder copy = {0};

    if (o->guards == l->conditions)
        o->features &= ~(unsigned)PNC_GUARD;
    bool ok = pnc_id_batch_flush(context, &o->batch, &o->builder);
    for (size_t i = 0; ok && i < o->builder.arcs.count; i++) {
        const pnc_arc *arc = &o->builder.arcs.items[i];
        ok = pnc_build_arc(context, &copy, arc->source, arc->target, arc->weight, arc->line);
    }
    ok = ok && pnc_objects_finish(o, &model.coloured_net) &&
         pnc_model_read(&model, &l->syntax, copy.arcs.items, copy.arcs.count) &&
         compare_counts(l, &model, copy.arcs.items) &&
         (skeleton ? pnc_make_skeleton(&model, true)
                   : pnc_unfold_or_keep(&model, &l->syntax, &copy, net));
    if (ok)
        pnc_warn_of_subtraction(&model);
    if (ok && pnc_is_skeleton(model.coloured_net)) {
        *net = model.coloured_net;
        pnc_emit_warning(
            context, 0,
            "the colours are dropped; a no about cycles for this skeleton is a no for the "
            "net, but any other answer is only a maybe");
    }
    if (!ok)
        pnc_net_free(model.coloured_net);
    pnc_model_free(&model);
    pnc_build_release(&copy);
    return ok;
}

void pnc_coloured_free(pnc_coloured_labels *l) {
    pnc_syntax_free(&l->syntax);
    pnc_vector_free(&l->plain_weights);
    pnc_vector_free(&l->plain_markings);
}
