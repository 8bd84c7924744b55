/* What the public header promises. */
#include "tests/unit/support.h"

#include <pthread.h>
#include <stdio.h>

/* A counter of 40 bits, which no search gets through. */
static pnc_net *make_unbounded_net(void) {
    constexpr int BITS = 40;

    char text[16384] = "";
    for (int i = 0; i < BITS; i++)
        (void)snprintf(text + strlen(text), 16, "z%d=1;", i);
    for (int i = 0; i <= BITS; i++) {
        (void)snprintf(text + strlen(text), 16, "t%d:", i);
        for (int side = 0; side < 2; side++) {
            for (int k = 0; k <= i && k < BITS; k++)
                (void)snprintf(text + strlen(text), 16, " %c%d", (k < i) == side ? 'z' : 'o', k);
            (void)snprintf(text + strlen(text), 4, side ? ";" : " >");
        }
    }
    return parse_net(text);
}

static pnc_result *ask_without_limit(const pnc_net *net) {
    pnc_result *result = nullptr;
    require_success(ask_question(context, net, PNC_ASKS_MARKING, nullptr, nullptr, &result) ==
                    PNC_OK);
    return result;
}

static bool cancel_once_searching(void *data, const pnc_progress *progress) {
    ++*(unsigned *)data;
    return !progress->markings;
}

static void test_cancellation_gives_unknown_with_reason(void) {
    static const char *const reasons[] = {"time budget", "memory budget", "cancelled"};
    pnc_net *net = make_unbounded_net();
    unsigned calls = 0;
    for (size_t i = 0; i < PNC_LENGTH(reasons); i++) {
        pnc_context_set_budget(context, i == 0 ? 0.05 : 0, i == 1 ? 1 << 20 : 0);
        pnc_context_on_progress(context, i == 2 ? cancel_once_searching : nullptr, &calls);
        pnc_result *result = ask_without_limit(net);
        CU_ASSERT_FATAL(pnc_result_verdict(result) == PNC_UNKNOWN);
        CU_ASSERT_PTR_NOT_NULL(strstr(pnc_result_reason(result), reasons[i]));
        CU_ASSERT_EQUAL(pnc_verify(context, result), PNC_REJECTED);
        pnc_result_free(result);
    }
    CU_ASSERT(calls > 0);
    pnc_result *partial = nullptr;
    require_success(ask_question(context, net, PNC_ASKS_TRANSITIONS, nullptr, nullptr, &partial) ==
                    PNC_OK);
    CU_ASSERT(pnc_result_undecided(partial) == 41 && pnc_result_is_checked(partial) &&
              strstr(pnc_result_reason(partial), "cancelled"));
    pnc_result_free(partial);
    pnc_net_free(net);
}

static void record_item(void *data, pnc_item item, size_t index, const char *digits) {
    char *text = data;
    (void)snprintf(text + strlen(text), 32, "%c%zu:%s ", "SPBFOstrIpC"[item], index, digits);
}

static void test_certificate_iteration(void) {
    pnc_net *net = parse_net("make: > p; use: p p >; spill: > waste");
    pnc_result *result = nullptr;
    char text[256] = "";
    require_success(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK);
    CU_ASSERT_EQUAL(pnc_result_certificate(context, result, record_item, text), PNC_OK);
    CU_ASSERT_STRING_EQUAL(text, "P0:1 F0:2 F1:1 t0:0 p1:1 ");
    CU_ASSERT((pnc_result_status(result, 1) == PNC_CYCLIC) &&
              pnc_result_status(result, 2) != PNC_CYCLIC &&
              pnc_result_status(result, 99) != PNC_CYCLIC);
    pnc_result_free(result);
    pnc_net_free(net);
}

static bool is_reason_valid(const pnc_result *result, size_t index, const char *words) {
    pnc_memory_sink text = {.context = context};
    const bool holds =
        pnc_write_reason(context, result, index, pnc_make_memory_sink(&text)) == PNC_OK &&
        strstr(text.bytes.items, words);
    pnc_free(text.bytes.items);
    return holds;
}

static void test_status_and_reason_for_each_question(void) {
    pnc_net *net = parse_net("p=1; go: p > q; back: q > p; leak: q >");
    pnc_marking *empty = parse_marking(net, "");
    pnc_result *yes = nullptr, *no = nullptr, *each = nullptr;
    require_success(
        ask_question(context, net, PNC_ASKS_MARKING, nullptr, nullptr, &yes) == PNC_OK &&
        ask_question(context, net, PNC_ASKS_MARKING, empty, nullptr, &no) == PNC_OK &&
        ask_question(context, net, PNC_ASKS_TRANSITIONS, nullptr, nullptr, &each) == PNC_OK);
    CU_ASSERT(pnc_result_status(yes, 1) == PNC_CYCLIC && is_reason_valid(yes, 1, "back is cyclic"));
    CU_ASSERT(pnc_result_status(yes, 2) == PNC_NOT_ASKED && is_reason_valid(yes, 2, "not asked"));
    CU_ASSERT(pnc_result_status(no, 0) == PNC_EXCLUDED && is_reason_valid(no, 0, "not cyclic"));
    CU_ASSERT(pnc_result_status(each, 2) == PNC_EXCLUDED &&
              is_reason_valid(each, 2, "nothing leads back"));
    CU_ASSERT(pnc_result_status(each, 3) == PNC_NOT_ASKED && !is_reason_valid(each, 3, ""));
    pnc_result_free(yes);
    pnc_result_free(no);
    pnc_result_free(each);
    pnc_marking_free(empty);
    pnc_net_free(net);
}

