#include "base/context.h"

#include "base/text.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdckdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static constexpr int WORK_BETWEEN_POLLS = 20000;
static constexpr int LARGE_BLOCK = 1 << 18;
static constexpr int TIGHT_BUDGET = 256 << 20;
static constexpr int NEVER_COPIED = 32 << 20;

/* Once digits are limited, a certificate's numbers may be this many times as long as a model's. */
static constexpr int REPORT_DIGITS_FACTOR = 20;

#ifdef __APPLE__
static constexpr int MAXRSS_UNIT = 1;
#else
static constexpr int MAXRSS_UNIT = 1024;
#endif

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

double pnc_get_elapsed_seconds(const pnc_context *context) {
    return now() - context->created;
}

size_t pnc_get_peak_memory(void) {
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (size_t)usage.ru_maxrss * MAXRSS_UNIT : 0;
}

/* Measured, not counted, so that it covers what GMP, lp_solve and libxml2 allocate. */
size_t pnc_resident_memory(void) {
    char text[128] = "";
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        const char *second = read(file, text, sizeof text - 1) > 0 ? strchr(text, ' ') : nullptr;
        close(file);
        if (second)
            return strtoul(second, nullptr, 10) * (size_t)sysconf(_SC_PAGESIZE);
    }
    return pnc_get_peak_memory();
}

const char *pnc_version(void) {
    return PACKAGE_VERSION;
}

pnc_context *pnc_context_new(void) {
    pnc_context *context = malloc(sizeof *context);
    if (context)
        *context = (pnc_context){.limits = {[PNC_MAX_DEPTH] = 1000,
                                            [PNC_MAX_ID] = 65536,
                                            [PNC_MAX_DIGITS] = 100000,
                                            [PNC_MAX_SIZE] = UINT64_C(4) << 30,
                                            [PNC_MAX_CLOSURE] = UINT64_MAX},
                                 .report_digits = UINT64_MAX,
                                 .max_arcs = PNC_USUAL_ARCS,
                                 .began = now(),
                                 .created = now(),
                                 .supply = pnc_supply_new(),
                                 .progress.phase = "starting"};
    return context;
}

void pnc_context_free(pnc_context *context) {
    if (context)
        pnc_supply_free(&context->supply);
    free(context);
}

void pnc_context_set_budget(pnc_context *context, double seconds, size_t bytes) {
    context->began = now();
    context->seconds = seconds;
    context->bytes = bytes;
    context->measured_at = context->reported_at = 0;
    context->resident_at_start = bytes ? pnc_resident_memory() : 0;
}

void pnc_context_set_limit(pnc_context *context, pnc_limit limit, uint64_t value) {
    if (limit < PNC_LIMIT_COUNT)
        context->limits[limit] = value;
    if (limit == PNC_MAX_DIGITS && ckd_mul(&context->report_digits, value, REPORT_DIGITS_FACTOR))
        context->report_digits = UINT64_MAX;
}

void pnc_context_set_max_arcs(pnc_context *context, uint64_t arcs) {
    context->max_arcs = arcs;
}

void pnc_context_ignore(pnc_context *context, unsigned features) {
    context->ignored_features = features;
}

void pnc_context_set_unfolding(pnc_context *context, pnc_unfolding unfolding) {
    context->unfolding = unfolding;
}

void pnc_context_on_progress(pnc_context *context, pnc_progress_callback *callback, void *data) {
    context->on_progress = callback;
    context->progress_data = data;
}

size_t pnc_context_settled(const pnc_context *context, size_t *total) {
    *total = context->to_decide;
    return context->decided;
}

void pnc_context_on_warning(pnc_context *context, pnc_warning_callback *callback, void *data) {
    context->on_warning = callback;
    context->warning_data = data;
}

void pnc_context_forget_costs(pnc_context *context) {
    context->created = 0;
}

void pnc_context_use_threads(pnc_context *context, bool use) {
    context->without_threads = !use;
}

const pnc_error *pnc_context_error(const pnc_context *context) {
    return &context->error;
}

void pnc_begin_call(pnc_context *context) {
    context->error = (pnc_error){.status = PNC_OK};
    context->time_reserve = 0;
    context->progress.markings = context->decided = context->to_decide = 0;
    context->next_poll = context->work + WORK_BETWEEN_POLLS;
}

pnc_status pnc_end_call(pnc_context *context, bool ok) {
    if (!ok)
        pnc_set_error(context, PNC_INTERNAL, 0, "a step failed without a cause");
    return ok ? PNC_OK : context->error.status;
}

__attribute__((format(printf, 2, 0))) static void describe(pnc_error *error, const char *format,
                                                           va_list arguments) {
    char raw[sizeof error->message];
    (void)vsnprintf(raw, sizeof raw, format, arguments);
    pnc_copy_printable(error->message, sizeof error->message, raw);
}

