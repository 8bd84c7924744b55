#include "pnml/read/unknown_elements.h"

#include "base/text.h"

#include <stdio.h>

static const char *get_owner_name(pnc_role_of_element owner) {
    return owner == PNC_E_ARC          ? "an arc"
           : owner == PNC_E_PLACE      ? "a place"
           : owner == PNC_E_TRANSITION ? "a transition"
           : owner == PNC_E_NET        ? "the net"
                                       : "a reference";
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return (c | ' ') >= 'a' && (c | ' ') <= 'z';
}

/* Whether the digit at `i` is no part of a word, other than a lone x for "times". */
static bool starts_with_number(pnc_piece text, size_t i) {
    i -= i && (text.text[i - 1] | ' ') == 'x';
    return !i ||
           !(is_letter(text.text[i - 1]) || is_digit(text.text[i - 1]) || text.text[i - 1] == '_');
}

/* Such as 2, -0.5, [1,4], "x2", "times 2" or "Default,3", but not an id or a date. */
static bool contains_number(pnc_piece text) {
    size_t numbers = 0, hyphens = 0;
    for (size_t i = 0; i < text.length; i++) {
        numbers += is_digit(text.text[i]) && starts_with_number(text, i);
        hyphens += text.text[i] == '-';
    }
    return numbers && hyphens < 2;
}

static bool is_word(pnc_piece text, const char *word) {
    return pnc_dialect_equals(text.text, text.length, word);
}

/* Whether `value` says that the net has nothing of this topic. */
static bool is_neutral(pnc_topic topic, pnc_piece value) {
    if (topic == PNC_TOPIC_GUARD)
        return is_word(value, "true");
    return is_word(value, "false") || is_word(value, "no") || is_word(value, "none") ||
           (topic != PNC_TOPIC_WEIGHT && (is_word(value, "0") || is_word(value, "0.0")));
}

static pnc_unknown_feature describe_feature(unsigned feature, pnc_piece name, uint32_t line) {
    pnc_unknown_feature described = {.feature = feature, .line = line};
    (void)snprintf(described.name, sizeof described.name, "%.*s", (int)name.length, name.text);
    return described;
}

/* PNC_UNREAD hides PNC_GUARD, since no verdict survives it. */
static void record_feature(pnc_unknown_elements *s, pnc_unknown_feature feature) {
    if (s->found.feature != PNC_UNREAD)
        s->found = feature;
}

static void record_unread(pnc_unknown_elements *s, const char *name, uint32_t line) {
    record_feature(s, describe_feature(PNC_UNREAD, (pnc_piece){name, strlen(name)}, line));
}

/* Whether the name of an attribute, or its value or an element's text, says that the net behaves
 * otherwise than it is read. */
static bool changes_behaviour(pnc_role_of_element owner, const char *name, pnc_piece value) {
    const pnc_topic topic = pnc_dialect_get_topic(owner, name, strlen(name));
    if (topic)
        return value.length && !is_neutral(topic, value);
    return owner == PNC_E_ARC && pnc_dialect_names_arc_kind(value.text, value.length);
}

bool pnc_is_first_warning(pnc_unknown_elements *s, const char *name) {
    const size_t known = s->warned.ends.count;
    uint32_t index = 0;
    return pnc_strings_add(s->context, &s->warned, name, strlen(name), &index) && index == known;
}

bool pnc_is_first_unknown_element(pnc_unknown_elements *s, const char *name) {
    if (s->unknown_elements > PNC_MAX_LIST || !pnc_is_first_warning(s, name))
        return false;
    if (++s->unknown_elements > PNC_MAX_LIST)
        pnc_emit_warning(s->context, 0, "more labels and attributes are not read, and not listed");
    return s->unknown_elements <= PNC_MAX_LIST;
}

void pnc_inspect_unknown_attribute(pnc_unknown_elements *s, pnc_role_of_element owner,
                                   const char *name, pnc_piece value, uint32_t line) {
    pnc_trim_whitespace(&value.text, &value.length);
    if (changes_behaviour(owner, name, value))
        record_unread(s, name, line);
    else if (contains_number(value) && pnc_is_first_unknown_element(s, name))
        pnc_emit_warning(s->context, line,
                         "the attribute '%.60s' of %s holds a number, but is not read", name,
                         get_owner_name(owner));
}

