/* Says whether a process is sound and, if not, what goes wrong. */
#include <pncycle.h>
#include <stdio.h>

static bool print_step(void *net, size_t transition, const char *times) {
    return printf("fire %s x%s\n", pnc_net_transition_name(net, transition), times) > 0;
}

static bool print_tokens(void *net, size_t place, const char *count) {
    return printf("  %s in %s\n", count, pnc_net_place_name(net, place)) > 0;
}

static void print_diagnosis(pnc_context *context, pnc_net *net, const pnc_result *result) {
    static const char *const fates[] = {"", "deadlock", "left over", "livelock", "goes on"};
    pnc_marking *end = NULL;
    size_t fatal = 0;
    pnc_result_steps(context, result, PNC_MAIN_RUN, print_step, net);
    if (pnc_result_fatal_step(result, &fatal))
        printf("fatal: %s\n", pnc_net_transition_name(net, fatal));
    pnc_result_steps(context, result, PNC_RUN_TO_FATE, print_step, net);
    pnc_result_copy_marking(context, result, PNC_FATE_MARKING, 0, &end);
    if (end && printf("%s, with\n", fates[pnc_result_fate(result)]) > 0)
        pnc_marking_each(context, end, print_tokens, net);
    pnc_marking_free(end);
}

int main(int argc, char **argv) {
    static const char *const verdicts[] = {"no", "yes", "unknown"};
    pnc_context *context = pnc_context_new();
    pnc_net *net = NULL;
    pnc_question *question = NULL;
    pnc_result *result = NULL;
    if (!context || argc != 2)
        return 2;
    pnc_context_set_budget(context, 10, 0);
    if (pnc_net_read(context, (pnc_input){.path = argv[1]}, NULL, &net) != PNC_OK ||
        pnc_question_new(context, net, PNC_ASKS_SOUND, &question) != PNC_OK ||
        pnc_ask(context, question, &result) != PNC_OK) {
        (void)fprintf(stderr, "%s\n", pnc_context_error(context)->message);
    } else {
        printf("%s%s\n", verdicts[pnc_result_verdict(result)],
               pnc_result_holds_for_model(result) ? "" : ", but features were ignored");
        print_diagnosis(context, net, result);
    }
    const int code = !result;
    pnc_result_free(result);
    pnc_question_free(question);
    pnc_net_free(net);
    pnc_context_free(context);
    return code;
}
