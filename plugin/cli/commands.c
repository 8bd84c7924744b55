#include "cli/commands.h"

#include "base/context.h"
#include "cli/answers.h"
#include "cli/collisions.h"
#include "cli/common/console.h"
#include "cli/common/help.h"
#include "cli/common/watchdog.h"
#include "cli/files.h"
#include "cli/query.h"
#include "cli/run.h"
#include "cli/views.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static pnc_status run_info(job *work) {
    work->context->reads_first_net = true;
    const pnc_status status = job_load(work, false);
    watchdog_stop();

    return status == PNC_OK ? pnc_report_net(work->context, work->net, &work->report, work->sink)
                            : status;
}

static pnc_status run_unfold(job *work) {
    const pnc_status status = job_load(work, false);
    return status == PNC_OK ? pnc_net_write(work->context, work->net, work->sink) : status;
}

static bool begin_file_in_directory(void *data, const char *relative) {
    job *work = data;
    const char *directory = work->request->texts[OPTION_OUTPUT];
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", directory, relative) >= (int)sizeof path) {
        print_message("%s: the path is too long", directory);
        return false;
    }
    if (!output_make_directories(path))
        return false;
    if (check_derived_output(work->request, path))
        return output_open(path);
    work->exit_code = EXIT_USAGE;
    return false;
}

static pnc_status run_reduce(job *work) {
    const pnc_status status = job_load(work, false);
    const pnc_reduce_options options = {work->marking, work->target,
                                        work->request->texts[OPTION_EACH]};
    return status == PNC_OK
               ? pnc_reduce(work->context, work->net, &options, begin_file_in_directory, work->sink)
               : status;
}

static bool write_to_stream(void *data, const void *bytes, size_t size) {
    return fwrite(bytes, 1, size, data) == size;
}

/* The second file is made first, so that a failure cannot follow a report that is already out. */
static pnc_status report_with_file(job *work, option_id path, pnc_status (*make)(job *, pnc_sink)) {
    char *bytes = nullptr;
    size_t size = 0;
    FILE *memory = open_memstream(&bytes, &size);
    pnc_status status = memory ? make(work, (pnc_sink){write_to_stream, memory}) : PNC_UNWRITABLE;
    if (!memory || fclose(memory) != 0 || status == PNC_UNWRITABLE) {
        print_message("%s: memory ran out while writing %s", work->model,
                      work->request->texts[path]);
        status = PNC_UNWRITABLE;
    }
    if (status == PNC_OK)
        status = job_write_report(work);
    if (status == PNC_OK &&
        !(output_open(work->request->texts[path]) && work->sink.write(work, bytes, size)))
        status = PNC_UNWRITABLE;
    free(bytes);
    return status;
}

static pnc_status make_repaired(job *work, pnc_sink sink) {
    job_end_budgets(work);
    return pnc_document_write_repaired(work->context, work->document, work->result, sink);
}

static pnc_status run_sound(job *work) {
    const char *repaired = work->request->texts[OPTION_REPAIRED];
    if (!repaired)
        return run_question(work);
    pnc_status status =
        pnc_document_read(work->context, (pnc_input){.path = work->model}, &work->document);
    if (status == PNC_OK)
        status = job_load(work, false);
    if (status == PNC_OK)
        status = job_ask(work);
    if (status != PNC_OK)
        return status;
    if (pnc_result_has_repair(work->result))
        return report_with_file(work, OPTION_REPAIRED, make_repaired);
    static const char *const causes[] = {[PNC_NO] = "no repair was found",
                                         [PNC_YES] = "no repair is needed",
                                         [PNC_UNKNOWN] = "the verdict is unknown"};
    print_message("%s: warning: %s, so %s is not written", work->model,
                  causes[pnc_result_verdict(work->result)], repaired);
    return job_write_report(work);
}

static pnc_status make_example(job *work, pnc_sink sink) {
    return pnc_dag_example(work->context, work->result, sink);
}

