#include "pnml/write/reread.h"

#include "pnml/read/reader.h"

static bool reopen_text(pnc_context *context, const pnc_bytes *text, const pnc_encoding *encoding,
                        pnc_decoder *decoder) {
    decoder->context = context;
    decoder->encoding = *encoding;
    return pnc_source_open(context, (pnc_input){.bytes = text->items, .size = text->count},
                           &decoder->source);
}

bool pnc_reparse_text(pnc_context *context, const pnc_bytes *text, const pnc_encoding *encoding,
                      const pnc_xml_handler *handler) {
    pnc_decoder decoder = {0};
    const bool ok =
        reopen_text(context, text, encoding, &decoder) && pnc_xml_parse(&decoder, handler);
    pnc_decoder_close(&decoder);
    return ok;
}

bool pnc_reread_net(pnc_context *context, const pnc_bytes *text, const pnc_encoding *encoding,
                    const pnc_read_options *options, pnc_net **net) {
    pnc_decoder decoder = {0};
    const bool ok =
        reopen_text(context, text, encoding, &decoder) && pnc_read_net(&decoder, options, net);
    pnc_decoder_close(&decoder);
    return ok;
}
