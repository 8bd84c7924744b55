/* Weights for a ranking function: how far a token is from being removed. */
#ifndef PNC_LEARNING_WEIGHTS_H
#define PNC_LEARNING_WEIGHTS_H

#include "net/net.h"

/* A target's places weigh 0, and so does one that nothing can empty. Any other weighs the least,
 * over the transitions that lower it, of one more than all that such a transition raises. */
[[nodiscard]] bool pnc_find_weights(pnc_context *context, const pnc_net *net,
                                    const pnc_matrix *targets, pnc_vector *weights);

#endif