static pnc_status run_dag(job *work) {
    const char *example = work->request->texts[OPTION_EXAMPLE];
    pnc_status status =
        pnc_translate_dag(work->context, (pnc_input){.path = work->model}, &work->read);
    work->net = work->read;
    if (status == PNC_OK)
        status = job_ask(work);
    if (status != PNC_OK)
        return status;
    if (example && pnc_result_verdict(work->result) == PNC_NO)
        print_message("%s: warning: no DAG is accepted, so %s is not written", work->model,
                      example);
    return example && pnc_result_verdict(work->result) == PNC_YES
               ? report_with_file(work, OPTION_EXAMPLE, make_example)
               : job_write_report(work);
}

static pnc_status run_translate_dag(job *work) {
    const pnc_status status =
        pnc_translate_dag(work->context, (pnc_input){.path = work->model}, &work->read);
    return status == PNC_OK ? pnc_net_write(work->context, work->read, work->sink) : status;
}

static pnc_status run_translate_grammar(job *work) {
    const pnc_status status =
        pnc_translate_grammar(work->context, (pnc_input){.path = work->model}, &work->read);
    return status == PNC_OK ? pnc_net_write(work->context, work->read, work->sink) : status;
}

static pnc_status run_translate_lossy(job *work) {
    pnc_status status = job_load(work, false);
    if (status == PNC_OK)
        status = pnc_translate_lossy(work->context, work->net, work->marking, work->target,
                                     &work->translated);
    return status == PNC_OK ? pnc_net_write(work->context, work->translated, work->sink) : status;
}

#define ANY (READ_INPUT | ONLY(OPTION_OUTPUT))
#define MODEL (READ_MODEL | ONLY(OPTION_OUTPUT))
#define MARKED (MODEL | ONLY(OPTION_MARKING))
#define CLOSED (MARKED | ONLY(OPTION_CLOSE) | ONLY(OPTION_FINAL))
#define VERDICT (ONLY(OPTION_FORMAT) | ONLY(OPTION_EXPECT) | ONLY(OPTION_STRICT))
#define METHODS (ONLY(OPTION_WITHOUT) | ONLY(OPTION_STATISTICS))
#define SHOWN                                                                                      \
    (ONLY(OPTION_TRANSITIONS) | ONLY(OPTION_SOUND) | ONLY(OPTION_HOME) | ONLY(OPTION_REPORT) |     \
     ONLY(OPTION_DEADLOCK) | ONLY(OPTION_LIVE) | ONLY(OPTION_QUASI_LIVE) | ONLY(OPTION_OR) |       \
     ONLY(OPTION_CASES) | ONLY(OPTION_PART) | ONLY(OPTION_BOUNDED) | ONLY(OPTION_MOST) |           \
     ONLY(OPTION_STABLE) | ONLY(OPTION_FORMULA))
#define REASONS (ONLY(OPTION_SETS) | ONLY(OPTION_WHY))

