/* The question that a result answers, in full, so that a verifier's caller sees what was proved. */
#ifndef PNC_RULES_STATEMENT_H
#define PNC_RULES_STATEMENT_H

#include "base/io/output.h"
#include "checker/rules/result.h"

/* Writes the command with its flags, such as "check --support all --close". */
void pnc_write_command(pnc_output *out, const pnc_result *result);
/* Writes the markings, the added transition and the net, each after its own separator. */
void pnc_write_parameters(pnc_output *out, const pnc_result *result);

#endif