static void record_arc(void *data, size_t index, bool is_input, const char *weight) {
    char *text = data;
    (void)snprintf(text + strlen(text), 32, "%c%zu:%s ", is_input ? '-' : '+', index, weight);
}

static void test_net_getters(void) {
    pnc_net *net = parse_net("p=7; t: p p > q");
    pnc_marking *initial = nullptr;

    char text[128] = "";
    CU_ASSERT_EQUAL(pnc_net_arcs(context, net, 0, record_arc, text), PNC_OK);
    CU_ASSERT_EQUAL(pnc_net_arcs(context, net, 1, record_arc, text), PNC_INVALID);
    CU_ASSERT_STRING_EQUAL(text, "-0:2 +1:1 ");
    CU_ASSERT_STRING_EQUAL(pnc_net_place_name(net, 1), "q");
    CU_ASSERT_PTR_NULL(pnc_net_transition_name(net, 1));
    require_success(pnc_net_initial_marking(context, net, &initial) == PNC_OK);
    CU_ASSERT(pnc_int_is(pnc_span_get_value(pnc_get_span(&initial->tokens), 0), 7));
    pnc_marking_free(initial);
    pnc_net_free(net);
}

static void test_invalid_arguments(void) {
    pnc_net *one = parse_net("t: p >"), *other = parse_net("t: p >"), *net = nullptr;
    pnc_marking *foreign = parse_marking(other, "p=1");
    pnc_result *result = nullptr;
    pnc_builder *builder = nullptr;
    ask_question(context, one, PNC_ASKS_MARKING, foreign, nullptr, &result);
    CU_ASSERT(!result && has_failed_with(PNC_INVALID, "another net"));
    CU_ASSERT_PTR_NULL(pnc_net_place_id(one, 1));
    require_success(pnc_builder_new(context, nullptr, &builder) == PNC_OK);
    CU_ASSERT_EQUAL(pnc_builder_place(context, builder, "\xFF", nullptr, nullptr), PNC_INVALID);
    CU_ASSERT_EQUAL(pnc_builder_arc(context, builder, "a", "b", "1.5"), PNC_INVALID);
    CU_ASSERT_EQUAL(pnc_builder_arc(context, builder, "a", "b", nullptr), PNC_OK);
    CU_ASSERT_EQUAL(pnc_builder_finish(context, builder, &net), PNC_MALFORMED);
    CU_ASSERT_EQUAL(pnc_builder_transition(context, builder, "t", nullptr), PNC_INVALID);
    pnc_builder_free(builder);
    pnc_marking_free(foreign);
    pnc_net_free(one);
    pnc_net_free(other);
}

static bool reject_output(void *, const void *, size_t) {
    return false;
}

static void test_sink_failure(void) {
    pnc_net *net = parse_net("t: p >");
    CU_ASSERT_EQUAL(pnc_net_write(context, net, (pnc_sink){reject_output, nullptr}),
                    PNC_UNWRITABLE);
    pnc_net_free(net);
}

static void *check_shared_net(void *net) {
    pnc_context *own = pnc_context_new();
    pnc_result *result = nullptr;
    ask_check(own, net, PNC_SUPPORT_ALL, false, &result);
    pnc_context_free(own);
    return result;
}

/* Elimination leaves all of it to lp_solve. */
static void test_concurrent_use_of_net(void) {
    pnc_net *net = parse_net("a: p p > q r; b: q q > p r; c: r r > p q; d: q r r > p p p; e: p r r "
                             "> q q q; f: p q q > r r r; leak: p q > r r r");
    pthread_t threads[4];
    pnc_initialize();
    for (size_t i = 0; i < PNC_LENGTH(threads); i++)
        require_success(pthread_create(&threads[i], nullptr, check_shared_net, net) == 0);
    for (size_t i = 0; i < PNC_LENGTH(threads); i++) {
        void *result = nullptr;
        require_success(pthread_join(threads[i], &result) == 0 && result);
        CU_ASSERT_STRING_EQUAL(get_ids(net, PNC_TRANSITION, ((pnc_result *)result)->cyclic),
                               "a b c d e f");
        pnc_result_free(result);
    }
    pnc_net_free(net);
}

CU_TestInfo api_tests[] = {TEST(test_cancellation_gives_unknown_with_reason),
                           TEST(test_certificate_iteration),
                           TEST(test_status_and_reason_for_each_question),
                           TEST(test_net_getters),
                           TEST(test_invalid_arguments),
                           TEST(test_sink_failure),
                           TEST(test_concurrent_use_of_net),
                           CU_TEST_INFO_NULL};
