#include "pnml/read/xml.h"

#include "base/text.h"
#include "base/thread.h"
#include "pnml/read/comments.h"
#include "pnml/read/event_queue.h"
#include "pnml/read/formats.h"

#include <inttypes.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <math.h>
#include <string.h>

/* libxml2 holds a whole tag or comment in memory, and slows down on very many names or attributes.
 */
static constexpr int MAX_TOKEN = 16 << 20;
static constexpr int MAX_NAMES = 20000;
static constexpr int MAX_ATTRIBUTES = 500;
static constexpr int CACHED_NAMES = 256;

/* A second thread costs about as much as parsing this many bytes, and takes a little memory. */
static constexpr int MIN_SIZE_FOR_THREAD = 300000;

struct pnc_xml {
    pnc_context *context;
    pnc_decoder *decoder;
    const pnc_xml_handler *handler;
    pnc_parse parse;
    xmlParserCtxtPtr parser;         /* nullptr while it runs on another thread */
    PNC_ARRAY(const char *) open;    /* the names of the open elements */
    size_t skip_from;                /* the depth of the element being skipped, or 0 */
    size_t blank_bytes, blank_lines; /* before the document, where XML allows none */
    size_t since_event;              /* bytes read */
    size_t pnml_depth;               /* of the open <pnml>, or 0 */
    const char *root, *format;       /* the latter, if it is not PNML */
    uint32_t root_line;
    bool begun, rooted; /* text has been read; a <pnml> has been met */
    pnc_comment_sanitiser sanitiser;
    size_t comments; /* parsed so far */
    pnc_tag tag;
    pnc_bytes value;
    /* libxml2 keeps one copy of each name, so names are compared by address. */
    const char *link_names[PNC_LINK_COUNT];

    struct {
        const xmlChar *name;
        const pnc_element *meaning;
    } cache[CACHED_NAMES];
};

const char *const pnc_link_names[PNC_LINK_COUNT] = {"id", "source", "target", "ref", "transition"};

void pnc_initialize(void) {
    xmlInitParser();
}

uint32_t pnc_xml_get_line(const pnc_xml *xml) {
    return (uint32_t)xml->blank_lines +
           (uint32_t)(xml->parser ? xmlSAX2GetLineNumber(xml->parser) : xml->parse.line);
}

size_t pnc_xml_get_offset(const pnc_xml *xml) {
    const xmlParserInput *input = xml->parser->input;
    return xml->blank_bytes + input->consumed + (size_t)(input->cur - input->base);
}

bool pnc_piece_is(pnc_piece piece, const char *text) {
    return piece.text && piece.length == strlen(text) &&
           memcmp(piece.text, text, piece.length) == 0;
}

float pnc_parse_coordinate(pnc_piece piece) {
    pnc_trim_whitespace(&piece.text, &piece.length);
    const bool negative = piece.length && piece.text[0] == '-';
    double value = 0, unit = 0;
    for (size_t i = negative; i < piece.length; i++) {
        const char c = piece.text[i];
        if (c == '.' && unit == 0)
            unit = 1;
        else if (c < '0' || c > '9' || value > 1e7)
            return NAN;
        else if (unit == 0)
            value = value * 10 + (c - '0');
        else
            value += (unit /= 10) * (c - '0');
    }
    return piece.length == negative ? NAN : (float)(negative ? -value : value);
}

/* Unless it may expand entities, libxml2 reports every ampersand in an attribute as "&#38;". */
static pnc_piece restore_ampersands(pnc_xml *xml, pnc_piece raw) {
    /* A value that needed no decoding still stands in the input, before its closing quote. */
    if (!raw.text || raw.text[raw.length] || !memchr(raw.text, '&', raw.length))
        return raw;
    xml->value.count = 0;
    for (size_t i = 0; i < raw.length; i += raw.text[i] == '&' ? strlen("&#38;") : 1)
        if (!pnc_append_bytes(xml->context, &xml->value, &raw.text[i], 1))
            return (pnc_piece){"", 0};
    return (pnc_piece){xml->value.items, xml->value.count};
}

