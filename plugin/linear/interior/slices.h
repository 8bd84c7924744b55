/* Products of panels in high precision, at the speed of the kernel for doubles. Each number is cut
 * into digits so short that doubles multiply and add them exactly. A row of a Cholesky factor has a
 * known length, so its numbers can share their point. */
#ifndef PNC_INTERIOR_SLICES_H
#define PNC_INTERIOR_SLICES_H

#include "linear/interior/kernel.h"
#include "linear/interior/reals.h"

/* All zero is empty. */
typedef struct {
    size_t digits, size;
    double *planes; /* for each digit, the first the highest, a matrix of `size` numbers */
    int64_t *sums;  /* for each digit, a tile */
    mpz_t whole;
} pnc_slices;

[[nodiscard]] bool pnc_slices_new(pnc_context *context, size_t bits, size_t size,
                                  pnc_slices *slices);
/* Stores a tile at `offset`. Its i-th row is below 2^exponents[i]. */
void pnc_slices_store(pnc_slices *slices, size_t offset, pnc_reals tile, const long *exponents);
/* Like a kernel, for the stored panels at two offsets. */
void pnc_slices_subtract(pnc_slices *slices, pnc_kernel *kernel, pnc_reals tile,
                         const size_t offsets[2], const long *const exponents[2], size_t columns);
void pnc_slices_free(pnc_slices *slices);

#endif
