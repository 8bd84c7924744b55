#include "output/report/why.h"

#include "output/report/question_view.h"

#include "output/report/bindings.h"
#include "output/report/fault_candidates.h"
#include "output/report/rows.h"
#include "output/report/stopping.h"
#include "output/result/explain.h"

static constexpr int MAX_CHAIN = 12;
static constexpr int CAUSES_SHOWN = 3;

typedef struct {
    pnc_context *context;
    pnc_explainer explainer;
    pnc_output out;
    pnc_int *weights; /* by place; zero between uses */
    bool *mentioned;  /* by transition */
    pnc_indices chain, causes;
} chain;

/* The transitions that would have made up for this one, had they not been excluded themselves. */
static bool find_causes(chain *c, pnc_reason reason) {
    const pnc_net *net = c->explainer.result->net;
    bool ok = true;
    c->causes.count = 0;
    if (reason.kind < PNC_RAISES_SUM) {
        PNC_EACH (producer, pnc_get_producers(net, reason.direction, reason.places.begin->index))
            ok = ok && PNC_PUSH(c->context, c->causes, producer->index);
        return ok;
    }
    pnc_int rise = {0};
    pnc_span_add_to(c->weights, PNC_INT(1), reason.places);
    for (uint32_t t = 0; ok && t < net->transitions; t++) {
        pnc_span_compute_dot_product(&rise, pnc_get_change(net, t), c->weights);
        ok = pnc_int_get_sign(rise) >= 0 || PNC_PUSH(c->context, c->causes, t);
    }
    pnc_span_add_to(c->weights, PNC_INT(-1), reason.places);
    pnc_int_clear(&rise);
    return ok;
}

static bool add_link(chain *c, uint32_t transition) {
    static const char *const actions[2][3] = {
        {"puts tokens there", "takes tokens from there", "undoes that"},
        {"starts such an edge", "ends such an edge", "undoes that"}};
    const pnc_result *result = c->explainer.result;
    const pnc_reason reason = pnc_get_reason(&c->explainer, transition);
    const char *action = actions[result->net->is_automaton]
                                [reason.kind < PNC_RAISES_SUM ? reason.kind : PNC_RAISES_SUM];
    pnc_output *out = &c->out;
    pnc_write_node(out, PNC_FOR_TERMINAL, result->net, PNC_TRANSITION, transition);
    pnc_write_string(out, " ");
    pnc_explain_exclusions(&c->explainer, transition, PNC_FOR_TERMINAL, out);
    pnc_write_sum_of_reason(&c->explainer, transition, out);
    if (reason.kind >= PNC_PASSES_BOUND) {
        pnc_write_bytes(out, ".", 2);
        return true;
    }
    bool ok = find_causes(c, reason);
    pnc_write_string(out,
                     pnc_has_verdict_set(&result->question, PNC_PARTIAL_CYCLIC_SET) ? ";" : ":");
    pnc_write_string(out, c->causes.count ? " only " : " nothing");
    for (size_t i = 0; ok && i < c->causes.count && i < CAUSES_SHOWN; i++) {
        const uint32_t cause = c->causes.items[i];
        pnc_write_string(out, !i ? "" : i + 1 < c->causes.count ? ", " : " or ");
        pnc_write_label(out, PNC_FOR_TERMINAL, result->net, PNC_TRANSITION, cause);
        ok = c->mentioned[cause] || PNC_PUSH(c->context, c->chain, cause);
        c->mentioned[cause] = true;
    }
    if (c->causes.count > CAUSES_SHOWN)
        pnc_write_formatted(out, " or one of %zu more", c->causes.count - CAUSES_SHOWN);
    pnc_write_formatted(out, " %s.", action);
    pnc_write_bytes(out, "", 1);
    return ok;
}

static void explain_cyclic(pnc_output *out, const pnc_result *result, uint32_t transition) {
    pnc_int times = {0};
    (void)pnc_run_firings(out->context, &result->run, transition, &times);
    pnc_write_node(out, PNC_FOR_TERMINAL, result->net, PNC_TRANSITION, transition);
    pnc_write_string(out, " is cyclic: the witness returns to its start, and fires it ");
    pnc_write_brief(out, times);
    pnc_write_string(out, pnc_int_is(times, 1) ? " time." : " times.");
    pnc_write_bytes(out, "", 1);
    pnc_int_clear(&times);
}

