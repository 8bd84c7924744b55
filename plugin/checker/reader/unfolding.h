/* Makes of a folded net the one that a stored report speaks of: its skeleton, a part or the whole.
 */
#ifndef PNC_READER_UNFOLDING_H
#define PNC_READER_UNFOLDING_H

#include "checker/reader/values.h"

/* The result has its verdict and its question, but for the markings. This sets its `unfolded`. */
[[nodiscard]] bool pnc_unfold_for_report(const pnc_loader *l, const json_t *root,
                                         pnc_result *result);

#endif
