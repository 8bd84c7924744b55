#include "base/matrix.h"

bool pnc_vector_append(pnc_context *context, pnc_vector *vector, pnc_span span) {
    if (!PNC_RESERVE(context, *vector, pnc_count_entries(span)))
        return false;
    PNC_EACH (entry, span)
        vector->items[vector->count++] = (pnc_entry){entry->index, pnc_int_copy(entry->value)};
    return true;
}

bool pnc_vector_gather(pnc_context *context, pnc_vector *vector, const pnc_int *dense,
                       size_t size) {
    for (uint32_t i = 0; i < size; i++)
        if (!pnc_int_is(dense[i], 0) && !pnc_vector_push(context, vector, i, dense[i]))
            return false;
    return true;
}

bool pnc_vector_combine(pnc_context *context, pnc_vector *vector, pnc_int x, pnc_span a, pnc_int y,
                        pnc_span b) {
    if (!PNC_RESERVE(context, *vector, pnc_count_entries(a) + pnc_count_entries(b)))
        return false;
    while (a.begin != a.end || b.begin != b.end) {
        const uint32_t left = a.begin != a.end ? a.begin->index : PNC_NONE;
        const uint32_t right = b.begin != b.end ? b.begin->index : PNC_NONE;
        pnc_entry sum = {left < right ? left : right, {0}};
        if (a.begin != a.end && left <= right)
            pnc_int_multiply(&sum.value, x, (a.begin++)->value);
        if (b.begin != b.end && right <= left)
            pnc_int_add_product(&sum.value, y, (b.begin++)->value);
        if (!pnc_int_is(sum.value, 0))
            vector->items[vector->count++] = sum;
    }
    return true;
}

static void sort_entries(pnc_entry *entries, size_t count) {
    if (count > 24) {
        qsort(entries, count, sizeof *entries, pnc_compare_indices);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const pnc_entry entry = entries[i];
        size_t j = i;
        for (; j && entries[j - 1].index > entry.index; j--)
            entries[j] = entries[j - 1];
        entries[j] = entry;
    }
}

static bool is_normal(pnc_span span) {
    PNC_EACH (entry, span)
        if (pnc_int_is(entry->value, 0) || (entry != span.begin && entry[-1].index >= entry->index))
            return false;
    return true;
}

void pnc_vector_normalise(pnc_vector *vector, size_t from) {
    if (is_normal(pnc_get_slice(vector, from, vector->count)))
        return;
    pnc_entry *entries = vector->items;
    size_t kept = from;
    sort_entries(entries + from, vector->count - from);
    for (size_t i = from; i < vector->count;) {
        pnc_entry sum = entries[i++];
        for (; i < vector->count && entries[i].index == sum.index; i++) {
            pnc_int_add(&sum.value, sum.value, entries[i].value);
            pnc_int_clear(&entries[i].value);
        }
        if (!pnc_int_is(sum.value, 0))
            entries[kept++] = sum;
    }
    vector->count = kept;
}

void pnc_vector_reverse(pnc_vector *vector) {
    for (size_t i = 0; i < vector->count / 2; i++) {
        const pnc_entry entry = vector->items[i];
        vector->items[i] = vector->items[vector->count - 1 - i];
        vector->items[vector->count - 1 - i] = entry;
    }
}

void pnc_vector_truncate(pnc_vector *vector, size_t count) {
    while (vector->count > count)
        pnc_int_clear(&vector->items[--vector->count].value);
}

void pnc_vector_free(pnc_vector *vector) {
    pnc_vector_truncate(vector, 0);
    pnc_free(vector->items);
    *vector = (pnc_vector){0};
}

static inline const pnc_entry *find_entry(pnc_span span, uint32_t index) {
    while (span.begin != span.end) {
        const pnc_entry *middle = span.begin + pnc_count_entries(span) / 2;
        if (middle->index == index)
            return middle;
        if (middle->index < index)
            span.begin = middle + 1;
        else
            span.end = middle;
    }
    return nullptr;
}

pnc_int pnc_span_get_value(pnc_span span, uint32_t index) {
    const pnc_entry *entry = find_entry(span, index);
    return entry ? entry->value : PNC_INT(0);
}

