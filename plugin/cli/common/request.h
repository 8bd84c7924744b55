/* The command line: its commands and options as tables, and what one call asks for. */
#ifndef PNC_COMMON_REQUEST_H
#define PNC_COMMON_REQUEST_H

#include "pncycle.h"

#include <stdio.h>

enum { EXIT_ANSWERED, EXIT_UNEXPECTED, EXIT_USAGE, EXIT_INPUT, EXIT_UNKNOWN, EXIT_INTERNAL };

typedef enum {
    OPTION_SUPPORT,
    OPTION_MARKING,
    OPTION_TO,
    OPTION_TRANSITIONS,
    OPTION_SOUND,
    OPTION_HOME,
    OPTION_DEADLOCK,
    OPTION_LIVE,
    OPTION_QUASI_LIVE,
    OPTION_BOUNDED,
    OPTION_STABLE,
    OPTION_FORMULA,
    OPTION_PROPERTIES,
    OPTION_MOST,
    OPTION_REPORT,
    OPTION_CLOSE,
    OPTION_FINAL,
    OPTION_OR,
    OPTION_CASES,
    OPTION_AS,
    OPTION_SETS,
    OPTION_WHY,
    OPTION_EXAMPLE,
    OPTION_REPAIRED,
    OPTION_EACH,
    OPTION_NO_FILL,
    OPTION_LABEL,
    OPTION_BADGES,
    OPTION_STRIP,
    OPTION_REPORTS,
    OPTION_QUESTION,
    OPTION_EXPECT,
    OPTION_STRICT,
    OPTION_FORMAT,
    OPTION_OUTPUT,
    OPTION_NET,
    OPTION_UNDERLYING,
    OPTION_PART,
    OPTION_IGNORE,
    OPTION_WITHOUT,
    OPTION_STATISTICS,
    OPTION_TIMEOUT,
    OPTION_MEMORY,
    OPTION_JOBS,
    OPTION_MAX_ARCS,
    OPTION_MAX_DEPTH, /* these five are in the order of pnc_limit */
    OPTION_MAX_ID,
    OPTION_MAX_DIGITS,
    OPTION_MAX_SIZE,
    OPTION_MAX_CLOSURE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
} option_id;

#define ONLY(option) (UINT64_C(1) << (option))

/* The options that state each question, beside --marking. */
#define STATE_HOME (ONLY(OPTION_CLOSE) | ONLY(OPTION_FINAL))
#define STATE_CHECK (STATE_HOME | ONLY(OPTION_SUPPORT))
#define STATE_MARKING (STATE_HOME | ONLY(OPTION_TRANSITIONS))
#define STATE_REVERSIBLE ONLY(OPTION_TO)
#define STATE_SOUND (ONLY(OPTION_FINAL) | ONLY(OPTION_OR) | ONLY(OPTION_CASES))
#define STATE_BOUNDED (STATE_HOME | ONLY(OPTION_MOST))
#define STATE_QUERY (STATE_HOME | ONLY(OPTION_FORMULA) | ONLY(OPTION_PROPERTIES))
#define STATE_ANY                                                                                  \
    (STATE_BOUNDED | STATE_QUERY | STATE_CHECK | STATE_MARKING | STATE_REVERSIBLE | STATE_SOUND)
/* Those for reading any input, a model, and a model with a stored report. */
#define READ_INPUT                                                                                 \
    (ONLY(OPTION_TIMEOUT) | ONLY(OPTION_MEMORY) | ONLY(OPTION_MAX_ID) | ONLY(OPTION_MAX_SIZE))
#define READ_MODEL                                                                                 \
    (READ_INPUT | ONLY(OPTION_NET) | ONLY(OPTION_UNDERLYING) | ONLY(OPTION_IGNORE) |               \
     ONLY(OPTION_MAX_DEPTH) | ONLY(OPTION_MAX_DIGITS) | ONLY(OPTION_MAX_ARCS))
#define READ_REPORT                                                                                \
    (READ_MODEL | STATE_ANY | ONLY(OPTION_MARKING) | ONLY(OPTION_QUESTION) | ONLY(OPTION_EXPECT) | \
     ONLY(OPTION_REPORTS) | ONLY(OPTION_STRICT) | ONLY(OPTION_MAX_CLOSURE) | ONLY(OPTION_PART))

constexpr int MAX_WORDS = 32;
constexpr int MAX_WORD = 64;

typedef struct {
    const char *name;
    char letter;
    const char *value; /* nullptr for a flag; choices are separated by | */
    const char *help;
} option_spec;

typedef struct job job;

/* Which budgets a command has by default. */
typedef enum { UNBOUNDED, SEARCHES, VERIFIES } budget_kind;

typedef struct {
    const char *name, *operands, *summary, *details;
    size_t min, max; /* operands; with no upper bound each is a model of its own */
    uint64_t options, required;
    budget_kind budget;
    pnc_question_kind question; /* that it asks unless an option says otherwise, or PNC_ASKS_ANY */
    pnc_status (*run)(job *work);
} command_spec;

extern const option_spec option_specs[OPTION_COUNT];

typedef struct {
    option_id id;
    const char *text;
} option_value;

typedef struct {
    const command_spec *command; /* nullptr for general help */
    char call[MAX_WORD];         /* the words that call it */
    pnc_question_kind question;  /* that the line states; PNC_ASKS_ANY for none */
    bool in_family;              /* only the first word of a command's name was given */
    char **operands;
    size_t operand_count;
    option_value *repeated; /* each value of an option that adds up; the caller provides capacity
                               for all arguments */
    size_t repeated_count;
    const char *texts[OPTION_COUNT]; /* as given; "" for a flag; nullptr when absent */
    double numbers[OPTION_COUNT];    /* a number, or the position of a choice; 0 when absent */
    unsigned ignored;                /* the features that --ignore names */
    pnc_sweep *batch;                /* what --reports names, once it is read; */
    pnc_error batch_error;           /* why that failed, or its first broken line */
} command_request;

/* Takes a word that may name the command. False, with a message, if it does not. */
typedef bool command_finder(const char *word, command_request *request);

/* Moves the operands to the front of `arguments`. False, with a message, on wrong usage. A line
 * without a command is left to the caller. A request that has its command needs no finder. */
[[nodiscard]] bool parse_request(int count, char **arguments, command_finder *finder,
                                 command_request *request);
/* The position of `word` among choices such as "a|b|c". False, with a message, if it is none. */
[[nodiscard]] bool parse_choice(const char *what, const char *choices, const char *word,
                                double *position);
/* Takes the next word off a list such as "a,c". False after the last. */
[[nodiscard]] bool read_next_list_item(const char **list, char word[MAX_WORD]);
/* Says which of the known words may be meant, and returns false. */
[[nodiscard]] bool report_unknown_word(const char *what, const char *word, const char *const *known,
                                       size_t count);

/* Whether some option needs the ids of the net. */
bool names_nodes(const command_request *request);

static inline size_t count_models(const command_request *request) {
    return request->command->max == SIZE_MAX || request->texts[OPTION_REPORTS]
               ? request->operand_count
               : 1;
}

static inline bool expects_all(const command_request *request) {
    return request->numbers[OPTION_EXPECT] > PNC_YES;
}

/* A command writes either reports, which have a --format, or one document. */
static inline bool writes_reports(const command_spec *command) {
    return command->options & ONLY(OPTION_FORMAT);
}

#endif
