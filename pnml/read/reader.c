/* A state machine over the document's structure. What the objects mean is in nodes_and_arcs.c. */
#include "pnml/read/reader.h"

#include "base/text.h"
#include "base/warnings.h"
#include "pnml/read/coloured_labels.h"
#include "pnml/read/net_selection.h"
#include "pnml/read/subprocesses.h"

#include <math.h>
#include <stdio.h>

typedef enum { IN_DOCUMENT, IN_NET, IN_OBJECT, IN_GRAPHICS, IN_TOOL, IN_LABEL, IN_CONTENT } state;

/* The ways to write a label's content. A later one wins. */
typedef enum { BARE, VALUE, TEXT, FORM_COUNT } form;

/* What ProM's <property> says, by its key. */
typedef enum {
    PROPERTY_PRIORITY,
    PROPERTY_INVISIBLE,
    PROPERTY_DISTRIBUTION,
    PROPERTY_COUNT
} property_key;

/* Of the net, or of one subprocess's body. */
typedef struct reader {
    pnc_context *context;
    pnc_read_options options;
    pnc_objects objects;
    pnc_coloured_labels coloured;
    state state;
    size_t pages;                 /* open, counting the net */
    pnc_net_selection *selection; /* borrowed; nullptr in a body */

    pnc_role_of_element label;
    const char *label_name;
    state label_parent;
    size_t open_tokens;
    pnc_tool tool;         /* whose <toolspecific> is open */
    property_key property; /* if the label is one */
    bool object_has_text, arc_has_points;
    uint32_t label_line;
    pnc_bytes content[FORM_COUNT];
    form form;
    const char *unknown_element; /* an unknown element in the label */

    pnc_error first_fault;

    pnc_bytes page_id; /* of the page that began last, while that is open */
    uint32_t body;
    struct reader *outer;
} reader;

typedef struct {
    reader *innermost;
    pnc_bodies bodies;
    pnc_net_selection selection;
    pnc_precedence precedence;
} nest;

/* A label that is no number may be a coloured net's, so the refusal that comes later wins. */
static bool write_off_fault(reader *r, bool ok) {
    if (!ok && r->context->error.status == PNC_MALFORMED) {
        if (r->first_fault.status == PNC_OK)
            r->first_fault = r->context->error;
        (void)pnc_clear_error(r->context, PNC_MALFORMED);
    }
    return ok;
}

static bool start_net(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_piece id = pnc_xml_link(xml, tag, PNC_LINK_ID);
    if (!pnc_build_start(r->context, &r->objects.builder, id.text ? id.text : "", id.length))
        return false;
    const pnc_piece type = pnc_xml_get_attribute(xml, tag, "type");
    r->objects.is_reference_net = pnc_dialect_equals(type.text, type.length, "RefNet");
    r->state = IN_NET;
    r->pages = 1;
    return true;
}

static bool enter_page(reader *r, pnc_piece id) {
    pnc_net *net = r->objects.builder.net;
    r->page_id.count = 0;
    return pnc_append_bytes(r->context, &r->page_id, id.length ? id.text : "", id.length) &&
           PNC_PUSH(r->context, net->page_breaks, net->transitions);
}

/* TAPAAL's <feature>. */
static void read_net_kind(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    pnc_coloured_declare(&r->coloured, pnc_xml_get_attribute(xml, tag, "isColored"));
    const pnc_piece value = pnc_xml_get_attribute(xml, tag, "isStochastic");
    r->objects.delays.declaration =
        pnc_dialect_equals(value.text, value.length, "true") ? PNC_STOCHASTIC : PNC_NOT_STOCHASTIC;
}

static bool start_in_net(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role;
    if (role >= PNC_E_PLACE && role <= PNC_E_ARC) {
        if (!write_off_fault(r, pnc_object_start(&r->objects, xml, tag)))
            return false;
        r->arc_has_points = false;
        r->state = IN_OBJECT;
        return true;
    }
    if (role == PNC_E_PAGE)
        return enter_page(r, pnc_xml_link(xml, tag, PNC_LINK_ID)) && ++r->pages;
    r->objects.role = PNC_E_UNKNOWN;
    if (role == PNC_E_NET)
        pnc_objects_record_feature(&r->objects, PNC_SUBPROCESS, pnc_xml_get_line(xml));
    else if (role == PNC_E_PRIORITY)
        pnc_objects_record_feature(&r->objects, PNC_PRIORITY, pnc_xml_get_line(xml));
    else if (role == PNC_E_UNKNOWN && tag->links[PNC_LINK_SOURCE].text &&
             tag->links[PNC_LINK_TARGET].text)
        write_off_fault(r, PNC_FAIL(r->context, PNC_MALFORMED, pnc_xml_get_line(xml),
                                    "<%.60s> is an unknown type of arc", tag->name));
    else if (role == PNC_E_NET_KIND)
        read_net_kind(r, xml, tag);
    else if (role != PNC_E_TOKEN)
        return pnc_unknown_element_start(&r->objects.unknown_elements, xml, tag, PNC_E_NET);
    r->objects.from_pipe |= role == PNC_E_TOKEN;
    return false;
}

