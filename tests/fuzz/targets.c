#include "tests/fuzz/targets.h"

#include "tests/unit/shortcuts.h"

#include "base/io/output.h"
#include "output/result/diagnostics.h"

#include <stdio.h>

#define REQUIRE(condition) require_invariant((condition), #condition, context)

static void require_invariant(bool holds, const char *condition, const pnc_context *context) {
    if (holds)
        return;
    (void)fprintf(stderr, "broken: %s (%s)\n", condition, pnc_context_error(context)->message);
    abort();
}

static pnc_context *start_context(void) {
    pnc_context *context = pnc_context_new();
    pnc_context_set_limit(context, PNC_MAX_SIZE, 1 << 20);
    pnc_context_set_limit(context, PNC_MAX_DIGITS, 200);
    pnc_context_set_limit(context, PNC_MAX_CLOSURE, 1000);
    return context;
}

static pnc_input make_memory_input(const pnc_memory_sink *memory) {
    return (pnc_input){.bytes = memory->bytes.items, .size = memory->bytes.count};
}

/* A result that the library gave must survive being stored, read and verified. */
static void store_and_verify(pnc_context *context, pnc_status status, pnc_result *result) {
    pnc_memory_sink json = {.context = context};
    pnc_result *stored = nullptr;
    REQUIRE(status == PNC_OK);
    pnc_context_set_budget(context, 0, 0);
    for (pnc_format format = PNC_FORMAT_TEXT; format <= PNC_FORMAT_JSON; format++) {
        const pnc_report_options options = {.format = format,
                                            .why = pnc_net_transition_id(result->net, 0)};
        json.bytes.count = 0;
        REQUIRE(pnc_report_result(context, result, &options, pnc_make_memory_sink(&json)) ==
                PNC_OK);
    }
    status = pnc_result_read(context, result->net, make_memory_input(&json), &stored);
    if (status == PNC_OK && (pnc_result_verdict(result) != PNC_UNKNOWN || result->undecided))
        status = pnc_verify(context, stored);
    REQUIRE(status == PNC_OK || status == PNC_LIMIT);
    pnc_result_free(stored);
    pnc_result_free(result);
    pnc_free(json.bytes.items);
}

static void ask_all_questions(pnc_context *context, const pnc_net *net) {
    pnc_result *result = nullptr;
    pnc_marking *empty = nullptr;
    pnc_status status = PNC_OK;
    for (pnc_support support = PNC_SUPPORT_NONE; support <= PNC_SUPPORT_ALL; support++) {
        status = ask_check(context, net, support, false, &result);
        store_and_verify(context, status, result);
    }
    pnc_context_set_budget(context, 0.02, 0);
    status = ask_question(context, net, PNC_ASKS_MARKING, nullptr, nullptr, &result);
    store_and_verify(context, status, result);
    pnc_context_set_budget(context, 0.05, 0);
    status = ask_question(context, net, PNC_ASKS_TRANSITIONS, nullptr, nullptr, &result);
    store_and_verify(context, status, result);
    REQUIRE(pnc_marking_parse(context, net, "", &empty) == PNC_OK);
    pnc_context_set_budget(context, 0.02, 0);
    status = ask_question(context, net, PNC_ASKS_REVERSIBLE, nullptr, empty, &result);
    store_and_verify(context, status, result);
    pnc_context_set_budget(context, 0.02, 0);
    status = ask_question(context, net, PNC_ASKS_HOME, nullptr, nullptr, &result);
    store_and_verify(context, status, result);
    pnc_context_set_budget(context, 0.02, 0);
    status = ask_question(context, net, PNC_ASKS_SOUND, nullptr, empty, &result);
    if (status != PNC_INVALID)
        store_and_verify(context, status, result);
    pnc_marking_free(empty);
}

