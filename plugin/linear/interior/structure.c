#include "linear/interior/structure.h"

#ifdef HAVE_SUITESPARSE_COLAMD_H
#include <suitesparse/colamd.h>
#else
#include <colamd.h>
#endif

/* How many multiplications the dense kernel does in the time of one on a sparse column. */
static const double dense_speed = 24;

static bool fits_in_int(pnc_context *context, size_t entries) {
    return entries < INT32_MAX / 4 ||
           PNC_FAIL(context, PNC_EXHAUSTED, 0, "a linear system passed 2^29 entries");
}

/* Lists for each row the later ones with which it shares a column. */
static bool list_neighbours(pnc_context *context, const pnc_system *system, int *starts,
                            pnc_indices *neighbours) {
    pnc_matrix rows = {0};
    uint32_t *seen = nullptr;
    bool ok = pnc_matrix_transpose(context, &system->columns, system->rows, &rows) &&
              PNC_NEW(context, seen, system->rows);
    for (uint32_t p = 0; ok && p < system->rows; p++) {
        ok = PNC_RESERVE(context, *neighbours, system->rows) &&
             fits_in_int(context, neighbours->count);
        PNC_EACH (own, ok ? pnc_get_row(&rows, p) : (pnc_span){0}) {
            PNC_EACH (other, pnc_get_row(&system->columns, own->index))
                if (other->index > p && seen[other->index] != p + 1) {
                    seen[other->index] = p + 1;
                    neighbours->items[neighbours->count++] = other->index;
                }
            ok = ok && pnc_charge_work(
                           context, pnc_count_entries(pnc_get_row(&system->columns, own->index)));
        }
        starts[p + 1] = (int)neighbours->count;
    }
    pnc_matrix_free(&rows);
    pnc_free(seen);
    return ok;
}

static bool order_rows(pnc_context *context, const pnc_system *system, uint32_t *position) {
    pnc_indices neighbours = {0};
    int *starts = nullptr, *order = nullptr, statistics[COLAMD_STATS];
    const bool ok = PNC_NEW(context, starts, (size_t)system->rows + 1) &&
                    PNC_NEW(context, order, (size_t)system->rows + 1) &&
                    list_neighbours(context, system, starts, &neighbours) &&
                    pnc_charge_work(context, 64 * neighbours.count) &&
                    (!system->rows ||
                     symamd((int)system->rows, (int *)neighbours.items, starts, order, nullptr,
                            statistics, calloc, free) ||
                     PNC_FAIL(context, PNC_EXHAUSTED, 0, "the system's memory ran out while %s",
                              context->progress.phase));
    for (uint32_t k = 0; ok && k < system->rows; k++)
        position[order[k]] = k;
    pnc_free(neighbours.items);
    pnc_free(starts);
    pnc_free(order);
    return ok;
}

static bool index_by_row(pnc_context *context, uint32_t rows, pnc_pattern *p) {
    const uint32_t entries = p->starts[p->columns];
    if (!PNC_NEW(context, p->row_starts, (size_t)rows + 2) || !PNC_NEW(context, p->by_row, entries))
        return false;
    for (uint32_t k = 0; k < entries; k++)
        p->row_starts[p->rows[k] + 2]++;
    for (uint32_t i = 0; i < rows; i++)
        p->row_starts[i + 2] += p->row_starts[i + 1];
    for (uint32_t j = 0; j < p->columns; j++)
        for (uint32_t k = p->starts[j]; k < p->starts[j + 1]; k++)
            p->by_row[p->row_starts[p->rows[k] + 1]++] = (struct pnc_row_entry){j, k};
    return pnc_charge_work(context, 4 * (size_t)entries);
}

