/* What each verdict needs its certificate to show. */
#include "checker/rules/checker.h"

#include "checker/rules/folded_verdict.h"

#include "net/restart.h"

static bool has_any_flag(const bool *flags, size_t count) {
    return memchr(flags, true, count) != nullptr;
}

bool pnc_reset_residual_net(pnc_checker *c, const pnc_net *net, pnc_span origin) {
    pnc_residual_net_free(&c->residual_net);
    c->residual_net = (pnc_residual_net){0};
    const bool ok = pnc_residual_net_init(c->context, net, origin, (pnc_span){0}, &c->residual_net);
    c->residual_net.markings_left = c->markings;
    return ok;
}

bool pnc_replay_run(pnc_checker *c, const char *name, const pnc_run *run, pnc_span from,
                    pnc_span to) {
    return pnc_check_run(c->context, c->result->net, name, run, from, to, c->fired);
}

/* Of `check`, and of `marking --transitions`, which alone may leave some undecided. */
static bool check_sets(pnc_checker *c, pnc_span start) {
    const pnc_result *result = c->result;
    const pnc_net *net = result->net;
    pnc_verdict verdict = PNC_NO;
    if (!pnc_init_residual_net_for_sets(c->context, result, &c->residual_net))
        return false;
    c->residual_net.markings_left = c->markings;
    if (!pnc_apply_exclusions(&c->residual_net, &result->exclusions) ||
        !pnc_replay_run(c, "run", &result->run, start, start))
        return false;
    for (uint32_t t = 0; t < net->transitions; t++) {
        const bool open = c->residual_net.copies[t] && !c->fired[t],
                   listed = result->undecided && result->undecided[t];
        PNC_REQUIRE(c->context, !open || listed,
                    "transition '%.200s' is neither fired nor excluded",
                    pnc_get_id(net, PNC_TRANSITION, t));
        PNC_REQUIRE(c->context, !listed || open,
                    "transition '%.200s' is in `undecided`, but is fired or excluded",
                    pnc_get_id(net, PNC_TRANSITION, t));
        PNC_REQUIRE(c->context, c->fired[t] == result->cyclic[t],
                    "`cyclic` and the run disagree about '%.200s'",
                    pnc_get_id(net, PNC_TRANSITION, t));
        if (open)
            verdict = PNC_UNKNOWN;
    }
    if (has_any_flag(c->fired, net->transitions))
        verdict = PNC_YES;
    PNC_REQUIRE(c->context, result->verdict == verdict, "the verdict contradicts `cyclic`");
    return true;
}

bool pnc_check_cyclic_transitions(pnc_checker *c) {
    return check_sets(c, c->marking);
}

bool pnc_check_structural_cyclicity(pnc_checker *c) {
    const pnc_result *result = c->result;
    PNC_EACH (entry, pnc_get_span(&result->start))
        PNC_REQUIRE(c->context, pnc_int_get_sign(entry->value) >= 0,
                    "`start` has a negative count");
    PNC_REQUIRE(c->context, !result->exclusions.details.count,
                "`check` has no `barred` or `unfold` steps");
    if (!check_sets(c, pnc_get_span(&result->start)))
        return false;
    PNC_EACH (entry, pnc_get_span(&result->start))
        PNC_REQUIRE(c->context, c->residual_net.support[entry->index],
                    "the run starts with tokens in '%.200s', outside the support",
                    pnc_get_id(result->net, PNC_PLACE, entry->index));
    return true;
}

static bool check_refutation_at(pnc_checker *c, const pnc_net *net, pnc_span marking,
                                pnc_span target, size_t index) {
    const pnc_refutations *list = &c->result->refutations;
    PNC_REQUIRE(c->context, index < list->count, "the certificate lacks a refutation");
    return pnc_check_refutation(c->context, net, marking, target, &list->items[index],
                                &c->markings);
}

static bool check_not_mutually_reachable(pnc_checker *c, const pnc_net *net, pnc_span marking,
                                         pnc_span target, size_t index) {
    PNC_REQUIRE(c->context, !pnc_span_equal(marking, target), "a marking reaches itself");
    return check_refutation_at(c, net, marking, target, index);
}

