/* A question, its verdict and the certificate for it, as plain data. All zero is empty. */
#ifndef PNC_RULES_RESULT_H
#define PNC_RULES_RESULT_H

#include "checker/rules/question.h"
#include "checker/rules/ranking_function.h"
#include "net/run.h"

/* Why no cycle passes two markings, or one marking twice. */
typedef struct {
    bool from_target; /* that is the origin */
    pnc_exclusions exclusions;
    bool has_invariant, has_closure;
    pnc_vector invariant; /* its places are numbered as in `exclusions` */
    pnc_int modulus;      /* 0 for none */
    pnc_direction closure_direction;
    uint64_t closure_size;
} pnc_refutation;

typedef PNC_ARRAY(pnc_refutation) pnc_refutations;

/* Why no reachable marking satisfies a formula. With `facts` it also has the result's exclusions.
 */
typedef struct {
    uint64_t markings; /* to explore, if there are no facts */
    pnc_vector forget;
    pnc_matrix uncoverable;
    char *prefix;
    pnc_ranking_function facts;
} pnc_formula_refutation;

struct pnc_result {
    pnc_question question; /* complete */
    const pnc_net *net;    /* that the certificate speaks of */
    pnc_net *closed;       /* the same, when it was made from a stored report's `restart` */
    pnc_net *gated; /* the same, for any number of cases. Then `question` is about that net, and */
    pnc_question one_case; /* this is the question as it was put */
    pnc_net *unfolded;     /* or what it speaks of, when that was made from a folded net */

    pnc_verdict verdict;        /* about `net`, in which each binding is a transition */
    unsigned allowed_features;  /* that the caller lets the analysis leave out */
    unsigned blocking_features; /* see assumptions.h. If there are any, the caller gets `unknown`. A
                                   stored verdict has none */
    /* What a stored report states beside that, for the checker to compare */
    pnc_verdict stated_verdict;
    bool states_folded_verdict, states_case_count, states_stuck;
    pnc_int stated_case_count;
    bool is_blank; /* a stored `unknown` without a certificate, read no further than its verdict */
    _Atomic bool checked;     /* the one thing that changes in a result that threads share */
    bool *cyclic, *undecided; /* by transition; the latter for PNC_PARTIAL_CYCLIC_SET only */

    pnc_vector start;
    pnc_run run, back;
    pnc_exclusions exclusions;   /* with `cyclic`, or a ranking function */
    pnc_refutations refutations; /* for any other no but one with `dead` */

    /* For `home` and `sound`: `stuck` with `run`; or `dead`, with the persistent sets or with the
     * ranking function, `runs` and `exclusions` */
    bool *dead, *maybe_dead; /* by transition. The latter is the report's `undecided`, or nullptr */
    pnc_matrix persistent_sets; /* each value is 1 */
    pnc_ranking_function ranking_function;
    pnc_runs runs;
    pnc_vector stuck;
    /* The contest's questions use the same. `live` adds one of these, or on a coloured net both: */
    pnc_matrix home; /* its one row is a marking that every run can reach */
    bool *not_live;  /* by transition */
    /* If not empty, `home` has a row for each, which a marking need only cover. The runs from it
     * end before this index. */
    pnc_indices tour_ends;
    bool has_dead_end; /* in place of refutations: `stuck` reaches at most this many markings */
    uint64_t dead_end;

    /* For `query`, with `run` */
    pnc_int value; /* of a maximum; PNC_OMEGA if there is none */
    pnc_formula_refutation formula_refutation;
    /* For `bounded` and `stable`, with `runs` and `exclusions` */
    pnc_int *reached; /* by place, with PNC_OMEGA if it is unbounded; nullptr if it is left out */
    pnc_int *limits;  /* by place: the report's `most`, with PNC_OMEGA for none */
    uint32_t bound_count;       /* the length of both */
    bool *stable;               /* by place, or by coloured place */
    pnc_verdict stable_verdict; /* about those */

    struct pnc_diagnostics
        *diagnostics; /* all else that the library says of it, which no checker reads */
};

static inline const pnc_question *pnc_get_original_question(const pnc_result *result) {
    return result->gated ? &result->one_case : &result->question;
}

