/* Searches for a non-empty run between two markings, by several searches from both ends in turn.
 *
 * A marking is stored only as a hash and the step that led to it. A collision could hide a marking
 * or fake a meeting; both a meeting and a closure therefore go through the checker. */
#ifndef PNC_BEST_FIRST_SEARCH_H
#define PNC_BEST_FIRST_SEARCH_H

#include "search/reachability_query.h"

typedef struct pnc_search pnc_search;

/* The caller frees *search in any case. */
[[nodiscard]] bool pnc_search_new(pnc_context *context, pnc_reachability_query query,
                                  pnc_search **search);
/* Makes a new search go breadth first alone, so that the run it finds is a shortest one. */
void pnc_search_for_shortest(pnc_search *search);
/* Goes on for about `work` units, or until the state of `search_result` changes. */
[[nodiscard]] bool pnc_search_step(pnc_search *search, uint64_t work,
                                   pnc_search_result *search_result);
/* About the memory that its markings take. */
size_t pnc_search_count_bytes(const pnc_search *search);
void pnc_search_free(pnc_search *search);

#endif
