/* One pass over a PNML document with libxml2's SAX interface, within the context's limits.
 * Entity declarations are refused and nothing outside the document is loaded. */
#ifndef PNC_READ_XML_H
#define PNC_READ_XML_H

#include "base/io/decoder.h"
#include "pnml/read/dialect.h"

typedef struct pnc_xml pnc_xml;

/* A stretch of text, not ended by a NUL. `text` is nullptr for an attribute that is absent. */
typedef struct {
    const char *text;
    size_t length;
} pnc_piece;

/* The attributes that hold ids. Nearly every attribute that matters is one, so they are sorted out
 * in one pass over a tag. */
typedef enum {
    PNC_LINK_ID,
    PNC_LINK_SOURCE,
    PNC_LINK_TARGET,
    PNC_LINK_REF,
    PNC_LINK_TRANSITION,
    PNC_LINK_COUNT
} pnc_link;

extern const char *const pnc_link_names[PNC_LINK_COUNT];

typedef struct {
    const char *name, *prefix, *uri;
    const pnc_element *meaning; /* never nullptr */
    int attribute_count;
    const unsigned char **attributes;
    pnc_piece links[PNC_LINK_COUNT]; /* undecoded; see pnc_xml_link() */
    bool has_other_attributes;
} pnc_tag;

/* A handler stops the pass by failing in the context. It is told of what lies within <pnml>. */
typedef struct {
    /* Returns false to skip the element's content and its end. */
    bool (*start)(void *data, pnc_xml *xml, const pnc_tag *tag);
    void (*end)(void *data, pnc_xml *xml);
    void (*text)(void *data, pnc_xml *xml, pnc_piece text); /* in fragments; may be nullptr */
    void *data;
    bool quiet;   /* the document was read before, so its faults are known */
    bool may_lag; /* it needs no offset, no line at an end, and no blank text before other text */
} pnc_xml_handler;

[[nodiscard]] bool pnc_xml_parse(pnc_decoder *decoder, const pnc_xml_handler *handler);

/* An attribute's value, valid until the next call. Letter case in its name does not matter. */
pnc_piece pnc_xml_get_attribute(pnc_xml *xml, const pnc_tag *tag, const char *name);
pnc_piece pnc_xml_link(pnc_xml *xml, const pnc_tag *tag, pnc_link link);
/* The i-th attribute's name and value, and whether it is in another namespace than its element. */
const char *pnc_xml_get_attribute_at(pnc_xml *xml, const pnc_tag *tag, int i, pnc_piece *value,
                                     bool *foreign);
uint32_t pnc_xml_get_line(const pnc_xml *xml);
/* In bytes of decoded text: at a start, where the tag's ">" or "/>" stands; at an end, just after
 * the element. */
size_t pnc_xml_get_offset(const pnc_xml *xml);

bool pnc_piece_is(pnc_piece piece, const char *text);
/* Reads a decimal coordinate, whatever the locale; NaN if it is none. */
float pnc_parse_coordinate(pnc_piece piece);

#endif