/* Annotating twice is annotating once, and stripping gives what stripping the input gives. */
static void annotate_and_strip(pnc_context *context, pnc_input input) {
    const unsigned add = PNC_WITH_FILL | PNC_WITH_LABELS, strip = 0;
    pnc_memory_sink files[4] = {
        {.context = context}, {.context = context}, {.context = context}, {.context = context}};
    const pnc_status status = annotate_input(context, input, add, pnc_make_memory_sink(&files[0]));
    REQUIRE(status != PNC_INTERNAL);
    if (status == PNC_OK &&
        annotate_input(context, input, strip, pnc_make_memory_sink(&files[3])) == PNC_OK) {
        REQUIRE(annotate_input(context, make_memory_input(&files[0]), add,
                               pnc_make_memory_sink(&files[1])) == PNC_OK);
        REQUIRE(annotate_input(context, make_memory_input(&files[0]), strip,
                               pnc_make_memory_sink(&files[2])) == PNC_OK);
        for (size_t i = 0; i < 4; i += 2)
            REQUIRE(files[i].bytes.count == files[i + 1].bytes.count &&
                    memcmp(files[i].bytes.items, files[i + 1].bytes.items, files[i].bytes.count) ==
                        0);
    }
    for (size_t i = 0; i < 4; i++)
        pnc_free(files[i].bytes.items);
}

void fuzz_pnml(pnc_input input) {
    pnc_context *context = start_context();
    pnc_net *net = nullptr;
    const pnc_status status = pnc_net_read(
        context, input, &(pnc_read_options){.underlying = true, .positions = true}, &net);
    REQUIRE(status != PNC_INTERNAL && (status == PNC_OK) == (net != nullptr));
    if (net && pnc_count_arcs(net) < 500) {
        ask_all_questions(context, net);
        annotate_and_strip(context, input);
    }
    pnc_net_free(net);
    pnc_context_free(context);
}

/* Whatever the checker accepts must be the answer that the solver gives. */
static void compare_with_solver(pnc_context *context, const pnc_result *claimed) {
    const pnc_net *net = claimed->net;
    pnc_question question = claimed->question;
    pnc_result *truth = nullptr;
    if (!pnc_has_target(claimed))
        question.targets = (pnc_matrix){0};
    question.marking_source = PNC_GIVEN;
    if (question.kind == PNC_ASKS_SOUND && net->open)
        return; /* only a report can state that question */
    pnc_context_set_budget(context, 0.02, 0);
    REQUIRE(pnc_ask(context, &question, &truth) == PNC_OK);
    REQUIRE(truth->verdict == PNC_UNKNOWN || claimed->verdict == PNC_UNKNOWN ||
            truth->verdict == claimed->verdict);
    /* Without the whole set there are only witnesses, which may fire different transitions. */
    for (size_t t = 0; truth->cyclic && truth->verdict != PNC_UNKNOWN && t < net->transitions; t++)
        REQUIRE(pnc_result_status(truth, t) == PNC_UNDECIDED ||
                pnc_result_status(claimed, t) == PNC_UNDECIDED ||
                (pnc_result_status(truth, t) == PNC_CYCLIC) ==
                    (pnc_result_status(claimed, t) == PNC_CYCLIC));
    pnc_result_free(truth);
}

/* The result if the report is accepted, and otherwise nullptr. */
static pnc_result *is_accepted(pnc_context *context, const pnc_net *net, pnc_input input) {
    pnc_result *result = nullptr;
    REQUIRE(pnc_result_read(context, net, input, &result) != PNC_INTERNAL);
    if (result && pnc_verify(context, result) == PNC_OK)
        return result;
    pnc_result_free(result);
    return nullptr;
}

static void verify_against(const char *model, pnc_input input) {
    pnc_context *context = start_context();
    pnc_net *net = nullptr;
    pnc_marking *marking = nullptr;
    REQUIRE(pnc_net_read(context, (pnc_input){.path = model}, nullptr, &net) == PNC_OK);
    REQUIRE(pnc_marking_read(context, net, input, &marking) != PNC_INTERNAL);
    pnc_result *result = is_accepted(context, net, input);
    if (result) {
        pnc_memory_sink text = {.context = context};
        for (size_t t = 0; t < result->net->transitions; t++)
            REQUIRE(pnc_report_result(
                        context, result,
                        &(pnc_report_options){.why = pnc_net_transition_id(result->net, t)},
                        pnc_make_memory_sink(&text)) == PNC_OK);
        pnc_free(text.bytes.items);
        compare_with_solver(context, result);
    }
    pnc_marking_free(marking);
    pnc_result_free(result);
    pnc_net_free(net);
    pnc_context_free(context);
}

