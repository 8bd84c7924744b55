/* Writes a document with its repair. The arcs that this cuts are taken out, and what it adds goes
 * on their page, in the dialect of the file's editor. All other bytes stay. */
#include "output/render/document.h"
#include "output/render/encoder.h"
#include "pnml/write/operators.h"
#include "pnml/write/reread.h"
#include "pnml/write/writer.h"

#include <math.h>

typedef struct {
    pnc_context *context;
    const pnc_document *document;
    const pnc_net *net, *repaired;
    const pnc_repair *repair;
    pnc_net_outline outline;
    pnc_editor editor;
    uint32_t page;
    const char **written; /* by node of the repaired net, the places first: its id on that page, or
                             nullptr */
    pnc_point *points;    /* likewise */
    uint32_t transition;  /* of an arc that was cut, in the outline's ids */
} sanitiser;

static uint32_t get_number(const sanitiser *m, pnc_kind kind, uint32_t index) {
    return kind == PNC_PLACE ? index : m->repaired->places + index;
}

static uint32_t find_element(const sanitiser *m, pnc_kind kind, uint32_t written) {
    const char *id = pnc_get_string(&m->outline.ids, written);
    return pnc_find_node(m->net, kind, id, strlen(id));
}

static bool is_cut(sanitiser *m, const pnc_item_of_net *arc) {
    for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++) {
        const uint32_t ends[] = {arc->ids[side], arc->ids[pnc_reverse_direction(side)]};
        const uint32_t place = find_element(m, PNC_PLACE, ends[0]),
                       transition = find_element(m, PNC_TRANSITION, ends[1]);
        if (place == PNC_NONE || transition == PNC_NONE ||
            !pnc_repair_removes_arc(m->repair, side, place, transition))
            continue;
        m->page = arc->page;
        m->transition = ends[1];
        m->written[place] = pnc_get_string(&m->outline.ids, ends[0]);
        m->written[get_number(m, PNC_TRANSITION, transition)] =
            pnc_get_string(&m->outline.ids, ends[1]);
        return true;
    }
    return false;
}

static void remove_arc(sanitiser *m, const pnc_item_of_net *arc) {
    const pnc_item_of_net *transition = pnc_node_on_page(&m->outline, m->page, m->transition);
    pnc_remove_element(&m->editor, arc->extent);
    if (transition)
        pnc_dissolve_operator(&m->editor, &m->outline, transition);
}

static bool is_dropped(const sanitiser *m, const pnc_item_of_net *node) {
    return m->repair->edit == PNC_WITHOUT_PLACE &&
           find_element(m, PNC_PLACE, node->ids[0]) == m->repair->node;
}

static void remove_node(sanitiser *m) {
    for (size_t i = 0; i < m->outline.items.count; i++) {
        const pnc_item_of_net *item = &m->outline.items.items[i];
        if (item->role == PNC_E_ARC && is_cut(m, item))
            remove_arc(m, item);
        else if (item->role != PNC_E_ARC && is_dropped(m, item))
            pnc_remove_element(&m->editor, item->extent);
    }
}

static pnc_point get_point(const sanitiser *m, pnc_kind kind, uint32_t index) {
    const char *id = m->written[get_number(m, kind, index)];
    const pnc_item_of_net *node =
        id ? pnc_node_on_page(&m->outline, m->page,
                              pnc_strings_find(&m->outline.ids, id, strlen(id)))
           : nullptr;
    return node ? node->point : (pnc_point){NAN, NAN};
}

static pnc_point interpolate_point(pnc_point from, pnc_point to, float fraction) {
    return (pnc_point){from.x + (to.x - from.x) * fraction, from.y + (to.y - from.y) * fraction};
}

