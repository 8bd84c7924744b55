/* A result as the library has it: what the checker sees, and diagnostics that no certificate
 * covers. */
#ifndef PNC_RESULT_DIAGNOSTICS_H
#define PNC_RESULT_DIAGNOSTICS_H

#include "checker/rules/verify.h"
#include "output/result/diagnosis.h"

struct json_t;

/* The paper's sets for the whole net: three of places, then two of transitions. */
typedef enum { PNC_I_PLUS, PNC_I_MINUS, PNC_I, PNC_M, PNC_U, PNC_SET_COUNT } pnc_set;

/* The first of these that fits a transition. The first three are in the order of pnc_support. */
typedef enum { PNC_STRUCTURAL, PNC_INITIAL, PNC_ULTIMATE, PNC_NEVER } pnc_class;

/* The checked results of `check` under each support. All zero is empty, and it must not move. */
typedef struct {
    const pnc_result *under[3];
    pnc_result *made[3]; /* those that it owns */
    pnc_net subnet;      /* a part, borrowed as a net of its own: its classes are not the whole's */
} pnc_classes;

typedef struct pnc_diagnostics {
    char reason[sizeof((pnc_error){0}.message) + 256]; /* why something is undecided */
    char blocking_reason[384];  /* why the caller gets `unknown`, if some feature blocks the verdict
                                 */
    uint32_t *exhausted_places; /* see pnc_find_exhausted_places(); nullptr unless a ranking says no
                                   to `live` */
    bool has_extras;            /* a stored report holds fields that no certificate covers */
    bool is_classical;          /* for `sound`: it is a classical workflow net */
    bool *witnessed;            /* by transition, for a yes without `cyclic`: its runs fire it */
    bool *sets[PNC_SET_COUNT];
    pnc_matrix rounds; /* with those: the transitions that each round of the paper removes */
    pnc_diagnosis diagnosis;
    /* For a question with cases */
    const pnc_question *about_cases; /* as it was put; or nullptr */
    pnc_int fewest_cases;            /* that are known to get stuck; or 0 */
    pnc_result *seen;                /* for any number: see output/result/cases.h */
    pnc_classes classes;             /* if the question requested them */
} pnc_diagnostics;

/* Where the runs that explain a stuck marking end. */
static inline pnc_span pnc_get_last_marking(const pnc_result *result) {
    return pnc_get_span(result->diagnostics->diagnosis.failure_kind == PNC_FATE_UNEXAMINED
                            ? &result->stuck
                            : &result->diagnostics->diagnosis.end);
}

static inline bool pnc_is_undecided(const pnc_result *result, size_t transition) {
    const bool *undecided = pnc_get_undecided_set(result);
    return undecided ? undecided[transition]
                     : pnc_has_verdict_set(&result->question, PNC_PARTIAL_CYCLIC_SET);
}

/* These four, unlike the public getters, also speak of a result whose verdict is blocked. */
size_t pnc_count_undecided(const pnc_result *result);

static inline bool pnc_is_dead(const pnc_result *result, size_t transition) {
    return result->dead && result->dead[transition];
}

static inline bool pnc_is_not_live(const pnc_result *result, size_t transition) {
    return result->not_live && result->not_live[transition];
}

static inline bool pnc_has_repair(const pnc_result *result) {
    return result->diagnostics->diagnosis.repair.edit != PNC_NO_REPAIR;
}

/* Whether the result calls a transition cyclic, or its witness fires it. */
static inline bool pnc_is_cyclic(const pnc_result *result, size_t transition) {
    const bool *cyclic = result->cyclic ? result->cyclic : result->diagnostics->witnessed;
    return cyclic && cyclic[transition];
}

/* Allocates an empty result. The caller frees it in any case, as after the next. */
[[nodiscard]] bool pnc_result_new(pnc_context *context, pnc_result **result);
/* Starts a result whose verdict is PNC_UNKNOWN. */
[[nodiscard]] bool pnc_result_start(pnc_context *context, const pnc_question *question,
                                    pnc_result **result);
/* Like pnc_result_read(), from a report that is parsed already. */
[[nodiscard]] bool pnc_result_load(pnc_context *context, const pnc_net *net,
                                   const struct json_t *root, pnc_result **result);

/* Why the verdict or some transition is undecided in the analysed net; or nullptr. */
const char *pnc_get_undecided_reason(const pnc_result *result);
/* Notes what follows from the question alone. */
[[nodiscard]] bool pnc_result_record_question(pnc_context *context, pnc_result *result);
/* Notes what follows from the runs, such as `witnessed`. */
[[nodiscard]] bool pnc_result_record_witness(pnc_context *context, pnc_result *result);
/* Checks a result that the library has just found. A rejection becomes PNC_INTERNAL. For a
 * closed part it first adds the step that leaves just that part. */
[[nodiscard]] bool pnc_certify_result(pnc_context *context, pnc_result *result);
/* Takes the certificate out of a result, and all that was said of it. */
void pnc_result_drop_answer(pnc_result *result);

pnc_class pnc_get_class(const pnc_classes *classes, uint32_t transition);
void pnc_classes_free(pnc_classes *classes);

/* The first final marking of `sound` that a marking covers, or no tokens. An empty one does not
 * count. */
pnc_span pnc_find_covered_final(const pnc_result *result, pnc_span marking);
/* Whether the result is a yes whose run fires only transitions without arcs. */
bool pnc_depends_on_isolated_transition(const pnc_result *result);
/* Moves a refutation to the end of a list, and leaves it all zero. */
[[nodiscard]] bool pnc_refutations_take(pnc_context *context, pnc_refutations *list,
                                        pnc_refutation *refutation);

#endif
