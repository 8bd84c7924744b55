#include "search/macro_steps.h"

bool pnc_body_add(pnc_context *context, pnc_vector *body, uint32_t move, pnc_int times) {
    if (!body->count || body->items[body->count - 1].index != move)
        return pnc_int_is(times, 0) || pnc_vector_push(context, body, move, times);
    pnc_int *last = &body->items[body->count - 1].value;
    pnc_int_add(last, *last, times);
    return true;
}

static void follow(pnc_moves *m, const pnc_entry *step) {
    const pnc_span effect = pnc_get_move_effect(m, step->index);
    pnc_int need = {0}, more = {0};
    pnc_int_subtract(&more, step->value, PNC_INT(1));
    PNC_EACH (input, pnc_move_need(m, step->index)) {
        const pnc_int change = pnc_span_get_value(effect, input->index);
        pnc_int_subtract(&need, input->value, m->sum[input->index]);
        if (pnc_int_get_sign(change) < 0)
            pnc_int_subtract_product(&need, more, change);
        pnc_int_raise(&m->lowest[input->index], need);
    }
    pnc_span_add_to(m->sum, step->value, effect);
    pnc_int_clear(&need);
    pnc_int_clear(&more);
}

/* Moves what `dense` holds on the places that the body touches into a new row. */
static bool collect_effect(pnc_moves *m, pnc_span body,
                           pnc_span (*touched)(const pnc_moves *, uint32_t), pnc_int *dense,
                           pnc_matrix *lines) {
    pnc_vector line = {0};
    bool ok = true;
    PNC_EACH (step, body)
        PNC_EACH (entry, touched(m, step->index)) {
            ok = ok && (pnc_int_is(dense[entry->index], 0) ||
                        pnc_vector_push(m->context, &line, entry->index, dense[entry->index]));
            pnc_int_clear(&dense[entry->index]);
            m->context->work += 6;
        }
    pnc_vector_normalise(&line, 0);
    ok = ok && pnc_matrix_add_row(m->context, lines, pnc_get_span(&line));
    pnc_vector_free(&line);
    return ok;
}

bool pnc_moves_add(pnc_moves *m, pnc_span body, uint32_t *move) {
    if ((!m->lowest && !PNC_NEW(m->context, m->lowest, m->net->places)) ||
        (!m->sum && !PNC_NEW(m->context, m->sum, m->net->places)))
        return false;
    *move = pnc_moves_count(m);
    PNC_EACH (step, body)
        follow(m, step);
    const bool has_needs = collect_effect(m, body, pnc_move_need, m->lowest, &m->needs);
    const bool ok = collect_effect(m, body, pnc_get_move_effect, m->sum, &m->effects) &&
                    has_needs && pnc_matrix_add_row(m->context, &m->bodies, body);
    if (!ok)
        pnc_moves_truncate(m, *move);
    return ok;
}

bool pnc_moves_from_run(pnc_moves *m, const pnc_run *run, pnc_vector *body) {
    bool ok = true;
    for (size_t i = 0; ok && i < run->count; i++) {
        const pnc_phase *phase = &run->items[i];
        uint32_t move = 0;
        ok = pnc_int_is(phase->repeat, 1)
                 ? pnc_vector_append(m->context, body, pnc_get_span(&phase->fire))
                 : pnc_moves_add(m, pnc_get_span(&phase->fire), &move) &&
                       pnc_body_add(m->context, body, move, phase->repeat);
    }
    return ok;
}

void pnc_moves_truncate(pnc_moves *m, uint32_t count) {
    pnc_matrix_truncate(&m->bodies, count - m->net->transitions);
    pnc_matrix_truncate(&m->needs, count - m->net->transitions);
    pnc_matrix_truncate(&m->effects, count - m->net->transitions);
}

void pnc_move_limit(const pnc_moves *m, uint32_t move, const pnc_int *tokens, pnc_int *times) {
    pnc_int max = {0};
    PNC_EACH (input, pnc_move_need(m, move)) {
        const pnc_int change = pnc_span_get_value(pnc_get_move_effect(m, move), input->index);
        pnc_int_subtract(&max, input->value, tokens[input->index]);
        if (pnc_int_get_sign(max) > 0) {
            pnc_int_clear(times);
        } else if (pnc_int_get_sign(change) < 0) {
            pnc_int_divide(&max, max, change);
            pnc_int_add(&max, max, PNC_INT(1));
            pnc_int_lower(times, max);
        }
    }
    pnc_int_clear(&max);
}

