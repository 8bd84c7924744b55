#include "pnml/write/text_map.h"

#include "pnml/write/reread.h"

#include <math.h>

const char *const pnc_addition_names[PNC_ADDITION_COUNT] = {
    "graphics", "fill",         "color", "name", "suffix",
    "end-tag",  "text-end-tag", "badge", "tool", "tool-end-tag"};

typedef enum {
    MODULE,
    NET,
    PAGE,
    BODY,
    PLACE,
    TRANSITION,
    GRAPHICS,
    FILL,
    NAME,
    TEXT,
    TOOL,
    BADGE,
    NOTE,
    BLOCK,
    CYCLICITY,
    NAME_GRAPHICS,
    NOTHING
} part;

typedef struct {
    part part;
    pnc_extent extent;
} open_element;

typedef struct {
    pnc_context *context;
    const char *text;
    size_t requested, nets, first_block, open_bodies;
    pnc_text_map *map;
    PNC_ARRAY(open_element) open;
    pnc_bytes key;
    uint32_t site; /* of the open transition, or PNC_NONE in a place */
    unsigned block_added;
    pnc_area name; /* of the open node: `x` and `y` are its position, until it ends */
    float offset_x, offset_y;
    bool is_in_name, name_has_children, name_has_text;
} mapper;

const char *pnc_find_word(const char *text, size_t from, size_t to, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = text + from; (at = memchr(at, *word, to - (size_t)(at - text))); at++)
        if (length <= to - (size_t)(at - text) && memcmp(at, word, length) == 0)
            return at;
    return nullptr;
}

static void record_ambiguity(mapper *s, pnc_editor_kind editor) {
    s->map->editor = editor > s->map->editor ? editor : s->map->editor;
}

/* Judges the editor by a <toolspecific>, and says whether it is this tool's. */
static bool is_of_tool(mapper *s, pnc_xml *xml, const pnc_tag *tag, const char *name) {
    const pnc_piece tool = pnc_xml_get_attribute(xml, tag, "tool");
    const char *text = tool.text ? tool.text : "";
    if (pnc_piece_is(tool, "WoPeD"))
        record_ambiguity(s, PNC_WOPED);
    else if (pnc_piece_is(tool, "ProM") || pnc_find_word(text, 0, tool.length, "epnk") ||
             pnc_find_word(text, 0, tool.length, "enew"))
        record_ambiguity(s, PNC_FILLING_EDITOR);
    else if (!pnc_piece_is(tool, "pncycle") && !pnc_find_word(text, 0, tool.length, "PIPE"))
        record_ambiguity(s, PNC_OTHER_TOOL);
    return pnc_piece_is(tool, name);
}

static void record_position(mapper *s, pnc_xml *xml, const pnc_tag *tag, const char *x_name,
                            const char *y_name) {
    const float x = pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, x_name)),
                y = pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, y_name));
    s->map->lowest = fmaxf(s->map->lowest, y);
    s->map->rightmost = fmaxf(s->map->rightmost, x);
    s->name.x = x;
    s->name.y = y;
    if (s->site != PNC_NONE) {
        s->map->sites.items[s->site].x = fmaxf(x, 0);
        s->map->sites.items[s->site].y = fmaxf(y, 0);
    }
}

static bool find_site(mapper *s, pnc_piece id) {
    pnc_text_map *map = s->map;
    s->key.count = 0;
    return pnc_append_bytes(s->context, &s->key, &s->nets, sizeof s->nets) &&
           pnc_append_bytes(s->context, &s->key, id.text, id.length) &&
           pnc_strings_add(s->context, &map->keys, s->key.items, s->key.count, &s->site) &&
           (s->site < map->sites.count || PNC_PUSH(s->context, map->sites, (pnc_site){0}));
}

static unsigned read_additions(pnc_piece list) {
    unsigned added = 0;
    for (size_t at = 0, length = 0; at < list.length; at += length + 1) {
        for (length = 0; at + length < list.length && list.text[at + length] != ' ';)
            length++;
        for (unsigned i = 0; i < PNC_ADDITION_COUNT; i++)
            added |=
                (unsigned)pnc_piece_is((pnc_piece){list.text + at, length}, pnc_addition_names[i])
                << i;
    }
    return added;
}

