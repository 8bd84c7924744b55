#include "cli/common/request.h"

#include "cli/common/console.h"

#include <stdlib.h>
#include <string.h>

const option_spec option_specs[OPTION_COUNT] = {
    {"--support", 0, "none|initial|all", "where a cycle's first marking may hold tokens"},
    {"--marking", 0, "M", "replace the initial marking: p1=2,p2=1 or '' or @FILE"},
    {"--to", 0, "M", "the target marking: p1=2,p2=1 or '' or @FILE"},
    {"--transitions", 0, nullptr, "find the transitions on cycles through the marking itself"},
    {"--sound", 0, nullptr, "show what `sound` finds"},
    {"--home", 0, nullptr, "show what `home` finds"},
    {"--deadlock", 0, nullptr, "show what `deadlock` finds"},
    {"--live", 0, nullptr, "show what `live` finds"},
    {"--quasi-live", 0, nullptr, "show what `quasi-live` finds"},
    {"--bounded", 0, nullptr, "show what `bounded` finds"},
    {"--stable", 0, nullptr, "show what `stable` finds"},
    {"--formula", 0, "F", "a property, such as 'AG a + b <= 1', 'EF enabled(t)' or 'MAX(a + b)'"},
    {"--properties", 0, "FILE", "each property of a file of the Model Checking Contest"},
    {"--most", 0, "K", "ask whether no place ever has more than K tokens; 1 is safety"},
    {"--report", 0, "FILE", "show this stored report, once verified, and do not ask"},
    {"--close", 0, nullptr, "add a transition from the final marking to the initial one"},
    {"--final", 0, "M", "the final marking, if not the file's own or the only sink"},
    {"--or", 0, "M", "one more final marking, as often as needed: any of them ends a run"},
    {"--cases", 0, "N", "so many cases at once, which share the resources; or `any` number"},
    {"--as", 0, "dot|svg|html", "Graphviz's language, a picture, or a page to explore"},
    {"--sets", 0, nullptr, "add I+, I-, I, M(T), U(T) and the rounds T0, T1, ..."},
    {"--why", 0, "ID", "say why a transition is or is not cyclic"},
    {"--example", 0, "FILE", "write one accepted DAG there, as DOT"},
    {"--repaired", 0, "FILE", "write the net with its repair there, as PNML"},
    {"--each", 0, nullptr, "also write a folder for each instance"},
    {"--no-fill", 0, nullptr, "leave graphics alone, and add no notes"},
    {"--label", 0, nullptr, "add each transition's class to its name"},
    {"--badges", 0, nullptr, "add WoPeD's or GreatSPN's marks, which are model data"},
    {"--strip", 0, nullptr, "take pncycle's annotation out again"},
    {"--reports", 0, "FILE", "check a sweep: each model by the line that names it"},
    {"--question", 0,
     "check|marking|reversible|home|sound|deadlock|live|quasi-live|bounded|stable|query",
     "the report must answer just this, with these options"},
    {"--expect", 0, "no|yes|all",
     "exit 1 on the other verdict, or unless all transitions are cyclic"},
    {"--strict", 0, nullptr,
     "exit 4 on a verdict that may not hold for the file's net, even under --ignore"},
    {"--format", 0, "text|json|mcc|csv", "the form of the report"},
    {"--output", 'o', "FILE", "write there instead of to standard output"},
    {"--net", 0, "ID", "read this one of the file's nets"},
    {"--underlying", 0, nullptr, "--ignore all features but subprocess, and drop colours"},
    {"--part", 0, nullptr, "unfold only a part of a coloured net, as for one that is too large"},
    {"--ignore", 0, "FEATURE,...",
     "ask about the net without these: inhibitor, reset, capacity, subprocess, timed, priority, "
     "guard, unread"},
    {"--without", 0, "METHOD,...", "switch these methods off; a wrong name lists them"},
    {"--statistics", 0, nullptr, "say on standard error what each method cost and found"},
    {"--timeout", 0, "SECONDS", "time for each model; 0 for no bound"},
    {"--memory", 0, "MB", "memory for each model; 0 for no bound"},
    {"--jobs", 0, "N", "work on N models at once, each on one core"},
    {"--max-arcs", 0, "N", "arcs that a coloured net may unfold to (50000000)"},
    {"--max-depth", 0, "N", "nesting of XML elements (1000)"},
    {"--max-id", 0, "N", "bytes in an id or a name (65536)"},
    {"--max-digits", 0, "N", "digits in a number (100000)"},
    {"--max-size", 0, "MB", "size of an input once unpacked (4096)"},
    {"--max-closure", 0, "N", "markings that a certificate may explore (no limit)"},
    {"--help", 'h', nullptr, "show this help"},
    {"--version", 0, nullptr, "show the version"},
};