bool pnc_span_has(pnc_span span, uint32_t index) {
    return find_entry(span, index);
}

bool pnc_span_equal(pnc_span a, pnc_span b) {
    if (pnc_count_entries(a) != pnc_count_entries(b))
        return false;
    for (size_t i = 0; i < pnc_count_entries(a); i++)
        if (a.begin[i].index != b.begin[i].index ||
            pnc_int_compare(a.begin[i].value, b.begin[i].value) != 0)
            return false;
    return true;
}

void pnc_span_compute_dot_product(pnc_int *result, pnc_span span, const pnc_int *dense) {
    pnc_int_clear(result);
    PNC_EACH (entry, span)
        pnc_int_add_product(result, entry->value, dense[entry->index]);
}

void pnc_span_add_to(pnc_int *dense, pnc_int factor, pnc_span span) {
    PNC_EACH (entry, span)
        pnc_int_add_product(&dense[entry->index], factor, entry->value);
}

size_t pnc_span_count_words(pnc_span span) {
    size_t words = pnc_count_entries(span);
    PNC_EACH (entry, span)
        words += pnc_int_count_words(entry->value);
    return words;
}

bool pnc_matrix_add_row(pnc_context *context, pnc_matrix *matrix, pnc_span span) {
    return pnc_vector_append(context, &matrix->entries, span) &&
           pnc_matrix_end_row(context, matrix) &&
           pnc_charge_work(context, 1 + pnc_count_entries(span));
}

bool pnc_span_covers(pnc_span marking, pnc_span min) {
    PNC_EACH (entry, min)
        if (pnc_int_is_less(pnc_span_get_value(marking, entry->index), entry->value))
            return false;
    return true;
}

uint32_t pnc_matrix_find(const pnc_matrix *matrix, pnc_span span) {
    for (uint32_t i = 0; i < pnc_count_rows(matrix); i++)
        if (pnc_span_equal(pnc_get_row(matrix, i), span))
            return i;
    return PNC_NONE;
}

bool pnc_matrix_add_differences(pnc_context *context, pnc_matrix *matrix, const pnc_matrix *lines,
                                pnc_span origin) {
    for (uint32_t i = 0; i < pnc_count_rows(lines); i++)
        if (!pnc_vector_combine(context, &matrix->entries, PNC_INT(1), pnc_get_row(lines, i),
                                PNC_INT(-1), origin) ||
            !pnc_matrix_end_row(context, matrix))
            return false;
    return true;
}

void pnc_matrix_truncate(pnc_matrix *matrix, size_t count) {
    matrix->ends.count = count;
    pnc_vector_truncate(&matrix->entries, count ? matrix->ends.items[count - 1] : 0);
}

bool pnc_matrix_allocate_rows(pnc_context *context, pnc_matrix *matrix) {
    size_t total = 0;
    for (size_t line = 0; line < matrix->ends.count; line++) {
        const size_t size = matrix->ends.items[line];
        matrix->ends.items[line] = total;
        total += size;
    }
    return PNC_RESERVE(context, matrix->entries, total);
}

bool pnc_matrix_transpose(pnc_context *context, const pnc_matrix *matrix, size_t lines,
                          pnc_matrix *transposed) {
    const size_t count = matrix->entries.count;
    if (!PNC_NEW(context, transposed->ends.items, lines))
        return false;
    transposed->ends.count = transposed->ends.capacity = lines;
    size_t *next = transposed->ends.items;
    for (size_t i = 0; i < count; i++)
        next[matrix->entries.items[i].index]++;
    if (!pnc_matrix_allocate_rows(context, transposed))
        return false;
    for (uint32_t line = 0; line < pnc_count_rows(matrix); line++)
        PNC_EACH (entry, pnc_get_row(matrix, line))
            transposed->entries.items[next[entry->index]++] =
                (pnc_entry){line, pnc_int_copy(entry->value)};
    transposed->entries.count = count;
    return pnc_charge_work(context, count);
}

void pnc_matrix_free(pnc_matrix *matrix) {
    pnc_vector_free(&matrix->entries);
    pnc_free(matrix->ends.items);
    *matrix = (pnc_matrix){0};
}
