/* Shows each transition's result in its graphics, its name and its editor's badge. */
#include "output/render/annotation.h"

/* Transitions without a position go in rows below the rest of the net. */
static constexpr int GRID = 80;
static constexpr int ROW_LENGTH = 12;
static constexpr int BADGE_RISE = 44;

typedef struct {
    const pnc_annotation *annotation;
    pnc_editor *editor;
    size_t placed, occupied;
    /* The transition at hand */
    pnc_site *site;
    unsigned style;
    unsigned looks; /* a bit for each one that a branch of its box has */
} decorator;

static bool save_previous_value(const decorator *d, size_t from, size_t to, uint32_t *word) {
    const bool ok = pnc_strings_add(d->editor->out.context, &d->annotation->map->words,
                                    d->editor->text->items + from, to - from, word);
    *word = ok ? *word + 1 : 0;
    return ok;
}

static void write_label(const decorator *d) {
    for (unsigned left = d->looks; left; left &= left - 1)
        pnc_write_formatted(&d->editor->out, "%s%s", left == d->looks ? " [" : "/",
                            pnc_styles[__builtin_ctz(left)].word);
    pnc_write_string(&d->editor->out, "]");
}

static void write_fill(const decorator *d, pnc_extent like) {
    pnc_write_tag(d->editor, like, "fill");
    pnc_write_formatted(&d->editor->out, " color=\"%s\"/>", pnc_styles[d->style].colour);
}

static void recolour_node(const decorator *d) {
    pnc_editor *editor = d->editor;
    pnc_site *site = d->site;
    if (!site->fill.end) {
        site->added |= PNC_ADDED_FILL;
        pnc_begin_append(editor, site->graphics);
        pnc_write_indent(editor, site->graphics, 0);
        write_fill(d, site->graphics);
        return;
    }
    const pnc_extent color = pnc_find_attribute(editor, site->fill, "color");
    if (!color.end) {
        site->added |= PNC_ADDED_COLOR;
        pnc_replace_range(editor, pnc_after_name(editor, site->fill),
                          pnc_after_name(editor, site->fill));
        pnc_write_formatted(&editor->out, " color=\"%s\"", pnc_styles[d->style].colour);
    } else if (save_previous_value(d, color.content, color.close, &site->former_color)) {
        pnc_replace_range(editor, color.content, color.close);
        pnc_write_string(&editor->out, pnc_styles[d->style].colour);
    }
}

/* Leaves <graphics> open. */
static void write_position(const decorator *d, size_t x, size_t y) {
    pnc_write_tag(d->editor, d->site->node, "graphics>");
    pnc_write_tag(d->editor, d->site->node, "position");
    pnc_write_formatted(&d->editor->out, " x=\"%zu\" y=\"%zu\"/>", x, y);
}

static void write_graphics(decorator *d) {
    d->site->added |= PNC_ADDED_GRAPHICS;
    pnc_write_indent(d->editor, d->site->node, 0);
    write_position(d, GRID * (1 + d->placed % ROW_LENGTH),
                   (size_t)d->annotation->map->lowest + GRID * (1 + d->placed / ROW_LENGTH));
    d->placed++;
    write_fill(d, d->site->node);
    pnc_write_tag(d->editor, d->site->node, "/graphics>");
}

/* The id goes into a new name, because GreatSPN hangs on nodes that share one. */
static void write_name(const decorator *d, const char *id) {
    pnc_editor *editor = d->editor;
    d->site->added |= PNC_ADDED_NAME;
    pnc_write_indent(editor, d->site->node, 0);
    pnc_write_tag(editor, d->site->node, "name>");
    pnc_write_tag(editor, d->site->node, "text>");
    pnc_write_escaped(&editor->out, PNC_FOR_ASCII, id);
    write_label(d);
    pnc_write_tag(editor, d->site->node, "/text>");
    pnc_write_tag(editor, d->site->node, "/name>");
}

/* A label that outlived its block is replaced, and remembered like any text of the user's. */
static void add_suffix(const decorator *d) {
    pnc_site *site = d->site;
    const pnc_extent stale = pnc_find_labels(d->editor, site->text);
    site->added |= PNC_ADDED_SUFFIX;
    if (stale.start < stale.end &&
        save_previous_value(d, stale.start, stale.end, &site->former_label))
        pnc_replace_range(d->editor, stale.start, stale.end);
    else if (pnc_begin_append(d->editor, site->text))
        site->added |= PNC_ADDED_TEXT_END_TAG;
    write_label(d);
    pnc_end_append(d->editor, site->text);
}

