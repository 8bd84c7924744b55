/* State formulas and the properties made of them, as plain data. All zero is empty. */
#ifndef PNC_RULES_FORMULA_H
#define PNC_RULES_FORMULA_H

#include "net/net.h"

/* Every reader enforces these. The contest's formulas have under 1,000 nodes, in under 30 levels.
 */
constexpr int PNC_MAX_FORMULA_DEPTH = 200;
constexpr int PNC_MAX_FORMULA_NODES = 100000;

typedef enum { PNC_AND, PNC_OR, PNC_NOT, PNC_ANY_ENABLED, PNC_SUM_AT_MOST } pnc_operator;

typedef struct {
    pnc_operator operation;
    uint32_t size;    /* of its subtree, in nodes */
    pnc_vector terms; /* sorted: a sum's weights by place, or the transitions of `enabled` */
    pnc_int max;      /* of a sum */
} pnc_formula_node;

/* In preorder. */
typedef PNC_ARRAY(pnc_formula_node) pnc_formula;

#define PNC_EACH_SUBFORMULA(child, formula, parent)                                                \
    for (uint32_t child = (parent) + 1; child < (parent) + (formula)->items[parent].size;          \
         child += (formula)->items[child].size)

typedef enum { PNC_EF, PNC_AG, PNC_MAXIMUM } pnc_property_kind;

typedef struct {
    char *id;
    char *text; /* as it was typed, or nullptr */
    pnc_property_kind kind;
    pnc_formula formula; /* for PNC_MAXIMUM one sum, whose `max` is 0 */
} pnc_property;

typedef PNC_ARRAY(pnc_property) pnc_properties;

/* The report's words, indexed by the enums. */
extern const char *const pnc_operator_names[5];
extern const char *const pnc_property_kind_names[3];

/* Inserts a node at `index`, whose subtree is all that follows. Fails with PNC_LIMIT past
 * PNC_MAX_FORMULA_NODES, or if `depth` is past PNC_MAX_FORMULA_DEPTH. */
[[nodiscard]] bool pnc_formula_insert(pnc_context *context, pnc_formula *formula, size_t index,
                                      pnc_operator operation, unsigned depth);
/* Makes all nodes after `index` its descendants. */
static inline void pnc_formula_end_node(pnc_formula *formula, size_t index) {
    formula->items[index].size = (uint32_t)(formula->count - index);
}
/* Whether the subformula at `node` holds. `tokens` is by place. */
bool pnc_formula_holds(const pnc_net *net, const pnc_formula *formula, uint32_t node,
                       const pnc_int *tokens);
bool pnc_formula_has_enabled(const pnc_formula *formula);
/* Sets is_read[p] for each place that the formula depends on. */
void pnc_formula_flag_places(const pnc_net *net, const pnc_formula *formula, bool *is_read);
void pnc_formula_free(pnc_formula *formula);

/* Fills an empty formula with the one whose reachability decides a property: for PNC_EF its own,
 * for PNC_AG its negation, and for PNC_MAXIMUM that its sum exceeds `value`. */
[[nodiscard]] bool pnc_make_goal(pnc_context *context, const pnc_property *property, pnc_int value,
                                 pnc_formula *goal);
/* Whether they have the same kind and formula. */
bool pnc_are_equal_properties(const pnc_property *a, const pnc_property *b);
[[nodiscard]] bool pnc_append_property(pnc_context *context, pnc_properties *list,
                                       const pnc_property *property);
/* Drops the properties from `count` on. */
void pnc_properties_truncate(pnc_properties *list, size_t count);
void pnc_properties_free(pnc_properties *list);

/* A refutation's variables are the places, then the goal's nodes, and then a flag for each of the
 * transitions that this lists, sorted. */
[[nodiscard]] bool pnc_list_named_transitions(pnc_context *context, const pnc_formula *goal,
                                              pnc_vector *transitions);
/* The variable of one of those transitions, or PNC_NONE. */
uint32_t pnc_find_transition_variable(const pnc_net *net, const pnc_formula *goal,
                                      pnc_span transitions, uint32_t transition);

static inline bool pnc_is_sum_variable(const pnc_net *net, const pnc_formula *goal,
                                       uint32_t variable) {
    return variable >= net->places && variable - net->places < goal->count &&
           goal->items[variable - net->places].operation == PNC_SUM_AT_MOST;
}

#endif