static const command_spec command_specs[] = {
    {"check", "MODEL...", "is the net structurally cyclic, and which transitions lie on cycles?",
     "Says whether a non-empty run leads from the empty marking back to it, and which\n"
     "transitions lie on such runs. With --support initial the run may start from any multiple\n"
     "of the initial marking, and with --support all from any marking.",
     1, SIZE_MAX,
     MARKED | STATE_CHECK | VERDICT | REASONS | ONLY(OPTION_PART) | ONLY(OPTION_WITHOUT) |
         ONLY(OPTION_JOBS),
     0, UNBOUNDED, PNC_ASKS_CHECK, run_question},
    {"marking", "MODEL...", "is this one marking cyclic? (EXPSPACE-complete)",
     "Says whether a non-empty run leads from the initial marking back to it and, with\n"
     "--transitions or --why, which transitions lie on such runs. Given time and memory it\n"
     "always decides. But the problem is EXPSPACE-complete: when --timeout (60 s) or --memory\n"
     "(2048 MB) runs out, the answer is `unknown` or some transitions are undecided, with exit 4.",
     1, SIZE_MAX,
     METHODS | MARKED | STATE_MARKING | VERDICT | ONLY(OPTION_PART) | ONLY(OPTION_JOBS) |
         ONLY(OPTION_WHY),
     0, SEARCHES, PNC_ASKS_MARKING, run_question},
    {"reversible", "MODEL --to M", "do the marking and M reach each other? (EXPSPACE-complete)",
     "Says whether the initial marking and M reach each other. The problem is\n"
     "EXPSPACE-complete, so the answer is `unknown`, with exit 4, when --timeout (60 s) or\n"
     "--memory (2048 MB) runs out; `pncycle reduce --to` can then hand it to another tool.",
     1, 1, METHODS | MARKED | VERDICT | STATE_REVERSIBLE, STATE_REVERSIBLE, SEARCHES,
     PNC_ASKS_REVERSIBLE, run_question},
    {"home", "MODEL...", "can every run come back to the marking? (the field's reversibility)",
     "Says whether the initial marking can be reached again from every reachable marking. The\n"
     "field calls such a net reversible; our `reversible` asks only about one other marking, and\n"
     "`marking` only for one run that returns. A no shows a run that cannot come back. When\n"
     "--timeout (60 s) or --memory (2048 MB) runs out the answer is `unknown`, with exit 4.",
     1, SIZE_MAX, METHODS | MARKED | STATE_HOME | VERDICT | ONLY(OPTION_JOBS), 0, SEARCHES,
     PNC_ASKS_HOME, run_question},
    {"sound", "MODEL...", "can every run of a process finish, and every step occur?",
     "Says whether the final marking can be reached from every reachable marking, and whether\n"
     "every transition can fire. For a workflow net that is classical soundness. A no names the\n"
     "suspects, shows a run that cannot finish or lists the steps that never occur, and may offer\n"
     "a repair. --cases asks the same of several cases at once, which share the resources. When\n"
     "--timeout (60 s) or --memory (2048 MB) runs out the answer is `unknown`, with exit 4.",
     1, SIZE_MAX,
     METHODS | MARKED | STATE_SOUND | VERDICT | ONLY(OPTION_JOBS) | ONLY(OPTION_REPAIRED), 0,
     SEARCHES, PNC_ASKS_SOUND, run_sound},
    {"deadlock", "MODEL...", "can a run reach a marking that enables nothing?",
     "Says whether some run from the initial marking ends in a deadlock, and a yes shows one.\n"
     "When --timeout (60 s) or --memory (2048 MB) runs out the answer is `unknown`, with exit 4.",
     1, SIZE_MAX, METHODS | MARKED | STATE_HOME | VERDICT | ONLY(OPTION_JOBS) | ONLY(OPTION_PART),
     0, SEARCHES, PNC_ASKS_DEADLOCK, run_question},
    {"live", "MODEL...", "can every transition fire again, whatever has happened?",
     "Says whether every transition can still fire from every reachable marking. A no says which\n"
     "transitions stop, after which run, and why. When --timeout (60 s) or --memory (2048 MB)\n"
     "runs out the answer is `unknown`, with exit 4.",
     1, SIZE_MAX, METHODS | MARKED | STATE_HOME | VERDICT | ONLY(OPTION_JOBS), 0, SEARCHES,
     PNC_ASKS_LIVE, run_question},
    {"quasi-live", "MODEL...", "can every transition fire at least once, and which are dead?",
     "Lists the transitions that no run fires, and says why. When --timeout (60 s) or --memory\n"
     "(2048 MB) runs out some transitions stay undecided, with exit 4.",
     1, SIZE_MAX, METHODS | MARKED | STATE_HOME | VERDICT | ONLY(OPTION_JOBS), 0, SEARCHES,
     PNC_ASKS_QUASI_LIVE, run_question},
    {"bounded", "MODEL...", "is there a limit to the tokens on each place, and what is it?",
     "Gives each place's bound, and for an unbounded place the loop that pumps it. --most K asks\n"
     "only whether K is a limit for every place; --most 1 is safety. When --timeout (60 s) or\n"
     "--memory (2048 MB) runs out a bound is a range, and the answer may be `unknown`, with exit "
     "4.",
     1, SIZE_MAX, METHODS | MARKED | STATE_BOUNDED | VERDICT | ONLY(OPTION_JOBS), 0, SEARCHES,
     PNC_ASKS_BOUNDED, run_question},
    {"stable", "MODEL...", "is there a place whose number of tokens never changes?",
     "Lists the places that no run changes. When --timeout (60 s) or --memory (2048 MB) runs out\n"
     "the answer may be `unknown`, with exit 4.",
     1, SIZE_MAX, METHODS | MARKED | STATE_HOME | VERDICT | ONLY(OPTION_JOBS), 0, SEARCHES,
     PNC_ASKS_STABLE, run_question},
    {"query", "MODEL... --formula F", "does a property of the reachable markings hold?",
     "Answers 'EF f' (some reachable marking satisfies f), 'AG f' (every one does) and "
     "'MAX(sum)'.\n"
     "f compares sums of places, and has enabled(t), not, and, or: 'AG a + b <= 1 or enabled(t)'.\n"
     "Each property gets a report, and all share --timeout (60 s) and --memory (2048 MB).",
     1, SIZE_MAX, METHODS | MARKED | STATE_QUERY | VERDICT | ONLY(OPTION_JOBS), 0, SEARCHES,
     PNC_ASKS_QUERY, run_query},
    {"reduce", "MODEL -o DIR", "write the question of `marking` for another model checker",
     "Writes into DIR a manifest of the reversible reachability instances that `marking`\n"
     "reduces to, and one combined query in the form of the Model Checking Contest. With --to\n"
     "it writes the two queries of `reversible` instead.",
     1, 1, CLOSED | ONLY(OPTION_TO) | ONLY(OPTION_EACH), ONLY(OPTION_OUTPUT), UNBOUNDED,
     PNC_ASKS_ANY, run_reduce},
    {"verify", "MODEL REPORT", "does a stored report's certificate prove its verdict?",
     about_verifying, 2, 2,
     // NOLINTNEXTLINE(misc-redundant-expression): several questions share an option
     READ_REPORT | ONLY(OPTION_OUTPUT) | ONLY(OPTION_JOBS) | ONLY(OPTION_FORMAT), 0, VERIFIES,
     PNC_ASKS_ANY, run_verify},
    {"info", "MODEL...", "what was read",
     "Shows the size of the net, its weights and tokens, and which features were ignored.", 1,
     SIZE_MAX, MODEL | ONLY(OPTION_FORMAT) | ONLY(OPTION_JOBS), 0, UNBOUNDED, PNC_ASKS_ANY,
     run_info},
    {"annotate", "MODEL", "the same PNML file with the results in it",
     "Adds a block with each transition's class and the reason for it, and colours the\n"
     "transitions: structural green, initial blue, ultimate yellow, never gray. --transitions,\n"
     "--sound and --home show those answers instead, and --report a stored one. Files of PIPE\n"
     "and TAPAAL get notes. All else in the file stays as it is.\n"
     "-o may name the model itself.",
     1, 1,
     CLOSED | SHOWN | ONLY(OPTION_BADGES) | ONLY(OPTION_NO_FILL) | ONLY(OPTION_LABEL) |
         ONLY(OPTION_STRIP),
     0, UNBOUNDED, PNC_ASKS_CHECK, run_annotate},
    {"draw", "MODEL", "the results as a picture, a page to explore, or Graphviz DOT",
     "Draws the net with its transitions marked by class, at the model's own positions or as\n"
     "Graphviz lays it out. The page opens offline, gives each transition's reason, and plays\n"
     "the witness. With --sound or --home it shows a run that gets stuck, and where that ends.\n"
     "--report shows a stored report, and exits 1 if that does not verify.",
     1, 1, CLOSED | SHOWN | ONLY(OPTION_AS), 0, UNBOUNDED, PNC_ASKS_CHECK, run_draw},
    {"unfold", "MODEL", "a coloured net as a place/transition net",
     "Writes the net that every other command works on, as standard PNML: a place for each place\n"
     "and colour, and a transition for each binding that satisfies its guard. With --underlying\n"
     "it writes the skeleton.",
     1, 1, MODEL, 0, UNBOUNDED, PNC_ASKS_ANY, run_unfold},
    {"dag", "FILE", "does this DAG automaton accept anything?",
     "Says whether the automaton accepts a non-empty DAG, and lists the rules that no accepted\n"
     "DAG can use. FILE has one rule a line, such as {p, q} -a-> {q}; the n-th is called rn.",
     1, 1, ANY | VERDICT | REASONS | ONLY(OPTION_EXAMPLE), 0, UNBOUNDED, PNC_ASKS_CHECK, run_dag},
    {"translate dag", "FILE", "a DAG automaton as PNML",
     "Writes the net that is structurally cyclic exactly when the automaton accepts a\n"
     "non-empty DAG. FILE has one rule a line, such as {p, q} -a-> {q}.",
     1, 1, ANY, 0, UNBOUNDED, PNC_ASKS_ANY, run_translate_dag},
    {"translate grammar", "FILE", "a context-free grammar as PNML",
     "Writes the net that is structurally cyclic exactly when the grammar derives the empty\n"
     "word. FILE has one rule a line, such as S -> A B | 'a' S | ε.",
     1, 1, ANY, 0, UNBOUNDED, PNC_ASKS_ANY, run_translate_grammar},
    {"translate lossy", "MODEL --to M", "whether M can be covered, as a question for `marking`",
     "Makes the net lossy, and writes the net whose initial marking is cyclic exactly when M\n"
     "can be covered.",
     1, 1, MARKED | ONLY(OPTION_TO), ONLY(OPTION_TO), UNBOUNDED, PNC_ASKS_ANY, run_translate_lossy},
    {0},
};

