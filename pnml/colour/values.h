/* What terms are worth under a binding. A fault is left in the context, and the value is then any.
 */
#ifndef PNC_COLOUR_VALUES_H
#define PNC_COLOUR_VALUES_H

#include "pnml/colour/terms.h"

/* `binding` has a colour for each variable, at the AST node that declares it. */
uint64_t pnc_evaluate_colour(const pnc_terms *all, const uint64_t *binding, uint32_t term);
/* A colour's index in a multiset, and back. That is the colour itself up to 2^31. Further ones,
 * which only the largest sorts have, are numbered as they turn up. */
uint32_t pnc_index_of_colour(const pnc_terms *all, uint64_t colour);
uint64_t pnc_get_colour(const pnc_terms *all, uint32_t index);
/* Appends `factor` times a multiset, in any order. */
[[nodiscard]] bool pnc_add_multiset(const pnc_terms *all, const uint64_t *binding, uint32_t term,
                                    pnc_int factor, pnc_vector *entries);
/* Its number of tokens, without listing them and without checking what is subtracted. */
[[nodiscard]] bool pnc_count_tokens(const pnc_terms *all, const uint64_t *binding, uint32_t term,
                                    pnc_int *count);

#endif
