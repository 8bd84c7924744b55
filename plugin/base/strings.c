#include "base/strings.h"

#include <string.h>

static uint64_t load_word(const char *bytes, size_t size) {
    uint64_t word = 0;
    memcpy(&word, bytes, size);
    return word;
}

/* The last two loads overlap what came before, so no byte is read alone. */
static uint32_t hash_bytes(pnc_hash_key key, const char *text, size_t length) {
    uint64_t hash = length * key.first, a = 0, b = 0;
    const char *end = text + length;
    for (; end - text > 16; text += 16)
        hash = pnc_hash_words(key, hash, load_word(text, 8), load_word(text + 8, 8));
    if (length >= 8) {
        a = load_word(length >= 16 ? end - 16 : text, 8);
        b = load_word(end - 8, 8);
    } else if (length >= 4) {
        a = load_word(text, 4);
        b = load_word(end - 4, 4);
    } else if (length) {
        a = load_word(text, 1) << 8 | load_word(text + length / 2, 1);
        b = load_word(end - 1, 1);
    }
    return pnc_hash_end(key, pnc_hash_words(key, hash, a, b));
}

static bool holds(const pnc_strings *strings, uint32_t index, const char *text, size_t length) {
    return pnc_get_string_length(strings, index) == length &&
           memcmp(pnc_get_string(strings, index), text, length) == 0;
}

static uint32_t find_slot(const pnc_strings *strings, uint32_t hash, const char *text,
                          size_t length) {
    pnc_probe probe = {hash, hash};
    uint32_t index = PNC_NONE;
    do
        index = pnc_table_next(&strings->table, &probe);
    while (index != PNC_NONE && !holds(strings, index, text, length));
    return index;
}

uint32_t pnc_strings_find(const pnc_strings *strings, const char *text, size_t length) {
    return find_slot(strings, hash_bytes(strings->key, text, length), text, length);
}

static bool add(pnc_context *context, pnc_strings *strings, uint32_t hash, const char *text,
                size_t length, uint32_t *index) {
    *index = find_slot(strings, hash, text, length);
    if (*index != PNC_NONE)
        return true;
    *index = (uint32_t)strings->ends.count;
    return pnc_strings_append(context, strings, text, length) &&
           pnc_table_add(context, &strings->table, hash, *index);
}

bool pnc_strings_add(pnc_context *context, pnc_strings *strings, const char *text, size_t length,
                     uint32_t *index) {
    if (!strings->table.size)
        strings->key = pnc_hash_key_new();
    return add(context, strings, hash_bytes(strings->key, text, length), text, length, index);
}

bool pnc_strings_add_batch(pnc_context *context, pnc_strings *strings, pnc_batch *batch) {
    const pnc_table *table = &strings->table;
    const size_t *starts = batch->starts, count = batch->count;
    uint32_t hashes[PNC_BATCH_SIZE], *indices = batch->indices;
    if (!table->size)
        strings->key = pnc_hash_key_new();
    for (size_t i = 0; i < count; i++) {
        hashes[i] =
            hash_bytes(strings->key, batch->bytes.items + starts[i], starts[i + 1] - starts[i] - 1);
        if (table->size)
            __builtin_prefetch(&table->slots[hashes[i] & (table->size - 1)]);
    }
    for (size_t i = 0; i < count; i++) {
        indices[i] = pnc_table_next(table, &(pnc_probe){hashes[i], hashes[i]});
        if (indices[i] != PNC_NONE)
            __builtin_prefetch(&strings->ends.items[indices[i]]);
    }
    for (size_t i = 0; i < count; i++)
        if (indices[i] != PNC_NONE)
            __builtin_prefetch(pnc_get_string(strings, indices[i]));
    batch->bytes.count = batch->count = 0;
    for (size_t i = 0; i < count; i++) {
        const char *text = batch->bytes.items + starts[i];
        const size_t length = starts[i + 1] - starts[i] - 1;
        if ((indices[i] == PNC_NONE || !holds(strings, indices[i], text, length)) &&
            !add(context, strings, hashes[i], text, length, &indices[i]))
            return false;
    }
    return true;
}

void pnc_strings_free(pnc_strings *strings) {
    pnc_free(strings->bytes.items);
    pnc_free(strings->ends.items);
    pnc_free(strings->table.slots);
    *strings = (pnc_strings){0};
}
