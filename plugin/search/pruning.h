/* The exclusions found so far about one origin, and the residual net that they lead to. Each step
 * goes through the checker's own rules. One that a time slice or a budget cuts short leaves no
 * trace. */
#ifndef PNC_SEARCH_PRUNING_H
#define PNC_SEARCH_PRUNING_H

#include "checker/rules/residual_net.h"
#include "core/transition_set.h"

typedef struct {
    pnc_residual_net residual_net;
    pnc_exclusions exclusions;
    bool *is_removed; /* by transition of the original: no copy remains */
    size_t remaining; /* of those */
    size_t version;   /* rises whenever the residual net changes */
    bool is_stable;   /* the fixpoint would remove nothing, and `flow` shows it */
    pnc_int *flow;    /* by transition of the residual net */
    size_t flow_size;
    bool only_dead; /* the caller wants only steps that look forward */
} pnc_pruning;

/* Starts an all-zero pruning, which the caller frees in any case. */
[[nodiscard]] bool pnc_pruning_init(pnc_context *context, const pnc_net *net, pnc_span origin,
                                    pnc_span other, pnc_pruning *pruning);
/* By siphons and traps alone, in linear time. */
[[nodiscard]] bool pnc_prune_by_markability(pnc_pruning *pruning);
[[nodiscard]] bool pnc_prune_by_fixpoint(pnc_pruning *pruning);
/* Places go by the residual net's numbers. An unfolding gets its prefix and its number of views
 * here. */
[[nodiscard]] bool pnc_prune_by_uncoverability(pnc_pruning *pruning, const pnc_rule_detail *step);
[[nodiscard]] bool pnc_prune_by_unfolding(pnc_pruning *pruning, pnc_direction direction,
                                          pnc_span forget, const pnc_matrix *dead);
/* The origin reaches at most `marking_count` markings. */
[[nodiscard]] bool pnc_prune_by_exploring(pnc_pruning *pruning, uint64_t marking_count);

/* Appends a vector over the residual net's places under the numbers that the exclusions use. */
[[nodiscard]] bool pnc_pruning_export(pnc_pruning *pruning, pnc_span line, pnc_vector *exported);
/* The witness of the fixpoint, if the origin has the tokens for it; else `run` stays empty. The
 * narrowing is stable, and not unfolded. */
[[nodiscard]] bool pnc_pruning_build_witness(const pnc_pruning *pruning, pnc_span marking,
                                             pnc_run *run);
/* Moves the first `steps` exclusions, or all, to where there are none. */
void pnc_pruning_move_exclusions(pnc_pruning *pruning, size_t steps, pnc_exclusions *exclusions);
void pnc_pruning_free(pnc_pruning *pruning);

#endif
