/* PIPE and TAPAAL show neither colours nor names from a file, but they do show notes. */
#include "base/text.h"
#include "output/render/annotation.h"
#include "output/render/caption.h"
#include "output/render/occupancy_grid.h"

#include <math.h>

static constexpr int LETTER = 7;
static constexpr int LINE = 16;
static constexpr int PADDING = 12;
static constexpr int BORDER =
    12; /* PIPE draws a note so much larger than it is declared, around its centre */
static constexpr int GAP = 30;
static constexpr int MAX_MARKS = 5;
static constexpr int MAX_MARKED_NAME = 24;

/* What shows of the canvas when a file is opened: in a small window, and in a usual one. */
static const pnc_area views[] = {{6, 6, 780, 480}, {6, 6, 1060, 640}};

typedef struct {
    const pnc_annotation *annotation;
    const pnc_view_model *findings;
    pnc_output *out;
    pnc_occupancy_grid capacity;
    size_t marks;
} writer;

static void begin_note(writer *w, pnc_area area, bool is_mark) {
    const pnc_annotation *a = w->annotation;
    const bool is_pipe = a->map->editor == PNC_PIPE;
    pnc_occupancy_grid_occupy(&w->capacity, area);
    pnc_write_indent(a->editor, a->map->net, 0);
    pnc_write_tag(a->editor, a->map->net, "labels");
    pnc_write_formatted(w->out,
                        is_pipe ? " x=\"%ld\" y=\"%ld\"" : " positionX=\"%ld\" positionY=\"%ld\"",
                        lroundf(area.x) + BORDER / 2, lroundf(area.y) + BORDER / 2);
    pnc_write_formatted(w->out, " width=\"%ld\" height=\"%ld\" border=\"%s\">",
                        lroundf(area.width) - BORDER, lroundf(area.height) - BORDER,
                        is_mark ? "false" : "true");
    if (is_pipe)
        pnc_write_tag(a->editor, a->map->net, "text>");
}

static void end_note(const writer *w) {
    const pnc_annotation *a = w->annotation;
    pnc_write_string(w->out, "&#10;" PNC_SIGNATURE);
    if (a->map->editor == PNC_PIPE)
        pnc_write_tag(a->editor, a->map->net, "/text>");
    pnc_write_tag(a->editor, a->map->net, "/labels>");
}

static pnc_area get_area(size_t columns, size_t lines) {
    return (pnc_area){0, 0, (float)(columns * LETTER + PADDING + BORDER),
                      (float)((lines + 1) * LINE + BORDER + 4)};
}

/* The editor folds the text. */
static pnc_area measure_note(const char *text, size_t columns) {
    size_t lines = 0;
    while (pnc_write_caption_line(nullptr, PNC_FOR_ASCII, &text, columns))
        lines++;
    return get_area(columns, lines);
}

/* A free spot that shows at once, or else beside or below the net, whichever is nearer. */
static pnc_area position_note(const writer *w, const char *text) {
    static const size_t shapes[] = {64, 104, 44, 30};
    for (size_t view = 0; view < PNC_LENGTH(views); view++)
        for (size_t i = 0; i < PNC_LENGTH(shapes); i++) {
            pnc_area area = measure_note(text, shapes[i]);
            if (pnc_occupancy_grid_find_free(&w->capacity, views[view], &area))
                return area;
        }
    const bool is_beside =
        w->capacity.right / views[0].width < w->capacity.bottom / views[0].height;
    pnc_area area = measure_note(text, shapes[is_beside ? 2 : 1]);
    area.x = is_beside ? w->capacity.right + GAP : views[0].x;
    area.y = is_beside ? views[0].y : w->capacity.bottom + GAP;
    return area;
}

/* Above, right of, below or left of a node, at this distance. `fraction` is 0.5 to centre the
 * mark, and 0 or 1 to put it flush with an edge. */
static bool position_near_node(const writer *w, const pnc_node *node, float distance,
                               float fraction, pnc_area *area) {
    const float x = fraction * (PNC_EDITORS_NODE - area->width),
                y = fraction * (PNC_EDITORS_NODE - area->height);
    const pnc_point offsets[] = {{x, -distance - area->height},
                                 {PNC_EDITORS_NODE + distance, y},
                                 {x, PNC_EDITORS_NODE + distance},
                                 {-distance - area->width, y}};
    for (size_t i = 0; i < PNC_LENGTH(offsets); i++) {
        area->x = node->x + offsets[i].x;
        area->y = node->y + offsets[i].y;
        if (pnc_occupancy_grid_is_free(&w->capacity, *area))
            return true;
    }
    return false;
}

