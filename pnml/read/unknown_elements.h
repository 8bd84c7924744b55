/* Inspects the elements and attributes that no known dialect has. One whose name says that it
 * changes what the net does shows the feature PNC_UNREAD. One that only holds a number gets a
 * warning, once for each name. */
#ifndef PNC_READ_UNKNOWN_ELEMENTS_H
#define PNC_READ_UNKNOWN_ELEMENTS_H

#include "base/strings.h"
#include "pnml/read/xml.h"

typedef struct {
    unsigned feature; /* 0 for none */
    char name[64];
    uint32_t line;
} pnc_unknown_feature;

/* Set `context`, and leave the rest zero. */
typedef struct {
    pnc_context *context;
    pnc_strings warned;
    size_t unknown_elements;
    pnc_unknown_feature found; /* until the caller collects it */
    /* The outermost unknown element that is open */
    pnc_role_of_element owner;
    const char *name;
    uint32_t line;
    size_t depth;
    bool is_tool; /* it is <toolspecific> */
    char text[64];
    size_t length;
    /* The outermost open element whose name has a topic */
    pnc_topic topic;
    pnc_unknown_feature candidate;
    size_t topic_depth;
    bool has_value;
} pnc_unknown_elements;

/* True the first time that it is asked about this name. */
bool pnc_is_first_warning(pnc_unknown_elements *unknown_elements, const char *name);
/* The same for what a file may have any number of. After a few it warns that there are more. */
bool pnc_is_first_unknown_element(pnc_unknown_elements *unknown_elements, const char *name);
void pnc_inspect_unknown_attribute(pnc_unknown_elements *unknown_elements,
                                   pnc_role_of_element owner, const char *name, pnc_piece value,
                                   uint32_t line);
/* For an unknown element of `owner`, and then for each element within it. False to skip it. */
[[nodiscard]] bool pnc_unknown_element_start(pnc_unknown_elements *unknown_elements, pnc_xml *xml,
                                             const pnc_tag *tag, pnc_role_of_element owner);
void pnc_inspect_unknown_text(pnc_unknown_elements *unknown_elements, pnc_piece text);
void pnc_unknown_element_end(pnc_unknown_elements *unknown_elements);
void pnc_unknown_elements_free(pnc_unknown_elements *unknown_elements);

#endif
