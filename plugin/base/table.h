/* The hash table: from 32-bit hashes to the caller's indices. The caller compares the keys. */
#ifndef PNC_BASE_TABLE_H
#define PNC_BASE_TABLE_H

#include "base/integer.h"

typedef struct {
    uint32_t hash, index_plus_one;
} pnc_slot;

/* All zero is empty; pnc_free(table.slots) releases it. */
typedef struct {
    pnc_slot *slots;
    size_t count, size;
} pnc_table;

/* Walks the indices stored under one hash. Start with `hash` and `position` both the hash. */
typedef struct {
    uint32_t hash, position;
} pnc_probe;

/* The next index stored under the probe's hash, or PNC_NONE. */
static inline uint32_t pnc_table_next(const pnc_table *table, pnc_probe *probe) {
    while (table->size) {
        const pnc_slot slot = table->slots[probe->position++ & (table->size - 1)];
        if (!slot.index_plus_one || slot.hash == probe->hash)
            return slot.index_plus_one - 1;
    }
    return PNC_NONE;
}

[[nodiscard]] bool pnc_table_add(pnc_context *context, pnc_table *table, uint32_t hash,
                                 uint32_t index);

/* Integers of any size are hashed by their residue modulo this prime. */
#define PNC_HASH_PRIME UINT64_C(4294967329587127757)

/* A secret key for hashing, so that no file can be made to collide. */
typedef struct {
    uint64_t first, second;
} pnc_hash_key;

pnc_hash_key pnc_hash_key_new(void);

/* Folds two more words into a hash, which starts as 0. */
static inline uint64_t pnc_hash_words(pnc_hash_key key, uint64_t hash, uint64_t a, uint64_t b) {
    const pnc_wide product = (pnc_wide)(a ^ key.first) * (b ^ key.second ^ hash);
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* Ends a hash. */
static inline uint32_t pnc_hash_end(pnc_hash_key key, uint64_t hash) {
    return (uint32_t)pnc_hash_words(key, hash, hash >> 32, 0);
}

/* The next number of a fixed pseudo-random sequence (SplitMix64), for choices that must repeat. */
static inline uint64_t pnc_generate_random(uint64_t *state) {
    uint64_t z = *state += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

#endif
