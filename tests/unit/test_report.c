#include "tests/unit/support.h"

#include "net/formatting.h"
#include "output/report/why.h"

static void assert_report(const char *net_text, pnc_format format, const char *expected) {
    pnc_net *net = parse_net(net_text);
    pnc_result *result = nullptr;
    pnc_memory_sink memory = {.context = context};
    require_success(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK);
    require_success(pnc_report_result(context, result,
                                      &(pnc_report_options){.format = format, .model = "m"},
                                      pnc_make_memory_sink(&memory)) == PNC_OK);
    CU_ASSERT_PTR_NOT_NULL(strstr(memory.bytes.items, expected));
    pnc_free(memory.bytes.items);
    pnc_result_free(result);
    pnc_net_free(net);
}

static void test_fields_of_each_format(void) {
    static const char tiny[] = "make: > p; use: p p >; spill: > waste";
    assert_report(
        tiny, PNC_FORMAT_JSON,
        "{\"format\": \"pncycle-report/1\", \"command\": \"check\", \"model\": \"m\", \"version\": "
        "\"" PACKAGE_VERSION "\", \"net\": "
        "{\"id\": \"test\", \"places\": 2, "
        "\"transitions\": 3, \"arcs\": 3, \"input_weight\": \"2\", \"output_weight\": \"2\", "
        "\"tokens\": \"0\", \"ignored\": []}, "
        "\"support\": \"none\", \"verdict\": \"yes\", \"cyclic\": [\"make\", \"use\"], "
        "\"certificate\": {\"start\": {}, "
        "\"run\": [{\"repeat\": \"1\", \"fire\": [[\"make\", \"2\"], [\"use\", \"1\"]]}], "
        "\"exclusions\": [{\"rule\": \"trap\", \"places\": [\"waste\"]}]}}\n");
    assert_report(tiny, PNC_FORMAT_MCC, "FORMULA test-StructuralCyclicity TRUE TECHNIQUES ");
    assert_report(tiny, PNC_FORMAT_TEXT, "Witness      make x2, use\n");
}

static void test_text_cause_and_list_truncation(void) {
    assert_report("t: p > p", PNC_FORMAT_TEXT, "no transition can fire from the empty marking\n");
    assert_report("a: >; b: >; c: >; d: >; e: >; f: >; g: >; h: >; i: >; j: >; k: >; l: >",
                  PNC_FORMAT_TEXT, "i, j and 2 more\n");
}

static void test_reason_chain(void) {
    static const char *const expected[] = {
        "open puts a token in l without its match in t, and no cycle evens that out (it raises l - "
        "t, which no transition on a cycle lowers): only unload undoes that.",
        "unload needs a token in key, which no cycle can mark: only unload puts tokens there."};
    pnc_net *net = parse_net("open: > l; unload: l key > key; borrow: > l t; return: l t >");
    pnc_result *result = nullptr;
    pnc_bytes lines = {0};
    require_success(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK &&
                    pnc_explain_chain(context, result, 0, &lines));
    CU_ASSERT(lines.items && strcmp(lines.items, expected[0]) == 0 &&
              strcmp(lines.items + strlen(expected[0]) + 1, expected[1]) == 0);
    pnc_free(lines.items);
    pnc_result_free(result);
    pnc_net_free(net);
}

static const char *format_report(const pnc_result *result, pnc_format format,
                                 pnc_memory_sink *text) {
    text->bytes.count = 0;
    require_success(pnc_report_result(context, result, &(pnc_report_options){.format = format},
                                      pnc_make_memory_sink(text)) == PNC_OK);
    return text->bytes.items;
}

static void test_stored_result_is_unchecked(void) {
    pnc_net *net = parse_net("p=2; t: p > p");
    pnc_memory_sink text = {.context = context};
    pnc_result *made = nullptr, *stored = nullptr;
    pnc_marking *marking = nullptr;
    require_success(ask_question(context, net, PNC_ASKS_MARKING, nullptr, nullptr, &made) ==
                    PNC_OK);
    require_success(pnc_result_read(context, net,
                                    make_input(format_report(made, PNC_FORMAT_JSON, &text)),
                                    &stored) == PNC_OK);
    CU_ASSERT(pnc_result_question(stored) == PNC_ASKS_MARKING && pnc_result_asks_initial(stored) &&
              !pnc_result_is_checked(stored));
    CU_ASSERT_STRING_EQUAL(format_report(stored, PNC_FORMAT_MCC, &text), "CANNOT_COMPUTE\n");
    CU_ASSERT(strstr(format_report(stored, PNC_FORMAT_TEXT, &text), ": not verified") != nullptr);
    CU_ASSERT(strstr(format_report(stored, PNC_FORMAT_JSON, &text), "\"checked\": false") !=
              nullptr);
    CU_ASSERT_EQUAL(
        pnc_report_verification(context, stored, nullptr, nullptr, pnc_make_memory_sink(&text)),
        PNC_INVALID);
    require_success(pnc_verify(context, stored) == PNC_OK &&
                    pnc_result_copy_marking(context, stored, PNC_ASKED_MARKING, 0, &marking) ==
                        PNC_OK);
    CU_ASSERT(strstr(format_report(stored, PNC_FORMAT_MCC, &text), "FORMULA") != nullptr);
    CU_ASSERT(marking && pnc_int_is(pnc_span_get_value(pnc_get_span(&marking->tokens), 0), 2));
    pnc_marking_free(marking);
    pnc_result_free(made);
    pnc_result_free(stored);
    pnc_net_free(net);
    pnc_free(text.bytes.items);
}

CU_TestInfo report_tests[] = {
    TEST(test_stored_result_is_unchecked), TEST(test_fields_of_each_format),
    TEST(test_text_cause_and_list_truncation), TEST(test_reason_chain), CU_TEST_INFO_NULL};
