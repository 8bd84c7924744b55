/* Finds the markings in which the runs of a process with several sinks really end. */
#ifndef PNC_SOUNDNESS_FINAL_CANDIDATES_H
#define PNC_SOUNDNESS_FINAL_CANDIDATES_H

#include "checker/rules/question.h"

/* For a question of `sound` that was refused: if that is because the net has several sinks, the
 * error then offers those markings first. */
void pnc_add_final_marking_hint(pnc_context *context, const pnc_question *question);

#endif
