#include "pnml/read/dialect.h"

#include "base/context.h"
#include "base/text.h"

#include <string.h>

static const pnc_element elements[] = {
    /* The standard */
    {"net", PNC_E_NET, 0},
    {"page", PNC_E_PAGE, 0},
    {"toolspecific", PNC_E_TOOLSPECIFIC, 0},
    {"graphics", PNC_E_GRAPHICS, 0},
    {"position", PNC_E_POSITION, 0},
    {"fill", PNC_E_FILL, 0},
    {"place", PNC_E_PLACE, 0},
    {"transition", PNC_E_TRANSITION, 0},
    {"referencePlace", PNC_E_PLACE_ALIAS, 0},
    {"referenceTransition", PNC_E_TRANSITION_ALIAS, 0},
    {"arc", PNC_E_ARC, 0},
    {"name", PNC_E_NAME, 0},
    {"initialMarking", PNC_E_MARKING, 0},
    {"inscription", PNC_E_WEIGHT, 0},
    {"text", PNC_E_TEXT, 0},
    {"hlinscription", PNC_E_FEATURE, PNC_COLOURED},
    {"hlinitialMarking", PNC_E_FEATURE, PNC_COLOURED},
    {"condition", PNC_E_FEATURE, PNC_GUARD},
    {"structure", PNC_E_COLOUR_TERM, 0},
    {"declaration", PNC_E_DECLARATION, 0},
    /* Drafts of the standard, as JARP, PIPE and the Petri Net API write them */
    {"module", PNC_E_MODULE, 0},
    {"value", PNC_E_VALUE, 0},
    {"marking", PNC_E_DRAFT_MARKING, 0},
    /* ProM; PIPE, GreatSPN, Tina, Yasper and ePNK */
    {"arctype", PNC_E_TYPE, 0},
    {"type", PNC_E_TYPE, 0},
    /* PIPE and SEPIA */
    {"capacity", PNC_E_CAPACITY, 0},
    {"timed", PNC_E_IS_TIMED, 0},
    {"priority", PNC_E_PRIORITY, 0},
    {"arcpath", PNC_E_PIPE, 0},
    {"tagged", PNC_E_PIPE, 0},
    {"infiniteServer", PNC_E_PIPE, 0},
    {"orientation", PNC_E_PIPE, 0},
    {"token", PNC_E_TOKEN, 0},
    {"tokenclass", PNC_E_PIPE, 0},
    {"colors", PNC_E_COLOUR_TERM, 0},
    /* TAPAAL */
    {"inputArc", PNC_E_ARC, 0},
    {"outputArc", PNC_E_ARC, 0},
    {"inhibitorArc", PNC_E_ARC, PNC_INHIBITOR},
    {"transportArc", PNC_E_ARC, PNC_TIMED},
    {"feature", PNC_E_NET_KIND, 0},
    /* Tina */
    {"delay", PNC_E_FEATURE, PNC_TIMED},
    /* SNAKES */
    {"guard", PNC_E_FEATURE, PNC_GUARD},
    {"multiset", PNC_E_COLOUR_TERM, 0},
    {"multiarc", PNC_E_COLOUR_TERM, 0},
    {"variable", PNC_E_COLOUR_TERM, 0},
    {"expression", PNC_E_COLOUR_TERM, 0},
    {"tuple", PNC_E_COLOUR_TERM, 0},
    {"object", PNC_E_COLOUR_TERM, 0},
    /* ProM and pm4py */
    {"property", PNC_E_PROPERTY, 0},
    {"finalMarking", PNC_E_FINAL_MARKING, 0},
    {"finalmarkings", PNC_E_FINAL_MARKINGS, 0},
    /* Scripts */
    {"tokens", PNC_E_LOOSE_MARKING, 0},
    {"initialTokens", PNC_E_LOOSE_MARKING, 0},
    {"weight", PNC_E_LOOSE_WEIGHT, 0},
    {"multiplicity", PNC_E_LOOSE_WEIGHT, 0},
};

/* As elements or as attributes. Rates and players say how likely a step is, or whose it is. */
static const char *const decorations[] = {
    "x",           "y",           "offset",         "dimension",      "width",
    "height",      "angle",       "rotation",       "color",          "colour",
    "font",        "line",        "point",          "spline",         "bendpoint",
    "nameOffsetX", "nameOffsetY", "markingOffsetX", "markingOffsetY", "displayName",
    "label",       "comment",     "description",    "documentation",  "uuid",
    "transportID", "rate",        "distribution",   "firingMode",     "player",
    "name"};

/* A stochastic transition's chance, and the parameters of TAPAAL's distributions. */
static const char *const chances[] = {"weight", "value",  "probability", "a",    "b",
                                      "mean",   "stddev", "shape",       "scale"};

