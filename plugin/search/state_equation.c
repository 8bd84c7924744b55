#include "search/state_equation.h"

#include "base/table.h"
#include "core/reductions/instances.h"
#include "core/schedule.h"
#include "linear/cone.h"
#include "linear/lp.h"
#include "search/best_first/search.h"
#include "search/tuning.h"

/* Between two markings, column 0 is the step from the second to the first, which closes the run to
 * a cycle. Every other column is a transition. */
typedef struct {
    pnc_context *context;
    pnc_state_equation *equation;
    uint64_t work;
    bool closed;
    pnc_indices transitions; /* by column; PNC_NONE for column 0 when it is that step */
    pnc_system system;
} attempt;

static bool build_system(attempt *a) {
    const pnc_state_equation *equation = a->equation;
    pnc_matrix *columns = &a->system.columns;
    bool ok = true;
    pnc_system_free(&a->system);
    a->system.rows = equation->query.net->places;
    for (size_t j = 0; ok && j < a->transitions.count; j++)
        if (a->transitions.items[j] != PNC_NONE)
            ok = pnc_matrix_add_row(a->context, columns,
                                    pnc_get_change(equation->query.net, a->transitions.items[j]));
        else
            ok = pnc_vector_combine(a->context, &columns->entries, PNC_INT(1), equation->query.from,
                                    PNC_INT(-1), equation->query.to) &&
                 pnc_matrix_end_row(a->context, columns);
    return ok;
}

/* Lists all columns, with one that the solution must use in front: the closing step, or else one
 * enabled transition. */
static bool list_columns(attempt *a) {
    const pnc_state_equation *equation = a->equation;
    pnc_indices enabled = {0};
    uint64_t random = equation->attempts;
    bool ok = pnc_list_instances(a->context, equation->query.net, PNC_FORWARD, equation->query.from,
                                 equation->query.is_removed, &enabled);
    const uint32_t first = a->closed || !enabled.count
                               ? PNC_NONE
                               : enabled.items[pnc_generate_random(&random) % enabled.count];
    ok = ok && PNC_PUSH(a->context, a->transitions, first);
    for (uint32_t t = 0; ok && t < equation->query.net->transitions; t++)
        ok = equation->query.is_removed[t] || t == first || PNC_PUSH(a->context, a->transitions, t);
    pnc_free(enabled.items);
    return ok && build_system(a);
}

/* Keeps only the columns of a small solution, if lp_solve suggests one. */
static bool restrict_columns(attempt *a, bool *narrowed) {
    bool *used = nullptr;
    bool ok = PNC_NEW(a->context, used, a->transitions.count) &&
              pnc_suggest_small_flow(a->context, &a->system, a->equation->attempts, a->work, used);
    *narrowed = ok && used[0];
    if (*narrowed) {
        size_t kept = 0;
        for (size_t j = 0; j < a->transitions.count; j++)
            if (used[j])
                a->transitions.items[kept++] = a->transitions.items[j];
        a->transitions.count = kept;
        ok = build_system(a);
    }
    pnc_free(used);
    return ok;
}

/* An exact flow on the columns. If it takes the closing step k times, a k-th of it, rounded down.
 */
static bool find_counts(attempt *a, pnc_vector *counts) {
    pnc_cone cone = {0};
    bool ok = pnc_cone_solve(a->context, &a->system, &cone);
    for (uint32_t j = 0; ok && j < cone.columns && !pnc_int_is(cone.flow[0], 0); j++) {
        if (a->transitions.items[j] == PNC_NONE)
            continue;
        if (a->closed)
            pnc_int_divide(&cone.flow[j], cone.flow[j], cone.flow[0]);
        ok = pnc_vector_push(a->context, counts, a->transitions.items[j], cone.flow[j]);
    }
    pnc_vector_normalise(counts, 0);
    pnc_cone_free(&cone);
    return ok;
}

static bool find_end(pnc_context *context, const pnc_state_equation *equation, const pnc_run *run,
                     pnc_vector *end) {
    pnc_int *tokens = nullptr, times = {0};
    if (!PNC_NEW(context, tokens, equation->query.net->places))
        return false;
    pnc_span_add_to(tokens, PNC_INT(1), equation->query.from);
    for (size_t i = 0; i < run->count; i++)
        PNC_EACH (step, pnc_get_span(&run->items[i].fire)) {
            pnc_int_multiply(&times, run->items[i].repeat, step->value);
            pnc_span_add_to(tokens, times, pnc_get_change(equation->query.net, step->index));
        }
    const bool ok = pnc_vector_gather(context, end, tokens, equation->query.net->places);
    pnc_ints_free(tokens, equation->query.net->places);
    pnc_int_clear(&times);
    return ok;
}

