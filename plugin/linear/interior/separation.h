/* Sets apart rows that doubles cannot tell from a combination of the others. Each is replaced
 * by its exact difference from that combination, which leaves the cone as it is. */
#ifndef PNC_INTERIOR_SEPARATION_H
#define PNC_INTERIOR_SEPARATION_H

#include "linear/interior/interior.h"

/* All zero is empty. */
typedef struct {
    pnc_indices rows;        /* that were replaced */
    pnc_matrix combinations; /* for each: the weights of the former rows in it */
    pnc_system system;       /* the new one, if any row was replaced */
} pnc_separation;

/* Rows go by their position in the interior's structure. They are compared on the columns that do
 * not seem excluded. */
[[nodiscard]] bool pnc_separate_rows(pnc_interior *interior, pnc_separation *separation);
/* Turns a ranking of the new system into one of the former, in place. */
[[nodiscard]] bool pnc_join_rows(pnc_context *context, const pnc_separation *separation,
                                 pnc_int *ranking);
void pnc_separation_free(pnc_separation *separation);

#endif