/* What a part proves of a net that is too large to unfold must hold for the whole. */
static void verify_in_part(const char *model, pnc_input input) {
    pnc_context *context = start_context();
    pnc_net *full = nullptr, *folded = nullptr;
    REQUIRE(pnc_net_read(context, (pnc_input){.path = model}, nullptr, &full) == PNC_OK);
    pnc_context_set_unfolding(context, PNC_UNFOLD_AS_NEEDED);
    pnc_context_set_max_arcs(context, pnc_count_arcs(full) / 2);
    REQUIRE(pnc_net_read(context, (pnc_input){.path = model}, nullptr, &folded) == PNC_OK);
    REQUIRE(pnc_net_is_folded(folded));
    pnc_result *of_part = is_accepted(context, folded, input);
    if (of_part && pnc_net_is_part(of_part->net)) {
        pnc_result *of_whole = is_accepted(context, full, input);
        REQUIRE(of_whole);
        pnc_result_free(of_whole);
    }
    pnc_result_free(of_part);
    pnc_net_free(folded);
    pnc_net_free(full);
    pnc_context_free(context);
}

void fuzz_report(pnc_input input) {
    verify_in_part(SOURCE_ROOT "/tests/fuzz/lanes.pnml", input);
    verify_against(SOURCE_ROOT "/models/workshop.pnml", input);
    verify_against(SOURCE_ROOT "/tests/fuzz/knot.pnml", input);
}

/* What is written must read back as a net of the same size. */
static void write_and_read(pnc_context *context, pnc_status status, pnc_net *net) {
    pnc_memory_sink pnml = {.context = context};
    pnc_net *again = nullptr;
    REQUIRE(status != PNC_INTERNAL && (status == PNC_OK) == (net != nullptr));
    if (!net)
        return;
    pnc_context_set_limit(context, PNC_MAX_SIZE, UINT64_MAX);
    REQUIRE(pnc_net_write(context, net, pnc_make_memory_sink(&pnml)) == PNC_OK);
    REQUIRE(pnc_net_read(context, make_memory_input(&pnml), nullptr, &again) == PNC_OK);
    REQUIRE(again->places == net->places && again->transitions == net->transitions &&
            pnc_count_arcs(again) == pnc_count_arcs(net));
    pnc_result *result = nullptr;
    REQUIRE(ask_check(context, net, PNC_SUPPORT_NONE, false, &result) == PNC_OK);
    if (net->is_automaton && result->verdict == PNC_YES)
        REQUIRE(pnc_dag_example(context, result, pnc_make_memory_sink(&pnml)) == PNC_OK);
    store_and_verify(context, PNC_OK, result);
    pnc_net_free(again);
    pnc_net_free(net);
    pnc_free(pnml.bytes.items);
}

/* As --formula and as a property file. What parses is also asked, which checks its answer. */
static void fuzz_properties(pnc_input input) {
    pnc_context *context = start_context();
    pnc_net *net = nullptr;
    char text[512] = "";
    if (input.bytes)
        memcpy(text, input.bytes, input.size < sizeof text ? input.size : sizeof text - 1);
    for (int is_file = 0;
         is_file < 2 &&
         (net || pnc_net_read(context, (pnc_input){.path = SOURCE_ROOT "/models/mutex.pnml"},
                              nullptr, &net) == PNC_OK);
         is_file++) {
        pnc_question *question = nullptr;
        pnc_result *result = nullptr;
        if (pnc_question_new(context, net, PNC_ASKS_QUERY, &question) == PNC_OK &&
            (is_file ? pnc_question_read_properties(context, question, input)
                     : pnc_question_add_formula(context, question, text)) == PNC_OK &&
            pnc_ask(context, question, &result) == PNC_INTERNAL)
            abort();
        pnc_result_free(result);
        pnc_question_free(question);
    }
    pnc_net_free(net);
    pnc_context_free(context);
}