bool report_unknown_word(const char *what, const char *word, const char *const *known,
                         size_t count) {
    const char *near = pnc_nearest_word(word, known, count);
    if (near)
        print_message("unknown %s '%s'; did you mean '%s'?", what, word, near);
    else
        print_message("unknown %s '%s'; see %s --help", what, word, program_name);
    return false;
}

bool parse_choice(const char *what, const char *choices, const char *word, double *position) {
    char copy[MAX_WORDS * MAX_WORD] = "", *rest = nullptr;
    const char *known[sizeof copy / 2] = {0};
    size_t count = 0;
    (void)snprintf(copy, sizeof copy, "%s", choices);
    for (char *choice = strtok_r(copy, "|", &rest); choice;
         choice = strtok_r(nullptr, "|", &rest)) {
        *position = (double)count;
        if (strcmp(choice, word) == 0)
            return true;
        known[count++] = choice;
    }
    const char *near = pnc_nearest_word(word, known, count);
    print_message("%s takes %s, not '%s'%s%s%s", what, choices, word,
                  near ? "; did you mean '" : "", near ? near : "", near ? "'?" : "");
    return false;
}

bool read_next_list_item(const char **list, char word[MAX_WORD]) {
    if (!*list)
        return false;
    const char *start = *list + strspn(*list, " "), *end = start + strcspn(start, ", ");
    (void)snprintf(word, MAX_WORD, "%.*s", (int)(end - start), start);
    *list = *end ? end + 1 : nullptr;
    return true;
}

static bool parse_features(const char *what, const char *list, unsigned *features) {
    static const pnc_feature choices[] = {PNC_INHIBITOR, PNC_RESET,    PNC_CAPACITY, PNC_SUBPROCESS,
                                          PNC_TIMED,     PNC_PRIORITY, PNC_GUARD,    PNC_UNREAD};
    char word[MAX_WORD];
    double position = 0;
    while (read_next_list_item(&list, word)) {
        if (!parse_choice(what, "inhibitor|reset|capacity|subprocess|timed|priority|guard|unread",
                          word, &position))
            return false;
        *features |= choices[(size_t)position];
    }
    return true;
}

static bool parse_value(option_id id, const char *text, command_request *request) {
    const option_spec *option = &option_specs[id];
    const bool adds_up = id == OPTION_FORMULA || id == OPTION_PROPERTIES || id == OPTION_OR ||
                         id == OPTION_WITHOUT || id == OPTION_IGNORE;
    if (!adds_up && request->texts[id] && strcmp(request->texts[id], text) != 0)
        print_message("warning: %s is given twice, and only '%s' counts%s", option->name, text,
                      id == OPTION_FINAL ? "; for `sound`, --or adds an alternative" : "");
    request->texts[id] = text;
    if (adds_up)
        request->repeated[request->repeated_count++] = (option_value){id, text};
    if (id == OPTION_IGNORE)
        return parse_features(option->name, text, &request->ignored);
    if (strchr(option->value, '|'))
        return parse_choice(option->name, option->value, text, &request->numbers[id]);
    if (!*text && (id == OPTION_OUTPUT || id == OPTION_EXAMPLE || id == OPTION_REPAIRED ||
                   id == OPTION_REPORT || id == OPTION_REPORTS || id == OPTION_PROPERTIES)) {
        print_message("%s needs a path", option->name);
        return false;
    }
    if (id < OPTION_TIMEOUT)
        return true;
    char *end = nullptr;
    const double number = request->numbers[id] = strtod(text, &end);
    const bool is_count = id == OPTION_JOBS;
    if (end != text && !*end && number >= is_count && number <= 1e12 &&
        (!is_count || number == (double)(uint64_t)number))
        return true;
    print_message("%s takes a %snumber from %d to 1e12, not '%s'", option->name,
                  is_count ? "whole " : "", is_count, text);
    return false;
}

/* Reads the option at arguments[*at], and its value. */
static bool parse_option(int count, char **arguments, int *at, command_request *request) {
    const char *argument = arguments[*at], *known[OPTION_COUNT];
    const bool is_short = argument[1] != '-';
    const size_t length = is_short ? 2 : strcspn(argument, "=");
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const option_spec *option = &option_specs[id];
        known[id] = option->name;
        if (is_short
                ? argument[1] != option->letter
                : strlen(option->name) != length || strncmp(argument, option->name, length) != 0)
            continue;
        if (!option->value && !argument[length]) {
            request->texts[id] = "";
            return true;
        }
        if (option->value && argument[length])
            return parse_value(id, argument + length + !is_short, request);
        if (option->value && *at + 1 < count)
            return parse_value(id, arguments[++*at], request);
        print_message(option->value ? "%s needs a value" : "%s takes no value", option->name);
        return false;
    }
    char name[MAX_WORD];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
    return report_unknown_word("option", name, known, OPTION_COUNT);
}