bool pnc_explain_chain(pnc_context *context, const pnc_result *result, uint32_t transition,
                       pnc_bytes *lines) {
    const pnc_net *net = result->net;
    pnc_memory_sink memory = {context, *lines};
    chain c = {.context = context};
    pnc_output_open(&c.out, context, pnc_make_memory_sink(&memory));
    bool ok = pnc_explainer_init(context, result, &c.explainer) &&
              PNC_NEW(context, c.weights, net->places) &&
              PNC_NEW(context, c.mentioned, net->transitions);
    if (ok && pnc_is_undecided(result, transition)) {
        pnc_write_node(&c.out, PNC_FOR_TERMINAL, net, PNC_TRANSITION, transition);
        pnc_write_string(&c.out, " is undecided: the budget ran out first.");
        pnc_write_bytes(&c.out, "", 1);
    } else if (ok && result->cyclic[transition]) {
        explain_cyclic(&c.out, result, transition);
    } else if (ok) {
        c.mentioned[transition] = true;
        ok = PNC_PUSH(context, c.chain, transition);
    }
    for (size_t i = 0; ok && i < c.chain.count && i < MAX_CHAIN; i++)
        ok = add_link(&c, c.chain.items[i]);
    if (c.chain.count > MAX_CHAIN) {
        pnc_write_string(&c.out, "The chain goes on; ask --why ");
        pnc_write_escaped(&c.out, PNC_FOR_TERMINAL,
                          pnc_get_id(net, PNC_TRANSITION, c.chain.items[MAX_CHAIN]));
        pnc_write_bytes(&c.out, "", 1);
    }
    ok = pnc_output_close(&c.out) && ok;
    *lines = memory.bytes;
    pnc_explainer_free(&c.explainer);
    pnc_ints_free(c.weights, net->places);
    pnc_free(c.mentioned);
    pnc_free(c.chain.items);
    pnc_free(c.causes.items);
    return ok;
}

bool pnc_explain_why(pnc_context *context, const pnc_result *result, pnc_group group,
                     pnc_bytes *lines) {
    pnc_memory_sink memory = {context, *lines};
    pnc_output out;
    if (!group.noun)
        return pnc_explain_chain(context, result, group.first, lines);
    pnc_output_open(&out, context, pnc_make_memory_sink(&memory));
    pnc_write_group_counts(&out, result, group);
    pnc_write_bytes(&out, ".", 2);
    bool ok = pnc_output_close(&out), shown[2] = {false, false};
    *lines = memory.bytes;
    for (uint32_t t = group.first; ok && t < group.end; t++) {
        ok = shown[result->cyclic[t]] || pnc_explain_chain(context, result, t, lines);
        shown[result->cyclic[t]] = true;
    }
    return ok;
}

static void write_lack(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                       uint32_t transition) {
    size_t count = 0;
    PNC_EACH (input, pnc_get_preset(result->net, PNC_FORWARD, transition))
        if (pnc_int_is_less(pnc_span_get_value(pnc_get_last_marking(result), input->index),
                            input->value) &&
            count++ < PNC_MAX_LIST) {
            pnc_write_string(out, count == 1 ? ". Where that ends, it waits for " : " and ");
            pnc_write_mention(out, quoting, result->net, PNC_PLACE, input->index);
        }
    pnc_write_string(out, count > PNC_MAX_LIST ? " and more" : "");
}

const char *pnc_get_run_outcome(const pnc_result *result) {
    if (result->diagnostics->diagnosis.failure_kind == PNC_FATE_DEADLOCK)
        return "that gets stuck";
    return pnc_get_question_view(result)->run_outcome;
}

static const pnc_wait *find_wait(const pnc_diagnosis *d, uint32_t transition) {
    for (size_t i = d->waits.count; i--;)
        if (d->waits.items[i].transition == transition)
            return &d->waits.items[i];
    return nullptr;
}

