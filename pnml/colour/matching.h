/* The markable places of a coloured net in one direction, and the bindings that mark them. A
 * binding joins once all its inputs are marked. The checker trusts this to miss none. */
#ifndef PNC_COLOUR_MATCHING_H
#define PNC_COLOUR_MATCHING_H

#include "pnml/colour/copies.h"

typedef struct {
    uint64_t colour;
    uint32_t age; /* its number among the marked places */
} pnc_token;

typedef PNC_ARRAY(pnc_token) pnc_tokens;

/* Work that is cut short leaves it whole: a binding joins only after its outputs are marked. */
typedef struct {
    pnc_copies *copies;
    pnc_direction direction;
    pnc_strings places, bindings; /* by key */
    uint64_t arcs;                /* of those bindings */
    pnc_tokens *tokens;           /* by coloured place */
    uint32_t *matched; /* by transition: 1 + so many places had all their bindings found; or 0 */
} pnc_growth;

/* Starts an all-zero growth, in which nothing is marked. The caller frees it in any case. */
[[nodiscard]] bool pnc_growth_start(pnc_copies *copies, pnc_direction direction,
                                    pnc_growth *growth);
[[nodiscard]] bool pnc_growth_mark(pnc_growth *growth, uint32_t place, uint64_t colour);
/* One pass over the transitions, in which each gets at most `quota` new bindings, of the newest
 * tokens first. Past the limit on arcs that is PNC_LIMIT. */
[[nodiscard]] bool pnc_growth_run_pass(pnc_growth *growth, size_t quota);
/* Whether no binding can join: each transition was matched to the end, and none of its input places
 * has been given a token since. */
bool pnc_growth_is_closed(const pnc_growth *growth);
/* Makes passes until that holds. */
[[nodiscard]] bool pnc_growth_close(pnc_growth *growth);
void pnc_growth_free(pnc_growth *growth);

#endif