/* The name and undecoded value of a tag's i-th attribute; no name if it is another namespace's. */
static const char *get_attribute(const pnc_tag *tag, ptrdiff_t i, pnc_piece *value) {
    /* Its local name, prefix, namespace, value and end of value. */
    const char *const *fields = (const char *const *)tag->attributes + 5 * i;
    *value = (pnc_piece){fields[3], (size_t)(fields[4] - fields[3])};
    return !fields[1] || fields[1] == tag->prefix ? fields[0] : "";
}

pnc_piece pnc_xml_get_attribute(pnc_xml *xml, const pnc_tag *tag, const char *name) {
    pnc_piece value;
    for (int i = 0; i < tag->attribute_count; i++)
        if (pnc_equals_ignoring_case(get_attribute(tag, i, &value), name))
            return restore_ampersands(xml, value);
    return (pnc_piece){0};
}

const char *pnc_xml_get_attribute_at(pnc_xml *xml, const pnc_tag *tag, int i, pnc_piece *value,
                                     bool *foreign) {
    *foreign = !*get_attribute(tag, i, value);
    *value = restore_ampersands(xml, *value);
    return (const char *)tag->attributes[5 * (ptrdiff_t)i];
}

pnc_piece pnc_xml_link(pnc_xml *xml, const pnc_tag *tag, pnc_link link) {
    return restore_ampersands(xml, tag->links[link]);
}

static void stop_on_failure(pnc_xml *xml) {
    if (pnc_is_stopped(xml->context) && xml->parser)
        xmlStopParser(xml->parser);
}

static const pnc_element *get_meaning(pnc_xml *xml, const xmlChar *name) {
    const size_t slot = (uintptr_t)name % CACHED_NAMES;
    if (xml->cache[slot].name != name) {
        xml->cache[slot].name = name;
        xml->cache[slot].meaning = pnc_dialect_find_element((const char *)name);
    }
    return xml->cache[slot].meaning;
}

static void find_links_in_any_case(pnc_tag *tag) {
    for (int i = 0; i < tag->attribute_count; i++) {
        pnc_piece value;
        const char *attribute = get_attribute(tag, i, &value);
        for (size_t link = 0; link < PNC_LINK_COUNT; link++)
            if ((*attribute | ' ') == *pnc_link_names[link] && !tag->links[link].text &&
                pnc_equals_ignoring_case(attribute, pnc_link_names[link]))
                tag->links[link] = value;
    }
}

/* Some tools put <pnml> inside a root element of their own. */
static void find_pnml(pnc_xml *xml, const char *name) {
    if (!xml->root) {
        xml->root = name;
        xml->format = pnc_format_of_root(name, xml->tag.uri);
        xml->root_line = pnc_xml_get_line(xml);
    }
    if (pnc_equals_ignoring_case(name, "pnml")) {
        xml->pnml_depth = xml->open.count;
        xml->rooted = true;
    }
}

