#include "base/io/archive.h"

#include "base/array.h"
#include "base/text.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <locale.h>
#include <stdio.h>

static constexpr int HEAD = 8192;
static constexpr int PIECE = 1 << 16;

struct pnc_archive {
    pnc_context *context;
    pnc_feeder *feeder;
    void *data;
    struct archive *reader;
    bool has_members;
    bool is_open;  /* before that, asking libarchive about its format crashes */
    locale_t utf8; /* in other locales a zip member's name may be unreadable */
    /* A stream cannot be rewound, so the first other net is kept until the end shows if it counts.
     */
    pnc_bytes kept;
    size_t nets, served;
    bool serves_kept;
    char names[2][200];
};

bool pnc_fail_unpacking(pnc_context *context, bool out_of_memory, const char *cause) {
    if (out_of_memory)
        return PNC_FAIL(context, PNC_EXHAUSTED, 0, "the system's memory ran out while unpacking");
    return PNC_FAIL(context, PNC_UNREADABLE, 0,
                    "cannot unpack: the file is truncated or damaged (%s)",
                    cause ? cause : "unexpected end");
}

/* Some of libarchive's filters call a failed allocation damage; errno knows better. */
static bool fail_archive(const pnc_archive *a) {
    const bool no_memory = errno == ENOMEM || archive_errno(a->reader) == ENOMEM;
    const char *cause = archive_error_string(a->reader);
    if (!no_memory && a->is_open && a->has_members &&
        archive_read_has_encrypted_entries(a->reader) > 0)
        return PNC_FAIL(a->context, PNC_UNREADABLE, 0,
                        "the archive is encrypted; unpack it with its password first");
    if (!no_memory && cause && strstr(cause, "nsupported"))
        return PNC_FAIL(a->context, PNC_UNREADABLE, 0,
                        "cannot unpack (%s); unpack it with another tool first", cause);
    return pnc_fail_unpacking(a->context, no_memory, cause);
}

static la_ssize_t supply_block(struct archive *reader, void *data, const void **block) {
    const char *bytes = nullptr;
    size_t size = 0;
    (void)reader;
    const pnc_archive *a = data;
    if (!a->feeder(a->data, &bytes, &size))
        return -1;
    *block = bytes;
    return (la_ssize_t)size;
}

static bool read_data(const pnc_archive *a, char *target, size_t capacity, size_t *got) {
    errno = 0;
    const la_ssize_t size = archive_read_data(a->reader, target, capacity);
    *got = size > 0 ? (size_t)size : 0;
    return size >= 0 || fail_archive(a);
}

/* Moves to the next file, and gives its path; nullptr at the end. */
static bool read_next_member(const pnc_archive *a, const char **path) {
    const locale_t former = a->utf8 ? uselocale(a->utf8) : nullptr;
    struct archive_entry *entry = nullptr;
    int status = ARCHIVE_OK;
    errno = 0;
    do
        status = archive_read_next_header(a->reader, &entry);
    while ((status == ARCHIVE_OK || status == ARCHIVE_WARN) &&
           (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry)));
    const bool found = status == ARCHIVE_OK || status == ARCHIVE_WARN;
    *path = found ? archive_entry_pathname(entry) : nullptr;
    if (former)
        uselocale(former);
    if (found && !*path)
        return PNC_FAIL(a->context, PNC_UNREADABLE, 0,
                        "the name of a member of the archive cannot be read; unpack it first");
    return found || status == ARCHIVE_EOF || fail_archive(a);
}

static const char *get_base_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && name[-1] != '/' && name[-1] != '\\')
        name--;
    return name;
}

static bool is_model(const char *path) {
    return strcmp(get_base_name(path), "model.pnml") == 0;
}

static bool contains_word(const char *text, size_t length, const char *word) {
    for (size_t i = 0; i + strlen(word) <= length; i++)
        if (pnc_starts_with_ignoring_case(text + i, word, strlen(word)))
            return true;
    return false;
}

static bool has_pnml_prefix(const char *bytes, size_t size) {
    size_t first = 0;
    while (first < size && strchr("\xEF\xBB\xBF \t\r\n", bytes[first]))
        first++;
    return first < size && bytes[first] == '<' &&
           (contains_word(bytes, size, "<pnml") || contains_word(bytes, size, ":pnml"));
}

