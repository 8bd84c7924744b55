/* What the two parsers of properties share. */
#ifndef PNC_READER_FORMULA_NODES_H
#define PNC_READER_FORMULA_NODES_H

#include "checker/rules/formula.h"

/* A net that is unfolded only as needed has no nodes for a formula to name. */
[[nodiscard]] bool pnc_require_unfolded_net(pnc_context *context, const pnc_net *net);
/* Appends the node with this id or unique name or, for a coloured node, each of its copies. An
 * unknown one is PNC_INVALID. */
[[nodiscard]] bool pnc_append_named_node(pnc_context *context, const pnc_net *net, pnc_kind kind,
                                         const char *name, pnc_int weight, pnc_vector *terms);
[[nodiscard]] bool pnc_parse_formula_integer(pnc_context *context, const char *text, size_t length,
                                             pnc_int *value);

#endif
