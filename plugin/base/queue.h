/* A first-in, first-out work list over 0 .. size-1 that holds each index at most once. */
#ifndef PNC_BASE_QUEUE_H
#define PNC_BASE_QUEUE_H

#include "base/context.h"

typedef struct {
    uint32_t *ring;
    bool *queued;
    size_t size, first, count;
} pnc_queue;

[[nodiscard]] static inline bool pnc_queue_init(pnc_context *context, pnc_queue *queue,
                                                size_t size) {
    queue->size = size;
    return PNC_NEW(context, queue->ring, size) && PNC_NEW(context, queue->queued, size);
}

/* The slot that is `position` behind the front, for a position below the size. */
static inline uint32_t *pnc_queue_get_item(const pnc_queue *queue, size_t position) {
    const size_t at = queue->first + position;
    return &queue->ring[at < queue->size ? at : at - queue->size];
}

static inline void pnc_queue_push(pnc_queue *queue, uint32_t index) {
    if (queue->queued[index])
        return;
    *pnc_queue_get_item(queue, queue->count) = index;
    queue->count++;
    queue->queued[index] = true;
}

/* The queue is not empty. */
static inline uint32_t pnc_queue_pop(pnc_queue *queue) {
    const uint32_t index = queue->ring[queue->first];
    queue->first = queue->first + 1 < queue->size ? queue->first + 1 : 0;
    queue->count--;
    queue->queued[index] = false;
    return index;
}

static inline void pnc_queue_free(pnc_queue *queue) {
    pnc_free(queue->ring);
    pnc_free(queue->queued);
}

#endif