void pnc_set_error(pnc_context *context, pnc_status status, unsigned long line, const char *format,
                   ...) {
    if (pnc_is_stopped(context))
        return;
    context->error.status = status;
    context->error.line = line;
    context->next_poll = 0;
    va_list arguments;
    va_start(arguments, format);
    describe(&context->error, format, arguments);
    va_end(arguments);
}

bool pnc_clear_error(pnc_context *context, pnc_status status) {
    if (status == PNC_OK || context->error.status != status)
        return false;
    context->error = (pnc_error){.status = PNC_OK};
    return true;
}

void pnc_emit_warning(pnc_context *context, unsigned long line, const char *format, ...) {
    if (!context->on_warning)
        return;
    pnc_error warning = {.line = line};
    va_list arguments;
    va_start(arguments, format);
    describe(&warning, format, arguments);
    va_end(arguments);
    context->on_warning(context->warning_data, &warning);
}

static bool has_capacity(pnc_context *context, size_t more) {
    return !context->bytes ||
           pnc_resident_memory() + more <= context->resident_at_start + context->bytes ||
           PNC_FAIL(context, PNC_EXHAUSTED, 0, "the memory budget (--memory) ran out while %s",
                    context->progress.phase);
}

bool pnc_poll_budget(pnc_context *context) {
    if (pnc_is_stopped(context))
        return false;
    context->next_poll = context->work + WORK_BETWEEN_POLLS;
    if (context->time_slice_end && context->work >= context->time_slice_end) {
        context->is_time_slice_over = true;
        context->next_poll = 0;
        return false;
    }
    const double seconds = context->progress.seconds = now() - context->began;
    if (context->seconds > 0 && seconds >= context->seconds * (1 - context->time_reserve))
        return PNC_FAIL(context, PNC_EXHAUSTED, 0,
                        "the time budget (--timeout) of %g s ran out while %s", context->seconds,
                        context->progress.phase);
    if (context->on_progress && seconds >= context->reported_at) {
        context->reported_at = seconds + 0.05;
        if (!context->on_progress(context->progress_data, &context->progress))
            return PNC_FAIL(context, PNC_EXHAUSTED, 0, "the work was cancelled while %s",
                            context->progress.phase);
    }
    if (seconds < context->measured_at + 0.001)
        return true;
    context->measured_at = seconds;
    return has_capacity(context, 0);
}

uint64_t pnc_begin_time_slice(pnc_context *context, uint64_t work) {
    const uint64_t outer = context->time_slice_end;
    const uint64_t end = work < UINT64_MAX - context->work ? context->work + work + 1 : UINT64_MAX;
    context->time_slice_end = outer && outer < end ? outer : end;
    return outer;
}

uint64_t pnc_suspend_time_slice(pnc_context *context) {
    const uint64_t outer = context->time_slice_end;
    context->time_slice_end = 0;
    return outer;
}

bool pnc_end_time_slice(pnc_context *context, uint64_t outer) {
    context->time_slice_end = outer;
    context->is_time_slice_over = false;
    return !pnc_is_stopped(context);
}

/* A block that moves is there twice for a moment, unless it is so large that it is mapped anew. */
static size_t get_available_memory(size_t old_size, size_t size) {
    const size_t growth = size - old_size;
    return old_size < NEVER_COPIED && old_size > growth ? old_size : growth;
}

void *pnc_reallocate_memory(pnc_context *context, void *block, size_t old_size, size_t size) {
    if (size >= old_size + LARGE_BLOCK &&
        !has_capacity(context, get_available_memory(old_size, size)))
        return nullptr;
    pnc_supply *supply =
        context->bytes && context->bytes < TIGHT_BUDGET ? nullptr : &context->supply;
    const bool refused =
        size > PTRDIFF_MAX / 2 || (context->refuses_memory && context->refuses_memory());
    void *moved = refused ? nullptr : pnc_resize_block(supply, block, old_size, size);
    if (!moved)
        pnc_set_error(context, PNC_EXHAUSTED, 0, "the system's memory ran out while %s",
                      context->progress.phase);
    return moved;
}

void *pnc_allocate_memory(pnc_context *context, size_t count, size_t size) {
    size_t total = 0;
    if (ckd_mul(&total, count, size))
        total = SIZE_MAX;
    void *block = pnc_reallocate_memory(context, nullptr, 0, total);
    return block ? memset(block, 0, total) : nullptr;
}

char *pnc_duplicate_string(pnc_context *context, const char *text) {
    const size_t size = strlen(text) + 1;
    char *copy = pnc_allocate_memory(context, size, 1);
    return copy ? memcpy(copy, text, size) : nullptr;
}

bool pnc_size_is_allowed(pnc_context *context, uint64_t size) {
    return size <= context->limits[PNC_MAX_SIZE] ||
           PNC_FAIL(context, PNC_LIMIT, 0,
                    "the input is larger than %" PRIu64 " MB unpacked; --max-size raises the limit",
                    context->limits[PNC_MAX_SIZE] >> 20);
}