/* `name` is the attribute's, or empty for text. */
static void inspect_value(pnc_unknown_elements *s, const char *name, pnc_piece value) {
    pnc_trim_whitespace(&value.text, &value.length);
    if (!value.length)
        return;
    if (s->topic) {
        s->has_value = true;
        if (!is_neutral(s->topic, value))
            record_feature(s, s->candidate);
    } else if (changes_behaviour(s->owner, name, value)) {
        record_unread(s, *name ? name : s->name, s->line);
    } else if (!s->is_tool && s->owner != PNC_E_NET && contains_number(value) &&
               pnc_is_first_unknown_element(s, s->name)) {
        pnc_emit_warning(s->context, s->line, "<%.60s> in %s holds a number, but is not read",
                         s->name, get_owner_name(s->owner));
    }
}

static void inspect_text(pnc_unknown_elements *s) {
    inspect_value(s, "", (pnc_piece){s->text, s->length});
    s->length = 0;
}

static void open_topic(pnc_unknown_elements *s, pnc_xml *xml, const pnc_tag *tag) {
    pnc_piece name = {tag->name, strlen(tag->name)};
    if (pnc_dialect_is_key_value_pair(tag->name)) {
        name = pnc_xml_get_attribute(xml, tag, "key");
        name = name.text ? name : pnc_xml_get_attribute(xml, tag, "name");
    }
    s->topic = pnc_dialect_get_topic(s->owner, name.text, name.length);
    if (!s->topic)
        return;
    const bool is_guard = s->owner == PNC_E_TRANSITION && is_word(name, "guard");
    s->candidate = describe_feature(is_guard ? PNC_GUARD : PNC_UNREAD, name, pnc_xml_get_line(xml));
    s->topic_depth = s->depth;
    s->has_value = false;
}

static void inspect_attributes(pnc_unknown_elements *s, pnc_xml *xml, const pnc_tag *tag) {
    for (int i = 0; i < tag->attribute_count; i++) {
        pnc_piece value;
        bool foreign = false;
        const char *name = pnc_xml_get_attribute_at(xml, tag, i, &value, &foreign);
        const pnc_piece key = {name, strlen(name)};
        if (!pnc_dialect_find_attribute(PNC_E_UNKNOWN, name) && !is_word(key, "key") &&
            !is_word(key, "tool") && !is_word(key, "version"))
            inspect_value(s, name, value);
    }
}

static bool is_harmless(pnc_xml *xml, const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role;
    if (role == PNC_E_TOOLSPECIFIC) {
        const pnc_piece tool = pnc_xml_get_attribute(xml, tag, "tool");
        return pnc_dialect_get_tool(tool.text, tool.length) == PNC_TOOL_HARMLESS;
    }
    return role == PNC_E_GRAPHICS || role == PNC_E_POSITION || role == PNC_E_NAME ||
           role == PNC_E_DECORATION || role == PNC_E_PIPE;
}

bool pnc_unknown_element_start(pnc_unknown_elements *s, pnc_xml *xml, const pnc_tag *tag,
                               pnc_role_of_element owner) {
    const pnc_role_of_element role = tag->meaning->role;
    if (is_harmless(xml, tag))
        return false;
    if (!s->depth++) {
        s->owner = owner;
        s->name = tag->name;
        s->line = pnc_xml_get_line(xml);
        s->is_tool = role == PNC_E_TOOLSPECIFIC;
    }
    inspect_text(s);
    /* Nodes and arcs in an unknown container. A tool's own data may use those names. */
    if (!s->is_tool && role >= PNC_E_PLACE && role <= PNC_E_ARC &&
        (tag->links[PNC_LINK_ID].text || tag->links[PNC_LINK_SOURCE].text))
        record_unread(s, s->name, s->line);
    if (!s->topic)
        open_topic(s, xml, tag);
    inspect_attributes(s, xml, tag);
    return true;
}

void pnc_inspect_unknown_text(pnc_unknown_elements *s, pnc_piece text) {
    for (size_t i = 0; i < text.length && s->length < sizeof s->text; i++)
        if (s->length || !pnc_is_space(text.text[i]))
            s->text[s->length++] = text.text[i];
}

void pnc_unknown_element_end(pnc_unknown_elements *s) {
    inspect_text(s);
    if (s->topic && s->depth == s->topic_depth) {
        /* An empty <inhibitor/> or <token/> says something, and an empty <guard/> nothing. */
        if (!s->has_value && (s->topic == PNC_TOPIC_ARC_KIND ||
                              pnc_equals_ignoring_case(s->candidate.name, "token")))
            record_feature(s, s->candidate);
        s->topic = PNC_TOPIC_NONE;
    }
    s->depth--;
}

void pnc_unknown_elements_free(pnc_unknown_elements *s) {
    pnc_strings_free(&s->warned);
}
