#include "pnml/read/nodes_and_arcs.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char *get_id(const pnc_objects *o, uint32_t ticket) {
    return pnc_id_batch_get_id(&o->batch, ticket);
}

static pnc_kind get_kind(pnc_role_of_element role) {
    return role == PNC_E_PLACE         ? PNC_PLACE
           : role == PNC_E_TRANSITION  ? PNC_TRANSITION
           : role == PNC_E_PLACE_ALIAS ? PNC_PLACE_ALIAS
                                       : PNC_TRANSITION_ALIAS;
}

pnc_node *pnc_object_get_node(pnc_objects *o) {
    return pnc_build_latest(&o->builder, get_kind(o->role));
}

static void describe_location(const pnc_objects *o, uint32_t line, pnc_sighting *sighting) {
    sighting->line = line;
    if (o->role == PNC_E_ARC)
        (void)snprintf(sighting->element, sizeof sighting->element,
                       "the <arc> from '%.100s' to '%.100s'", get_id(o, o->arc.source),
                       get_id(o, o->arc.target));
    else if (o->role == PNC_E_PLACE || o->role == PNC_E_TRANSITION)
        (void)snprintf(sighting->element, sizeof sighting->element, "<%s> '%.200s'",
                       o->role == PNC_E_PLACE ? "place" : "transition", get_id(o, o->id));
    else
        (void)snprintf(sighting->element, sizeof sighting->element, "<net>");
}

void pnc_objects_record_feature(pnc_objects *o, unsigned feature, uint32_t line) {
    o->guards += feature == PNC_GUARD;
    if (!feature || o->features & feature)
        return;
    o->features |= feature;
    describe_location(o, line, &o->sightings[__builtin_ctz(feature)]);
}

static void record_named_feature(pnc_objects *o, unsigned feature, const char *name,
                                 uint32_t line) {
    pnc_sighting *sighting = &o->sightings[__builtin_ctz(feature)];
    const bool is_first = !(o->features & feature);
    pnc_objects_record_feature(o, feature, line);
    const pnc_sighting owner = *sighting;
    if (is_first)
        (void)snprintf(sighting->element, sizeof sighting->element, "'%.64s' in %.300s", name,
                       owner.element);
}

void pnc_objects_collect_unknown(pnc_objects *o) {
    pnc_unknown_feature *found = &o->unknown_elements.found;
    if (found->feature)
        record_named_feature(o, found->feature, found->name, found->line);
    found->feature = 0;
}

static bool read_number(pnc_objects *o, pnc_role_of_element label, pnc_piece text, uint32_t line,
                        pnc_int *count) {
    const char *what = label == PNC_E_WEIGHT    ? "the <inscription> of the <arc> from"
                       : label == PNC_E_MARKING ? "the <initialMarking> of <place>"
                                                : "the <capacity> of <place>";
    return pnc_parse_count(o->context, PNC_MALFORMED, line, what,
                           get_id(o, label == PNC_E_WEIGHT ? o->arc.source : o->id), text.text,
                           text.length, count);
}

/* Whether `text` differs from what `first` holds, which is set by the first call. */
static bool differs_from_first(pnc_objects *o, pnc_bytes *first, pnc_piece text) {
    if (!first->items && !pnc_append_bytes(o->context, first, text.text, text.length))
        return false;
    return !pnc_piece_is(text, first->items);
}

/* Takes what stands before the next comma, trimmed, off the front of `list`. */
static pnc_piece read_next_field(pnc_piece *list) {
    const char *comma = memchr(list->text, ',', list->length);
    pnc_piece field = {list->text, comma ? (size_t)(comma - list->text) : list->length};
    const size_t taken = field.length + (comma != nullptr);
    *list = (pnc_piece){list->text + taken, list->length - taken};
    pnc_trim_whitespace(&field.text, &field.length);
    return field;
}

/* PIPE's "Default,3,Red,0". A class that is a number would be a thousands or decimal separator. */
static bool is_class_list(pnc_piece text) {
    pnc_piece rest = text;
    const pnc_piece first = read_next_field(&rest);
    size_t digits = 0;
    while (digits < first.length && strchr("0123456789+-.", first.text[digits]))
        digits++;
    return rest.length && digits < first.length;
}

