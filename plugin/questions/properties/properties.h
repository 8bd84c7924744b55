/* Answers `query`, `bounded` and `stable`. docs/properties.md has the methods. */
#ifndef PNC_PROPERTIES_PROPERTIES_H
#define PNC_PROPERTIES_PROPERTIES_H

#include "output/result/diagnostics.h"

/* Called with the index of each result once that is checked. It may free the result. */
typedef void pnc_decision_callback(void *data, size_t index);

/* For started results of `query` about one net and one marking. `callback` may be nullptr. */
[[nodiscard]] bool pnc_decide_properties(pnc_context *context, pnc_result *const *results,
                                         size_t count, pnc_decision_callback *callback, void *data);
[[nodiscard]] bool pnc_answer_query(pnc_context *context, pnc_result *result);
[[nodiscard]] bool pnc_answer_bounded(pnc_context *context, pnc_result *result);
[[nodiscard]] bool pnc_answer_stable(pnc_context *context, pnc_result *result);

#endif
