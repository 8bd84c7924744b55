#include "questions/answer.h"

#include "questions/check.h"
#include "questions/contest.h"
#include "questions/cyclicity/marking.h"
#include "questions/properties/properties.h"
#include "questions/soundness/answer.h"
#include "questions/soundness/final_candidates.h"

#include <stdio.h>

static bool (*const procedures[PNC_QUESTION_COUNT])(pnc_context *, pnc_result *) = {
    [PNC_ASKS_CHECK] = pnc_answer_check,           [PNC_ASKS_MARKING] = pnc_answer_marking,
    [PNC_ASKS_REVERSIBLE] = pnc_answer_marking,    [PNC_ASKS_TRANSITIONS] = pnc_answer_transitions,
    [PNC_ASKS_HOME] = pnc_answer_every_run,        [PNC_ASKS_SOUND] = pnc_answer_every_run,
    [PNC_ASKS_DEADLOCK] = pnc_answer_deadlock,     [PNC_ASKS_LIVE] = pnc_answer_live,
    [PNC_ASKS_QUASI_LIVE] = pnc_answer_quasi_live, [PNC_ASKS_BOUNDED] = pnc_answer_bounded,
    [PNC_ASKS_STABLE] = pnc_answer_stable,         [PNC_ASKS_QUERY] = pnc_answer_query,
};

void pnc_set_unknown_verdict(const pnc_context *context, pnc_result *result) {
    pnc_result_drop_answer(result);
    result->verdict = PNC_UNKNOWN;
    result->checked = false;
    if (!result->diagnostics->reason[0])
        (void)snprintf(result->diagnostics->reason, sizeof result->diagnostics->reason, "%s",
                       context->error.message);
}

bool pnc_answer_question(pnc_context *context, const pnc_question *question, pnc_result **result) {
    if (!pnc_result_start(context, question, result)) {
        if (pnc_takes_final_markings(question))
            pnc_add_final_marking_hint(context, question);
        return false;
    }
    if (question->wants_classes && !pnc_takes_support(question) &&
        !pnc_classify_transitions(context, *result, &(*result)->diagnostics->classes))
        return false;
    if (procedures[(*result)->question.kind](context, *result))
        return (*result)->checked ||
               PNC_FAIL(context, PNC_INTERNAL, 0, "an answer was not checked");
    if (context->error.status != PNC_EXHAUSTED)
        return false;
    pnc_set_unknown_verdict(context, *result);
    return true;
}

bool pnc_answer_for_net(pnc_context *context, const pnc_question *question, pnc_net *net,
                        pnc_result **result) {
    const pnc_question moved = pnc_retarget_question(question, net);
    const bool ok = pnc_answer_question(context, &moved, result);
    if (!*result) {
        pnc_net_free(net);
        return false;
    }
    (*result)->unfolded = net;
    return ok;
}
