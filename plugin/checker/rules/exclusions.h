/* The steps by which a certificate excludes transitions, as plain data. All zero is empty. */
#ifndef PNC_RULES_EXCLUSIONS_H
#define PNC_RULES_EXCLUSIONS_H

#include "net/net.h"
#include "net/run.h"

typedef enum {
    PNC_SIPHON,
    PNC_TRAP,
    PNC_RANKING,
    PNC_MARKABLE, /* plus its direction */
    PNC_MARKABLE_BACKWARD,
    PNC_UNCOVERABLE, /* from here on a step has a detail */
    PNC_UNFOLD,
    PNC_EXPLORED,
    PNC_FACTS
} pnc_rule;

/* In a dead projection: more tokens than any number. */
#define PNC_OMEGA PNC_INT(-1)

typedef enum { PNC_BY_BOUND, PNC_BY_TRAP, PNC_BY_RUN, PNC_BY_BOX } pnc_fact_source;

typedef struct {
    pnc_fact_source kind;
    pnc_vector entries; /* a bound's weights or a trap's places, sorted; or a box's limits */
    pnc_run run;
} pnc_ranking_function_step;

/* See ranking_function.h. All zero is none. Without weights it is just a list of facts. */
typedef struct {
    bool is_given;
    bool covers_targets; /* a marking that covers a target counts as one */
    pnc_vector weights;
    PNC_ARRAY(pnc_ranking_function_step) steps;
} pnc_ranking_function;

void pnc_ranking_function_free(pnc_ranking_function *ranking_function);

/* What a step has beyond a list of places. */
typedef struct {
    pnc_direction direction;
    pnc_matrix bounds;
    pnc_matrix markings;  /* those uncoverable, or the dead projections */
    uint64_t projections; /* at most */
    char *prefix;
    pnc_ranking_function facts;
} pnc_rule_detail;

/* Step i applies rules.items[i] to row i of `places`: a set, a ranking's weights, or the places to
 * forget. Places that an unfolding makes are numbered after the net's, in the order of
 * `projection_ids`.
 */
typedef struct {
    PNC_ARRAY(pnc_rule) rules;
    pnc_matrix places;
    PNC_ARRAY(pnc_rule_detail) details; /* of the steps that have one, in order */
    pnc_strings projection_ids;
} pnc_exclusions;

extern const char *const pnc_rule_names[9];

static inline bool pnc_is_one_ranking(const pnc_exclusions *exclusions) {
    return exclusions->rules.count == 1 && exclusions->rules.items[0] == PNC_RANKING;
}

static inline bool pnc_is_markable(pnc_rule rule) {
    return rule == PNC_MARKABLE || rule == PNC_MARKABLE_BACKWARD;
}

/* For a siphon, a trap or `markable`: the direction in which its places are never marked. */
static inline pnc_direction pnc_get_rule_direction(pnc_rule rule) {
    return rule == PNC_SIPHON || rule == PNC_MARKABLE ? PNC_FORWARD : PNC_BACKWARD;
}

/* Ends a step whose places were pushed to exclusions->places.entries. */
[[nodiscard]] bool pnc_exclusions_end_step(pnc_context *context, pnc_exclusions *exclusions,
                                           pnc_rule rule);
/* The number for the place with this id, in the net or in an unfolding. */
[[nodiscard]] bool pnc_exclusions_get_place_index(pnc_context *context, pnc_exclusions *exclusions,
                                                  const pnc_net *net, const char *id,
                                                  uint32_t *place);
const char *pnc_exclusions_get_place_id(const pnc_exclusions *exclusions, const pnc_net *net,
                                        uint32_t place);
/* Drops the steps from `count` on, and any that was not ended. */
void pnc_exclusions_truncate(pnc_exclusions *exclusions, size_t count);
void pnc_rule_detail_free(pnc_rule_detail *detail);
void pnc_exclusions_free(pnc_exclusions *exclusions);

#endif
