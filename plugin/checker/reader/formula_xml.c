/* Reads the property files of the Model Checking Contest. */
#include "base/io/decoder.h"
#include "base/text.h"
#include "checker/reader/formula_nodes.h"
#include "checker/rules/question.h"

#include <libxml/parser.h>
#include <limits.h>

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_formula *formula;
    pnc_bytes text; /* of the element last read */
} property_reader;

#define FOR_EACH_ELEMENT(child, parent)                                                            \
    for (xmlNode *child = xmlFirstElementChild(parent); child; child = xmlNextElementSibling(child))

static bool has_name(const xmlNode *element, const char *name) {
    return strcmp((const char *)element->name, name) == 0;
}

static unsigned long get_line(const xmlNode *element) {
    return (unsigned long)xmlGetLineNo(element);
}

/* Gives an error about an element's text the element's line. */
static bool locate_error(const property_reader *r, const xmlNode *element) {
    const pnc_error cause = r->context->error;
    if (pnc_clear_error(r->context, PNC_INVALID))
        pnc_set_error(r->context, PNC_MALFORMED, get_line(element), "%s", cause.message);
    return false;
}

static bool reject_element(const property_reader *r, const xmlNode *element, const char *expected) {
    static const char *const temporal[] = {"all-paths", "exists-path", "globally",
                                           "finally",   "next",        "until"};
    for (size_t i = 0; i < PNC_LENGTH(temporal); i++)
        if (has_name(element, temporal[i]))
            return PNC_FAIL(
                r->context, PNC_UNSUPPORTED, get_line(element),
                "<%s> here makes a formula of CTL or LTL, which are not supported; `query` takes "
                "the files for UpperBounds, ReachabilityCardinality and ReachabilityFireability",
                temporal[i]);
    return PNC_FAIL(r->context, PNC_MALFORMED, get_line(element), "expected %s, but found <%.60s>",
                    expected, (const char *)element->name);
}

static bool check_child_count(const property_reader *r, xmlNode *element, unsigned long count) {
    return xmlChildElementCount(element) == count ||
           PNC_FAIL(r->context, PNC_MALFORMED, get_line(element),
                    "<%.60s> needs %lu child element%s", (const char *)element->name, count,
                    count == 1 ? "" : "s");
}

/* Without the whitespace around it. */
static bool read_text(property_reader *r, xmlNode *element) {
    xmlChar *content = xmlNodeGetContent(element);
    const char *text = content ? (const char *)content : "";
    size_t length = strlen(text);
    pnc_trim_whitespace(&text, &length);
    r->text.count = 0;
    const bool ok =
        check_child_count(r, element, 0) && pnc_append_bytes(r->context, &r->text, text, length);
    xmlFree(content);
    return ok;
}

static bool read_nodes(property_reader *r, xmlNode *list, pnc_kind kind, int sign,
                       pnc_vector *terms) {
    FOR_EACH_ELEMENT (node, list) {
        if (!has_name(node, kind == PNC_PLACE ? "place" : "transition"))
            return reject_element(r, node, kind == PNC_PLACE ? "<place>" : "<transition>");
        if (!read_text(r, node) ||
            !pnc_append_named_node(r->context, r->net, kind, r->text.items, PNC_INT(sign), terms))
            return locate_error(r, node);
    }
    pnc_vector_normalise(terms, 0);
    return true;
}

/* Adds `sign` times a side of <integer-le> to the node's sum. */
static bool read_side(property_reader *r, xmlNode *side, int sign, pnc_formula_node *sum) {
    PNC_SCOPED(pnc_int_clear) pnc_int constant = {0};
    if (has_name(side, "tokens-count"))
        return read_nodes(r, side, PNC_PLACE, sign, &sum->terms);
    if (!has_name(side, "integer-constant"))
        return reject_element(r, side, "<tokens-count> or <integer-constant>");
    if (!read_text(r, side) ||
        !pnc_parse_formula_integer(r->context, r->text.items, r->text.count, &constant))
        return locate_error(r, side);
    pnc_int_subtract_product(&sum->max, PNC_INT(sign), constant);
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion): pnc_formula_insert() bounds the depth
static bool read_formula(property_reader *r, xmlNode *element, unsigned depth) {
    static const char *const names[] = {[PNC_AND] = "conjunction",
                                        [PNC_OR] = "disjunction",
                                        [PNC_NOT] = "negation",
                                        [PNC_ANY_ENABLED] = "is-fireable",
                                        [PNC_SUM_AT_MOST] = "integer-le"};
    const size_t index = r->formula->count;
    pnc_operator operation = PNC_AND;
    while (!has_name(element, names[operation]))
        if (operation++ == PNC_SUM_AT_MOST)
            return reject_element(
                r, element,
                "<conjunction>, <disjunction>, <negation>, <is-fireable> or <integer-le>");
    if (!pnc_formula_insert(r->context, r->formula, index, operation, depth))
        return false;
    pnc_formula_node *node = &r->formula->items[index];
    if (operation == PNC_ANY_ENABLED)
        return read_nodes(r, element, PNC_TRANSITION, 1, &node->terms);
    if (operation == PNC_SUM_AT_MOST)
        return check_child_count(r, element, 2) &&
               read_side(r, xmlFirstElementChild(element), 1, node) &&
               read_side(r, xmlLastElementChild(element), -1, node);
    if (operation == PNC_NOT && !check_child_count(r, element, 1))
        return false;
    FOR_EACH_ELEMENT (child, element)
        if (!read_formula(r, child, depth + 1))
            return false;
    pnc_formula_end_node(r->formula, index);
    return true;
}