/* A new node takes the nearest free spot. */
static bool find_free_position(sanitiser *m, pnc_kind kind, uint32_t index, pnc_point requested) {
    const pnc_point point = pnc_free_spot(&m->outline, m->page, requested);
    m->points[get_number(m, kind, index)] = point;
    m->written[get_number(m, kind, index)] = pnc_get_id(m->repaired, kind, index);
    return PNC_PUSH(
        m->context, m->outline.items,
        (pnc_item_of_net){.role = PNC_E_PLACE, .page = m->page, .ids = {PNC_NONE}, .point = point});
}

static uint32_t get_count(const pnc_net *net, pnc_kind kind) {
    return kind == PNC_PLACE ? net->places : net->transitions;
}

static bool position_new_nodes(sanitiser *m) {
    const pnc_repair *repair = m->repair;
    const pnc_kind other = pnc_get_other_kind(repair->kind);
    const pnc_point node = get_point(m, repair->kind, repair->node);
    pnc_point centre = node;
    for (uint32_t i = 0; i < repair->members.count; i++) {
        const pnc_point member = get_point(m, other, repair->members.items[i].index);
        centre = interpolate_point(centre, member, 1.0F / (float)(i + 1));
        if (!find_free_position(m, repair->kind, get_count(m->net, repair->kind) + i,
                                interpolate_point(member, node, 1.0F / 3)))
            return false;
    }
    return find_free_position(m, other, get_count(m->net, other),
                              interpolate_point(node, centre, 1.0F / 3));
}

/* PIPE gives a transition without these the least priority, which would change the net's runs. */
static void write_priority(sanitiser *m) {
    const pnc_item_of_net *like = pnc_node_on_page(&m->outline, m->page, m->transition);
    for (pnc_detail detail = PNC_ITS_TIMED; like && detail <= PNC_ITS_PRIORITY; detail++) {
        const pnc_extent element = like->details[detail];
        pnc_write_bytes(&m->editor.out, m->document->text.items + element.start,
                        element.end - element.start);
    }
}

/* In a pattern, each tag gets the page's prefix. %0 stands for the first id, #x and #y for the
 * position, and @ for the priority of a transition beside the edit. */
static void write_pattern(sanitiser *m, const char *pattern, const char *const *ids,
                          pnc_point point) {
    const pnc_extent page = m->outline.pages.items[m->page];
    pnc_output *out = &m->editor.out;
    (void)pnc_write_indent(&m->editor, page, 0);
    for (const char *at = pattern; *at; at++)
        if (*at == '<')
            pnc_write_tag(&m->editor, page, at[1] == '/' ? "/" : "");
        else if (*at == '/' && at[-1] == '<')
            continue;
        else if (*at == '%')
            pnc_write_escaped(out, PNC_FOR_ASCII, ids[*++at - '0']);
        else if (*at == '@')
            write_priority(m);
        else if (*at == '#')
            pnc_write_formatted(out, "%ld", lroundf(*++at == 'x' ? point.x : point.y));
        else
            pnc_write_bytes(out, at, 1);
}

#define POSITION "<position x=\"#x\" y=\"#y\"/>"
#define OFFSET "<graphics><offset x=\"#x\" y=\"#y\"/></graphics>"
#define PIPE_NAME "<name><value>%0</value><graphics><offset x=\"-5\" y=\"35\"/></graphics></name>"
#define TAPAAL_NODE                                                                                \
    "id=\"%0\" name=\"%0\" displayName=\"false\" nameOffsetX=\"0\" nameOffsetY=\"0\" "             \
    "positionX=\"#x\" positionY=\"#y\""
#define ENDS "id=\"%0\" source=\"%1\" target=\"%2\""

typedef struct {
    const char *nodes[2]; /* a place, and a transition */
    const char *arcs[2];  /* from a place, and to one */
} dialect;

