#include "base/thread.h"

#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

static constexpr int TIGHT_BUDGET = 64 << 20;

/* libxml2 crashes in a thread that has its stack, and no memory beside. */
static bool has_address_space(void) {
    void *capacity = mmap(nullptr, TIGHT_BUDGET, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return capacity != MAP_FAILED && munmap(capacity, TIGHT_BUDGET) == 0;
}

bool pnc_may_use_thread(const pnc_context *context) {
    return !context->without_threads && (!context->bytes || context->bytes >= TIGHT_BUDGET) &&
           sysconf(_SC_NPROCESSORS_ONLN) > 1 && has_address_space();
}

bool pnc_start_thread(pnc_context *context, pthread_t *thread, void *(*run)(void *), void *data) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const bool started = pthread_create(thread, nullptr, run, data) == 0;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    context->has_used_thread |= started;
    return started;
}
