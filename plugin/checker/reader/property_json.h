/* Reads what the reports of `query`, `bounded` and `stable` have beyond the other reports. */
#ifndef PNC_READER_PROPERTY_JSON_H
#define PNC_READER_PROPERTY_JSON_H

#include "checker/reader/values.h"
#include "checker/rules/result.h"

/* The report's `property`, or its `limit`. */
[[nodiscard]] bool pnc_load_property_parameters(const pnc_loader *l, const json_t *root,
                                                pnc_question *question);
[[nodiscard]] bool pnc_load_query(const pnc_loader *l, const json_t *root, const json_t *proof,
                                  pnc_result *result);
[[nodiscard]] bool pnc_load_bounds(const pnc_loader *l, const json_t *root, const json_t *proof,
                                   pnc_result *result);
[[nodiscard]] bool pnc_load_stability(const pnc_loader *l, const json_t *root, const json_t *proof,
                                      pnc_result *result);

#endif