static dialect get_dialect(const sanitiser *m, bool has_position) {
    static const char
        plain_arc[] = "<arc " ENDS "/>",
        woped_arc[] = "<arc " ENDS "><inscription><text>1</text></inscription><graphics/></arc>",
        pipe_arc[] =
            "<arc " ENDS
            "><inscription><value>Default,1</value></inscription><type value=\"normal\"/></arc>";
    switch (has_position ? m->document->map.editor : PNC_ANY_EDITOR) {
    case PNC_PIPE:
        return (dialect){
            {"<place id=\"%0\"><graphics>" POSITION "</graphics>" PIPE_NAME
             "<initialMarking><value>Default,0</value><graphics><offset x=\"0\" "
             "y=\"0\"/></graphics></initialMarking><capacity><value>0</value></capacity></place>",
             "<transition id=\"%0\"><graphics>" POSITION "</graphics>" PIPE_NAME
             "<orientation><value>0</value></orientation><rate><value>1</value></"
             "rate><infiniteServer><value>false</value></infiniteServer>@</transition>"},
            {pipe_arc, pipe_arc}};
    case PNC_TAPAAL:
        return (dialect){
            {"<place " TAPAAL_NODE " initialMarking=\"0\" invariant=\"&lt; inf\"/>",
             "<transition " TAPAAL_NODE
             " angle=\"0\" infiniteServer=\"false\" priority=\"0\" urgent=\"false\"/>"},
            {"<arc " ENDS " type=\"timed\" inscription=\"[0,inf)\" weight=\"1\"/>",
             "<arc " ENDS " type=\"normal\" inscription=\"1\" weight=\"1\"/>"}};
    case PNC_WOPED:
        return (dialect){{"<place id=\"%0\"><name><text></text>" OFFSET "</name><graphics>" POSITION
                          "<dimension x=\"40\" y=\"40\"/></graphics></place>",
                          "<transition id=\"%0\"><name><text></text>" OFFSET
                          "</name><graphics>" POSITION
                          "<dimension x=\"40\" y=\"40\"/></graphics></transition>"},
                         {woped_arc, woped_arc}};
    default:
        if (!has_position)
            return (dialect){
                {"<place id=\"%0\"/>", "<transition id=\"%0\">" PNC_SILENT_TAG "</transition>"},
                {plain_arc, plain_arc}};
        return (dialect){{"<place id=\"%0\"><graphics>" POSITION "</graphics></place>",
                          "<transition id=\"%0\"><graphics>" POSITION "</graphics>" PNC_SILENT_TAG
                          "</transition>"},
                         {plain_arc, plain_arc}};
    }
}

static void write_additions(sanitiser *m) {
    const pnc_net *net = m->net, *repaired = m->repaired;
    const pnc_point first = m->points[net->places];
    const dialect d =
        get_dialect(m, !isnan(first.x + first.y) &&
                           !isnan(m->points[get_number(m, PNC_TRANSITION, net->transitions)].x));
    (void)pnc_begin_append(&m->editor, m->outline.pages.items[m->page]);
    for (pnc_kind kind = PNC_PLACE; kind <= PNC_TRANSITION; kind++)
        for (uint32_t i = get_count(net, kind); i < get_count(repaired, kind); i++)
            write_pattern(m, d.nodes[kind == PNC_TRANSITION], &m->written[get_number(m, kind, i)],
                          m->points[get_number(m, kind, i)]);
    for (uint32_t t = 0; t < repaired->transitions; t++)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(repaired, side, t)) {
                const char *ends[] = {m->written[arc->index],
                                      m->written[get_number(m, PNC_TRANSITION, t)]};
                if ((t >= net->transitions || arc->index >= net->places) && ends[0] && ends[1])
                    write_pattern(m, d.arcs[side],
                                  (const char *[]){pnc_make_fresh_arc_id(&m->outline), ends[side],
                                                   ends[pnc_reverse_direction(side)]},
                                  (pnc_point){0});
            }
}

