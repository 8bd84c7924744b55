/* Terms with their sorts checked and their user-defined operators written out. */
#ifndef PNC_COLOUR_TERMS_H
#define PNC_COLOUR_TERMS_H

#include "base/matrix.h"
#include "pnml/colour/sorts.h"

/* A colour also serves as the multiset of that one colour. */
typedef enum { PNC_COLOUR, PNC_MULTISET, PNC_NUMBER } pnc_form;

typedef struct {
    pnc_word word;
    pnc_form form;
    uint32_t sort, ast_node;
    uint32_t first, last, next; /* operands and next sibling, or PNC_NONE */
    uint64_t value; /* a colour, a variable's AST node, a successor's steps, or a comparison's
                       outcomes */
    pnc_int number;
    bool has_variable, has_subtract;
    bool count_varies; /* its number of tokens may depend on the binding */
    uint32_t level;    /* see bindings.c */
} pnc_term;

typedef struct {
    pnc_sorts sorts;
    PNC_ARRAY(pnc_term) terms;
    uint32_t depth;
    bool has_wrapped;          /* a successor, outside a cyclic enumeration */
    pnc_strings *far_colours;  /* see values.h */
    uint32_t *stopped_at_zero; /* gets the line of a <subtract> that would have gone below */
} pnc_terms;

#define PNC_EACH_OPERAND(operand, all, term)                                                       \
    for (uint32_t operand = (all)->terms.items[term].first; (operand) != PNC_NONE;                 \
         (operand) = (all)->terms.items[operand].next)

static inline const pnc_sort *pnc_term_sort(const pnc_terms *all, uint32_t term) {
    return &all->sorts.sorts.items[all->terms.items[term].sort];
}

/* Reads an AST node as a colour or a multiset of this sort. */
[[nodiscard]] bool pnc_term_read(pnc_terms *all, uint32_t ast_node, pnc_form form, uint32_t sort,
                                 uint32_t *term);
/* So many dots. */
[[nodiscard]] bool pnc_make_dots_term(pnc_terms *all, pnc_int count, uint32_t *term);
void pnc_terms_free(pnc_terms *all);

#endif
