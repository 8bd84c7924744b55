/* Chooses the net that a question is put to. For a folded one that is a part, its skeleton or the
 * whole. */
#include "pnml/colour/folded.h"
#include "questions/answer.h"
#include "questions/partial_unfolding.h"
#include "search/tuning.h"

static void discard_result(pnc_result **result) {
    pnc_result_free(*result);
    *result = nullptr;
}

static bool can_use_part(const pnc_question *question) {
    if (pnc_is_about_reachability(question))
        return true;
    return pnc_is_about_cycles(question) && !question->wants_sets &&
           question->support != PNC_SUPPORT_ALL;
}

/* Every cycle is one of the skeleton, so only a no is kept. */
static bool try_skeleton(pnc_context *context, const pnc_question *question, pnc_result **result) {
    pnc_net *skeleton = nullptr;
    if (!pnc_is_about_cycles(question) || question->wants_sets)
        return true;
    if (!pnc_get_skeleton(context, question->net, &skeleton))
        return pnc_clear_error(context, PNC_UNSUPPORTED);
    if (!pnc_answer_for_net(context, question, skeleton, result))
        return false;
    if ((*result)->verdict == PNC_NO)
        pnc_emit_warning(
            context, 0,
            "the net is too large to unfold, so the answer comes from its skeleton; a no for "
            "that is a no for the net");
    else
        discard_result(result);
    return *result || !pnc_is_stopped(context);
}

static bool try_part(pnc_context *context, const pnc_question *question, uint64_t work,
                     pnc_result **result) {
    if (!can_use_part(question))
        return true;
    return pnc_answer_in_part(context, question, work, result) ||
           pnc_clear_error(context, PNC_LIMIT);
}

/* `marking` has a budget, and a yes needs no direction to close. The others give up in the end. */
static uint64_t get_final_work_limit(const pnc_question *question) {
    return pnc_seeks_one_cycle(question) ? UINT64_MAX : PNC_CLOSING_WORK;
}

static bool answer_folded(pnc_context *context, const pnc_question *question, pnc_result **result) {
    const pnc_folded_model *kept = pnc_get_folded_model(question->net);
    pnc_net *full = nullptr;
    if (kept->takes_parts_only) {
        if (!can_use_part(question))
            return PNC_FAIL(context, PNC_INVALID, 0,
                            "this question needs the whole net, and does not go with --part");
        return pnc_answer_in_part(context, question, UINT64_MAX, result);
    }
    /* Within the limit a part only saves time, which it mostly does for `marking`. */
    if (!kept->is_past_limit && pnc_seeks_one_cycle(question) &&
        !try_part(context, question,
                  PNC_ARC_SAVED_WORK * (kept->extent.min_arcs + kept->extent.transitions), result))
        return false;
    if (*result)
        return true;
    if (pnc_unfold_fully(context, question->net, &full))
        return pnc_answer_for_net(context, question, full, result);
    const pnc_error refusal = context->error;
    if (!pnc_clear_error(context, PNC_LIMIT) && !pnc_clear_error(context, PNC_EXHAUSTED))
        return false;
    if (!try_part(context, question, PNC_FIRST_PART_WORK, result) ||
        (!*result && !try_skeleton(context, question, result)) ||
        (!*result && !try_part(context, question, get_final_work_limit(question), result)))
        return false;
    if (!*result)
        context->error = refusal;
    return *result;
}

/* When a budget ran out before there was a net to ask about. */
static bool answer_unknown(pnc_context *context, const pnc_question *question,
                           pnc_result **result) {
    const pnc_error error = context->error;
    discard_result(result);
    if (pnc_takes_final_markings(question) || !pnc_clear_error(context, PNC_EXHAUSTED) ||
        !pnc_result_start(context, question, result))
        return false;
    context->error = error;
    pnc_set_unknown_verdict(context, *result);
    return true;
}

pnc_status pnc_ask(pnc_context *context, const pnc_question *question, pnc_result **result) {
    pnc_begin_call(context);
    *result = nullptr;
    const bool ok = question->net->folded ? answer_folded(context, question, result) ||
                                                answer_unknown(context, question, result)
                                          : pnc_require_full_net(context, question->net) &&
                                                pnc_answer_question(context, question, result);
    if (!ok)
        discard_result(result);
    return pnc_end_call(context, ok);
}
