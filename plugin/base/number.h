/* Counts of tokens and weights, as people and their programs write them. */
#ifndef PNC_BASE_NUMBER_H
#define PNC_BASE_NUMBER_H

#include "base/integer.h"

typedef enum { PNC_INTEGRAL, PNC_NOT_INTEGRAL, PNC_AMBIGUOUS, PNC_TOO_LONG } pnc_number_kind;

/* Reads a whole number from 0 up, exactly: 12, +12, 12.0 or 1.2E1. In 12.000 the point may separate
 * thousands, so that is ambiguous. */
pnc_number_kind pnc_read_integer(const char *text, size_t length, uint64_t max_digits,
                                 pnc_int *number);
/* The same with blank space around. Otherwise fails with `status` and a message that begins with
 * `what` and the quoted `owner`. */
[[nodiscard]] bool pnc_parse_count(pnc_context *context, pnc_status status, unsigned long line,
                                   const char *what, const char *owner, const char *text,
                                   size_t length, pnc_int *count);

#endif
