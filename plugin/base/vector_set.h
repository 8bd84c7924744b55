/* A set of sorted sparse vectors, numbered in the order in which they came. Each is stored whole,
 * so no collision can hide one. All zero is empty. */
#ifndef PNC_BASE_VECTOR_SET_H
#define PNC_BASE_VECTOR_SET_H

#include "base/matrix.h"
#include "base/table.h"

typedef struct {
    pnc_matrix rows;
    pnc_table table;
    pnc_hash_key key;
} pnc_vector_set;

/* The vector's number, or PNC_NONE. */
uint32_t pnc_vector_set_find(const pnc_vector_set *set, pnc_span vector);
/* Adds a vector that lies outside the set, and that it does not hold yet. */
[[nodiscard]] bool pnc_vector_set_add(pnc_context *context, pnc_vector_set *set, pnc_span vector);
/* Adds each row less `origin`, unless that is there already. */
[[nodiscard]] bool pnc_vector_set_add_differences(pnc_context *context, pnc_vector_set *set,
                                                  const pnc_matrix *lines, pnc_span origin);
void pnc_vector_set_free(pnc_vector_set *set);

#endif