static void store_word(mapper *s, pnc_piece word, uint32_t *number) {
    if (word.text && pnc_strings_add(s->context, &s->map->words, word.text, word.length, number))
        ++*number;
}

static void read_member(mapper *s, pnc_xml *xml, const pnc_tag *tag) {
    if ((strcmp(tag->name, "member") != 0 && strcmp(tag->name, "group") != 0) ||
        !find_site(s, pnc_xml_link(xml, tag, PNC_LINK_REF)))
        return;
    pnc_site *site = &s->map->sites.items[s->site];
    site->added |= read_additions(pnc_xml_get_attribute(xml, tag, "added"));
    store_word(s, pnc_xml_get_attribute(xml, tag, "class"), &site->shown);
    store_word(s, pnc_xml_get_attribute(xml, tag, "shown"), &site->shown);
    store_word(s, pnc_xml_get_attribute(xml, tag, "former-label"), &site->former_label);
    store_word(s, pnc_xml_get_attribute(xml, tag, "former-color"), &site->former_color);
}

/* Where a size is missing, it is as large as editors make a note. They add a border, and may fold
 * its text into one more line. */
static part store_note(mapper *s, pnc_xml *xml, const pnc_tag *tag) {
    const bool is_tapaal = pnc_xml_get_attribute(xml, tag, "positionX").text;
    const float width = pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, "width")),
                height = pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, "height"));
    (void)PNC_PUSH(
        s->context, s->map->texts,
        (pnc_area){
            pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, is_tapaal ? "positionX" : "x")),
            pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, is_tapaal ? "positionY" : "y")),
            (isnan(width) ? 100 : width) + 18, (isnan(height) ? 40 : height) + 30});
    return NOTE;
}

static void record_offset(mapper *s, pnc_xml *xml, const pnc_tag *tag, const char *x_name,
                          const char *y_name) {
    const float x = pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, x_name)),
                y = pnc_parse_coordinate(pnc_xml_get_attribute(xml, tag, y_name));
    s->offset_x = isnan(x) ? -5 : x;
    s->offset_y = isnan(y) ? 35 : y;
}

/* In both editors a name ends at its offset, and may have a second line. */
static void store_name(mapper *s) {
    s->name.x += s->offset_x - s->name.width;
    s->name.y += s->offset_y - 14;
    if (!isnan(s->name.x + s->name.y))
        (void)PNC_PUSH(s->context, s->map->texts, s->name);
}

/* A subprocess that repeats an id is not expanded, so the id stands for the outer transition. */
static bool begin_site(mapper *s, pnc_xml *xml, const pnc_tag *tag) {
    if (!find_site(s, pnc_xml_link(xml, tag, PNC_LINK_ID)))
        return false;
    pnc_site *site = &s->map->sites.items[s->site];
    if (site->node.end && s->open_bodies)
        return false;
    if (site->node.end)
        *site = (pnc_site){0};
    site->has_name_attribute = pnc_xml_get_attribute(xml, tag, "name").text;
    return true;
}

static part classify_in_net(mapper *s, pnc_xml *xml, const pnc_tag *tag) {
    const pnc_role_of_element role = tag->meaning->role;
    s->site = PNC_NONE;
    s->block_added = 0;
    if (role == PNC_E_TRANSITION && !begin_site(s, xml, tag))
        return NOTHING;
    if (role == PNC_E_NET) {
        s->open_bodies++;
        return BODY;
    }
    if (role == PNC_E_TOOLSPECIFIC)
        return is_of_tool(s, xml, tag, "pncycle") ? BLOCK : NOTHING;
    if (role != PNC_E_PLACE && role != PNC_E_TRANSITION)
        return role == PNC_E_PAGE                 ? PAGE
               : strcmp(tag->name, "labels") == 0 ? store_note(s, xml, tag)
                                                  : NOTHING;
    const pnc_piece name = pnc_xml_get_attribute(xml, tag, "name");
    s->name = (pnc_area){
        NAN, NAN,
        8.0F * (float)(1 + (name.text ? name : pnc_xml_link(xml, tag, PNC_LINK_ID)).length), 32};
    record_offset(s, xml, tag, "nameOffsetX", "nameOffsetY");
    if (tag->has_other_attributes && pnc_xml_get_attribute(xml, tag, "positionX").text) {
        record_ambiguity(s, PNC_TAPAAL);
        record_position(s, xml, tag, "positionX", "positionY");
    }
    return role == PNC_E_PLACE ? PLACE : TRANSITION;
}

