#include "tests/unit/support.h"

#include "pnml/colour/part.h"

static pnc_net *read_folded(const char *path) {
    pnc_net *net = nullptr;
    pnc_context_set_unfolding(context, PNC_UNFOLD_IN_PART);
    require_success(pnc_net_read(context, (pnc_input){.path = path}, nullptr, &net) == PNC_OK);
    return net;
}

typedef struct {
    pnc_net *net;
    pnc_unfolding_state workshop;
    pnc_growth growth;
} dinner;

static void set_up_growth(dinner *d) {
    pnc_unfolding_state *w = &d->workshop;
    d->net = read_folded(SOURCE_ROOT "/models/philosophers.pnml");
    require_success(pnc_unfolding_state_open(context, d->net, w) &&
                    pnc_growth_start(&w->copies, PNC_FORWARD, &d->growth));
}

static void mark_start(dinner *d) {
    const pnc_unfolding_state *w = &d->workshop;
    for (uint32_t p = 0; p < pnc_count_rows(&w->marking); p++)
        PNC_EACH (entry, pnc_get_row(&w->marking, p))
            require_success(
                pnc_growth_mark(&d->growth, p, pnc_get_colour(&w->model.terms, entry->index)));
}

static void tear_down_growth(dinner *d) {
    pnc_growth_free(&d->growth);
    pnc_unfolding_state_free(&d->workshop);
    pnc_net_free(d->net);
}

static void test_zero_quota_does_not_close_growth(void) {
    dinner d = {0};
    pnc_net *part = nullptr;
    set_up_growth(&d);
    mark_start(&d);
    require_success(pnc_growth_run_pass(&d.growth, 0) &&
                    pnc_build_part(&d.workshop, &d.growth, &(pnc_strings){0}, &part));
    CU_ASSERT(part && !part->transitions && !part->colouring.part.closed_over);
    pnc_net_free(part);
    tear_down_growth(&d);
}

static void test_open_part_proves_no_refutation(void) {
    dinner d = {0};
    pnc_net *part = nullptr;
    pnc_result *read = nullptr;
    bool cyclic[1] = {false};
    set_up_growth(&d);
    mark_start(&d);
    require_success(pnc_build_part(&d.workshop, &d.growth, &(pnc_strings){0}, &part));
    pnc_result no = {
        .question = {.net = part, .kind = PNC_ASKS_CHECK}, .net = part, .cyclic = cyclic};
    require_success(pnc_exclusions_end_step(context, &no.exclusions, PNC_MARKABLE));
    pnc_verify(context, &no);
    CU_ASSERT(has_failed_with(PNC_REJECTED, "more than the part"));
    no.question.kind = PNC_ASKS_DEADLOCK;
    no.verdict = PNC_YES;
    pnc_verify(context, &no);
    CU_ASSERT(has_failed_with(PNC_REJECTED, "nothing about every run"));
    part->colouring.part =
        (pnc_partiality){.is_part = true, .closed_over = cyclic, .direction = PNC_BACKWARD};
    pnc_verify(context, &no);
    CU_ASSERT(has_failed_with(PNC_REJECTED, "nothing about every run"));
    part->colouring.part.closed_over = nullptr;
    pnc_result_read(context, part,
                    make_input("{\"format\": \"pncycle-report/1\", \"command\": \"home\", "
                               "\"verdict\": \"unknown\"}"),
                    &read);
    CU_ASSERT(!read && has_failed_with(PNC_INVALID, "whole net"));
    pnc_exclusions_free(&no.exclusions);
    pnc_net_free(part);
    tear_down_growth(&d);
}

static void test_new_token_reopens_growth(void) {
    dinner d = {0};
    set_up_growth(&d);
    CU_ASSERT(pnc_growth_close(&d.growth) && pnc_growth_is_closed(&d.growth));
    mark_start(&d);
    CU_ASSERT_FALSE(pnc_growth_is_closed(&d.growth));
    tear_down_growth(&d);
}

static void test_interrupted_pass_loses_no_binding(void) {
    dinner full = {0};
    set_up_growth(&full);
    mark_start(&full);
    const uint64_t began = context->work;
    require_success(pnc_growth_close(&full.growth));
    const uint64_t cost = context->work - began;
    for (uint64_t cut = 0; cut < cost; cut += 4) {
        dinner d = {0};
        set_up_growth(&d);
        mark_start(&d);
        const uint64_t outer = pnc_begin_time_slice(context, cut);
        context->next_poll = context->work + cut + 1;
        (void)pnc_growth_close(&d.growth);
        require_success(pnc_end_time_slice(context, outer) && pnc_growth_close(&d.growth));
        CU_ASSERT_EQUAL(d.growth.bindings.ends.count, full.growth.bindings.ends.count);
        CU_ASSERT_EQUAL(d.growth.places.ends.count, full.growth.places.ends.count);
        tear_down_growth(&d);
    }
    tear_down_growth(&full);
}

/* From no tokens nothing fires, so that part would give a no for any marking. */
static void ask_initial_marking(pnc_result *result) {
    result->question.support = PNC_SUPPORT_INITIAL;
}

static void test_part_requires_its_seed_marking(void) {
    pnc_net *net = read_folded(SOURCE_ROOT "/models/philosophers.pnml");
    pnc_question *question = nullptr;
    pnc_result *result = nullptr;
    require_success(pnc_question_new(context, net, PNC_ASKS_CHECK, &question) == PNC_OK);
    context->tamper = ask_initial_marking;
    pnc_ask(context, question, &result);
    CU_ASSERT(has_failed_with(PNC_INTERNAL, "the part was not grown from"));
    pnc_question_free(question);
    pnc_net_free(net);
}

CU_TestInfo part_tests[] = {
    TEST(test_zero_quota_does_not_close_growth), TEST(test_open_part_proves_no_refutation),
    TEST(test_new_token_reopens_growth),         TEST(test_interrupted_pass_loses_no_binding),
    TEST(test_part_requires_its_seed_marking),   CU_TEST_INFO_NULL};
