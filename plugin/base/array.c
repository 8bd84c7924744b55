#include "base/array.h"

void *pnc_grow_array(pnc_context *context, void *items, size_t *capacity, size_t needed,
                     size_t size) {
    /* Near a memory budget an array grows in smaller steps, so that the budget can be used whole.
     */
    const bool tight = context->bytes && *capacity * size > context->bytes / 32;
    size_t requested = *capacity + (tight ? *capacity / 8 : *capacity) + 2;
    if (requested < needed)
        requested = needed;
    void *moved = pnc_reallocate_memory(context, items, *capacity * size,
                                        requested > SIZE_MAX / size ? SIZE_MAX : requested * size);
    if (!moved)
        return items;
    *capacity = requested;
    return moved;
}

int pnc_compare_indices(const void *left, const void *right) {
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}
