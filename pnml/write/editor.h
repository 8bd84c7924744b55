/* Collects changes to the text of a document, and writes it out with all other bytes as they were.
 *
 * A child is added after its parent's last one, behind the same blank space as the first one. So
 * removing it with the blank space before it gives the former bytes back. */
#ifndef PNC_WRITE_EDITOR_H
#define PNC_WRITE_EDITOR_H

#include "base/io/output.h"
#include "pnml/write/text_map.h"

typedef struct {
    size_t from, to;    /* in the document */
    size_t first, last; /* its replacement, in the editor's `added` */
} pnc_edit;

typedef struct {
    const pnc_bytes *text;
    PNC_ARRAY(pnc_edit) edits;
    pnc_memory_sink added;
    pnc_output out; /* what is put here replaces the latest edit's stretch */
} pnc_editor;

void pnc_editor_open(pnc_editor *editor, pnc_context *context, const pnc_bytes *text);
/* Begins an edit. Failures show when the editor is closed. */
void pnc_replace_range(pnc_editor *editor, size_t from, size_t to);
/* Takes out an element, with the blank space before it. */
void pnc_remove_element(pnc_editor *editor, pnc_extent element);
/* Writes the edited text and releases the editor. Of edits that overlap, the first wins. */
[[nodiscard]] bool pnc_editor_close(pnc_editor *editor, pnc_sink sink);

/* Begins an edit at the end of an element's content. True if the element was empty, as <a/>. */
bool pnc_begin_append(pnc_editor *editor, pnc_extent parent);
/* Ends that edit, with an end tag if the element had none. */
void pnc_end_append(pnc_editor *editor, pnc_extent parent);
/* Puts the line break and indentation of the parent's children, if they have any, `deeper` levels
 * further in. False if they have none. */
bool pnc_write_indent(pnc_editor *editor, pnc_extent parent, size_t deeper);
/* Puts "<name" or, for "/name", "</name", with the namespace prefix that `like` has. */
void pnc_write_tag(pnc_editor *editor, pnc_extent like, const char *name);

/* Where the blank space before `offset` begins. */
size_t pnc_skip_blanks_backward(const pnc_editor *editor, size_t offset);
/* Finds an attribute in a start tag: `start` is the blank before it, `content` and `close` enclose
 * its value as written. Absent, it has `end` 0. */
pnc_extent pnc_find_attribute(const pnc_editor *editor, pnc_extent element, const char *name);
/* Where the element's name ends in its start tag. */
size_t pnc_after_name(const pnc_editor *editor, pnc_extent element);

#endif
