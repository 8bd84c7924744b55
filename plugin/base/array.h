/* The growable array. All zero is empty; pnc_free(array.items) releases it. */
#ifndef PNC_BASE_ARRAY_H
#define PNC_BASE_ARRAY_H

#include "base/context.h"

#include <string.h>

#define PNC_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef PNC_ARRAY(uint32_t) pnc_indices;
typedef PNC_ARRAY(char) pnc_bytes;

/* Returns the items with capacity for `needed`, or unchanged and with *capacity too small. */
void *pnc_grow_array(pnc_context *context, void *items, size_t *capacity, size_t needed,
                     size_t size);

/* Reserves capacity for `more` items; true on success. */
#define PNC_RESERVE(context, array, more)                                                          \
    ((array).count + (more) <= (array).capacity ||                                                 \
     ((array).items = pnc_grow_array((context), (array).items, &(array).capacity,                  \
                                     (array).count + (more), sizeof *(array).items),               \
      (array).count + (more) <= (array).capacity))

/* Appends one item; true on success. */
#define PNC_PUSH(context, array, ...)                                                              \
    (PNC_RESERVE(context, array, 1) &&                                                             \
     ((array).items[(array).count] = (__VA_ARGS__), ++(array).count))

/* Appends bytes, and keeps a NUL after the last. */
[[nodiscard]] static inline bool pnc_append_bytes(pnc_context *context, pnc_bytes *bytes,
                                                  const void *more, size_t size) {
    if (!PNC_RESERVE(context, *bytes, size + 1) || !bytes->items)
        return false;
    if (size)
        memcpy(bytes->items + bytes->count, more, size);
    bytes->count += size;
    bytes->items[bytes->count] = '\0';
    return true;
}

/* Orders uint32_t values, or structs that begin with one, for qsort(). */
int pnc_compare_indices(const void *left, const void *right);

#endif
