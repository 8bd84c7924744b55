#include "pnml/read/formats.h"

#include "base/context.h"
#include "base/text.h"

#include <string.h>

const char *pnc_format_of_root(const char *name, const char *uri) {
    static const char *const roots[][2] = {{"workspaceElements", "a CPN Tools model"},
                                           {"project", "a GreatSPN project"},
                                           {"sbml", "an SBML model"},
                                           {"Snoopy", "a Snoopy model"},
                                           {"specificationSet", "a YAWL specification"},
                                           {"epml", "an EPML model"}};
    if (strcmp(name, "definitions") == 0 && (!uri || strstr(uri, "BPMN") || strstr(uri, "bpmn")))
        return "a BPMN model";
    /* Build tools call their root <project> too, but in a namespace. */
    for (size_t i = 0; i < PNC_LENGTH(roots) && !(uri && strcmp(name, "project") == 0); i++)
        if (pnc_equals_ignoring_case(name, roots[i][0]))
            return roots[i][1];
    return nullptr;
}

/* Whether some line begins with this word. */
static bool has_keyword(const char *text, size_t length, const char *word) {
    const size_t size = strlen(word);
    bool at_start = true;
    for (size_t i = 0; i + size <= length; i++) {
        if (at_start && memcmp(text + i, word, size) == 0 &&
            (i + size == length || pnc_is_space(text[i + size])))
            return true;
        at_start = text[i] == '\n' || (at_start && pnc_is_space(text[i]));
    }
    return false;
}

const char *pnc_format_of_text(const char *text, size_t length) {
    /* A format's name, a word that begins a line, and another such word or nullptr. */
    static const char *const signs[][3] = {
        {"a LoLA net", "PLACE", nullptr},        {"an APT net", ".places", nullptr},
        {"an APT net", ".type", nullptr},        {"a Tina net", "tr", nullptr},
        {"a Tina net", "pl", nullptr},           {"a Tina drawing", "p", "t"},
        {"a Graphviz graph", "digraph", nullptr}};
    for (size_t i = 0; i < PNC_LENGTH(signs); i++)
        if (has_keyword(text, length, signs[i][1]) &&
            (!signs[i][2] || has_keyword(text, length, signs[i][2])))
            return signs[i][0];
    return nullptr;
}
