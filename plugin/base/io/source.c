/* A source is a stack of layers: a file or memory at the bottom, then each packing in turn. */
#include "base/io/source.h"

#include "base/io/archive.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

static constexpr int BLOCK = 1 << 16;
static constexpr int MAX_LAYERS = 4;
static constexpr int SIGNATURE_BYTES = 512;

typedef enum { PLAIN, GZIP, COMPRESSED, ARCHIVE } packing;

struct pnc_source {
    pnc_context *context;
    pnc_source *below;
    packing kind;
    int file; /* at the bottom; -1 for memory */
    bool owns_file;
    pnc_archive *archive;
    z_stream zlib;
    bool in_gzip_member, ended;
    uint64_t total;
    char *buffer;
    const char *next;
    size_t available;
};

/* Layers read each other, to a depth of MAX_LAYERS. */
// NOLINTBEGIN(misc-no-recursion)

static bool fail_system(pnc_context *context, const char *what) {
    char cause[128] = "";
    (void)strerror_r(errno, cause, sizeof cause);
    return PNC_FAIL(context, PNC_UNREADABLE, 0, "%s: %s", what, cause);
}

/* zlib, because libarchive does not verify gzip's checksum. */
static bool read_gzip(pnc_source *source, char *target, size_t capacity, size_t *got) {
    z_stream *zlib = &source->zlib;
    zlib->next_out = (Bytef *)target;
    zlib->avail_out = (uInt)capacity;
    while (zlib->avail_out == capacity) {
        const char *bytes = nullptr;
        size_t size = 0;
        if (!pnc_source_peek(source->below, 1, &bytes, &size))
            return false;
        if (!source->in_gzip_member && (!size || !bytes[0]))
            break; /* the end, or padding */
        zlib->next_in = (const Bytef *)bytes;
        zlib->avail_in = (uInt)size;
        const int status = inflate(zlib, Z_NO_FLUSH);
        pnc_source_take(source->below, size - zlib->avail_in);
        source->in_gzip_member = status != Z_STREAM_END;
        if (status == Z_STREAM_END ? inflateReset(zlib) != Z_OK : status != Z_OK)
            return pnc_fail_unpacking(source->context, status == Z_MEM_ERROR, zlib->msg);
    }
    *got = capacity - zlib->avail_out;
    return true;
}

/* A pipe can stall for ever, so this polls the context's budget while it waits. */
static bool wait_for_input(const pnc_source *source) {
    constexpr int POLL_MILLISECONDS = 50;
    while (poll(&(struct pollfd){source->file, POLLIN, 0}, 1, POLL_MILLISECONDS) <= 0)
        if (!pnc_poll_budget(source->context))
            return false;
    return true;
}

static bool read_file(pnc_source *source, char *target, size_t capacity, size_t *got) {
    ssize_t size = -1;
    while (size < 0) {
        if (!wait_for_input(source))
            return false;
        size = read(source->file, target, capacity);
        if (size < 0 && errno != EAGAIN && errno != EINTR)
            return fail_system(source->context, "cannot read");
    }
    *got = (size_t)size;
    return true;
}

static bool drain_source(pnc_source *source) {
    const char *bytes = nullptr;
    for (size_t size = 1; source && size; pnc_source_take(source, size))
        if (!pnc_source_peek(source, 1, &bytes, &size))
            return false;
    return true;
}

bool pnc_source_peek(pnc_source *source, size_t requested, const char **bytes, size_t *size) {
    while (source->available < requested && !source->ended) {
        if (source->available)
            memmove(source->buffer, source->next, source->available);
        source->next = source->buffer;
        char *target = source->buffer + source->available;
        const size_t capacity = BLOCK - source->available;
        size_t got = 0;
        const bool ok = source->kind == PLAIN ? read_file(source, target, capacity, &got)
                        : source->kind == GZIP
                            ? read_gzip(source, target, capacity, &got)
                            : pnc_archive_read(source->archive, target, capacity, &got);
        source->available += got;
        source->total += got;
        source->ended = !got;
        if (!ok || !pnc_size_is_allowed(source->context, source->total) ||
            !pnc_charge_work(source->context, got / 2) ||
            (source->ended && !drain_source(source->below)))
            return false;
    }
    *bytes = source->next;
    *size = source->available < BLOCK ? source->available : BLOCK;
    return true;
}

