/* A hash of markings that a step changes by a constant. It may collide, so runs are replayed and
 * closures explored again. After a collision, what is hashed from then on gets another modulus. */
#ifndef PNC_SEARCH_LINEAR_HASH_H
#define PNC_SEARCH_LINEAR_HASH_H

#include "base/matrix.h"
#include "base/table.h"

static inline uint64_t pnc_hash_modulus(const pnc_context *context) {
    return context->collisions
               ? pnc_generate_random(&(uint64_t){context->collisions}) >> 2 | UINT64_C(1) << 61 | 1
               : PNC_HASH_PRIME;
}

static inline uint64_t pnc_hash_times(uint64_t modulus, uint64_t hash, pnc_int factor) {
    if (pnc_int_is(factor, 1))
        return hash;
    if (pnc_int_is(factor, -1))
        return hash ? modulus - hash : 0;
    return (uint64_t)((pnc_wide)hash * pnc_int_get_residue(factor, modulus) % modulus);
}

static inline uint64_t pnc_hash_sum(uint64_t modulus, uint64_t a, uint64_t b) {
    return a + b >= modulus ? a + b - modulus : a + b;
}

static inline uint64_t pnc_linear_hash(uint64_t modulus, pnc_span vector) {
    uint64_t hash = 0;
    PNC_EACH (entry, vector)
        hash = pnc_hash_sum(modulus, hash,
                            pnc_hash_times(modulus,
                                           pnc_generate_random(&(uint64_t){entry->index}) >> 3,
                                           entry->value));
    return hash;
}

#endif
