/* A set of byte strings, numbered in the order in which they came. All zero is empty. */
#ifndef PNC_BASE_STRINGS_H
#define PNC_BASE_STRINGS_H

#include "base/table.h"

typedef struct {
    pnc_bytes bytes;        /* each string, then a NUL */
    PNC_ARRAY(size_t) ends; /* the offset after each NUL */
    pnc_table table;
    pnc_hash_key key;
} pnc_strings;

/* Sets *index to the string's number. The string is new if that is the former count. */
[[nodiscard]] bool pnc_strings_add(pnc_context *context, pnc_strings *strings, const char *text,
                                   size_t length, uint32_t *index);
/* Stores a string under the next number without looking at it, so that it cannot be found. */
[[nodiscard]] static inline bool pnc_strings_append(pnc_context *context, pnc_strings *strings,
                                                    const char *text, size_t length) {
    return pnc_append_bytes(context, &strings->bytes, text, length) &&
           PNC_PUSH(context, strings->ends, ++strings->bytes.count);
}

/* The string's number, or PNC_NONE. */
uint32_t pnc_strings_find(const pnc_strings *strings, const char *text, size_t length);
void pnc_strings_free(pnc_strings *strings);

constexpr int PNC_BATCH_SIZE = 128;

/* Strings that wait to be added together, so that their cache misses overlap. All zero is empty;
 * pnc_free(batch.bytes.items) releases it. */
typedef struct {
    pnc_bytes bytes; /* each string, then a NUL */
    size_t starts[PNC_BATCH_SIZE + 1];
    uint32_t indices[PNC_BATCH_SIZE];
    uint32_t count;
} pnc_batch;

/* Adds a string to a batch that is not full. */
[[nodiscard]] static inline bool pnc_batch_push(pnc_context *context, pnc_batch *batch,
                                                const char *text, size_t length) {
    if (!pnc_append_bytes(context, &batch->bytes, text, length))
        return false;
    batch->starts[++batch->count] = ++batch->bytes.count;
    return true;
}

/* Adds the batch's strings to the set, leaves their numbers in `indices`, and empties it. */
[[nodiscard]] bool pnc_strings_add_batch(pnc_context *context, pnc_strings *strings,
                                         pnc_batch *batch);

/* Valid until the next addition. */
static inline const char *pnc_get_string(const pnc_strings *strings, uint32_t index) {
    return strings->bytes.items + (index ? strings->ends.items[index - 1] : 0);
}

static inline size_t pnc_get_string_length(const pnc_strings *strings, uint32_t index) {
    return strings->ends.items[index] - (index ? strings->ends.items[index - 1] : 0) - 1;
}

#endif
