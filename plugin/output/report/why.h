/* --why: the chain of reasons for one transition. */
#ifndef PNC_REPORT_WHY_H
#define PNC_REPORT_WHY_H

#include "output/report/bindings.h"
#include "output/result/diagnostics.h"

/* Appends printable sentences, each ended by a NUL. */
[[nodiscard]] bool pnc_explain_chain(pnc_context *context, const pnc_result *result,
                                     uint32_t transition, pnc_bytes *lines);
/* The same for one transition. For several: how many are cyclic, and the chains of the first such
 * and of the first other one. */
[[nodiscard]] bool pnc_explain_why(pnc_context *context, const pnc_result *result, pnc_group group,
                                   pnc_bytes *lines);

/* For an answer about every run: what follows the transition's name in one sentence. */
void pnc_write_part_in_every_run(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                                 uint32_t transition, bool is_on_run);

/* What follows "the run" for a result with a stuck marking, such as "that cannot finish". Only a
 * deadlock is called stuck. */
const char *pnc_get_run_outcome(const pnc_result *result);

#endif