static const pnc_attribute attributes[] = {
    /* TAPAAL */
    {"name", PNC_E_PLACE, .label = PNC_E_NAME},
    {"name", PNC_E_TRANSITION, .label = PNC_E_NAME},
    {"positionX", .role = PNC_A_X},
    {"positionY", .role = PNC_A_Y},
    {"initialMarking", PNC_E_PLACE, .label = PNC_E_MARKING},
    {"invariant", PNC_E_PLACE, PNC_A_FEATURE, .feature = PNC_TIMED, "<inf"},
    {"urgent", PNC_E_TRANSITION, PNC_A_FEATURE, .feature = PNC_TIMED, "false"},
    {"priority", PNC_E_TRANSITION, .label = PNC_E_PRIORITY},
    {"distribution", PNC_E_TRANSITION, .role = PNC_A_DISTRIBUTION},
    {"inscription", PNC_E_ARC, .role = PNC_A_INSCRIPTION, PNC_E_WEIGHT},
    {"weight", PNC_E_ARC, .label = PNC_E_WEIGHT},
    {"type", PNC_E_ARC, .label = PNC_E_TYPE},
    /* ProM */
    {"guard", PNC_E_TRANSITION, PNC_A_FEATURE, .feature = PNC_GUARD, "true"},
    /* Scripts */
    {"arctype", PNC_E_ARC, .label = PNC_E_TYPE},
    {"type", PNC_E_PLACE, .label = PNC_E_TYPE},
    {"type", PNC_E_TRANSITION, .label = PNC_E_TYPE},
    {"capacity", PNC_E_PLACE, .label = PNC_E_CAPACITY},
    {"marking", PNC_E_PLACE, .label = PNC_E_LOOSE_MARKING},
    {"tokens", PNC_E_PLACE, .label = PNC_E_LOOSE_MARKING},
    {"initialTokens", PNC_E_PLACE, .label = PNC_E_LOOSE_MARKING},
    {"multiplicity", PNC_E_ARC, .label = PNC_E_LOOSE_WEIGHT},
    {"value", PNC_E_ARC, .label = PNC_E_LOOSE_WEIGHT},
};

static const pnc_type types[] = {
    {"", PNC_E_UNKNOWN, 0, false},
    {"normal", PNC_E_UNKNOWN, 0, false},
    {"ordinary", PNC_E_UNKNOWN, 0, false},
    {"input", PNC_E_ARC, 0, false}, /* PySPN's two, which must fit the arc's direction */
    {"output", PNC_E_ARC, 0, false},
    {"timed", PNC_E_ARC, 0, false}, /* its interval decides */
    {"transport", PNC_E_ARC, PNC_TIMED, false},
    {"inhibitor", PNC_E_ARC, PNC_INHIBITOR, false},
    {"tapnInhibitor", PNC_E_ARC, PNC_INHIBITOR, false},
    {"reset", PNC_E_ARC, PNC_RESET, false},
    {"test", PNC_E_ARC, 0, true},
    {"read", PNC_E_ARC, 0, true},
    /* Yasper */
    {"biflow", PNC_E_ARC, 0, true},
    {"AND", PNC_E_TRANSITION, 0, false},
    {"XOR", PNC_E_TRANSITION, PNC_XOR, false},
    /* The sort of plain tokens */
    {"dot", PNC_E_PLACE, 0, false},
};

static bool is_named(const char *name, const char *word) {
    for (; *name; name++)
        if (*name != '_' && *name != '-' && (!*word || (*name | ' ') != (*word++ | ' ')))
            return false;
    return !*word;
}

static bool is_among(const char *name, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (is_named(name, words[i]))
            return true;
    return false;
}

const pnc_element *pnc_dialect_find_element(const char *name) {
    static const pnc_element unknown = {"", PNC_E_UNKNOWN, 0},
                             decoration = {"", PNC_E_DECORATION, 0};
    for (size_t i = 0; i < PNC_LENGTH(elements); i++)
        if (is_named(name, elements[i].name))
            return &elements[i];
    return is_among(name, decorations, PNC_LENGTH(decorations)) ? &decoration : &unknown;
}

const pnc_attribute *pnc_dialect_find_attribute(pnc_role_of_element owner, const char *name) {
    static const pnc_attribute decoration = {"", .role = PNC_A_DECORATION};
    for (size_t i = 0; i < PNC_LENGTH(attributes); i++)
        if ((attributes[i].owner == owner || !attributes[i].owner) &&
            is_named(name, attributes[i].name))
            return &attributes[i];
    return is_named(name, "id") || is_among(name, decorations, PNC_LENGTH(decorations)) ||
                   (owner == PNC_E_TRANSITION && is_among(name, chances, PNC_LENGTH(chances)))
               ? &decoration
               : nullptr;
}

static constexpr int MAX_NAME_SIZE = 64;

static bool contains_stem(const char *name, const char *const *stems, size_t count) {
    for (const char *suffix = name; *suffix; suffix++)
        for (size_t i = 0; i < count; i++)
            if (pnc_starts_with_ignoring_case(suffix, stems[i], strlen(stems[i])))
                return true;
    return false;
}

/* A longer text is no name, and leaves `name` empty. */
static const char *copy_name(char name[MAX_NAME_SIZE], const char *text, size_t length) {
    const size_t size = length < MAX_NAME_SIZE ? length : 0;
    if (size)
        memcpy(name, text, size);
    name[size] = '\0';
    return name;
}

