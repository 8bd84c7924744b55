#include "questions/check.h"

#include "core/fixpoint.h"
#include "core/witness.h"
#include "output/result/diagnostics.h"

/* More tokens never hinder a run, so it can start from a multiple of the marking asked about. */
static bool start_from_multiple(pnc_context *context, pnc_result *result) {
    const pnc_span marking = pnc_get_span(&result->question.marking);
    pnc_int multiple = PNC_INT(1), min = {0};
    PNC_EACH (entry, marking) {
        pnc_int_divide_up(&min, pnc_span_get_value(pnc_get_span(&result->start), entry->index),
                          entry->value);
        pnc_int_raise(&multiple, min);
    }
    pnc_vector_truncate(&result->start, 0);
    const bool ok =
        pnc_vector_combine(context, &result->start, multiple, marking, PNC_INT(0), (pnc_span){0});
    pnc_int_clear(&multiple);
    pnc_int_clear(&min);
    return ok;
}

static bool find_cyclic(pnc_context *context, pnc_result *result) {
    const pnc_net *net = result->net;
    pnc_fixpoint fixpoint = {0};
    bool *places = nullptr;
    bool ok = pnc_get_support_places(context, &result->question, &places) &&
              PNC_NEW(context, result->cyclic, net->transitions) &&
              pnc_fixpoint_init(context, net, places, &result->exclusions, &fixpoint) &&
              pnc_fixpoint_run(&fixpoint) &&
              pnc_build_witness(&fixpoint.remaining, &result->start, &result->run);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        result->cyclic[t] = !fixpoint.remaining.is_removed[t];
    result->verdict = ok && pnc_remaining_count(&fixpoint.remaining) ? PNC_YES : PNC_NO;
    pnc_fixpoint_free(&fixpoint);
    pnc_free(places);
    if (ok && result->question.support == PNC_SUPPORT_INITIAL && result->verdict == PNC_YES)
        ok = start_from_multiple(context, result);
    return ok && pnc_certify_result(context, result);
}

/* The caller frees *result in any case. */
static bool check_under(pnc_context *context, const pnc_question *like, pnc_support support,
                        pnc_result **result) {
    const pnc_question question = pnc_make_check_question(like, support);
    return pnc_result_start(context, &question, result) && find_cyclic(context, *result);
}

static bool is_subset(pnc_span arcs, const bool *places) {
    PNC_EACH (arc, arcs)
        if (!places[arc->index])
            return false;
    return true;
}

/* The sets of the paper's first round, which has no support. */
static bool add_sets(pnc_context *context, pnc_result *result) {
    const pnc_net *net = result->net;
    bool **sets = result->diagnostics->sets;
    pnc_fixpoint full = {0};
    pnc_result *ultimate = nullptr;
    bool ok = true;
    for (size_t i = 0; ok && i < PNC_SET_COUNT; i++)
        ok = PNC_NEW(context, sets[i], i <= PNC_I ? net->places : net->transitions);
    /* I is still empty, so it can stand for the empty support. */
    ok = ok && pnc_fixpoint_init(context, net, sets[PNC_I], nullptr, &full) &&
         pnc_markable_compute(&full.remaining, PNC_FORWARD, &full.markable[PNC_FORWARD]) &&
         pnc_markable_compute(&full.remaining, PNC_BACKWARD, &full.markable[PNC_BACKWARD]) &&
         (result->question.support == PNC_SUPPORT_ALL ||
          check_under(context, &result->question, PNC_SUPPORT_ALL, &ultimate));
    for (uint32_t p = 0; ok && p < net->places; p++) {
        sets[PNC_I_PLUS][p] = full.markable[PNC_FORWARD].marked[p];
        sets[PNC_I_MINUS][p] = full.markable[PNC_BACKWARD].marked[p];
        sets[PNC_I][p] = sets[PNC_I_PLUS][p] && sets[PNC_I_MINUS][p];
    }
    for (uint32_t t = 0; ok && t < net->transitions; t++) {
        sets[PNC_M][t] = is_subset(pnc_get_preset(net, PNC_FORWARD, t), sets[PNC_I]) &&
                         is_subset(pnc_get_postset(net, PNC_FORWARD, t), sets[PNC_I]);
        sets[PNC_U][t] = (ultimate ? ultimate : result)->cyclic[t];
    }
    pnc_fixpoint_free(&full);
    pnc_result_free(ultimate);
    return ok;
}

