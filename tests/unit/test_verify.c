/* Each case is a valid report with one piece replaced. Single quotes stand for double ones. */
#include "tests/unit/support.h"

#include "output/result/diagnostics.h"

#include <stdio.h>

typedef struct {
    const char *piece, *replacement, *complaint;
} corruption;

static pnc_status verify_text(const pnc_net *net, const char *report, const corruption *change) {
    const char *at = strstr(report, change->piece);
    char text[2048];
    pnc_result *result = nullptr;
    require_success(at);
    (void)snprintf(text, sizeof text, "{'format': 'pncycle-report/1', %.*s%s%s}",
                   (int)(at - report), report, change->replacement, at + strlen(change->piece));
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    pnc_status status = pnc_result_read(context, net, make_input(text), &result);
    if (status == PNC_OK)
        status = pnc_verify(context, result);
    pnc_result_free(result);
    return status;
}

static void expect_rejections(const char *net_text, const char *report, const corruption *changes) {
    pnc_net *net = parse_net(net_text);
    CU_ASSERT_EQUAL(verify_text(net, report, &(corruption){"", "", ""}), PNC_OK);
    for (; changes->piece; changes++) {
        verify_text(net, report, changes);
        CU_ASSERT(has_failed_with(PNC_REJECTED, changes->complaint));
    }
    pnc_net_free(net);
}

static void test_corrupt_check_reports_are_rejected(void) {
    static const corruption changes[] = {
        {"'yes'", "'no'", "contradicts"},
        {"'yes'", "'unknown'", "does not cover `cyclic`"},
        {"'check'", "'info'", "`command`"},
        {"['make', 'use', 'both', 'back']", "['make']", "disagree"},
        {"'use', 'both'", "'use', 'spill', 'both'", "disagree"},
        {"'make', 'use'", "'use', 'make'", "document order"},
        {"'make', 'use'", "'make', 'make', 'use'", "document order"},
        {"'start': {}", "'start': {'p': '1'}", "outside the support"},
        {"'start': {}", "'start': {'p': '-1'}", "negative"},
        {"'start': {}", "'start': {'nowhere': '1'}", "no place"},
        {"['make', '2']", "['make', '1']", "lacks tokens"},
        {"['make', '2']", "['make', '3']", "wrong number of tokens"},
        {"['make', '2']", "['make', 2]", "decimal strings"},
        {"['make', '2']", "['make', '2'], ['spill', '0']", "below 1"},
        {"['make', '2']", "['p', '2']", "no transition"},
        {"['make', '2']", "['make']", "pairs"},
        {"'repeat': '3'", "'repeat': '0'", "below 1"},
        {"'support': 'none'", "'support': 'all'", "may hold tokens"},
        {"'support': 'none'", "'support': 'initial', 'marking': {'key': '1'}", "may hold tokens"},
        {"['key']", "['p']", "not a siphon"},
        {"['key']", "[]", "neither fired nor excluded"},
        {"['waste']", "['p']", "not a trap"},
        {"'trap'", "'siphon'", "not a siphon"},
        {"'trap'", "'magic'", "`rule`"},
        {"'b': '-1'", "'b': '-2'", "lowers the ranking"},
        {"'a': '1', 'b': '-1'", "'a': '0'", "neither fired nor excluded"},
        {0}};
    expect_rejections("make: > p; use: p p >; spill: > waste; open: key > key; both: > a b; back: "
                      "a b >; one: > a",
                      "'command': 'check', 'support': 'none', 'verdict': 'yes', 'cyclic': ['make', "
                      "'use', 'both', 'back'], "
                      "'certificate': {'start': {}, 'run': [{'repeat': '3', 'fire': [['make', "
                      "'2'], ['use', '1'], ['both', '1'], ['back', '1']]}], "
                      "'exclusions': [{'rule': 'siphon', 'places': ['key']}, {'rule': 'trap', "
                      "'places': ['waste']}, "
                      "{'rule': 'ranking', 'weights': {'a': '1', 'b': '-1'}}]}",
                      changes);
}

static void test_repetition_is_checked_at_both_ends(void) {
    static const corruption changes[] = {
        {"'p': '4'", "'p': '3'", "lacks tokens"},
        {"'repeat': '3', 'fire': [['down', '1']]", "'repeat': '1', 'fire': [['down', '4']]",
         "lacks tokens"},
        {"{'repeat': '3', 'fire': [['down', '1']]}, {'repeat': '1', 'fire': [['up', '3']]}", "",
         "empty"},
        {0}};
    expect_rejections(
        "down: p p > p; up: > p",
        "'command': 'marking', 'marking': {'p': '4'}, 'verdict': 'yes', 'certificate': {'run': ["
        "{'repeat': '3', 'fire': [['down', '1']]}, {'repeat': '1', 'fire': [['up', '3']]}]}",
        changes);
}

static const char closure_net[] = "go: p > q; on: q > r; back: r r > p p";
static const char closure_report[] = "'command': 'marking', 'marking': {'p': '1'}, 'verdict': "
                                     "'no', 'certificate': {'exclusions': [], "
                                     "'closure': {'direction': 'forward', 'markings': '2'}}";

