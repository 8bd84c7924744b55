#include "base/text.h"

#include <stdio.h>
#include <string.h>

size_t pnc_decode_utf8(const char *text, uint32_t *code) {
    static const uint32_t min[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return 0;
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    *code &= 0xFFU >> (length + 1);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < min[length] || *code > 0x10FFFF || surrogate ? 0 : length;
}

bool pnc_is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

size_t pnc_get_next_printable(const char *text, char shown[PNC_ESCAPE_SIZE]) {
    uint32_t code = 0;
    const size_t length = pnc_decode_utf8(text, &code);
    if (!length) {
        (void)snprintf(shown, PNC_ESCAPE_SIZE, "\\x%02X", (unsigned char)*text);
        return 1;
    }
    if (pnc_is_control(code)) {
        (void)snprintf(shown, PNC_ESCAPE_SIZE, "\\u%04X", code);
    } else {
        memcpy(shown, text, length);
        shown[length] = '\0';
    }
    return length;
}

void pnc_copy_printable(char *target, size_t size, const char *text) {
    size_t used = 0;
    while (*text) {
        char shown[PNC_ESCAPE_SIZE];
        text += pnc_get_next_printable(text, shown);
        const size_t length = strlen(shown);
        if (used + length >= size)
            break;
        memcpy(target + used, shown, length);
        used += length;
    }
    target[used] = '\0';
}

void pnc_trim_whitespace(const char **text, size_t *length) {
    while (*length && pnc_is_space(**text)) {
        ++*text;
        --*length;
    }
    while (*length && pnc_is_space((*text)[*length - 1]))
        --*length;
}

static constexpr int MAX_WORD = 96;

static bool are_equal_ignoring_case(char a, char b) {
    return a == b || ((a ^ b) == ' ' && (a | ' ') >= 'a' && (a | ' ') <= 'z');
}

static size_t get_min(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static size_t compute_edit_distance(const char *a, size_t m, const char *b, size_t n) {
    size_t rows[3][MAX_WORD + 1] = {{0}};
    for (size_t i = 0; i <= m; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *before = rows[(i + 1) % 3];
        for (size_t j = 0; j <= n; j++) {
            if (!i || !j) {
                row[j] = i + j;
                continue;
            }
            row[j] = get_min(get_min(row[j - 1], above[j]) + 1,
                             above[j - 1] + !are_equal_ignoring_case(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && are_equal_ignoring_case(a[i - 1], b[j - 2]) &&
                are_equal_ignoring_case(a[i - 2], b[j - 1]))
                row[j] = get_min(row[j], before[j - 2] + 1);
        }
    }
    return rows[m % 3][n];
}

void pnc_suggest_spelling(pnc_suggestion *suggestion, const char *word) {
    const size_t m = strlen(suggestion->typed), n = strlen(word), allowed = get_min(3, 1 + m / 4);
    const bool prefix = m >= 3 && strncmp(suggestion->typed, word, m) == 0;
    size_t distance = prefix ? allowed : SIZE_MAX;
    if (m <= MAX_WORD && n <= MAX_WORD && m <= n + allowed && n <= m + allowed)
        distance = get_min(distance, compute_edit_distance(suggestion->typed, m, word, n));
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = word;
        suggestion->distance = distance;
    }
}

const char *pnc_nearest_word(const char *typed, const char *const *words, size_t count) {
    pnc_suggestion suggestion = {.typed = typed};
    for (size_t i = 0; i < count; i++)
        pnc_suggest_spelling(&suggestion, words[i]);
    return suggestion.best;
}

/* The columns of the next character, and its bytes. */
static size_t get_next_width(const char *text, size_t *length) {
    static const uint32_t ranges[][3] = {
        {0x300, 0x36F, 0},   {0x1100, 0x115F, 2}, {0x200B, 0x200F, 0},   {0x2E80, 0xA4CF, 2},
        {0xAC00, 0xD7A3, 2}, {0xF900, 0xFAFF, 2}, {0xFE00, 0xFE0F, 0},   {0xFE30, 0xFE6F, 2},
        {0xFF00, 0xFF60, 2}, {0xFFE0, 0xFFE6, 2}, {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2}};
    uint32_t code = 0;
    *length = pnc_decode_utf8(text, &code);
    *length += !*length;
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges && code >= ranges[i][0]; i++)
        if (code <= ranges[i][1])
            return ranges[i][2];
    return 1;
}

size_t pnc_get_text_width(const char *text, size_t length) {
    size_t width = 0;
    for (size_t at = 0, bytes = 0; at < length; at += bytes)
        width += get_next_width(text + at, &bytes);
    return width;
}

size_t pnc_get_line_length(const char *text, size_t columns, const char *joints) {
    size_t at = 0, joint = 0, word_boundary = 0;
    for (size_t width = 0, bytes = 0; text[at] && text[at] != '\n'; at += bytes) {
        const size_t own = get_next_width(text + at, &bytes);
        joint = own == 2 ? at : joint;
        if (at && text[at - 1] >= 'a' && text[at - 1] <= 'z' && text[at] >= 'A' &&
            text[at] <= 'Z' && joints[1])
            word_boundary = at;
        width += own;
        if (width > columns && text[at] != ' ' && (joint || word_boundary))
            return joint ? joint : word_boundary;
        joint = own == 2 || strchr(joints, text[at]) ? at + bytes : joint;
    }
    return at;
}
