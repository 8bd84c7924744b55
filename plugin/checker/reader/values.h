/* Reads the values of a stored report: words, numbers, ids, vectors and runs. What is missing or
 * misshapen is PNC_REJECTED, and `key` names it in the message. */
#ifndef PNC_READER_VALUES_H
#define PNC_READER_VALUES_H

#include "base/io/json.h"
#include "checker/rules/formula.h"
#include "checker/rules/verify.h"

/* How the steps of a refutation name the variables beyond the places. */
typedef struct {
    const char *prefix;
    const pnc_formula *goal;
    const pnc_vector *named; /* see pnc_list_named_transitions() */
} pnc_variable_names;

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_exclusions *exclusions;
    const pnc_variable_names *variables; /* nullptr outside those steps */
    bool allows_pumps;
} pnc_loader;

/* What the values of an object may be. Only PNC_TOKENS cannot lie on an unfolding's places. */
typedef enum { PNC_TOKENS, PNC_WEIGHTS, PNC_OMEGA_MARKINGS } pnc_vector_kind;

[[nodiscard]] bool pnc_load_word(const pnc_loader *l, const json_t *object, const char *key,
                                 const char *const *words, size_t count, unsigned *index);
[[nodiscard]] bool pnc_load_number(const pnc_loader *l, const json_t *text, const char *key,
                                   pnc_int *number);
[[nodiscard]] bool pnc_load_id(const pnc_loader *l, pnc_kind kind, const char *id, const char *key,
                               uint32_t *index);
/* A place of an unfolding is known by its id alone, until the checker has made that unfolding. */
[[nodiscard]] bool pnc_load_place(const pnc_loader *l, const char *id, const char *key,
                                  bool of_residual_net, pnc_vector *vector);
[[nodiscard]] bool pnc_load_object(const pnc_loader *l, json_t *object, const char *key,
                                   pnc_vector_kind kind, pnc_vector *vector);
[[nodiscard]] bool pnc_load_vector(const pnc_loader *l, const json_t *parent, const char *key,
                                   pnc_vector_kind kind, pnc_vector *vector);
/* A list of ids, each of which gets a positive value. */
[[nodiscard]] bool pnc_load_places(const pnc_loader *l, const json_t *step, const char *key,
                                   pnc_vector *places);
/* A list of such objects, which may be absent. */
[[nodiscard]] bool pnc_load_rows(const pnc_loader *l, const json_t *parent, const char *key,
                                 pnc_vector_kind kind, pnc_matrix *lines);
[[nodiscard]] bool pnc_load_list(const pnc_loader *l, const json_t *parent, const char *key,
                                 const json_t **list);
bool pnc_is_omega_text(const json_t *text);
/* Allocates a flag for each node of this kind. */
[[nodiscard]] bool pnc_load_node_set(const pnc_loader *l, const json_t *root, const char *key,
                                     pnc_kind kind, bool **set);
/* The same for transitions. */
[[nodiscard]] bool pnc_load_set(const pnc_loader *l, const json_t *root, const char *key,
                                bool **set);
[[nodiscard]] bool pnc_load_phases(const pnc_loader *l, const json_t *phases, const char *key,
                                   pnc_run *run);
[[nodiscard]] bool pnc_load_run(const pnc_loader *l, const json_t *proof, const char *key,
                                pnc_run *run);
[[nodiscard]] bool pnc_append_runs(const pnc_loader *l, const json_t *list, pnc_runs *runs);
/* The object's `runs`. */
[[nodiscard]] bool pnc_load_runs(const pnc_loader *l, const json_t *proof, pnc_runs *runs);
/* A count that is not negative; one above INT64_MAX / 2 is lowered to that. */
[[nodiscard]] bool pnc_load_size(const pnc_loader *l, const json_t *parent, const char *key,
                                 uint64_t *size);
[[nodiscard]] bool pnc_load_direction(const pnc_loader *l, const json_t *parent,
                                      pnc_direction *direction);

#endif