static void test_corrupt_closures_are_rejected(void) {
    static const corruption changes[] = {
        {"'2'", "'1'", "more than the stated"},
        {"'2'", "'-1'", "negative"},
        {"'forward'", "'sideways'", "`direction`"},
        {"'exclusions': []", "'exclusions': [{'rule': 'siphon', 'places': ['p', 'q', 'r']}]",
         "may hold tokens"},
        {0}};
    static const corruption cyclic[] = {{"{'p': '1'}", "{'p': '2'}", "holds the marking"}, {0}};
    expect_rejections(closure_net, closure_report, changes);
    expect_rejections("go: p p > q; back: q > p p", closure_report, cyclic);
}

static void test_closure_limit(void) {
    pnc_net *net = parse_net(closure_net);
    pnc_context_set_limit(context, PNC_MAX_CLOSURE, 1);
    verify_text(net, closure_report, &(corruption){"'2'", "'99999999999999999999999'", ""});
    CU_ASSERT(has_failed_with(PNC_LIMIT, "--max-closure"));
    pnc_net_free(net);
}

static void test_corrupt_reversible_reports_are_rejected(void) {
    static const corruption runs[] = {
        {"'target': {'q': '1'}", "'target': {'q': '2'}", "`run` ends"},
        {"[['home', '1']]", "[]", "`back` ends"},
        {"'back'", "'return'", "`back` is missing"},
        {0}};
    static const corruption invariants[] = {{"'q': '1'}}", "'q': '2'}}", "does not separate"},
                                            {"'q': '1'}}", "'q': '3'}}", "changes the invariant"},
                                            {"{'q': '1'}", "{'p': '2'}", "reaches itself"},
                                            {"'origin': 'marking'", "'origin': 'both'", "`origin`"},
                                            {0}};
    static const corruption closures[] = {
        {"'origin': 'target'", "'origin': 'marking'", "holds the marking"}, {0}};
    expect_rejections("go: p > q; home: q > p",
                      "'command': 'reversible', 'marking': {'p': '1'}, 'target': {'q': '1'}, "
                      "'verdict': 'yes', 'certificate': {"
                      "'run': [{'repeat': '1', 'fire': [['go', '1']]}], 'back': [{'repeat': '1', "
                      "'fire': [['home', '1']]}]}",
                      runs);
    expect_rejections("go: p > q; home: q > p",
                      "'command': 'reversible', 'marking': {'p': '2'}, 'target': {'q': '1'}, "
                      "'verdict': 'no', 'certificate': {"
                      "'origin': 'marking', 'exclusions': [], 'invariant': {'p': '1', 'q': '1'}}",
                      invariants);
    expect_rejections("go: p > q",
                      "'command': 'reversible', 'marking': {'p': '1'}, 'target': {'q': '1'}, "
                      "'verdict': 'no', 'certificate': {"
                      "'origin': 'target', 'exclusions': [], 'closure': {'direction': 'forward', "
                      "'markings': '5'}}",
                      closures);
}

static void add_extra_firing(pnc_result *result) {
    pnc_int *count = &result->run.items[0].fire.items[0].value;
    pnc_int_add(count, *count, PNC_INT(1));
}

static void flip_verdict(pnc_result *result) {
    result->verdict = result->verdict == PNC_YES ? PNC_NO : PNC_YES;
}

static bool fail_every_allocation(void) {
    return true;
}

static void fail_checker_allocations(pnc_result *) {
    context->refuses_memory = fail_every_allocation;
}

static void test_rejected_verdict_is_withheld(void) {
    pnc_net *net = parse_net("make: > p; use: p >");
    pnc_marking *target = parse_marking(net, "p=1");
    pnc_result *result = nullptr;
    for (int i = 0; i < 2; i++) {
        context->tamper = i ? flip_verdict : add_extra_firing;
        CU_ASSERT(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_INTERNAL &&
                  !result);
        CU_ASSERT(ask_question(context, net, PNC_ASKS_MARKING, nullptr, nullptr, &result) ==
                      PNC_INTERNAL &&
                  !result);
        CU_ASSERT(ask_question(context, net, PNC_ASKS_TRANSITIONS, nullptr, nullptr, &result) ==
                      PNC_INTERNAL &&
                  !result);
        CU_ASSERT(ask_question(context, net, PNC_ASKS_REVERSIBLE, nullptr, target, &result) ==
                      PNC_INTERNAL &&
                  !result);
        pnc_memory_sink picture = {.context = context};
        CU_ASSERT(draw_classes(context, net, pnc_make_memory_sink(&picture)) == PNC_INTERNAL &&
                  !picture.bytes.count);
    }
    context->tamper = fail_checker_allocations;
    CU_ASSERT(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK && result &&
              pnc_result_verdict(result) == PNC_UNKNOWN);
    context->refuses_memory = nullptr;
    pnc_result_free(result);
    pnc_marking_free(target);
    pnc_net_free(net);
}

static void drop_exclusions(pnc_result *result) {
    result->exclusions.rules.count = 0;
}

