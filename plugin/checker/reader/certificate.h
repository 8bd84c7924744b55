/* Reads the certificate of a stored report, and the sets that it proves. */
#ifndef PNC_READER_CERTIFICATE_H
#define PNC_READER_CERTIFICATE_H

#include "checker/reader/values.h"

/* For a result that has its question and its verdict. */
[[nodiscard]] bool pnc_load_certificate(const pnc_loader *l, const json_t *root,
                                        pnc_result *result);

#endif
