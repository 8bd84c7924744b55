#include "questions/answer.h"
#include "questions/properties/properties.h"

typedef struct {
    pnc_result **results; /* nullptr once passed on */
    pnc_answer_callback *callback;
    void *data;
} pending_results;

static void pass_result(void *data, size_t index) {
    pending_results *pending = data;
    pnc_result *result = pending->results[index];
    pending->results[index] = nullptr;
    pending->callback(pending->data, index, result);
}

static bool start_results(pnc_context *context, const pnc_question *question,
                          pnc_result **results) {
    pnc_question single = *question;
    single.properties.count = 1;
    for (size_t i = 0; i < question->properties.count; i++, single.properties.items++)
        if (!pnc_result_start(context, &single, &results[i]))
            return false;
    return true;
}

pnc_status pnc_ask_each(pnc_context *context, const pnc_question *question,
                        pnc_answer_callback *callback, void *data) {
    const size_t count = question->properties.count;
    pending_results pending = {nullptr, callback, data};
    pnc_begin_call(context);
    if (!count)
        return pnc_end_call(context,
                            PNC_FAIL(context, PNC_INVALID, 0, "the question has no property"));
    const bool ok =
        PNC_NEW(context, pending.results, count) &&
        start_results(context, question, pending.results) &&
        (pnc_decide_properties(context, pending.results, count, pass_result, &pending) ||
         context->error.status == PNC_EXHAUSTED);
    for (size_t i = 0; pending.results && i < count; i++)
        if (ok && pending.results[i]) {
            pnc_set_unknown_verdict(context, pending.results[i]);
            pass_result(&pending, i);
        } else {
            pnc_result_free(pending.results[i]);
        }
    pnc_free((void *)pending.results);
    return pnc_end_call(context, ok);
}