static bool add_rounds(pnc_context *context, pnc_result *result) {
    pnc_exclusions exclusions = {0};
    pnc_fixpoint fixpoint = {0};
    bool *support = nullptr;
    const bool ok = PNC_NEW(context, support, result->net->places) &&
                    pnc_fixpoint_init(context, result->net, support, &exclusions, &fixpoint) &&
                    pnc_fixpoint_run_in_rounds(&fixpoint, result->diagnostics->sets[PNC_U],
                                               &result->diagnostics->rounds);
    pnc_fixpoint_free(&fixpoint);
    pnc_exclusions_free(&exclusions);
    pnc_free(support);
    return ok;
}

bool pnc_answer_check(pnc_context *context, pnc_result *result) {
    return find_cyclic(context, result) &&
           (!result->question.wants_sets ||
            (add_sets(context, result) && add_rounds(context, result)));
}

bool pnc_classify_transitions(pnc_context *context, const pnc_result *known, pnc_classes *classes) {
    pnc_question like =
        known->diagnostics->seen ? *known->diagnostics->about_cases : known->question;
    if (pnc_is_part(known->net)) {
        classes->subnet = *known->net;
        classes->subnet.colouring.part = (pnc_partiality){0};
        like.net = &classes->subnet;
    }
    for (pnc_support support = PNC_SUPPORT_NONE; support <= PNC_SUPPORT_ALL; support++) {
        const bool is_known = pnc_takes_support(&known->question) &&
                              known->question.support == support && known->cyclic;
        if (!is_known && !check_under(context, &like, support, &classes->made[support]))
            return false;
        classes->under[support] = is_known ? known : classes->made[support];
    }
    return true;
}

/* Whether the cheap steps of the fixpoint, under a wider support, leave a transition that is not
 * cyclic yet. If they leave none, asking would only repeat the answer. */
static bool has_more_cycles(pnc_context *context, const pnc_result *result, pnc_support wider) {
    const pnc_net *net = result->net;
    if (pnc_is_part(net))
        return wider == PNC_SUPPORT_INITIAL;
    const pnc_question question = pnc_make_check_question(&result->question, wider);
    pnc_exclusions exclusions = {0};
    pnc_fixpoint fixpoint = {0};
    bool *support = nullptr, more = false;
    const bool ok = pnc_get_support_places(context, &question, &support) &&
                    pnc_fixpoint_init(context, net, support, &exclusions, &fixpoint) &&
                    pnc_fixpoint_run_cheaply(&fixpoint);
    for (uint32_t t = 0; ok && t < net->transitions; t++)
        more |= !fixpoint.remaining.is_removed[t] && !result->cyclic[t];
    pnc_fixpoint_free(&fixpoint);
    pnc_exclusions_free(&exclusions);
    pnc_free(support);
    return more;
}

pnc_support pnc_find_promising_support(pnc_context *context, const pnc_result *result) {
    if (!pnc_takes_support(&result->question) || result->net->is_automaton || !result->checked)
        return PNC_SUPPORT_NONE;
    if (result->verdict == PNC_YES && !pnc_depends_on_isolated_transition(result))
        return PNC_SUPPORT_NONE;
    if (result->question.support == PNC_SUPPORT_NONE && result->question.marking.count &&
        has_more_cycles(context, result, PNC_SUPPORT_INITIAL))
        return PNC_SUPPORT_INITIAL;
    if (result->question.support != PNC_SUPPORT_ALL &&
        has_more_cycles(context, result, PNC_SUPPORT_ALL))
        return PNC_SUPPORT_ALL;
    return PNC_SUPPORT_NONE;
}
