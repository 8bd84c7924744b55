/* Fails each allocation of the library's own in turn. Under ASan this also shows that none leaks.
 */
#include "tests/unit/support.h"

#include "linear/interior/interior.h"
#include "linear/simplex.h"
#include "questions/cyclicity/portfolio.h"
#include "search/tuning.h"
#include "tests/fuzz/targets.h"

#include <glob.h>
#include <stdio.h>

#define MODEL(name) ((pnc_input){.path = SOURCE_ROOT "/models/" name})

static size_t countdown;

static bool fail_nth_allocation(void) {
    return !countdown--;
}

static bool discard_output(void *, const void *, size_t) {
    return true;
}

static bool accept_any_file(void *, const char *) {
    return true;
}

static void ignore_item(void *, pnc_item, size_t, const char *) {
}

static const pnc_sink nowhere = {discard_output, nullptr};

/* Writes, reads back, verifies and frees a result. `unknown` counts as the failure it stands for.
 */
static bool exercise_result(pnc_status status, pnc_result **result) {
    pnc_memory_sink json = {.context = context};
    pnc_result *stored = nullptr;
    pnc_report_options options = {.why = status == PNC_OK ? pnc_net_transition_id((*result)->net, 0)
                                                          : nullptr};
    bool ok = status == PNC_OK && pnc_result_verdict(*result) != PNC_UNKNOWN &&
              pnc_report_result(context, *result, &options, nowhere) == PNC_OK &&
              pnc_result_certificate(context, *result, ignore_item, nullptr) == PNC_OK;
    options.format = PNC_FORMAT_JSON;
    ok = ok &&
         pnc_report_result(context, *result, &options, pnc_make_memory_sink(&json)) == PNC_OK &&
         pnc_result_read(context, pnc_net_as_read((*result)->net), make_input(json.bytes.items),
                         &stored) == PNC_OK &&
         pnc_verify(context, stored) == PNC_OK;
    pnc_result_free(stored);
    pnc_result_free(*result);
    *result = nullptr;
    pnc_free(json.bytes.items);
    return ok;
}

static bool read_and_check(void) {
    pnc_net *net = nullptr;
    pnc_result *result = nullptr;
    const bool ok =
        pnc_net_read(context, MODEL("rounds.pnml"), &(pnc_read_options){.positions = true}, &net) ==
            PNC_OK &&
        exercise_result(ask_check(context, net, PNC_SUPPORT_NONE, true, &result), &result) &&
        draw_classes(context, net, nowhere) == PNC_OK;
    pnc_net_free(net);
    return ok;
}

/* Dense enough to resist elimination. With large weights it needs the interior method; with equal
 * ones it is folded. */
static bool solve_programs(bool symmetric) {
    const unsigned size = symmetric ? 70 : 6;
    pnc_builder *builder = nullptr;
    pnc_net *net = nullptr;
    pnc_result *result = nullptr;
    context->methods[PNC_LP_SOLVE].is_disabled = !symmetric;
    bool ok = pnc_builder_new(context, "dense", &builder) == PNC_OK;
    for (unsigned i = 0; ok && i < 3 * size; i++) {
        char id[16], end[16], weight[32];
        (void)snprintf(id, sizeof id, "t%u", i);
        (void)snprintf(end, sizeof end, "p%u", i);
        ok = pnc_builder_transition(context, builder, id, nullptr) == PNC_OK &&
             (i >= size || pnc_builder_place(context, builder, end, nullptr, nullptr) == PNC_OK);
        for (unsigned k = 0; ok && k < 4; k++) {
            (void)snprintf(end, sizeof end, "p%u", (i + k + k / 3 * (i / size)) % size);
            (void)snprintf(
                weight, sizeof weight, "%u",
                symmetric ? 1 : 1000000 * (1 + (i * i + k / 2) % 7) + (k == 3 && i % 5 == 0));
            ok = pnc_builder_arc(context, builder, k % 2 ? id : end, k % 2 ? end : id, weight) ==
                 PNC_OK;
        }
    }
    ok = ok && pnc_builder_finish(context, builder, &net) == PNC_OK &&
         ask_check(context, net, PNC_SUPPORT_ALL, false, &result) == PNC_OK &&
         pnc_result_verdict(result) != PNC_UNKNOWN;
    pnc_result_free(result);
    pnc_builder_free(builder);
    pnc_net_free(net);
    return ok;
}

static bool solve_by_interior_method(void) {
    return solve_programs(false);
}

static bool solve_by_folding(void) {
    return solve_programs(true);
}

