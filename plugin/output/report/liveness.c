#include "output/report/liveness.h"

#include "checker/rules/folded_verdict.h"
#include "net/terminal_markings.h"
#include "output/report/stopping.h"

static constexpr int MAX_EXPLAINED = 6;

static bool is_coloured(const pnc_result *result) {
    return result->net->colouring.coloured_net && !pnc_is_about_reachability(&result->question);
}

static uint32_t count_stopped(const pnc_result *result) {
    uint32_t count = 0;
    for (uint32_t t = 0; t < result->net->transitions; t++)
        count += pnc_is_dead(result, t) || pnc_is_not_live(result, t);
    return count;
}

static const char *describe_deadlock(const pnc_result *result) {
    return result->run.count ? "some run ends in a deadlock" : "the marking itself is a deadlock";
}

void pnc_write_deadlock_verdict(pnc_output *out, const pnc_result *result) {
    if (result->verdict == PNC_UNKNOWN)
        pnc_write_string(out, "unknown");
    else
        pnc_write_string(out, result->verdict == PNC_YES ? describe_deadlock(result)
                                                         : "no run ends in a deadlock");
}

/* In which each binding is a transition. */
static void write_unfolding_verdict(pnc_output *out, const pnc_result *result) {
    const char *word = pnc_get_type(&result->question)->name,
               *noun = is_coloured(result) ? "binding" : "transition";
    const bool is_live = pnc_has_verdict_set(&result->question, PNC_NOT_LIVE_SET);
    if (result->verdict == PNC_UNKNOWN) {
        pnc_write_string(out, "unknown");
        return;
    }
    if (result->verdict == PNC_YES && !result->net->transitions)
        pnc_write_formatted(out, "%s, but only because the net is empty: it has no %s", word, noun);
    else if (result->verdict == PNC_YES)
        pnc_write_formatted(out, "%s: every %s can %s", word, noun,
                            is_live ? "always fire again" : "fire");
    else if (result->diagnostics->diagnosis.failure_kind == PNC_FATE_DEADLOCK)
        pnc_write_formatted(out, "not live: %s", describe_deadlock(result));
    else
        pnc_write_formatted(out, "not %s: %s%u of %u %s%s can %s", word,
                            is_live || pnc_count_undecided(result) ? "at least " : "",
                            count_stopped(result), result->net->transitions, noun,
                            pnc_get_plural_suffix(result->net->transitions),
                            is_live ? "stop for good" : "never fire");
}

/* The causes come first, and then those that only lack what these would give. */
static void write_stopped(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                          const pnc_result *result) {
    const bool *stopped = result->dead ? result->dead : result->not_live;
    uint32_t count = 0;
    for (int is_cause = 1; stopped && is_cause >= 0; is_cause--)
        for (uint32_t t = 0; t < result->net->transitions && count < MAX_EXPLAINED; t++) {
            if (!stopped[t] || pnc_is_root_cause(result, t) != is_cause)
                continue;
            begin(out, count++ ? "" : result->dead ? "Never fire" : "Stop");
            pnc_write_label(out, quoting, result->net, PNC_TRANSITION, t);
            pnc_write_string(out, " ");
            pnc_write_why_stopped(out, quoting, result, t);
        }
    if (count < count_stopped(result)) {
        begin(out, "");
        pnc_write_formatted(out, "and %u more", count_stopped(result) - count);
    }
}

static void write_folded_verdict(pnc_output *out, const pnc_result *result) {
    const pnc_verdict verdict = pnc_get_folded_verdict(result);
    const bool is_live = pnc_has_verdict_set(&result->question, PNC_NOT_LIVE_SET);
    const pnc_net *net = result->net;
    if (verdict == PNC_UNKNOWN) {
        pnc_write_formatted(
            out, "unknown: each coloured transition has a binding that is not shown to %s",
            is_live ? "stop" : "be dead");
    } else if (verdict == PNC_YES) {
        pnc_write_formatted(out, "%s: every coloured transition can %s in some binding",
                            pnc_get_type(&result->question)->name,
                            is_live ? "always fire again" : "fire");
    } else {
        const uint32_t t =
            pnc_find_fully_flagged_transition(net, result->dead ? result->dead : result->not_live);
        pnc_write_formatted(out, "not %s: ", pnc_get_type(&result->question)->name);
        pnc_write_mention(out, PNC_FOR_TERMINAL, pnc_get_coloured_or_own_net(net), PNC_TRANSITION,
                          t);
        if (pnc_get_first_binding(net, t) == pnc_get_first_binding(net, t + 1))
            pnc_write_string(out, " has no binding that satisfies its guard");
        else
            pnc_write_string(out, is_live ? " stops in every binding" : " fires in no binding");
    }
}

void pnc_write_firing_verdict(pnc_output *out, const pnc_result *result) {
    const bool ends_in_deadlock = result->diagnostics->diagnosis.failure_kind == PNC_FATE_DEADLOCK;
    if (is_coloured(result) && pnc_has_certificate(result) && !ends_in_deadlock)
        write_folded_verdict(out, result);
    else
        write_unfolding_verdict(out, result);
}

static bool has_finished(const pnc_result *result) {
    PNC_EACH (entry, pnc_get_span(&result->stuck))
        if (!pnc_is_terminal_place(result->net, PNC_FORWARD, entry->index))
            return false;
    return result->stuck.count && !result->net->open;
}

void pnc_write_examination_rows(pnc_output *out, pnc_quoting quoting, pnc_row_starter *begin,
                                const pnc_result *result) {
    if (result->diagnostics->diagnosis.failure_kind != PNC_FATE_DEADLOCK)
        write_stopped(out, quoting, begin, result);
    if (has_finished(result)) {
        begin(out, "Note");
        pnc_write_string(out,
                         "only sink places are marked, so this may be how a process should end; "
                         "--close lets it start again");
    }
    if (result->tour_ends.count) {
        begin(out, "Why");
        pnc_write_formatted(out, "every run can cover %s, and from there each transition can fire",
                            result->tour_ends.count == 1 ? "the report's target"
                                                         : "one of the report's targets");
    } else if (pnc_count_rows(&result->home)) {
        const pnc_span home = pnc_get_row(&result->home, 0);
        begin(out, "Why");
        if (pnc_span_equal(home, pnc_get_span(&result->question.marking))) {
            pnc_write_string(out, "every run can come back to the marking");
        } else {
            pnc_write_string(out, "every run can reach the marking with ");
            pnc_write_tokens(out, quoting, result->net, home);
        }
        pnc_write_string(out, pnc_get_coloured_or_own_net(result->net) == result->net
                                  ? ", and from there each transition can fire"
                              : result->not_live
                                  ? ", and from there a binding of each transition can fire"
                                  : ", and from there each binding can fire");
    } else if (pnc_is_about_reachability(&result->question) && result->verdict == PNC_NO) {
        begin(out, "Why");
        if (result->ranking_function.is_given)
            pnc_write_string(
                out, "the net's invariants and traps allow no marking that enables nothing");
        else
            pnc_write_formatted(
                out, "%u marking%s for every order of steps, and each enables a transition",
                pnc_count_rows(&result->persistent_sets),
                pnc_count_rows(&result->persistent_sets) == 1 ? " stands" : "s stand");
    }
    if (is_coloured(result)) {
        begin(out, "Unfolding");
        write_unfolding_verdict(out, result);
    }
}