/* This runs for most elements, so it reuses one tag and clears only what the last one set. */
static const pnc_tag *describe_element(pnc_xml *xml, const xmlChar *name, const xmlChar *prefix,
                                       int attribute_count, const xmlChar **attributes) {
    pnc_tag *tag = &xml->tag;
    for (size_t link = 0; tag->attribute_count && link < PNC_LINK_COUNT; link++)
        tag->links[link] = (pnc_piece){0};
    tag->name = (const char *)name;
    tag->prefix = (const char *)prefix;
    tag->meaning = get_meaning(xml, name);
    tag->attribute_count = attribute_count;
    tag->attributes = attributes;
    tag->has_other_attributes = false;
    for (int i = 0; i < attribute_count; i++) {
        pnc_piece value;
        const char *attribute = get_attribute(tag, i, &value);
        size_t link = 0;
        while (link < PNC_LINK_COUNT && attribute != xml->link_names[link])
            link++;
        if (link < PNC_LINK_COUNT)
            tag->links[link] = value;
        else
            tag->has_other_attributes = true;
    }
    if (tag->has_other_attributes)
        find_links_in_any_case(tag);
    return tag;
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
    pnc_xml *xml = data;
    pnc_context *context = xml->context;
    xml->tag.uri = (const char *)uri;
    (void)namespaces, (void)defaulted_count;
    xml->since_event = 0;
    if (xml->open.count >= context->limits[PNC_MAX_DEPTH])
        pnc_set_error(context, PNC_LIMIT, pnc_xml_get_line(xml),
                      "elements nest more than %" PRIu64 " deep; --max-depth raises the limit",
                      context->limits[PNC_MAX_DEPTH]);
    if (attribute_count + namespace_count > MAX_ATTRIBUTES)
        pnc_set_error(context, PNC_LIMIT, pnc_xml_get_line(xml),
                      "<%.60s> has more than %d attributes", (const char *)name, MAX_ATTRIBUTES);
    if (!pnc_is_stopped(context) && PNC_PUSH(context, xml->open, (const char *)name) &&
        !xml->skip_from) {
        if (!xml->pnml_depth)
            find_pnml(xml, (const char *)name);
        else if (!xml->handler->start(
                     xml->handler->data, xml,
                     describe_element(xml, name, prefix, attribute_count, attributes)))
            xml->skip_from = xml->open.count;
    }
    stop_on_failure(xml);
}

static void on_end(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    pnc_xml *xml = data;
    (void)name, (void)prefix, (void)uri;
    if (pnc_is_stopped(xml->context))
        return;
    if (xml->pnml_depth == xml->open.count)
        xml->pnml_depth = 0;
    if (!xml->skip_from && xml->pnml_depth)
        xml->handler->end(xml->handler->data, xml);
    if (xml->skip_from == xml->open.count--)
        xml->skip_from = 0;
    stop_on_failure(xml);
}

static void on_text(void *data, const xmlChar *text, int length) {
    pnc_xml *xml = data;
    xml->since_event = 0;
    /* A failure here stops the next read: libxml2 cannot be stopped safely from within text. */
    if (!xml->skip_from && xml->handler->text && !pnc_is_stopped(xml->context))
        xml->handler->text(xml->handler->data, xml,
                           (pnc_piece){(const char *)text, (size_t)length});
}

static void reject_entity(pnc_xml *xml, const xmlChar *name) {
    pnc_set_error(xml->context, PNC_MALFORMED, pnc_xml_get_line(xml),
                  "the DOCTYPE declares the entity '%.60s'; entity declarations are refused",
                  (const char *)name);
    stop_on_failure(xml);
}

static void on_entity(void *data, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id,
                      xmlChar *content) { // NOLINT(readability-non-const-parameter): libxml2's type
    (void)type, (void)public_id, (void)system_id, (void)content;
    reject_entity(data, name);
}

static void on_unparsed_entity(void *data, const xmlChar *name, const xmlChar *, const xmlChar *,
                               const xmlChar *) {
    reject_entity(data, name);
}

