#include "tests/unit/support.h"

#include "core/fixpoint.h"
#include "core/schedule.h"
#include "output/result/diagnostics.h"
#include "questions/check.h"

#include <stdio.h>

static void test_class_for_each_support(void) {
    pnc_net *net =
        parse_net("m=1; in: > p; out: p >; use: p m > m; rent: p k > k; spill: > w; idle: >");
    static const pnc_class expected[] = {PNC_STRUCTURAL, PNC_STRUCTURAL, PNC_INITIAL,
                                         PNC_ULTIMATE,   PNC_NEVER,      PNC_STRUCTURAL};
    pnc_classes classes = {0};
    pnc_result *result = nullptr;
    CU_ASSERT_FATAL(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK &&
                    pnc_classify_transitions(context, result, &classes));
    for (uint32_t t = 0; t < net->transitions; t++)
        CU_ASSERT_EQUAL(pnc_get_class(&classes, t), expected[t]);
    pnc_classes_free(&classes);
    pnc_result_free(result);
    pnc_net_free(net);
}

static void test_sets_of_first_round(void) {
    pnc_net *net = parse_net("a: > p; b: p > q; c: r >; d: p >; e: s > s");
    static const char *const expected[] = {"p q", "p r", "p", "a d", "a d e"};
    pnc_result *result = nullptr;
    require_success(ask_check(context, net, PNC_SUPPORT_NONE, true, &result) == PNC_OK);
    for (size_t i = 0; i < PNC_SET_COUNT; i++)
        CU_ASSERT_STRING_EQUAL(
            get_ids(net, i <= PNC_I ? PNC_PLACE : PNC_TRANSITION, result->diagnostics->sets[i]),
            expected[i]);
    pnc_result_free(result);
    pnc_net_free(net);
}

static void test_markable_place_needs_alternative_cause(void) {
    pnc_net *net =
        parse_net("first: > p; second: > r; step: p > q; back: q > p; other: r > s; also: > s");
    const bool support[4] = {false};
    pnc_fixpoint fixpoint = {0};
    pnc_markable markable = {0};
    pnc_indices lost = {0};
    require_success(pnc_fixpoint_init(context, net, support, nullptr, &fixpoint) &&
                    pnc_markable_compute(&fixpoint.remaining, PNC_FORWARD, &markable));
    CU_ASSERT_STRING_EQUAL(get_ids(net, PNC_PLACE, markable.marked), "p r q s");
    pnc_remove_transition(&fixpoint.remaining, transition(net, "first"));
    pnc_remove_transition(&fixpoint.remaining, transition(net, "also"));
    require_success(pnc_markable_update(&fixpoint.remaining, &markable, &lost));
    CU_ASSERT_STRING_EQUAL(get_ids(net, PNC_PLACE, markable.marked), "r s");
    CU_ASSERT_EQUAL(lost.count, 2);
    pnc_free(lost.items);
    pnc_markable_free(&markable);
    pnc_fixpoint_free(&fixpoint);
    pnc_net_free(net);
}

/* The work of checking a net that needs a round for each rung. */
static uint64_t measure_ladder_work(unsigned rungs) {
    pnc_bytes text = {0};
    for (unsigned i = 1; i <= rungs; i++) {
        char rung[256];
        const int length = snprintf(
            rung, sizeof rung,
            "o%u: > l%u k%u; u%u: l%u k%u > k%u; d%u: k%u >; b%u: > l%u t%u h; r%u: l%u t%u h >;",
            i, i, i, i, i, i - 1, i - 1, i, i, i, i, i, i, i, i);
        require_success(pnc_append_bytes(context, &text, rung, (size_t)length));
    }
    pnc_net *net = parse_net(text.items);
    pnc_result *result = nullptr;
    const uint64_t before = context->work;
    require_success(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK);
    for (uint32_t t = 0; t < net->transitions; t++)
        CU_ASSERT_EQUAL(result->cyclic[t], t % 5 >= 3);
    pnc_result_free(result);
    pnc_net_free(net);
    pnc_free(text.items);
    return context->work - before;
}

static void test_round_cost_is_incremental(void) {
    CU_ASSERT(measure_ladder_work(2000) < 15 * measure_ladder_work(200));
}

static void test_three_phase_witness(void) {
    pnc_result *result = nullptr;
    pnc_net *net = parse_net("in: > p; out: p >; big: p p p p p p p p p > p p p p p p p p p");
    require_success(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK);
    CU_ASSERT_STRING_EQUAL(get_ids(net, PNC_TRANSITION, result->cyclic), "in out big");
    CU_ASSERT_EQUAL(result->run.count, 3);
    pnc_result_free(result);
    pnc_net_free(net);
}

static void test_loop_is_one_phase(void) {
    pnc_net *net = parse_net(
        "lock=1; todo=1000000000000000000000; take: todo lock > busy; drop: busy > lock done");
    pnc_marking *end = parse_marking(net, "lock=1,done=1000000000000000000000");
    const pnc_int many = pnc_span_get_value(pnc_get_span(&net->initial), place(net, "todo"));
    const pnc_entry counts[] = {{0, many}, {1, many}};
    const pnc_schedule schedule = {.net = net,
                                   .counts = {counts, counts + 2},
                                   .start = pnc_get_span(&net->initial),
                                   .iteration_limit = 10};
    pnc_run run = {0};
    bool complete = false, fired[2];
    CU_ASSERT(pnc_schedule_run(context, &schedule, &run, &complete) && complete);
    CU_ASSERT(pnc_check_run(context, net, "run", &run, schedule.start, pnc_get_span(&end->tokens),
                            fired));
    pnc_run_free(&run);
    pnc_marking_free(end);
    pnc_net_free(net);
}

CU_TestInfo core_tests[] = {TEST(test_class_for_each_support),
                            TEST(test_sets_of_first_round),
                            TEST(test_markable_place_needs_alternative_cause),
                            TEST(test_round_cost_is_incremental),
                            TEST(test_three_phase_witness),
                            TEST(test_loop_is_one_phase),
                            CU_TEST_INFO_NULL};
