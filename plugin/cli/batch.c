#include "cli/batch.h"

#include "cli/common/console.h"
#include "cli/common/process.h"
#include "cli/files.h"
#include "cli/progress.h"
#include "cli/run.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* A child's exit code is one of the command's plus (NO_VERDICT - verdict) * PER_VERDICT, or says
 * that the output broke, so that going on is pointless. */
static constexpr int PER_VERDICT = 8;
static constexpr int NO_VERDICT = PNC_UNKNOWN + 1;
static constexpr int EXIT_OUTPUT_BROKEN = 64;

static constexpr int MAX_JOBS = 256;
static constexpr int BLOCK = 1 << 16;
static constexpr int MAX_HELD = 256 << 20;

/* What a child wrote before its time slice. */
typedef struct {
    char *bytes;
    size_t size, room;
} held;

typedef struct {
    held streams[2]; /* its output, and its messages */
    int status;
    bool has_ended;
} outcome;

typedef struct {
    const command_request *request;
    outcome *outcomes;
    struct pollfd pipes[MAX_JOBS][2];
    size_t positions[MAX_JOBS];
    size_t jobs, started, ended, shown, held_bytes;
    size_t verdicts[NO_VERDICT + 1], failures;
    int code;
    bool intact;
} batch;

static volatile sig_atomic_t children[MAX_JOBS];

void stop_batch(int signal_number) {
    for (size_t i = 0; i < MAX_JOBS; i++)
        if (children[i] > 0)
            kill(children[i], signal_number);
    for (size_t i = 0; i < MAX_JOBS; children[i++] = 0)
        if (children[i] > 0)
            waitpid(children[i], nullptr, 0);
}

static bool write_plainly(void *, const void *bytes, size_t size) {
    return output_write(bytes, size);
}

/* A model whose process was killed still gets its line. */
static bool report_death(const command_request *request, const char *model, int status) {
    const pnc_report_options report = {.format = (pnc_format)request->numbers[OPTION_FORMAT],
                                       .command = request->command->name,
                                       .model = model};
    pnc_error error = {.status = PNC_INTERNAL};
    (void)snprintf(error.message, sizeof error.message, "the process was ended by signal %d",
                   WTERMSIG(status));
    print_located_message(model, &error, false);
    pnc_context *context = pnc_context_new();
    if (context)
        pnc_context_forget_costs(context);
    const bool ok = context && pnc_report_failure(context, &error, &report,
                                                  (pnc_sink){write_plainly, nullptr}) == PNC_OK;
    pnc_context_free(context);
    return ok;
}

static void count(batch *s, int code, int verdict) {
    s->code = combine_exit_codes(s->code, code);
    if (verdict != NO_VERDICT || code == EXIT_ANSWERED || code == EXIT_UNKNOWN)
        s->verdicts[verdict == NO_VERDICT && code == EXIT_UNKNOWN ? PNC_UNKNOWN : verdict]++;
    else
        s->failures++;
}

static void forward_output(batch *s, size_t stream, const char *bytes, size_t size) {
    if (!size || !s->intact)
        return;
    clear_progress();
    if (stream)
        (void)write_all_bytes(STDERR_FILENO, bytes, size);
    else if (!(s->intact = output_write(bytes, size)))
        output_report_error();
}

/* Writes what the earliest unfinished model, and those before it, have to say. */
static void flush_finished_jobs(batch *s) {
    for (; s->intact && s->shown < s->started; s->shown++) {
        outcome *o = &s->outcomes[s->shown];
        for (size_t stream = 2; stream--; o->streams[stream] = (held){0}) {
            forward_output(s, stream, o->streams[stream].bytes, o->streams[stream].size);
            s->held_bytes -= o->streams[stream].size;
            free(o->streams[stream].bytes);
        }
        if (!o->has_ended || !s->intact)
            return;
        const int code = WIFEXITED(o->status) ? WEXITSTATUS(o->status) : EXIT_INTERNAL;
        s->intact = WIFEXITED(o->status)
                        ? code < EXIT_OUTPUT_BROKEN
                        : report_death(s->request, s->request->operands[s->shown], o->status);
        count(s, code % PER_VERDICT,
              s->intact ? NO_VERDICT - code / PER_VERDICT % (NO_VERDICT + 1) : NO_VERDICT);
    }
}

static void release(batch *s) {
    for (size_t i = s->shown; s->outcomes && i < s->started; i++)
        for (size_t stream = 0; stream < 2; stream++)
            free(s->outcomes[i].streams[stream].bytes);
    free(s->outcomes);
}

[[noreturn]] static void run_child(batch *s, int ends[2][2], pid_t parent, const sigset_t *mask) {
#ifdef __linux__
    /* Even a parent that is killed outright leaves no child behind. */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() != parent)
        _exit(EXIT_OUTPUT_BROKEN);
#endif
    (void)parent;
    for (size_t i = 0; i < s->jobs; children[i++] = 0)
        for (size_t stream = 0; children[i] && stream < 2; stream++)
            close(s->pipes[i][stream].fd);
    close(ends[0][0]);
    close(ends[1][0]);
    output_detach();
    /* With one job there is nothing to put in order, and the pipes only tell when it ends. */
    if (s->jobs > 1 || output_is_compressed())
        output_redirect(ends[0][1]);
    if (s->jobs > 1)
        dup2(ends[1][1], STDERR_FILENO);
    release(s);
    sigprocmask(SIG_SETMASK, mask, nullptr);
    const job_end end = run_job(s->request, s->started);
    if (!end.intact || !output_commit()) { /* of a second file, such as --example names */
        output_discard();
        exit(EXIT_OUTPUT_BROKEN);
    }
    exit(end.code + PER_VERDICT * (end.has_verdict ? NO_VERDICT - (int)end.verdict : 0));
}

