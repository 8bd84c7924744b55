/* The methods for whether two markings reach each other. If they do, both lie on one cycle, so what
 * is excluded for either of them holds for all of it. */
#include "questions/cyclicity/solver_state.h"

#include "linear/cone.h"
#include "search/tuning.h"
#include "search/unfolding/lattice.h"

static void refute_pair(pnc_solver_state *q, pnc_side *s, size_t steps) {
    q->is_answered = true;
    q->result->verdict = PNC_NO;
    q->refutation.from_target = s != q->sides;
    pnc_pruning_move_exclusions(&s->pruning, steps, &q->refutation.exclusions);
}

static void confirm_pair(pnc_solver_state *q, pnc_run *there, pnc_run *back) {
    q->is_answered = true;
    q->result->verdict = PNC_YES;
    q->result->run = *there;
    q->result->back = *back;
    *there = *back = (pnc_run){0};
}

static bool refute_by_invariant(pnc_solver_state *q, pnc_side *s, pnc_span invariant,
                                pnc_int modulus) {
    if (!pnc_pruning_export(&s->pruning, invariant, &q->refutation.invariant))
        return false;
    q->refutation.has_invariant = true;
    pnc_int_set(&q->refutation.modulus, modulus);
    refute_pair(q, s, SIZE_MAX);
    return true;
}

/* After the fixpoint, the transitions that remain have a positive T-semiflow. So a ranking of them
 * together with the difference of the markings is constant on them. It exists unless they span that
 * difference. */
bool pnc_find_invariant(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    pnc_context *context = q->context;
    const pnc_net *net = s->query.net;
    PNC_SCOPED(pnc_system_free) pnc_system system = {.rows = net->places};
    PNC_SCOPED(pnc_cone_free) pnc_cone cone = {0};
    PNC_SCOPED(pnc_vector_free) pnc_vector invariant = {0};
    if (!pnc_run_fixpoint(s, work) ||
        !pnc_vector_combine(context, &system.columns.entries, PNC_INT(1), pnc_get_target(q->result),
                            PNC_INT(-1), pnc_get_span(&q->result->question.marking)) ||
        !pnc_matrix_end_row(context, &system.columns))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++)
        if (!s->pruning.is_removed[t] &&
            !pnc_matrix_add_row(context, &system.columns, pnc_get_change(net, t)))
            return false;
    if (!pnc_cone_solve(context, &system, &cone))
        return false;
    if (pnc_int_is(cone.flow[0], 0) &&
        (!pnc_vector_gather(context, &invariant, cone.ranking, net->places) ||
         !refute_by_invariant(q, s, pnc_get_span(&invariant), PNC_INT(0))))
        return false;
    return true;
}

bool pnc_run_walk_slice(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    const bool ok =
        s->search_result.state != PNC_SEARCHING ||
        pnc_walk_bidirectionally(q->context, &s->walks, s->query, work, &s->search_result.run);
    s->search_result.state = s->search_result.run.count ? PNC_FOUND : s->search_result.state;
    return ok;
}

/* Refutes by an invariant or, once the procedure has ended, joins the markings. */
static bool use_lattice(pnc_solver_state *q, pnc_side *s, pnc_lattice_answer *answer) {
    pnc_pruning *n = &s->pruning;
    pnc_run runs[2] = {{0}, {0}};
    if (!pnc_lattice_solve(&n->residual_net, s->complete.is_finished, answer))
        return false;
    if (!answer->is_combination)
        return refute_by_invariant(q, s, pnc_get_span(&answer->invariant), answer->modulus);
    s->is_spanned = true;
    s->spanned_version = n->version;
    if (!s->complete.is_finished)
        return true;
    if (!pnc_complete_build_runs(&s->complete, n, pnc_get_span(&answer->counts),
                                 &runs[s != q->sides], &runs[s == q->sides]))
        return false;
    s->is_stuck = !runs[0].count;
    if (!s->is_stuck)
        confirm_pair(q, &runs[0], &runs[1]);
    return !(q->sides[0].is_stuck && q->sides[1].is_stuck) ||
           PNC_FAIL(q->context, PNC_INTERNAL, 0, "the complete procedure ended without an answer");
}

bool pnc_run_lattice_slice(void *side, uint64_t work) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    pnc_lattice_answer answer = {0};
    if (s->is_stuck || !s->pruning.is_stable ||
        (!s->complete.is_finished && s->is_spanned && s->spanned_version == s->pruning.version))
        return true;
    const uint64_t outer = pnc_begin_time_slice(
        q->context, s->complete.is_finished ? PNC_LAST_LATTICE_FACTOR * work : work);
    (void)use_lattice(q, s, &answer);
    pnc_lattice_answer_free(&answer);
    return pnc_end_time_slice(q->context, outer);
}

/* When neither side has an invariant, each marking is empty on the other's siphons and traps. Then
 * both fixpoints leave the same transitions, and a closure may start from either marking. */
bool pnc_review_pair(void *side, uint64_t) {
    pnc_side *s = side;
    pnc_solver_state *q = s->solver_state;
    pnc_search_result *there = &q->sides[0].search_result, *back = &q->sides[1].search_result;
    if (s->search_result.state != PNC_SEARCHING)
        pnc_end_searches(s);
    if (s->pruning.residual_net.other_is_lost) {
        refute_pair(q, s, SIZE_MAX);
    } else if (there->state == PNC_FOUND && back->state == PNC_FOUND) {
        confirm_pair(q, &there->run, &back->run);
    } else if (s->search_result.state == PNC_CLOSED) {
        pnc_side *origin =
            &q->sides[(s->search_result.direction == PNC_BACKWARD) != (s != q->sides)];
        refute_pair(q, origin, origin->query_steps);
        pnc_record_closure(q, &s->search_result);
    }
    return true;
}