/* Of the options in `among`. */
static bool check_options(const command_request *request, const command_spec *command,
                          uint64_t among) {
    for (option_id id = 0; id < OPTION_HELP; id++) {
        const bool given = request->texts[id];
        if (!(among & ONLY(id)) ||
            (given ? command->options & ONLY(id) : !(command->required & ONLY(id))))
            continue;
        print_message("%s %s %s; see %s --help", command->name, given ? "does not take" : "needs",
                      option_specs[id].name, request->call);
        return false;
    }
    return true;
}

/* The choices of --question, in order, with the options that state each. */
static const command_spec questions[] = {
    {"check", .question = PNC_ASKS_CHECK, .options = STATE_CHECK},
    {"marking", .question = PNC_ASKS_MARKING, .options = STATE_MARKING},
    {"reversible", .question = PNC_ASKS_REVERSIBLE, .options = STATE_REVERSIBLE,
     .required = STATE_REVERSIBLE},
    {"home", .question = PNC_ASKS_HOME, .options = STATE_HOME},
    {"sound", .question = PNC_ASKS_SOUND, .options = STATE_SOUND},
    {"deadlock", .question = PNC_ASKS_DEADLOCK, .options = STATE_HOME},
    {"live", .question = PNC_ASKS_LIVE, .options = STATE_HOME},
    {"quasi-live", .question = PNC_ASKS_QUASI_LIVE, .options = STATE_HOME},
    {"bounded", .question = PNC_ASKS_BOUNDED, .options = STATE_BOUNDED},
    {"stable", .question = PNC_ASKS_STABLE, .options = STATE_HOME},
    {"query", .question = PNC_ASKS_QUERY, .options = STATE_QUERY},
};

/* The options that choose a question, by their distance from the first. */
static const pnc_question_kind chosen_by[] = {
    PNC_ASKS_TRANSITIONS, PNC_ASKS_SOUND,   PNC_ASKS_HOME,   PNC_ASKS_DEADLOCK, PNC_ASKS_LIVE,
    PNC_ASKS_QUASI_LIVE,  PNC_ASKS_BOUNDED, PNC_ASKS_STABLE, PNC_ASKS_QUERY};

static size_t count_chosen(const command_request *request) {
    size_t count = 0;
    for (option_id id = OPTION_TRANSITIONS; id <= OPTION_FORMULA; id++)
        count += request->texts[id] != nullptr;
    return count;
}

static bool check_question_options(const command_request *request) {
    const char *const *texts = request->texts;
    if (texts[OPTION_QUESTION])
        return check_options(request, &questions[(size_t)request->numbers[OPTION_QUESTION]],
                             STATE_ANY);
    if (request->command->options & ONLY(OPTION_QUESTION) &&
        (texts[OPTION_CLOSE] || texts[OPTION_FINAL] || texts[OPTION_TRANSITIONS] ||
         texts[OPTION_EXPECT] || texts[OPTION_FORMULA] || texts[OPTION_PROPERTIES] ||
         texts[OPTION_MOST])) {
        print_message("verify takes --expect, --close, --final, --transitions, --formula, "
                      "--properties and --most only with --question");
        return false;
    }
    return true;
}

static pnc_question_kind get_stated_question(const command_request *request) {
    const char *const *texts = request->texts;
    const pnc_question_kind usual =
        texts[OPTION_QUESTION] ? questions[(size_t)request->numbers[OPTION_QUESTION]].question
                               : request->command->question;
    for (option_id id = OPTION_TRANSITIONS; id <= OPTION_FORMULA; id++)
        if (texts[id])
            return chosen_by[id - OPTION_TRANSITIONS];
    if (texts[OPTION_WHY] && usual == PNC_ASKS_MARKING)
        return PNC_ASKS_TRANSITIONS;
    return texts[OPTION_REPORT] ? PNC_ASKS_ANY : usual;
}

bool names_nodes(const command_request *request) {
    const char *const *texts = request->texts;
    return texts[OPTION_MARKING] || texts[OPTION_TO] || texts[OPTION_CLOSE] ||
           texts[OPTION_FINAL] || texts[OPTION_WHY] || request->question == PNC_ASKS_QUERY;
}

static bool check_question_choice(const command_request *request) {
    const char *const *texts = request->texts;
    if (count_chosen(request) > 1)
        print_message("%s takes only one of --sound, --home, --deadlock, --live, --quasi-live, "
                      "--bounded, --stable, --formula and "
                      "--transitions",
                      request->command->name);
    else if (request->question == PNC_ASKS_QUERY && !texts[OPTION_FORMULA] &&
             !texts[OPTION_PROPERTIES])
        print_message("`query` needs --formula or --properties");
    else if (texts[OPTION_MOST] && request->question != PNC_ASKS_BOUNDED)
        print_message("--most goes only with the question `bounded`");
    else
        return true;
    return false;
}