static void write_resource(const decorator *d) {
    const pnc_site *site = d->site;
    pnc_write_tag(d->editor, site->node,
                  "transitionResource organizationalUnitName=\"" PNC_ROLE "\"");
    /* The role stands in a bold box with capacity for one short word. */
    pnc_write_formatted(&d->editor->out, " roleName=\"%s\">",
                        d->looks & (d->looks - 1) ? "mixed" : pnc_styles[d->style].word);
    write_position(d, (size_t)site->x,
                   site->y > BADGE_RISE ? (size_t)site->y - BADGE_RISE : (size_t)site->y + GRID);
    pnc_write_tag(d->editor, site->node, "/graphics>");
    pnc_write_tag(d->editor, site->node, "/transitionResource>");
}

static void add_resource(const decorator *d) {
    d->site->added |=
        PNC_ADDED_BADGE | (pnc_begin_append(d->editor, d->site->tool) ? PNC_ADDED_TOOL_END_TAG : 0);
    pnc_write_indent(d->editor, d->site->tool, 0);
    write_resource(d);
    pnc_end_append(d->editor, d->site->tool);
}

static void write_badge_block(const decorator *d) {
    const bool is_woped = d->annotation->map->editor == PNC_WOPED;
    d->site->added |= PNC_ADDED_BADGE | (is_woped ? PNC_ADDED_TOOL : 0);
    pnc_write_indent(d->editor, d->site->node, 0);
    pnc_write_tag(d->editor, d->site->node,
                  is_woped ? "toolspecific tool=\"WoPeD\" version=\"1.0\">"
                           : "toolspecific tool=\"GreatSPN-tags\" version=\"3\">");
    if (is_woped) {
        write_resource(d);
    } else {
        pnc_write_tag(d->editor, d->site->node, "tag>");
        pnc_write_string(&d->editor->out, pnc_styles[d->style].word);
        pnc_write_tag(d->editor, d->site->node, "/tag>");
    }
    pnc_write_tag(d->editor, d->site->node, "/toolspecific>");
}

static void decorate_node(decorator *d, const char *id) {
    const pnc_annotation *a = d->annotation;
    pnc_site *site = d->site;
    /* PIPE shows no <fill>, and fails to open a file with ten of them. */
    const bool fill = a->fill && a->map->any_position && a->map->editor != PNC_PIPE,
               badge = a->badges && !site->badge.end,
               in_tool = a->map->editor == PNC_WOPED && site->tool.end;
    const bool needs_graphics = fill && !site->graphics.end,
               needs_name = a->label && !site->name.end && !site->has_name_attribute;
    d->occupied += a->badges && !badge;
    if (fill && (site->positioned || site->fill.end))
        recolour_node(d);
    if (a->label && site->text.end)
        add_suffix(d);
    if (badge && in_tool)
        add_resource(d);
    if (!needs_graphics && !needs_name && (!badge || in_tool))
        return;
    if (pnc_begin_append(d->editor, site->node))
        site->added |= PNC_ADDED_END_TAG;
    if (needs_name)
        write_name(d, id);
    if (needs_graphics)
        write_graphics(d);
    if (badge && !in_tool)
        write_badge_block(d);
    pnc_end_append(d->editor, site->node);
}

void pnc_decorate_nodes(const pnc_annotation *a) {
    pnc_context *context = a->editor->out.context;
    pnc_text_map *map = a->map;
    decorator d = {.annotation = a, .editor = a->editor};
    unsigned *boxes = nullptr;
    pnc_tally tally;
    /* WoPeD shows only the first branch of an operator, so each branch speaks for all. */
    if (!PNC_NEW(context, boxes, map->words.ends.count + 1))
        return;
    for (uint32_t i = 0; i < map->sites.count; i++)
        if (map->sites.items[i].box && pnc_get_site_tally(a, i, &tally))
            boxes[map->sites.items[i].box] |= 1U << tally.style;
    if (a->fill && !a->label && !a->badges && !map->any_position && map->editor != PNC_TAPAAL &&
        map->sites.count)
        pnc_emit_warning(
            context, 0,
            "the net has no <graphics>, so nothing is coloured; try --label or pncycle draw");
    for (uint32_t i = 0; i < map->sites.count; i++) {
        if (!pnc_get_site_tally(a, i, &tally))
            continue;
        d.site = &map->sites.items[i];
        d.style = tally.style;
        d.looks = boxes[d.site->box] | 1U << d.style;
        /* So does a subprocess for its steps. */
        for (unsigned style = a->findings->first_style;
             a->findings->net == a->findings->coloured_net && style < a->findings->end_of_styles;
             style++)
            d.looks |= tally.counts[style] ? 1U << style : 0;
        decorate_node(&d, pnc_get_site_id(map, i));
    }
    if (d.occupied)
        pnc_emit_warning(context, 0, "%zu transitions have %s of their own, and get no badge",
                         d.occupied, map->editor == PNC_WOPED ? "a resource" : "tags");
    pnc_free(boxes);
}