static part classify_in_node(mapper *s, pnc_xml *xml, const pnc_tag *tag, part parent) {
    const pnc_role_of_element role = tag->meaning->role;
    s->name_has_children = s->name_has_text = false;
    s->is_in_name = role == PNC_E_NAME;
    if (role == PNC_E_TOOLSPECIFIC)
        return is_of_tool(s, xml, tag, "WoPeD")           ? TOOL
               : is_of_tool(s, xml, tag, "GreatSPN-tags") ? BADGE
                                                          : NOTHING;
    /* The labels of places show only how the file writes labels. */
    return role == PNC_E_GRAPHICS                                             ? GRAPHICS
           : role == PNC_E_NAME || (role == PNC_E_MARKING && parent == PLACE) ? NAME
                                                                              : NOTHING;
}

static part classify_in_tool(mapper *s, pnc_xml *xml, const pnc_tag *tag) {
    pnc_site *site = s->site == PNC_NONE ? nullptr : &s->map->sites.items[s->site];
    if (site && strcmp(tag->name, "operator") == 0)
        store_word(s, pnc_xml_link(xml, tag, PNC_LINK_ID), &site->box);
    if (!site || strcmp(tag->name, "transitionResource") != 0)
        return NOTHING;
    site->badge_is_ours =
        pnc_piece_is(pnc_xml_get_attribute(xml, tag, "roleName"), PNC_ROLE) ||
        pnc_piece_is(pnc_xml_get_attribute(xml, tag, "organizationalUnitName"), PNC_ROLE);
    return BADGE;
}

static part classify_in_graphics(mapper *s, pnc_xml *xml, const pnc_tag *tag) {
    if (tag->meaning->role == PNC_E_POSITION) {
        s->map->any_position = true;
        record_position(s, xml, tag, "x", "y");
        if (s->site != PNC_NONE)
            s->map->sites.items[s->site].positioned = true;
    }
    return tag->meaning->role == PNC_E_FILL ? FILL : NOTHING;
}

static part get_part(mapper *s, pnc_xml *xml, const pnc_tag *tag, part parent) {
    const pnc_role_of_element role = tag->meaning->role;
    switch (parent) {
    case MODULE:
        if (role == PNC_E_NET && (s->nets++ == s->requested || s->requested == PNC_ALL_NETS)) {
            record_ambiguity(s, pnc_piece_is(pnc_xml_link(xml, tag, PNC_LINK_ID), "ComposedModel")
                                    ? PNC_TAPAAL_EXPORT
                                    : PNC_ANY_EDITOR);
            return NET;
        }
        return role == PNC_E_MODULE ? MODULE : NOTHING;
    case NET:
    case PAGE:
    case BODY:
        return classify_in_net(s, xml, tag);
    case PLACE:
    case TRANSITION:
        return classify_in_node(s, xml, tag, parent);
    case TOOL:
        return classify_in_tool(s, xml, tag);
    case GRAPHICS:
        return classify_in_graphics(s, xml, tag);
    case NAME:
        s->name_has_children = true;
        record_ambiguity(s, role == PNC_E_VALUE && !tag->uri ? PNC_PIPE : PNC_ANY_EDITOR);
        s->name_has_text |= role == PNC_E_TEXT;
        if (role == PNC_E_GRAPHICS && s->is_in_name)
            return NAME_GRAPHICS;
        return role == PNC_E_TEXT || (role == PNC_E_VALUE && !s->name_has_text) ? TEXT : NOTHING;
    case NAME_GRAPHICS:
        record_offset(s, xml, tag, "x", "y");
        return NOTHING;
    case BLOCK:
        s->block_added |= read_additions(pnc_xml_get_attribute(xml, tag, "added"));
        return CYCLICITY;
    case CYCLICITY:
        read_member(s, xml, tag);
        return NOTHING;
    default:
        return NOTHING;
    }
}

