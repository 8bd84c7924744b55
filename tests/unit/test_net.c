#include "tests/unit/support.h"

#include "base/text.h"

#include <stdio.h>

static void test_parallel_arcs_and_self_loops(void) {
    pnc_net *net = parse_net("t: p p q > p r");
    CU_ASSERT(
        pnc_int_is(pnc_span_get_value(pnc_get_preset(net, PNC_FORWARD, 0), place(net, "p")), 2));
    CU_ASSERT(pnc_int_is(pnc_span_get_value(pnc_get_change(net, 0), place(net, "p")), -1));
    CU_ASSERT_EQUAL(pnc_count_entries(pnc_get_producers(net, PNC_FORWARD, place(net, "q"))), 0);
    CU_ASSERT_EQUAL(pnc_count_arcs(net), 4);
    pnc_net_free(net);
}

static void test_string_interning_is_stable(void) {
    pnc_strings strings = {0};
    pnc_batch batch = {0};
    char text[40];
    for (uint32_t i = 0; i < 5000; i++) {
        const size_t length = (size_t)snprintf(text, sizeof text, "%0*u", (int)(i / 2 % 33), i / 2);
        require_success(pnc_batch_push(context, &batch, text, length));
        if (batch.count == 100) {
            require_success(pnc_strings_add_batch(context, &strings, &batch));
            CU_ASSERT_EQUAL(batch.indices[99], i / 2);
            CU_ASSERT_EQUAL(pnc_strings_find(&strings, text, length), i / 2);
        }
    }
    CU_ASSERT_EQUAL(strings.ends.count, 2500);
    CU_ASSERT_EQUAL(pnc_strings_find(&strings, "absent", 6), PNC_NONE);
    pnc_strings_free(&strings);
    pnc_free(batch.bytes.items);
}

/* "Aa" and "BB" collide under the usual multiplicative hashes, and so do all words made of them. */
static void test_colliding_ids_are_distributed(void) {
    pnc_strings strings = {0};
    size_t max_length = 0, run = 0;
    for (uint32_t i = 0, index = 0; i < 1 << 15; i++) {
        char text[30];
        for (size_t k = 0; k < sizeof text; k++)
            text[k] = (i >> k / 2 & 1 ? "Aa" : "BB")[k % 2];
        require_success(pnc_strings_add(context, &strings, text, sizeof text, &index));
    }
    for (size_t i = 0; i < strings.table.size; i++) {
        run = strings.table.slots[i].index_plus_one ? run + 1 : 0;
        max_length = run > max_length ? run : max_length;
    }
    CU_ASSERT(max_length < 300);
    pnc_strings_free(&strings);
}

static void test_marking_parser(void) {
    pnc_net *net = parse_net("t: p a,b > q");
    pnc_marking *marking = parse_marking(net, " q = 99999999999999999999 , a,b=1, p=0,");
    CU_ASSERT_EQUAL(marking->tokens.count, 2);
    CU_ASSERT_STRING_EQUAL(
        decimal(pnc_span_get_value(pnc_get_span(&marking->tokens), place(net, "q"))),
        "99999999999999999999");
    pnc_marking_free(marking);
    static const char *const wrong[][2] = {{"p", "not place=count"},
                                           {"p=1,p=2", "twice"},
                                           {"p=-1", "not a whole number"},
                                           {"P=1", "did you mean 'p'"},
                                           {"t=1", "no place 't'"}};
    for (size_t i = 0; i < PNC_LENGTH(wrong); i++) {
        pnc_marking_parse(context, net, wrong[i][0], &marking);
        CU_ASSERT(!marking && has_failed_with(PNC_INVALID, wrong[i][1]));
    }
    pnc_net_free(net);
}

static void test_escaping_for_each_format(void) {
    static const char *const expected[] = {
        [PNC_FOR_TERMINAL] = "<é\\u001B\"\\&x;\\xFF\\u000A",
        [PNC_FOR_JSON] = "<é\\u001b\\\"\\\\&x;\\ufffd\\u000a",
        [PNC_FOR_SCRIPT] = "\\u003cé\\u001b\\\"\\\\\\u0026x;\\ufffd\\u000a",
        [PNC_FOR_XML] = "&lt;é&#xFFFD;&quot;\\&amp;x;&#xFFFD;&#xA;",
        [PNC_FOR_ASCII] = "&lt;&#xE9;&#xFFFD;&quot;\\&amp;x;&#xFFFD;&#xA;",
        [PNC_FOR_DOT] = "<é\\\\u001B\\\"\\\\&amp;x;\\\\xFF\\\\u000A"};
    for (pnc_quoting quoting = 0; quoting < PNC_LENGTH(expected); quoting++) {
        pnc_memory_sink memory = {.context = context};
        pnc_output out;
        pnc_output_open(&out, context, pnc_make_memory_sink(&memory));
        pnc_write_escaped(&out, quoting, "<é\033\"\\&x;\xFF\n");
        CU_ASSERT(pnc_output_close(&out));
        CU_ASSERT_STRING_EQUAL(memory.bytes.items, expected[quoting]);
        pnc_free(memory.bytes.items);
    }
}

static void test_overlong_utf8_is_rejected(void) {
    static const char *const wrong[] = {"\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x86",
                                        "\x80"};
    uint32_t code = 0;
    for (size_t i = 0; i < PNC_LENGTH(wrong); i++)
        CU_ASSERT_EQUAL(pnc_decode_utf8(wrong[i], &code), 0);
    CU_ASSERT(pnc_decode_utf8("→", &code) == 3 && code == 0x2192);
}

static void test_spelling_suggestions(void) {
    static const char *const words[] = {"check", "marking", "reversible"};
    CU_ASSERT_PTR_EQUAL(pnc_nearest_word("chekc", words, 3), words[0]);
    CU_ASSERT_PTR_EQUAL(pnc_nearest_word("rev", words, 3), words[2]);
    CU_ASSERT_PTR_NULL(pnc_nearest_word("banana", words, 3));
}

CU_TestInfo net_tests[] = {
    TEST(test_parallel_arcs_and_self_loops),  TEST(test_string_interning_is_stable),
    TEST(test_colliding_ids_are_distributed), TEST(test_marking_parser),
    TEST(test_escaping_for_each_format),      TEST(test_overlong_utf8_is_rejected),
    TEST(test_spelling_suggestions),          CU_TEST_INFO_NULL};
