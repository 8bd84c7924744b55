#include "cli/common/process.h"

#include <errno.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

double get_monotonic_seconds(void) {
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

bool write_all_bytes(int file, const void *bytes, size_t size) {
    for (const char *next = bytes; size;) {
        const ssize_t written = write(file, next, size);
        if (written < 0 && errno == EAGAIN)
            (void)poll(&(struct pollfd){file, POLLOUT, 0}, 1, -1);
        else if (written < 0 && errno != EINTR)
            return false;
        next += written > 0 ? written : 0;
        size -= written > 0 ? (size_t)written : 0;
    }
    return true;
}

sigset_t block_signals(void) {
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    return before;
}
