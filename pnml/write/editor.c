#include "pnml/write/editor.h"

#include "base/text.h"

static const char blanks[] = " \t\r\n";

void pnc_editor_open(pnc_editor *editor, pnc_context *context, const pnc_bytes *text) {
    *editor = (pnc_editor){.text = text, .added.context = context};
    pnc_output_open(&editor->out, context, pnc_make_memory_sink(&editor->added));
}

static void end_edit(pnc_editor *editor) {
    pnc_output_flush(&editor->out);
    if (editor->edits.count)
        editor->edits.items[editor->edits.count - 1].last = editor->added.bytes.count;
}

void pnc_replace_range(pnc_editor *editor, size_t from, size_t to) {
    end_edit(editor);
    const size_t next = editor->added.bytes.count;
    (void)PNC_PUSH(editor->added.context, editor->edits, (pnc_edit){from, to, next, next});
}

void pnc_remove_element(pnc_editor *editor, pnc_extent element) {
    pnc_replace_range(editor, pnc_skip_blanks_backward(editor, element.start), element.end);
}

static int compare_edits(const void *left, const void *right) {
    const pnc_edit *a = left, *b = right;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    return (a->first > b->first) - (a->first < b->first);
}

bool pnc_editor_close(pnc_editor *editor, pnc_sink sink) {
    pnc_context *context = editor->added.context;
    pnc_output *out = &editor->out;
    size_t copied = 0;
    end_edit(editor);
    (void)pnc_output_close(out);
    pnc_output_open(out, context, sink);
    if (editor->edits.count)
        qsort(editor->edits.items, editor->edits.count, sizeof(pnc_edit), compare_edits);
    for (size_t i = 0; i < editor->edits.count && pnc_charge_work(context, 64); i++) {
        const pnc_edit *edit = &editor->edits.items[i];
        if (edit->from < copied)
            continue;
        pnc_write_bytes(out, editor->text->items + copied, edit->from - copied);
        if (edit->first < edit->last)
            pnc_write_bytes(out, editor->added.bytes.items + edit->first, edit->last - edit->first);
        copied = edit->to;
    }
    pnc_write_bytes(out, editor->text->items + copied, editor->text->count - copied);
    pnc_free(editor->edits.items);
    pnc_free(editor->added.bytes.items);
    return pnc_output_close(out);
}

size_t pnc_skip_blanks_backward(const pnc_editor *editor, size_t offset) {
    while (offset && pnc_is_space(editor->text->items[offset - 1]))
        offset--;
    return offset;
}

size_t pnc_after_name(const pnc_editor *editor, pnc_extent element) {
    return element.start + strcspn(editor->text->items + element.start, " \t\r\n/>");
}

static bool is_empty_tag(pnc_extent element) {
    return element.end == element.content + 2;
}

bool pnc_begin_append(pnc_editor *editor, pnc_extent parent) {
    const size_t at =
        is_empty_tag(parent) ? parent.content : pnc_skip_blanks_backward(editor, parent.close);
    pnc_replace_range(editor, at, is_empty_tag(parent) ? parent.end : at);
    pnc_write_string(&editor->out, is_empty_tag(parent) ? ">" : "");
    return is_empty_tag(parent);
}

void pnc_end_append(pnc_editor *editor, pnc_extent parent) {
    if (!is_empty_tag(parent))
        return;
    pnc_write_string(&editor->out, "</");
    pnc_write_bytes(&editor->out, editor->text->items + parent.start + 1,
                    pnc_after_name(editor, parent) - parent.start - 1);
    pnc_write_string(&editor->out, ">");
}

bool pnc_write_indent(pnc_editor *editor, pnc_extent parent, size_t deeper) {
    constexpr int WIDEST = 80;

    const char *text = editor->text->items;
    const size_t child = parent.content + strspn(text + parent.content, blanks);
    size_t line = child;
    while (line > parent.content && text[line - 1] != '\n')
        line--;
    if (line == parent.content)
        return false;
    pnc_write_string(&editor->out, text[line - 2] == '\r' ? "\r\n" : "\n");
    pnc_write_bytes(&editor->out, text + line, child - line < WIDEST ? child - line : WIDEST);
    while (deeper--)
        pnc_write_string(&editor->out, text[line] == '\t' ? "\t" : "  ");
    return true;
}

void pnc_write_tag(pnc_editor *editor, pnc_extent like, const char *name) {
    const char *own = editor->text->items + like.start + 1;
    const size_t prefix = strcspn(own, ": \t\r\n/>");
    pnc_write_string(&editor->out, *name == '/' ? "</" : "<");
    pnc_write_bytes(&editor->out, own, own[prefix] == ':' ? prefix + 1 : 0);
    pnc_write_string(&editor->out, name + (*name == '/'));
}

pnc_extent pnc_find_attribute(const pnc_editor *editor, pnc_extent element, const char *name) {
    const char *text = editor->text->items;
    for (size_t at = pnc_after_name(editor, element);;) {
        const size_t first = at + strspn(text + at, blanks);
        if (text[first] == '/' || text[first] == '>')
            return (pnc_extent){0};
        const size_t quote = first + strcspn(text + first, "\"'");
        const size_t close = quote + 1 + strcspn(text + quote + 1, text[quote] == '"' ? "\"" : "'");
        if (pnc_dialect_equals(text + first, strcspn(text + first, "= \t\r\n"), name))
            return (pnc_extent){at, quote + 1, close, close + 1};
        at = close + 1;
    }
}
