/* Whether a result answers the question that a caller means. */
#include "checker/rules/verify.h"

static bool match_marking(pnc_context *context, const pnc_result *result, const char *name,
                          pnc_span stated, pnc_span meant) {
    const char *place = pnc_find_first_difference(result->net, stated, meant);
    PNC_REQUIRE(context, !place, "the report is about another %s, which differs in '%.200s'", name,
                place);
    return true;
}

/* Their order does not matter. */
static bool match_targets(pnc_context *context, const pnc_result *result, const pnc_matrix *meant) {
    const pnc_matrix *stated = &pnc_get_original_question(result)->targets;
    const char *name = pnc_takes_final_markings(&result->question) ? "final marking" : "target";
    PNC_REQUIRE(context, pnc_has_target(result), "the report is about no target");
    const char *place = pnc_find_first_difference_of_sets(context, result->net, stated, meant);
    PNC_REQUIRE(context, !place, "the report is about another %s, which differs in '%.200s'", name,
                place);
    return !pnc_is_stopped(context);
}

static bool match_support(pnc_context *context, const pnc_result *result, pnc_support meant) {
    PNC_REQUIRE(context, result->question.support == meant, "the report's support is `%s`",
                pnc_support_names[result->question.support]);
    return true;
}

/* A marking that was not given lacks the tokens of subprocesses which the report does not read. */
static pnc_span get_comparable_restart_arcs(const pnc_net *stated, const pnc_net *meant,
                                            pnc_direction side) {
    pnc_span arcs = pnc_get_preset(meant, side, meant->transitions - 1);
    if ((side == PNC_FORWARD ? meant->final_source : meant->start_source) == PNC_GIVEN)
        return arcs;
    while (arcs.end != arcs.begin && arcs.end[-1].index >= stated->places)
        arcs.end--;
    return arcs;
}

static bool match_restart(pnc_context *context, const pnc_net *stated, const pnc_net *meant) {
    PNC_REQUIRE(context, !stated->open || meant->open,
                "the report adds a transition, which the question does not");
    PNC_REQUIRE(context, stated->open || !meant->open,
                "the report adds no transition, as --close does");
    for (pnc_direction side = PNC_FORWARD; meant->open && side <= PNC_BACKWARD; side++)
        PNC_REQUIRE(context,
                    pnc_span_equal(pnc_get_preset(stated, side, stated->transitions - 1),
                                   get_comparable_restart_arcs(stated, meant, side)),
                    "the report closes the net with another %s marking",
                    side == PNC_FORWARD ? "final" : "initial");
    return true;
}

static bool match_kind(pnc_context *context, const pnc_result *result, const pnc_question *meant) {
    const pnc_question *stated = &result->question;
    PNC_REQUIRE(context, stated->kind == meant->kind, "the report answers `%s`, not `%s`",
                pnc_get_type(stated)->command_line, pnc_get_type(meant)->command_line);
    PNC_REQUIRE(context, stated->has_limit == meant->has_limit,
                "only one of the report and the question has a limit");
    PNC_REQUIRE(context, !stated->has_limit || pnc_int_compare(stated->limit, meant->limit) == 0,
                "the report is about another limit");
    PNC_REQUIRE(context,
                !stated->properties.count ||
                    pnc_are_equal_properties(stated->properties.items, meant->properties.items),
                "the report is about another property");
    return true;
}

/* Of several properties, the one that the result has, or else the first. */
static void select_property(const pnc_result *result, pnc_properties *list) {
    for (; list->count > 1 && pnc_get_property(result); list->items++, list->count--)
        if (pnc_are_equal_properties(pnc_get_property(result), list->items))
            break;
    list->count = list->count > 0;
}

static bool match_exactly(pnc_context *context, const pnc_result *result,
                          const pnc_question *question, pnc_question *meant) {
    /* Completing a question with a limit may change its kind. */
    if (!question->has_limit && result->question.kind != question->kind)
        return match_kind(context, result, question);
    PNC_REQUIRE(context, !result->gated || pnc_is_about_any_cases(question),
                "the report is about any number of cases, which the question is not");
    PNC_REQUIRE(context, result->gated || !pnc_is_about_any_cases(question),
                "the report is not about any number of cases");
    if (!match_restart(context, result->net, question->net) ||
        !pnc_complete_question(context, question, meant) || !match_kind(context, result, meant) ||
        !match_support(context, result, meant->support))
        return false;
    if (pnc_has_marking(result) &&
        !match_marking(context, result, "marking",
                       pnc_get_span(&pnc_get_original_question(result)->marking),
                       pnc_get_span(&meant->marking)))
        return false;
    return !pnc_has_target(result) || match_targets(context, result, &meant->targets);
}

static bool match_what_is_set(pnc_context *context, const pnc_result *result,
                              const pnc_question *meant) {
    if (result->net->open)
        pnc_emit_warning(
            context, 0,
            "the report adds the transition '%.200s', so it is not about the model as it "
            "stands; --question rejects that",
            pnc_get_id(result->net, PNC_TRANSITION, result->net->transitions - 1));
    if (meant->marking_source == PNC_GIVEN) {
        PNC_REQUIRE(context, pnc_has_marking(result), "the report is about no marking");
        if (!match_marking(context, result, "marking",
                           pnc_get_span(&pnc_get_original_question(result)->marking),
                           pnc_get_span(&meant->marking)))
            return false;
    }
    if (pnc_count_rows(&meant->targets) && !match_targets(context, result, &meant->targets))
        return false;
    if (!meant->sets_support)
        return true;
    PNC_REQUIRE(context, pnc_takes_support(&result->question),
                "the report is not one of `check`, so it has no support");
    return match_support(context, result, meant->support);
}

static bool is_within_net(const pnc_net *net, const pnc_vector *tokens) {
    PNC_EACH (entry, pnc_get_span(tokens))
        if (entry->index >= net->places)
            return false;
    return true;
}

/* The question as it reads for the result's net, which was made from the question's. It borrows. */
static bool move_question(pnc_context *context, const pnc_net *net, pnc_question *meant) {
    const pnc_net *question = pnc_get_file_net(meant->net);
    if (question == net)
        return true;
    if (meant->net == net->origin) {
        *meant = pnc_retarget_question(meant, net);
        return true;
    }
    if (question != net->expanded)
        return PNC_FAIL(context, PNC_INVALID, 0, "the result belongs to another net");
    if (!meant->net->open)
        meant->net = net;
    if (meant->marking_source == PNC_FROM_MODEL)
        meant->marking = net->initial;
    PNC_REQUIRE(
        context, is_within_net(net, &meant->marking) && is_within_net(net, &meant->targets.entries),
        "the report counts each subprocess as one transition, and so has none of its places");
    return true;
}

pnc_status pnc_result_match(pnc_context *context, const pnc_result *result,
                            const pnc_question *question) {
    pnc_question complete = {0};
    pnc_begin_call(context);
    pnc_question meant = *question;
    select_property(result, &meant.properties);
    if (!move_question(context, pnc_get_file_net(result->net), &meant))
        return pnc_end_call(context, false);
    if (result->is_blank)
        return pnc_end_call(context, PNC_FAIL(context, PNC_REJECTED, 0, PNC_NO_CERTIFICATE));
    const bool ok = pnc_is_wildcard(question->kind)
                        ? match_what_is_set(context, result, &meant)
                        : match_exactly(context, result, &meant, &complete);
    pnc_question_release(&complete);
    return pnc_end_call(context, ok);
}
