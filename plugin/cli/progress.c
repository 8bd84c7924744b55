#include "cli/progress.h"

#include "cli/common/console.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static constexpr int MAX_PROGRESS_NAME = 24;

bool is_smart_terminal(int file) {
    const char *kind = getenv("TERM");
    return isatty(file) && !(kind && strcmp(kind, "dumb") == 0);
}

void show_progress(const char *model, size_t done, size_t total, const pnc_progress *progress,
                   size_t decided, size_t transitions) {
    char count[48] = "", work[96] = "", markings[48] = "", raw[256];
    if (!is_smart_terminal(STDERR_FILENO))
        return;
    /* A line that wraps could not be taken back, so it shows only the end of the name. */
    const size_t length = strlen(model);
    model += length > MAX_PROGRESS_NAME ? length - MAX_PROGRESS_NAME : 0;
    while ((*model & 0xC0) == 0x80)
        model++;
    if (total > 1)
        (void)snprintf(count, sizeof count, "[%zu/%zu] ", done, total);
    if (progress && progress->markings)
        (void)snprintf(markings, sizeof markings, ", %" PRIu64 " markings", progress->markings);
    if (progress && transitions)
        (void)snprintf(work, sizeof work, ": %zu of %zu transitions settled, %.0f s", decided,
                       transitions, progress->seconds);
    else if (progress)
        (void)snprintf(work, sizeof work, ": %s, %.0f s%s", progress->phase, progress->seconds,
                       markings);
    (void)snprintf(raw, sizeof raw, "%s%s%s", count, model, work);
    print_transient_message(raw);
}