/* Appends a short run between two markings, if they differ and a search finds one. */
static bool connect_endpoints(const attempt *a, pnc_span from, pnc_span to, pnc_run *run,
                              bool *bridged) {
    pnc_search *search = nullptr;
    pnc_search_result found = {0};
    *bridged = pnc_span_equal(from, to);
    bool ok = *bridged ||
              (pnc_search_new(a->context,
                              (pnc_reachability_query){a->equation->query.net,
                                                       a->equation->query.is_removed, from, to},
                              &search) &&
               pnc_search_step(search, a->work / PNC_BRIDGE_DIVISOR, &found));
    if (ok && found.state == PNC_FOUND)
        *bridged = ok = pnc_run_phase(a->context, run, PNC_INT(1)) &&
                        pnc_vector_append(a->context, &run->items[run->count - 1].fire,
                                          pnc_get_span(&found.run.items[0].fire));
    pnc_search_free(search);
    pnc_run_free(&found.run);
    return ok;
}

/* Goes to the schedule's start, fires what it can, and goes on to the goal. Leaves the run empty
 * unless all of that works. */
static bool follow(const attempt *a, const pnc_schedule *schedule, pnc_run *run) {
    const pnc_state_equation *equation = a->equation;
    pnc_vector end = {0};
    bool started = false, complete = false, arrived = false;
    bool ok = connect_endpoints(a, equation->query.from, schedule->start, run, &started) &&
              (!started || pnc_schedule_run(a->context, schedule, run, &complete));
    if (ok && run->count)
        ok = find_end(a->context, equation, run, &end) &&
             connect_endpoints(a, pnc_get_span(&end), equation->query.to, run, &arrived);
    if (!arrived)
        pnc_run_free(run);
    pnc_vector_free(&end);
    return ok;
}

/* The state equation cannot see tokens that a run needs only for a while. This adds them to the
 * start, as far as that gets the whole schedule through; otherwise it leaves `start` empty. */
static bool borrow_tokens(const attempt *a, pnc_schedule schedule, pnc_vector *start) {
    pnc_vector lack = {0};
    bool complete = false, ok = pnc_vector_append(a->context, start, a->equation->query.from);
    size_t loans = 0;
    for (schedule.lack = &lack; ok && loans < PNC_MAX_LOANS; loans++) {
        pnc_run trial = {0};
        schedule.start = pnc_get_span(start);
        ok = pnc_schedule_run(a->context, &schedule, &trial, &complete) &&
             pnc_vector_append(a->context, start, pnc_get_span(&lack));
        pnc_run_free(&trial);
        if (!lack.count)
            break;
        pnc_vector_normalise(start, 0);
        pnc_vector_truncate(&lack, 0);
    }
    if (!complete || !loans)
        pnc_vector_truncate(start, 0);
    pnc_vector_free(&lack);
    return ok;
}

/* In bulk; in bulk with borrowed tokens; and one firing at a time, at random. */
static bool fire_counts(const attempt *a, pnc_span counts, pnc_run *run) {
    const pnc_schedule plain = {.net = a->equation->query.net,
                                .counts = counts,
                                .start = a->equation->query.from,
                                .iteration_limit =
                                    pnc_count_entries(counts) + a->work / PNC_FIRING_DIVISOR};
    pnc_schedule lent = plain, random = plain;
    PNC_SCOPED(pnc_vector_free) pnc_vector start = {0};
    if (!follow(a, &plain, run) || (!run->count && !borrow_tokens(a, plain, &start)))
        return false;
    lent.start = pnc_get_span(&start);
    random.seed = a->equation->attempts + 1;
    return (!start.count || follow(a, &lent, run)) && (run->count || follow(a, &random, run));
}

bool pnc_try_state_equation(pnc_context *context, pnc_state_equation *equation, uint64_t work,
                            pnc_run *run) {
    attempt a = {.context = context,
                 .equation = equation,
                 .work = work,
                 .closed = !pnc_span_equal(equation->query.from, equation->query.to)};
    pnc_vector counts = {0};
    bool narrowed = false;
    context->progress.phase = "solving the state equation";
    bool ok = list_columns(&a) &&
              (context->methods[PNC_LP_SOLVE].is_disabled || restrict_columns(&a, &narrowed));
    /* All columns together give the same counts every time, so they are tried only once. */
    const bool full = !equation->tried_full && (!narrowed || equation->attempts == 2);
    if (ok && full && narrowed) {
        a.transitions.count = 0;
        ok = list_columns(&a);
    }
    equation->tried_full |= full;
    ok = ok && (!(narrowed || full) || find_counts(&a, &counts));
    ok = ok && (!counts.count || fire_counts(&a, pnc_get_span(&counts), run));
    equation->attempts++;
    pnc_vector_free(&counts);
    pnc_free(a.transitions.items);
    pnc_system_free(&a.system);
    return ok;
}
