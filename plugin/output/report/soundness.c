#include "output/report/soundness.h"

#include "checker/rules/folded_verdict.h"
#include "net/terminal_markings.h"
#include "net/util/workflow_net.h"
#include "output/report/certificate_json.h"
#include "output/report/fault_candidates.h"
#include "output/report/liveness.h"
#include "output/report/repair.h"
#include "output/report/rows.h"

static constexpr int MAX_WAITING = 3;
static constexpr int LAST_STEPS = 12;

typedef struct {
    pnc_output *out;
    pnc_quoting quoting;
    pnc_row_starter *begin;
    const pnc_result *result;
} writer;

/* Whether each binding of a transition of the coloured net has a flag. */
static bool are_all_bindings_flagged(const pnc_net *net, uint32_t transition, const bool *flags) {
    const uint32_t first = pnc_get_first_binding(net, transition);
    return flags &&
           !memchr(flags + first, false, pnc_get_first_binding(net, transition + 1) - first);
}

/* Of the transitions as the modeller drew them. */
static uint32_t count_dead(const pnc_result *result) {
    uint32_t count = 0;
    for (uint32_t t = 0; t < pnc_get_coloured_or_own_net(result->net)->transitions; t++)
        count += are_all_bindings_flagged(result->net, t, result->dead);
    return count;
}

/* Of a stored diagnosis, only a deadlock and work left over were checked. */
static const char *describe_failure(const pnc_result *result) {
    const pnc_diagnosis *d = &result->diagnostics->diagnosis;
    const bool is_own = !result->diagnostics->has_extras;
    if (!result->run.count || (is_own && d->is_hopeless))
        return "no run can finish properly";
    if (d->failure_kind == PNC_FATE_DEADLOCK)
        return "some run ends in a deadlock";
    if (d->failure_kind == PNC_FATE_LEFT_OVER)
        return "some run finishes with work left over";
    if (is_own && d->failure_kind == PNC_FATE_LIVELOCK)
        return "some run goes on for ever without finishing";
    return "some run cannot finish";
}

static void write_count(pnc_output *out, pnc_int cases) {
    if (pnc_int_get_sign(cases) < 0)
        pnc_write_string(out, "any number of");
    else
        pnc_write_brief(out, cases);
    pnc_write_string(out, pnc_int_is(cases, 1) ? " case" : " cases");
}

static void write_for_cases(pnc_output *out, const pnc_result *result) {
    pnc_write_string(out, "with ");
    write_count(out, result->diagnostics->about_cases->cases);
    pnc_write_string(out, ", every run can finish, and every step can occur");
}

static void write_failure(pnc_output *out, const pnc_result *result) {
    const pnc_diagnostics *diagnostics = result->diagnostics;
    pnc_write_string(out, diagnostics->about_cases ? "not sound with " : "not sound");
    if (diagnostics->about_cases)
        write_count(out, diagnostics->seen ? diagnostics->fewest_cases
                                           : diagnostics->about_cases->cases);
    pnc_write_formatted(out, ": %s", describe_failure(result));
}

/* It names what the transition lacks that has the most of its inputs. */
static void write_standstill(pnc_output *out, const pnc_result *result) {
    const pnc_net *net = result->net;
    const pnc_span marking = pnc_get_span(&result->question.marking);
    uint32_t lacking = 0;
    size_t max = 0;
    for (uint32_t t = 0; t < net->transitions; t++) {
        uint32_t own = 0;
        size_t present = 1;
        PNC_EACH (input, pnc_get_preset(net, PNC_FORWARD, t))
            if (pnc_int_is_less(pnc_span_get_value(marking, input->index), input->value))
                own = input->index;
            else
                present++;
        if (present > max) {
            max = present;
            lacking = own;
        }
    }
    pnc_write_string(out,
                     "every run can come back to the marking, but only because nothing can fire: ");
    if (!pnc_count_entries(marking)) {
        pnc_write_string(out, "no place has a token");
        return;
    }
    pnc_write_mention(out, PNC_FOR_TERMINAL, net, PNC_PLACE, lacking);
    pnc_write_string(out, pnc_span_has(marking, lacking) ? " has too few tokens" : " is empty");
}

