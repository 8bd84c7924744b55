/* Powers of two for the rows and columns of a system that even out the sizes of its entries, so
 * that floating point loses less of them. All zero is empty. */
#ifndef PNC_LINEAR_SCALING_H
#define PNC_LINEAR_SCALING_H

#include "linear/system.h"

/* Floating point copes with entries, or with columns' units, that differ by this many bits. */
constexpr int PNC_HARMLESS_BITS = 7;

/* The entry in row p and column j is multiplied by 2^(rows[p] + columns[j]). The columns' exponents
 * begin at 0, and each row's largest entry becomes about 1. */
typedef struct {
    long *rows, *columns;
    double *remainders; /* by column: what rounding has taken from its exponent */
} pnc_scaling;

/* The bits in the system's largest entry. */
size_t pnc_count_entry_bits(const pnc_system *system);
/* Whether entries are so long that they may hide how rows differ. */
static inline bool pnc_has_long_entries(const pnc_system *system) {
    return pnc_count_entry_bits(system) > 2 * (size_t)PNC_HARMLESS_BITS;
}
/* With the remainders, the scaled system is the same whatever units its rows and columns had. But
 * columns whose units differ by fewer than `harmless_bits` are left as they are, which keeps a flow
 * short. */
[[nodiscard]] bool pnc_scale_system(pnc_context *context, const pnc_system *system,
                                    double harmless_bits, pnc_scaling *scaling);
/* The same with every column left as it is, in one pass. */
[[nodiscard]] bool pnc_scale_rows(pnc_context *context, const pnc_system *system,
                                  pnc_scaling *scaling);
void pnc_scaling_free(pnc_scaling *scaling);

#endif
