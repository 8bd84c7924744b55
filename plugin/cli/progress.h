/* The progress line, where standard error is a terminal. */
#ifndef PNC_CLI_PROGRESS_H
#define PNC_CLI_PROGRESS_H

#include "pncycle.h"

/* Shows or replaces the progress line. `progress` may be nullptr; `done` and `total` count models.
 */
void show_progress(const char *model, size_t done, size_t total, const pnc_progress *progress,
                   size_t decided, size_t transitions);
/* Whether a file descriptor is a terminal that understands escape sequences. */
bool is_smart_terminal(int file);

#endif
