#include "base/vector_set.h"

static uint32_t get_hash(const pnc_vector_set *set, pnc_span vector) {
    uint64_t hash = 0;
    PNC_EACH (entry, vector)
        hash = pnc_hash_words(set->key, hash, entry->index,
                              pnc_int_is_small(entry->value)
                                  ? (uint64_t)entry->value.word
                                  : pnc_int_get_residue(entry->value, set->key.first / 2 | 1));
    return pnc_hash_end(set->key, hash);
}

uint32_t pnc_vector_set_find(const pnc_vector_set *set, pnc_span vector) {
    const uint32_t hash = get_hash(set, vector);
    pnc_probe probe = {hash, hash};
    uint32_t index = PNC_NONE;
    do
        index = pnc_table_next(&set->table, &probe);
    while (index != PNC_NONE && !pnc_span_equal(vector, pnc_get_row(&set->rows, index)));
    return index;
}

bool pnc_vector_set_add(pnc_context *context, pnc_vector_set *set, pnc_span vector) {
    if (!set->table.size)
        set->key = pnc_hash_key_new();
    return pnc_matrix_add_row(context, &set->rows, vector) &&
           pnc_table_add(context, &set->table, get_hash(set, vector),
                         pnc_count_rows(&set->rows) - 1);
}

bool pnc_vector_set_add_differences(pnc_context *context, pnc_vector_set *set,
                                    const pnc_matrix *lines, pnc_span origin) {
    pnc_vector line = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < pnc_count_rows(lines); i++) {
        pnc_vector_truncate(&line, 0);
        ok = pnc_vector_combine(context, &line, PNC_INT(1), pnc_get_row(lines, i), PNC_INT(-1),
                                origin) &&
             (pnc_vector_set_find(set, pnc_get_span(&line)) != PNC_NONE ||
              pnc_vector_set_add(context, set, pnc_get_span(&line)));
    }
    pnc_vector_free(&line);
    return ok;
}

void pnc_vector_set_free(pnc_vector_set *set) {
    pnc_matrix_free(&set->rows);
    pnc_free(set->table.slots);
    *set = (pnc_vector_set){0};
}