static const char *const arc_kind_stems[] = {"inhibit",   "reset",    "bidirection", "biflow",
                                             "transport", "transfer", "readarc",     "testarc"};

bool pnc_dialect_names_arc_kind(const char *text, size_t length) {
    static const char *const words[] = {"read",   "readarc", "isread", "test",  "testarc",
                                        "istest", "double",  "equal",  "flush", "clear"};
    char name[MAX_NAME_SIZE];
    return contains_stem(copy_name(name, text, length), arc_kind_stems,
                         PNC_LENGTH(arc_kind_stems)) ||
           is_among(name, words, PNC_LENGTH(words));
}

pnc_topic pnc_dialect_get_topic(pnc_role_of_element owner, const char *text, size_t length) {
    static const char *const harmless[] = {
        "graphic", "position", "offset", "color", "colour", "font",          "style", "stroke",
        "linew",   "display",  "visib",  "show",  "preset", "casesensitive", "final"};
    static const char *const guards[] = {"guard"}, *const weights[] = {"weight", "multiplicit",
                                                                       "inscription"};
    static const char *const quantities[] = {"token", "marking", "capacit", "priorit", "delay"};
    char name[MAX_NAME_SIZE];
    if (contains_stem(copy_name(name, text, length), harmless, PNC_LENGTH(harmless)))
        return PNC_TOPIC_NONE;
    if (owner == PNC_E_ARC ? pnc_dialect_names_arc_kind(text, length)
                           : contains_stem(name, arc_kind_stems, PNC_LENGTH(arc_kind_stems)))
        return PNC_TOPIC_ARC_KIND;
    if (contains_stem(name, guards, PNC_LENGTH(guards)))
        return PNC_TOPIC_GUARD;
    if (contains_stem(name, weights, PNC_LENGTH(weights)))
        return PNC_TOPIC_WEIGHT;
    return contains_stem(name, quantities, PNC_LENGTH(quantities)) ? PNC_TOPIC_QUANTITY
                                                                   : PNC_TOPIC_NONE;
}

pnc_tool pnc_dialect_get_tool(const char *text, size_t length) {
    static const char *const harmless[] = {"WoPeD", "nupn", "pncycle", "GreatSPNtags",
                                           "org.pnml.tools.epnk.diagraminfo"};
    char name[MAX_NAME_SIZE];
    if (is_among(copy_name(name, text, length), harmless, PNC_LENGTH(harmless)))
        return PNC_TOOL_HARMLESS;
    if (is_named(name, "StochasticPetriNet"))
        return PNC_TOOL_STOCHASTIC;
    return is_named(name, "Petri.NET") || is_named(name, "PetriDotNet") ? PNC_TOOL_PETRI_DOT_NET
                                                                        : PNC_TOOL_UNKNOWN;
}

bool pnc_dialect_is_key_value_pair(const char *element_name) {
    static const char *const names[] = {"property", "attribute", "param",  "parameter",
                                        "entry",    "data",      "option", "setting"};
    return is_among(element_name, names, PNC_LENGTH(names));
}

bool pnc_dialect_is_bounded_distribution(const char *text, size_t length) {
    static const char *const stems[] = {"constant", "uniform", "triangular"};
    char name[MAX_NAME_SIZE];
    return contains_stem(copy_name(name, text, length), stems, PNC_LENGTH(stems));
}

bool pnc_dialect_equals(const char *text, size_t length, const char *word) {
    for (size_t i = 0; i < length; i++)
        if (!pnc_is_space(text[i]) &&
            (!*word || !pnc_starts_with_ignoring_case(&text[i], word++, 1)))
            return false;
    return !*word;
}

bool pnc_dialect_parse_interval(const char *text, size_t length, unsigned *feature) {
    *feature = pnc_dialect_equals(text, length, "[0,inf)") ? 0 : PNC_TIMED;
    return length && (text[0] == '[' || text[0] == '(') && memchr(text, ',', length);
}

const pnc_type *pnc_dialect_classify_type(pnc_role_of_element owner, const char *text,
                                          size_t length) {
    for (size_t i = 0; i < PNC_LENGTH(types); i++)
        if ((types[i].owner == owner || !types[i].owner) &&
            pnc_dialect_equals(text, length, types[i].name))
            return &types[i];
    return nullptr;
}

size_t pnc_dialect_get_black_tokens(const char *text, size_t length) {
    size_t brackets = 0;
    for (size_t i = 0; i < length; i++)
        if (!pnc_is_space(text[i]) && (text[i] != ';' || brackets % 2) &&
            text[i] != "[]"[brackets++ % 2])
            return 0;
    return brackets % 2 ? 0 : brackets / 2;
}

const char *pnc_dialect_describe_feature(unsigned feature) {
    static const char *const phrases[] = {"timing",
                                          "a priority",
                                          "a guard",
                                          "an inhibitor arc",
                                          "a reset arc",
                                          "a capacity",
                                          "a coloured net",
                                          "a net composed of several active parts",
                                          "an XOR transition",
                                          "what a subprocess does",
                                          "unread data that may change what the net does"};
    return phrases[__builtin_ctz(feature)];
}
