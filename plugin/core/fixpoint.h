/* The paper's fixpoint: remove transitions that are not mutually fireable or not ultimately cyclic,
 * until neither removes any. What remains lies on a cycle through a marking within the support.
 *
 * There may be as many rounds as transitions, so a round costs what changed, not the whole net. */
#ifndef PNC_CORE_FIXPOINT_H
#define PNC_CORE_FIXPOINT_H

#include "core/markable.h"

typedef struct {
    pnc_remaining remaining;
    pnc_markable markable[2];
} pnc_fixpoint;

/* Sets up an all-zero fixpoint, with every transition remaining. */
[[nodiscard]] bool pnc_fixpoint_init(pnc_context *context, const pnc_net *net, const bool *support,
                                     pnc_exclusions *exclusions, pnc_fixpoint *fixpoint);
/* Removes only what has an input that cannot be marked. */
[[nodiscard]] bool pnc_retain_fireable(pnc_fixpoint *fixpoint);
/* Removes what is outside M(T), again and again, in linear time for each change. */
[[nodiscard]] bool pnc_retain_mutually_fireable(pnc_fixpoint *fixpoint);
/* Runs until only a linear program could remove more. */
[[nodiscard]] bool pnc_fixpoint_run_cheaply(pnc_fixpoint *fixpoint);
/* Runs to the end. */
[[nodiscard]] bool pnc_fixpoint_run(pnc_fixpoint *fixpoint);
/* The same by the paper's sequence T₀, T₁, …, which is slower. Each row of an empty matrix gets
 * what one round removes. `first_u` flags U(T₀). */
[[nodiscard]] bool pnc_fixpoint_run_in_rounds(pnc_fixpoint *fixpoint, const bool *first_u,
                                              pnc_matrix *rounds);
void pnc_fixpoint_free(pnc_fixpoint *fixpoint);

#endif
