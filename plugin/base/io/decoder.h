/* An input as UTF-8, however it was saved. libxml2 identifies the encoding, and iconv converts. The
 * two are separate since annotating edits the decoded text and encodes it again. Every reader gets
 * its text from here. */
#ifndef PNC_IO_DECODER_H
#define PNC_IO_DECODER_H

#include "base/array.h"
#include "base/io/source.h"

#include <iconv.h>

typedef struct {
    char name[48];    /* as iconv knows it */
    const char *mark; /* the byte-order mark that the input began with */
    size_t mark_length;
    bool converted; /* not UTF-8 */
} pnc_encoding;

typedef struct {
    pnc_context *context;
    pnc_source *source;
    pnc_encoding encoding;
    iconv_t converter;

} pnc_decoder;

/* Fills an all-zero decoder, which the caller closes in any case. */
[[nodiscard]] bool pnc_decoder_open(pnc_context *context, pnc_input input, pnc_decoder *decoder);
/* Reads up to `capacity` bytes, which is at least 16; *got is 0 at the end. Bytes that the encoding
 * does not allow come out as bytes that are not UTF-8, so the reader can say where they stand. */
[[nodiscard]] bool pnc_decoder_read(pnc_decoder *decoder, char *target, size_t capacity,
                                    size_t *got);
/* Appends all that is left. */
[[nodiscard]] bool pnc_decoder_read_all(pnc_decoder *decoder, pnc_bytes *text);
void pnc_decoder_close(pnc_decoder *decoder);

/* iconv_open(), with PNC_MALFORMED for an encoding that the system lacks. */
[[nodiscard]] bool pnc_open_converter(pnc_context *context, const char *to, const char *from,
                                      iconv_t *converter);

#endif
