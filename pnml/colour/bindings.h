/* Lists the bindings that satisfy a guard, without trying the others one by one. */
#ifndef PNC_COLOUR_BINDINGS_H
#define PNC_COLOUR_BINDINGS_H

#include "pnml/colour/values.h"

typedef struct {
    uint32_t ast_node, sort;
} pnc_variable;

typedef struct {
    pnc_terms *all;
    uint64_t *binding;
    uint32_t *levels; /* by AST node: a variable's position in `variables`, plus 1 */
    PNC_ARRAY(pnc_variable) variables; /* in the order in which they are bound */
    size_t fixed;                      /* how many of them the caller binds; they come first */
    size_t guarded; /* how many there are up to the guard's last; those come next */
    uint32_t guard;
    bool begun;
} pnc_binder;

/* Starts an all-zero binder. */
[[nodiscard]] bool pnc_binder_open(pnc_binder *binder, pnc_terms *all);
/* Starts anew, with the variables of a guard, which may be PNC_NONE. */
[[nodiscard]] bool pnc_binder_start(pnc_binder *binder, uint32_t guard);
/* The same in two steps. The variables that are added between them are fixed. */
void pnc_binder_clear(pnc_binder *binder);
[[nodiscard]] bool pnc_binder_set_guard(pnc_binder *binder, uint32_t guard);
/* Whether the guard may still hold, with the fixed variables up to this position as they are bound.
 */
[[nodiscard]] bool pnc_binder_admits(const pnc_binder *binder, size_t position);
/* Adds the variables of a term. */
[[nodiscard]] bool pnc_binder_add(pnc_binder *binder, uint32_t term);
/* Sets `binding` to the next binding of the first `count` variables, which include the guard's.
 * False after the last, and on failure. Setting `begun` to false starts again. */
[[nodiscard]] bool pnc_binder_next(pnc_binder *binder, size_t count);
void pnc_binder_close(pnc_binder *binder);

#endif
