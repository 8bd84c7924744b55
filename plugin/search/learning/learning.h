/* Learns from assumptions that have left nothing, as a solver with clause learning does. */
#ifndef PNC_LEARNING_LEARNING_H
#define PNC_LEARNING_LEARNING_H

#include "checker/rules/intervals.h"

/* Fills an empty box with limits from which interval propagation leaves nothing too, and of which
 * only the first is as late as the last assumption among them. The first `given` inferences need no
 * assumption, and the box stays empty if they suffice. *kept is how many inferences make all its
 * other limits certain. */
[[nodiscard]] bool pnc_learn_box(pnc_ranges *ranges, size_t given, pnc_vector *box, size_t *kept);

#endif
