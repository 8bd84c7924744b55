/* A certificate as JSON.  */
#ifndef PNC_REPORT_CERTIFICATE_JSON_H
#define PNC_REPORT_CERTIFICATE_JSON_H

#include "net/util/net_json.h"
#include "output/result/diagnostics.h"

void pnc_json_write_certificate(pnc_output *out, const pnc_result *result);
/* A run, as a list of phases. */
void pnc_json_write_run(pnc_output *out, const char *key, const pnc_net *net, const pnc_run *run);

#endif