static bool start_label(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    r->label_parent = r->state;
    r->state = IN_LABEL;
    r->label = tag->meaning->role;
    r->label_name = tag->name;
    r->label_line = pnc_xml_get_line(xml);
    r->unknown_element = nullptr;
    r->form = BARE;
    for (size_t i = 0; i < FORM_COUNT; i++)
        r->content[i].count = 0;
    for (int i = 0; i < tag->attribute_count; i++) {
        pnc_piece value;
        bool foreign = false;
        const char *name = pnc_xml_get_attribute_at(xml, tag, i, &value, &foreign);
        const pnc_role_of_element role = pnc_dialect_find_element(name)->role;
        if (!foreign && (role == PNC_E_VALUE || role == PNC_E_TEXT) && !r->content[VALUE].count)
            (void)pnc_append_bytes(r->context, &r->content[VALUE], value.text, value.length);
        else if (r->label != PNC_E_NAME && !pnc_dialect_find_attribute(PNC_E_UNKNOWN, name))
            pnc_inspect_unknown_attribute(&r->objects.unknown_elements, r->objects.role, name,
                                          value, r->label_line);
    }
    return true;
}

static void read_point(reader *r, pnc_xml *xml, const pnc_tag *tag, const char *x, const char *y) {
    const pnc_point point = {pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, x)),
                             pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, y))};
    pnc_objects *o = &r->objects;
    if (o->role == PNC_E_PLACE || o->role == PNC_E_TRANSITION) {
        pnc_object_get_node(o)->x = point.x;
        pnc_object_get_node(o)->y = point.y;
    } else if (o->role == PNC_E_ARC && !isnan(point.x) && !isnan(point.y)) {
        (void)pnc_add_bend(
            r->context, &o->builder.net->graphics, pnc_id_batch_get_id(&o->batch, o->arc.source),
            pnc_id_batch_get_id(&o->batch, o->arc.target), !r->arc_has_points, point);
        r->arc_has_points = true;
    }
}

static bool record_silent(reader *r) {
    const char *id = pnc_id_batch_get_id(&r->objects.batch, r->objects.id);
    return pnc_strings_add(r->context, &r->objects.builder.net->graphics.silent, id, strlen(id),
                           &(uint32_t){0});
}

/* PIPE, TAPAAL and WoPeD store the corner of a node, and ProM marks its silent transitions. */
static void read_editors_graphics(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    pnc_graphics *graphics = &r->objects.builder.net->graphics;
    const pnc_piece activity = pnc_xml_get_attribute(xml, tag, "activity");
    static const char invisible[] = "$invisible$";
    if (r->objects.role == PNC_E_ARC && strcmp(tag->name, "arcpath") == 0) {
        const bool is_tapaal = pnc_xml_get_attribute(xml, tag, "xCoord").text;
        graphics->inset = is_tapaal ? 15 : 12;
        read_point(r, xml, tag, is_tapaal ? "xCoord" : "x", is_tapaal ? "yCoord" : "y");
    }
    if (pnc_piece_is(pnc_xml_get_attribute(xml, tag, "tool"), "WoPeD"))
        graphics->inset = 20;
    const bool is_silent = activity.length >= strlen(invisible) &&
                           memcmp(activity.text + activity.length - strlen(invisible), invisible,
                                  strlen(invisible)) == 0;
    if (r->objects.role == PNC_E_TRANSITION &&
        (is_silent || pnc_piece_is(pnc_xml_get_attribute(xml, tag, "invisible"), "true")))
        (void)record_silent(r);
}