// NOLINTEND(misc-no-recursion)

void pnc_source_take(pnc_source *source, size_t size) {
    source->next += size;
    source->available -= size;
}

/* The oldest tar has no magic, and any tar begins with a name, which may look like other magic. So
 * the header's checksum decides: the sum of its bytes, with blanks in the place of the sum. */
static bool is_tar(const char *bytes, size_t size) {
    constexpr int HEADER = 512;
    constexpr int FIELD = 148;
    constexpr int WIDTH = 8;

    char field[WIDTH + 1] = "", *end = nullptr;
    long plain = 0, with_sign = 0;
    if (size < HEADER || !memchr(bytes, '\0', HEADER))
        return false;
    memcpy(field, bytes + FIELD, WIDTH);
    for (size_t i = 0; i < HEADER; i++) {
        const int byte = i >= FIELD && i < FIELD + WIDTH ? ' ' : (unsigned char)bytes[i];
        plain += byte;
        with_sign += byte < 128 ? byte : byte - 256;
    }
    const long stated = strtol(field, &end, 8);
    return end != field && (stated == plain || stated == with_sign);
}

/* Zstandard's frames to be skipped have sixteen magic numbers. */
static bool is_skippable_frame(const char *bytes, size_t size) {
    return size >= 4 && (bytes[0] & 0xF0) == 0x50 && memcmp(bytes + 1, "\x2A\x4D\x18", 3) == 0;
}

/* libarchive detects formats only on a stream that it has taken over. But gzip must go to zlib, and
 * a plain file is read without a copy. */
static packing detect_format(const char *bytes, size_t size) {
    static const struct {
        size_t offset, length;
        const char *signature;
        packing kind;
    } signatures[] = {
        {0, 2, "\x1F\x8B", GZIP},       {0, 5, "\xFD\x37zXZ", COMPRESSED},
        {4, 6, "1AY&SY", COMPRESSED},   {0, 4, "\x28\xB5\x2F\xFD", COMPRESSED},
        {0, 5, "LZIP\1", COMPRESSED},   {0, 3, "\x5D\0\0", COMPRESSED},
        {0, 2, "\x1F\x9D", COMPRESSED}, {0, 4, "PK\3\4", ARCHIVE},
        {0, 4, "PK\5\6", ARCHIVE},      {0, 4, "PK\7\10", ARCHIVE},
        {0, 8, "PK00PK\3\4", ARCHIVE},  {257, 6, "ustar\0", ARCHIVE},
        {257, 8, "ustar  \0", ARCHIVE},
    };

    if (is_tar(bytes, size))
        return ARCHIVE;
    for (size_t i = 0; i < PNC_LENGTH(signatures); i++)
        if (size >= signatures[i].offset + signatures[i].length &&
            memcmp(bytes + signatures[i].offset, signatures[i].signature, signatures[i].length) ==
                0)
            return signatures[i].kind;
    return is_skippable_frame(bytes, size) ? COMPRESSED : PLAIN;
}

static bool supply_block(void *source, const char **bytes, size_t *size) {
    if (!pnc_source_peek(source, 1, bytes, size))
        return false;
    pnc_source_take(source, *size);
    return true;
}

static bool start_unpacking(pnc_source *source) {
    if (source->kind == GZIP)
        return inflateInit2(&source->zlib, 16 + MAX_WBITS) == Z_OK ||
               pnc_fail_unpacking(source->context, true, nullptr);
    return pnc_archive_open(source->context, supply_block, source->below, source->kind == ARCHIVE,
                            &source->archive);
}