static bool start(batch *s, size_t lane) {
    int ends[2][2] = {{-1, -1}, {-1, -1}};
    const pid_t parent = getpid();
    const sigset_t before = block_signals();
    const pid_t child = pipe(ends[0]) == 0 && pipe(ends[1]) == 0 ? fork() : -1;
    if (child == 0)
        run_child(s, ends, parent, &before);
    children[lane] = child > 0 ? child : 0;
    sigprocmask(SIG_SETMASK, &before, nullptr);
    for (size_t stream = 0; stream < 2; stream++) {
        close(ends[stream][1]);
        if (child < 0)
            close(ends[stream][0]);
        s->pipes[lane][stream] = (struct pollfd){child > 0 ? ends[stream][0] : -1, POLLIN, 0};
    }
    s->positions[lane] = s->started;
    s->started += child > 0;
    return child > 0;
}

static void receive_output(batch *s, size_t lane, size_t stream) {
    struct pollfd *from = &s->pipes[lane][stream];
    held *to = &s->outcomes[s->positions[lane]].streams[stream];
    if (to->room < to->size + BLOCK) {
        char *bytes = realloc(to->bytes, 2 * to->size + BLOCK);
        if (!bytes) {
            print_message("memory ran out while holding a report back");
            s->intact = false;
            return;
        }
        *to = (held){bytes, to->size, 2 * to->size + BLOCK};
    }
    const ssize_t size = read(from->fd, to->bytes + to->size, BLOCK);
    if (size > 0) {
        to->size += (size_t)size;
        s->held_bytes += (size_t)size;
    } else if (!size || errno != EINTR) {
        close(from->fd);
        from->fd = -1;
    }
}

/* poll() refuses more entries than the process may have descriptors, even unused ones. */
static bool wait_for_output(batch *s) {
    struct pollfd open[2 * MAX_JOBS];
    nfds_t count = 0;
    for (size_t i = 0; i < 2 * s->jobs; i++)
        if (s->pipes[i / 2][i % 2].fd >= 0)
            open[count++] = (struct pollfd){s->pipes[i / 2][i % 2].fd, POLLIN, 0};
    if (poll(open, count, -1) < 0) {
        s->intact = errno == EINTR;
        if (!s->intact)
            print_message("cannot wait for the jobs: %s", strerror(errno));
        return false;
    }
    for (size_t i = 2 * s->jobs; i--;) {
        struct pollfd *pipe = &s->pipes[i / 2][i % 2];
        pipe->revents = 0;
        if (pipe->fd >= 0)
            pipe->revents = open[--count].revents;
    }
    return true;
}

static void service_children(batch *s) {
    if (!wait_for_output(s))
        return;
    for (size_t lane = 0; lane < s->jobs; lane++) {
        for (size_t stream = 0; stream < 2; stream++)
            if (s->pipes[lane][stream].revents)
                receive_output(s, lane, stream);
        if (!children[lane] || s->pipes[lane][0].fd >= 0 || s->pipes[lane][1].fd >= 0)
            continue;
        outcome *o = &s->outcomes[s->positions[lane]];
        const sigset_t before = block_signals();
        waitpid(children[lane], &o->status, 0);
        children[lane] = 0;
        sigprocmask(SIG_SETMASK, &before, nullptr);
        o->has_ended = true;
        s->ended++;
    }
}

/* Without any process to be had, this one does the work. */
static void run_here(batch *s) {
    const job_end end = run_job(s->request, s->started);
    s->intact = end.intact;
    s->shown = s->ended = ++s->started;
    count(s, end.code, end.has_verdict ? (int)end.verdict : NO_VERDICT);
}

int run_batch(const command_request *request, bool *intact) {
    const size_t total = count_models(request);
    const double requested = request->numbers[OPTION_JOBS];
    batch s = {.request = request,
               .outcomes = calloc(total, sizeof(outcome)),
               .jobs = requested < 1          ? 1
                       : requested < MAX_JOBS ? (size_t)requested
                                              : MAX_JOBS};
    s.jobs = s.jobs < total ? s.jobs : total;
    s.intact = s.outcomes;
    for (size_t lane = 0; lane < s.jobs; lane++)
        s.pipes[lane][0].fd = s.pipes[lane][1].fd = -1;
    while (s.intact && s.shown < total) {
        show_progress(request->operands[s.shown], s.ended, total, nullptr, 0, 0);
        for (size_t lane = 0; lane < s.jobs && s.started < total && s.held_bytes < MAX_HELD; lane++)
            if (!children[lane] && !start(&s, lane))
                break;
        if (s.started == s.ended)
            run_here(&s);
        else
            service_children(&s);
        flush_finished_jobs(&s);
    }
    stop_batch(SIGKILL);
    clear_progress();
    if (!s.outcomes)
        print_message("out of memory");
    else if (s.intact && total > 1 && isatty(STDERR_FILENO) &&
             request->command->options & ONLY(OPTION_EXPECT))
        print_message("%zu models: %zu yes, %zu no, %zu unknown, %zu failed", total,
                      s.verdicts[PNC_YES], s.verdicts[PNC_NO], s.verdicts[PNC_UNKNOWN], s.failures);
    release(&s);
    *intact = s.intact;
    return s.intact ? s.code : EXIT_INTERNAL;
}
