#include "cli/system.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#elif defined __APPLE__
#include <copyfile.h>
#include <fcntl.h>
#endif

static constexpr int MAX_LINKS = 40;

static bool is_same_directory(const char *real, const char *other) {
    char resolved[PATH_MAX];
    return realpath(other, resolved) && strcmp(real, resolved) == 0;
}

bool resolve_symlinks(const char *path, char end[PATH_MAX], int *stream, bool *is_open_file) {
    char directory[PATH_MAX], real[PATH_MAX], link[PATH_MAX];
    *stream = -1;
    int length = snprintf(end, PATH_MAX, "%s", path);
    for (int links = 0; links < MAX_LINKS && length < PATH_MAX; links++) {
        const char *slash = strrchr(end, '/'), *name = slash ? slash + 1 : end;
        (void)snprintf(directory, sizeof directory, "%.*s.", (int)(name - end), end);
        if (!realpath(directory, real))
            return false;
        const bool is_number = *name && strlen(name) < 10 && !name[strspn(name, "0123456789")];
        if (is_number &&
            (is_same_directory(real, "/dev/fd") || is_same_directory(real, "/proc/self/fd") ||
             is_same_directory(real, "/proc/thread-self/fd")))
            *stream = (int)strtol(name, nullptr, 10);
        *is_open_file = *stream >= 0 || (is_number && strncmp(real, "/proc/", 6) == 0);
        const ssize_t size = *is_open_file ? -1 : readlink(end, link, sizeof link - 1);
        if (size < 0)
            return true;
        link[size] = '\0';
        length = snprintf(end, PATH_MAX, "%s%s%s", *link == '/' ? "" : real,
                          *link == '/' ? "" : "/", link);
    }
    errno = length < PATH_MAX ? ELOOP : ENAMETOOLONG;
    return false;
}

/* False if the file had an ACL that the new one did not get. */
static bool copy_attributes(const char *path, int file) {
#ifdef __linux__
    static const char acl[] = "system.posix_acl_access";
    static char names[1 << 16], value[1 << 16];
    const ssize_t length = listxattr(path, names, sizeof names);
    /* The directory's default ACL may have given the new file one. */
    bool kept = fremovexattr(file, acl) == 0 || errno == ENODATA || errno == ENOTSUP;
    for (const char *name = names; name < names + (length > 0 ? length : 0);
         name += strlen(name) + 1) {
        const ssize_t size = getxattr(path, name, value, sizeof value);
        if (size < 0 || fsetxattr(file, name, value, (size_t)size, 0) != 0)
            kept &= strncmp(name, "system.", 7) != 0;
    }
    return kept;
#elif defined __APPLE__
    const int old = open(path, O_RDONLY);
    const bool kept = old >= 0 && fcopyfile(old, file, nullptr, COPYFILE_ACL | COPYFILE_XATTR) == 0;
    close(old);
    return kept;
#else
    (void)path, (void)file;
    return true;
#endif
}

bool copy_access(const char *path, const struct stat *old, int file) {
    mode_t mode = old->st_mode & 07777;
    /* Only root may give a file away, so the owner is kept where that is possible. */
    const bool owner_kept = fchown(file, old->st_uid, old->st_gid) == 0;
    const bool group_kept = owner_kept || fchown(file, (uid_t)-1, old->st_gid) == 0;
    if (!owner_kept)
        mode &= ~(mode_t)(S_ISUID | S_ISGID);
    /* With an ACL the group's bits are its mask, and would be the group's own without it. */
    if (!copy_attributes(path, file) || !group_kept)
        mode &= ~(mode_t)S_IRWXG;
    return fchmod(file, mode) == 0 || errno == EPERM;
}