#define FAMILY "translate"

/* `translate` is followed by a second word, and the two name one command. */
bool find_command(const char *word, command_request *request) {
    const char *known[MAX_WORDS] = {FAMILY};
    char name[MAX_WORD];
    size_t count = 1;
    double position = 0;
    if (request->in_family && !parse_choice(FAMILY, "dag|grammar|lossy", word, &position))
        return false;
    (void)snprintf(name, sizeof name, "%s%s", request->in_family ? FAMILY " " : "", word);
    request->in_family = strcmp(name, FAMILY) == 0;
    for (const command_spec *command = command_specs; command->name; command++) {
        known[count++] = command->name;
        if (strcmp(name, command->name) == 0)
            request->command = command;
    }
    (void)snprintf(request->call, sizeof request->call, "%s %.50s", program_name, name);
    if (request->command || request->in_family)
        return true;
    if (!strpbrk(word, "./"))
        return report_unknown_word("command", word, known, count);
    print_message("'%s' is no command; did you mean 'pncycle check %s'?", word, word);
    return false;
}

static void print_overview(FILE *stream) {
    (void)fputs("usage: pncycle COMMAND [OPTION...] MODEL...\n\n"
                "Decides which runs of a Petri net return to their start. Every yes and no comes\n"
                "with a certificate that was checked in exact integers.\n\nCommands:\n",
                stream);
    for (const command_spec *command = command_specs; command->name; command++)
        (void)fprintf(stream, "  %-19s%s\n", command->name, command->summary);
    (void)fprintf(stream,
                  "\n%s\n%s\n`pncycle COMMAND --help` lists a command's options; "
                  "--version shows the version.\n",
                  about_models, about_exits);
}

void print_help(FILE *stream, const command_request *request) {
    if (!request->command && !request->in_family) {
        print_overview(stream);
        return;
    }
    for (const command_spec *command = command_specs; command->name; command++) {
        char call[MAX_WORD];
        (void)snprintf(call, sizeof call, "%s %s", program_name, command->name);
        if (request->command ? command == request->command
                             : strstr(command->name, FAMILY) != nullptr)
            print_command(stream, call, command);
    }
    (void)fputs(about_exits, stream);
}
