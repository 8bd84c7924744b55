/* Buffered output to a sink, with one way to quote users' text for each kind of reader. */
#ifndef PNC_IO_OUTPUT_H
#define PNC_IO_OUTPUT_H

#include "base/integer.h"

#define PNC_KEPT_BLANK "\x1f"

typedef enum {
    PNC_FOR_TERMINAL,
    PNC_FOR_JSON,     /* between double quotes */
    PNC_FOR_SCRIPT,   /* likewise, in JSON that stands within HTML */
    PNC_FOR_XML,      /* as content, or between double quotes */
    PNC_FOR_ASCII,    /* likewise, in a document of any encoding */
    PNC_FOR_DOT,      /* between double quotes */
    PNC_FOR_DOT_TABLE /* in one of Graphviz's HTML-like labels */
} pnc_quoting;

/* After a failure nothing more is written, so only pnc_output_close() needs checking. */
typedef struct {
    pnc_context *context;
    pnc_sink sink;
    pnc_bytes digits;
    const struct pnc_names
        *names;          /* how people are to see one net's nodes, or nullptr; see net/names.h */
    bool keeps_together; /* blanks in users' text become PNC_KEPT_BLANK, for whoever folds the lines
                          */
    struct {
        pnc_quoting quoting;
        bool needs_comma;
    } json; /* see json_writer.h */
    size_t used;
    char buffer[16384];
} pnc_output;

void pnc_output_open(pnc_output *output, pnc_context *context, pnc_sink sink);
void pnc_output_flush(pnc_output *output);
/* Flushes and releases. False if anything failed. */
[[nodiscard]] bool pnc_output_close(pnc_output *output);

/* The slow path of the next function. */
void pnc_write_past_buffer(pnc_output *output, const char *bytes, size_t size);

static inline void pnc_write_bytes(pnc_output *output, const char *bytes, size_t size) {
    if (size > sizeof output->buffer - output->used) {
        pnc_write_past_buffer(output, bytes, size);
    } else if (size) {
        memcpy(output->buffer + output->used, bytes, size);
        output->used += size;
    }
}

static inline void pnc_write_string(pnc_output *output, const char *text) {
    pnc_write_bytes(output, text, strlen(text));
}
/* For the library's own words and numbers, up to 1,000 bytes. */
PNC_PRINTF(2)
void pnc_write_formatted(pnc_output *output, const char *format, ...);
void pnc_write_int(pnc_output *output, pnc_int value);

void pnc_write_escaped(pnc_output *output, pnc_quoting quoting, const char *text);
/* The same for its first bytes, which end between two characters. */
void pnc_write_escaped_prefix(pnc_output *output, pnc_quoting quoting, const char *text,
                              size_t length);
/* The same between double quotes. */
void pnc_write_quoted(pnc_output *output, pnc_quoting quoting, const char *text);

/* A blank, and then the text as one argument for a shell. */
void pnc_write_argument(pnc_output *output, const char *text);

/* A sink that appends to `bytes`. */
typedef struct {
    pnc_context *context;
    pnc_bytes bytes;
} pnc_memory_sink;

pnc_sink pnc_make_memory_sink(pnc_memory_sink *memory);

#endif