static bool read_total(pnc_objects *o, pnc_role_of_element label, pnc_piece text, uint32_t line,
                       pnc_int *total) {
    pnc_int count = {0};
    const size_t black =
        o->is_reference_net ? 0 : pnc_dialect_get_black_tokens(text.text, text.length);
    if (black) {
        pnc_int_set(total, PNC_INT(black));
        return true;
    }
    if (!text.length || !is_class_list(text))
        return !text.length || read_number(o, label, text, line, total);
    bool ok = true;
    pnc_int_clear(total);
    while (ok && text.length) {
        const pnc_piece class = read_next_field(&text);
        ok = read_number(o, label, read_next_field(&text), line, &count);
        pnc_int_add(total, *total, count);
        if (ok && !pnc_int_is(count, 0) && differs_from_first(o, &o->token_class, class))
            pnc_objects_record_feature(o, PNC_COLOURED, line);
    }
    pnc_int_clear(&count);
    return ok;
}

/* TAPAAL gives every output arc inscription="1", whatever its `weight`. */
static bool is_filler(pnc_count_form form, pnc_int count, pnc_count_form other) {
    return form == PNC_BY_INSCRIPTION_ATTRIBUTE && other == PNC_BY_ATTRIBUTE &&
           pnc_int_is(count, 1);
}

/* Where two forms disagree the better one counts, with a warning. */
static bool read_count(pnc_objects *o, pnc_count_form form, const char *name, pnc_piece text,
                       uint32_t line) {
    const pnc_role_of_element label = o->role == PNC_E_ARC ? PNC_E_WEIGHT : PNC_E_MARKING;
    const pnc_count_form former = o->counted;
    unsigned feature = 0;
    if (form == PNC_BY_STANDARD && former == form)
        return PNC_FAIL(o->context, PNC_MALFORMED, line, "a second <%.60s> in one <%s>", name,
                        o->role == PNC_E_ARC ? "arc" : "place");
    if (label == PNC_E_WEIGHT && pnc_dialect_parse_interval(text.text, text.length, &feature)) {
        pnc_objects_record_feature(o, feature, line);
        return true;
    }
    if (!text.length) {
        o->blank = !former;
        return true;
    }
    pnc_int total = {0};
    const bool ok = read_total(o, label, text, line, &total);
    /* A draft's <marking> may hold anything beside an <initialMarking>. */
    if (form == PNC_BY_DRAFT && label == PNC_E_MARKING && former == PNC_BY_STANDARD)
        (void)pnc_clear_error(o->context, PNC_MALFORMED);
    if (ok && former && !is_filler(form, total, former) &&
        !is_filler(former, o->arc.weight, form) && pnc_int_compare(total, o->arc.weight) != 0 &&
        pnc_is_first_warning(&o->unknown_elements,
                             label == PNC_E_WEIGHT ? "two weights" : "two markings"))
        pnc_emit_warning(o->context, line, "'%.60s' disagrees with an earlier %s; %s is read", name,
                         label == PNC_E_WEIGHT ? "weight of the arc" : "marking of the place",
                         form > former ? "this one" : "the earlier one");
    if (ok && form > former) {
        pnc_int_set(&o->arc.weight, total);
        o->counted = form;
        o->blank = false;
    }
    pnc_int_clear(&total);
    return !pnc_is_stopped(o->context);
}

/* A word that no editor uses is taken for a count only if it holds one, and never in silence. */
static bool read_loose_count(pnc_objects *o, const char *name, pnc_piece text, uint32_t line) {
    pnc_int count = {0};
    const bool full = pnc_read_integer(text.text, text.length, o->context->limits[PNC_MAX_DIGITS],
                                       &count) == PNC_INTEGRAL;
    pnc_int_clear(&count);
    if (text.length && !full)
        record_named_feature(o, PNC_UNREAD, name, line);
    else if (text.length && pnc_is_first_warning(&o->unknown_elements, name))
        pnc_emit_warning(o->context, line, "'%.60s' is not standard PNML, and is read as the %s",
                         name, o->role == PNC_E_ARC ? "arc's weight" : "place's initial marking");
    return !full || read_count(o, PNC_LOOSELY, name, text, line);
}

