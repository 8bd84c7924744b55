#include "cli/files.h"

#include "cli/common/console.h"
#include "cli/common/process.h"
#include "cli/progress.h"
#include "cli/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct staged {
    struct staged *earlier, *later;
    bool is_directory, is_empty;
    char *temporary; /* within `target` */
    char target[];
} staged;

/* Signal handlers read these, so signals are held back while they change. */
static staged *first, *latest, *current;
static int descriptor = -1;
static bool leads_to_terminal; /* though it was diverted */
static size_t diverted_columns;
static char shown_path[PATH_MAX];

/* The stream begins with the first write, so that a file without content stays empty. */
static struct {
    const char *compression;
    pnc_context *context;
    pnc_compressor *compressor;
    pnc_sink sink;
} packing;

bool ends_with(const char *text, const char *end) {
    return strlen(text) >= strlen(end) && strcasecmp(text + strlen(text) - strlen(end), end) == 0;
}

static const char *get_compression(const char *path) {
    static const char *const known[][2] = {
        {".gz", "gzip"}, {".xz", "xz"}, {".bz2", "bzip2"}, {".zst", "zstd"}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (ends_with(path, known[i][0]))
            return known[i][1];
    return nullptr;
}

static bool write_plainly(void *, const void *bytes, size_t size) {
    return write_all_bytes(descriptor, bytes, size);
}

static bool write_compressed(const void *bytes, size_t size) {
    if (!packing.context && (packing.context = pnc_context_new()))
        pnc_compressor_new(packing.context, packing.compression, (pnc_sink){write_plainly, nullptr},
                           &packing.compressor, &packing.sink);
    if (packing.compressor && packing.sink.write(packing.sink.data, bytes, size))
        return true;
    /* A write that failed has left its own errno. */
    if (!packing.context || pnc_context_error(packing.context)->status != PNC_UNWRITABLE)
        errno = ENOMEM;
    return false;
}

static bool end_compression(void) {
    const bool ok = !packing.compressor || pnc_compressor_finish(packing.compressor) == PNC_OK;
    if (packing.context)
        pnc_context_free(packing.context);
    memset(&packing, 0, sizeof packing);
    return ok;
}

/* Creates a directory, or a temporary file for `target`, and notes it for removal. */
static bool create_temporary_file(const char *target, bool is_directory) {
    const size_t size = strlen(target) + 1, room = size + sizeof ".pncycle-XXXXXX";
    const char *slash = strrchr(target, '/');
    staged *entry = calloc(1, sizeof *entry + size + room);
    if (!entry)
        return false;
    memcpy(entry->target, target, size);
    entry->is_directory = is_directory;
    entry->temporary = entry->target + size;
    (void)snprintf(entry->temporary, room, "%.*s.pncycle-XXXXXX",
                   slash ? (int)(slash + 1 - target) : 0, target);
    const sigset_t before = block_signals();
    const bool ok =
        is_directory ? mkdir(target, 0777) == 0 : (descriptor = mkstemp(entry->temporary)) >= 0;
    if (ok) {
        entry->earlier = latest;
        *(latest ? &latest->later : &first) = entry;
        latest = entry;
        current = is_directory ? current : entry;
    }
    sigprocmask(SIG_SETMASK, &before, nullptr);
    if (!ok)
        free(entry);
    return ok;
}

static bool end_file(void) {
    if (packing.compression && !end_compression())
        return false;
    const int file = descriptor;
    descriptor = -1;
    if (current) {
        current->is_empty = lseek(file, 0, SEEK_END) == 0;
        current = nullptr;
        if (fsync(file) != 0 && errno != EINVAL)
            return false;
    }
    return file <= STDERR_FILENO || close(file) == 0;
}

static bool open_file(const char *path) {
    struct stat old;
    char resolved[PATH_MAX];
    int stream = -1;
    bool is_open_file = false;
    if (!resolve_symlinks(path, resolved, &stream, &is_open_file))
        return false;
    /* Opening /dev/stdout again would give it an offset of its own, and fail on a socket. */
    if (stream >= 0)
        return (descriptor = fcntl(stream, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)) >= 0;
    const bool exists = stat(resolved, &old) == 0;
    if (is_open_file || (exists && !S_ISREG(old.st_mode)))
        return (descriptor = open(resolved, O_WRONLY | O_APPEND)) >= 0;
    if ((exists && access(resolved, W_OK) != 0) || !create_temporary_file(resolved, false))
        return false;
    const mode_t mask = umask(0);
    umask(mask);
    return exists ? copy_access(resolved, &old, descriptor)
                  : fchmod(descriptor, 0666 & ~mask) == 0 || errno == EPERM;
}

bool output_open(const char *path) {
    const bool standard = !path || strcmp(path, "-") == 0;
    bool ok = end_file();
    if (ok)
        (void)snprintf(shown_path, sizeof shown_path, "%s", standard ? "standard output" : path);
    if (ok && standard)
        descriptor = STDOUT_FILENO;
    ok = ok && (standard || open_file(path));
    if (ok && !standard)
        packing.compression = get_compression(path);
    if (!ok)
        output_report_error();
    return ok;
}

bool output_make_directories(const char *path) {
    char directory[PATH_MAX];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        struct stat status;
        (void)snprintf(directory, sizeof directory, "%.*s", (int)(slash - path), path);
        if (stat(directory, &status) != 0 && !create_temporary_file(directory, true)) {
            print_message("%s: cannot make the folder: %s", directory, strerror(errno));
            return false;
        }
    }
    return true;
}

bool output_is_open(void) {
    return descriptor >= 0;
}

bool output_can_be_discarded(void) {
    return current;
}

bool output_is_compressed(void) {
    return packing.compression;
}

bool output_is_smart_terminal(void) {
    return leads_to_terminal || is_smart_terminal(descriptor);
}

size_t output_get_columns(void) {
    struct winsize window = {0};
    if (diverted_columns || !isatty(descriptor))
        return diverted_columns;
    return ioctl(descriptor, TIOCGWINSZ, &window) == 0 && window.ws_col ? window.ws_col : 80;
}

void output_redirect(int file) {
    leads_to_terminal = output_is_smart_terminal();
    diverted_columns = output_get_columns();
    descriptor = file;
    packing.compression = nullptr;
}

bool output_write(const void *bytes, size_t size) {
    clear_progress();
    return packing.compression ? write_compressed(bytes, size)
                               : write_all_bytes(descriptor, bytes, size);
}

bool output_commit(void) {
    bool ok = end_file();
    const sigset_t before = block_signals();
    for (const staged *entry = first; ok && entry; entry = entry->later)
        if (!entry->is_directory)
            ok = (entry->is_empty ? unlink(entry->temporary)
                                  : rename(entry->temporary, entry->target)) == 0;
    if (ok)
        latest = nullptr;
    sigprocmask(SIG_SETMASK, &before, nullptr);
    return ok;
}

void output_discard(void) {
    for (; latest; latest = latest->earlier)
        (void)(latest->is_directory ? rmdir(latest->target) : unlink(latest->temporary));
}

void output_report_error(void) {
    print_message("%s: cannot write: %s", shown_path, strerror(errno));
}

void output_detach(void) {
    latest = current = nullptr;
    while (first) {
        staged *later = first->later;
        free(first);
        first = later;
    }
}
