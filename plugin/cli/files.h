/* Output that is whole or absent. A file is written under a temporary name beside its target, and
 * renamed only when everything is on disk. A fatal signal removes what was not yet renamed. */
#ifndef PNC_CLI_FILES_H
#define PNC_CLI_FILES_H

#include <stddef.h>

/* Ends the current file and sends further output to `path`; nullptr or "-" is standard output. A
 * file that is replaced keeps its permissions, and one that is named like a compressed file is one.
 * False, with a message, on failure. */
[[nodiscard]] bool output_open(const char *path);
/* Makes the missing directories on a file's path, to be removed again unless the output is
 * committed.
 */
[[nodiscard]] bool output_make_directories(const char *path);
bool output_is_open(void);
bool output_can_be_discarded(void);
bool output_is_smart_terminal(void);
/* The width of the terminal that the output leads to, or 0. */
size_t output_get_columns(void);

bool output_is_compressed(void);
/* These three are safe in a signal handler, the first two only for output that is not compressed.
 * On failure they leave errno set. */
[[nodiscard]] bool output_write(const void *bytes, size_t size);
/* Renames every file. One that stayed empty does not replace anything. */
[[nodiscard]] bool output_commit(void);
void output_discard(void);

/* Prints why the last write or commit failed. */
void output_report_error(void);
/* In a child process: leaves renaming and removing to the parent. */
void output_detach(void);
/* In a child process: sends the output to the parent, which will pass it on. */
void output_redirect(int file);
/* Whatever the letter case. */
bool ends_with(const char *text, const char *end);

#endif
