#include "linear/triangle.h"

#include "base/queue.h"

/* Columns wait in queues, so that chains of pivots stay short. Pivots of 1 keep determinants small.
 */
enum { UNIT_PIVOT, OTHER_PIVOT, TWO_OPEN, ANY, QUEUES };

typedef struct {
    pnc_matrix chosen, by_row; /* the columns, numbered as they were given */
    uint32_t *open;  /* by column: how many of its rows are; PNC_NONE once it has a pivot */
    bool *is_closed; /* by row */
    pnc_queue queues[QUEUES];
} peeler;

/* The open entry of a column whose row has the most entries. */
static const pnc_entry *find_densest_open(const peeler *p, uint32_t column) {
    const pnc_entry *best = nullptr;
    PNC_EACH (entry, pnc_get_row(&p->chosen, column))
        if (!p->is_closed[entry->index] &&
            (!best || pnc_count_entries(pnc_get_row(&p->by_row, entry->index)) >
                          pnc_count_entries(pnc_get_row(&p->by_row, best->index))))
            best = entry;
    return best;
}

static void enqueue_row(peeler *p, uint32_t column) {
    const uint32_t open = p->open[column];
    if (open == 1)
        pnc_queue_push(
            &p->queues[pnc_int_count_bits(find_densest_open(p, column)->value) == 1 ? UNIT_PIVOT
                                                                                    : OTHER_PIVOT],
            column);
    else if (open)
        pnc_queue_push(&p->queues[open == 2 ? TWO_OPEN : ANY], column);
}

static void close_row(peeler *p, uint32_t row) {
    p->is_closed[row] = true;
    PNC_EACH (entry, pnc_get_row(&p->by_row, row)) {
        p->open[entry->index]--;
        enqueue_row(p, entry->index);
    }
}

static bool load_system(pnc_context *context, const pnc_system *system, const uint32_t *columns,
                        size_t count, const bool *ignored, peeler *p) {
    bool ok = PNC_NEW(context, p->open, count) && PNC_NEW(context, p->is_closed, system->rows);
    for (size_t i = 0; ok && i < QUEUES; i++)
        ok = pnc_queue_init(context, &p->queues[i], count);
    for (size_t i = 0; ok && i < count; i++) {
        PNC_EACH (entry, pnc_get_row(&system->columns, columns[i]))
            if (!ignored || !ignored[entry->index]) {
                ok = ok && pnc_vector_push(context, &p->chosen.entries, entry->index,
                                           PNC_INT(pnc_int_count_bits(entry->value) == 1 ? 1 : 2));
                p->open[i]++;
            }
        ok = ok && pnc_matrix_end_row(context, &p->chosen);
    }
    ok = ok && pnc_matrix_transpose(context, &p->chosen, system->rows, &p->by_row);
    for (uint32_t i = 0; ok && i < count; i++)
        enqueue_row(p, i);
    return ok;
}

bool pnc_find_triangle(pnc_context *context, const pnc_system *system, const uint32_t *columns,
                       size_t count, const bool *ignored, pnc_indices *order, pnc_indices *rows) {
    peeler p = {0};
    bool ok = load_system(context, system, columns, count, ignored, &p);
    for (size_t kind = 0; ok && kind < QUEUES;) {
        if (!p.queues[kind].count) {
            kind++;
            continue;
        }
        const uint32_t column = pnc_queue_pop(&p.queues[kind]), open = p.open[column];
        if (!open || open == PNC_NONE)
            continue;
        const uint32_t row = find_densest_open(&p, column)->index;
        close_row(&p, row);
        if (open == 1) {
            p.open[column] = PNC_NONE;
            ok = PNC_PUSH(context, *order, columns[column]) && PNC_PUSH(context, *rows, row);
        }
        ok = ok && pnc_charge_work(context, 8 * pnc_count_entries(pnc_get_row(&p.by_row, row)));
        kind = 0;
    }
    for (size_t i = 0; ok && i < count; i++)
        ok = p.open[i] == PNC_NONE || PNC_PUSH(context, *order, columns[i]);
    pnc_matrix_free(&p.chosen);
    pnc_matrix_free(&p.by_row);
    pnc_free(p.open);
    pnc_free(p.is_closed);
    for (size_t i = 0; i < QUEUES; i++)
        pnc_queue_free(&p.queues[i]);
    return ok;
}
