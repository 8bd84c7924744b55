/* Reads the ranking function of a stored report. */
#ifndef PNC_READER_RANKING_FUNCTION_H
#define PNC_READER_RANKING_FUNCTION_H

#include "checker/reader/values.h"

/* Its places are the net's own, so it comes before any exclusion. */
[[nodiscard]] bool pnc_load_ranking_function(const pnc_loader *outer, const json_t *stored,
                                             bool has_weights,
                                             pnc_ranking_function *ranking_function);

#endif
