#include "search/covering_walk.h"

/* An errand is an edge that is requested, or that leads down the tree to one. */
typedef struct {
    uint32_t weight, edge;
} task;

typedef struct {
    const pnc_edge *edges;
    bool *requested;
    pnc_tree out, home;
    uint32_t *open;         /* by node: its errands that are not done */
    uint32_t *first, *next; /* lists of 1 + an errand's edge, by node, lightest first */
} tasks;

static bool is_tree_edge(const tasks *r, uint32_t edge) {
    return r->out.edge[r->edges[edge].to] == edge;
}

/* Light errands come first: a side branch then rejoins the lap that the heavy one continues. */
static bool list_tasks(pnc_context *context, const pnc_graph *graph, tasks *r) {
    PNC_ARRAY(task) all = {0};
    uint32_t *below = nullptr;
    bool ok =
        PNC_NEW(context, below, graph->nodes) && PNC_RESERVE(context, all, graph->edges.count + 1);
    for (uint32_t e = 0; ok && e < graph->edges.count; e++)
        below[r->edges[e].from] += r->requested[e];
    for (size_t i = r->out.order.count; ok && i-- > 1;)
        below[r->edges[r->out.edge[r->out.order.items[i]]].from] += below[r->out.order.items[i]];
    for (uint32_t e = 0; ok && e < graph->edges.count; e++) {
        const uint32_t weight = r->requested[e] + (is_tree_edge(r, e) ? below[r->edges[e].to] : 0);
        if (weight)
            all.items[all.count++] = (task){weight, e};
    }
    if (ok)
        qsort(all.items, all.count, sizeof *all.items, pnc_compare_indices);
    while (all.count) {
        const uint32_t e = all.items[--all.count].edge, v = r->edges[e].from;
        r->next[e] = r->first[v];
        r->first[v] = e + 1;
        r->open[v]++;
    }
    pnc_free(all.items);
    pnc_free(below);
    return ok;
}

static bool is_done(const tasks *r, uint32_t edge) {
    return !r->requested[edge] && !(is_tree_edge(r, edge) && r->open[r->edges[edge].to]);
}

static void take(tasks *r, uint32_t edge) {
    if (!r->requested[edge])
        return;
    r->requested[edge] = false;
    while (edge != PNC_NONE && is_done(r, edge) && --r->open[r->edges[edge].from] == 0)
        edge = r->out.edge[r->edges[edge].from];
}

bool pnc_graph_walk(pnc_context *context, const pnc_graph *graph, uint32_t from, uint32_t to,
                    bool *requested, pnc_indices *walk) {
    tasks r = {.edges = graph->edges.items};
    r.requested = requested;
    bool ok = pnc_graph_build_tree(context, graph, to, false, &r.out) &&
              pnc_graph_build_tree(context, graph, to, true, &r.home) &&
              PNC_NEW(context, r.open, graph->nodes) && PNC_NEW(context, r.first, graph->nodes) &&
              PNC_NEW(context, r.next, graph->edges.count) && list_tasks(context, graph, &r);
    for (uint32_t at = from; ok && (at != to || r.open[to]);) {
        while (r.first[at] && is_done(&r, r.first[at] - 1))
            r.first[at] = r.next[r.first[at] - 1];
        const uint32_t edge = r.first[at] ? r.first[at] - 1 : r.home.edge[at];
        ok = (edge != PNC_NONE ||
              PNC_FAIL(context, PNC_INTERNAL, 0, "a graph is not strongly connected")) &&
             PNC_PUSH(context, *walk, edge) && pnc_charge_work(context, 8);
        if (ok) {
            take(&r, edge);
            at = r.edges[edge].to;
        }
    }
    pnc_tree_free(&r.out);
    pnc_tree_free(&r.home);
    pnc_free(r.open);
    pnc_free(r.first);
    pnc_free(r.next);
    return ok;
}