/* A tag holds no "<" but its first. */
static size_t find_tag_start(const char *text, size_t inside) {
    while (inside && text[inside] != '<')
        inside--;
    return inside;
}

pnc_extent pnc_extent_at_start(const char *text, const pnc_xml *xml) {
    const size_t at = pnc_xml_get_offset(xml);
    return (pnc_extent){.start = find_tag_start(text, at - 1), .content = at + (text[at] == '>')};
}

void pnc_end_extent(const char *text, const pnc_xml *xml, pnc_extent *extent) {
    extent->end = pnc_xml_get_offset(xml);
    extent->close = extent->end == extent->content + 2 ? extent->content
                                                       : find_tag_start(text, extent->end - 1);
}

static bool on_start(void *data, pnc_xml *xml, const pnc_tag *tag) {
    mapper *s = data;
    const part own =
        get_part(s, xml, tag, s->open.count ? s->open.items[s->open.count - 1].part : MODULE);
    return own != NOTHING &&
           PNC_PUSH(s->context, s->open, (open_element){own, pnc_extent_at_start(s->text, xml)});
}

static void on_end(void *data, pnc_xml *xml) {
    mapper *s = data;
    pnc_text_map *map = s->map;
    const part own = s->open.items[--s->open.count].part;
    pnc_extent extent = s->open.items[s->open.count].extent;
    pnc_end_extent(s->text, xml, &extent);
    if (own == BLOCK ||
        (own == NOTE && pnc_find_word(s->text, extent.content, extent.close, PNC_SIGNATURE)))
        (void)PNC_PUSH(s->context, map->blocks,
                       (pnc_block){.block = extent, .added = s->block_added});
    if ((own == PLACE || own == TRANSITION) &&
        (map->editor == PNC_PIPE || map->editor == PNC_TAPAAL))
        store_name(s);
    s->open_bodies -= own == BODY;
    if (own == NET) {
        map->net = extent;
        while (s->first_block < map->blocks.count)
            map->blocks.items[s->first_block++].net = extent;
    }
    if (own < TRANSITION || own > BADGE || s->site == PNC_NONE)
        return;
    pnc_site *site = &map->sites.items[s->site];
    pnc_extent *slots[] = {&site->node, &site->graphics, &site->fill, &site->name,
                           &site->text, &site->tool,     &site->badge};
    *slots[own - TRANSITION] = extent;
    if (own == NAME && !s->name_has_children)
        site->text = extent;
}

bool pnc_map_text(pnc_context *context, const pnc_bytes *text, const pnc_encoding *encoding,
                  size_t ordinal, bool quiet, pnc_text_map *map) {
    mapper s = {.context = context, .text = text->items, .requested = ordinal, .map = map};
    const pnc_xml_handler handler = {on_start, on_end, nullptr, &s, .quiet = quiet};
    const bool ok = pnc_reparse_text(context, text, encoding, &handler);
    if (pnc_find_word(text->items, 0, text->count < 4096 ? text->count : 4096,
                      "Written by GreatSPN Editor"))
        record_ambiguity(&s, PNC_GREATSPN);
    pnc_free(s.open.items);
    pnc_free(s.key.items);
    return ok;
}

void pnc_text_map_free(pnc_text_map *map) {
    pnc_strings_free(&map->keys);
    pnc_strings_free(&map->words);
    pnc_free(map->sites.items);
    pnc_free(map->blocks.items);
    pnc_free(map->texts.items);
    *map = (pnc_text_map){0};
}
