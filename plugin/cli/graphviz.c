#include "cli/graphviz.h"

#include "cli/common/console.h"
#include "cli/common/process.h"
#include "cli/progress.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static volatile sig_atomic_t child;

/* For one layout. Two are tried, so each gets at most this share of --timeout. */
static const double max_seconds = 5, budget_share = 0.3;

typedef enum { AT_WORK, DONE, TOO_SLOW, BROKEN } dot_state;

/* With one end of a socket as its standard input and output. Returns an errno value. */
static int start_dot(const int ends[2], pid_t *process) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_addclose(&actions, ends[0]);
    for (int stream = STDIN_FILENO; !error && stream <= STDOUT_FILENO; stream++)
        error = posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
    error = error ? error
                  : posix_spawnp(process, "dot", &actions, nullptr,
                                 (char *[]){"dot", "-q", "-Tplain", nullptr}, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Sends the next part of the graph, or takes the next part of the layout. */
static dot_state exchange_data(int end, const char **dot, const char *dot_end, FILE *layout) {
    struct pollfd ready = {.fd = end, .events = *dot < dot_end ? POLLIN | POLLOUT : POLLIN};
    char buffer[16384];
    if (poll(&ready, 1, 200) <= 0)
        return AT_WORK;
    if (ready.revents == POLLOUT) {
        const ssize_t sent = send(end, *dot, (size_t)(dot_end - *dot), MSG_DONTWAIT | MSG_NOSIGNAL);
        *dot += sent > 0 ? sent : 0;
        return *dot < dot_end || shutdown(end, SHUT_WR) == 0 ? AT_WORK : BROKEN;
    }
    const ssize_t got = read(end, buffer, sizeof buffer);
    if (got <= 0)
        return !got ? DONE : errno == EINTR ? AT_WORK : BROKEN;
    return fwrite(buffer, 1, (size_t)got, layout) == (size_t)got ? AT_WORK : BROKEN;
}

static dot_state communicate_with_child(const graphviz_job *job, int end, const char *dot,
                                        size_t size, FILE *layout) {
    const double began = get_monotonic_seconds(), share = budget_share * job->budget,
                 limit = share > 0 && share < max_seconds ? share : max_seconds;
    const char *dot_end = dot + size;
    dot_state state = AT_WORK;
    while (state == AT_WORK) {
        const pnc_progress progress = {.phase = "laying the net out",
                                       .seconds = get_monotonic_seconds() - began};
        if (progress.seconds >= 1)
            show_progress(job->model, 0, 1, &progress, 0, 0);
        state = progress.seconds > limit ? TOO_SLOW : exchange_data(end, &dot, dot_end, layout);
    }
    if (state == TOO_SLOW) {
        stop_graphviz();
        print_message("%s: warning: Graphviz did not finish a layout in %.2g s, and was stopped",
                      job->model, limit);
    }
    return state;
}

/* Says why dot gave no layout, and returns whether to go on without it. One kind of layout may fail
 * where the other works, so only a second failure ends the command. */
static bool report_failure(graphviz_job *job, int error, int status) {
    if (error) {
        print_message(
            "%s: the net has no positions, so Graphviz must lay it out, but its `dot` cannot be "
            "run: %s; install the package graphviz",
            job->model, strerror(error));
        return false;
    }
    if (WIFSIGNALED(status)) {
        print_message("%s: warning: Graphviz's `dot` was killed by signal %d", job->model,
                      WTERMSIG(status));
        return true;
    }
    const bool is_first = job->failures++ == 0;
    print_message("%s: %sGraphviz's `dot` gave no layout, and ended with status %d", job->model,
                  is_first ? "warning: " : "", WEXITSTATUS(status));
    return is_first;
}

bool run_graphviz(void *data, const char *dot, size_t size, pnc_sink plain) {
    graphviz_job *job = data;
    int ends[2] = {-1, -1}, status = 1;
    pid_t process = 0;
    char *bytes = nullptr;
    size_t count = 0;
    FILE *layout = open_memstream(&bytes, &count);
    const bool is_connected = layout && socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0;
    const int error = is_connected ? start_dot(ends, &process) : errno;
    child = error ? 0 : process;
    close(ends[1]);
    const dot_state state =
        !is_connected || error ? BROKEN : communicate_with_child(job, ends[0], dot, size, layout);
    close(ends[0]);
    while (!error && waitpid(process, &status, 0) < 0 && errno == EINTR)
        continue;
    child = 0;
    const bool is_complete = layout && fclose(layout) == 0 && state == DONE && !status && count;
    bool ok = true;
    if (is_complete)
        ok = plain.write(plain.data, bytes, count);
    else if (state != TOO_SLOW)
        ok = report_failure(job, error, status);
    free(bytes);
    return ok;
}

void stop_graphviz(void) {
    if (child > 0)
        kill(child, SIGKILL);
}