static bool start_in_object(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role, owner = r->objects.role;
    if (role == PNC_E_FEATURE) {
        pnc_objects_record_feature(&r->objects, tag->meaning->feature, pnc_xml_get_line(xml));
        return false;
    }
    if (r->options.positions)
        read_editors_graphics(r, xml, tag);
    if (role == PNC_E_GRAPHICS && r->options.positions) {
        r->state = IN_GRAPHICS;
        return true;
    }
    if (pnc_object_accepts_label(&r->objects, role))
        return start_label(r, xml, tag);
    if (role == PNC_E_TOOLSPECIFIC) {
        const pnc_piece tool = pnc_xml_get_attribute(xml, tag, "tool");
        r->tool = pnc_dialect_get_tool(tool.text, tool.length);
        if (r->tool == PNC_TOOL_STOCHASTIC || r->tool == PNC_TOOL_PETRI_DOT_NET) {
            r->state = IN_TOOL;
            return true;
        }
    }
    const bool is_chance = owner == PNC_E_TRANSITION &&
                           pnc_dialect_find_attribute(owner, tag->name) && role != PNC_E_PRIORITY;
    return !is_chance && pnc_unknown_element_start(&r->objects.unknown_elements, xml, tag, owner);
}

static bool start_stochastic_property(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    static const char *const keys[PROPERTY_COUNT] = {"priority", "invisible", "distributionType"};
    const pnc_piece key = pnc_xml_get_attribute(xml, tag, "key");
    for (r->property = 0; r->property < PROPERTY_COUNT; r->property++)
        if (pnc_piece_is(key, keys[r->property]))
            return start_label(r, xml, tag);
    return false;
}

static bool start_in_tool(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role, owner = r->objects.role;
    if (r->tool == PNC_TOOL_STOCHASTIC)
        return role == PNC_E_PROPERTY && owner == PNC_E_TRANSITION &&
               start_stochastic_property(r, xml, tag);
    if ((role == PNC_E_LOOSE_WEIGHT || role == PNC_E_CAPACITY || role == PNC_E_PRIORITY) &&
        pnc_object_accepts_label(&r->objects, role)) {
        start_label(r, xml, tag);
        r->label = role == PNC_E_LOOSE_WEIGHT ? PNC_E_VALUE : role;
        return true;
    }
    if (!pnc_unknown_element_start(&r->objects.unknown_elements, xml, tag, owner))
        return false;
    r->objects.unknown_elements.is_tool = true;
    return true;
}

static bool start_in_label(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role, label = r->label;
    if (r->state == IN_LABEL && role == PNC_E_TOKEN && label == PNC_E_MARKING) {
        r->unknown_element = tag->name;
        return ++r->open_tokens;
    }
    if (r->state == IN_LABEL && (role == PNC_E_TEXT || role == PNC_E_VALUE)) {
        r->state = IN_CONTENT;
        r->form = role == PNC_E_TEXT ? TEXT : VALUE;
        r->label_line = pnc_xml_get_line(xml);
        /* Two of them must not run together into one number. */
        return !r->content[r->form].count ||
               pnc_append_bytes(r->context, &r->content[r->form], " ", 1);
    }
    if (role == PNC_E_COLOUR_TERM && (label == PNC_E_MARKING || label == PNC_E_WEIGHT)) {
        pnc_objects_record_feature(&r->objects, PNC_COLOURED, pnc_xml_get_line(xml));
        return false;
    }
    if (role == PNC_E_GRAPHICS || label == PNC_E_NAME)
        return false;
    if (role != PNC_E_TOOLSPECIFIC)
        r->unknown_element = tag->name;
    return pnc_unknown_element_start(&r->objects.unknown_elements, xml, tag, r->objects.role);
}

static bool start_element(reader *r, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role;
    r->objects.from_pipe |= role == PNC_E_PIPE;
    if (r->objects.unknown_elements.depth)
        return pnc_unknown_element_start(&r->objects.unknown_elements, xml, tag,
                                         r->objects.unknown_elements.owner);
    if (r->coloured.depth)
        return pnc_coloured_start(r->context, &r->coloured, xml, tag);
    if ((role == PNC_E_FEATURE || role == PNC_E_TYPE || role == PNC_E_DECLARATION) &&
        r->state <= IN_OBJECT && !r->objects.finals.depth &&
        pnc_coloured_begin_label(&r->coloured, &r->objects, xml, tag, r->state == IN_OBJECT))
        return true;
    /* The Petri Net API writes a net's final markings after it. */
    const bool in_own_net =
        r->state == IN_NET || (r->state == IN_DOCUMENT && r->objects.builder.net &&
                               r->selection->index + 1 == r->selection->count);
    if (r->objects.finals.depth || (role == PNC_E_FINAL_MARKINGS && in_own_net))
        return pnc_finals_start(r->context, &r->objects.finals, xml, tag);
    switch (r->state) {
    case IN_DOCUMENT:
        if (role == PNC_E_NET_KIND)
            read_net_kind(r, xml, tag);
        return role == PNC_E_MODULE;
    case IN_NET:
        return start_in_net(r, xml, tag);
    case IN_OBJECT:
        return start_in_object(r, xml, tag);
    case IN_GRAPHICS:
        if (role == PNC_E_POSITION)
            read_point(r, xml, tag, "x", "y");
        return false;
    case IN_TOOL:
        return start_in_tool(r, xml, tag);
    default:
        return start_in_label(r, xml, tag);
    }
}