static bool read_capacity(pnc_objects *o, pnc_piece text, uint32_t line) {
    pnc_int capacity = {0};
    if (pnc_dialect_equals(text.text, text.length, "inf") ||
        pnc_dialect_equals(text.text, text.length, "infinity") ||
        pnc_dialect_equals(text.text, text.length, "unlimited") || pnc_piece_is(text, "-1"))
        return true;
    const bool ok = !text.length || read_number(o, PNC_E_CAPACITY, text, line, &capacity);
    if (!pnc_int_is(capacity, 0))
        pnc_objects_record_feature(o, PNC_CAPACITY, line);
    pnc_int_clear(&capacity);
    return ok;
}

void pnc_object_set_node_type(pnc_objects *o, pnc_piece text, uint32_t line) {
    pnc_trim_whitespace(&text.text, &text.length);
    const pnc_type *type = pnc_dialect_classify_type(o->role, text.text, text.length);
    char name[64];
    (void)snprintf(name, sizeof name, "type '%.*s'", (int)(text.length < 40 ? text.length : 40),
                   text.text);
    if (type)
        pnc_objects_record_feature(o, type->feature, line);
    else if (pnc_dialect_get_topic(o->role, text.text, text.length))
        record_named_feature(o, PNC_UNREAD, "type", line);
    else if (pnc_is_first_unknown_element(&o->unknown_elements, name))
        pnc_emit_warning(o->context, line,
                         "the %s of '%.200s' is not understood; it is read as a plain %s", name,
                         get_id(o, o->id), o->role == PNC_E_PLACE ? "place" : "transition");
}

static bool read_arc_type(pnc_objects *o, pnc_piece text, uint32_t line) {
    const pnc_type *type = pnc_dialect_classify_type(PNC_E_ARC, text.text, text.length);
    if (!type)
        return PNC_FAIL(o->context, PNC_MALFORMED, line,
                        "the <arc> from '%.200s' to '%.200s' has the unknown type '%.*s'",
                        get_id(o, o->arc.source), get_id(o, o->arc.target),
                        (int)(text.length < 60 ? text.length : 60), text.text);
    if (text.length && o->type && o->type->both_ways != type->both_ways &&
        pnc_is_first_warning(&o->unknown_elements, "two types"))
        pnc_emit_warning(o->context, line,
                         "an arc has the types '%s' and '%s'; it is read as an arc each way",
                         o->type->name, type->name);
    const bool is_input = strcmp(type->name, "input") == 0;
    if ((is_input || strcmp(type->name, "output") == 0) &&
        !PNC_PUSH(o->context, o->directed_arcs,
                  (pnc_directed_arc){(uint32_t)o->builder.arcs.count, is_input}))
        return false;
    o->type = text.length ? type : o->type;
    o->both_ways |= type->both_ways;
    o->arc_features |= type->feature;
    pnc_objects_record_feature(o, type->feature, o->arc.line);
    return true;
}

static bool read_name(pnc_objects *o, pnc_piece text, uint32_t line) {
    if (text.length > o->context->limits[PNC_MAX_ID])
        return PNC_FAIL(o->context, PNC_LIMIT, line,
                        "a <name> is longer than %" PRIu64 " bytes; --max-id raises the limit",
                        o->context->limits[PNC_MAX_ID]);
    return pnc_build_name(o->context, &o->builder, get_kind(o->role), get_id(o, o->id), text.text,
                          text.length);
}

/* Timed and immediate transitions together are a priority, like priorities that differ. */
static void read_priority(pnc_objects *o, pnc_bytes *first, pnc_piece text, uint32_t line) {
    if (text.length && differs_from_first(o, first, text))
        pnc_objects_record_feature(o, PNC_PRIORITY, line);
}

void pnc_object_read_distribution_type(pnc_objects *o, pnc_piece text, uint32_t line) {
    pnc_precedence *precedence = o->precedence;
    if (pnc_dialect_equals(text.text, text.length, "IMMEDIATE"))
        precedence->has_immediate = true;
    else if (text.length && !pnc_dialect_equals(text.text, text.length, "UNDEFINED"))
        precedence->has_delayed = true;
    if (pnc_dialect_equals(text.text, text.length, "DETERMINISTIC"))
        pnc_objects_record_feature(o, PNC_TIMED, line);
    if (precedence->has_immediate && precedence->has_delayed)
        pnc_objects_record_feature(o, PNC_PRIORITY, line);
}