static bool solve_by_pivots_and_with_more_bits(void) {
    pnc_net *net = nullptr;
    if (pnc_net_read(context, MODEL("rounds.pnml"), nullptr, &net) != PNC_OK)
        return false;
    const pnc_system system = {net->change, net->places, nullptr};
    pnc_interior interior = {context, .original = &system};
    pnc_cone cone = {0};
    bool is_pivoted = false, is_rounded = false;
    const bool ok = pnc_cone_init(context, &system, &cone) &&
                    pnc_solve_by_pivots(context, &system, &cone, &is_pivoted) &&
                    pnc_interior_solve(&interior, 128, &cone, &is_rounded);
    pnc_interior_free(&interior);
    pnc_cone_free(&cone);
    pnc_net_free(net);
    return ok && is_pivoted && is_rounded;
}

static bool run_search(void) {
    pnc_net *net = nullptr, *lossy = nullptr;
    pnc_marking *near = nullptr, *far = nullptr;
    pnc_result *result = nullptr;
    const bool ok =
        pnc_net_read(context, MODEL("quorum.pnml"), nullptr, &net) == PNC_OK &&
        pnc_marking_parse(context, net, "home=3", &near) == PNC_OK &&
        pnc_marking_read(context, net, make_input("{\"meeting\": 1}"), &far) == PNC_OK &&
        exercise_result(ask_question(context, net, PNC_ASKS_MARKING, nullptr, nullptr, &result),
                        &result) &&
        exercise_result(ask_question(context, net, PNC_ASKS_REVERSIBLE, near, far, &result),
                        &result) &&
        exercise_result(ask_question(context, net, PNC_ASKS_REVERSIBLE, nullptr, far, &result),
                        &result) &&
        pnc_reduce(context, net, &(pnc_reduce_options){.each = true}, accept_any_file, nowhere) ==
            PNC_OK &&
        pnc_translate_lossy(context, net, nullptr, far, &lossy) == PNC_OK;
    pnc_marking_free(near);
    pnc_marking_free(far);
    pnc_net_free(lossy);
    pnc_net_free(net);
    return ok;
}

static bool solve_state_equation(void) {
    pnc_net *net = nullptr;
    pnc_result *result = nullptr;
    const bool ok =
        pnc_net_read(context, MODEL("batch.pnml"), nullptr, &net) == PNC_OK &&
        exercise_result(ask_question(context, net, PNC_ASKS_MARKING, nullptr, nullptr, &result),
                        &result);
    pnc_net_free(net);
    return ok;
}

/* The late methods, each without the one that would leave it no work. */
static bool run_cyclicity_portfolio(void) {
    static const pnc_method without[][2] = {{PNC_UNFOLDING, PNC_UNFOLDING},
                                            {PNC_TOUR, PNC_BACKWARD_SEARCH}};
    pnc_net *net = nullptr;
    pnc_result *result = nullptr;
    bool ok = pnc_net_read(context, (pnc_input){.path = SOURCE_ROOT "/tests/fuzz/knot.pnml"},
                           nullptr, &net) == PNC_OK;
    for (size_t i = 0; ok && i < PNC_LENGTH(without); i++) {
        for (pnc_method m = 0; m < PNC_METHOD_COUNT; m++)
            context->methods[m].is_disabled = m == without[i][0] || m == without[i][1] ||
                                              m == PNC_SEARCH || m == PNC_STATE_EQUATION ||
                                              m == PNC_FLOW;
        pnc_begin_call(context);
        ok = pnc_result_start(
            context,
            &(pnc_question){.net = net, .kind = PNC_ASKS_TRANSITIONS, .marking = net->initial},
            &result);
        pnc_solver_state solver_state = {.context = context, .result = result};
        ok = ok && pnc_run_solver(&solver_state);
        pnc_solver_state_free(&solver_state);
        pnc_result_free(result);
        result = nullptr;
    }
    memset(context->methods, 0, sizeof context->methods);
    ok = ok &&
         pnc_result_read(context, net, (pnc_input){.path = SOURCE_ROOT "/tests/fuzz/knot.json"},
                         &result) == PNC_OK &&
         pnc_verify(context, result) == PNC_OK && exercise_result(PNC_OK, &result);
    pnc_result_free(result);
    pnc_net_free(net);
    return ok;
}

static bool run_soundness_portfolio(void) {
    pnc_net *net = nullptr;
    pnc_marking *paid = nullptr;
    pnc_result *result = nullptr;
    bool ok = pnc_net_read(context, MODEL("orders.pnml"), nullptr, &net) == PNC_OK &&
              pnc_marking_parse(context, net, "paid=1,unpacked=1", &paid) == PNC_OK &&
              exercise_result(ask_question(context, net, PNC_ASKS_SOUND, paid, nullptr, &result),
                              &result) &&
              ask_question(context, net, PNC_ASKS_SOUND, nullptr, nullptr, &result) == PNC_OK;
    /* A no is kept when only its explanation fails. */
    if (ok && pnc_result_verdict(result) == PNC_NO && countdown > SIZE_MAX / 2 &&
        result->diagnostics->diagnosis.fault_candidates.count)
        ok = PNC_FAIL(context, PNC_EXHAUSTED, 0, "memory");
    ok = ok && exercise_result(PNC_OK, &result);
    pnc_result_free(result);
    pnc_marking_free(paid);
    pnc_net_free(net);
    return ok;
}