static bool end_property(reader *r, pnc_piece value) {
    pnc_trim_whitespace(&value.text, &value.length);
    if (r->property == PROPERTY_PRIORITY)
        return pnc_object_read_label(&r->objects, PNC_E_PRIORITY, r->label_name, value,
                                     r->label_line);
    if (r->property == PROPERTY_INVISIBLE)
        return !r->options.positions || !pnc_piece_is(value, "true") || record_silent(r);
    pnc_object_read_distribution_type(&r->objects, value, r->label_line);
    return true;
}

static bool end_label(reader *r) {
    form best = TEXT;
    while (best > BARE && !r->content[best].count)
        best--;
    const pnc_bytes *content = &r->content[best];
    const pnc_piece text = {content->count ? content->items : "", content->count};
    if (r->label == PNC_E_PROPERTY)
        return end_property(r, text);
    if (!content->count && r->unknown_element && r->label != PNC_E_FINAL_MARKING)
        return PNC_FAIL(r->context, PNC_MALFORMED, r->label_line,
                        "<%s> holds <%.60s>, not <text> or <value>", r->label_name,
                        r->unknown_element);
    const bool ok =
        pnc_object_read_label(&r->objects, r->label, r->label_name, text, r->label_line);
    if (!ok && r->objects.is_reference_net)
        pnc_objects_record_feature(&r->objects, PNC_COLOURED, r->label_line);
    return ok;
}

static void end_element(reader *r) {
    if (r->objects.unknown_elements.depth) {
        pnc_unknown_element_end(&r->objects.unknown_elements);
        pnc_objects_collect_unknown(&r->objects);
    } else if (r->coloured.depth) {
        pnc_coloured_end(&r->coloured, &r->objects);
    } else if (r->objects.finals.depth) {
        pnc_finals_end(r->context, &r->objects.finals);
    } else if (r->state == IN_CONTENT) {
        r->state = IN_LABEL;
        r->form = BARE;
    } else if (r->open_tokens) {
        r->open_tokens--;
    } else if (r->state == IN_LABEL) {
        write_off_fault(r, end_label(r));
        r->state = r->label_parent;
    } else if (r->state == IN_GRAPHICS || r->state == IN_TOOL) {
        r->state = IN_OBJECT;
    } else if (r->state == IN_OBJECT) {
        pnc_coloured_object_end(&r->coloured, &r->objects);
        r->state = IN_NET;
    } else if (r->state == IN_NET && --r->pages == 0) {
        r->state = IN_DOCUMENT;
    } else if (r->state == IN_NET) {
        (void)enter_page(r, (pnc_piece){0});
    }
}

static void check_bare_text(reader *r, pnc_xml *xml, pnc_piece text) {
    pnc_trim_whitespace(&text.text, &text.length);
    for (size_t i = 0; i < text.length; i++)
        r->object_has_text |= text.text[i] >= '0' && text.text[i] <= '9';
    if (r->object_has_text)
        pnc_emit_warning(r->context, pnc_xml_get_line(xml),
                         "the text '%.*s' stands outside any label, and is not read",
                         (int)(text.length < 60 ? text.length : 60), text.text);
    else if (pnc_dialect_names_arc_kind(text.text, text.length))
        pnc_objects_record_feature(&r->objects, PNC_UNREAD, pnc_xml_get_line(xml));
}

