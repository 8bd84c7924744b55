/* The tokenizer of DAG automata and of grammars. It streams, and holds one token at a time. */
#ifndef PNC_REDUCTIONS_TOKENS_H
#define PNC_REDUCTIONS_TOKENS_H

#include "base/io/decoder.h"

typedef enum {
    PNC_TOKEN_SYMBOL,
    PNC_TOKEN_QUOTED,
    PNC_TOKEN_ARROW,
    PNC_TOKEN_PUNCTUATION,
    PNC_TOKEN_LINE_END,
    PNC_TOKEN_FILE_END /* always after a line end */
} pnc_token_kind;

typedef struct {
    pnc_context *context;
    pnc_decoder decoder;
    const char *punctuation; /* the characters that are tokens by themselves */

    pnc_token_kind kind;
    pnc_bytes text; /* without its quotes */
    uint32_t line, column;

    char window[4096];
    size_t next, filled;
    bool drained;
    uint32_t next_line, next_column;
} pnc_tokens;

/* Fills an all-zero tokenizer and reads the first token. The caller closes it in any case. */
[[nodiscard]] bool pnc_tokens_open(pnc_context *context, pnc_input input, const char *punctuation,
                                   pnc_tokens *tokens);
[[nodiscard]] bool pnc_tokens_next(pnc_tokens *tokens);
/* Whether the token is of this kind and spelled so. */
bool pnc_token_is(const pnc_tokens *tokens, pnc_token_kind kind, const char *text);
/* Fails at the token: "expected WHAT, but found it". */
[[nodiscard]] bool pnc_tokens_fail_expecting(const pnc_tokens *tokens, const char *what);
void pnc_tokens_close(pnc_tokens *tokens);

#endif
