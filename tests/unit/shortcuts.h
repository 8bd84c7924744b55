/* Sequences of public calls that the unit tests and the fuzz targets share. */
#ifndef TESTS_SHORTCUTS_H
#define TESTS_SHORTCUTS_H

#include "pncycle.h"

/* A nullptr `marking` is the initial one, and a nullptr `target` is none. */
pnc_status ask_question(pnc_context *context, const pnc_net *net, pnc_question_kind kind,
                        const pnc_marking *marking, const pnc_marking *target, pnc_result **result);
pnc_status ask_check(pnc_context *context, const pnc_net *net, pnc_support support, bool with_sets,
                     pnc_result **result);
/* Asks `check`, and draws its result as DOT. */
pnc_status draw_classes(pnc_context *context, const pnc_net *net, pnc_sink sink);
/* Asks `check` about the underlying net, and writes the annotated document. With no `decorations`
 * it strips the document instead. */
pnc_status annotate_input(pnc_context *context, pnc_input input, unsigned decorations,
                          pnc_sink sink);

#endif