static bool reorder_columns(pnc_context *context, const pnc_system *system, pnc_structure *s) {
    pnc_matrix *columns = &s->system.columns;
    pnc_pattern *p = &s->matrix;
    s->system.rows = s->rows;
    p->columns = pnc_count_rows(&system->columns);
    if (!fits_in_int(context, system->columns.entries.count) ||
        !PNC_NEW(context, p->starts, (size_t)p->columns + 1) ||
        !PNC_NEW(context, p->rows, system->columns.entries.count))
        return false;
    for (uint32_t j = 0; j < p->columns; j++) {
        PNC_EACH (entry, pnc_get_row(&system->columns, j))
            if (!pnc_vector_push(context, &columns->entries, s->position[entry->index],
                                 entry->value))
                return false;
        pnc_vector_normalise(&columns->entries, p->starts[j]);
        p->starts[j + 1] = (uint32_t)columns->entries.count;
        if (!pnc_matrix_end_row(context, columns))
            return false;
    }
    for (size_t k = 0; k < columns->entries.count; k++)
        p->rows[k] = columns->entries.items[k].index;
    return index_by_row(context, s->rows, p);
}

/* Row i of the factor has the columns on the paths that lead up the elimination tree to i, from the
 * first row of each column of C that has i. This counts the entries of the columns below `end` in
 * `next`, and writes them if the factor has capacity. */
static bool compute_symbolic_factor(pnc_context *context, const pnc_structure *s, uint32_t end,
                                    uint32_t *next) {
    const pnc_pattern *c = &s->matrix;
    uint32_t *parent = nullptr, *seen = nullptr, *rows = s->factor.rows;
    bool ok = PNC_NEW(context, parent, s->rows) && PNC_NEW(context, seen, s->rows);
    for (uint32_t i = 0; ok && i < s->rows; i++) {
        size_t work = 1;
        for (uint32_t k = c->row_starts[i]; k <= c->row_starts[i + 1]; k++)
            for (uint32_t j = k == c->row_starts[i] ? i
                                                    : c->rows[c->starts[c->by_row[k - 1].column]];
                 j < end && seen[j] != i + 1; work++) {
                seen[j] = i + 1;
                if (rows)
                    rows[next[j]] = i;
                next[j]++;
                j = parent[j] = parent[j] > j ? parent[j] : i;
            }
        ok = pnc_charge_work(context, work);
    }
    pnc_free(parent);
    pnc_free(seen);
    return ok;
}

/* The number of sparse columns for which the factorisation takes the least time. */
static uint32_t choose_sparse_columns(const uint32_t *counts, uint32_t rows) {
    uint32_t best = 0;
    double saved = 0, max = 0;
    for (uint32_t j = 0; j < rows; j++) {
        const double left = rows - j;
        saved += left * (left / dense_speed + 4) - (double)counts[j] * (counts[j] + 4);
        best = saved > max ? j + 1 : best;
        max = saved > max ? saved : max;
    }
    return best;
}

static bool allocate_factor(pnc_context *context, pnc_structure *s) {
    pnc_pattern *l = &s->factor;
    uint32_t *next = nullptr;
    bool ok = PNC_NEW(context, next, s->rows) && compute_symbolic_factor(context, s, s->rows, next);
    l->columns = ok ? choose_sparse_columns(next, s->rows) : 0;
    ok = ok && PNC_NEW(context, l->starts, (size_t)l->columns + 1);
    for (uint32_t j = 0; ok && j < l->columns; j++) {
        l->starts[j + 1] = l->starts[j] + next[j];
        next[j] = l->starts[j];
        ok = fits_in_int(context, l->starts[j + 1]);
    }
    ok = ok && PNC_NEW(context, l->rows, l->starts[l->columns]) &&
         compute_symbolic_factor(context, s, l->columns, next) && index_by_row(context, s->rows, l);
    pnc_free(next);
    return ok;
}

bool pnc_structure_init(pnc_context *context, const pnc_system *system, pnc_structure *s) {
    s->rows = system->rows;
    return PNC_NEW(context, s->position, s->rows) && order_rows(context, system, s->position) &&
           reorder_columns(context, system, s) && allocate_factor(context, s);
}

static void free_pattern(pnc_pattern *p) {
    pnc_free(p->starts);
    pnc_free(p->rows);
    pnc_free(p->row_starts);
    pnc_free(p->by_row);
}

void pnc_structure_free(pnc_structure *s) {
    pnc_free(s->position);
    pnc_system_free(&s->system);
    free_pattern(&s->matrix);
    free_pattern(&s->factor);
}