void pnc_write_part_in_every_run(pnc_output *out, pnc_quoting quoting, const pnc_result *result,
                                 uint32_t transition, bool is_on_run) {
    const pnc_diagnosis *d = &result->diagnostics->diagnosis;
    const pnc_wait *wait = find_wait(d, transition);
    if (pnc_is_dead(result, transition) ||
        (pnc_is_not_live(result, transition) && d->failure_kind != PNC_FATE_DEADLOCK)) {
        pnc_write_string(out, result->dead ? "can never occur: it " : "stops for good: it ");
        pnc_write_why_stopped(out, quoting, result, transition);
    } else if (result->dead && !pnc_is_undecided(result, transition)) {
        pnc_write_string(out, "occurs in some run");
    } else if (result->dead || result->verdict == PNC_UNKNOWN) {
        pnc_write_string(out, "is undecided");
    } else if (result->not_live && pnc_count_rows(&result->home)) {
        pnc_write_string(out, pnc_is_fired_by_runs(&result->runs, transition)
                                  ? "can always fire again"
                                  : "is not shown to be live");
    } else if (!pnc_has_counterexample(result)) {
        pnc_write_string(out, pnc_has_verdict_set(&result->question, PNC_NOT_LIVE_SET)
                                  ? "can always fire again"
                                  : "was not asked about");
    } else if (d->fatal == transition + 1) {
        pnc_write_string(
            out,
            "is the fatal step: the target could still be reached before it, and not after it");
    } else if (wait) {
        if (is_on_run)
            pnc_write_formatted(out, "is on the run %s, and then ", pnc_get_run_outcome(result));
        pnc_write_string(out, "waits for ever for ");
        pnc_write_needed_tokens(out, quoting, result->net, transition, wait->place);
    } else {
        pnc_write_formatted(out, "is %son the run %s", is_on_run ? "" : "not ",
                            pnc_get_run_outcome(result));
        write_lack(out, quoting, result, transition);
    }
}

pnc_status pnc_write_reason(pnc_context *context, const pnc_result *result, size_t transition,
                            pnc_sink sink) {
    static const char *const sentences[] = {
        [PNC_NOT_ASKED] = " was not asked about: the answer says nothing of it.",
        [PNC_CYCLIC] = " is cyclic: the witness fires it, and returns to its start.",
        [PNC_EXCLUDED] = " is on no cycle through the marking, since the marking is not cyclic.",
        [PNC_UNDECIDED] = " is undecided: nothing has been proved of it."};
    pnc_bytes lines = {0};
    pnc_output out;
    pnc_begin_call(context);
    if (!pnc_is_transition(context, result->net, transition))
        return pnc_end_call(context, false);
    pnc_output_open(&out, context, sink);
    if (pnc_is_about_every_run(result) && result->checked && !result->blocking_features) {
        pnc_int times = {0};
        (void)pnc_run_firings(context, &result->run, (uint32_t)transition, &times);
        pnc_write_node(&out, PNC_FOR_TERMINAL, result->net, PNC_TRANSITION, (uint32_t)transition);
        pnc_write_string(&out, " ");
        pnc_write_part_in_every_run(&out, PNC_FOR_TERMINAL, result, (uint32_t)transition,
                                    !pnc_int_is(times, 0));
        pnc_write_string(&out, ".\n");
        pnc_int_clear(&times);
    } else if (!result->cyclic || !result->checked || result->blocking_features) {
        pnc_write_node(&out, PNC_FOR_TERMINAL, result->net, PNC_TRANSITION, (uint32_t)transition);
        pnc_write_formatted(&out, "%s\n", sentences[pnc_result_status(result, transition)]);
    } else if (pnc_explain_chain(context, result, (uint32_t)transition, &lines)) {
        for (size_t at = 0; at < lines.count; at += strlen(lines.items + at) + 1) {
            pnc_write_string(&out, lines.items + at);
            pnc_write_string(&out, "\n");
        }
    }
    pnc_free(lines.items);
    return pnc_end_call(context, pnc_output_close(&out));
}
