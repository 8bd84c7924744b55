#include "pnml/read/comments.h"

#include <string.h>

/* The first `mark` that follows a "<", or `end`. Both marks are rare, so this is fast. */
static char *find_opening(const pnc_comment_sanitiser *sanitiser, char *from, char *end,
                          char mark) {
    for (char *at = from; (at = memchr(at, mark, (size_t)(end - at))); at++)
        if ((at == from ? sanitiser->last : at[-1]) == '<')
            return at;
    return end;
}

static char *skip_markup(pnc_comment_sanitiser *sanitiser, char *from, char *end) {
    char *at = find_opening(sanitiser, from, find_opening(sanitiser, from, end, '!'), '?');
    if (at == end) {
        sanitiser->last = end[-1];
        return end;
    }
    sanitiser->state = *at == '!' ? PNC_AFTER_BANG : PNC_IN_INSTRUCTION;
    sanitiser->last = sanitiser->before_last = '\0';
    return at + 1;
}

/* Inside a comment, with at least three bytes to look at if the first is a hyphen. */
static char *scan_comment(pnc_comment_sanitiser *sanitiser, char *at) {
    sanitiser->lines_before += !sanitiser->first_repaired && *at == '\n';
    if (at[0] != '-' || at[1] != '-')
        return at + 1;
    if (at[2] == '>') {
        sanitiser->state = PNC_IN_MARKUP;
        return at + 3;
    }
    *at = '_';
    sanitiser->first_repaired =
        sanitiser->first_repaired ? sanitiser->first_repaired : sanitiser->comments;
    return at + 1;
}

static void scan_declaration(pnc_comment_sanitiser *sanitiser, char c) {
    sanitiser->state = PNC_IN_DECLARATION;
    if (sanitiser->quote == c)
        sanitiser->quote = '\0';
    else if (!sanitiser->quote && (c == '"' || c == '\''))
        sanitiser->quote = c;
    else if (!sanitiser->quote && (c == '>' || c == '['))
        sanitiser->state = PNC_IN_MARKUP;
}

static void scan_text(pnc_comment_sanitiser *sanitiser, char c) {
    if (sanitiser->state == PNC_AFTER_BANG && (c == '-' || c == '[')) {
        sanitiser->state = c == '-' ? PNC_AFTER_DASH : PNC_IN_CDATA;
    } else if (sanitiser->state == PNC_AFTER_DASH) {
        sanitiser->state = PNC_IN_COMMENT;
        sanitiser->comments++;
        sanitiser->lines_before = sanitiser->first_repaired ? sanitiser->lines_before : 0;
    } else if (sanitiser->state != PNC_IN_CDATA && sanitiser->state != PNC_IN_INSTRUCTION) {
        scan_declaration(sanitiser, c);
    } else if (c == '>' && (sanitiser->state == PNC_IN_CDATA
                                ? sanitiser->last == ']' && sanitiser->before_last == ']'
                                : sanitiser->last == '?')) {
        sanitiser->state = PNC_IN_MARKUP;
    }
    sanitiser->before_last = sanitiser->last;
    sanitiser->last = c;
}

size_t pnc_sanitise_comments(pnc_comment_sanitiser *sanitiser, char *bytes, size_t size) {
    char *at = bytes, *end = bytes + size;
    while (at < end) {
        if (sanitiser->state == PNC_IN_MARKUP)
            at = skip_markup(sanitiser, at, end);
        else if (sanitiser->state != PNC_IN_COMMENT)
            scan_text(sanitiser, *at++);
        else if (*at == '-' && end - at < 3 && end[-1] == '-')
            break;
        else
            at = scan_comment(sanitiser, at);
    }
    sanitiser->held = (size_t)(end - at);
    return size - sanitiser->held;
}
