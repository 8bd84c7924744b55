#include "tests/unit/shortcuts.h"

pnc_status ask_question(pnc_context *context, const pnc_net *net, pnc_question_kind kind,
                        const pnc_marking *marking, const pnc_marking *target,
                        pnc_result **result) {
    pnc_question *question = nullptr;
    *result = nullptr;
    pnc_status status = pnc_question_new(context, net, kind, &question);
    if (status == PNC_OK && marking)
        status = pnc_question_set_marking(context, question, marking);
    if (status == PNC_OK && target)
        status = pnc_question_add_target(context, question, target);
    if (status == PNC_OK)
        status = pnc_ask(context, question, result);
    pnc_question_free(question);
    return status;
}

pnc_status ask_check(pnc_context *context, const pnc_net *net, pnc_support support, bool with_sets,
                     pnc_result **result) {
    pnc_question *question = nullptr;
    *result = nullptr;
    pnc_status status = pnc_question_new(context, net, PNC_ASKS_CHECK, &question);
    if (status != PNC_OK)
        return status;
    pnc_question_set_support(question, support);
    pnc_question_set_sets(question, with_sets);
    status = pnc_ask(context, question, result);
    pnc_question_free(question);
    return status;
}

pnc_status draw_classes(pnc_context *context, const pnc_net *net, pnc_sink sink) {
    pnc_result *result = nullptr;
    pnc_status status = ask_check(context, net, PNC_SUPPORT_INITIAL, false, &result);
    if (status == PNC_OK)
        status = pnc_result_draw(context, result, nullptr, sink);
    pnc_result_free(result);
    return status;
}

pnc_status annotate_input(pnc_context *context, pnc_input input, unsigned decorations,
                          pnc_sink sink) {
    pnc_document *document = nullptr;
    pnc_result *result = nullptr;
    const pnc_net *net = nullptr;
    pnc_status status = pnc_document_read(context, input, &document);
    if (status == PNC_OK && decorations)
        status = pnc_document_net(context, document, &(pnc_read_options){.underlying = true}, &net);
    if (status == PNC_OK && decorations)
        status = ask_check(context, net, PNC_SUPPORT_INITIAL, false, &result);
    if (status == PNC_OK)
        status = pnc_document_write(context, document, result, decorations, sink);
    pnc_result_free(result);
    pnc_document_free(document);
    return status;
}
