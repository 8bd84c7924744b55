/* Repairs the one fault of XML that is let pass: "--" inside a comment. libxml2 cannot go on safely
 * after it, so the bytes are changed on their way to the parser, and keep their number. */
#ifndef PNC_READ_COMMENTS_H
#define PNC_READ_COMMENTS_H

#include "pncycle.h"

typedef enum {
    PNC_IN_MARKUP,
    PNC_AFTER_BANG, /* "<!" */
    PNC_AFTER_DASH, /* "<!-" */
    PNC_IN_COMMENT,
    PNC_IN_CDATA,
    PNC_IN_INSTRUCTION,
    PNC_IN_DECLARATION
} pnc_lexical_state;

/* All zero stands at the start of a document. */
typedef struct {
    pnc_lexical_state state;
    char last, before_last, quote;
    size_t held;           /* hyphens kept back from the end of the last block */
    size_t comments;       /* begun so far */
    size_t first_repaired; /* the number of that comment, from 1; 0 for none */
    uint32_t lines_before; /* line breaks in it before the fault */
} pnc_comment_sanitiser;

/* Repairs a block, and returns how many of its bytes are final. The other `held` bytes are hyphens,
 * with which the next block must begin. */
size_t pnc_sanitise_comments(pnc_comment_sanitiser *sanitiser, char *bytes, size_t size);

#endif
