/* What follows when columns only move tokens about: rows that say nothing new, and circulations. */
#include "linear/elimination.h"

static uint32_t get_root(uint32_t *parents, uint32_t row) {
    while (parents[row] != row)
        row = parents[row] = parents[parents[row]];
    return row;
}

static uint32_t get_node_load(const pnc_row *row) {
    return row->signs[row->signs[1] < row->signs[0]];
}

bool pnc_find_redundant_rows(pnc_context *context, const pnc_elimination *elimination,
                             bool *redundant, bool *any) {
    const pnc_row *rows = elimination->rows;
    uint32_t *parents = nullptr;
    pnc_int sum = {0};
    if (!PNC_NEW(context, parents, elimination->row_count))
        return false;
    for (uint32_t p = 0; p < elimination->row_count; p++) {
        parents[p] = p;
        redundant[p] = get_node_load(&rows[p]) > 0;
    }
    for (uint32_t j = 0; j < elimination->column_count; j++)
        PNC_EACH (entry, elimination->columns[j].live
                             ? pnc_get_span(&elimination->columns[j].entries)
                             : (pnc_span){0}) {
            const uint32_t a = get_root(parents, entry->index),
                           b = get_root(parents, entry_span.begin->index);
            const bool a_stays = get_node_load(&rows[a]) > get_node_load(&rows[b]) ||
                                 (get_node_load(&rows[a]) == get_node_load(&rows[b]) && a < b);
            parents[a_stays ? b : a] = a_stays ? a : b;
        }
    for (uint32_t j = 0; j < elimination->column_count; j++) {
        const pnc_span entries = elimination->columns[j].live
                                     ? pnc_get_span(&elimination->columns[j].entries)
                                     : (pnc_span){0};
        PNC_EACH (entry, entries)
            pnc_int_add(&sum, sum, entry->value);
        if (!pnc_int_is(sum, 0))
            redundant[get_root(parents, entries.begin->index)] = false;
        pnc_int_clear(&sum);
    }
    for (uint32_t p = 0; p < elimination->row_count; p++)
        *any |= redundant[p] = redundant[p] && parents[p] == p;
    pnc_free(parents);
    return pnc_charge_work(context, elimination->column_count);
}

/* The rows as nodes, and as edges the columns that take 1 from one row and give 1 to another. */
typedef struct {
    pnc_context *context;
    const pnc_elimination *elimination;
    pnc_matrix
        edges[2]; /* by row: those that leave it and those that enter it, as other end and column */
    pnc_indices order, tree;
    uint32_t *part; /* by row: 1 + the root of its strongly connected part, or 0 */
    uint32_t
        *mark; /* by row: how many of its edges were followed, and then the last tree that has it */
    const pnc_entry **towards_root;
    uint64_t *load, *flow; /* by row; by column */
    uint32_t trees;
} graph;

static bool make_edges(graph *g) {
    const pnc_elimination *elimination = g->elimination;
    pnc_matrix by_column = {0}, tails = {0};
    bool ok = true;
    for (uint32_t j = 0; ok && j < elimination->column_count; j++) {
        const pnc_column *column = &elimination->columns[j];
        const pnc_entry *ends = column->entries.items;
        const size_t head =
            column->live && column->entries.count == 2 && pnc_int_is(ends[1].value, 1);
        if (column->live && !column->is_free && column->entries.count == 2 &&
            pnc_int_is(ends[head].value, 1) && pnc_int_is(ends[!head].value, -1))
            ok = pnc_vector_push(g->context, &by_column.entries, ends[!head].index,
                                 PNC_INT(ends[head].index));
        ok = ok && pnc_matrix_end_row(g->context, &by_column);
    }
    ok = ok && pnc_matrix_transpose(g->context, &by_column, elimination->row_count, &tails);
    for (size_t i = 0; i < tails.entries.count; i++)
        tails.entries.items[i] =
            (pnc_entry){(uint32_t)pnc_int_get_small(tails.entries.items[i].value),
                        PNC_INT(tails.entries.items[i].index)};
    g->edges[0] = tails;
    pnc_matrix_free(&by_column);
    return ok && pnc_matrix_transpose(g->context, &tails, elimination->row_count, &g->edges[1]);
}