bool pnc_moves_discount(const pnc_moves *m, pnc_span body, pnc_int *counts) {
    const uint32_t first = m->net->transitions, all = pnc_moves_count(m);
    pnc_int *times = nullptr;
    if (!PNC_NEW(m->context, times, all))
        return false;
    pnc_span_add_to(times, PNC_INT(1), body);
    for (uint32_t move = all; move-- > first;)
        pnc_span_add_to(times, times[move], pnc_get_row(&m->bodies, move - first));
    for (uint32_t t = 0; t < first; t++)
        pnc_int_subtract(&counts[t], counts[t], times[t]);
    pnc_ints_free(times, all);
    return true;
}

void pnc_moves_reverse(pnc_moves *m, pnc_vector *body) {
    pnc_vector_reverse(body);
    for (size_t i = 0, first = 0; i < pnc_count_rows(&m->bodies); first = m->bodies.ends.items[i++])
        pnc_vector_reverse(
            &(pnc_vector){m->bodies.entries.items + first, m->bodies.ends.items[i] - first, 0});
}

typedef struct {
    pnc_span body;
    const pnc_entry *next;

    size_t phase; /* that repeats it, or SIZE_MAX */
} open_body;

typedef struct {
    const pnc_moves *moves;
    pnc_run *run;
    PNC_ARRAY(open_body) open;
    bool takes_steps; /* the last phase of the run is still open */
} writer;

static bool open_sequence(writer *w, const pnc_entry *step) {
    const uint32_t first = w->moves->net->transitions;
    open_body opened = {pnc_get_row(&w->moves->bodies, step->index - first), nullptr, SIZE_MAX};

    opened.next = opened.body.begin;
    if (!pnc_int_is(step->value, 1)) {
        opened.phase = w->run->count;
        w->takes_steps = true;
        if (!pnc_run_phase(w->moves->context, w->run, step->value))
            return false;
    }
    return PNC_PUSH(w->moves->context, w->open, opened);
}

static void end_round(writer *w) {
    const open_body *top = &w->open.items[w->open.count - 1];
    if (top->phase != SIZE_MAX) {
        w->run->items[top->phase].inner = w->run->count - 1 - top->phase;
        w->takes_steps = false;
    }
    w->open.count--;
}

bool pnc_moves_write(const pnc_moves *m, pnc_span body, const uint32_t *names, pnc_run *run) {
    writer w = {.moves = m, .run = run};
    bool ok = PNC_PUSH(m->context, w.open, (open_body){body, body.begin, SIZE_MAX});
    while (ok && w.open.count) {
        open_body *top = &w.open.items[w.open.count - 1];
        if (!top->next || top->next == top->body.end) {
            end_round(&w);
            continue;
        }
        const pnc_entry *step = top->next++;
        if (step->index >= m->net->transitions) {
            ok = open_sequence(&w, step);
            continue;
        }
        ok = (w.takes_steps || pnc_run_phase(m->context, run, PNC_INT(1))) &&
             pnc_run_fire(m->context, run, names ? names[step->index] : step->index, step->value) &&
             pnc_charge_work(m->context, 8);
        w.takes_steps = true;
    }
    pnc_free(w.open.items);
    return ok;
}

void pnc_moves_free(pnc_moves *m) {
    pnc_matrix_free(&m->bodies);
    pnc_matrix_free(&m->needs);
    pnc_matrix_free(&m->effects);
    pnc_free(m->lowest);
    pnc_free(m->sum);
    m->lowest = m->sum = nullptr;
}

bool pnc_list_movers(pnc_context *context, const pnc_net *net, const bool *is_removed,
                     pnc_matrix movers[2]) {
    bool ok = true;
    for (int raises = 0; raises < 2; raises++) {
        pnc_matrix_truncate(&movers[raises], 0);
        for (uint32_t p = 0; ok && p < net->places; p++) {
            PNC_EACH (arc, pnc_get_consumers(net, raises ? PNC_BACKWARD : PNC_FORWARD, p)) {
                const pnc_int change = pnc_span_get_value(pnc_get_change(net, arc->index), p);
                if (!(is_removed && is_removed[arc->index]) &&
                    pnc_int_get_sign(change) == (raises ? 1 : -1))
                    ok =
                        ok && pnc_vector_push(context, &movers[raises].entries, arc->index, change);
            }
            ok = ok && pnc_matrix_end_row(context, &movers[raises]);
        }
    }
    return ok;
}