void pnc_write_home_verdict(pnc_output *out, const pnc_result *result) {
    if (result->verdict == PNC_UNKNOWN)
        pnc_write_string(out, "unknown");
    else if (result->net->transitions &&
             count_dead(result) == pnc_get_coloured_or_own_net(result->net)->transitions)
        write_standstill(out, result);
    else
        pnc_write_string(out, result->verdict == PNC_YES
                                  ? "every run can come back to the marking"
                                  : "some run cannot come back to the marking");
}

void pnc_write_soundness_verdict(pnc_output *out, const pnc_result *result) {
    const uint32_t dead = count_dead(result);
    const pnc_verdict verdict = pnc_get_folded_verdict(result);
    if (verdict == PNC_UNKNOWN && result->dead)
        pnc_write_string(out, "unknown: every run can finish, but some steps may never occur");
    else if (verdict == PNC_UNKNOWN)
        pnc_write_string(out, "unknown");

    else if (verdict == PNC_YES && result->diagnostics->about_cases)
        write_for_cases(out, result);
    else if (verdict == PNC_YES && !result->diagnostics->is_classical)
        pnc_write_string(
            out, pnc_count_rows(&result->question.targets) > 1
                     ? "no classical workflow net, but every run can reach a final marking, and "
                       "every step can occur"
                     : "no classical workflow net, but every run can reach the final marking, and "
                       "every step can occur");
    else if (verdict == PNC_YES)
        pnc_write_string(out, "sound: every run can finish, and every step can occur");
    else if (result->dead)
        pnc_write_formatted(out,
                            "not sound: %u step%s can never occur, though every run can finish",
                            dead, pnc_get_plural_suffix(dead));
    else
        write_failure(out, result);
}

static void write_row(const writer *w, const char *title, const char *words) {
    w->begin(w->out, title);
    pnc_write_string(w->out, words);
}

static void write_step(const writer *w, uint32_t transition) {
    pnc_write_label(w->out, w->quoting, w->result->net, PNC_TRANSITION, transition);
}

/* Appends what `requested` has beyond `tokens`. */
static bool find_excess(pnc_context *context, pnc_span requested, pnc_span tokens,
                        pnc_vector *excess) {
    PNC_EACH (entry, requested) {
        const pnc_int present = pnc_span_get_value(tokens, entry->index);
        if (!pnc_int_is_less(present, entry->value))
            continue;
        if (!pnc_vector_push(context, excess, entry->index, entry->value))
            return false;
        pnc_int_subtract(&excess->items[excess->count - 1].value, entry->value, present);
    }
    return true;
}

/* Such as "needs 2 tokens in p, which has 1", for each input that has too few. */
static void write_shortage(const writer *w, uint32_t transition, pnc_span marking) {
    const pnc_net *net = w->result->net;
    const pnc_span inputs = pnc_get_preset(net, PNC_FORWARD, transition);
    pnc_vector absent = {0};
    const char *separator = " ";
    PNC_EACH (input, inputs) {
        const pnc_int present = pnc_span_get_value(marking, input->index);
        if (pnc_int_is(present, 0)) {
            (void)pnc_vector_push(w->out->context, &absent, input->index, input->value);
        } else if (pnc_int_is_less(present, input->value)) {
            pnc_write_formatted(w->out, "%sneeds ", separator);
            pnc_write_tokens(w->out, w->quoting, net, (pnc_span){input, input + 1});
            pnc_write_string(w->out, ", which has ");
            pnc_write_brief(w->out, present);
            separator = ", and ";
        }
    }
    if (absent.count) {
        pnc_write_formatted(w->out, "%slacks ", separator);
        pnc_write_tokens(w->out, w->quoting, net, pnc_get_span(&absent));
    }
    pnc_vector_free(&absent);
}

