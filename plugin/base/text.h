/* UTF-8 text: decoding it, making it safe to show, and finding what a typing error meant. */
#ifndef PNC_BASE_TEXT_H
#define PNC_BASE_TEXT_H

#include "pncycle.h"

constexpr int PNC_ESCAPE_SIZE = 12;
/* A list for people is cut after this many items. */
constexpr int PNC_MAX_LIST = 10;

/* Decodes the character at `text`, which ends in a NUL. Its length, or 0 if it is not UTF-8. */
size_t pnc_decode_utf8(const char *text, uint32_t *code);
/* Whether a character could move the cursor or reorder the text of a terminal. */
bool pnc_is_control(uint32_t code);
/* Puts the next character, or an escape for it, in `shown`. Returns how many bytes it took. */
size_t pnc_get_next_printable(const char *text, char shown[PNC_ESCAPE_SIZE]);
/* Copies as many whole printable characters as fit. */
void pnc_copy_printable(char *target, size_t size, const char *text);

static inline bool pnc_is_space(char c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

static inline int pnc_lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* Whether up to `most` bytes are the same but for the case of ASCII letters. The C library's
 * functions follow the locale, and in a Turkish one I is no capital i. */
static inline bool pnc_starts_with_ignoring_case(const char *a, const char *b, size_t max) {
    for (size_t i = 0; i < max && (a[i] || b[i]); i++)
        if (pnc_lower_case(a[i]) != pnc_lower_case(b[i]))
            return false;
    return true;
}

static inline bool pnc_equals_ignoring_case(const char *a, const char *b) {
    return pnc_starts_with_ignoring_case(a, b, SIZE_MAX);
}

/* Narrows a stretch of text to what lies between its blank ends. */
void pnc_trim_whitespace(const char **text, size_t *length);

/* The columns that the first `length` bytes of a text take. Wide scripts take two for a character.
 */
size_t pnc_get_text_width(const char *text, size_t length);
/* How many bytes go on a line of so many columns. It ends after one of `joints`, beside a wide
 * character or, failing those and unless the blank is the only joint, before a capital within a
 * word. A word that is too long stays whole. */
size_t pnc_get_line_length(const char *text, size_t columns, const char *joints);

/* The best match so far for a mistyped word. Start with only `typed` set. */
typedef struct {
    const char *typed, *best;
    size_t distance;
} pnc_suggestion;

void pnc_suggest_spelling(pnc_suggestion *suggestion, const char *word);

#endif
