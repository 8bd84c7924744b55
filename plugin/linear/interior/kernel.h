/* The inner loop of the dense factorisation, in the widest vector instructions that the processor
 * has. */
#ifndef PNC_INTERIOR_KERNEL_H
#define PNC_INTERIOR_KERNEL_H

#include <stddef.h>

/* A panel is this many rows of a matrix, stored column by column. A tile is a square part of one.
 */
constexpr int PNC_PANEL = 16;
constexpr int PNC_TILE = PNC_PANEL * PNC_PANEL;

/* tile -= a * transpose(b), over the first `columns` of two panels. */
typedef void pnc_kernel(double *tile, const double *a, const double *b, size_t columns);

constexpr int PNC_KERNEL_COUNT = 3;

/* The first is portable, and later ones are faster. nullptr for one that cannot run here. */
pnc_kernel *pnc_kernel_at(size_t index);
pnc_kernel *pnc_select_kernel(void);

#endif
