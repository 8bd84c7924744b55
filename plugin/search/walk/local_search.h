/* Runs the searches on the part of a net around one displaced place at a time, so that they cost
 * what that part costs, and independent parts do not multiply each other's markings. */
#ifndef PNC_WALK_LOCAL_SEARCH_H
#define PNC_WALK_LOCAL_SEARCH_H

#include "search/walk/walker.h"

/* Like pnc_walker_return(), but it ends only at the style's goal. */
[[nodiscard]] bool pnc_search_locally(pnc_walker *walker, uint64_t work, bool *arrived);

#endif