static bool reject_lfs_pointer(pnc_context *context, const char *bytes, size_t size) {
    static const char pointer[] = "version https://git-lfs";
    return size < strlen(pointer) || memcmp(bytes, pointer, strlen(pointer)) != 0 ||
           PNC_FAIL(
               context, PNC_MALFORMED, 1,
               "this is a Git LFS pointer, not the file itself; fetch that with `git lfs pull`");
}

static bool open_path(pnc_source *source, const char *path) {
    struct stat status;
    source->owns_file = strcmp(path, "-") != 0;
    /* O_NONBLOCK, since opening a FIFO would wait for its writer. */
    source->file = source->owns_file ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : STDIN_FILENO;
    if (source->file < 0 || fstat(source->file, &status) != 0)
        return fail_system(source->context, "cannot open");
    if (!source->owns_file || !S_ISDIR(status.st_mode))
        return pnc_size_is_allowed(source->context, (uint64_t)status.st_size);
    const int directory = source->file;
    source->file = openat(directory, "model.pnml", O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    const bool ok = source->file >= 0 || fail_system(source->context, "cannot open its model.pnml");
    close(directory);
    return ok;
}

static bool add_layer(pnc_context *context, packing kind, pnc_source **top) {
    pnc_source *layer = nullptr;
    if (!PNC_NEW(context, layer, 1))
        return false;
    *layer = (pnc_source){.context = context, .below = *top, .kind = kind, .file = -1};
    *top = layer;
    layer->next = layer->buffer = pnc_reallocate_memory(context, nullptr, 0, BLOCK);
    return layer->buffer;
}

bool pnc_source_open(pnc_context *context, pnc_input input, pnc_source **source) {
    *source = nullptr;
    context->progress.phase = "reading";
    if (!input.bytes && !input.path)
        return PNC_FAIL(context, PNC_INVALID, 0, "the input has neither a path nor bytes");
    if (!add_layer(context, PLAIN, source) ||
        !(input.bytes ? pnc_size_is_allowed(context, input.size) : open_path(*source, input.path)))
        return false;
    if (input.bytes) {
        (*source)->next = input.bytes;
        (*source)->available = input.size;
        (*source)->ended = true;
    }
    for (size_t layers = 1;; layers++) {
        const char *bytes = nullptr;
        size_t size = 0;
        if (!pnc_source_peek(*source, SIGNATURE_BYTES, &bytes, &size))
            return false;
        const packing kind = detect_format(bytes, size);
        if (kind == PLAIN)
            return reject_lfs_pointer(context, bytes, size);
        if (layers == MAX_LAYERS)
            return PNC_FAIL(context, PNC_LIMIT, 0, "archive nesting depth exceeds the limit of %d",
                            MAX_LAYERS - 1);
        if (!add_layer(context, kind, source) || !start_unpacking(*source))
            return false;
    }
}

uint64_t pnc_source_likely_size(const pnc_source *source) {
    constexpr int USUAL_PACKING = 16;
    struct stat status;
    uint64_t factor = 1;
    for (; source->below; source = source->below)
        factor = USUAL_PACKING;
    if (source->file < 0)
        return factor * source->available;
    /* A pipe that was full probably has more. */
    return fstat(source->file, &status) == 0 && S_ISREG(status.st_mode)
               ? factor * (uint64_t)status.st_size
           : source->total >= BLOCK / 2 ? UINT64_MAX
                                        : factor * source->total;
}

bool pnc_source_is_member(const pnc_source *source) {
    while (source && source->kind != ARCHIVE)
        source = source->below;
    return source;
}

void pnc_source_close(pnc_source *source) {
    while (source) {
        pnc_source *below = source->below;
        if (source->kind == GZIP)
            inflateEnd(&source->zlib);
        pnc_archive_close(source->archive);
        if (source->owns_file && source->file >= 0)
            close(source->file);
        pnc_free(source->buffer);
        pnc_free(source);
        source = below;
    }
}