static void write_excess(const writer *w, pnc_span requested, pnc_span tokens) {
    pnc_vector excess = {0};
    if (find_excess(w->out->context, requested, tokens, &excess))
        pnc_write_tokens(w->out, w->quoting, w->result->net, pnc_get_span(&excess));
    pnc_vector_free(&excess);
}

static size_t count_lacking(const pnc_result *result, uint32_t transition) {
    size_t count = 0;
    PNC_EACH (input, pnc_get_preset(result->net, PNC_FORWARD, transition))
        count += pnc_int_is_less(pnc_span_get_value(pnc_get_last_marking(result), input->index),
                                 input->value);
    return count;
}

/* Without those of which the fault candidates have said it all. */
static void write_waiting(const writer *w) {
    const pnc_diagnosis *d = &w->result->diagnostics->diagnosis;
    size_t count = 0;
    for (size_t i = 0; i < d->waits.count; i++) {
        const uint32_t t = d->waits.items[i].transition;
        const size_t rank = pnc_get_fault_candidate_rank(&d->fault_candidates, PNC_TRANSITION, t);
        if (rank && d->fault_candidates.items[rank - 1].reason == PNC_WAITS &&
            count_lacking(w->result, t) == 1)
            continue;
        if (count++ >= MAX_WAITING)
            continue;
        w->begin(w->out, count == 1 ? "Waiting" : "");
        write_step(w, t);
        write_shortage(w, t, pnc_get_span(&d->end));
    }
    if (count > MAX_WAITING) {
        w->begin(w->out, "");
        pnc_write_formatted(w->out, "and %zu more", count - MAX_WAITING);
    }
}

static void write_holders(const writer *w) {
    const pnc_diagnosis *d = &w->result->diagnostics->diagnosis;
    const pnc_net *net = w->result->net;
    for (const pnc_holder *h = d->holders; h < d->holders + d->holder_count; h++) {
        const pnc_int cases = pnc_span_get_value(pnc_get_span(&d->end), h->place);
        const bool is_one = pnc_int_is(cases, 1);
        write_row(w, h == d->holders ? "Holding" : "", is_one ? "a case" : "");
        if (!is_one)
            pnc_write_brief(w->out, cases);
        pnc_write_string(w->out, is_one ? " in " : " cases in ");
        pnc_write_mention(w->out, w->quoting, net, PNC_PLACE, h->place);
        pnc_write_string(w->out, is_one ? " holds " : " hold ");
        pnc_write_mention(w->out, w->quoting, net, PNC_PLACE, h->holds);
        pnc_write_string(w->out, is_one ? ", and waits for " : ", and wait for ");
        pnc_write_string(w->out, h->needs == h->holds ? "more of " : "");
        pnc_write_mention(w->out, w->quoting, net, PNC_PLACE, h->needs);
        pnc_write_string(w->out, " to go on with ");
        pnc_write_mention(w->out, w->quoting, net, PNC_TRANSITION, h->transition);
    }
}

/* The end of a long run says more than its length. */
static void write_run(const writer *w, const char *title, const pnc_run *run) {
    const pnc_vector *steps = &run->items[0].fire;
    w->begin(w->out, title);
    if (run->count > 1 || !pnc_int_is(run->items[0].repeat, 1) || steps->count <= PNC_MAX_RUN) {
        pnc_write_run(w->out, w->quoting, w->result->net, run);
        return;
    }
    pnc_write_formatted(w->out, "%zu steps, which the JSON report lists, and then ",
                        steps->count - LAST_STEPS);
    pnc_write_steps(w->out, w->quoting, w->result->net,
                    pnc_get_slice(steps, steps->count - LAST_STEPS, steps->count));
}

static void write_tokens(const writer *w, const char *title, const char *words, pnc_span tokens) {
    write_row(w, title, words);
    pnc_write_tokens(w->out, w->quoting, w->result->net, tokens);
}

