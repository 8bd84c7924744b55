#include "base/table.h"

#include <sys/random.h>
#include <time.h>
#include <unistd.h>

static void insert_slot(pnc_table *table, pnc_slot slot) {
    size_t position = slot.hash;
    while (table->slots[position & (table->size - 1)].index_plus_one)
        position++;
    table->slots[position & (table->size - 1)] = slot;
    table->count++;
}

bool pnc_table_add(pnc_context *context, pnc_table *table, uint32_t hash, uint32_t index) {
    if (table->count >= INT32_MAX)
        return PNC_FAIL(context, PNC_EXHAUSTED, 0, "a table passed 2^31 entries while %s",
                        context->progress.phase);
    if (table->count * 2 >= table->size) {
        pnc_table larger = {.size = table->size ? table->size * 2 : 32};
        if (!PNC_NEW(context, larger.slots, larger.size))
            return false;
        for (size_t i = 0; i < table->size; i++)
            if (table->slots[i].index_plus_one)
                insert_slot(&larger, table->slots[i]);
        pnc_free(table->slots);
        *table = larger;
    }
    insert_slot(table, (pnc_slot){hash, index + 1});
    return true;
}

pnc_hash_key pnc_hash_key_new(void) {
    pnc_hash_key key;
    if (getentropy(&key, sizeof key) != 0) {
        uint64_t state = (uint64_t)time(nullptr) ^ (uintptr_t)&key;
        key.first = pnc_generate_random(&state);
        key.second = pnc_generate_random(&state);
    }
    return key;
}