static bool read_root_formula(property_reader *r, xmlNode *root, pnc_property *property) {
    r->formula = &property->formula;
    property->kind = has_name(root, "place-bound") ? PNC_MAXIMUM
                     : has_name(root, "all-paths") ? PNC_AG
                                                   : PNC_EF;
    if (property->kind == PNC_MAXIMUM)
        return pnc_formula_insert(r->context, r->formula, 0, PNC_SUM_AT_MOST, 1) &&
               read_nodes(r, root, PNC_PLACE, 1, &r->formula->items[0].terms);
    if (property->kind == PNC_EF && !has_name(root, "exists-path"))
        return PNC_FAIL(r->context, PNC_UNSUPPORTED, get_line(root),
                        "a formula that starts with <%.60s> is not supported; CTL and LTL are not",
                        (const char *)root->name);
    if (!check_child_count(r, root, 1))
        return false;
    xmlNode *temporal = xmlFirstElementChild(root);
    if (!has_name(temporal, property->kind == PNC_AG ? "globally" : "finally"))
        return PNC_FAIL(r->context, PNC_UNSUPPORTED, get_line(temporal),
                        "<%.60s> here makes a formula of CTL or LTL, which are not supported",
                        (const char *)temporal->name);
    return check_child_count(r, temporal, 1) && read_formula(r, xmlFirstElementChild(temporal), 1);
}

static bool find_only_child(const property_reader *r, xmlNode *parent, const char *name,
                            xmlNode **found) {
    size_t count = 0;
    FOR_EACH_ELEMENT (child, parent)
        if (has_name(child, name) && !count++)
            *found = child;
    return count == 1 || PNC_FAIL(r->context, PNC_MALFORMED, get_line(parent),
                                  "<property> needs exactly one <%s>", name);
}

static bool read_properties(property_reader *r, xmlNode *set, pnc_properties *list) {
    if (!has_name(set, "property-set"))
        return reject_element(r, set, "the contest's <property-set>");
    if (!xmlChildElementCount(set))
        return PNC_FAIL(r->context, PNC_MALFORMED, get_line(set),
                        "<property-set> has no <property>");
    FOR_EACH_ELEMENT (element, set) {
        xmlNode *id = nullptr, *formula = nullptr;
        if (!has_name(element, "property"))
            return reject_element(r, element, "<property>");
        if (!find_only_child(r, element, "id", &id) ||
            !find_only_child(r, element, "formula", &formula) ||
            !check_child_count(r, formula, 1) || !read_text(r, id) ||
            !pnc_append_property(r->context, list, &(pnc_property){.id = r->text.items}) ||
            !read_root_formula(r, xmlFirstElementChild(formula), &list->items[list->count - 1]))
            return false;
    }
    return true;
}

static void record_error(void *data, xmlError *error) {
    const char *cause = error->message ? error->message : "";
    if (error->level == XML_ERR_FATAL)
        pnc_set_error(data, error->code == XML_ERR_NO_MEMORY ? PNC_EXHAUSTED : PNC_MALFORMED,
                      (unsigned long)error->line, "malformed XML: %.*s", (int)strcspn(cause, "\n"),
                      cause);
}

static bool parse_document(property_reader *r, const pnc_bytes *text, pnc_properties *list) {
    const xmlStructuredErrorFunc former_handler = xmlStructuredError;
    void *former_data = xmlStructuredErrorContext;
    const size_t blanks = strspn(text->items, " \t\r\n");
    if (text->count > INT_MAX)
        return PNC_FAIL(r->context, PNC_LIMIT, 0, "a property file is larger than 2 GB");
    if (strstr(text->items, "<!ENTITY"))
        return PNC_FAIL(r->context, PNC_MALFORMED, 0, "entity declarations are refused");
    xmlSetStructuredErrorFunc(r->context, record_error);
    xmlDoc *document = xmlReadMemory(
        text->items + blanks, (int)(text->count - blanks), nullptr, nullptr,
        XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_BIG_LINES | XML_PARSE_COMPACT);
    xmlSetStructuredErrorFunc(former_data, former_handler);
    xmlNode *root = xmlDocGetRootElement(document);
    const bool ok = root ? read_properties(r, root, list)
                         : PNC_FAIL(r->context, PNC_MALFORMED, 1, "the property file is empty");
    xmlFreeDoc(document);
    return ok && !pnc_is_stopped(r->context);
}

pnc_status pnc_question_read_properties(pnc_context *context, pnc_question *question,
                                        pnc_input input) {
    const size_t count = question->properties.count;
    property_reader r = {.context = context, .net = question->net};
    PNC_SCOPED(pnc_decoder_close) pnc_decoder decoder = {0};
    PNC_SCOPED(pnc_free_at) pnc_bytes text = {0};
    pnc_begin_call(context);
    const bool ok = pnc_require_unfolded_net(context, question->net) &&
                    pnc_decoder_open(context, input, &decoder) &&
                    pnc_decoder_read_all(&decoder, &text) &&
                    parse_document(&r, &text, &question->properties);
    pnc_free(r.text.items);
    if (!ok)
        pnc_properties_truncate(&question->properties, count);
    return pnc_end_call(context, ok);
}
