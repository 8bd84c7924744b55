#include "base/io/decoder.h"

#include "base/text.h"

#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <stdio.h>
#include <string.h>

static constexpr int HEAD = 4096;
static constexpr int MAX_CHARACTER = 8;

static void record_error(void *data, xmlError *error) {
    pnc_context *context = data;
    if (error->code == XML_ERR_NO_MEMORY)
        pnc_set_error(context, PNC_EXHAUSTED, 0, "the system's memory ran out while reading");
    else if (error->code == XML_ERR_UNSUPPORTED_ENCODING)
        pnc_set_error(context, PNC_MALFORMED, 1, "<?xml?> declares the unknown encoding '%.60s'",
                      error->str1 ? error->str1 : "");
}

/* Stops the parser after the XML declaration, by which it has chosen an encoding. */
static void record_encoding(void *data) {
    xmlParserCtxt *parser = data;
    pnc_encoding *encoding = parser->_private;
    const xmlCharEncodingHandler *handler = parser->input->buf->encoder;
    if (handler)
        (void)snprintf(encoding->name, sizeof encoding->name, "%s", handler->name);
    encoding->converted = handler;
    xmlStopParser(parser);
}

static bool get_encoding_from_parser(pnc_decoder *decoder, const char *bytes, size_t size) {
    const xmlStructuredErrorFunc former_handler = xmlStructuredError;
    void *former_data = xmlStructuredErrorContext;
    xmlSAXHandler sax = {.initialized = XML_SAX2_MAGIC, .startDocument = record_encoding};
    xmlSetStructuredErrorFunc(decoder->context, record_error);
    xmlParserCtxt *parser = xmlCreatePushParserCtxt(&sax, nullptr, nullptr, 0, nullptr);
    if (parser) {
        parser->_private = &decoder->encoding;
        (void)xmlParseChunk(parser, bytes, (int)size, false);
        xmlFreeParserCtxt(parser);
    }
    xmlSetStructuredErrorFunc(former_data, former_handler);
    return !pnc_is_stopped(decoder->context);
}

/* An annotated file is written in its declared encoding. If that changes ASCII, as UTF-7 does, no
 * parser could read the declaration again. */
static bool check_preserves_ascii(pnc_context *context, const char *name) {
    char sample[] = "<?xml version='1.0'?>\n", written[8 * sizeof sample] = "";
    char *in = sample, *out = written;
    size_t left = strlen(sample), capacity = sizeof written - 1;
    iconv_t converter = nullptr;
    if (!pnc_open_converter(context, name, "UTF-8", &converter))
        return false;
    iconv(converter, &in, &left, &out, &capacity);
    iconv_close(converter);
    return strcmp(sample, written) == 0 ||
           PNC_FAIL(context, PNC_MALFORMED, 1,
                    "<?xml?> declares the encoding %s, but the file is not saved in it; correct "
                    "the declaration",
                    name);
}

static bool identify_encoding(pnc_decoder *decoder, const char *bytes, size_t size) {
    /* libxml2 2.9 lets a stale declaration override a byte-order mark, and knows none for UTF-32.
     */
    static const pnc_encoding marked[] = {
        {"UTF-8", "\xEF\xBB\xBF", 3, false},   {"UTF-32LE", "\xFF\xFE\0\0", 4, true},
        {"UTF-32BE", "\0\0\xFE\xFF", 4, true}, {"UTF-16LE", "\xFF\xFE", 2, true},
        {"UTF-16BE", "\xFE\xFF", 2, true},
    };
    for (size_t i = 0; i < PNC_LENGTH(marked); i++)
        if (size >= marked[i].mark_length &&
            memcmp(bytes, marked[i].mark, marked[i].mark_length) == 0) {
            decoder->encoding = marked[i];
            return true;
        }
    decoder->encoding = (pnc_encoding){"UTF-8", "", 0, false};
    while (size && pnc_is_space(*bytes))
        bytes++, size--;
    if (!get_encoding_from_parser(decoder, bytes, size < HEAD ? size : HEAD))
        return false;
    return !decoder->encoding.converted || memcmp(bytes, "<?", 2) != 0 ||
           check_preserves_ascii(decoder->context, decoder->encoding.name);
}

bool pnc_open_converter(pnc_context *context, const char *to, const char *from,
                        iconv_t *converter) {
    iconv_t opened = iconv_open(to, from);
    if ((intptr_t)opened == -1)
        return PNC_FAIL(context, PNC_MALFORMED, 1, "<?xml?> declares the unknown encoding '%s'",
                        strcmp(to, "UTF-8") == 0 ? from : to);
    *converter = opened;
    return true;
}

bool pnc_decoder_open(pnc_context *context, pnc_input input, pnc_decoder *decoder) {
    const char *bytes = nullptr;
    size_t size = 0;
    decoder->context = context;

    if (!pnc_source_open(context, input, &decoder->source) ||
        !pnc_source_peek(decoder->source, HEAD, &bytes, &size) ||
        !identify_encoding(decoder, bytes, size))
        return false;
    pnc_source_take(decoder->source, decoder->encoding.mark_length);
    return !decoder->encoding.converted ||
           pnc_open_converter(context, "UTF-8", decoder->encoding.name, &decoder->converter);
}

bool pnc_decoder_read(pnc_decoder *decoder, char *target, size_t capacity, size_t *got) {
    const char *bytes = nullptr;
    size_t size = 0;
    do {
        if (!pnc_source_peek(decoder->source, MAX_CHARACTER, &bytes, &size))
            return false;
        if (!decoder->converter || !size) {
            *got = size < capacity ? size : capacity;
            memcpy(target, bytes, *got);
            pnc_source_take(decoder->source, *got);
            break;
        }
        char *in = (char *)bytes, *out = target;
        size_t in_left = size, out_left = capacity;
        if (iconv(decoder->converter, &in, &in_left, &out, &out_left) == (size_t)-1 &&
            in_left == size) {
            *out++ = '\xFF';
            in_left--;
        }

        pnc_source_take(decoder->source, size - in_left);
        *got = (size_t)(out - target);
    } while (!*got);
    return pnc_charge_work(decoder->context, *got / 4);
}

bool pnc_decoder_read_all(pnc_decoder *decoder, pnc_bytes *text) {
    for (size_t got = 1; got; text->count += got)
        if (!PNC_RESERVE(decoder->context, *text, HEAD) ||
            !pnc_decoder_read(decoder, text->items + text->count, text->capacity - text->count,
                              &got))
            return false;
    return pnc_append_bytes(decoder->context, text, "", 0);
}

void pnc_decoder_close(pnc_decoder *decoder) {
    if (decoder->converter)
        iconv_close(decoder->converter);
    pnc_source_close(decoder->source);
    decoder->converter = nullptr;
    decoder->source = nullptr;
}
