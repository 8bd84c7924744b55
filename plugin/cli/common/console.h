/* Messages on standard error. */
#ifndef PNC_COMMON_CONSOLE_H
#define PNC_COMMON_CONSOLE_H

#include "pncycle.h"

/* Each program defines it. */
extern const char program_name[];

/* Prints that name and one line, in one write, with control characters escaped. */
__attribute__((format(printf, 1, 2))) void print_message(const char *format, ...);
/* Collects one line from the library, for print_diagnostic_line(). All zero is empty. */
typedef struct {
    char text[4096];
    size_t length;
} held_line;
pnc_sink make_line_sink(held_line *collected);
/* Says "FILE: " and the line, unless it is empty. */
void print_diagnostic_line(const char *file, const held_line *collected);
/* Says "FILE:LINE: message". */
void print_located_message(const char *file, const pnc_error *error, bool is_warning);

/* On a terminal: a line that the next one replaces, or that clear_progress() takes back. */
void print_transient_message(const char *text);
/* Safe in a signal handler. */
void clear_progress(void);

#endif
