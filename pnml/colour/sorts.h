/* The declarations of a symmetric net, and its finite sorts. A colour is its position in its sort.
 */
#ifndef PNC_COLOUR_SORTS_H
#define PNC_COLOUR_SORTS_H

#include "pnml/colour/syntax.h"

/* These two always exist, and sorts of the same build have the same number. */
enum { PNC_DOT_SORT, PNC_BOOL_SORT };
/* How deep sorts and terms may nest, through declarations too. It bounds the stack. */
constexpr int PNC_DEEPEST_TERM = 1000;

typedef struct {
    pnc_word word;
    uint64_t size;
    int64_t start;    /* a range's first integer */
    const char *name; /* for messages */
    pnc_indices
        parts;     /* a product's sorts, or the AST node of each constant or partition element */
    bool by_id;    /* its constants' names do not tell them apart */
    uint32_t base; /* the sort that a partition divides */
    uint32_t *get_part; /* by colour of that sort */
} pnc_sort;

typedef enum { PNC_SORT_IDS, PNC_OPERATOR_IDS, PNC_VARIABLE_IDS } pnc_id_space;

typedef struct {
    pnc_context *context;
    const pnc_syntax *syntax;
    PNC_ARRAY(pnc_sort) sorts;
    pnc_strings builds;      /* one for each sort */
    pnc_strings ids[3];      /* by pnc_id_space */
    pnc_indices declared[3]; /* the AST node of each of those */
    uint32_t *meanings;      /* by AST node, plus 1: its sort once known, or a constant's colour */
    uint32_t depth;
} pnc_sorts;

/* Needs `context` and `syntax`, and the rest zero. */
[[nodiscard]] bool pnc_sorts_start(pnc_sorts *sorts);
/* The AST node that declares the id which `user` names. */
[[nodiscard]] bool pnc_find_declaration(const pnc_sorts *sorts, pnc_id_space space, uint32_t user,
                                        uint32_t *ast_node);
/* The sort that an AST node stands for or declares. */
[[nodiscard]] bool pnc_get_sort(pnc_sorts *sorts, uint32_t ast_node, uint32_t *sort);
/* The product of sorts. That of one sort is the sort itself. */
[[nodiscard]] bool pnc_make_product_sort(pnc_sorts *sorts, uint32_t ast_node,
                                         const pnc_indices *parts, uint32_t *sort);
/* The sort and colour of a constant, given by its use or its declaration. A range's constant
 * belongs to `*sort` if that is a range which has it. */
[[nodiscard]] bool pnc_find_constant(pnc_sorts *sorts, uint32_t ast_node, uint32_t *sort,
                                     uint64_t *colour);
/* Appends a colour as its modeller would write it. */
[[nodiscard]] bool pnc_format_colour(const pnc_sorts *sorts, uint32_t index, uint64_t colour,
                                     const char *separator, pnc_bytes *text);
void pnc_sorts_free(pnc_sorts *sorts);

#endif
