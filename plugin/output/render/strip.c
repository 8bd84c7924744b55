/* Takes an annotation out. It goes by elements and not by offsets, since an editor may have saved
 * the file in between. */
#include "output/render/annotation.h"

#include <stdio.h>

/* Removes a stretch of an element's content. If that is all of it, and the end tag is ours, the
 * element becomes <a/> again. */
static void remove_content(pnc_editor *editor, pnc_extent element, bool end_tag_is_ours,
                           size_t from, size_t to) {
    const bool all = end_tag_is_ours && from == element.content && to == element.close;
    pnc_replace_range(editor, all ? from - 1 : from, all ? element.end : to);
    pnc_write_string(&editor->out, all ? "/>" : "");
}

static void remove_element(pnc_editor *editor, pnc_extent parent, bool end_tag_is_ours,
                           pnc_extent element) {
    remove_content(editor, parent, end_tag_is_ours, pnc_skip_blanks_backward(editor, element.start),
                   element.end);
}

static bool holds(const pnc_editor *editor, size_t from, size_t to, const char *text) {
    return pnc_piece_is((pnc_piece){editor->text->items + from, to - from}, text);
}

/* Whether the transition still has the colour that it was given. */
static bool restore_fill(pnc_editor *editor, const pnc_text_map *map, const pnc_site *site,
                         unsigned style) {
    const pnc_extent color =
        site->fill.end ? pnc_find_attribute(editor, site->fill, "color") : site->fill;
    if (!color.end || !holds(editor, color.content, color.close, pnc_styles[style].colour))
        return false;
    if (site->added & PNC_ADDED_FILL) {
        remove_element(editor, site->graphics, false, site->fill);
    } else if (site->added & PNC_ADDED_COLOR) {
        pnc_replace_range(editor, color.start, color.end);
    } else if (site->former_color) {
        /* The value is stored as it was written, and must not be able to leave its quotes. */
        const char *former = pnc_get_string(&map->words, site->former_color - 1);
        const bool as_written =
            !strchr(former, '<') && !strchr(former, editor->text->items[color.close]);
        pnc_replace_range(editor, color.content, color.close);
        if (as_written)
            pnc_write_string(&editor->out, former);
        for (const char *c = former; !as_written && *c; c++)
            pnc_write_bytes(&editor->out, strchr("<&\"'", *c) ? "_" : c, 1);
    }
    return true;
}

/* Older releases showed a style's key where its word now stands. */
static constexpr int SPELLINGS = 2 * PNC_STYLE_COUNT;
static const char *get_spelling(unsigned index) {
    return index % 2 ? pnc_styles[index / 2].key : pnc_styles[index / 2].word;
}

/* Where the word of a style begins that ends at `end`; `end` if there is none. */
static size_t find_word_start(const pnc_editor *editor, size_t first, size_t end) {
    for (unsigned i = 0; i < SPELLINGS; i++) {
        const size_t length = strlen(get_spelling(i));
        if (end >= first + length && holds(editor, end - length, end, get_spelling(i)))
            return end - length;
    }
    return end;
}

/* Likewise for a label as GreatSPN saves it, such as "__never_". */
static size_t find_mangled_label_start(const pnc_editor *editor, size_t first, size_t end) {
    const size_t word = end > first && editor->text->items[end - 1] == '_'
                            ? find_word_start(editor, first, end - 1)
                            : end;
    return word + 1 < end && word > first + 2 && holds(editor, word - 2, word, "__") ? word - 2
                                                                                     : end;
}

/* Likewise for a label such as " [initial/never]". An editor may have trimmed a blank name's. */
static size_t find_label_start(const pnc_editor *editor, size_t first, size_t end) {
    const char *text = editor->text->items;
    size_t at = end;
    for (char mark = ']'; at > first && text[at - 1] == mark; mark = '/') {
        const size_t word = find_word_start(editor, first, at - 1);
        if (word == at - 1)
            return end;
        at = word;
    }
    if (at == end || at == first || text[at - 1] != '[')
        return find_mangled_label_start(editor, first, end);
    return at - 1 == first ? first : text[at - 2] == ' ' ? at - 2 : end;
}

pnc_extent pnc_find_labels(const pnc_editor *editor, pnc_extent name) {
    const size_t last = pnc_skip_blanks_backward(editor, name.close);
    size_t end = last >= name.content + 3 && holds(editor, last - 3, last, "]]>") ? last - 3 : last,
           start = end;
    for (size_t earlier = 0; (earlier = find_label_start(editor, name.content, start)) < start;)
        start = earlier;
    return (pnc_extent){.start = start, .end = end};
}

/* Whether the transition's name still ends in a label. An editor may have copied another's to it.
 */
static bool restore_name(pnc_editor *editor, const pnc_text_map *map, const pnc_site *site) {
    const pnc_extent labels = pnc_find_labels(editor, site->text);
    const char *former =
        site->former_label ? pnc_get_string(&map->words, site->former_label - 1) : "";
    if (labels.start == labels.end)
        return false;
    if (site->added & PNC_ADDED_SUFFIX) {
        remove_content(editor, site->text, site->added & PNC_ADDED_TEXT_END_TAG, labels.start,
                       labels.end);
        pnc_write_string(&editor->out, strpbrk(former, "<>&") ? "" : former);
    }
    return true;
}

static size_t count_tags(const pnc_editor *editor, pnc_extent element) {
    size_t count = 0;
    for (size_t at = element.content; at < element.close; at++)
        count += editor->text->items[at] == '<';
    return count;
}

