/* A move is a transition, or a sequence of repeated moves that is used like one. Sequences are
 * numbered after the transitions, and know what they need and what they change. */
#ifndef PNC_SEARCH_MACRO_STEPS_H
#define PNC_SEARCH_MACRO_STEPS_H

#include "net/net.h"
#include "net/util/run_editing.h"

/* Set the first two fields, and leave the rest zero. */
typedef struct {
    pnc_context *context;
    const pnc_net *net;
    pnc_matrix bodies; /* by sequence: each move, and how often it is made in a row */
    pnc_matrix needs, effects;
    pnc_int *lowest, *sum; /* by place; zero between calls */
} pnc_moves;

static inline uint32_t pnc_moves_count(const pnc_moves *moves) {
    return moves->net->transitions + pnc_count_rows(&moves->bodies);
}

/* The least marking from which the move can be made. */
static inline pnc_span pnc_move_need(const pnc_moves *moves, uint32_t move) {
    const uint32_t first = moves->net->transitions;
    return move < first ? pnc_get_preset(moves->net, PNC_FORWARD, move)
                        : pnc_get_row(&moves->needs, move - first);
}

static inline pnc_span pnc_get_move_effect(const pnc_moves *moves, uint32_t move) {
    const uint32_t first = moves->net->transitions;
    return move < first ? pnc_get_change(moves->net, move)
                        : pnc_get_row(&moves->effects, move - first);
}

/* Appends a move to a body, unless `times` is 0. */
[[nodiscard]] bool pnc_body_add(pnc_context *context, pnc_vector *body, uint32_t move,
                                pnc_int times);
[[nodiscard]] bool pnc_moves_add(pnc_moves *moves, pnc_span body, uint32_t *move);
/* Appends a run that has no inner phase to a body. */
[[nodiscard]] bool pnc_moves_from_run(pnc_moves *moves, const pnc_run *run, pnc_vector *body);
/* Forgets the moves from `count` on. */
void pnc_moves_truncate(pnc_moves *moves, uint32_t count);
/* Lowers *times to how often a move can be made from dense `tokens`. */
void pnc_move_limit(const pnc_moves *moves, uint32_t move, const pnc_int *tokens, pnc_int *times);
/* Takes from counts[t] how often the body fires each transition. */
[[nodiscard]] bool pnc_moves_discount(const pnc_moves *moves, pnc_span body, pnc_int *counts);
/* Turns a body and every sequence round, so that they can be written for the reversed net. Nothing
 * else can be done with them afterwards. */
void pnc_moves_reverse(pnc_moves *moves, pnc_vector *body);
/* Appends a body to a run, with each transition t written as names[t] unless that is nullptr. */
[[nodiscard]] bool pnc_moves_write(const pnc_moves *moves, pnc_span body, const uint32_t *names,
                                   pnc_run *run);
void pnc_moves_free(pnc_moves *moves);

/* Replaces the rows of two matrices, by place: the transitions that lower it and those that raise
 * it, with their changes. `is_removed` may be nullptr. */
[[nodiscard]] bool pnc_list_movers(pnc_context *context, const pnc_net *net, const bool *is_removed,
                                   pnc_matrix movers[2]);

#endif
