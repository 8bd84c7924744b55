/* WoPeD draws the transitions of an operator as one box. When it opens a file, it makes their arcs
 * anew from those of the box, which would undo an edit to one of them. */
#ifndef PNC_WRITE_OPERATORS_H
#define PNC_WRITE_OPERATORS_H

#include "pnml/write/editor.h"
#include "pnml/write/outline.h"

/* If the node shares its box with others, all become plain nodes, each in a spot of its own. */
void pnc_dissolve_operator(pnc_editor *editor, pnc_net_outline *outline,
                           const pnc_item_of_net *node);

#endif