static bool names_fatal_step(const pnc_fault_candidates *fault_candidates) {
    for (size_t i = 0; i < fault_candidates->count; i++)
        if (fault_candidates->items[i].reason == PNC_IS_FATAL)
            return true;
    return false;
}

static void write_stuck(const writer *w) {
    const pnc_result *result = w->result;
    const pnc_diagnosis *d = &result->diagnostics->diagnosis;
    const pnc_span end = pnc_get_last_marking(result);
    if (result->run.count)
        write_run(w, "Run", &result->run);
    if (d->fatal && !names_fatal_step(&d->fault_candidates)) {
        write_row(w, "Fatal step", "");
        write_step(w, d->fatal - 1);
    }
    if (result->run.count && d->trace_suffix.count)
        write_tokens(w, "Leaves", "", pnc_get_span(&result->stuck));
    if (d->trace_suffix.count)
        write_run(w, result->run.count ? "Going on" : "Example", &d->trace_suffix);
    if (d->failure_kind == PNC_FATE_LEFT_OVER) {
        write_row(w, "Left over", "");
        write_excess(w, end, pnc_find_covered_final(result, end));
        pnc_write_string(w->out, ", beyond the final marking");
    } else if (d->failure_kind == PNC_FATE_DEADLOCK) {
        write_tokens(w, "Deadlock", "with ", end);
    } else if (d->failure_kind == PNC_FATE_LIVELOCK) {
        write_tokens(w, "Livelock", "steps go on for ever from ", end);
        if (d->cycle.count)
            write_run(w, "Loop", &d->cycle);
    } else if (result->run.count || d->trace_suffix.count) {
        write_tokens(w, d->trace_suffix.count ? "Then" : "Leaves", "", end);
    }
    if (d->holder_count)
        write_holders(w);
    else
        write_waiting(w);
}

/* The transitions of `net` with a flag. Where that is the coloured net, those whose bindings all
 * have one.
 */
static void write_list(const writer *w, const char *title, const pnc_net *net, const bool *listed) {
    uint32_t count = 0;
    for (uint32_t t = 0; listed && t < net->transitions; t++) {
        const bool is_listed =
            net == w->result->net ? listed[t] : are_all_bindings_flagged(w->result->net, t, listed);
        if (!is_listed || count++ >= PNC_MAX_LIST)
            continue;
        if (count > 1)
            pnc_write_string(w->out, ", ");
        else
            w->begin(w->out, title);
        pnc_write_label(w->out, w->quoting, net, PNC_TRANSITION, t);
    }
    if (count > PNC_MAX_LIST)
        pnc_write_formatted(w->out, " and %u more", count - PNC_MAX_LIST);
}

void pnc_write_fault_candidate_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                                    const pnc_result *result) {
    const pnc_fault_candidates *fault_candidates = &result->diagnostics->diagnosis.fault_candidates;
    for (size_t i = 0; i < fault_candidates->count; i++)
        if (!pnc_repeats_fault_reason(fault_candidates, i)) {
            begin(out, i ? "" : "Suspects");
            pnc_write_fault_reason(out, quoting, result, i);
        }
    if (pnc_has_repair(result)) {
        begin(out, "Repair");
        pnc_write_repair_text(out, quoting, result);
    }
}

