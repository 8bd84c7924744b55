/* What the system does differently from what a program would expect of files. */
#ifndef PNC_CLI_SYSTEM_H
#define PNC_CLI_SYSTEM_H

#include <limits.h>
#include <stddef.h>
#include <sys/stat.h>

/* Follows a path's links to their end, which need not exist. *stream is the descriptor of this
 * process that it names, such as 1 for /dev/stdout, or else -1. *is_open_file is also true for
 * another process's. */
[[nodiscard]] bool resolve_symlinks(const char *path, char end[PATH_MAX], int *stream,
                                    bool *is_open_file);
/* Gives a new file the owner, mode, ACL and other attributes of the one that it will replace.
 * What cannot be kept is narrowed, so that nobody gains access. */
[[nodiscard]] bool copy_access(const char *path, const struct stat *old, int file);

#endif
