#include "search/unfolding/complete.h"

#include "search/tuning.h"
#include "search/unfolding/pumped_run.h"

static bool is_current(const pnc_complete *c, const pnc_pruning *pruning) {
    return c->has_begun && c->version == pruning->version;
}

static void restart_procedure(pnc_complete *c, const pnc_pruning *pruning) {
    pnc_complete_free(c);
    c->has_begun = true;
    c->version = pruning->version;
    c->moves =
        (pnc_moves){.context = pruning->residual_net.context, .net = pruning->residual_net.net};
    for (pnc_direction direction = PNC_FORWARD; direction <= PNC_BACKWARD; direction++)
        c->pumpings[direction] =
            (pnc_pumping){pnc_get_span(&pruning->residual_net.origin), .direction = direction};
}

static bool pumps_all_counters(const pnc_pruning *pruning, const pnc_pumping *p) {
    return p->pumped == pruning->residual_net.counters;
}

static bool unfold(pnc_pruning *pruning, const pnc_pumping *p) {
    PNC_SCOPED(pnc_vector_free) pnc_vector forget = {0};
    for (uint32_t place = 0; p->pumped && place < pruning->residual_net.counters; place++)
        if (p->is_pumped[place] &&
            !pnc_vector_push(pruning->residual_net.context, &forget, place, PNC_INT(1)))
            return false;
    return pnc_prune_by_unfolding(pruning, p->direction, pnc_get_span(&forget), &p->dead);
}

/* While no place is known to be unbounded, the net may be bounded. Then unfolding all of it ends
 * too, and costs less than the tree. */
static bool try_direction(pnc_complete *c, pnc_pruning *pruning, pnc_pumping *p, uint64_t work) {
    pnc_context *context = pruning->residual_net.context;
    uint64_t outer = pnc_begin_time_slice(context, p->is_unbounded ? work : work / 4);
    (void)pnc_build_pumping_run(&pruning->residual_net, &c->moves, p);
    if (!pnc_end_time_slice(context, outer))
        return false;
    if (pumps_all_counters(pruning, p) || (p->is_unbounded && !p->is_finished))
        return true;
    outer = pnc_begin_time_slice(context, p->is_finished ? 2 * work : work);
    (void)unfold(pruning, p);
    return pnc_end_time_slice(context, outer);
}

static bool stabilise_unfolding(pnc_pruning *pruning, uint64_t work) {
    const uint64_t outer = pnc_begin_time_slice(pruning->residual_net.context, work);
    (void)pnc_prune_by_fixpoint(pruning);
    return pnc_end_time_slice(pruning->residual_net.context, outer);
}

bool pnc_complete_step(pnc_complete *c, pnc_pruning *pruning, uint64_t work) {
    do {
        if (!stabilise_unfolding(pruning, 2 * work))
            return false;
        if (!is_current(c, pruning))
            restart_procedure(c, pruning);
        c->is_finished = !pruning->remaining;
        if (!pruning->is_stable || c->is_finished)
            return true;
        if (!try_direction(c, pruning, &c->pumpings[PNC_FORWARD],
                           work - work / PNC_REVERSED_DIVISOR))
            return false;
        if (is_current(c, pruning) &&
            !try_direction(c, pruning, &c->pumpings[PNC_BACKWARD], work / PNC_REVERSED_DIVISOR))
            return false;
    } while (!is_current(c, pruning));
    c->is_finished = pumps_all_counters(pruning, &c->pumpings[PNC_FORWARD]) &&
                     pumps_all_counters(pruning, &c->pumpings[PNC_BACKWARD]);
    return true;
}

bool pnc_complete_build_cycle(pnc_complete *c, const pnc_pruning *pruning, pnc_run *run) {
    return !pruning->remaining ||
           pnc_build_pumped_run(pruning, &c->moves, &c->pumpings[PNC_FORWARD],
                                &c->pumpings[PNC_BACKWARD], (pnc_span){0}, 1, run);
}

bool pnc_complete_build_runs(pnc_complete *c, const pnc_pruning *pruning, pnc_span counts,
                             pnc_run *there, pnc_run *back) {
    pnc_pumping up = {pnc_get_span(&pruning->residual_net.other), .direction = PNC_FORWARD},
                down = {up.start, .direction = PNC_BACKWARD};
    bool ok = pnc_build_pumping_run(&pruning->residual_net, &c->moves, &up) &&
              (!pumps_all_counters(pruning, &up) ||
               pnc_build_pumping_run(&pruning->residual_net, &c->moves, &down));
    if (ok && pumps_all_counters(pruning, &up) && pumps_all_counters(pruning, &down))
        ok = pnc_build_pumped_run(pruning, &c->moves, &c->pumpings[PNC_FORWARD], &down, counts, 1,
                                  there) &&
             pnc_build_pumped_run(pruning, &c->moves, &up, &c->pumpings[PNC_BACKWARD], counts, -1,
                                  back);
    if (!ok)
        pnc_run_free(there);
    pnc_pumping_free(&up);
    pnc_pumping_free(&down);
    return ok;
}

void pnc_complete_free(pnc_complete *c) {
    pnc_moves_free(&c->moves);
    pnc_pumping_free(&c->pumpings[PNC_FORWARD]);
    pnc_pumping_free(&c->pumpings[PNC_BACKWARD]);
    *c = (pnc_complete){0};
}
