/* Unpacks with libarchive: one compressed stream, or the net in a tar or zip archive. That is its
 * model.pnml or, without one, its only net. */
#ifndef PNC_IO_ARCHIVE_H
#define PNC_IO_ARCHIVE_H

#include "base/context.h"

typedef struct pnc_archive pnc_archive;
/* Hands over the next packed bytes; none at the end. */
typedef bool pnc_feeder(void *data, const char **bytes, size_t *size);

/* `has_members` is false for a compressed stream. The caller closes *archive in any case. */
[[nodiscard]] bool pnc_archive_open(pnc_context *context, pnc_feeder *feeder, void *data,
                                    bool has_members, pnc_archive **archive);
/* *got is 0 at the end, once no other member has turned out to be a model.pnml too. */
[[nodiscard]] bool pnc_archive_read(pnc_archive *archive, char *target, size_t capacity,
                                    size_t *got);
void pnc_archive_close(pnc_archive *archive);
/* Fails as out of memory or as damaged input. `cause` may be nullptr. */
[[nodiscard]] bool pnc_fail_unpacking(pnc_context *context, bool out_of_memory, const char *cause);

#endif
