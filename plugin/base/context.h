/* One caller's budget, limits and last error, and the allocations that count against them.
 *
 * Inside the library a function that can fail returns false and leaves the cause in the context.
 * What it was filling is then still safe to free. */
#ifndef PNC_BASE_CONTEXT_H
#define PNC_BASE_CONTEXT_H

#include "base/memory.h"
#include "base/method.h"
#include "pncycle.h"

#include <stdlib.h>

#define PNC_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#define PNC_LENGTH(array) (sizeof(array) / sizeof *(array))
/* No place, transition, row or column. */
#define PNC_NONE UINT32_MAX

constexpr int PNC_USUAL_ARCS = 50000000;

struct pnc_context {
    uint64_t work, next_poll; /* in steps of a few nanoseconds; the same in every run */
    uint64_t time_slice_end;  /* the work at which the current time slice is over; 0 outside one */
    bool is_time_slice_over;  /* so functions return false, though nothing has failed */
    pnc_error error;
    uint64_t limits[PNC_LIMIT_COUNT], max_arcs;
    uint64_t report_digits; /* at most, in a number of a stored report */
    double created;         /* 0 if the work was done elsewhere */
    double began, seconds, measured_at, reported_at;
    double time_reserve; /* the share of the budget that a search must leave for what follows it */
    size_t bytes, resident_at_start;
    pnc_supply supply;
    pnc_progress progress;
    pnc_progress_callback *on_progress;
    pnc_warning_callback *on_warning;
    void *progress_data, *warning_data;
    uint64_t collisions;       /* of markings' hashes, that a search has noticed */
    uint64_t solver_steps;     /* pivots, and steps along a central path */
    size_t decided, to_decide; /* transitions */
    size_t columns;            /* of text reports; 0 for any */
    unsigned ignored_features;
    /* Of several nets in a file, where the read options name none: the one to read if it is there.
     */
    const char *preferred_net_id;
    bool reads_first_net; /* where that leaves a choice, with a warning instead of an error */
    pnc_unfolding unfolding;
    struct {
        bool is_disabled;
        uint64_t work, findings;
    } methods[PNC_METHOD_COUNT];
    bool without_threads, has_used_thread;
    /* Tests set these two, to falsify an answer before it is checked and to fail an allocation.
     */
    void (*tamper)(pnc_result *result);
    bool (*refuses_memory)(void);
};

/* Every public function starts with pnc_begin_call() and returns pnc_end_call(). */
void pnc_begin_call(pnc_context *context);
pnc_status pnc_end_call(pnc_context *context, bool ok);

/* Records an error, unless the work has stopped already. */
PNC_PRINTF(4)
void pnc_set_error(pnc_context *context, pnc_status status, unsigned long line, const char *format,
                   ...);
#define PNC_FAIL(...) (pnc_set_error(__VA_ARGS__), false)

PNC_PRINTF(3)
void pnc_emit_warning(pnc_context *context, unsigned long line, const char *format, ...);

/* Whether there is an error, or the time slice is over. */
static inline bool pnc_is_stopped(const pnc_context *context) {
    return context->error.status != PNC_OK || context->is_time_slice_over;
}

/* Takes back an error of this status, so that the work goes on. False, and nothing changes, if
 * there is another or none. */
[[nodiscard]] bool pnc_clear_error(pnc_context *context, pnc_status status);

double pnc_get_elapsed_seconds(const pnc_context *context); /* in seconds */
size_t pnc_get_peak_memory(void);                           /* of the process, in bytes */

/* Fails for an input past PNC_MAX_SIZE. */
[[nodiscard]] bool pnc_size_is_allowed(pnc_context *context, uint64_t size);

/* Looks at the clock, the memory and the progress callback now. */
[[nodiscard]] bool pnc_poll_budget(pnc_context *context);

/* Counts work, and polls once enough has gone by. False when the work must stop. */
[[nodiscard]] static inline bool pnc_charge_work(pnc_context *context, size_t work) {
    context->work += work;
    return context->work < context->next_poll || pnc_poll_budget(context);
}

/* Lets what follows take about `work` units, after which it stops and unwinds as after a failure.
 * Time slices nest. pnc_end_time_slice() takes what this returned, and is false only after a real
 * failure. */
uint64_t pnc_begin_time_slice(pnc_context *context, uint64_t work);
/* Likewise, for what must be finished even if the enclosing time slice is over meanwhile. */
uint64_t pnc_suspend_time_slice(pnc_context *context);
[[nodiscard]] bool pnc_end_time_slice(pnc_context *context, uint64_t outer);

/* Both return nullptr on failure only; release with pnc_free(). pnc_allocate_memory() zeroes. */
[[nodiscard]] void *pnc_allocate_memory(pnc_context *context, size_t count, size_t size);
[[nodiscard]] void *pnc_reallocate_memory(pnc_context *context, void *block, size_t old_size,
                                          size_t size);
[[nodiscard]] char *pnc_duplicate_string(pnc_context *context, const char *text);

/* Points `pointer` at `count` zeroed elements; true on success. */
#define PNC_NEW(context, pointer, count)                                                           \
    (((pointer) = pnc_allocate_memory((context), (count), sizeof *(pointer))) != nullptr)

#endif
