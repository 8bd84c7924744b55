/* One question, and what a program can learn from its result. */
#include "tests/unit/support.h"

#include <stdio.h>

typedef struct {
    char text[256];
    size_t left;
} notes;

static bool record_step(void *data, size_t node, const char *count) {
    notes *n = data;
    (void)snprintf(n->text + strlen(n->text), 32, "%zu*%s ", node, count);
    return --n->left;
}

static bool has_steps(const pnc_result *result, pnc_run_role role, size_t max,
                      const char *expected) {
    notes n = {.left = max};
    return pnc_result_steps(context, result, role, record_step, &n) == PNC_OK &&
           strcmp(n.text, expected) == 0;
}

static bool has_marking(const pnc_result *result, pnc_marking_role role, const char *expected) {
    pnc_marking *marking = nullptr;
    notes n = {.left = 9};
    const bool ok = pnc_result_copy_marking(context, result, role, 0, &marking) == PNC_OK &&
                    marking && pnc_marking_each(context, marking, record_step, &n) == PNC_OK;
    pnc_marking_free(marking);
    return ok && strcmp(n.text, expected) == 0;
}

static void test_diagnosis_getters(void) {
    pnc_net *net =
        parse_net("i=1; p=0; q=0; o=0; good: i > o; bad: i > p; on: p > q; join: p q > o");
    pnc_question *question = nullptr;
    pnc_result *result = nullptr, *bare = nullptr;
    pnc_memory_sink reason = {.context = context};
    size_t fatal = 0, found = 0;
    require_success(pnc_question_new(context, net, PNC_ASKS_SOUND, &question) == PNC_OK &&
                    pnc_ask(context, question, &result) == PNC_OK);
    CU_ASSERT(pnc_result_fatal_step(result, &fatal) && fatal == 1);
    CU_ASSERT_EQUAL(pnc_result_fate(result), PNC_FATE_DEADLOCK);
    CU_ASSERT(has_steps(result, PNC_MAIN_RUN, 9, "1*1 ") &&
              has_steps(result, PNC_RUN_TO_FATE, 9, "2*1 "));
    CU_ASSERT(has_marking(result, PNC_STUCK_MARKING, "1*1 ") &&
              has_marking(result, PNC_FATE_MARKING, "2*1 ") &&
              has_marking(result, PNC_TARGET_MARKING, "3*1 "));
    CU_ASSERT(pnc_result_is_workflow_net(result) && pnc_result_holds_for_model(result));
    CU_ASSERT(pnc_write_reason(context, result, fatal, pnc_make_memory_sink(&reason)) == PNC_OK &&
              strstr(reason.bytes.items, "bad is the fatal step"));
    CU_ASSERT(pnc_net_find_place(context, net, "q", &found) == PNC_OK && found == 2);
    CU_ASSERT_EQUAL(pnc_net_find_place(context, net, "good", &found), PNC_INVALID);
    pnc_question_set_diagnosis(question, false);
    require_success(pnc_ask(context, question, &bare) == PNC_OK);
    CU_ASSERT(pnc_result_verdict(bare) == PNC_NO && pnc_result_fate(bare) == PNC_FATE_UNEXAMINED);
    CU_ASSERT_EQUAL(pnc_result_match(context, bare, question), PNC_OK);
    pnc_free(reason.bytes.items);
    pnc_result_free(bare);
    pnc_result_free(result);
    pnc_question_free(question);
    pnc_net_free(net);
}

