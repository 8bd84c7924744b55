#include "tests/unit/support.h"

#include "core/reductions/tokens.h"
#include "questions/dag/dag.h"

static void test_token_kinds_and_columns(void) {
    static const struct {
        const char *text;
        pnc_token_kind kind;
        uint32_t line, column;
    } expected[] = {{"Σ'", PNC_TOKEN_SYMBOL, 1, 1},  {"→", PNC_TOKEN_ARROW, 1, 3},
                    {"#'x", PNC_TOKEN_QUOTED, 1, 5}, {"|", PNC_TOKEN_PUNCTUATION, 1, 11},
                    {"", PNC_TOKEN_LINE_END, 1, 13}, {"a-b", PNC_TOKEN_SYMBOL, 2, 1},
                    {"->", PNC_TOKEN_ARROW, 2, 4},   {"\\", PNC_TOKEN_QUOTED, 2, 6},
                    {"", PNC_TOKEN_LINE_END, 2, 9},  {"", PNC_TOKEN_FILE_END, 2, 9}};
    pnc_tokens tokens = {0};
    require_success(pnc_tokens_open(
        context, make_input("\xEF\xBB\xBFΣ'→\t'#\\'x'| # \xFF\r\na-b->'\\'"), "|", &tokens));
    for (size_t i = 0; i < PNC_LENGTH(expected); i++) {
        CU_ASSERT(pnc_token_is(&tokens, expected[i].kind, expected[i].text));
        CU_ASSERT(tokens.line == expected[i].line && tokens.column == expected[i].column);
        require_success(pnc_tokens_next(&tokens));
    }
    pnc_tokens_close(&tokens);
}

static void test_syntax_error_positions(void) {
    static const struct {
        const char *text, *complaint;
        unsigned long line, column;
    } mistakes[] = {{"{} -a-> {p}\n{p q} -b-> {}", "',' or '}'", 2, 4},
                    {"{p,} -a-> {}", "a state", 1, 4},
                    {"{} -> {}", "a label", 1, 4},
                    {"{} -a {}", "'->'", 1, 7},
                    {"{} -a-> {é", "line ends", 1, 11},
                    {"{} -a-> {} {}", "end of the line", 1, 12},
                    {"{\xE9} -a-> {}", "not UTF-8", 1, 2},
                    {"S A", "'->'", 1, 3},
                    {"S -> 'a", "never closed", 1, 6},
                    {"S -> A -> B", "a symbol", 1, 8},
                    {"S -> A\n'a' -> B", "a nonterminal", 2, 1},
                    {"S -> \033", "U+001B", 1, 6}};
    for (size_t i = 0; i < PNC_LENGTH(mistakes); i++) {
        pnc_net *net = nullptr;
        (mistakes[i].text[0] == '{' ? pnc_translate_dag : pnc_translate_grammar)(
            context, make_input(mistakes[i].text), &net);
        CU_ASSERT(has_failed_with(PNC_MALFORMED, mistakes[i].complaint));
        CU_ASSERT(pnc_context_error(context)->line == mistakes[i].line &&
                  pnc_context_error(context)->column == mistakes[i].column);
    }
}

static void test_rules_with_distinct_labels(void) {
    pnc_net *net = nullptr;
    require_success(pnc_translate_dag(context, make_input("{} -a-> {r1}\n{} -b-> {r1}"), &net) ==
                    PNC_OK);
    CU_ASSERT(net->transitions == 2 && net->places == 1);
    CU_ASSERT_STRING_EQUAL(pnc_get_label(net, PNC_TRANSITION, transition(net, "r2")), "b");
    CU_ASSERT_STRING_EQUAL(pnc_get_label(net, PNC_PLACE, 0), "r1");
    pnc_net_free(net);
}

static void test_productions_with_terminals_are_omitted(void) {
    pnc_net *net = nullptr;
    require_success(pnc_translate_grammar(context, make_input("S -> 'a' S | S S\n  |"), &net) ==
                    PNC_OK);
    CU_ASSERT_STRING_EQUAL(get_ids(net, PNC_TRANSITION, (bool[]){true, true, true}), "start r2 r3");
    pnc_net_free(net);
}

static void test_dag_component_and_check(void) {
    pnc_net *net = parse_net("root: > p q; leaf: p q >");
    pnc_run run = {0};
    pnc_dag dag = {0};
    require_success(pnc_run_phase(context, &run, PNC_INT(3)) &&
                    pnc_run_fire(context, &run, 0, PNC_INT(1)) &&
                    pnc_run_fire(context, &run, 1, PNC_INT(1)));
    CU_ASSERT_FATAL(pnc_dag_build(context, net, &run, &dag) && dag.rules.count == 2 &&
                    dag.edges.count == 2);
    CU_ASSERT(pnc_dag_check(context, net, &dag));
    dag.edges.items[0].state = dag.edges.items[1].state;
    CU_ASSERT(!pnc_dag_check(context, net, &dag) &&
              has_failed_with(PNC_INTERNAL, "not an accepted"));
    pnc_dag_free(&dag);
    pnc_run_free(&run);
    pnc_net_free(net);
}

CU_TestInfo translate_tests[] = {
    TEST(test_token_kinds_and_columns),    TEST(test_syntax_error_positions),
    TEST(test_rules_with_distinct_labels), TEST(test_productions_with_terminals_are_omitted),
    TEST(test_dag_component_and_check),    CU_TEST_INFO_NULL};
