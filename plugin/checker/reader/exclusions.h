/* Reads the exclusions of a stored certificate. */
#ifndef PNC_READER_EXCLUSIONS_H
#define PNC_READER_EXCLUSIONS_H

#include "checker/reader/values.h"

/* The rule of one exclusion. It needs no net. */
[[nodiscard]] bool pnc_load_rule(const pnc_loader *l, const json_t *step, pnc_rule *rule);
/* The object's `exclusions`. */
[[nodiscard]] bool pnc_load_exclusions(const pnc_loader *l, const json_t *proof);

#endif