/* Whether it answers one of the contest's questions: `deadlock`, `live` or `quasi-live`. */
static inline bool pnc_is_examination(const pnc_result *result) {
    return pnc_is_about_reachability(&result->question) ||
           pnc_get_type(&result->question)->subject == PNC_ABOUT_FIRING;
}

static inline bool pnc_is_about_every_run(const pnc_result *result) {
    return pnc_get_type(&result->question)->subject == PNC_ABOUT_COREACHABILITY ||
           pnc_is_examination(result);
}

static inline bool pnc_has_counterexample(const pnc_result *result) {
    if (pnc_is_about_reachability(&result->question))
        return result->verdict == PNC_YES;
    return pnc_is_about_every_run(result) && result->verdict == PNC_NO && !result->dead;
}

/* An `unknown` has one only for the sets that it lists. */
static inline bool pnc_has_certificate(const pnc_result *result) {
    return result->verdict != PNC_UNKNOWN || result->cyclic || result->dead || result->limits ||
           result->stable;
}

/* Of a `query`, or nullptr. */
static inline const pnc_property *pnc_get_property(const pnc_result *result) {
    return result->question.properties.count ? result->question.properties.items : nullptr;
}

/* For a `query`. A finite maximum has both. */
static inline bool pnc_has_property_run(const pnc_result *result) {
    const pnc_property_kind kind = pnc_get_property(result)->kind;
    return result->verdict != PNC_UNKNOWN &&
           (kind == PNC_MAXIMUM || (kind == PNC_EF) == (result->verdict == PNC_YES));
}

static inline bool pnc_has_value(const pnc_result *result) {
    return pnc_get_property(result) && pnc_get_property(result)->kind == PNC_MAXIMUM &&
           result->verdict != PNC_UNKNOWN;
}

static inline bool pnc_has_formula_refutation(const pnc_result *result) {
    return result->verdict == (pnc_get_property(result)->kind == PNC_EF ? PNC_NO : PNC_YES);
}

static inline bool pnc_has_marking(const pnc_result *result) {
    return result->question.support == PNC_SUPPORT_INITIAL;
}

/* The report's `undecided`, or nullptr. */
static inline const bool *pnc_get_undecided_set(const pnc_result *result) {
    return result->undecided ? result->undecided : result->maybe_dead;
}

/* Whether the question names a second marking. The target of `home` is a copy of its first. */
static inline bool pnc_has_target(const pnc_result *result) {
    return pnc_is_about_pair(&result->question) || pnc_takes_final_markings(&result->question);
}

/* The first target, or no tokens if there is none. */
static inline pnc_span pnc_get_target(const pnc_result *result) {
    return pnc_count_rows(&result->question.targets) ? pnc_get_row(&result->question.targets, 0)
                                                     : (pnc_span){0};
}

/* Those that come with `cyclic`, or else those of the first refutation; or nullptr. */
static inline const pnc_exclusions *pnc_get_main_exclusions(const pnc_result *result) {
    if (result->cyclic)
        return &result->exclusions;
    return result->refutations.count ? &result->refutations.items[0].exclusions : nullptr;
}

#define PNC_NO_CERTIFICATE "the verdict is `unknown`, which has no certificate"
#define PNC_REPORT_FORMAT "pncycle-report/1"

/* The report's words, indexed by the enums. */
extern const char *const pnc_verdict_names[3];
extern const char *const pnc_direction_names[2];

/* Turns a result's question about any number of cases into one about the gated net. The prefix is
 * as for pnc_add_case_generator(). */
[[nodiscard]] bool pnc_apply_case_generator(pnc_context *context, const char *prefix,
                                            pnc_result *result);
/* Takes the certificate, and the sets that it proves, out of a result. */
void pnc_drop_certificate(pnc_result *result);
/* Frees all that a result holds but its diagnostics. */
void pnc_result_release(pnc_result *result);
void pnc_formula_refutation_free(pnc_formula_refutation *refutation);
void pnc_refutation_free(pnc_refutation *refutation);
void pnc_refutations_free(pnc_refutations *list);

#endif