/* Without a diagnosis, whose failure would be forgiven. */
static bool ask_about_cases(const char *marking, const char *final) {
    pnc_net *net = nullptr;
    pnc_marking *start = nullptr, *end = nullptr;
    pnc_question *question = nullptr;
    pnc_result *result = nullptr;
    bool ok = pnc_net_read(context, MODEL("copyshop.pnml"), nullptr, &net) == PNC_OK &&
              pnc_marking_parse(context, net, marking, &start) == PNC_OK &&
              pnc_marking_parse(context, net, final, &end) == PNC_OK &&
              pnc_question_new(context, net, PNC_ASKS_SOUND, &question) == PNC_OK &&
              pnc_question_set_marking(context, question, start) == PNC_OK &&
              pnc_question_add_target(context, question, end) == PNC_OK &&
              pnc_question_set_cases(context, question, "any") == PNC_OK;
    if (ok)
        pnc_question_set_diagnosis(question, false);
    ok = ok && pnc_ask(context, question, &result) == PNC_OK;
    /* Some failures only leave steps undecided, or more cases than are needed. */
    if (ok && countdown > SIZE_MAX / 2)
        ok = PNC_FAIL(context, PNC_EXHAUSTED, 0, "memory");
    ok = ok && exercise_result(PNC_OK, &result);
    pnc_result_free(result);
    pnc_question_free(question);
    pnc_marking_free(start);
    pnc_marking_free(end);
    pnc_net_free(net);
    return ok;
}

static bool prove_any_cases(void) {
    return ask_about_cases("job=1,cutter=1", "delivered=1,cutter=1");
}

static bool ask_about_tokens(const pnc_net *net, pnc_question_kind kind, const char *formula) {
    pnc_question *question = nullptr;
    pnc_result *result = nullptr;
    bool ok = pnc_question_new(context, net, kind, &question) == PNC_OK &&
              (!formula || pnc_question_add_formula(context, question, formula) == PNC_OK) &&
              pnc_ask(context, question, &result) == PNC_OK;
    if (ok && countdown > SIZE_MAX / 2)
        ok = PNC_FAIL(context, PNC_EXHAUSTED, 0, "memory");
    ok = ok && pnc_report_result(context, result, &(pnc_report_options){.format = PNC_FORMAT_JSON},
                                 (pnc_sink){discard_output, nullptr}) == PNC_OK;
    pnc_result_free(result);
    pnc_question_free(question);
    return ok;
}

static bool ask_properties(void) {
    pnc_net *net = nullptr;
    bool ok = pnc_net_read(context, MODEL("mutex.pnml"), nullptr, &net) == PNC_OK &&
              ask_about_tokens(net, PNC_ASKS_BOUNDED, nullptr) &&
              ask_about_tokens(net, PNC_ASKS_STABLE, nullptr);
    context->methods[PNC_ENUMERATION].is_disabled = true;
    ok = ok && ask_about_tokens(net, PNC_ASKS_BOUNDED, nullptr) &&
         ask_about_tokens(net, PNC_ASKS_QUERY, "MAX(busy1 + busy2)") &&
         ask_about_tokens(net, PNC_ASKS_QUERY, "EF enabled(leave1) and busy2 = 1");
    context->methods[PNC_ENUMERATION].is_disabled = false;
    pnc_net_free(net);
    return ok;
}

static bool ask_contest_questions(void) {
    pnc_net *net = nullptr;
    bool ok = pnc_net_read(context, MODEL("copyshop.pnml"), nullptr, &net) == PNC_OK;
    for (pnc_question_kind kind = PNC_ASKS_DEADLOCK; ok && kind <= PNC_ASKS_QUASI_LIVE; kind++) {
        pnc_result *result = nullptr;
        ok = pnc_ask(context, &(pnc_question){.net = net, .kind = kind, .marking = net->initial},
                     &result) == PNC_OK;
        if (ok && countdown > SIZE_MAX / 2)
            ok = PNC_FAIL(context, PNC_EXHAUSTED, 0, "memory");
        ok = ok && exercise_result(PNC_OK, &result);
        pnc_result_free(result);
    }
    pnc_net_free(net);
    return ok;
}

