/* The markings that a search has still to expand: least priority first, and then the newest. */
#ifndef PNC_SEARCH_FRONTIER_H
#define PNC_SEARCH_FRONTIER_H

#include "base/array.h"

typedef struct {
    float priority;
    uint32_t node;
} pnc_candidate;

/* A binary heap. */
typedef PNC_ARRAY(pnc_candidate) pnc_frontier;

[[nodiscard]] bool pnc_frontier_push(pnc_context *context, pnc_frontier *frontier,
                                     pnc_candidate candidate);
/* The frontier is not empty. */
uint32_t pnc_frontier_pop(pnc_frontier *frontier);

#endif
