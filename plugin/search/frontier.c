#include "search/frontier.h"

static bool has_higher_priority(pnc_candidate a, pnc_candidate b) {
    return a.priority < b.priority || (a.priority == b.priority && a.node > b.node);
}

bool pnc_frontier_push(pnc_context *context, pnc_frontier *frontier, pnc_candidate candidate) {
    if (!PNC_RESERVE(context, *frontier, 1))
        return false;
    size_t hole = frontier->count++;
    for (; hole && has_higher_priority(candidate, frontier->items[(hole - 1) / 2]);
         hole = (hole - 1) / 2)
        frontier->items[hole] = frontier->items[(hole - 1) / 2];
    frontier->items[hole] = candidate;
    return true;
}

uint32_t pnc_frontier_pop(pnc_frontier *frontier) {
    pnc_candidate *heap = frontier->items;
    const pnc_candidate first = heap[0], last = heap[--frontier->count];
    size_t hole = 0;
    for (size_t child = 1; child < frontier->count; child = 2 * hole + 1) {
        child += child + 1 < frontier->count && has_higher_priority(heap[child + 1], heap[child]);
        if (!has_higher_priority(heap[child], last))
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = last;
    return first.node;
}
