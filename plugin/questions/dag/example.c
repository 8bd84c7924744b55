/* Finds a small accepted DAG. The witness of `check` uses every usable rule, so it is only the
 * last resort. */
#include "output/result/explain.h"
#include "questions/dag/dag.h"
#include "search/best_first/search.h"
#include "search/state_equation.h"

static constexpr int MAX_NODES = 100000;
static constexpr int MAX_SPELLED =
    10 * MAX_NODES;                    /* a longer run may still fall into small parts */
static constexpr int BRIEF = 20000000; /* units of work */
static constexpr int EQUATION_ATTEMPTS = 4;

typedef struct {
    pnc_context *context;
    const pnc_net *net;
    bool *is_removed;
    const pnc_run *best; /* the witness, or `own` */
    pnc_run own;
    pnc_int length;
} deadlock_search;

/* Takes over a run, and keeps it if it is the shortest so far. */
static void add_open_edge(deadlock_search *h, pnc_run *run) {
    pnc_int length = {0};
    if (run->count && pnc_run_firings(h->context, run, PNC_NONE, &length) &&
        pnc_int_is_less(length, h->length)) {
        pnc_run_free(&h->own);
        h->own = *run;
        *run = (pnc_run){0};
        h->best = &h->own;
        pnc_int_set(&h->length, length);
    }
    pnc_run_free(run);
    pnc_int_clear(&length);
}

static bool search(deadlock_search *h, bool shortest, bool *found) {
    pnc_search *s = nullptr;
    pnc_search_result search_result = {0};
    bool ok = pnc_search_new(
        h->context, (pnc_reachability_query){.net = h->net, .is_removed = h->is_removed}, &s);
    if (ok && shortest)
        pnc_search_for_shortest(s);
    ok = ok && pnc_search_step(s, BRIEF, &search_result);
    *found = search_result.state == PNC_FOUND;
    add_open_edge(h, &search_result.run);
    pnc_search_free(s);
    return ok;
}

static bool find_short_run(deadlock_search *h) {
    pnc_state_equation equation = {.query = {.net = h->net, .is_removed = h->is_removed}};
    bool shortest = false, found = false;
    bool ok = search(h, true, &shortest) && (shortest || search(h, false, &found));
    while (ok && !shortest && equation.attempts < EQUATION_ATTEMPTS) {
        pnc_run run = {0};
        ok = pnc_try_state_equation(h->context, &equation, BRIEF, &run);
        add_open_edge(h, &run);
    }
    return ok;
}

static void write_compressed(pnc_output *out, const deadlock_search *h) {
    pnc_emit_warning(
        h->context, 0,
        "the smallest DAG found has over 100,000 nodes; the example holds its compressed run "
        "instead");
    pnc_write_string(
        out, "digraph example {\n  label=\"The smallest DAG found has over 100,000 nodes. This "
             "run builds it:\\l\"\n");
    for (size_t i = 0; i < h->best->count; i++) {
        pnc_write_string(out, "    + \"repeat ");
        pnc_write_int(out, h->best->items[i].repeat);
        pnc_write_string(out, ":\\l\"\n");
        PNC_EACH (step, pnc_get_span(&h->best->items[i].fire)) {
            pnc_write_string(out, "    + \"    ");
            pnc_write_node(out, PNC_FOR_DOT, h->net, PNC_TRANSITION, step->index);
            pnc_write_string(out, " x");
            pnc_write_int(out, step->value);
            pnc_write_string(out, "\\l\"\n");
        }
    }
    pnc_write_string(out, "}\n");
}

pnc_status pnc_dag_example(pnc_context *context, const pnc_result *result, pnc_sink sink) {
    deadlock_search h = {.context = context, .net = result->net, .best = &result->run};
    pnc_dag dag = {0};
    pnc_output out;
    pnc_begin_call(context);
    pnc_output_open(&out, context, sink);
    bool ok =
        ((result->checked && pnc_takes_support(&result->question) &&
          result->question.support == PNC_SUPPORT_NONE && result->verdict == PNC_YES) ||
         PNC_FAIL(context, PNC_INVALID, 0, "an example needs a yes of `check` with no support")) &&
        PNC_NEW(context, h.is_removed, h.net->transitions);
    for (uint32_t t = 0; ok && t < h.net->transitions; t++)
        h.is_removed[t] = !result->cyclic[t];
    ok = ok && pnc_run_firings(context, h.best, PNC_NONE, &h.length) && find_short_run(&h) &&
         (pnc_int_is_less(PNC_INT(MAX_SPELLED), h.length) ||
          pnc_dag_build(context, h.net, h.best, &dag));
    if (ok && (!dag.rules.count || dag.rules.count > MAX_NODES))
        write_compressed(&out, &h);
    else if (ok && pnc_dag_check(context, h.net, &dag))
        pnc_write_dag(&out, h.net, &dag);
    pnc_dag_free(&dag);
    pnc_free(h.is_removed);
    pnc_run_free(&h.own);
    pnc_int_clear(&h.length);
    return pnc_end_call(context, pnc_output_close(&out));
}
