/* Builds some nodes of an unfolding, with the ids and in the order that they have in the whole. */
#ifndef PNC_COLOUR_PART_H
#define PNC_COLOUR_PART_H

#include "pnml/colour/matching.h"

/* What parts of a folded net are made with. All zero, and then fixed in place. */
typedef struct {
    const pnc_net *folded;
    pnc_model model;
    pnc_copies copies;
    pnc_matrix marking; /* by coloured place: its initial tokens by colour */
} pnc_unfolding_state;

/* The caller frees the workshop in any case. */
[[nodiscard]] bool pnc_unfolding_state_open(pnc_context *context, const pnc_net *folded,
                                            pnc_unfolding_state *workshop);
void pnc_unfolding_state_free(pnc_unfolding_state *workshop);

/* Builds a growth's bindings, and the places of their arcs. Like the next, the net borrows the
 * shape of the folded one, and is nullptr after a failure. */
[[nodiscard]] bool pnc_build_bindings(pnc_unfolding_state *workshop, const pnc_growth *growth,
                                      pnc_net **net);
/* Builds the part that a result speaks of. It also has the nodes with the keys in `named`, all
 * initially marked places and the size of the whole. It is closed if the growth is. */
[[nodiscard]] bool pnc_build_part(pnc_unfolding_state *workshop, const pnc_growth *growth,
                                  const pnc_strings *named, pnc_net **part);

#endif
