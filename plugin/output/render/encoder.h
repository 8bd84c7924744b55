/* A sink that turns UTF-8 back into the encoding a document came in, and may compress it. */
#ifndef PNC_RENDER_ENCODER_H
#define PNC_RENDER_ENCODER_H

#include "base/io/decoder.h"

typedef struct pnc_compressor {
    pnc_context *context;
    pnc_sink target;
    iconv_t converter;
    struct archive *archive;

} pnc_encoder;

/* Fills an all-zero encoder and writes the byte-order mark. Each write to *sink must end on a whole
 * character. The caller closes the encoder in any case. */
[[nodiscard]] bool pnc_encoder_open(pnc_context *context, const pnc_encoding *encoding,
                                    const char *compression, pnc_sink target, pnc_encoder *encoder,
                                    pnc_sink *sink);
/* False if anything failed. */
[[nodiscard]] bool pnc_encoder_close(pnc_context *context, pnc_encoder *encoder);

#endif
