/* A coloured net that reading has left folded. It never changes, so threads may share it: each use
 * reads its terms anew. */
#ifndef PNC_COLOUR_FOLDED_H
#define PNC_COLOUR_FOLDED_H

#include "pnml/colour/extent.h"

typedef struct {
    pnc_folded base;
    pnc_syntax syntax;
    pnc_builder arcs; /* those that the coloured net was built from */
    pnc_extent extent;
    bool is_past_limit;
    pnc_error refusal; /* if so: the message */
    bool takes_parts_only;
} pnc_folded_model;

static inline const pnc_folded_model *pnc_get_folded_model(const pnc_net *folded) {
    return (const pnc_folded_model *)folded->folded;
}

/* Unfolds the model or, if the context wants that, leaves it folded. The net then owns the model's
 * shape and, in the second case, what `syntax` and `arcs` held. */
[[nodiscard]] bool pnc_unfold_or_keep(pnc_model *model, pnc_syntax *syntax, pnc_builder *arcs,
                                      pnc_net **net);
/* Fills an all-zero model, which must not move, and which the caller frees in any case. */
[[nodiscard]] bool pnc_model_open(pnc_context *context, const pnc_net *folded, pnc_model *model);
/* These two give a net whose origin is the folded one. */
[[nodiscard]] bool pnc_unfold_fully(pnc_context *context, const pnc_net *folded, pnc_net **full);
[[nodiscard]] bool pnc_get_skeleton(pnc_context *context, const pnc_net *folded,
                                    pnc_net **skeleton);
/* Notes the size of the whole in a part, if that is within the limit on arcs. */
[[nodiscard]] bool pnc_count_full_unfolding(pnc_model *model, pnc_net *part);

#endif