static void read_distribution(pnc_objects *o, pnc_xml *xml, const pnc_tag *tag, pnc_piece name) {
    if (!pnc_dialect_is_bounded_distribution(name.text, name.length))
        return;
    if (!o->delays.first_bounded.line)
        describe_location(o, o->arc.line, &o->delays.first_bounded);
    const bool is_constant = pnc_dialect_equals(name.text, name.length, "constant");
    const pnc_piece value = pnc_xml_get_attribute(xml, tag, "value");
    o->delays.has_edited_delay |=
        !is_constant || !(pnc_piece_is(value, "1.0") || pnc_piece_is(value, "1"));
}

void pnc_objects_infer_features(pnc_objects *o) {
    const pnc_precedence *precedence = o->precedence;
    const pnc_delays *delays = &o->delays;
    const char *priority = precedence->first_priority.items;
    o->role = PNC_E_UNKNOWN;
    /* Editors take 0 or 1 for a priority that is not stated. */
    if (priority && precedence->priority_count < precedence->transition_count &&
        strcmp(priority, "0") != 0 && strcmp(priority, "1") != 0)
        pnc_objects_record_feature(o, PNC_PRIORITY, 0);
    const bool is_stochastic = delays->declaration == PNC_STOCHASTIC_UNSTATED
                                   ? delays->has_edited_delay
                                   : delays->declaration == PNC_STOCHASTIC;
    if (is_stochastic && delays->first_bounded.line && !(o->features & PNC_TIMED)) {
        o->features |= PNC_TIMED;
        o->sightings[__builtin_ctz(PNC_TIMED)] = delays->first_bounded;
    }
}

bool pnc_object_accepts_label(const pnc_objects *o, pnc_role_of_element label) {
    if (o->role == PNC_E_ARC)
        return label == PNC_E_WEIGHT || label == PNC_E_TYPE || label == PNC_E_VALUE ||
               label == PNC_E_LOOSE_WEIGHT;
    if (o->role == PNC_E_PLACE)
        return label == PNC_E_NAME || label == PNC_E_MARKING || label == PNC_E_DRAFT_MARKING ||
               label == PNC_E_LOOSE_MARKING || label == PNC_E_FINAL_MARKING ||
               label == PNC_E_CAPACITY;
    return o->role == PNC_E_TRANSITION && (label == PNC_E_NAME || label == PNC_E_TYPE ||
                                           label == PNC_E_IS_TIMED || label == PNC_E_PRIORITY);
}

bool pnc_object_read_label(pnc_objects *o, pnc_role_of_element label, const char *name,
                           pnc_piece content, uint32_t line) {
    pnc_trim_whitespace(&content.text, &content.length);
    switch (label) {
    case PNC_E_NAME:
        return read_name(o, content, line);
    case PNC_E_DRAFT_MARKING:
    case PNC_E_VALUE:
        return read_count(o, PNC_BY_DRAFT, name, content, line);
    case PNC_E_LOOSE_MARKING:
    case PNC_E_LOOSE_WEIGHT:
        return read_loose_count(o, name, content, line);
    case PNC_E_FINAL_MARKING:
        return pnc_finals_read_label(o->context, &o->finals, get_id(o, o->id), content);
    case PNC_E_CAPACITY:
        return read_capacity(o, content, line);
    case PNC_E_TYPE:
        if (o->role == PNC_E_ARC)
            return read_arc_type(o, content, line);
        pnc_object_set_node_type(o, content, line);
        return true;
    case PNC_E_IS_TIMED:
        read_priority(o, &o->precedence->first_timed, content, line);
        return true;
    case PNC_E_PRIORITY:
        o->precedence->priority_count += content.length > 0;
        read_priority(o, &o->precedence->first_priority, content, line);
        return true;
    default:
        return read_count(o, PNC_BY_STANDARD, name, content, line);
    }
}

static bool read_attribute(pnc_objects *o, const pnc_attribute *attribute, const char *name,
                           pnc_piece value) {
    const uint32_t line = o->arc.line;
    pnc_trim_whitespace(&value.text, &value.length);
    if (!value.length)
        return true;
    switch (attribute->role) {
    case PNC_A_LABEL:
        return attribute->label == PNC_E_MARKING || attribute->label == PNC_E_WEIGHT
                   ? read_count(o, PNC_BY_ATTRIBUTE, name, value, line)
                   : pnc_object_read_label(o, attribute->label, name, value, line);
    case PNC_A_INSCRIPTION:
        return read_count(o, PNC_BY_INSCRIPTION_ATTRIBUTE, name, value, line);
    case PNC_A_X:
    case PNC_A_Y:
        if (o->role == PNC_E_PLACE || o->role == PNC_E_TRANSITION)
            *(attribute->role == PNC_A_X ? &pnc_object_get_node(o)->x
                                         : &pnc_object_get_node(o)->y) =
                pnc_parse_coordinate(value);
        return true;
    case PNC_A_FEATURE:
        if (!pnc_dialect_equals(value.text, value.length, attribute->neutral))
            pnc_objects_record_feature(o, attribute->feature, line);
        return true;
    default:
        return true;
    }
}