static void reverse_markable_rule(pnc_result *result) {
    result->exclusions.rules.items[0] = PNC_MARKABLE + !result->net->colouring.part.direction;
}

static void test_part_requires_markable_rule_first(void) {
    pnc_net *net = nullptr;
    pnc_question *question = nullptr;
    pnc_result *result = nullptr;
    pnc_context_set_unfolding(context, PNC_UNFOLD_IN_PART);
    require_success(pnc_net_read(context,
                                 (pnc_input){.path = SOURCE_ROOT "/models/philosophers.pnml"},
                                 nullptr, &net) == PNC_OK);
    require_success(pnc_question_new(context, net, PNC_ASKS_CHECK, &question) == PNC_OK);
    for (int i = 0; i < 2; i++) {
        context->tamper = i ? drop_exclusions : reverse_markable_rule;
        pnc_ask(context, question, &result);
        CU_ASSERT(has_failed_with(PNC_INTERNAL, "more than the part") && !result);
    }
    pnc_question_free(question);
    pnc_net_free(net);
}

static void test_match_rejects_other_net(void) {
    pnc_net *net = parse_net("t: > p"), *twin = parse_net("t: > p");
    pnc_question *question = nullptr, *other = nullptr;
    pnc_result *result = nullptr;
    require_success(pnc_question_new(context, net, PNC_ASKS_CHECK, &question) == PNC_OK);
    require_success(pnc_question_new(context, twin, PNC_ASKS_CHECK, &other) == PNC_OK);
    require_success(pnc_ask(context, question, &result) == PNC_OK);
    CU_ASSERT_EQUAL(pnc_result_match(context, result, question), PNC_OK);
    pnc_result_match(context, result, other);
    CU_ASSERT(has_failed_with(PNC_INVALID, "another net"));
    pnc_result_free(result);
    pnc_question_free(question);
    pnc_question_free(other);
    pnc_net_free(net);
    pnc_net_free(twin);
}

/* As a program does that was written before subprocesses were read. */
static pnc_status match_closed(const char *start, const char *final) {
    pnc_net *net = nullptr, *closed = nullptr;
    pnc_question *question = nullptr;
    pnc_result *old = nullptr;
    require_success(
        pnc_net_read(
            context,
            make_input(
                "<pnml><net id='n'><place id='i'><initialMarking>1</initialMarking></place><place "
                "id='o'/>"
                "<transition id='sub'/><arc source='i' target='sub'/><arc source='sub' target='o'/>"
                "<page id='sub'><net><place id='i'/><place id='o'/><transition id='x'/>"
                "<place id='clerk'><initialMarking>1</initialMarking></place>"
                "<arc source='i' target='x'/><arc source='x' target='o'/>"
                "<arc source='clerk' target='x'/><arc source='x' "
                "target='clerk'/></net></page></net></pnml>"),
            nullptr, &net) == PNC_OK);
    pnc_marking *from = start ? parse_marking(net, start) : nullptr,
                *to = final ? parse_marking(net, final) : nullptr;
    require_success(pnc_net_close(context, net, from, to, &closed) == PNC_OK);
    require_success(pnc_question_new(context, closed, PNC_ASKS_CHECK, &question) == PNC_OK);
    require_success(
        pnc_result_read(
            context, closed,
            make_input(
                "{\"format\": \"pncycle-report/1\", \"command\": \"check\", \"support\": \"none\", "
                "\"restart\": {\"id\": \"r\", \"takes\": {\"o\": \"1\"}, \"gives\": {\"i\": "
                "\"1\"}}, "
                "\"verdict\": \"no\", \"cyclic\": [], "
                "\"certificate\": {\"start\": {}, \"run\": [], \"exclusions\": []}}"),
            &old) == PNC_OK);
    const pnc_status status = pnc_result_match(context, old, question);
    pnc_result_free(old);
    pnc_question_free(question);
    pnc_marking_free(from);
    pnc_marking_free(to);
    pnc_net_free(closed);
    pnc_net_free(net);
    return status;
}

static void test_match_of_collapsed_subprocesses(void) {
    CU_ASSERT_EQUAL(match_closed(nullptr, nullptr), PNC_OK);
    match_closed(nullptr, "o=1,clerk=1");
    CU_ASSERT(has_failed_with(PNC_REJECTED, "another final marking"));
    match_closed("i=1,clerk=1", nullptr);
    CU_ASSERT(has_failed_with(PNC_REJECTED, "none of its places"));
}

CU_TestInfo verify_tests[] = {TEST(test_corrupt_check_reports_are_rejected),
                              TEST(test_repetition_is_checked_at_both_ends),
                              TEST(test_corrupt_closures_are_rejected),
                              TEST(test_closure_limit),
                              TEST(test_corrupt_reversible_reports_are_rejected),
                              TEST(test_rejected_verdict_is_withheld),
                              TEST(test_part_requires_markable_rule_first),
                              TEST(test_match_rejects_other_net),
                              TEST(test_match_of_collapsed_subprocesses),
                              CU_TEST_INFO_NULL};
