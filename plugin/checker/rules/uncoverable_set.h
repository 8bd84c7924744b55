/* The markings that cover one of a list, or that outweigh the origin under one of some bounds. */
#ifndef PNC_RULES_UNCOVERABLE_SET_H
#define PNC_RULES_UNCOVERABLE_SET_H

#include "net/net.h"

typedef struct {
    pnc_entry needs;
    uint32_t child, sibling; /* 1 + a node, or 0 */
    uint32_t marking;        /* 1 + the marking that ends here, or 0 */
} pnc_trie_node;

typedef struct {
    pnc_context *context;
    uint32_t places;
    pnc_span origin;
    pnc_matrix bounds, markings;
    pnc_vector *weights; /* by place: its weight in each bound */
    pnc_vector caps;     /* by bound: the origin's weight */
    pnc_vector loads;    /* by bound; 0 between calls */
    /* The markings as a tree of their entries, whose first level is by place. */
    uint32_t *roots;
    PNC_ARRAY(pnc_trie_node) nodes;
    pnc_indices pending;
} pnc_uncoverable_set;

/* Starts an all-zero uncoverable set, which the caller frees in any case. */
[[nodiscard]] bool pnc_uncoverable_set_init(pnc_context *context, const pnc_net *net,
                                            pnc_span origin, pnc_uncoverable_set *set);
[[nodiscard]] bool pnc_uncoverable_set_add_bound(pnc_uncoverable_set *set, pnc_span weights);
/* The marking is not empty. */
[[nodiscard]] bool pnc_uncoverable_set_add_marking(pnc_uncoverable_set *set, pnc_span marking);
/* A bound under which `tokens` outweigh the origin, or PNC_NONE. This and the next give PNC_NONE
 * when the work must stop. */
uint32_t pnc_uncoverable_set_bound(pnc_uncoverable_set *set, pnc_span tokens);
/* A bound that a transition with this change raises, or PNC_NONE. */
uint32_t pnc_uncoverable_set_find_raised_bound(pnc_uncoverable_set *set, pnc_span change,
                                               pnc_direction direction);
/* A listed marking other than `except` that `tokens` cover, or PNC_NONE. */
uint32_t pnc_uncoverable_set_get_marking(pnc_uncoverable_set *set, pnc_span tokens,
                                         uint32_t except);
bool pnc_is_uncoverable(pnc_uncoverable_set *set, pnc_span tokens);
/* Replaces `before` by the least marking from which a transition covers `marking`. */
[[nodiscard]] bool pnc_compute_predecessor(pnc_context *context, const pnc_net *net,
                                           pnc_direction direction, uint32_t transition,
                                           pnc_span marking, pnc_vector *before);
void pnc_uncoverable_set_free(pnc_uncoverable_set *set);

#endif
