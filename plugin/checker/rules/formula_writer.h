/* A property in the syntax of --formula. */
#ifndef PNC_RULES_FORMULA_WRITER_H
#define PNC_RULES_FORMULA_WRITER_H

#include "base/io/output.h"
#include "checker/rules/formula.h"

/* A long one is cut, and then ends in "...". */
void pnc_write_property(pnc_output *out, pnc_quoting quoting, const pnc_net *net,
                        const pnc_property *property);
/* The terms whose weight has this sign, such as "a + 2*b". False if there is none. */
bool pnc_write_terms(pnc_output *out, pnc_quoting quoting, const pnc_net *net, pnc_span terms,
                     int sign);

#endif
