#include "cli/common/console.h"

#include "cli/common/process.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static constexpr int MAX_LINE = 4096;

static volatile sig_atomic_t progress_is_shown;

static bool add_to_row(void *data, const void *bytes, size_t size) {
    held_line *l = data;
    const size_t room = sizeof l->text - 1 - l->length, taken = size < room ? size : room;
    memcpy(l->text + l->length, bytes, taken);
    l->length += taken;
    return true;
}

/* Nothing can be done about a standard error that fails. */
static void write_error_stream(const char *bytes, size_t size) {
    (void)write_all_bytes(STDERR_FILENO, bytes, size);
}

static void print_line(const char *raw, char end) {
    held_line l = {0};
    l.length = (size_t)snprintf(l.text, sizeof l.text, "%s: ", program_name);
    pnc_context *context = pnc_context_new();
    if (context)
        pnc_write_printable(context, raw, (pnc_sink){add_to_row, &l});
    pnc_context_free(context);
    l.text[l.length++] = end;
    clear_progress();
    write_error_stream(l.text, l.length);
}

void print_message(const char *format, ...) {
    char raw[MAX_LINE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    print_line(raw, '\n');
}

pnc_sink make_line_sink(held_line *collected) {
    return (pnc_sink){add_to_row, collected};
}

void print_diagnostic_line(const char *file, const held_line *collected) {
    if (collected->length)
        print_message("%s: %.*s", file, (int)collected->length, collected->text);
}

void print_located_message(const char *file, const pnc_error *error, bool is_warning) {
    char where[48] = "";
    if (error->line)
        (void)snprintf(where, sizeof where, error->column ? ":%lu:%lu" : ":%lu", error->line,
                       error->column);
    print_message("%s%s: %s%s", file, where, is_warning ? "warning: " : "", error->message);
}

void print_transient_message(const char *text) {
    print_line(text, '\r');
    progress_is_shown = 1;
}

void clear_progress(void) {
    if (progress_is_shown)
        write_error_stream("\r\033[K", 4);
    progress_is_shown = 0;
}