/* Right beside a node or, failing that, just past its name. */
static bool position_mark(const writer *w, const pnc_node *node, pnc_area *area) {
    static const float distances[] = {15, 33}, weights[] = {0.5F, 0, 1};
    for (size_t i = 0; i < PNC_LENGTH(distances); i++)
        for (size_t k = 0; k < PNC_LENGTH(weights); k++)
            if (position_near_node(w, node, distances[i], weights[k], area))
                return true;
    return false;
}

/* PIPE drops a note whose text repeats another's, so each has its node's name. */
static void write_mark(writer *w, pnc_kind kind, uint32_t index, const char *word) {
    const char *name = pnc_get_shown_name(&w->findings->names, kind, index);
    const size_t width = pnc_get_text_width(name, strlen(name)), columns = strlen(word) + 2 + width;
    pnc_area area = get_area(columns > strlen(PNC_SIGNATURE) ? columns : strlen(PNC_SIGNATURE), 1);
    if (w->marks == MAX_MARKS || width > MAX_MARKED_NAME ||
        !position_mark(w, pnc_get_node_by_kind(w->findings->coloured_net, kind, index), &area))
        return;
    w->marks++;
    begin_note(w, area, true);
    pnc_write_formatted(w->out, "%s: ", word);
    pnc_write_escaped(w->out, PNC_FOR_ASCII, name);
    end_note(w);
}

static unsigned find_max_frequent_style(const pnc_view_model *f) {
    unsigned commonest = f->first_style;
    for (unsigned style = commonest + 1; style < f->end_of_styles; style++)
        if (pnc_count_style(f, style) > pnc_count_style(f, commonest))
            commonest = style;
    return commonest;
}

/* The fault candidates, if the question has any; otherwise the transitions that differ from most.
 */
static void write_marks(writer *w) {
    const pnc_view_model *f = w->findings;
    const pnc_fault_candidates *fault_candidates =
        &f->answer->diagnostics->diagnosis.fault_candidates;
    for (size_t i = 0; i < fault_candidates->count; i++) {
        const pnc_kind kind = fault_candidates->items[i].kind;
        const uint32_t index = pnc_get_coloured_node(
            f->net, kind, pnc_get_fault_candidate_node(&fault_candidates->items[i]));
        if (pnc_get_shown_fault_candidate(f, kind, index) == i + 1)
            write_mark(w, kind, index, pnc_styles[PNC_STYLE_FAULT_CANDIDATE].word);
    }
    const unsigned usual = find_max_frequent_style(f);
    for (uint32_t t = 0;
         !f->runs && t < f->coloured_net->transitions && pnc_charge_work(w->out->context, 64); t++)
        if (pnc_get_tally(f, t).style != usual)
            write_mark(w, PNC_TRANSITION, t, pnc_styles[pnc_get_tally(f, t).style].word);
}

static void write_members(pnc_output *out, const pnc_view_model *f, unsigned style) {
    size_t count = 0;
    for (uint32_t t = 0; t < f->coloured_net->transitions; t++) {
        if (pnc_get_tally(f, t).style != style || count++ >= PNC_MAX_LIST)
            continue;
        if (count == 1)
            pnc_write_formatted(out, "\n%s (%s): ", pnc_styles[style].word,
                                pnc_get_style_meaning(f, style));
        else
            pnc_write_string(out, ", ");
        pnc_write_escaped(out, PNC_FOR_TERMINAL, pnc_get_shown_name(&f->names, PNC_TRANSITION, t));
    }
    if (count > PNC_MAX_LIST)
        pnc_write_formatted(out, " and %zu more", count - PNC_MAX_LIST);
}

void pnc_add_notes(const pnc_annotation *a) {
    const pnc_view_model *f = a->findings;
    writer w = {.annotation = a, .findings = f, .out = &a->editor->out};
    pnc_memory_sink text = {.context = w.out->context};
    pnc_output out;
    if (!a->fill || (a->map->editor != PNC_PIPE && a->map->editor != PNC_TAPAAL))
        return;
    pnc_output_open(&out, text.context, pnc_make_memory_sink(&text));
    pnc_write_string(&out, f->caption.verdict.items);
    pnc_write_string(&out, f->caption.assumed.items);
    pnc_write_string(&out, f->caption.details.items);
    for (unsigned style = f->first_style; !f->runs && style < f->end_of_styles; style++)
        write_members(&out, f, style);
    if (pnc_output_close(&out) &&
        pnc_occupancy_grid_init(text.context, pnc_get_coloured_or_own_net(pnc_get_file_net(f->net)),
                                a->map, &w.capacity)) {
        begin_note(&w, position_note(&w, text.bytes.items), false);
        pnc_write_caption_part(w.out, text.bytes.items);
        end_note(&w);
        write_marks(&w);
    }
    pnc_free(text.bytes.items);
    pnc_free(w.capacity.is_taken);
}
