/* The labels of a symmetric net as they were written: one tree for each <structure>. */
#ifndef PNC_COLOUR_SYNTAX_H
#define PNC_COLOUR_SYNTAX_H

#include "base/strings.h"

/* The elements of ISO/IEC 15909-2 for symmetric nets. */
typedef enum {
    PNC_W_STRUCTURE,
    PNC_W_SUBTERM,
    PNC_W_DEF,
    /* Declarations */
    PNC_W_DECLARATIONS,
    PNC_W_PARAMETER,
    PNC_W_NAMED_SORT,
    PNC_W_PARTITION,
    PNC_W_VARIABLE_DECLARATION,
    PNC_W_NAMED_OPERATOR,
    PNC_W_PARTITION_ELEMENT,
    PNC_W_CONSTANT,
    /* Sorts */
    PNC_W_USER_SORT,
    PNC_W_DOT,
    PNC_W_BOOL,
    PNC_W_FINITE,
    PNC_W_CYCLIC,
    PNC_W_RANGE,
    PNC_W_PRODUCT,
    PNC_W_MULTISET_SORT,
    PNC_W_INTEGER,
    PNC_W_NATURAL,
    PNC_W_POSITIVE,
    /* Colours */
    PNC_W_VARIABLE,
    PNC_W_USER_OPERATOR,
    PNC_W_DOT_CONSTANT,
    PNC_W_BOOL_CONSTANT,
    PNC_W_RANGE_CONSTANT,
    PNC_W_TUPLE,
    PNC_W_SUCCESSOR,
    PNC_W_PREDECESSOR,
    PNC_W_PART_OF,
    /* Truth values */
    PNC_W_AND,
    PNC_W_OR,
    PNC_W_NOT,
    PNC_W_IMPLY,
    PNC_W_COMPARISON,
    PNC_W_CONTAINS,
    /* Numbers */
    PNC_W_NUMBER,
    PNC_W_PLUS,
    PNC_W_MINUS,
    PNC_W_TIMES,
    PNC_W_DIV,
    PNC_W_MOD,
    PNC_W_CARDINALITY,
    PNC_W_CARDINALITY_OF,
    /* Multisets */
    PNC_W_ALL,
    PNC_W_EMPTY,
    PNC_W_NUMBER_OF,
    PNC_W_ADD,
    PNC_W_SUBTRACT
} pnc_word;

/* The outcomes that a comparison accepts. */
constexpr int PNC_LESS = 1;
constexpr int PNC_SAME = 2;
constexpr int PNC_MORE = 4;

typedef struct {
    const char *name;
    pnc_word word;
    uint32_t min, max; /* children */
    unsigned outcomes;
    const char *attributes[2]; /* the first is required */
} pnc_construct;

/* nullptr for an element outside the grammar. */
const pnc_construct *pnc_find_construct(const char *name);

/* One element. Its descendants follow it, up to `end`. */
typedef struct {
    const pnc_construct *construct;
    uint32_t line, parent, end;
    uint32_t attributes[2]; /* in `texts`, or PNC_NONE */
} pnc_ast_node;

typedef enum {
    PNC_DECLARATION,
    PNC_SORT_LABEL,
    PNC_MARKING_LABEL,
    PNC_GUARD_LABEL,
    PNC_ARC_LABEL
} pnc_label_kind;

typedef struct {
    pnc_label_kind kind;
    uint32_t owner; /* a place, a transition, or an arc in the order of reading */
    uint32_t root;
} pnc_coloured_label;

/* All zero is empty. */
typedef struct {
    PNC_ARRAY(pnc_ast_node) phrases;
    pnc_strings texts;
    PNC_ARRAY(pnc_coloured_label) labels;
} pnc_syntax;

#define PNC_EACH_CHILD(child, syntax, parent)                                                      \
    for (uint32_t child = (parent) + 1; (child) < (syntax)->phrases.items[parent].end;             \
         (child) = (syntax)->phrases.items[child].end)

static inline pnc_word pnc_get_keyword(const pnc_syntax *syntax, uint32_t ast_node) {
    return syntax->phrases.items[ast_node].construct->word;
}

/* "" when it is absent. */
static inline const char *pnc_get_ast_node_text(const pnc_syntax *syntax, uint32_t ast_node,
                                                size_t attribute) {
    const uint32_t text = syntax->phrases.items[ast_node].attributes[attribute];
    return text == PNC_NONE ? "" : pnc_get_string(&syntax->texts, text);
}

uint32_t pnc_count_children(const pnc_syntax *syntax, uint32_t ast_node);
/* What a <structure>, <subterm> or <def> holds; any other AST node itself. */
uint32_t pnc_unwrap_term(const pnc_syntax *syntax, uint32_t ast_node);
/* Fails for an AST node that lacks its attribute, or has too few or too many children. */
[[nodiscard]] bool pnc_syntax_check(pnc_context *context, const pnc_syntax *syntax);
/* Fails as malformed input, with a message that begins with the AST node's element. */
[[nodiscard]] PNC_PRINTF(4) bool pnc_fail_at_ast_node(pnc_context *context,
                                                      const pnc_syntax *syntax, uint32_t ast_node,
                                                      const char *format, ...);
void pnc_syntax_free(pnc_syntax *syntax);

#endif