static bool is_link(const char *name) {
    for (size_t link = 0; link < PNC_LINK_COUNT; link++)
        if (pnc_dialect_equals(name, strlen(name), pnc_link_names[link]))
            return true;
    return false;
}

static bool read_attributes(pnc_objects *o, pnc_xml *xml, const pnc_tag *tag) {
    for (int i = 0; i < tag->attribute_count; i++) {
        pnc_piece value;
        bool foreign = false;
        const char *name = pnc_xml_get_attribute_at(xml, tag, i, &value, &foreign);
        if (is_link(name))
            continue;
        const pnc_attribute *attribute =
            pnc_dialect_find_attribute(foreign ? PNC_E_UNKNOWN : o->role, name);
        if (!attribute)
            pnc_inspect_unknown_attribute(&o->unknown_elements, o->role, name, value, o->arc.line);
        else if (attribute->role == PNC_A_DISTRIBUTION)
            read_distribution(o, xml, tag, value);
        else if (!foreign && !read_attribute(o, attribute, name, value))
            return false;
    }
    return true;
}

static bool read_id(pnc_objects *o, pnc_xml *xml, const pnc_tag *tag, pnc_link link,
                    uint32_t *ticket) {
    const pnc_piece id = pnc_xml_link(xml, tag, link);
    if (!id.length)
        return PNC_FAIL(o->context, PNC_MALFORMED, o->arc.line, "<%s> has no %s", tag->name,
                        pnc_link_names[link]);
    return pnc_id_batch_get_handle(o->context, &o->batch, id.text, id.length, o->arc.line, ticket);
}

static bool read_identity(pnc_objects *o, pnc_xml *xml, const pnc_tag *tag) {
    if (!pnc_id_batch_has_capacity(&o->batch, 3) &&
        !pnc_id_batch_flush(o->context, &o->batch, &o->builder))
        return false;
    if (tag->meaning->role == PNC_E_ARC)
        return read_id(o, xml, tag, PNC_LINK_SOURCE, &o->arc.source) &&
               read_id(o, xml, tag, PNC_LINK_TARGET, &o->arc.target) &&
               (tag->meaning->feature != PNC_TIMED || !tag->links[PNC_LINK_TRANSITION].text ||
                read_id(o, xml, tag, PNC_LINK_TRANSITION, &o->via));
    pnc_symbol meaning = {get_kind(tag->meaning->role), PNC_NONE, o->arc.line};
    return read_id(o, xml, tag, PNC_LINK_ID, &o->id) &&
           (!pnc_is_alias(meaning.kind) || read_id(o, xml, tag, PNC_LINK_REF, &meaning.index)) &&
           pnc_id_batch_declare(o->context, &o->batch, &o->builder, o->id, meaning);
}

bool pnc_object_start(pnc_objects *o, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role;
    pnc_int_clear(&o->arc.weight);
    o->arc = (pnc_arc){.line = pnc_xml_get_line(xml), .weight = PNC_INT(role == PNC_E_ARC)};
    o->role = PNC_E_UNKNOWN;
    o->via = PNC_NONE;
    o->type = nullptr;
    o->counted = PNC_UNCOUNTED;
    o->blank = o->both_ways = false;
    o->arc_features = tag->meaning->feature;
    if (!read_identity(o, xml, tag))
        return false;
    o->role = role;
    o->precedence->transition_count += role == PNC_E_TRANSITION;
    pnc_objects_record_feature(o, o->arc_features, o->arc.line);
    return !tag->has_other_attributes || read_attributes(o, xml, tag);
}

static bool add_arc(pnc_objects *o, uint32_t source, uint32_t target, pnc_int weight) {
    return (!o->blank || PNC_PUSH(o->context, o->blank_arcs, (uint32_t)o->builder.arcs.count)) &&
           pnc_build_arc(o->context, &o->builder, source, target, weight, o->arc.line);
}