static void test_step_iteration_of_nested_phases(void) {
    static const char report[] =
        "{\"format\": \"pncycle-report/1\", \"command\": \"marking\", \"verdict\": \"yes\", "
        "\"marking\": {}, \"certificate\": {\"run\": ["
        "{\"repeat\": \"2\", \"fire\": [[\"a\", \"3\"], {\"repeat\": \"2\", \"fire\": [[\"b\", "
        "\"1\"]]}, [\"c\", \"1\"]]}, "
        "{\"repeat\": \"99999999999999999999\", \"fire\": [[\"b\", \"5\"]]}]}}";
    pnc_net *net = parse_net("a: >; b: >; c: >");
    pnc_result *result = nullptr;
    require_success(pnc_result_read(context, net, make_input(report), &result) == PNC_OK);
    CU_ASSERT(has_steps(result, PNC_MAIN_RUN, 10, "0*3 1*1 1*1 2*1 0*3 1*1 1*1 2*1 1*5 1*5 "));
    CU_ASSERT_EQUAL(pnc_result_draw(context, result, nullptr, (pnc_sink){0}), PNC_INVALID);
    pnc_result_free(result);
    pnc_net_free(net);
}

static void test_verdict_survival_per_assumption(void) {
    pnc_net *net = parse_net("t: p > p");
    pnc_result *result = nullptr;
    pnc_feature feature = 0;
    bool survives = false;
    net->ignored = PNC_TIMED | PNC_RESET;
    require_success(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK);
    CU_ASSERT(pnc_result_assumption(result, 0, &feature, &survives) && feature == PNC_TIMED &&
              survives);
    CU_ASSERT(pnc_result_assumption(result, 1, &feature, &survives) && feature == PNC_RESET &&
              !survives);
    CU_ASSERT(!pnc_result_assumption(result, 2, nullptr, nullptr) &&
              !pnc_result_holds_for_model(result));
    pnc_result_free(result);
    pnc_net_free(net);
}

static void test_invalid_question_is_rejected(void) {
    pnc_net *net = parse_net("t: p > q");
    pnc_marking *target = parse_marking(net, "q=1");
    for (pnc_question_kind kind = PNC_ASKS_CHECK; kind <= PNC_ASKS_ANY; kind++) {
        pnc_question *question = nullptr;
        pnc_result *result = nullptr;
        require_success(pnc_question_new(context, net, kind, &question) == PNC_OK);
        if (kind == PNC_ASKS_SOUND)
            pnc_question_set_support(question, PNC_SUPPORT_ALL);
        else if (kind != PNC_ASKS_REVERSIBLE)
            require_success(pnc_question_add_target(context, question, target) == PNC_OK);
        CU_ASSERT(pnc_ask(context, question, &result) == PNC_INVALID && !result);
        pnc_question_free(question);
    }
    pnc_marking_free(target);
    pnc_net_free(net);
}

static void test_document_is_writable_twice(void) {
    pnc_memory_sink texts[3] = {{.context = context}, {.context = context}, {.context = context}};
    pnc_document *document = nullptr;
    const pnc_net *net = nullptr;
    pnc_result *result = nullptr;
    require_success(pnc_document_read(
                        context,
                        (pnc_input){.path = SOURCE_ROOT "/tests/dialects/fills-of-every-kind.pnml"},
                        &document) == PNC_OK &&
                    pnc_document_net(context, document, nullptr, &net) == PNC_OK &&
                    ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK);
    for (size_t i = 0; i < PNC_LENGTH(texts); i++)
        require_success(pnc_document_write(context, document, result,
                                           i == 1 ? PNC_WITH_LABELS : PNC_WITH_FILL,
                                           pnc_make_memory_sink(&texts[i])) == PNC_OK);
    CU_ASSERT(strcmp(texts[0].bytes.items, texts[2].bytes.items) == 0 &&
              strcmp(texts[0].bytes.items, texts[1].bytes.items) != 0);
    for (size_t i = 0; i < PNC_LENGTH(texts); i++)
        pnc_free(texts[i].bytes.items);
    pnc_result_free(result);
    pnc_document_free(document);
}

CU_TestInfo question_tests[] = {TEST(test_diagnosis_getters),
                                TEST(test_step_iteration_of_nested_phases),
                                TEST(test_verdict_survival_per_assumption),
                                TEST(test_invalid_question_is_rejected),
                                TEST(test_document_is_writable_twice),
                                CU_TEST_INFO_NULL};