bool pnc_check_cyclic_marking(pnc_checker *c) {
    const pnc_result *result = c->result;
    const pnc_span marking = pnc_get_span(&result->question.marking);
    if (result->verdict == PNC_NO)
        return check_refutation_at(c, result->net, marking, marking, 0);
    if (!pnc_replay_run(c, "run", &result->run, marking, marking))
        return false;
    PNC_REQUIRE(c->context, has_any_flag(c->fired, result->net->transitions), "the run is empty");
    return true;
}

bool pnc_check_mutual_reachability(pnc_checker *c) {
    const pnc_result *result = c->result;
    const pnc_span marking = pnc_get_span(&result->question.marking),
                   target = pnc_get_target(result);
    if (result->verdict == PNC_NO)
        return check_not_mutually_reachable(c, result->net, marking, target, 0);
    return pnc_replay_run(c, "run", &result->run, marking, target) &&
           pnc_replay_run(c, "back", &result->back, target, marking);
}

static bool check_dead(pnc_checker *c) {
    const pnc_result *result = c->result;
    if (!pnc_reset_residual_net(c, c->net, c->marking) ||
        !pnc_check_persistent_sets(&c->residual_net, &result->question.targets, false,
                                   &result->persistent_sets, c->fired))
        return false;
    for (uint32_t t = 0; t < result->net->transitions; t++)
        PNC_REQUIRE(c->context, result->dead[t] != c->fired[t],
                    "`dead` and the choices disagree about '%.200s'",
                    pnc_get_id(result->net, PNC_TRANSITION, t));
    PNC_REQUIRE(c->context, result->verdict == pnc_derive_verdict_from_sets(result),
                "the verdict contradicts the choices");
    return true;
}

/* Once a target can always be reached, whatever can fire lies on a cycle of the net that restarts
 * from each target. */
static bool check_descending(pnc_checker *c) {
    const pnc_result *result = c->result;
    const pnc_net *net = result->net;
    const pnc_span marking = pnc_get_span(&result->question.marking);
    const bool is_process = pnc_takes_final_markings(&result->question);
    if (!pnc_check_ranking_function(c->context, net, marking, &result->question.targets,
                                    &result->ranking_function))
        return false;
    if (is_process &&
        !pnc_add_restarts(c->context, net, &result->question.targets, marking, &c->extended))
        return false;
    return pnc_reset_residual_net(c, is_process ? c->extended : net, marking) &&
           pnc_check_occurrence(&c->residual_net, result, c->fired);
}

/* If the stuck marking could reach the target, the two would reach each other over the bridge. */
static bool check_target_unreachable(pnc_checker *c, uint32_t index) {
    const pnc_span stuck = pnc_get_span(&c->result->stuck),
                   target = pnc_get_row(&c->result->question.targets, index);
    if (c->result->has_dead_end) {
        PNC_REQUIRE(c->context, !pnc_span_equal(stuck, target), "`stuck` is a target");
        return pnc_reset_residual_net(c, c->net, stuck) &&
               pnc_check_closure(&c->residual_net, PNC_FORWARD, c->result->dead_end, target);
    }
    pnc_net *bridged = nullptr;
    const bool ok = pnc_add_bridge(c->context, c->result->net, target, stuck, &bridged) &&
                    check_not_mutually_reachable(c, bridged, stuck, target, index);
    pnc_net_free(bridged);
    return ok;
}

static bool check_stuck(pnc_checker *c) {
    const pnc_result *result = c->result;
    PNC_REQUIRE(c->context, result->verdict == PNC_NO, "a yes needs `choices` or a `descent`");
    if (!pnc_replay_run(c, "run", &result->run, pnc_get_span(&result->question.marking),
                        pnc_get_span(&result->stuck)))
        return false;
    for (uint32_t i = 0; i < pnc_count_rows(&result->question.targets); i++)
        if (!check_target_unreachable(c, i))
            return false;
    return true;
}

bool pnc_check_coreachability(pnc_checker *c) {
    if (c->result->ranking_function.is_given)
        return check_descending(c);
    return c->result->dead ? check_dead(c) : check_stuck(c);
}