static bool unfold_in_part(void) {
    pnc_net *net = nullptr;
    pnc_result *result = nullptr;
    pnc_context_set_unfolding(context, PNC_UNFOLD_IN_PART);
    const bool ok =
        pnc_net_read(context, MODEL("philosophers.pnml"), nullptr, &net) == PNC_OK &&
        exercise_result(ask_question(context, net, PNC_ASKS_MARKING, nullptr, nullptr, &result),
                        &result) &&
        exercise_result(ask_check(context, net, PNC_SUPPORT_INITIAL, false, &result), &result);
    pnc_context_set_unfolding(context, PNC_UNFOLD_AT_ONCE);
    pnc_net_free(net);
    return ok;
}

static bool annotate_model(void) {
    const pnc_input input = {.path = SOURCE_ROOT "/tests/dialects/fills-of-every-kind.pnml"};
    pnc_memory_sink once = {.context = context};
    pnc_compressor *compressor = nullptr;
    pnc_sink compressed;
    if (pnc_compressor_new(context, "gzip", pnc_make_memory_sink(&once), &compressor,
                           &compressed) != PNC_OK)
        return false;
    (void)annotate_input(context, input, PNC_WITH_FILL | PNC_WITH_LABELS, compressed);
    const bool ok =
        pnc_compressor_finish(compressor) == PNC_OK &&
        annotate_input(context, (pnc_input){.bytes = once.bytes.items, .size = once.bytes.count},
                       PNC_WITH_FILL, nowhere) == PNC_OK;
    pnc_free(once.bytes.items);
    return ok;
}

static bool repair_subprocess(void) {
    const pnc_input input = {.path = SOURCE_ROOT "/tests/fuzz/subprocess.pnml"};
    pnc_document *document = nullptr;
    const pnc_net *net = nullptr;
    pnc_result *result = nullptr;
    bool ok = pnc_document_read(context, input, &document) == PNC_OK &&
              pnc_document_net(context, document, nullptr, &net) == PNC_OK &&
              ask_question(context, net, PNC_ASKS_SOUND, nullptr, nullptr, &result) == PNC_OK;
    if (ok && countdown > SIZE_MAX / 2)
        ok = PNC_FAIL(context, PNC_EXHAUSTED, 0, "memory");
    ok = ok && pnc_document_write_repaired(context, document, result, nowhere) == PNC_OK &&
         exercise_result(PNC_OK, &result);
    pnc_result_free(result);
    pnc_document_free(document);
    return ok;
}

static bool translate_inputs(void) {
    pnc_net *grammar = nullptr, *automaton = nullptr;
    pnc_result *result = nullptr;
    const bool ok = pnc_translate_grammar(context, MODEL("nullable.cfg"), &grammar) == PNC_OK &&
                    pnc_net_write(context, grammar, nowhere) == PNC_OK &&
                    pnc_translate_dag(context, MODEL("diamond.dag"), &automaton) == PNC_OK &&
                    ask_check(context, automaton, PNC_SUPPORT_NONE, false, &result) == PNC_OK &&
                    pnc_result_verdict(result) == PNC_YES &&
                    pnc_dag_example(context, result, nowhere) == PNC_OK &&
                    exercise_result(PNC_OK, &result);
    pnc_result_free(result);
    pnc_net_free(grammar);
    pnc_net_free(automaton);
    return ok;
}

static void test_allocation_failures(void) {
    static bool (*const scenarios[])(void) = {read_and_check,
                                              solve_by_interior_method,
                                              solve_by_folding,
                                              run_search,
                                              solve_state_equation,
                                              run_cyclicity_portfolio,
                                              run_soundness_portfolio,
                                              prove_any_cases,
                                              ask_contest_questions,
                                              ask_properties,
                                              unfold_in_part,
                                              annotate_model,
                                              repair_subprocess,
                                              translate_inputs,
                                              solve_by_pivots_and_with_more_bits};
    context->refuses_memory = fail_nth_allocation;
    for (size_t i = 0; i < PNC_LENGTH(scenarios); i++)
        for (size_t allowed = 0;; allowed++) {
            countdown = allowed;
            const bool ok = scenarios[i]();
            if (countdown <= allowed) {
                CU_ASSERT(ok && allowed > 50);
                break;
            }
            CU_ASSERT(!ok && has_failed_with(PNC_EXHAUSTED, "memory"));
        }
}

/* A target aborts if what a file once found comes back. */
static void test_fuzzing_regressions(void) {
    glob_t found;
    CU_ASSERT_FATAL(glob(SOURCE_ROOT "/tests/fuzz/findings/*", 0, nullptr, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const pnc_input input = {.path = found.gl_pathv[i]};
        fuzz_pnml(input);
        fuzz_report(input);
        fuzz_text(input);
        fuzz_coloured(input);
    }
    globfree(&found);
}

CU_TestInfo failure_tests[] = {TEST(test_allocation_failures), TEST(test_fuzzing_regressions),
                               CU_TEST_INFO_NULL};