/* Counts a member that is a net by its name or its first bytes, and keeps the first such one. */
static bool inspect_member(pnc_archive *a, const char *path) {
    char head[HEAD];
    size_t size = 0, got = 1;
    const char *name = get_base_name(path), *dot = strrchr(name, '.');
    if (strncmp(name, "._", 2) == 0)
        return true; /* macOS keeps a file's attributes there */
    for (; got && size < sizeof head; size += got) {
        const la_ssize_t more = archive_read_data(a->reader, head + size, sizeof head - size);
        got = more > 0 ? (size_t)more : 0; /* what cannot be read matters only if it is the net */
    }
    if (!(dot && pnc_equals_ignoring_case(dot, ".pnml")) &&
        !contains_word(name, strlen(name), ".pnml.gz") && !has_pnml_prefix(head, size))
        return true;
    if (a->nets < 2)
        (void)snprintf(a->names[a->nets], sizeof *a->names, "%s", path);
    if (a->nets++)
        return true;
    bool ok = (archive_read_has_encrypted_entries(a->reader) <= 0 || fail_archive(a)) &&
              pnc_append_bytes(a->context, &a->kept, head, size);
    for (got = 1; ok && got; a->kept.count += got)
        ok = pnc_size_is_allowed(a->context, a->kept.count) && pnc_charge_work(a->context, PIECE) &&
             PNC_RESERVE(a->context, a->kept, PIECE) &&
             read_data(a, a->kept.items + a->kept.count, PIECE, &got);
    return ok;
}

static bool find_net(pnc_archive *a) {
    for (const char *path = nullptr; read_next_member(a, &path);) {
        if (path && (!a->has_members || is_model(path)))
            return true;
        if (path && !inspect_member(a, path))
            return false;
        if (path)
            continue;
        a->serves_kept = a->nets == 1;
        if (a->nets > 1)
            return PNC_FAIL(a->context, PNC_UNREADABLE, 0,
                            "the archive has no model.pnml, and %zu other nets ('%s', '%s'); "
                            "unpack the one you mean",
                            a->nets, a->names[0], a->names[1]);
        errno = 0;
        return a->nets || (archive_read_has_encrypted_entries(a->reader) > 0
                               ? fail_archive(a)
                               : PNC_FAIL(a->context, PNC_UNREADABLE, 0,
                                          "the archive has no model.pnml, and no other net"));
    }
    return false;
}

bool pnc_archive_open(pnc_context *context, pnc_feeder *feeder, void *data, bool has_members,
                      pnc_archive **archive) {
    if (!PNC_NEW(context, *archive, 1))
        return false;
    pnc_archive *a = *archive;
    a->context = context;
    a->feeder = feeder;
    a->data = data;
    a->has_members = has_members;
    if (!(a->reader = archive_read_new()))
        return pnc_fail_unpacking(context, true, nullptr);
    if (has_members) {
        a->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
        a->utf8 = a->utf8 ? a->utf8 : newlocale(LC_CTYPE_MASK, "en_US.UTF-8", nullptr);
        archive_read_support_format_tar(a->reader);
        archive_read_support_format_zip_streamable(a->reader);
    } else {
        archive_read_support_filter_xz(a->reader);
        archive_read_support_filter_lzip(a->reader);
        archive_read_support_filter_lzma(a->reader);
        archive_read_support_filter_compress(a->reader);
        archive_read_support_filter_bzip2(a->reader);
        archive_read_support_filter_zstd(a->reader);
        archive_read_support_format_raw(a->reader);
    }
    errno = 0;
    a->is_open = archive_read_open(a->reader, a, nullptr, supply_block, nullptr) == ARCHIVE_OK;
    return (a->is_open || fail_archive(a)) && find_net(a);
}

bool pnc_archive_read(pnc_archive *a, char *target, size_t capacity, size_t *got) {
    if (a->serves_kept) {
        *got = a->kept.count - a->served < capacity ? a->kept.count - a->served : capacity;
        memcpy(target, a->kept.items + a->served, *got);
        a->served += *got;
        return true;
    }
    if (!read_data(a, target, capacity, got))
        return false;
    for (const char *path = ""; !*got && a->has_members && path;) {
        if (!read_next_member(a, &path))
            return false;
        if (path && is_model(path))
            return PNC_FAIL(a->context, PNC_UNREADABLE, 0,
                            "the archive holds more than one model.pnml; unpack it first");
    }
    return true;
}

void pnc_archive_close(pnc_archive *a) {
    if (!a)
        return;
    archive_read_free(a->reader);
    if (a->utf8)
        freelocale(a->utf8);
    pnc_free(a->kept.items);
    pnc_free(a);
}