static void on_text(void *data, pnc_xml *xml, pnc_piece text) {
    reader *r = ((nest *)data)->innermost;
    if (r->objects.unknown_elements.depth) {
        pnc_inspect_unknown_text(&r->objects.unknown_elements, text);
        return;
    }
    if (r->coloured.depth) {
        pnc_coloured_append_text(&r->coloured, text);
        return;
    }
    if (r->objects.finals.depth)
        pnc_finals_append_text(r->context, &r->objects.finals, text);
    if (r->state == IN_OBJECT && !r->object_has_text)
        check_bare_text(r, xml, text);
    if (r->state < IN_LABEL)
        return;
    pnc_bytes *content = &r->content[r->form];
    const bool is_name = r->label == PNC_E_NAME;
    while (!content->count && text.length && pnc_is_space(*text.text))
        text = (pnc_piece){text.text + 1, text.length - 1};
    if (!text.length || !pnc_append_bytes(r->context, content, text.text, text.length))
        return;
    /* The exact limit applies at the label's end. This one only bounds the memory until then. */
    if (content->count / 2 > 1 << 20 &&
        content->count / 2 > r->context->limits[is_name ? PNC_MAX_ID : PNC_MAX_DIGITS])
        pnc_set_error(r->context, PNC_LIMIT, pnc_xml_get_line(xml),
                      "<%s> is too long; %s raises the limit", r->label_name,
                      is_name ? "--max-id" : "--max-digits");
}

static bool finish_net(reader *r, pnc_net **net) {
    if (!pnc_objects_reject_features(&r->objects, PNC_COLOURED | PNC_COMPOSED | PNC_XOR))
        return false;
    pnc_coloured_resolve(&r->coloured, &r->objects);
    const bool is_foreign = r->coloured.is_symmetric && r->coloured.fault.status != PNC_OK;
    if (is_foreign || r->first_fault.status != PNC_OK) {
        r->context->error = is_foreign ? r->coloured.fault : r->first_fault;
        return false;
    }

    return (r->options.underlying ||
            pnc_objects_reject_features(&r->objects,
                                        PNC_DROPPABLE & ~r->context->ignored_features)) &&
           (r->coloured.is_symmetric
                ? pnc_coloured_finish(&r->coloured, &r->objects, r->options.underlying, net)
                : pnc_objects_finish(&r->objects, net));
}

static reader create_reader(pnc_context *context, pnc_read_options options,
                            pnc_precedence *precedence) {
    return (reader){.context = context,
                    .options = options,
                    .objects = {.context = context,
                                .unknown_elements.context = context,
                                .precedence = precedence}};
}

static void free_reader(reader *r) {
    pnc_objects_free(&r->objects);
    pnc_coloured_free(&r->coloured);

    for (size_t i = 0; i < FORM_COUNT; i++)
        pnc_free(r->content[i].items);
    pnc_free(r->page_id.items);
}

static bool is_body_start(const reader *r, const pnc_tag *tag) {
    return tag->meaning->role == PNC_E_NET && r->state == IN_NET &&
           !r->objects.unknown_elements.depth && !r->coloured.depth && !r->objects.finals.depth &&
           !(r->context->ignored_features & PNC_SUBPROCESS);
}

static bool open_body(nest *n, pnc_xml *xml, const pnc_tag *tag) {
    reader *outer = n->innermost, *inner = nullptr;
    pnc_context *context = outer->context;
    const pnc_body body = {outer->body,
                           outer->objects.builder.net->transitions,
                           pnc_xml_get_line(xml),
                           nullptr,
                           nullptr,
                           nullptr};
    if ((!n->bodies.count && !PNC_PUSH(context, n->bodies, (pnc_body){0})) ||
        !PNC_PUSH(context, n->bodies, body))
        return false;
    const size_t index = n->bodies.count - 1;
    n->bodies.items[index].id =
        pnc_duplicate_string(context, outer->page_id.count ? outer->page_id.items : "");
    if (!n->bodies.items[index].id || !PNC_NEW(context, inner, 1))
        return false;
    *inner = create_reader(context, outer->options, &n->precedence);
    inner->body = (uint32_t)index;
    inner->outer = outer;
    n->innermost = inner;
    return start_net(inner, xml, tag);
}

static void drop_innermost(nest *n) {
    reader *inner = n->innermost;
    n->innermost = inner->outer;
    free_reader(inner);
    pnc_free(inner);
}

/* A body that cannot be read is no fault of the net's. */
static void close_body(nest *n) {
    reader *inner = n->innermost;
    pnc_context *context = inner->context;
    pnc_body *body = &n->bodies.items[inner->body];
    char fault[sizeof context->error.message + 32];
    if (inner->coloured.is_symmetric)
        pnc_set_error(context, PNC_UNSUPPORTED, body->line, "it is coloured");
    else
        (void)finish_net(inner, &body->net);
    (void)snprintf(fault, sizeof fault, "on line %lu %s", context->error.line,
                   context->error.message);
    if (pnc_clear_error(context, PNC_MALFORMED) || pnc_clear_error(context, PNC_UNSUPPORTED))
        body->fault = pnc_duplicate_string(context, fault);
    drop_innermost(n);
}

