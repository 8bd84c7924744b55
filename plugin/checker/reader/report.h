/* Reads a stored report's question, verdict and certificate. What is not JSON is malformed; a
 * report that is JSON but lacks what its verdict needs is rejected. Other fields are passed over.
 */
#ifndef PNC_READER_REPORT_H
#define PNC_READER_REPORT_H

#include "base/io/json.h"
#include "checker/rules/result.h"

/* The id of the net that a report is about, borrowed from `root`; or nullptr. */
const char *pnc_get_report_net_id(const json_t *root);
/* Fills an all-zero result, which the caller releases in any case. */
[[nodiscard]] bool pnc_read_report(pnc_context *context, const pnc_net *net, const json_t *root,
                                   pnc_result *result);

#endif