void pnc_write_every_run_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                              const pnc_result *result) {
    const writer w = {out, quoting, begin, result};
    if (pnc_has_counterexample(result))
        write_stuck(&w);
    if (pnc_is_examination(result)) {
        pnc_write_examination_rows(out, quoting, begin, result);
        write_list(&w, "Undecided", result->net, result->maybe_dead);
        return;
    }
    write_list(&w, "Never occur", pnc_get_coloured_or_own_net(result->net),
               result->dead ? result->dead : result->diagnostics->diagnosis.dead);
    if (result->net->colouring.coloured_net)
        write_list(&w, "Dead binding", result->net, result->dead);
    write_list(&w, "Undecided", result->net, result->maybe_dead);
    if (result->ranking_function.is_given)
        write_row(
            &w, "Why",
            pnc_targets_own_marking(&result->question)
                ? "from any other marking, some run brings the tokens nearer to this one"
                : "until the end is reached, some run can always bring the tokens nearer to it");
    if (pnc_takes_final_markings(&result->question) && !result->diagnostics->is_classical &&
        !result->diagnostics->about_cases) {
        write_row(&w, "Decided",
                  pnc_count_rows(&result->question.targets) > 1
                      ? "whether every run can still reach exactly one of the final markings"
                      : "whether every run can still reach exactly the final marking");
        pnc_write_string(out, ", and every step can occur. This is no classical workflow net: ");
        pnc_write_irregularities(out, quoting, result->net, pnc_get_span(&result->question.marking),
                                 &result->question.targets);
    }
}

void pnc_write_finals(pnc_output *out, pnc_quoting quoting, const pnc_result *result) {
    const pnc_matrix *finals = &result->question.targets;
    for (uint32_t i = 0; i < pnc_count_rows(finals) && i < PNC_MAX_LIST; i++) {
        pnc_write_string(out, i ? "; or " : "");
        pnc_write_tokens(out, quoting, result->net, pnc_get_row(finals, i));
    }
    if (pnc_count_rows(finals) > PNC_MAX_LIST)
        pnc_write_formatted(out, "; or %u more", pnc_count_rows(finals) - PNC_MAX_LIST);
    if (pnc_count_rows(finals) > 1 && result->question.target_source == PNC_FROM_MODEL)
        pnc_write_string(out, " (the file's final markings)");
    else
        pnc_write_string(out, pnc_describe_provenance(PNC_FORWARD, result->question.target_source,
                                                      pnc_get_target(result)));
}

static void write_json_holders(pnc_output *out, const pnc_net *net, const pnc_diagnosis *d) {
    pnc_json_begin_array(out, "holders");
    for (const pnc_holder *h = d->holders; h < d->holders + d->holder_count; h++) {
        pnc_json_begin_object(out, nullptr);
        pnc_json_write_id(out, "place", net, PNC_PLACE, h->place);
        pnc_json_write_id(out, "holds", net, PNC_PLACE, h->holds);
        pnc_json_write_id(out, "transition", net, PNC_TRANSITION, h->transition);
        pnc_json_write_id(out, "needs", net, PNC_PLACE, h->needs);
        pnc_json_end_object(out);
    }
    pnc_json_end_array(out);
}

void pnc_write_json_stuck(pnc_output *out, const pnc_result *result) {
    const pnc_diagnosis *d = &result->diagnostics->diagnosis;
    const pnc_net *net =
        result->gated ? result->gated->ungated : result->net; /* of the diagnosis */
    pnc_json_write_vector(out, "stuck", result->net, pnc_get_span(&result->stuck));
    if (d->failure_kind == PNC_FATE_UNEXAMINED || pnc_is_examination(result))
        return;
    pnc_json_begin_object(out, "diagnosis");
    pnc_json_write_string(out, "fate", pnc_failure_kind_names[d->failure_kind]);
    pnc_json_write_run(out, "run", result->net, &d->trace_suffix);
    pnc_json_write_vector(out, "marking", result->net, pnc_get_span(&d->end));
    if (d->fatal)
        pnc_json_write_id(out, "fatal", result->net, PNC_TRANSITION, d->fatal - 1);
    if (d->cycle.count)
        pnc_json_write_run(out, "cycle", result->net, &d->cycle);
    if (d->loop.count)
        pnc_json_write_run(out, "loop", result->net, &d->loop);
    if (d->dead && memchr(d->dead, true, net->transitions))
        pnc_json_write_set(out, "dead", net, PNC_TRANSITION, d->dead);
    if (d->holder_count)
        write_json_holders(out, result->net, d);
    if (d->is_hopeless)
        pnc_json_write_bool(out, "hopeless", true);
    pnc_json_end_object(out);
}
