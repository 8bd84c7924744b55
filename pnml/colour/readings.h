/* Takes an id apart in every way that might fit a node of an unfolding. */
#ifndef PNC_COLOUR_READINGS_H
#define PNC_COLOUR_READINGS_H

#include "pnml/colour/copies.h"

/* Adds the keys of all nodes that are formatted so, and perhaps of some that are not. */
[[nodiscard]] bool pnc_find_readings(pnc_copies *copies, const char *id, size_t length,
                                     pnc_strings *keys);

#endif
