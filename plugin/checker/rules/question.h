/* What is asked of a net, as plain data. */
#ifndef PNC_RULES_QUESTION_H
#define PNC_RULES_QUESTION_H

#include "checker/rules/formula.h"
#include "checker/rules/question_type.h"
#include "net/cases.h"

#define PNC_ANY_CASES PNC_INT(-1)

struct pnc_question {
    const pnc_net *net; /* a closed one, if the question adds a transition */
    pnc_question_kind kind;
    pnc_support support;
    pnc_vector marking; /* sorted, with no zero, like each target */
    pnc_matrix targets;
    pnc_provenance marking_source, target_source;
    pnc_int cases; /* for `sound`: so many, PNC_ANY_CASES, or 0 if the markings say it all */
    pnc_case one;  /* in a complete question with cases */
    pnc_properties properties; /* a result's question has at most one */
    pnc_int limit;             /* for `bounded`, if `has_limit` */
    bool has_limit;
    bool sets_support; /* the caller chose it */
    bool wants_sets, wants_classes, skips_diagnosis;
};

/* The report's words, indexed by the enums. */
extern const char *const pnc_support_names[3];
extern const char *const pnc_provenance_names[3];

/* Fills an all-zero question with a copy in which nothing is left to a default: `sound` has its two
 * ends, and the target of `home` is its marking. A number of cases is multiplied out, and on a
 * coloured net a limit becomes the `query` that limits each coloured place. The caller releases it
 * in any case. */
[[nodiscard]] bool pnc_complete_question(pnc_context *context, const pnc_question *question,
                                         pnc_question *complete);

/* Allocates a flag for each place: whether a cycle's first marking may hold tokens there. */
[[nodiscard]] bool pnc_get_support_places(pnc_context *context, const pnc_question *question,
                                          bool **support);
/* The same question about a net that was made from its folded one. It borrows the markings. */
pnc_question pnc_retarget_question(const pnc_question *question, const pnc_net *unfolded);
void pnc_question_release(pnc_question *question);

static inline bool pnc_is_about_any_cases(const pnc_question *question) {
    return pnc_int_get_sign(question->cases) < 0;
}

static inline const pnc_question_type *pnc_get_type(const pnc_question *question) {
    return &pnc_question_types[question->kind];
}

/* Whether it stands for whichever question a report states. */
static inline bool pnc_is_wildcard(pnc_question_kind kind) {
    return !pnc_question_types[kind].name;
}

static inline bool pnc_is_about_cycles(const pnc_question *question) {
    return pnc_get_type(question)->subject == PNC_ABOUT_CYCLES;
}

/* Whether one cycle through the marking answers it. */
static inline bool pnc_seeks_one_cycle(const pnc_question *question) {
    return pnc_is_about_cycles(question) && pnc_get_type(question)->verdict_set == PNC_NO_SET;
}

static inline bool pnc_is_about_pair(const pnc_question *question) {
    return pnc_get_type(question)->subject == PNC_ABOUT_PAIR;
}

static inline bool pnc_is_about_reachability(const pnc_question *question) {
    return pnc_get_type(question)->subject == PNC_ABOUT_REACHABILITY;
}

static inline bool pnc_is_about_tokens(const pnc_question *question) {
    return pnc_get_type(question)->subject == PNC_ABOUT_TOKENS;
}

static inline bool pnc_takes_support(const pnc_question *question) {
    return pnc_get_type(question)->takes_support;
}

static inline bool pnc_takes_final_markings(const pnc_question *question) {
    return pnc_get_type(question)->target == PNC_FINAL_TARGETS;
}

static inline bool pnc_targets_own_marking(const pnc_question *question) {
    return pnc_get_type(question)->target == PNC_INITIAL_TARGET;
}

static inline bool pnc_has_verdict_set(const pnc_question *question, pnc_verdict_set set) {
    return pnc_get_type(question)->verdict_set == set;
}

/* The borrowed question of `check` under this support, about the same net and marking. */
static inline pnc_question pnc_make_check_question(const pnc_question *like, pnc_support support) {
    return (pnc_question){.net = like->net,
                          .kind = PNC_ASKS_CHECK,
                          .support = support,
                          .marking = like->marking,
                          .marking_source = like->marking_source};
}

#endif
