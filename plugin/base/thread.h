/* A second thread for the length of one call. */
#ifndef PNC_BASE_THREAD_H
#define PNC_BASE_THREAD_H

#include "base/context.h"

#include <pthread.h>

/* Whether the context allows one, its memory budget has capacity for one, and there is a core for
 * it.
 */
[[nodiscard]] bool pnc_may_use_thread(const pnc_context *context);
/* The thread takes no signal. False if the system has none to give. */
[[nodiscard]] bool pnc_start_thread(pnc_context *context, pthread_t *thread, void *(*run)(void *),
                                    void *data);

#endif
