/* From a symmetric net to a place/transition net. */
#ifndef PNC_COLOUR_UNFOLDING_H
#define PNC_COLOUR_UNFOLDING_H

#include "pnml/colour/extent.h"

/* The plain unfolding: a place for each place and colour, and a transition for each binding that
 * satisfies its guard. On success the new net owns the model's coloured net. */
[[nodiscard]] bool pnc_unfold_model(pnc_model *model, pnc_extent extent, pnc_net **net);
/* Adds to an error about the size of the unfolding what can be asked instead. */
void pnc_advise_on_size(pnc_error *error);
/* If any term that was evaluated calls for that. */
void pnc_warn_of_subtraction(const pnc_model *model);
/* Turns the model's coloured net into the skeleton, in which tokens are only counted.
 * `takes_on_trust` lets a <subtract> pass, that has too many bindings to try, with a warning and a
 * note in the net.
 */
[[nodiscard]] bool pnc_make_skeleton(pnc_model *model, bool takes_on_trust);

#endif