static void on_error(void *data, pnc_xml_error *error) {
    /* Nothing is validated. Before libxml2 2.13 these errors also come with other `data`. */
    if (error->domain == XML_FROM_DTD || error->domain == XML_FROM_VALID)
        return;
    pnc_xml *xml = data;
    /* Namespaces are judged by content. An undeclared entity would vanish from the text. */
    if (error->domain == XML_FROM_NAMESPACE ||
        (error->level < XML_ERR_ERROR && error->code != XML_WAR_UNDECLARED_ENTITY))
        return;
    const char *cause = error->message ? error->message : "";
    const char *element = xml->open.count ? xml->open.items[xml->open.count - 1] : "pnml";
    const unsigned long line = xml->blank_lines + (unsigned long)error->line;
    const int length = (int)strcspn(cause, "\n");
    if (error->code == XML_ERR_NO_MEMORY)
        pnc_set_error(xml->context, PNC_EXHAUSTED, 0, "the system's memory ran out while reading");
    else if (error->code == XML_ERR_INVALID_ENCODING || strstr(cause, "not proper UTF-8"))
        pnc_set_error(xml->context, PNC_MALFORMED, line,
                      "<%.60s> holds bytes that are not %s, the file's encoding; declare the "
                      "encoding that it was saved in",
                      element, xml->decoder->encoding.name);
    else if (xml->rooted)
        pnc_set_error(xml->context, PNC_MALFORMED, line, "malformed XML in <%.60s>: %.*s", element,
                      length, cause);
    else
        pnc_set_error(xml->context, PNC_MALFORMED, line,
                      "not PNML, or malformed XML before <pnml>: %.*s", length, cause);
}

static bool reject_format(pnc_xml *xml, unsigned long line) {
    return PNC_FAIL(xml->context, PNC_MALFORMED, line,
                    "not PNML: this looks like %s; export or convert it to PNML", xml->format);
}

/* Drops blank space before the document, and turns away what does not begin like XML. */
static bool read_beginning(pnc_xml *xml, char *buffer, size_t capacity, size_t *got) {
    size_t blank = 0;
    do {
        if (!pnc_decoder_read(xml->decoder, buffer, capacity, got))
            return false;
        for (blank = 0; blank < *got && pnc_is_space(buffer[blank]); blank++)
            xml->blank_lines += buffer[blank] == '\n';
        xml->blank_bytes += blank;
    } while (*got && blank == *got);
    *got -= blank;
    memmove(buffer, buffer + blank, *got);
    xml->begun = true;
    if (*got && buffer[0] != '<' && (xml->format = pnc_format_of_text(buffer, *got)))
        return reject_format(xml, xml->blank_lines + 1);
    return (*got && buffer[0] == '<') ||
           PNC_FAIL(xml->context, PNC_MALFORMED, xml->blank_lines + 1, "not PNML: the file %s",
                    *got ? "does not begin with an XML tag" : "is empty");
}

static bool read_sanitised(pnc_xml *xml, char *buffer, size_t capacity, size_t *got) {
    do {
        const size_t held = xml->sanitiser.held;
        memset(buffer, '-', held);
        if (!(xml->begun ? pnc_decoder_read(xml->decoder, buffer + held, capacity - held, got)
                         : read_beginning(xml, buffer, capacity, got)))
            return false;
        if (!*got)
            return true;
        *got = pnc_sanitise_comments(&xml->sanitiser, buffer, held + *got);
    } while (!*got);
    return true;
}

static int on_read(void *data, char *buffer, int capacity) {
    pnc_xml *xml = data;
    pnc_context *context = xml->context;
    const uint64_t *limits = context->limits;
    size_t got = 0;
    if (xml->since_event > MAX_TOKEN && xml->since_event / 4 > limits[PNC_MAX_ID] &&
        xml->since_event / 2 > limits[PNC_MAX_DIGITS])
        pnc_set_error(context, PNC_LIMIT, pnc_xml_get_line(xml),
                      "a tag or comment is longer than %d MB", MAX_TOKEN >> 20);
    if ((xml->parser ? xmlDictSize(xml->parser->dict) : xml->parse.names) > MAX_NAMES)
        pnc_set_error(context, PNC_LIMIT, pnc_xml_get_line(xml),
                      "the file uses more than %d names of elements and attributes", MAX_NAMES);
    /* A failure is passed on as the end of the file; libxml2 would print a read error. */
    if (pnc_is_stopped(context) || !read_sanitised(xml, buffer, (size_t)capacity, &got))
        return 0;
    /* libxml2 would take a NUL for the end, or for UTF-16. It refuses this byte where it stands. */
    for (char *nul; (nul = memchr(buffer, '\0', got));)
        *nul = '\1';
    xml->since_event += got;
    return (int)got;
}

