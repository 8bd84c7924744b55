/* The trusted descriptor of each kind of question. Other code reads these fields, and does not
 * compare kinds. docs/development.md lists the tables that a new question needs a row in. */
#ifndef PNC_RULES_QUESTION_TYPE_H
#define PNC_RULES_QUESTION_TYPE_H

#include "pncycle.h"

constexpr int PNC_QUESTION_COUNT = PNC_ASKS_QUERY + 1;

/* What the verdict quantifies over. */
typedef enum {
    PNC_ABOUT_CYCLES = 1,     /* non-empty runs from a marking to itself */
    PNC_ABOUT_PAIR,           /* runs between the marking and the target */
    PNC_ABOUT_COREACHABILITY, /* whether every reachable marking reaches a target */
    PNC_ABOUT_REACHABILITY,   /* whether some reachable marking has a property */
    PNC_ABOUT_FIRING,         /* which transitions fire in the reachable markings */
    PNC_ABOUT_TOKENS          /* which token counts the reachable markings have */
} pnc_question_subject;

/* Where a question's targets come from. */
typedef enum {
    PNC_NO_TARGET,
    PNC_GIVEN_TARGET,   /* the caller gives exactly one */
    PNC_INITIAL_TARGET, /* a copy of the question's marking */
    PNC_FINAL_TARGETS   /* the final markings of a process, given or chosen from the model */
} pnc_target_origin;

/* The set of transitions that the verdict is derived from. */
typedef enum {
    PNC_NO_SET,
    PNC_CYCLIC_SET,         /* `cyclic` */
    PNC_PARTIAL_CYCLIC_SET, /* `cyclic`, beside `undecided` */
    PNC_DEAD_SET,           /* `dead`, beside `undecided` */
    PNC_NOT_LIVE_SET        /* `not_live` */
} pnc_verdict_set;

typedef struct pnc_checker pnc_checker;

typedef struct {
    const char *name;         /* the report's `command` */
    const char *command_line; /* the command and the option that ask it */
    pnc_question_subject subject;
    pnc_target_origin target;
    pnc_verdict_set verdict_set;
    bool takes_support, takes_limit, takes_properties;
    bool no_survives_step_selection; /* see PNC_SELECTS_STEPS */
    bool (*check_certificate)(pnc_checker *checker);
    /* Whether `verdict` holds in every net that has a subset of the runs. nullptr for never. */
    bool (*survives_run_removal)(const pnc_result *result, pnc_verdict verdict);
} pnc_question_type;

/* By kind. The row of the wildcard kind, which no result has, is all zero. */
extern const pnc_question_type pnc_question_types[PNC_QUESTION_COUNT];

#endif
