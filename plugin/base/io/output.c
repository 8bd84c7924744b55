#include "base/io/output.h"

#include "base/text.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void pnc_output_open(pnc_output *output, pnc_context *context, pnc_sink sink) {
    output->context = context;
    output->sink = sink;
    output->digits = (pnc_bytes){0};
    output->names = nullptr;
    output->keeps_together = false;
    output->used = 0;
}

static void write_to_sink(pnc_output *output, const char *bytes, size_t size) {
    if (size && !pnc_is_stopped(output->context) &&
        !output->sink.write(output->sink.data, bytes, size))
        pnc_set_error(output->context, PNC_UNWRITABLE, 0, "the output could not be written");
}

void pnc_output_flush(pnc_output *output) {
    write_to_sink(output, output->buffer, output->used);
    output->used = 0;
}

bool pnc_output_close(pnc_output *output) {
    pnc_output_flush(output);
    pnc_free(output->digits.items);
    return !pnc_is_stopped(output->context);
}

void pnc_write_past_buffer(pnc_output *output, const char *bytes, size_t size) {
    pnc_output_flush(output);
    if (size > sizeof output->buffer)
        write_to_sink(output, bytes, size);
    else
        memcpy(output->buffer, bytes, output->used = size);
}

void pnc_write_formatted(pnc_output *output, const char *format, ...) {
    char text[1001];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pnc_write_string(output, text);
}

void pnc_write_int(pnc_output *output, pnc_int value) {
    const char *digits = pnc_int_format(output->context, value, &output->digits);
    if (digits)
        pnc_write_string(output, digits);
}

static bool is_plain(char c) {
    static const bool special[UCHAR_MAX + 1] = {
        ['"'] = true, ['\\'] = true, ['&'] = true, ['<'] = true, ['>'] = true};
    return c >= ' ' && c <= '~' && !special[(unsigned char)c];
}

/* Graphviz expands entities even in plain labels. */
static bool is_entity_like(const char *text) {
    return text[0] == '&' && text[1 + strcspn(text + 1, "&; ")] == ';';
}

/* Each of these writes one character, and returns how many bytes it took. */

static size_t write_for_terminal(pnc_output *output, pnc_quoting quoting, const char *text) {
    char shown[PNC_ESCAPE_SIZE];
    const size_t length = pnc_get_next_printable(text, shown);
    if (quoting == PNC_FOR_DOT && (shown[0] == '"' || shown[0] == '\\'))
        pnc_write_string(output, "\\");
    pnc_write_string(output, quoting == PNC_FOR_DOT && is_entity_like(text) ? "&amp;"
                             : *text == ' '                                 ? PNC_KEPT_BLANK
                                                                            : shown);
    return length;
}

static size_t write_for_json(pnc_output *output, pnc_quoting quoting, const char *text) {
    uint32_t code = 0;
    const size_t length = pnc_decode_utf8(text, &code);
    if (!length || pnc_is_control(code) || (quoting == PNC_FOR_SCRIPT && strchr("<>&", *text)))
        pnc_write_formatted(output, "\\u%04x", length ? code : 0xFFFD);
    else if (code == '"' || code == '\\')
        pnc_write_formatted(output, "\\%c", *text);
    else
        pnc_write_bytes(output, text, length);
    return length ? length : 1;
}

static size_t write_for_xml(pnc_output *output, pnc_quoting quoting, const char *text) {
    static const char special[] = "&<>\"";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    uint32_t code = 0;
    const size_t length = pnc_decode_utf8(text, &code);
    const char *found = strchr(special, *text);
    if (found)
        pnc_write_string(output, entities[found - special]);
    else if (!length || (code < ' ' && !pnc_is_space(*text)) || (code | 1) == 0xFFFF)
        pnc_write_string(output, "&#xFFFD;");
    else if (pnc_is_control(code) || (code > '~' && quoting == PNC_FOR_ASCII))
        pnc_write_formatted(output, "&#x%X;", code);
    else
        pnc_write_bytes(output, text, length);
    return length ? length : 1;
}

void pnc_write_escaped(pnc_output *output, pnc_quoting quoting, const char *text) {
    for (;;) {
        size_t plain = 0;
        while (is_plain(text[plain]) && !(text[plain] == ' ' && output->keeps_together))
            plain++;
        pnc_write_bytes(output, text, plain);
        text += plain;
        if (!*text)
            return;
        if (quoting == PNC_FOR_JSON || quoting == PNC_FOR_SCRIPT)
            text += write_for_json(output, quoting, text);
        else if (quoting == PNC_FOR_DOT_TABLE && *text == '\\')
            text += write_for_terminal(output, PNC_FOR_DOT, text);
        else if (quoting == PNC_FOR_XML || quoting == PNC_FOR_ASCII || quoting == PNC_FOR_DOT_TABLE)
            text += write_for_xml(output, quoting, text);
        else
            text += write_for_terminal(output, quoting, text);
    }
}

void pnc_write_escaped_prefix(pnc_output *output, pnc_quoting quoting, const char *text,
                              size_t length) {
    pnc_bytes copy = {0};
    if (pnc_append_bytes(output->context, &copy, text, length))
        pnc_write_escaped(output, quoting, copy.items);
    pnc_free(copy.items);
}

void pnc_write_quoted(pnc_output *output, pnc_quoting quoting, const char *text) {
    pnc_write_bytes(output, "\"", 1);
    pnc_write_escaped(output, quoting, text);
    pnc_write_bytes(output, "\"", 1);
}

void pnc_write_argument(pnc_output *out, const char *text) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:@=";
    const bool quoted = !*text || text[strspn(text, plain)];
    pnc_write_string(out, quoted ? " '" : " ");
    for (char shown[PNC_ESCAPE_SIZE]; *text;) {
        text += pnc_get_next_printable(text, shown);
        pnc_write_string(out, *shown == '\'' ? "'\\''" : shown);
    }
    pnc_write_string(out, quoted ? "'" : "");
}

pnc_status pnc_write_printable(pnc_context *context, const char *text, pnc_sink sink) {
    pnc_output output;
    pnc_begin_call(context);
    pnc_output_open(&output, context, sink);
    pnc_write_escaped(&output, PNC_FOR_TERMINAL, text);
    return pnc_end_call(context, pnc_output_close(&output));
}

static bool append_to_memory(void *data, const void *bytes, size_t size) {
    pnc_memory_sink *memory = data;
    return pnc_append_bytes(memory->context, &memory->bytes, bytes, size);
}

pnc_sink pnc_make_memory_sink(pnc_memory_sink *memory) {
    return (pnc_sink){append_to_memory, memory};
}