static bool has_these_arcs(const pnc_net *net, const pnc_net *repaired) {
    for (uint32_t t = 0; t < repaired->transitions; t++) {
        const char *id = pnc_get_id(repaired, PNC_TRANSITION, t);
        const uint32_t own = pnc_find_node(net, PNC_TRANSITION, id, strlen(id));
        for (pnc_direction side = PNC_FORWARD; own != PNC_NONE && side <= PNC_BACKWARD; side++)
            PNC_EACH (arc, pnc_get_preset(repaired, side, t)) {
                const char *place = pnc_get_id(repaired, PNC_PLACE, arc->index);
                if (pnc_int_compare(arc->value,
                                    pnc_span_get_value(
                                        pnc_get_preset(net, side, own),
                                        pnc_find_node(net, PNC_PLACE, place, strlen(place)))) != 0)
                    return false;
            }
        if (own == PNC_NONE)
            return false;
    }
    return net->transitions == repaired->transitions &&
           pnc_count_arcs(net) == pnc_count_arcs(repaired);
}

/* One element may stand for two arcs, as a read arc does. So the text is read again. */
static bool check_text(const sanitiser *m, const pnc_bytes *text) {
    pnc_context *context = m->context;
    pnc_warning_callback *on_warning = context->on_warning;
    const pnc_read_options options = {m->net->ordinal ? m->net->id : nullptr, true, false};
    pnc_net *net = nullptr;
    context->on_warning = nullptr;
    const bool is_right = pnc_reread_net(context, text, &m->document->encoding, &options, &net) &&
                          has_these_arcs(net, m->repaired);
    context->on_warning = on_warning;
    pnc_net_free(net);
    (void)pnc_clear_error(context, PNC_MALFORMED);
    return is_right ||
           PNC_FAIL(context, PNC_UNSUPPORTED, 0,
                    "the repair cannot be written into this file; make it in an editor");
}

static bool edit(sanitiser *m, pnc_memory_sink *text) {
    const size_t nodes = (size_t)m->repaired->places + m->repaired->transitions;
    if (!pnc_outline_net(m->context, &m->document->text, &m->document->encoding, m->net->ordinal,
                         &m->outline) ||
        !PNC_NEW(m->context, m->written, nodes) || !PNC_NEW(m->context, m->points, nodes))
        return false;
    pnc_editor_open(&m->editor, m->context, &m->document->text);
    remove_node(m);
    if (m->repair->edit == PNC_OTHER_GATEWAY && position_new_nodes(m))
        write_additions(m);
    return pnc_editor_close(&m->editor, pnc_make_memory_sink(text)) && check_text(m, &text->bytes);
}

static bool encode_document(pnc_context *context, const pnc_document *document,
                            const pnc_bytes *text, pnc_sink sink) {
    pnc_encoder encoder = {0};
    pnc_sink encoded = {0};
    pnc_output out;
    (void)pnc_encoder_open(context, &document->encoding, nullptr, sink, &encoder, &encoded);
    pnc_output_open(&out, context, encoded);
    pnc_write_bytes(&out, text->items, text->count);
    (void)pnc_output_close(&out);
    return pnc_encoder_close(context, &encoder);
}

pnc_status pnc_document_write_repaired(pnc_context *context, const pnc_document *document,
                                       const pnc_result *result, pnc_sink sink) {
    sanitiser m = {.context = context,
                   .document = document,
                   .net = result->net,
                   .repair = &result->diagnostics->diagnosis.repair};
    pnc_memory_sink text = {.context = context};
    pnc_net *repaired = nullptr;
    pnc_begin_call(context);
    if (result->net != document->net || !pnc_result_has_repair(result))
        return pnc_end_call(context, PNC_FAIL(context, PNC_INVALID, 0,
                                              "the result has no repair of the document's net"));
    bool ok = pnc_apply_repair(context, m.net, m.repair, &repaired);
    m.repaired = repaired;
    ok = ok && edit(&m, &text) && encode_document(context, document, &text.bytes, sink);
    pnc_net_free(repaired);
    pnc_net_outline_free(&m.outline);
    pnc_free(m.written);
    pnc_free(m.points);
    pnc_free(text.bytes.items);
    return pnc_end_call(context, ok);
}