bool pnc_object_end(pnc_objects *o) {
    const pnc_role_of_element role = o->role;
    const uint32_t source = o->arc.source, target = o->arc.target;
    const pnc_int weight = o->arc_features & PNC_DROPPABLE ? PNC_INT(0) : o->arc.weight;
    o->role = PNC_E_UNKNOWN;
    if (role != PNC_E_ARC)
        return role != PNC_E_PLACE || pnc_build_tokens(o->context, &o->builder, weight);
    if (o->via != PNC_NONE)
        return add_arc(o, source, o->via, weight) && add_arc(o, o->via, target, weight);
    return add_arc(o, source, target, weight) &&
           (!o->both_ways || add_arc(o, target, source, weight));
}

bool pnc_objects_reject_features(const pnc_objects *o, unsigned features) {
    unsigned first = 0;
    features &= o->features;
    for (unsigned i = 0; i < PNC_FEATURE_COUNT; i++)
        if (features >> i & 1 &&
            (!(features >> first & 1) || o->sightings[i].line < o->sightings[first].line))
            first = i;
    if (!features)
        return true;
    char hint[192] = "only place/transition nets and the standard's symmetric nets can be analysed";
    if (1U << first & PNC_DROPPABLE)
        (void)snprintf(hint, sizeof hint, "--ignore %s analyses the net without it",
                       pnc_list_features(o->features & PNC_DROPPABLE).text);
    if (1U << first == PNC_XOR)
        (void)snprintf(hint, sizeof hint,
                       "model it as one transition for each pair of an input and an output");
    pnc_set_error(o->context, PNC_UNSUPPORTED, o->sightings[first].line,
                  "%s is not supported (%s); %s", pnc_dialect_describe_feature(1U << first),
                  o->sightings[first].element, hint);
    o->context->error.features = o->features & ~(unsigned)PNC_TOLERATED;
    return false;
}

/* The arcs' ids are settled. */
static bool check_arc_directions(const pnc_objects *o) {
    const pnc_net *net = o->builder.net;
    for (size_t i = 0; i < o->directed_arcs.count; i++) {
        const pnc_directed_arc directed = o->directed_arcs.items[i];
        const pnc_arc *arc = &o->builder.arcs.items[directed.index];
        const pnc_kind kind =
            net->symbols.items[directed.is_input ? arc->source : arc->target].kind;
        if (kind == PNC_TRANSITION || kind == PNC_TRANSITION_ALIAS)
            return PNC_FAIL(
                o->context, PNC_MALFORMED, arc->line,
                "the <arc> from '%.200s' to '%.200s' has the type '%s', but does not "
                "lead %s a transition",
                pnc_get_string(&net->ids, arc->source), pnc_get_string(&net->ids, arc->target),
                directed.is_input ? "input" : "output", directed.is_input ? "into" : "out of");
    }
    return true;
}

bool pnc_objects_finish(pnc_objects *o, pnc_net **net) {
    /* An empty inscription is 1, except in PIPE. */
    for (size_t i = 0; o->from_pipe && i < o->blank_arcs.count; i++)
        pnc_int_clear(&o->builder.arcs.items[o->blank_arcs.items[i]].weight);
    o->builder.net->ignored = o->features;
    if (!pnc_id_batch_flush(o->context, &o->batch, &o->builder) || !check_arc_directions(o) ||
        !pnc_build_finish(o->context, &o->builder, net))
        return false;
    if (!pnc_finals_resolve(o->context, &o->finals, *net)) {
        pnc_net_free(*net);
        *net = nullptr;
        return false;
    }
    for (unsigned i = 0; i < PNC_FEATURE_COUNT; i++)
        if (o->features >> i & 1)
            pnc_emit_warning(o->context, o->sightings[i].line,
                             "%s is ignored (first at %s); the analysis is of the underlying net",
                             pnc_dialect_describe_feature(1U << i), o->sightings[i].element);
    return true;
}

void pnc_objects_free(pnc_objects *o) {
    pnc_build_release(&o->builder);
    pnc_int_clear(&o->arc.weight);
    pnc_id_batch_free(&o->batch);
    pnc_unknown_elements_free(&o->unknown_elements);
    pnc_finals_free(&o->finals);
    pnc_free(o->blank_arcs.items);
    pnc_free(o->token_class.items);
    pnc_free(o->directed_arcs.items);
}
