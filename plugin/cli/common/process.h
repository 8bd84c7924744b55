/* The clock, signals and whole writes. */
#ifndef PNC_COMMON_PROCESS_H
#define PNC_COMMON_PROCESS_H

#include <signal.h>
#include <stddef.h>

/* On a clock that never goes back. Safe in a signal handler. */
double get_monotonic_seconds(void);
/* Writes everything, also to a descriptor that does not block. Safe in a signal handler. */
[[nodiscard]] bool write_all_bytes(int file, const void *bytes, size_t size);
/* Holds back every signal while data that a handler reads is changed. Returns the former mask. */
sigset_t block_signals(void);

#endif