static bool check_grown_from_marking(const pnc_checker *c) {
    const pnc_result *result = c->result;
    if (pnc_has_marking(result))
        PNC_EACH (entry, pnc_get_span(&result->question.marking))
            PNC_REQUIRE(c->context, result->net->colouring.part.closed_over[entry->index],
                        "the part was not grown from '%.200s'",
                        pnc_get_id(result->net, PNC_PLACE, entry->index));
    return true;
}

/* A run of a part is one of the whole. A part that is closed forward has every run, and so every
 * deadlock. Anything else holds for the whole only if `markable` comes first, and the part has all
 * that this leaves. */
static bool check_part(const pnc_checker *c) {
    const pnc_result *result = c->result;
    const pnc_partiality *part = &result->net->colouring.part;
    const pnc_exclusions *exclusions = pnc_get_main_exclusions(result);
    if (!part->is_part)
        return true;
    if (pnc_is_about_reachability(&result->question) && part->closed_over &&
        part->direction == PNC_FORWARD)
        return check_grown_from_marking(c);
    PNC_REQUIRE(c->context,
                !pnc_is_about_every_run(result) && !pnc_is_about_tokens(&result->question),
                "a part of the net proves nothing about every run");
    if (!exclusions)
        return true;
    PNC_REQUIRE(c->context,
                part->closed_over && exclusions->rules.count &&
                    exclusions->rules.items[0] == PNC_MARKABLE + part->direction,
                "the certificate speaks of more than the part that was unfolded");
    PNC_REQUIRE(c->context,
                pnc_is_about_cycles(&result->question) &&
                    result->question.support != PNC_SUPPORT_ALL,
                "the question is about more than the part that was unfolded");
    return check_grown_from_marking(c);
}

static bool check_question(pnc_checker *c) {
    if (!check_part(c))
        return false;
    PNC_REQUIRE(c->context, pnc_has_certificate(c->result), PNC_NO_CERTIFICATE);
    return pnc_get_type(&c->result->question)->check_certificate(c);
}

bool pnc_check_certificate(pnc_context *context, const pnc_result *result, uint64_t markings) {
    pnc_checker c = {.context = context,
                     .result = result,
                     .net = result->net,
                     .marking = pnc_get_span(&result->question.marking),
                     .markings = markings};
    context->progress.phase = "checking the certificate";
    const bool ok = PNC_NEW(context, c.fired, result->net->transitions) && check_question(&c) &&
                    !pnc_is_stopped(context);
    pnc_residual_net_free(&c.residual_net);
    pnc_net_free(c.extended);
    pnc_free(c.fired);
    return ok;
}

static bool check_case_count(pnc_context *context, const pnc_result *result) {
    pnc_int count = {0};
    if (!result->states_case_count)
        return true;
    PNC_REQUIRE(context, pnc_has_counterexample(result),
                "`cases` has a `count`, but no run gets stuck");
    if (!pnc_run_firings(context, &result->run, result->gated->ungated->transitions + PNC_NEW_CASE,
                         &count))
        return false;
    const bool is_equal = pnc_int_compare(count, result->stated_case_count) == 0;
    pnc_int_clear(&count);
    PNC_REQUIRE(context, is_equal, "`count` is not the number of cases in the run");
    return true;
}

static bool check_stated_verdict(pnc_context *context, const pnc_result *result) {
    const pnc_verdict derived = pnc_get_folded_verdict(result);
    PNC_REQUIRE(
        context, !result->states_folded_verdict || result->stated_verdict == derived,
        "`verdict` is `%s`, but for this net's own transitions the certificate implies `%s`",
        pnc_verdict_names[result->stated_verdict], pnc_verdict_names[derived]);
    return true;
}

pnc_status pnc_verify(pnc_context *context, const pnc_result *result) {
    pnc_begin_call(context);
    const bool ok = pnc_check_certificate(context, result, context->limits[PNC_MAX_CLOSURE]) &&
                    check_case_count(context, result) && check_stated_verdict(context, result) &&
                    pnc_check_provenance(context, result);
    if (ok)
        ((pnc_result *)result)->checked = true;
    return pnc_end_call(context, ok);
}
