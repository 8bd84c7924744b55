/* How large an unfolding would be, found before any of it is built. */
#ifndef PNC_COLOUR_EXTENT_H
#define PNC_COLOUR_EXTENT_H

#include "pnml/colour/model.h"

typedef struct {
    uint64_t places, transitions; /* the latter may be short by up to a million */
    uint64_t min_arcs, max_arcs;
} pnc_extent;

/* Finds bounds on the size. Fails if the nodes, or the least number of arcs, are too many. */
[[nodiscard]] bool pnc_measure_unfolding(pnc_model *model, pnc_extent *extent);
/* Fails past the limit on arcs, the memory budget, or the machine's memory. Where the bounds leave
 * that open, it counts. */
[[nodiscard]] bool pnc_finalise_extent(pnc_model *model, pnc_extent *extent);
/* Fills an all-zero census exactly, but stops once the arcs are past the limit. */
[[nodiscard]] bool pnc_count_unfolding(pnc_model *model, pnc_census *census);
/* Appends the tokens of the arcs from `*arc` on that share its place and side, under the binder's
 * binding, and moves past those arcs. */
[[nodiscard]] bool pnc_evaluate_arcs(pnc_model *model, size_t *index, pnc_vector *tokens);

#endif
