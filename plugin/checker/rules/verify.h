/* The certificate checker. It sees nets and exact integers, and nothing of the solver.
 *
 * A function here fails with PNC_REJECTED when the certificate is at fault. */
#ifndef PNC_RULES_VERIFY_H
#define PNC_RULES_VERIFY_H

#include "checker/rules/residual_net.h"
#include "checker/rules/result.h"

/* Checks that a result's certificate proves its verdict, by exploring at most so many markings. */
[[nodiscard]] bool pnc_check_certificate(pnc_context *context, const pnc_result *result,
                                         uint64_t markings);

/* Holds `dead`, `undecided` and the verdict to the runs and to the exclusions, which it applies to
 * a fresh residual net. No transition is flagged in `fired` at first. */
[[nodiscard]] bool pnc_check_occurrence(pnc_residual_net *residual_net, const pnc_result *result,
                                        bool *fired);
/* For a result with `dead`: the verdict that this and `maybe_dead` imply. */
pnc_verdict pnc_derive_verdict_from_sets(const pnc_result *result);
/* Checks that `run` leads from `from` to `to`, and sets fired[t] for each transition in it.
 * The cost depends on how long the run is as written, not on its counts. */
[[nodiscard]] bool pnc_check_run(pnc_context *context, const pnc_net *net, const char *name,
                                 const pnc_run *run, pnc_span from, pnc_span to, bool *fired);
/* Checks that a run, which may have pumps, fires from `from`. Sets each count of `end` to that at
 * the run's end, and raises each of `peaks` to the most at any point. A pumped place gets PNC_OMEGA
 * in both. Either may be nullptr. */
[[nodiscard]] bool pnc_measure_run(pnc_context *context, const pnc_net *net, const pnc_run *run,
                                   pnc_span from, pnc_int *end, pnc_int *peaks);

/* `reached` may be nullptr. */
pnc_verdict pnc_derive_bounds_verdict(const pnc_question *question, const pnc_int *reached,
                                      const pnc_int *limits);
/* Flags the places, or the coloured places if `is_by_total`, that only removed transitions change.
 * The verdict is no if the fired ones change all. */
[[nodiscard]] bool pnc_classify_stability(pnc_context *context, const pnc_net *net,
                                          bool is_by_total, const bool *is_removed,
                                          const bool *fired, bool *is_stable, pnc_verdict *verdict);

/* Fills two empty vectors: the least marking from which a run fires, and what it changes. */
[[nodiscard]] bool pnc_summarise_run(pnc_context *context, const pnc_net *net, const pnc_run *run,
                                     pnc_vector *min, pnc_vector *effect);
/* Checks that each run fires from `from`, and sets fired[t] for each transition in one. */
[[nodiscard]] bool pnc_check_runs(pnc_context *context, const pnc_net *net, const pnc_runs *runs,
                                  pnc_span from, bool *fired);

/* Starts an all-zero residual net for a result with `cyclic`. The caller frees it in any case. */
[[nodiscard]] bool pnc_init_residual_net_for_sets(pnc_context *context, const pnc_result *result,
                                                  pnc_residual_net *residual_net);
/* A siphon, a trap or a ranking costs as much as the arcs at its places. */
[[nodiscard]] bool pnc_apply_exclusions(pnc_residual_net *residual_net,
                                        const pnc_exclusions *exclusions);
/* One step each, with places under the residual net's numbers. */
[[nodiscard]] bool pnc_apply_markable(pnc_residual_net *residual_net, pnc_direction direction);
[[nodiscard]] bool pnc_apply_uncoverable(pnc_residual_net *residual_net,
                                         const pnc_rule_detail *step);
[[nodiscard]] bool pnc_apply_unfold(pnc_residual_net *residual_net, pnc_span forget,
                                    const pnc_rule_detail *step);
/* Unless `goal` is nullptr, it also checks that no projection satisfies that. */
[[nodiscard]] bool pnc_apply_explored(pnc_residual_net *residual_net, pnc_span forget, uint64_t max,
                                      const pnc_formula *goal);
/* What such steps remove can never fire, on a cycle or not. */
bool pnc_has_only_forward_rules(const pnc_exclusions *exclusions);

/* Checks that steps in one direction lead from the origin to at most `most` markings, and not to
 * `absent`. */
[[nodiscard]] bool pnc_check_closure(pnc_residual_net *residual_net, pnc_direction direction,
                                     uint64_t max, pnc_span absent);
/* Checks that no cycle passes both markings or, if they are one, that marking. It may explore
 * *markings_left markings, and counts them off. */
[[nodiscard]] bool pnc_check_refutation(pnc_context *context, const pnc_net *net, pnc_span marking,
                                        pnc_span target, const pnc_refutation *no,
                                        uint64_t *markings_left);
/* Follows the result's persistent sets from the origin of a residual net without exclusions, to the
 * targets. Sets fired[t] for each transition in them. With nullptr for the targets it checks that
 * no choice is empty, so that no run ends in a deadlock. With `covers`, a marking need only cover a
 * target. */
[[nodiscard]] bool pnc_check_persistent_sets(pnc_residual_net *residual_net,
                                             const pnc_matrix *targets, bool covers,
                                             const pnc_matrix *persistent_sets, bool *fired);
/* Checks that each marking that was not given is still the one that the model leads to. */
[[nodiscard]] bool pnc_check_provenance(pnc_context *context, const pnc_result *result);

#endif
