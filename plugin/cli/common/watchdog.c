#include "cli/common/watchdog.h"

#include "cli/common/process.h"

#include <errno.h>
#include <gmp.h>
#include <inttypes.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static constexpr int TICK_MICROSECONDS = 4000;
static constexpr int GRACE_BYTES = 1 << 19;

static const double grace_seconds = 0.3;

typedef enum { OUT_OF_TIME, OUT_OF_BUDGET, OUT_OF_MEMORY, CAUSE_COUNT } cause;

/* Written ahead, because a signal handler can format nothing. */
typedef struct {
    char text[32768];
    size_t length;
} last_words;

static last_words words[CAUSE_COUNT];

static watchdog_owner owner;
static double budget; /* in seconds */
static volatile sig_atomic_t watching;
static double deadline;
static size_t max_bytes;

[[noreturn]] static void abort_job(cause why) {
    _exit(owner.end(owner.data, watching ? words[why].text : nullptr, words[why].length));
}

static void on_tick(int signal_number) {
    const int saved = errno;
    (void)signal_number;
    if (watching && deadline > 0 && get_monotonic_seconds() > deadline)
        abort_job(OUT_OF_TIME);
    if (watching && max_bytes && pnc_resident_memory() > max_bytes)
        abort_job(OUT_OF_BUDGET);
    errno = saved;
}

static bool can_map(size_t bytes) {
    return mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) !=
           MAP_FAILED;
}

/* A library may crash on a failed allocation, and so does a stack that cannot grow. errno may be
 * left from long before, so memory must also be short now: the process could not double. Any other
 * crash goes on to be one. */
static void on_crash(int signal_number, siginfo_t *signal, void *machine) {
    const bool is_fault = signal->si_code == SEGV_MAPERR || signal->si_code == SEGV_ACCERR;
    const size_t requested = errno == ENOMEM ? pnc_resident_memory() : GRACE_BYTES;
    (void)machine;
    if (is_fault && !can_map(requested))
        abort_job(OUT_OF_MEMORY);
    (void)raise(signal_number);
}

static void catch_crashes(void) {
    static char spare_stack[1 << 16];
    struct sigaction action = {.sa_sigaction = on_crash,
                               .sa_flags = (int)(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND)},
                     before;
    sigfillset(&action.sa_mask);
    if (sigaction(SIGSEGV, nullptr, &before) == 0 && before.sa_handler == SIG_DFL &&
        sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, nullptr) == 0)
        sigaction(SIGSEGV, &action, nullptr);
}

static void *reallocate_or_abort(void *block, size_t old_size, size_t size) {
    static size_t unmeasured;
    unmeasured += size > old_size ? size - old_size : 0;
    /* Numbers can fill memory faster than the timer ticks. */
    if (unmeasured > GRACE_BYTES) {
        unmeasured = 0;
        if (watching && max_bytes)
            (void)raise(SIGALRM);
    }
    void *resized = realloc(block, size ? size : 1);
    if (!resized) {
        (void)signal(SIGALRM, SIG_IGN);
        abort_job(OUT_OF_MEMORY);
    }
    return resized;
}

static void *allocate_or_give_up(size_t size) {
    return reallocate_or_abort(nullptr, 0, size);
}

static bool add_words(void *data, const void *bytes, size_t size) {
    last_words *last = data;
    if (size > sizeof last->text - last->length)
        return false;
    memcpy(last->text + last->length, bytes, size);
    last->length += size;
    return true;
}

static void prepare_message(pnc_context *context, cause why, const char *reason,
                            const char *extent) {
    pnc_error error = {.status = PNC_EXHAUSTED};
    words[why].length = 0;
    (void)snprintf(error.message, sizeof error.message, "%s%s", reason, extent);
    owner.word(owner.data, context, &error, (pnc_sink){add_words, &words[why]});
}

static bool prepare_messages(const char *extent) {
    char late[96];
    pnc_context *context = pnc_context_new();
    if (!context)
        return false;
    pnc_context_forget_costs(context);
    (void)snprintf(late, sizeof late, "the time budget (--timeout) of %g s ran out", budget);
    prepare_message(context, OUT_OF_TIME, late, extent);
    prepare_message(context, OUT_OF_BUDGET, "the memory budget (--memory) ran out", extent);
    prepare_message(context, OUT_OF_MEMORY, "the system's memory ran out", extent);
    pnc_context_free(context);
    return true;
}

void watchdog_record_progress(const pnc_progress *progress) {
    char extent[64];
    if (!watching || !progress->markings)
        return;
    (void)snprintf(extent, sizeof extent, ", after storing at least %" PRIu64 " markings",
                   progress->markings);
    const sigset_t before = block_signals();
    prepare_messages(extent);
    sigprocmask(SIG_SETMASK, &before, nullptr);
}

void watchdog_start(watchdog_owner watched, double seconds, size_t bytes) {
    owner = watched;
    budget = seconds;
    if (!prepare_messages(""))
        return;
    deadline = seconds > 0 ? get_monotonic_seconds() + seconds + grace_seconds + seconds / 50 : 0;
    max_bytes = bytes ? bytes + bytes / 32 + GRACE_BYTES : 0;
    watching = 1;
    mp_set_memory_functions(allocate_or_give_up, reallocate_or_abort, nullptr);
    json_set_alloc_funcs(allocate_or_give_up, free);
    catch_crashes();
    if (seconds > 0 || bytes) {
        const struct sigaction action = {.sa_handler = on_tick, .sa_flags = SA_RESTART};
        const struct itimerval ticks = {{0, TICK_MICROSECONDS}, {0, TICK_MICROSECONDS}};
        sigset_t alarm_signal;
        sigemptyset(&alarm_signal);
        sigaddset(&alarm_signal, SIGALRM);
        sigaction(SIGALRM, &action, nullptr);
        sigprocmask(SIG_UNBLOCK, &alarm_signal, nullptr); /* the caller's mask is inherited */
        setitimer(ITIMER_REAL, &ticks, nullptr);
    }
}

void watchdog_stop(void) {
    const struct itimerval never = {{0, 0}, {0, 0}};
    watching = 0;
    setitimer(ITIMER_REAL, &never, nullptr);
}
