/* The process: its signals, its streams and its exit code. */
#include "cli/batch.h"
#include "cli/collisions.h"
#include "cli/commands.h"
#include "cli/common/console.h"
#include "cli/common/process.h"
#include "cli/files.h"
#include "cli/graphviz.h"
#include "cli/run.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include <unistd.h>

const char program_name[] = "pncycle";

static void on_fatal_signal(int number) {
    stop_batch(number);
    stop_graphviz();
    clear_progress();
    output_discard();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* Leaves a signal alone that the caller ignores, or that a sanitizer or a profiler handles. */
static void catch_fatal_signal(int number) {
    struct sigaction previous, action = {.sa_handler = on_fatal_signal};
    sigfillset(&action.sa_mask);
    if (sigaction(number, nullptr, &previous) == 0 && previous.sa_handler == SIG_DFL)
        sigaction(number, &action, nullptr);
}

static void handle_signals(void) {
    /* POSIX's signals that end a process by default. SIGSEGV is the watchdog's. */
    static const int fatal[] = {SIGABRT, SIGALRM, SIGBUS,    SIGFPE, SIGHUP,  SIGILL,
                                SIGINT,  SIGPROF, SIGQUIT,   SIGSYS, SIGTERM, SIGTRAP,
                                SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        catch_fatal_signal(fatal[i]);
#ifdef __linux__
    catch_fatal_signal(SIGIO);
    catch_fatal_signal(SIGPWR);
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        catch_fatal_signal(number);
#endif
    /* A closed pipe and a file size limit become failed writes. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)signal(SIGCHLD, SIG_DFL);
}

/* A file opened later must not take the place of a closed stream, and get its messages. */
static void occupy_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            _exit(EXIT_INTERNAL);
}

static int run_request(const command_request *request) {
    const command_spec *command = request->command;
    job_end end = {0};

    if (writes_reports(command) && !output_open(request->texts[OPTION_OUTPUT]))
        return EXIT_INTERNAL;
    if (request->numbers[OPTION_FORMAT] == PNC_FORMAT_CSV &&
        !output_write(pnc_csv_header(), strlen(pnc_csv_header()))) {
        output_report_error();
        return EXIT_INTERNAL;
    }
    /* The watchdog cannot compress, so a child that it may end writes plainly to this process. */
    if (count_models(request) > 1 || output_is_compressed())
        end.code = run_batch(request, &end.intact);
    else
        end = run_job(request, 0);
    if (end.intact && !output_commit()) {
        output_report_error();
        return EXIT_INTERNAL;
    }
    return end.code;
}

static int show_help_or_version(const command_request *request) {
    char *text = nullptr;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    if (!memory)
        return EXIT_INTERNAL;
    if (request->texts[OPTION_HELP])
        print_help(memory, request);
    else
        (void)fprintf(memory, "pncycle %s\n", pnc_version());
    const bool ok = fclose(memory) == 0 && write_all_bytes(STDOUT_FILENO, text, size);
    free(text);
    return ok ? EXIT_ANSWERED : EXIT_INTERNAL;
}

static int run_command_line(int count, char **arguments, option_value *repeated) {
    command_request request = {.repeated = repeated};
    if (!parse_request(count, arguments, find_command, &request) || !check_method_names(&request))
        return EXIT_USAGE;
    if (request.texts[OPTION_HELP] || request.texts[OPTION_VERSION])
        return show_help_or_version(&request);

    if (!request.command) {
        print_help(stderr, &request);
        return EXIT_USAGE;
    }
    if (!check_outputs(&request))
        return EXIT_USAGE;
    read_batch(&request);
    const int code = finish_batch(&request, run_request(&request));
    output_discard();
    return code;
}

int main(int count, char **arguments) {
    occupy_closed_streams();
    handle_signals();
    option_value *repeated = calloc((size_t)count + 1, sizeof *repeated);
    const int code = repeated ? run_command_line(count, arguments, repeated) : EXIT_INTERNAL;
    free(repeated);
    return code;
}
