/* What the words of PNML and of its editors' dialects mean. All such knowledge is in dialect.c. */
#ifndef PNC_READ_DIALECT_H
#define PNC_READ_DIALECT_H

#include "pncycle.h"

typedef enum {
    PNC_E_UNKNOWN,
    /* Structure */
    PNC_E_MODULE,
    PNC_E_NET,
    PNC_E_PAGE,
    PNC_E_TOOLSPECIFIC,
    PNC_E_GRAPHICS,
    PNC_E_POSITION,
    PNC_E_FILL,
    PNC_E_DECLARATION,
    PNC_E_NET_KIND, /* TAPAAL's <feature>, beside the nets */
    /* Objects */
    PNC_E_PLACE,
    PNC_E_TRANSITION,
    PNC_E_PLACE_ALIAS,
    PNC_E_TRANSITION_ALIAS,
    PNC_E_ARC,
    /* Labels, and the two ways to write their content */
    PNC_E_NAME,
    PNC_E_MARKING,
    PNC_E_DRAFT_MARKING, /* counts where there is no <initialMarking> */
    PNC_E_LOOSE_MARKING, /* no editor's word, but a plain one; read with a warning */
    PNC_E_LOOSE_WEIGHT,
    PNC_E_CAPACITY,
    PNC_E_WEIGHT,
    PNC_E_TYPE,
    PNC_E_IS_TIMED,
    PNC_E_PRIORITY,
    PNC_E_TEXT,
    PNC_E_VALUE,
    PNC_E_TOKEN,    /* VipTool's, in a marking; PIPE's class of tokens, in a net */
    PNC_E_PROPERTY, /* in ProM's <toolspecific> */
    PNC_E_FINAL_MARKING,
    PNC_E_FINAL_MARKINGS,
    PNC_E_DECORATION,  /* cannot change what the net does, whatever it holds */
                       /* Signs */
    PNC_E_FEATURE,     /* in a node or an arc, shows `feature` */
    PNC_E_COLOUR_TERM, /* in a marking or an inscription, shows colours */
    PNC_E_PIPE         /* only PIPE writes it */
} pnc_role_of_element;

typedef struct {
    const char *name;
    pnc_role_of_element role;
    unsigned feature;
} pnc_element;

/* Never nullptr. Names are compared without regard to letter case, "_" and "-". */
const pnc_element *pnc_dialect_find_element(const char *name);

typedef enum {
    PNC_A_LABEL,       /* stands for the element `label` */
    PNC_A_INSCRIPTION, /* TAPAAL's, which its `weight` overrides */
    PNC_A_X,
    PNC_A_Y,
    PNC_A_DECORATION,
    PNC_A_DISTRIBUTION, /* TAPAAL's, of a transition's delay */
    PNC_A_FEATURE       /* shows `feature` unless its value is `neutral` or empty */
} pnc_role_of_attribute;

typedef struct {
    const char *name;
    pnc_role_of_element owner; /* PNC_E_UNKNOWN for any */
    pnc_role_of_attribute role;
    pnc_role_of_element label;
    unsigned feature;
    const char *neutral;
} pnc_attribute;

/* nullptr for an attribute that no known editor writes on this owner. */
const pnc_attribute *pnc_dialect_find_attribute(pnc_role_of_element owner, const char *name);

/* What the name of an unknown element or attribute says that it holds. */
typedef enum {
    PNC_TOPIC_NONE,
    PNC_TOPIC_ARC_KIND,
    PNC_TOPIC_GUARD,
    PNC_TOPIC_WEIGHT,
    PNC_TOPIC_QUANTITY /* tokens, a capacity, a priority or a delay; 0 is none */
} pnc_topic;

pnc_topic pnc_dialect_get_topic(pnc_role_of_element owner, const char *text, size_t length);

typedef enum {
    PNC_TOOL_UNKNOWN,
    PNC_TOOL_HARMLESS,   /* nothing in its <toolspecific> changes what the net does */
    PNC_TOOL_STOCHASTIC, /* ProM's and pm4py's */
    PNC_TOOL_PETRI_DOT_NET
} pnc_tool;

pnc_tool pnc_dialect_get_tool(const char *text, size_t length);
/* Whether an element such as <property key="weight"> has its real name in an attribute. */
bool pnc_dialect_is_key_value_pair(const char *element_name);
/* Whether TAPAAL's `distribution` bounds a delay, so that one transition can always win a race. */
bool pnc_dialect_is_bounded_distribution(const char *text, size_t length);
/* Whether a name or a value speaks of a kind of arc other than the ordinary one. */
bool pnc_dialect_names_arc_kind(const char *text, size_t length);

typedef struct {
    const char *name;
    pnc_role_of_element owner; /* PNC_E_UNKNOWN for any */
    unsigned feature;
    bool both_ways;
} pnc_type;

/* nullptr for a type that no known editor gives to this owner. */
const pnc_type *pnc_dialect_classify_type(pnc_role_of_element owner, const char *text,
                                          size_t length);
/* The number of Renew's "[]" that a text consists of, or 0. */
size_t pnc_dialect_get_black_tokens(const char *text, size_t length);
/* Whether an inscription is TAPAAL's age interval instead of a weight, and what that shows. */
[[nodiscard]] bool pnc_dialect_parse_interval(const char *text, size_t length, unsigned *feature);
/* Whether a value equals `word`, apart from case and blank space. */
bool pnc_dialect_equals(const char *text, size_t length, const char *word);

/* Ignored, with a warning. */
constexpr int PNC_TOLERATED = PNC_TIMED | PNC_PRIORITY | PNC_GUARD | PNC_SUBPROCESS | PNC_UNREAD;

/* A feature in a sentence, such as "an inhibitor arc". */
const char *pnc_dialect_describe_feature(unsigned feature);

#endif
