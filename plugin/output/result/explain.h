/* Says in words why a certificate excludes a transition. */
#ifndef PNC_RESULT_EXPLAIN_H
#define PNC_RESULT_EXPLAIN_H

#include "checker/rules/residual_net.h"
#include "checker/rules/uncoverable_set.h"
#include "net/formatting.h"
#include "output/result/diagnostics.h"

typedef enum {
    PNC_NEEDS_UNMARKABLE, /* a siphon */
    PNC_FILLS_TRAP,
    PNC_RAISES_SUM, /* a ranking */
    PNC_RAISES_PLACE,
    PNC_LOWERS_PLACE,
    PNC_PASSES_BOUND, /* uncoverable */
    PNC_COVERS_UNCOVERABLE,
    PNC_FIRES_ON_NO_VIEW, /* unfolded */
    PNC_LEAVES_THE_VIEWS,
    PNC_UNBALANCED_IN_VIEWS
} pnc_reason_kind;

typedef struct {
    pnc_reason_kind kind;
    uint32_t step;
    pnc_direction direction;
    bool of_input;   /* it is the tokens that it takes, in that direction, which are at fault */
    pnc_span places; /* that the reason names */
} pnc_reason;

typedef struct {
    const pnc_result *result;
    pnc_residual_net residual_net;
    uint32_t *listed_by;           /* by place: the siphon or trap that lists it */
    uint32_t *detail_of;           /* by step */
    pnc_uncoverable_set *barriers; /* by detail, up to the first unfolding */
    uint32_t first_unfolding;
    uint32_t dead_steps; /* so many at first remove only what can never fire */
} pnc_explainer;

/* Fills an all-zero explainer, which the caller frees in any case. */
[[nodiscard]] bool pnc_explainer_init(pnc_context *context, const pnc_result *result,
                                      pnc_explainer *explainer);
/* For an excluded transition. Takes time for that transition's arcs only. */
pnc_reason pnc_get_reason(const pnc_explainer *explainer, uint32_t transition);
/* Writes what follows the subject in one sentence on that reason, such as "needs a token in p,
 * which no cycle can mark". */
void pnc_explain_exclusions(const pnc_explainer *explainer, uint32_t transition,
                            pnc_quoting quoting, pnc_output *out);
/* For a reason that rests on a weighted sum: a blank and that sum, in brackets. Otherwise nothing.
 */
void pnc_write_sum_of_reason(const pnc_explainer *explainer, uint32_t transition, pnc_output *out);
void pnc_explainer_free(pnc_explainer *explainer);

#endif