static bool check_option_combinations(const command_request *request) {
    const char *const *texts = request->texts;
    if (texts[OPTION_SOUND] && texts[OPTION_CLOSE])
        print_message("--sound adds no transition, and does not go with --close");
    else if (texts[OPTION_REPORT] && request->question == PNC_ASKS_ANY &&
             (texts[OPTION_CLOSE] || texts[OPTION_FINAL]))
        print_message(
            "a report states its own question; --close and --final go with --report only beside "
            "an option such as --sound");
    else if (texts[OPTION_PART] && (texts[OPTION_UNDERLYING] || names_nodes(request)))
        print_message(
            "--part does not go with --underlying, nor with an option that names nodes of the "
            "unfolded net");
    else if (texts[OPTION_OR] && request->question != PNC_ASKS_SOUND)
        print_message("--or goes only with the question `sound`");
    else if (texts[OPTION_CASES] && request->question != PNC_ASKS_SOUND)
        print_message("--cases goes only with the question `sound`");
    else if (expects_all(request) && request->question != PNC_ASKS_CHECK &&
             request->question != PNC_ASKS_TRANSITIONS && request->question != PNC_ASKS_ANY)
        print_message(
            "--expect all goes only with `check` and `marking --transitions`, which list the "
            "cyclic transitions");
    else if (texts[OPTION_OR] && !texts[OPTION_FINAL])
        print_message("--or adds to --final, which is missing");
    else if (request->numbers[OPTION_FORMAT] == PNC_FORMAT_MCC &&
             !(request->command->options & ONLY(OPTION_EXPECT)))
        print_message("%s has no verdict, and does not take --format mcc", request->command->name);
    else if (texts[OPTION_REPORT] && texts[OPTION_STRIP])
        print_message("--strip shows nothing, and does not go with --report");
    else
        return true;
    return false;
}

static bool check_repair_operands(const command_request *request) {
    if (!request->texts[OPTION_REPAIRED] || request->operand_count <= 1)
        return true;
    print_message("--repaired goes with one model");
    return false;
}

static bool check_command(const command_request *request) {
    const command_spec *command = request->command;
    if (!check_options(request, command, UINT64_MAX) || !check_question_options(request) ||
        !check_question_choice(request) || !check_option_combinations(request) ||
        !check_repair_operands(request))
        return false;
    if (request->texts[OPTION_REPORTS]
            ? request->operand_count > 0
            : request->operand_count >= command->min && request->operand_count <= command->max)
        return true;
    print_message("usage: %s %s; see %s --help", request->call,
                  request->texts[OPTION_REPORTS] ? "MODEL... --reports FILE" : command->operands,
                  request->call);
    return false;
}

/* A reader gets far more than a writer, so that it can check whatever that has written. */
static void set_default_budgets(command_request *request) {
    static const struct {
        double seconds, megabytes;
    } defaults[] = {[UNBOUNDED] = {0, 0}, [SEARCHES] = {60, 2048}, [VERIFIES] = {600, 4096}};
    const char *const *texts = request->texts;
    budget_kind kind = request->command->budget;
    if (texts[OPTION_REPORT])
        kind = VERIFIES;
    if (kind == UNBOUNDED && count_chosen(request))
        kind = SEARCHES;
    if (!texts[OPTION_TIMEOUT])
        request->numbers[OPTION_TIMEOUT] = defaults[kind].seconds;
    if (!texts[OPTION_MEMORY])
        request->numbers[OPTION_MEMORY] = defaults[kind].megabytes;
}

bool parse_request(int count, char **arguments, command_finder *finder, command_request *request) {
    bool options_ended = false;
    request->operands = arguments;
    for (int at = 1; at < count; at++) {
        char *argument = arguments[at];
        const bool is_option = !options_ended && argument[0] == '-' && argument[1];
        if (is_option && strcmp(argument, "--") == 0)
            options_ended = true;
        else if (!is_option && request->command)
            arguments[request->operand_count++] = argument;
        else if (!is_option && strcmp(argument, "help") == 0)
            request->texts[OPTION_HELP] = "";
        else if (is_option ? !parse_option(count, arguments, &at, request)
                           : !finder(argument, request))
            return false;
    }
    if (request->texts[OPTION_HELP] || request->texts[OPTION_VERSION])
        return true;
    if (!request->command)
        return true;
    request->question = get_stated_question(request);
    set_default_budgets(request);
    return check_command(request);
}
