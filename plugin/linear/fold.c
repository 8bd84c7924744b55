#include "linear/fold.h"

#include "base/table.h"
#include "linear/fraction.h"

/* A long chain would take a round for each link. */
static constexpr int MAX_ROUNDS = 64;

/* Numbers the distinct colours in the order in which they first occur, and counts them. */
static bool index_colours(pnc_context *context, const uint64_t *colours, uint32_t size,
                          uint32_t *classes, uint32_t *count) {
    pnc_table first = {0};
    bool ok = true;
    *count = 0;
    for (uint32_t i = 0; ok && i < size; i++) {
        const uint32_t hash = (uint32_t)(colours[i] >> 32);
        pnc_probe probe = {hash, hash};
        uint32_t same = PNC_NONE;
        do
            same = pnc_table_next(&first, &probe);
        while (same != PNC_NONE && colours[same] != colours[i]);
        classes[i] = same == PNC_NONE ? (*count)++ : classes[same];
        ok = same != PNC_NONE || pnc_table_add(context, &first, hash, i);
    }
    pnc_free(first.slots);
    return ok;
}

static uint64_t hash_entry(pnc_hash_key key, uint64_t colour, pnc_int value) {
    const uint64_t hash =
        pnc_hash_words(key, 0, colour, pnc_int_get_residue(value, PNC_HASH_PRIME));
    return pnc_hash_words(key, hash, hash, 0);
}

/* One round. A colour is a sum of hashes, so the order of entries does not matter. */
static void refine_partition(const pnc_system *system, pnc_hash_key key, uint64_t *rows,
                             uint64_t *columns, const pnc_folding *folding) {
    for (uint32_t p = 0; p < system->rows; p++)
        rows[p] = hash_entry(key, folding->row_class[p], PNC_INT(0));
    for (uint32_t j = 0; j < pnc_count_rows(&system->columns); j++) {
        const pnc_span column = pnc_get_row(&system->columns, j);
        columns[j] = hash_entry(key, folding->column_class[j], PNC_INT(0));
        PNC_EACH (entry, column)
            columns[j] += hash_entry(key, folding->row_class[entry->index], entry->value);
        PNC_EACH (entry, column)
            rows[entry->index] += hash_entry(key, columns[j], entry->value);
    }
}

/* The first column of each class, with the rows of each class added up. */
static bool build_quotient(pnc_context *context, const pnc_system *system, pnc_folding *folding) {
    pnc_matrix *folded = &folding->system.columns;
    for (uint32_t j = 0; j < pnc_count_rows(&system->columns); j++) {
        const size_t begin = folded->entries.count;
        if (folding->column_class[j] < pnc_count_rows(folded))
            continue;
        PNC_EACH (entry, pnc_get_row(&system->columns, j))
            if (!pnc_vector_push(context, &folded->entries, folding->row_class[entry->index],
                                 entry->value))
                return false;
        pnc_vector_normalise(&folded->entries, begin);
        if (!pnc_matrix_end_row(context, folded))
            return false;
    }
    return true;
}

bool pnc_fold_system(pnc_context *context, const pnc_system *system, size_t max_columns,
                     pnc_folding *folding) {
    const pnc_hash_key key = pnc_hash_key_new();
    const uint32_t size = pnc_count_rows(&system->columns);
    uint64_t *rows = nullptr, *columns = nullptr;
    uint32_t classes = 0;
    bool stable = false;
    bool ok = PNC_NEW(context, rows, system->rows) && PNC_NEW(context, columns, size) &&
              PNC_NEW(context, folding->row_class, system->rows) &&
              PNC_NEW(context, folding->column_class, size);
    for (int round = 0; ok && !stable && classes < max_columns && round < MAX_ROUNDS; round++) {
        const size_t before = (size_t)classes + folding->system.rows;
        refine_partition(system, key, rows, columns, folding);
        ok =
            index_colours(context, rows, system->rows, folding->row_class, &folding->system.rows) &&
            index_colours(context, columns, size, folding->column_class, &classes) &&
            pnc_charge_work(context, 4 * system->columns.entries.count);
        stable = before == (size_t)classes + folding->system.rows;
    }
    pnc_free(rows);
    pnc_free(columns);
    return ok && (!stable || build_quotient(context, system, folding));
}

bool pnc_spread_solution(pnc_context *context, const pnc_system *system, const pnc_folding *folding,
                         const pnc_cone *folded, pnc_cone *cone, bool *valid) {
    pnc_fraction *weights = nullptr;
    pnc_int *each = nullptr; /* by class: first its size, then the flow of each member */
    bool ok = PNC_NEW(context, weights, folded->columns) && PNC_NEW(context, each, folded->columns);
    for (uint32_t j = 0; ok && j < cone->columns; j++)
        pnc_int_add(&each[folding->column_class[j]], each[folding->column_class[j]], PNC_INT(1));
    for (uint32_t k = 0; ok && k < folded->columns; k++) {
        pnc_int_set(&weights[k].numerator, folded->flow[k]);
        pnc_fraction_scale(&weights[k], PNC_INT(1), each[k]);
    }
    ok = ok && pnc_scale_fractions_to_integers(context, weights, folded->columns, each);
    for (uint32_t j = 0; ok && j < cone->columns; j++)
        pnc_int_set(&cone->flow[j], each[folding->column_class[j]]);
    for (uint32_t p = 0; ok && p < cone->rows; p++)
        pnc_int_set(&cone->ranking[p], folded->ranking[folding->row_class[p]]);
    ok = ok && pnc_cone_check(context, system, cone, valid);
    pnc_fractions_free(weights, folded->columns);
    pnc_ints_free(each, folded->columns);
    if (!ok || *valid)
        return ok;
    pnc_cone_free(cone);
    return pnc_cone_init(context, system, cone);
}

void pnc_folding_free(pnc_folding *folding) {
    pnc_system_free(&folding->system);
    pnc_free(folding->row_class);
    pnc_free(folding->column_class);
}
