/* The bytes of an input, unpacked. The content decides how, never the name. */
#ifndef PNC_IO_SOURCE_H
#define PNC_IO_SOURCE_H

#include "base/context.h"

typedef struct pnc_source pnc_source;

/* The caller closes *source in any case. */
[[nodiscard]] bool pnc_source_open(pnc_context *context, pnc_input input, pnc_source **source);
/* Shows at least `requested` bytes (up to a few thousand), or all that are left, without taking
 * them. The end is reported only once every enclosing archive has been read and found whole. */
[[nodiscard]] bool pnc_source_peek(pnc_source *source, size_t requested, const char **bytes,
                                   size_t *size);
void pnc_source_take(pnc_source *source, size_t size);
/* A guess at the number of bytes. */
uint64_t pnc_source_likely_size(const pnc_source *source);
/* Whether the bytes are one member of an archive. */
bool pnc_source_is_member(const pnc_source *source);
void pnc_source_close(pnc_source *source);

#endif
