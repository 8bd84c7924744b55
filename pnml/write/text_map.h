/* Finds where things stand in the text of a PNML document, so that it can be edited in place. */
#ifndef PNC_WRITE_TEXT_MAP_H
#define PNC_WRITE_TEXT_MAP_H

#include "base/strings.h"
#include "pnml/read/xml.h"

#define PNC_ALL_NETS SIZE_MAX

/* An element, as offsets: its "<", its content, the "</" of its end tag, and what follows it. One
 * that is absent has `end` 0. For <a/>, `content` and `close` are both at the slash. */
typedef struct {
    size_t start, content, close, end;
} pnc_extent;

/* What annotating did to a transition or a net, as its `added` attribute lists it. */
typedef enum {
    PNC_ADDED_GRAPHICS = 1,
    PNC_ADDED_FILL = 2,
    PNC_ADDED_COLOR = 4,
    PNC_ADDED_NAME = 8,
    PNC_ADDED_SUFFIX = 16,
    PNC_ADDED_END_TAG = 32,      /* the element was empty, as <a/> */
    PNC_ADDED_TEXT_END_TAG = 64, /* likewise its name's text */
    PNC_ADDED_BADGE = 128,
    PNC_ADDED_TOOL = 256, /* WoPeD's block, for the badge */
    PNC_ADDED_TOOL_END_TAG = 512
} pnc_addition;

constexpr int PNC_ADDITION_COUNT = 10;

/* How the text of our notes ends, and a name in our badges: editors drop the block that would
 * otherwise tell them from the user's. */
#define PNC_SIGNATURE "(pncycle)"
#define PNC_ROLE "pncycle"

/* The editor that a file came from. A later one is the surer sign. */
typedef enum {
    PNC_ANY_EDITOR,
    PNC_PIPE,
    PNC_OTHER_TOOL,
    PNC_TAPAAL_EXPORT,
    PNC_FILLING_EDITOR,
    PNC_GREATSPN,
    PNC_WOPED,
    PNC_TAPAAL
} pnc_editor_kind;
extern const char *const pnc_addition_names[PNC_ADDITION_COUNT];

/* A transition: its elements, and what an earlier annotation's member says about it. */
typedef struct {
    pnc_extent node, graphics, fill, name, text;
    pnc_extent tool, badge; /* WoPeD's block; its resource, or GreatSPN's tags */
    bool positioned, has_name_attribute, badge_is_ours;
    bool has_stale_label, has_stale_tag; /* ours, which GreatSPN has saved without the block */
    float x, y;
    unsigned added;
    /* Each is 1 + a number in the map's `words`, or 0 */
    uint32_t shown, former_color, former_label;
    uint32_t box; /* the WoPeD operator that it is a branch of */
} pnc_site;

typedef struct {
    pnc_extent net, block;
    unsigned added;
} pnc_block;

typedef struct {
    float x, y, width, height;
} pnc_area;

/* All zero is empty. */
typedef struct {
    pnc_strings keys; /* for each site: its net's ordinal and its id */
    PNC_ARRAY(pnc_site) sites;
    pnc_strings words;
    PNC_ARRAY(pnc_block) blocks; /* ours, and our notes */
    PNC_ARRAY(pnc_area) texts;   /* where all notes lie, and where PIPE or TAPAAL puts the names */
    pnc_editor_kind editor;
    pnc_extent net;
    bool any_position;
    float lowest, rightmost; /* the largest y and x of a node */
} pnc_text_map;

/* Maps one net of a decoded document, or PNC_ALL_NETS. `quiet` gives no warning. */
[[nodiscard]] bool pnc_map_text(pnc_context *context, const pnc_bytes *text,
                                const pnc_encoding *encoding, size_t ordinal, bool quiet,
                                pnc_text_map *map);
void pnc_text_map_free(pnc_text_map *map);

/* For a handler of the parser: where the element stands that begins, or ends. */
pnc_extent pnc_extent_at_start(const char *text, const pnc_xml *xml);
void pnc_end_extent(const char *text, const pnc_xml *xml, pnc_extent *extent);
/* Where a word first stands within a stretch of text, or nullptr. */
const char *pnc_find_word(const char *text, size_t from, size_t to, const char *word);

/* The id of the i-th site. */
static inline const char *pnc_get_site_id(const pnc_text_map *map, uint32_t site) {
    return pnc_get_string(&map->keys, site) + sizeof(size_t);
}

#endif
