/* Sparse vectors and matrices of exact integers. All zero is empty. */
#ifndef PNC_BASE_MATRIX_H
#define PNC_BASE_MATRIX_H

#include "base/integer.h"

typedef struct {
    uint32_t index;
    pnc_int value;
} pnc_entry;

typedef PNC_ARRAY(pnc_entry) pnc_vector;

/* Borrowed entries: a vector, or one row of a matrix. */
typedef struct {
    const pnc_entry *begin, *end;
} pnc_span;

/* The outer loop runs once; it only gives the span a name, so that it is evaluated once. */
#define PNC_EACH(entry, span)                                                                      \
    for (pnc_span entry##_span = (span); entry##_span.begin; entry##_span.begin = nullptr)         \
        for (const pnc_entry *entry = entry##_span.begin; entry != entry##_span.end; entry++)

/* Rows of entries. To add a row, push its entries and then call pnc_matrix_end_row(). */
typedef struct {
    pnc_vector entries;
    PNC_ARRAY(size_t) ends;
} pnc_matrix;

static inline pnc_span pnc_get_slice(const pnc_vector *vector, size_t from, size_t to) {
    return vector->items ? (pnc_span){vector->items + from, vector->items + to} : (pnc_span){0};
}

static inline pnc_span pnc_get_span(const pnc_vector *vector) {
    return pnc_get_slice(vector, 0, vector->count);
}

static inline pnc_span pnc_get_row(const pnc_matrix *matrix, size_t line) {
    return pnc_get_slice(&matrix->entries, line ? matrix->ends.items[line - 1] : 0,
                         matrix->ends.items[line]);
}

static inline size_t pnc_count_entries(pnc_span span) {
    return (size_t)(span.end - span.begin);
}

static inline uint32_t pnc_count_rows(const pnc_matrix *matrix) {
    return (uint32_t)matrix->ends.count;
}

/* A walk over rows in no order mostly waits for memory. This starts to load the rows that it
 * will reach in PNC_SOON and in PNC_LATER steps, and has no other effect. */
constexpr int PNC_SOON = 8;
constexpr int PNC_LATER = 16;
__attribute__((always_inline)) static inline void pnc_prefetch_row(const pnc_matrix *matrix,
                                                                   size_t soon, size_t later) {
    __builtin_prefetch(pnc_get_row(matrix, soon).begin);
    __builtin_prefetch(&matrix->ends.items[later]);
}

/* Appends a copy of `value`. */
[[nodiscard]] static inline bool pnc_vector_push(pnc_context *context, pnc_vector *vector,
                                                 uint32_t index, pnc_int value) {
    return PNC_PUSH(context, *vector, (pnc_entry){index, pnc_int_copy(value)});
}

[[nodiscard]] static inline bool pnc_matrix_end_row(pnc_context *context, pnc_matrix *matrix) {
    return PNC_PUSH(context, matrix->ends, matrix->entries.count);
}

[[nodiscard]] bool pnc_vector_append(pnc_context *context, pnc_vector *vector, pnc_span span);
/* Appends the entries of a dense vector that are not 0. */
[[nodiscard]] bool pnc_vector_gather(pnc_context *context, pnc_vector *vector, const pnc_int *dense,
                                     size_t size);
/* Appends x * a + y * b. Both spans are sorted by index, and lie outside `vector`. */
[[nodiscard]] bool pnc_vector_combine(pnc_context *context, pnc_vector *vector, pnc_int x,
                                      pnc_span a, pnc_int y, pnc_span b);
/* Sorts the entries from `from` on by index, adds up those of one index, and drops zeros. */
void pnc_vector_normalise(pnc_vector *vector, size_t from);
void pnc_vector_reverse(pnc_vector *vector);
/* Drops the entries from `count` on. */
void pnc_vector_truncate(pnc_vector *vector, size_t count);
void pnc_vector_free(pnc_vector *vector);

/* The value at `index` of a sorted span, borrowed, in logarithmic time. */
pnc_int pnc_span_get_value(pnc_span span, uint32_t index);
bool pnc_span_has(pnc_span span, uint32_t index);
bool pnc_span_equal(pnc_span a, pnc_span b);
/* Whether a marking has at least the tokens of another. */
bool pnc_span_covers(pnc_span marking, pnc_span min);
/* *result = span . dense */
void pnc_span_compute_dot_product(pnc_int *result, pnc_span span, const pnc_int *dense);
/* dense += factor * span */
void pnc_span_add_to(pnc_int *dense, pnc_int factor, pnc_span span);
/* The same, counted as work. It ends half way when the work must stop. */
[[nodiscard]] static inline bool pnc_span_accumulate(pnc_context *context, pnc_int *dense,
                                                     pnc_int factor, pnc_span span) {
    PNC_EACH (entry, span)
        if (!pnc_accumulate_product(context, &dense[entry->index], factor, entry->value))
            return false;
    return true;
}
/* The entries of a span, and the words of their digits: the work of one pass over it. */
size_t pnc_span_count_words(pnc_span span);

/* Appends a copy of `span` as a row. */
[[nodiscard]] bool pnc_matrix_add_row(pnc_context *context, pnc_matrix *matrix, pnc_span span);
/* The first row that equals `span`, or PNC_NONE. */
uint32_t pnc_matrix_find(const pnc_matrix *matrix, pnc_span span);
/* Appends each row of `rows`, less `origin`. */
[[nodiscard]] bool pnc_matrix_add_differences(pnc_context *context, pnc_matrix *matrix,
                                              const pnc_matrix *lines, pnc_span origin);
/* Drops the rows from `count` on, and any row that was not ended. */
void pnc_matrix_truncate(pnc_matrix *matrix, size_t count);
/* For a matrix without entries whose `ends` hold the rows' sizes: turns those into the rows'
 * beginnings, and reserves capacity for the entries. */
[[nodiscard]] bool pnc_matrix_allocate_rows(pnc_context *context, pnc_matrix *matrix);
/* Fills an empty matrix with `rows` sorted rows, one for each index of `matrix`. */
[[nodiscard]] bool pnc_matrix_transpose(pnc_context *context, const pnc_matrix *matrix,
                                        size_t lines, pnc_matrix *transposed);
void pnc_matrix_free(pnc_matrix *matrix);

#endif