/* Returns the child of the transition that was added for a badge, if it holds nothing else yet. */
static pnc_extent restore_badge(pnc_editor *editor, const pnc_site *site, unsigned style) {
    if (site->badge_is_ours && site->added & PNC_ADDED_TOOL &&
        site->tool.content == site->badge.start && site->tool.close == site->badge.end)
        return site->tool;
    if (site->badge_is_ours)
        remove_element(editor, site->tool, site->added & PNC_ADDED_TOOL_END_TAG, site->badge);
    if (site->badge_is_ours || !(site->added & PNC_ADDED_BADGE) || !site->badge.end)
        return (pnc_extent){0};
    const char *text = editor->text->items, *word = pnc_styles[style].key;
    if (!pnc_find_word(text, site->badge.content, site->badge.close, word))
        word = pnc_styles[style].word;
    char tag[32];
    const size_t length = (size_t)snprintf(tag, sizeof tag, "<tag>%s</tag>", word);
    const char *own = pnc_find_word(text, site->badge.content, site->badge.close, tag);
    if (count_tags(editor, site->badge) == 2 &&
        pnc_find_word(text, site->badge.content, site->badge.close, word))
        return site->badge;
    if (own)
        remove_element(
            editor, site->badge, false,
            (pnc_extent){.start = (size_t)(own - text), .end = (size_t)(own - text) + length});
    return (pnc_extent){0};
}

/* The first of GreatSPN's tags on a transition that is one of our words. */
static pnc_extent find_tag(const char *text, const pnc_site *site) {
    for (unsigned i = 0; site->badge.end && i < 2 * SPELLINGS; i++) {
        char tag[48];
        const size_t length = (size_t)snprintf(
            tag, sizeof tag, i % 2 ? "<tag>%s</tag>" : "<tag><name>%s</name></tag>",
            get_spelling(i / 2));
        const char *found = pnc_find_word(text, site->badge.content, site->badge.close, tag);
        if (found)
            return (pnc_extent){.start = (size_t)(found - text),
                                .end = (size_t)(found - text) + length};
    }
    return (pnc_extent){0};
}

static pnc_extent find_mangled_labels(const pnc_editor *editor, const pnc_site *site) {
    const pnc_extent labels = site->text.end ? pnc_find_labels(editor, site->text) : site->text;
    return labels.start < labels.end && editor->text->items[labels.start] == '_' ? labels
                                                                                 : (pnc_extent){0};
}

/* A few such tags could be the modeller's own, but we tag every transition. */
void pnc_find_stale(const pnc_bytes *text, pnc_text_map *map) {
    const pnc_editor editor = {.text = text};
    size_t tagged = 0;
    for (size_t i = 0; map->editor == PNC_GREATSPN && i < map->sites.count; i++)
        tagged += find_tag(text->items, &map->sites.items[i]).end != 0;
    for (size_t i = 0; map->editor == PNC_GREATSPN && i < map->sites.count; i++) {
        pnc_site *site = &map->sites.items[i];
        site->has_stale_tag = 2 * tagged > map->sites.count && !(site->added & PNC_ADDED_BADGE) &&
                              find_tag(text->items, site).end;
        site->has_stale_label =
            !(site->added & PNC_ADDED_SUFFIX) && find_mangled_labels(&editor, site).end;
    }
}

static void remove_stale(pnc_editor *editor, const pnc_site *site) {
    const pnc_extent labels = find_mangled_labels(editor, site),
                     tag = find_tag(editor->text->items, site);
    if (site->has_stale_label)
        pnc_replace_range(editor, labels.start, labels.end);
    if (!site->has_stale_tag)
        return;
    const bool has_others =
        pnc_find_word(editor->text->items, site->badge.content, tag.start, "<tag>") ||
        pnc_find_word(editor->text->items, tag.end, site->badge.close, "<tag>");
    remove_element(editor, site->node, false, has_others ? tag : site->badge);
}

static void restore_original(pnc_editor *editor, const pnc_text_map *map, const pnc_site *site) {
    remove_stale(editor, site);
    unsigned style = 0;
    while (style + 1 < PNC_STYLE_COUNT &&
           (!site->shown ||
            strcmp(pnc_get_string(&map->words, site->shown - 1), pnc_styles[style].key) != 0))
        style++;
    const bool graphics =
        restore_fill(editor, map, site, style) && site->added & PNC_ADDED_GRAPHICS;
    const bool name = restore_name(editor, map, site) && site->added & PNC_ADDED_NAME;
    /* In the order in which they were added. Neighbours go as one, so that <a/> can come back. */
    const pnc_extent added[] = {name ? site->name : (pnc_extent){0},
                                graphics ? site->graphics : (pnc_extent){0},
                                restore_badge(editor, site, style)};
    pnc_extent run = {0};
    for (size_t i = 0; i <= PNC_LENGTH(added); i++) {
        const pnc_extent next = i < PNC_LENGTH(added) ? added[i] : (pnc_extent){.end = 1};
        if (run.end && next.end && next.start != run.end)
            remove_element(editor, site->node, site->added & PNC_ADDED_END_TAG, run);
        if (next.end)
            run = (pnc_extent){.start = run.end && next.start == run.end ? run.start : next.start,
                               .end = next.end};
    }
}

void pnc_strip_annotation(pnc_editor *editor, const pnc_text_map *map) {
    for (size_t i = 0; i < map->sites.count; i++)
        if (pnc_site_has_ours(&map->sites.items[i]))
            restore_original(editor, map, &map->sites.items[i]);
    for (size_t i = 0; i < map->blocks.count; i++) {
        const pnc_block *block = &map->blocks.items[i];
        remove_element(editor, block->net, block->added & PNC_ADDED_END_TAG, block->block);
    }
}
