/* Rules that take and give multisets of symbols, and the net that they make. All zero is empty. */
#ifndef PNC_REDUCTIONS_RULES_H
#define PNC_REDUCTIONS_RULES_H

#include "net/net.h"

typedef struct {
    uint32_t number; /* its transition is r1, r2 and so on; 0 is `start` */
    uint32_t label;  /* in `labels` */
    uint32_t line;
} pnc_rule_head;

/* To add a rule, push symbols' numbers to each side's entries and then call pnc_rules_end(). */
typedef struct {
    pnc_strings symbols, labels;
    PNC_ARRAY(pnc_rule_head) heads;
    pnc_matrix sides[2]; /* what each rule takes, and what it gives */
} pnc_rules;

/* Counts a symbol once more on one side of the rule being read. */
[[nodiscard]] bool pnc_rules_add_symbol(pnc_context *context, pnc_rules *rules, pnc_direction side,
                                        const pnc_bytes *symbol);
[[nodiscard]] bool pnc_rules_end(pnc_context *context, pnc_rules *rules, uint32_t number,
                                 const pnc_bytes *label, uint32_t line);
/* Forgets the rule being read. */
void pnc_rules_drop(pnc_rules *rules);
/* A place for each symbol and a transition for each rule. */
[[nodiscard]] bool pnc_rules_build_net(pnc_context *context, const pnc_rules *rules, const char *id,
                                       pnc_net **net);
void pnc_rules_free(pnc_rules *rules);

#endif
