/* Prints the transitions of a model that lie on a cycle through the empty marking. */
#include <pncycle.h>
#include <stdio.h>

int main(int argc, char **argv) {
    pnc_context *context = pnc_context_new();
    pnc_net *net = NULL;
    pnc_question *question = NULL;
    pnc_result *result = NULL;
    int code = 1;
    if (!context)
        return code;
    pnc_context_set_budget(context, 10, 0);
    if (pnc_net_read(context, (pnc_input){.path = argc > 1 ? argv[1] : "-"}, NULL, &net) !=
            PNC_OK ||
        pnc_question_new(context, net, PNC_ASKS_CHECK, &question) != PNC_OK ||
        pnc_ask(context, question, &result) != PNC_OK) {
        (void)fprintf(stderr, "%s\n", pnc_context_error(context)->message);
    } else if (pnc_result_verdict(result) == PNC_UNKNOWN) {
        (void)fprintf(stderr, "%s\n", pnc_result_reason(result));
    } else {
        for (size_t t = 0; t < pnc_net_transitions(net); t++)
            if (pnc_result_status(result, t) == PNC_CYCLIC)
                puts(pnc_net_transition_id(net, t));
        code = 0;
    }
    pnc_result_free(result);
    pnc_question_free(question);
    pnc_net_free(net);
    pnc_context_free(context);
    return code;
}
