#include "output/render/encoder.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>

static bool fail_writing(pnc_context *context) {
    return PNC_FAIL(context, PNC_UNWRITABLE, 0, "the output could not be written");
}

static la_ssize_t write_packed(struct archive *archive, void *data, const void *bytes,
                               size_t size) {
    const pnc_encoder *encoder = data;
    (void)archive;
    /* After a failure the rest is dropped, so that libarchive can still finish and free itself. */
    if (!pnc_is_stopped(encoder->context) &&
        !encoder->target.write(encoder->target.data, bytes, size))
        fail_writing(encoder->context);
    return (la_ssize_t)size;
}

static bool write_encoded(pnc_encoder *encoder, const char *bytes, size_t size) {
    constexpr int PIECE = 1 << 16;

    if (!encoder->archive)
        return !size || encoder->target.write(encoder->target.data, bytes, size) ||
               fail_writing(encoder->context);
    for (size_t at = 0; at < size; at += PIECE) {
        const size_t piece = size - at < PIECE ? size - at : PIECE;
        if (archive_write_data(encoder->archive, bytes + at, piece) < 0)
            return PNC_FAIL(encoder->context, PNC_INTERNAL, 0,
                            "the output could not be compressed");
        if (!pnc_charge_work(encoder->context, piece))
            return false;
    }
    return true;
}

static bool write_text(void *data, const void *bytes, size_t size) {
    pnc_encoder *encoder = data;
    char *in = (char *)bytes;
    if (!encoder->converter)
        return write_encoded(encoder, bytes, size);
    while (size) {
        char buffer[16384], *out = buffer;
        size_t capacity = sizeof buffer;
        if (iconv(encoder->converter, &in, &size, &out, &capacity) == (size_t)-1 && errno != E2BIG)
            return PNC_FAIL(encoder->context, PNC_INTERNAL, 0,
                            "the text does not convert back to its encoding");
        if (!write_encoded(encoder, buffer, sizeof buffer - capacity))
            return false;
    }
    return true;
}

static bool start_packing(pnc_encoder *encoder, const char *compression) {
    static const char *const known[] = {"gzip", "xz", "bzip2", "zstd"};
    size_t kind = 0;
    while (kind < PNC_LENGTH(known) && strcmp(compression, known[kind]) != 0)
        kind++;
    if (kind == PNC_LENGTH(known))
        return PNC_FAIL(encoder->context, PNC_INVALID, 0, "no such compression: '%.60s'",
                        compression);
    struct archive *archive = encoder->archive = archive_write_new();
    struct archive_entry *entry = archive_entry_new();
    bool ok = archive && entry &&
              archive_write_add_filter_by_name(archive, compression) == ARCHIVE_OK &&
              archive_write_set_format_raw(archive) == ARCHIVE_OK;
    if (ok) {
        /* No padding and no time stamp, so that equal text gives equal bytes. */
        archive_write_set_bytes_in_last_block(archive, 1);
        archive_write_set_filter_option(archive, "gzip", "timestamp", nullptr);
        archive_entry_set_filetype(entry, AE_IFREG);
        ok = archive_write_open(archive, encoder, nullptr, write_packed, nullptr) == ARCHIVE_OK &&
             archive_write_header(archive, entry) == ARCHIVE_OK;
    }
    archive_entry_free(entry);
    return ok ||
           PNC_FAIL(encoder->context, PNC_INTERNAL, 0, "libarchive cannot write %s", compression);
}

bool pnc_encoder_open(pnc_context *context, const pnc_encoding *encoding, const char *compression,
                      pnc_sink target, pnc_encoder *encoder, pnc_sink *sink) {
    encoder->context = context;
    encoder->target = target;
    *sink = (pnc_sink){write_text, encoder};
    return (!compression || start_packing(encoder, compression)) &&
           (!encoding->converted ||
            pnc_open_converter(context, encoding->name, "UTF-8", &encoder->converter)) &&
           write_encoded(encoder, encoding->mark, encoding->mark_length);
}

bool pnc_encoder_close(pnc_context *context, pnc_encoder *encoder) {
    if (encoder->converter)
        iconv_close(encoder->converter);

    if (encoder->archive && archive_write_free(encoder->archive) != ARCHIVE_OK)
        pnc_set_error(context, PNC_INTERNAL, 0, "the output could not be compressed");
    return !pnc_is_stopped(context);
}

pnc_status pnc_compressor_new(pnc_context *context, const char *compression, pnc_sink target,
                              pnc_compressor **compressor, pnc_sink *sink) {
    pnc_begin_call(context);
    if (!PNC_NEW(context, *compressor, 1))
        return pnc_end_call(context, false);
    if (pnc_encoder_open(context, &(pnc_encoding){.mark = ""}, compression, target, *compressor,
                         sink))
        return PNC_OK;
    const pnc_status status = pnc_compressor_finish(*compressor);
    *compressor = nullptr;
    return status;
}

pnc_status pnc_compressor_finish(pnc_compressor *compressor) {
    pnc_context *context = compressor->context;
    const bool ok = pnc_encoder_close(context, compressor);
    pnc_free(compressor);
    return pnc_end_call(context, ok);
}
