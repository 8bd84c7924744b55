/* The ids of an unfolding's nodes. A node keeps the id that it is formatted as, unless an earlier
 * node or another coloured node has that. Then a point and its number in the whole are added. */
#ifndef PNC_COLOUR_IDS_H
#define PNC_COLOUR_IDS_H

#include "pnml/colour/copies.h"

/* For the whole, in order: settles the id of the node that was just formatted, a copy of `node`. */
[[nodiscard]] bool pnc_name_next(pnc_model *model, uint32_t node, pnc_builder *full,
                                 uint32_t *symbol);
/* For a part: formats a node, and gives it the id that it has in the whole. Ids that collide even
 * after being numbered are PNC_LIMIT. */
[[nodiscard]] bool pnc_name_key(pnc_copies *copies, pnc_key key);
/* Adds the key of the node with this id, if there is one. */
[[nodiscard]] bool pnc_find_copy(pnc_copies *copies, const char *id, pnc_strings *keys);

#endif