/* Lists the rows as a depth-first search leaves them. */
static bool order_rows(graph *g) {
    pnc_indices *path = &g->tree;
    bool ok = true;
    for (uint32_t first = 0; ok && first < g->elimination->row_count; first++) {
        ok = g->mark[first] || (PNC_PUSH(g->context, *path, first) && ++g->mark[first]);
        while (ok && path->count) {
            const uint32_t row = path->items[path->count - 1];
            const pnc_span edges = pnc_get_row(&g->edges[0], row);
            if (!edges.begin || g->mark[row] > pnc_count_entries(edges)) {
                path->count--;
                ok = PNC_PUSH(g->context, g->order, row);
                continue;
            }
            const uint32_t next = edges.begin[g->mark[row]++ - 1].index;
            ok = g->mark[next] || (PNC_PUSH(g->context, *path, next) && ++g->mark[next]);
        }
    }
    memset(g->mark, 0, g->elimination->row_count * sizeof *g->mark);
    return ok;
}

/* Grows a tree from the root, backwards to find its part or forwards within it. Each row then sends
 * along the tree one unit for each edge that enters it, or fetches one for each that leaves it. */
static bool route_flow(graph *g, uint32_t root, bool backwards) {
    g->tree.count = 0;
    g->mark[root] = ++g->trees;
    g->part[root] = root + 1;
    bool ok = PNC_PUSH(g->context, g->tree, root);
    for (size_t i = 0; ok && i < g->tree.count; i++)
        PNC_EACH (edge, pnc_get_row(&g->edges[backwards], g->tree.items[i])) {
            if (backwards && !g->part[edge->index])
                g->part[edge->index] = root + 1;
            if (g->part[edge->index] != root + 1)
                continue;
            g->load[g->tree.items[i]]++;
            if (g->mark[edge->index] == g->trees)
                continue;
            g->mark[edge->index] = g->trees;
            g->towards_root[edge->index] = edge;
            ok = ok && PNC_PUSH(g->context, g->tree, edge->index);
        }
    for (size_t i = g->tree.count; ok && --i;) {
        const uint32_t row = g->tree.items[i],
                       column = (uint32_t)pnc_int_get_small(g->towards_root[row]->value);
        const pnc_entry *ends = g->elimination->columns[column].entries.items;
        g->flow[column] += g->load[row];
        g->load[ends[ends[0].index == row].index] += g->load[row];
        g->load[row] = 0;
    }
    g->load[root] = 0;
    return ok && pnc_charge_work(g->context, 8 * g->tree.count);
}

static bool add_circulation(graph *g, uint32_t root, pnc_matrix *circulations) {
    bool ok = route_flow(g, root, true) && route_flow(g, root, false);
    for (size_t i = 0; ok && i < g->tree.count; i++)
        PNC_EACH (edge, pnc_get_row(&g->edges[0], g->tree.items[i])) {
            const uint32_t column = (uint32_t)pnc_int_get_small(edge->value);
            if (ok && g->part[edge->index] == root + 1)
                ok = pnc_vector_push(g->context, &circulations->entries, column,
                                     PNC_INT(g->flow[column] + 1));
        }
    return ok && (g->tree.count == 1 || pnc_matrix_end_row(g->context, circulations));
}

bool pnc_find_circulations(pnc_context *context, const pnc_elimination *elimination,
                           pnc_matrix *circulations) {
    const uint32_t rows = elimination->row_count;
    graph g = {.context = context, .elimination = elimination};
    bool ok = make_edges(&g) && PNC_NEW(context, g.part, rows) && PNC_NEW(context, g.mark, rows) &&
              PNC_NEW(context, g.towards_root, rows) && PNC_NEW(context, g.load, rows) &&
              PNC_NEW(context, g.flow, elimination->column_count) && order_rows(&g);
    for (size_t i = g.order.count; ok && i--;)
        ok = g.part[g.order.items[i]] || add_circulation(&g, g.order.items[i], circulations);
    pnc_matrix_free(&g.edges[0]);
    pnc_matrix_free(&g.edges[1]);
    pnc_free(g.order.items);
    pnc_free(g.tree.items);
    pnc_free(g.part);
    pnc_free(g.mark);
    pnc_free(g.towards_root);
    pnc_free(g.load);
    pnc_free(g.flow);
    return ok;
}