static void on_comment(void *data, const xmlChar *text) {
    pnc_xml *xml = data;
    xml->since_event = 0;
    if (++xml->comments != xml->sanitiser.first_repaired || xml->handler->quiet)
        return;
    uint32_t line = pnc_xml_get_line(xml) + xml->sanitiser.lines_before;
    for (; text && *text; text++)
        line -= *text == '\n';
    pnc_emit_warning(xml->context, line,
                     "a comment holds '--', which XML forbids; other tools may refuse the file");
}

static bool prepare_parser(void *data, xmlParserCtxtPtr parser) {
    const char **names = ((pnc_xml *)data)->link_names;
    /* HUGE lifts libxml2's limits in favour of ours. It is safe because no entity is declared. */
    xmlCtxtUseOptions(parser, XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
    for (size_t i = 0; i < PNC_LINK_COUNT; i++)
        if (!(names[i] = (const char *)xmlDictLookup(parser->dict,
                                                     (const xmlChar *)pnc_link_names[i], -1)))
            return false;
    return true;
}

static bool should_use_thread(const pnc_xml *xml) {
    return xml->handler->may_lag &&
           pnc_source_likely_size(xml->decoder->source) >= MIN_SIZE_FOR_THREAD &&
           pnc_may_use_thread(xml->context);
}

bool pnc_xml_parse(pnc_decoder *decoder, const pnc_xml_handler *handler) {
    pnc_context *context = decoder->context;
    pnc_xml xml = {.context = context, .decoder = decoder, .handler = handler};
    xmlSAXHandler sax = {.initialized = XML_SAX2_MAGIC,
                         .startElementNs = on_start,
                         .endElementNs = on_end,
                         .characters = on_text,
                         .ignorableWhitespace = on_text,
                         .cdataBlock = on_text,
                         .comment = on_comment,
                         .entityDecl = on_entity,
                         .unparsedEntityDecl = on_unparsed_entity,
                         .serror = on_error};
    pnc_parse *parse = &xml.parse;
    *parse = (pnc_parse){.sax = &sax, .read = on_read, .prepare = prepare_parser, .data = &xml};
    if (!should_use_thread(&xml) || !pnc_event_queue_parse(context, parse)) {
        const pnc_error_handler former = pnc_catch_stray_errors(&parse->lacks_memory);
        parse->parser = xml.parser =
            xmlCreateIOParserCtxt(&sax, &xml, on_read, nullptr, &xml, XML_CHAR_ENCODING_NONE);
        if (xml.parser && prepare_parser(&xml, xml.parser))
            parse->is_well_formed = xmlParseDocument(xml.parser) == 0;
        else
            parse->lacks_memory = true;
        xmlSetStructuredErrorFunc(former.data, former.function);
    }
    /* What the parser then makes of the rest is no fault of the file's. */
    if (parse->lacks_memory) {
        (void)pnc_clear_error(context, context->error.status);
        pnc_set_error(context, PNC_EXHAUSTED, 0, "the system's memory ran out while reading");
    }
    if (!parse->is_well_formed || !xml.root || xml.open.count)
        pnc_set_error(context, PNC_MALFORMED, pnc_xml_get_line(&xml), "malformed XML");
    else if (!xml.rooted && xml.format)
        reject_format(&xml, xml.root_line);
    else if (!xml.rooted)
        pnc_set_error(context, PNC_MALFORMED, xml.root_line,
                      "not PNML: the root element is <%.60s>, and there is no <pnml> in it",
                      xml.root);
    if (parse->parser)
        xmlFreeDoc(parse->parser->myDoc);
    xmlFreeParserCtxt(parse->parser);
    pnc_free(xml.open.items);
    pnc_free(xml.value.items);
    return !pnc_is_stopped(context);
}
