#include "core/reductions/tokens.h"

#include "base/text.h"

#include <inttypes.h>

static constexpr int LOOKAHEAD = 16;
static constexpr int RIGHT_ARROW = 0x2192;
static constexpr int BYTE_ORDER_MARK = 0xFEFF;

static bool fail_at_column(const pnc_tokens *t, uint32_t column) {
    if (t->context->error.line)
        t->context->error.column = column;
    return false;
}

/* Keeps LOOKAHEAD bytes in the window, or all that are left, and a NUL after them. */
static bool fill_window(pnc_tokens *t) {
    while (!t->drained && t->filled - t->next < LOOKAHEAD) {
        size_t got = 0;
        t->filled -= t->next;
        memmove(t->window, t->window + t->next, t->filled);
        t->next = 0;
        if (!pnc_decoder_read(&t->decoder, t->window + t->filled, sizeof t->window - 1 - t->filled,
                              &got))
            return false;
        t->filled += got;
        t->window[t->filled] = '\0';
        t->drained = !got;
    }
    return true;
}

static bool is_at_line_end(const pnc_tokens *t) {
    return t->next == t->filled || t->window[t->next] == '\n' || t->window[t->next] == '\r';
}

/* Decodes the next character, which must be text. */
static bool peek_character(pnc_tokens *t, uint32_t *code) {
    if (!pnc_decode_utf8(t->window + t->next, code))
        pnc_set_error(t->context, PNC_MALFORMED, t->next_line,
                      "these bytes are not %s; save the file as UTF-8", t->decoder.encoding.name);
    else if ((*code < ' ' && !is_at_line_end(t) && *code != '\t' && *code != '\f') ||
             (*code | 1) == 0xFFFF)
        pnc_set_error(t->context, PNC_MALFORMED, t->next_line,
                      "the character U+%04X is not text; save the file as UTF-8", *code);
    return !pnc_is_stopped(t->context) || fail_at_column(t, t->next_column);
}

/* Moves past one character, and adds it to the token if `keep`. */
static bool advance_position(pnc_tokens *t, bool keep) {
    uint32_t code = 0;
    const size_t length = pnc_decode_utf8(t->window + t->next, &code);
    if (keep && !pnc_append_bytes(t->context, &t->text, t->window + t->next, length))
        return false;
    if (t->text.count > t->context->limits[PNC_MAX_ID]) {
        pnc_set_error(t->context, PNC_LIMIT, t->line,
                      "a symbol is longer than %" PRIu64 " bytes; --max-id raises the limit",
                      t->context->limits[PNC_MAX_ID]);
        return fail_at_column(t, t->column);
    }
    t->next += length ? length : 1;
    t->next_column++;
    return fill_window(t);
}

static bool is_blank(uint32_t code) {
    return code == ' ' || code == '\t' || code == '\f' || code == 0xA0 ||
           (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x3000 ||
           code == BYTE_ORDER_MARK;
}

static bool is_punctuation(const pnc_tokens *t, uint32_t code) {
    return code && code < 0x80 && strchr(t->punctuation, (int)code);
}

static bool is_at_arrow(const pnc_tokens *t, uint32_t code) {
    return code == RIGHT_ARROW || (code == '-' && t->window[t->next + 1] == '>');
}

/* The quote that closes one, also as a word processor types it; 0 for no quote. */
static uint32_t get_closing_quote(uint32_t code) {
    return code == '\'' || code == '"' ? code : code == 0x2018 || code == 0x201C ? code + 1 : 0;
}

/* A backslash escapes itself, and a quote unless that is the last one, as in '\'. */
static bool is_at_escape(const pnc_tokens *t, uint32_t quote) {
    const char *next = t->window + t->next;
    return next[0] == '\\' && (next[1] == '\\' || ((uint32_t)next[1] == quote && next[2] &&
                                                   !pnc_is_space(next[2]) && next[2] != '|'));
}

static bool read_quoted(pnc_tokens *t, uint32_t quote) {
    t->kind = PNC_TOKEN_QUOTED;
    for (bool ok = advance_position(t, false); ok;) {
        uint32_t code = 0;
        if (is_at_line_end(t)) {
            pnc_set_error(t->context, PNC_MALFORMED, t->line, "this quote is never closed");
            return fail_at_column(t, t->column);
        }
        if (!peek_character(t, &code))
            return false;
        if (code == quote)
            return advance_position(t, false);
        ok = (!is_at_escape(t, quote) || advance_position(t, false)) && advance_position(t, true);
    }
    return false;
}

static bool read_symbol(pnc_tokens *t) {
    t->kind = PNC_TOKEN_SYMBOL;
    for (uint32_t code = 0; peek_character(t, &code);) {
        if (is_at_line_end(t) || code == '#' || is_blank(code) || is_punctuation(t, code) ||
            is_at_arrow(t, code))
            return true;
        if (!advance_position(t, true))
            return false;
    }
    return false;
}

static bool read_line_end(pnc_tokens *t) {
    while (!is_at_line_end(t))
        if (!advance_position(t, false))
            return false;
    if (t->next == t->filled) {
        t->kind = t->kind >= PNC_TOKEN_LINE_END ? PNC_TOKEN_FILE_END : PNC_TOKEN_LINE_END;
        return true;
    }
    t->kind = PNC_TOKEN_LINE_END;
    t->next += t->window[t->next] == '\r' && t->window[t->next + 1] == '\n' ? 2 : 1;
    t->next_line++;
    t->next_column = 1;
    return fill_window(t);
}

bool pnc_tokens_next(pnc_tokens *t) {
    uint32_t code = 0;
    t->text.count = 0;
    if (!pnc_append_bytes(t->context, &t->text, "", 0))
        return false;
    while (peek_character(t, &code) && is_blank(code))
        if (!advance_position(t, false))
            return false;
    t->line = t->next_line;
    t->column = t->next_column;
    if (pnc_is_stopped(t->context))
        return false;
    if (is_at_line_end(t) || code == '#')
        return read_line_end(t);
    if (get_closing_quote(code))
        return read_quoted(t, get_closing_quote(code));
    if (!is_at_arrow(t, code) && !is_punctuation(t, code))
        return read_symbol(t);
    t->kind = is_at_arrow(t, code) ? PNC_TOKEN_ARROW : PNC_TOKEN_PUNCTUATION;
    return advance_position(t, true) && (code != '-' || advance_position(t, true));
}

bool pnc_tokens_open(pnc_context *context, pnc_input input, const char *punctuation,
                     pnc_tokens *t) {
    t->context = context;
    t->punctuation = punctuation;
    t->next_line = t->next_column = 1;
    return pnc_decoder_open(context, input, &t->decoder) && fill_window(t) && pnc_tokens_next(t);
}

bool pnc_token_is(const pnc_tokens *t, pnc_token_kind kind, const char *text) {
    return t->kind == kind && strcmp(t->text.items, text) == 0;
}

bool pnc_tokens_fail_expecting(const pnc_tokens *t, const char *what) {
    if (t->kind >= PNC_TOKEN_LINE_END)
        pnc_set_error(t->context, PNC_MALFORMED, t->line, "expected %s, but the line ends", what);
    else
        pnc_set_error(t->context, PNC_MALFORMED, t->line, "expected %s, but found '%.60s'", what,
                      t->text.items);
    return fail_at_column(t, t->column);
}

void pnc_tokens_close(pnc_tokens *t) {
    pnc_decoder_close(&t->decoder);
    pnc_free(t->text.items);
}
