/* Reads one JSON document with Jansson, within the context's limits. */
#ifndef PNC_IO_JSON_H
#define PNC_IO_JSON_H

#include "base/context.h"

#include <jansson.h>

/* The caller releases *root in any case. A string may be as long as 16 MB, as an id, or as
 * `digits`. */
[[nodiscard]] bool pnc_parse_json(pnc_context *context, pnc_input input, uint64_t digits,
                                  json_t **root);

#endif