void fuzz_text(pnc_input input) {
    fuzz_properties(input);
    for (int dag = 0; dag < 2; dag++) {
        pnc_context *context = start_context();
        pnc_net *net = nullptr;
        const pnc_status status =
            (dag ? pnc_translate_dag : pnc_translate_grammar)(context, input, &net);
        write_and_read(context, status, net);
        pnc_context_free(context);
    }
}

/* A part must give the whole's answer, under the whole's ids. */
static void compare_part(pnc_context *context, pnc_input input, const pnc_net *full) {
    pnc_net *nets[2] = {(pnc_net *)full, nullptr};
    pnc_result *results[2] = {nullptr, nullptr};
    pnc_context_set_unfolding(context, PNC_UNFOLD_IN_PART);
    pnc_context_set_budget(context, 0.2, 1 << 26);
    REQUIRE(pnc_net_read(context, input, nullptr, &nets[1]) != PNC_INTERNAL);
    pnc_context_set_unfolding(context, PNC_UNFOLD_AT_ONCE);
    for (size_t i = 0; nets[1] && i < 2; i++) {
        const pnc_question question = {.net = nets[i],
                                       .support = PNC_SUPPORT_INITIAL,
                                       .marking = nets[i]->initial,
                                       .marking_source = PNC_FROM_MODEL};
        REQUIRE(pnc_ask(context, &question, &results[i]) != PNC_INTERNAL);
    }
    for (uint32_t t = 0; results[0] && results[1] && results[0]->cyclic && results[1]->cyclic &&
                         t < full->transitions;
         t++) {
        const char *id = pnc_get_id(full, PNC_TRANSITION, t);
        const uint32_t copy = pnc_find_node(results[1]->net, PNC_TRANSITION, id, strlen(id));
        REQUIRE(results[0]->cyclic[t] == (copy != PNC_NONE && results[1]->cyclic[copy]));
    }
    pnc_result_free(results[0]);
    pnc_result_free(results[1]);
    pnc_net_free(nets[1]);
}

void fuzz_coloured(pnc_input input) {
    pnc_context *context = start_context();
    pnc_net *net = nullptr, *skeleton = nullptr;
    pnc_context_set_max_arcs(context, 2000);
    pnc_context_set_budget(context, 0.1, 1 << 26);
    const pnc_status status = pnc_net_read(context, input, nullptr, &net);
    pnc_context_set_budget(context, 0.1, 1 << 26);
    REQUIRE(pnc_net_read(context, input, &(pnc_read_options){.underlying = true}, &skeleton) !=
            PNC_INTERNAL);
    for (uint32_t t = 0; net && skeleton && net->colouring.coloured_net && t < net->transitions;
         t++)
        for (pnc_direction side = PNC_FORWARD; side <= PNC_BACKWARD; side++) {
            pnc_vector counted = {0};
            PNC_EACH (arc, pnc_get_preset(net, side, t))
                REQUIRE(pnc_vector_push(context, &counted,
                                        pnc_get_coloured_node(net, PNC_PLACE, arc->index),
                                        arc->value));
            pnc_vector_normalise(&counted, 0);
            REQUIRE(pnc_span_equal(
                pnc_get_span(&counted),
                pnc_get_preset(skeleton, side, pnc_get_coloured_node(net, PNC_TRANSITION, t))));
            pnc_vector_free(&counted);
        }
    if (net && net->colouring.coloured_net)
        compare_part(context, input, net);
    pnc_context_set_budget(context, 0, 0);
    pnc_context_set_limit(context, PNC_MAX_DIGITS, UINT32_MAX);
    if (net && net->places + net->transitions > 2000)
        pnc_net_free(net);
    else
        write_and_read(context, status, net);
    pnc_net_free(skeleton);
    pnc_context_free(context);
}