/* Frees all that was read of a net, but for the kind that its file has declared. */
static void discard_net(nest *n) {
    reader *r = n->innermost;
    reader fresh = create_reader(r->context, r->options, &n->precedence);
    fresh.selection = r->selection;
    fresh.coloured.declared = r->coloured.declared;
    fresh.objects.delays.declaration = r->objects.delays.declaration;
    free_reader(r);
    *r = fresh;
    pnc_bodies_free(&n->bodies);
    pnc_free(n->precedence.first_timed.items);
    pnc_free(n->precedence.first_priority.items);
    n->bodies = (pnc_bodies){0};
    n->precedence = (pnc_precedence){0};
}

static bool start_top_level_net(nest *n, pnc_xml *xml, const pnc_tag *tag) {
    if (!pnc_register_net(&n->selection, xml, tag))
        return false;
    discard_net(n);
    return start_net(n->innermost, xml, tag);
}

static bool on_start(void *data, pnc_xml *xml, const pnc_tag *tag) {
    nest *n = data;
    reader *r = n->innermost;
    if (is_body_start(r, tag))
        return open_body(n, xml, tag);
    if (tag->meaning->role == PNC_E_NET && r->state == IN_DOCUMENT && !r->coloured.depth &&
        !r->objects.finals.depth)
        return start_top_level_net(n, xml, tag);
    const bool is_entered = start_element(r, xml, tag);
    pnc_objects_collect_unknown(&r->objects);
    return is_entered;
}

static void on_end(void *data, pnc_xml *xml) {
    nest *n = data;
    (void)xml;
    end_element(n->innermost);
    if (n->innermost->outer && n->innermost->state == IN_DOCUMENT)
        close_body(n);
}

/* No body is read into a coloured net. */
static bool finish_net_with_bodies(reader *r, const pnc_bodies *bodies, pnc_net **net) {
    const bool expands = bodies->count && !r->coloured.is_symmetric;
    if (!pnc_check_net_selection(r->selection))
        return false;
    r->objects.builder.net->ordinal = r->selection->index;
    pnc_objects_infer_features(&r->objects);
    if (r->selection->second_active_line)
        pnc_objects_record_feature(&r->objects, PNC_COMPOSED, r->selection->second_active_line);
    if (bodies->count && !expands)
        pnc_objects_record_feature(&r->objects, PNC_SUBPROCESS, bodies->items[1].line);
    return finish_net(r, net) && (!expands || pnc_expand_subprocesses(r->context, bodies, net));
}

bool pnc_read_net(pnc_decoder *decoder, const pnc_read_options *options, pnc_net **net) {
    nest n = {.selection = {.context = decoder->context,
                            .requested_id = options ? options->net : nullptr}};
    reader r =
        create_reader(decoder->context, options ? *options : (pnc_read_options){0}, &n.precedence);
    r.selection = &n.selection;
    n.innermost = &r;
    const pnc_xml_handler handler = {on_start, on_end, on_text, &n, .may_lag = true};
    *net = nullptr;
    /* A warning that could not be kept must not be lost. */
    const bool ok = pnc_xml_parse(decoder, &handler) &&
                    finish_net_with_bodies(&r, &n.bodies, net) && !pnc_is_stopped(r.context);
    if (!ok) {
        pnc_net_free(*net);
        *net = nullptr;
    } else {
        (*net)->has_sibling_nets = n.selection.count > 1;
        (*net)->allowed_features =
            r.context->ignored_features | (r.options.underlying ? ~(unsigned)PNC_SUBPROCESS : 0);
    }
    while (n.innermost != &r)
        drop_innermost(&n);
    discard_net(&n);
    pnc_net_selection_free(&n.selection);
    return ok;
}

pnc_status pnc_net_read(pnc_context *context, pnc_input input, const pnc_read_options *options,
                        pnc_net **net) {
    pnc_decoder decoder = {0};
    pnc_warnings warnings;
    pnc_begin_call(context);
    *net = nullptr;
    pnc_buffer_warnings(context, &warnings);
    const bool ok =
        pnc_decoder_open(context, input, &decoder) && pnc_read_net(&decoder, options, net);
    pnc_decoder_close(&decoder);
    pnc_stop_holding(&warnings);

    if (ok)
        pnc_flush_warnings(context, &warnings);
    pnc_warnings_free(&warnings);
    return pnc_end_call(context, ok);
}
