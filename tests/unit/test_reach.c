#include "tests/unit/support.h"

#include "core/reductions/instances.h"
#include "output/result/diagnostics.h"
#include "search/best_first/novelty.h"
#include "search/best_first/search.h"
#include "search/covering_walk.h"
#include "search/frontier.h"
#include "search/state_equation.h"
#include "search/unfolding/complete.h"
#include "search/unfolding/lattice.h"

#include <stdio.h>

static const bool nothing_gone[16];

static void test_instance_per_enabled_transition(void) {
    pnc_net *net = parse_net("p=2; one: p > q; three: p p p >; free: > q; other: q >");
    pnc_marking *expected = parse_marking(net, "p=1,q=1");
    pnc_indices instances = {0};
    pnc_vector y = {0};
    require_success(pnc_list_instances(context, net, PNC_FORWARD, pnc_get_span(&net->initial),
                                       nullptr, &instances));
    CU_ASSERT(instances.count == 2 && instances.items[0] == 0 && instances.items[1] == 2);
    require_success(pnc_compute_successor(context, net, pnc_get_span(&net->initial), 0, &y));
    CU_ASSERT(pnc_span_equal(pnc_get_span(&y), pnc_get_span(&expected->tokens)));
    pnc_free(instances.items);
    pnc_vector_free(&y);
    pnc_marking_free(expected);
    pnc_net_free(net);
}

static void test_frontier_order(void) {
    static const float priorities[] = {3, 1, 2, 1, 5, 0};
    static const uint32_t order[] = {5, 3, 1, 2, 0, 4};
    pnc_frontier frontier = {0};
    for (uint32_t i = 0; i < PNC_LENGTH(priorities); i++)
        require_success(pnc_frontier_push(context, &frontier, (pnc_candidate){priorities[i], i}));
    for (size_t i = 0; i < PNC_LENGTH(order); i++)
        CU_ASSERT_EQUAL(pnc_frontier_pop(&frontier), order[i]);
    pnc_free(frontier.items);
}

static void test_distance_and_novelty(void) {
    pnc_net *net = parse_net("a=9; b=1; c=1; x: a > d; y: b > e; z: c > f");
    pnc_marking *goal = parse_marking(net, "a=2,d=7,e=1,f=1");
    pnc_search_end end = {0};
    pnc_search_position position = {0};
    pnc_int stride = {0};
    uint8_t *counters = nullptr;
    require_success(pnc_search_end_init(context, net, nothing_gone, PNC_FORWARD,
                                        pnc_get_span(&net->initial), pnc_get_span(&goal->tokens),
                                        &end) &&
                    pnc_position_init(context, &end, &position) &&
                    PNC_NEW(context, counters, PNC_NOVELTY_COUNTERS));
    CU_ASSERT_DOUBLE_EQUAL(pnc_position_flush(&position), 18, 0);
    pnc_position_get_stride(&position, 0, &stride);
    CU_ASSERT(pnc_int_is(stride, 7));
    CU_ASSERT_DOUBLE_EQUAL(pnc_position_get_gain(&position, 0, stride), -14, 0);
    CU_ASSERT_EQUAL(position.simulator.enabled.count, 3);
    for (unsigned seen = 0; seen < 3; seen++)
        CU_ASSERT_EQUAL(
            pnc_compute_familiarity(context, PNC_BY_TRANSITION, counters, &position, 1, 16), seen);
    CU_ASSERT_EQUAL(pnc_compute_familiarity(context, PNC_BY_PAIRS, counters, &position, 1, 16), 0);
    CU_ASSERT_EQUAL(pnc_compute_familiarity(context, PNC_BY_PAIRS, counters, &position, 1, 16), 2);
    pnc_free(counters);

    pnc_position_free(&position);
    pnc_search_end_free(&end);
    pnc_marking_free(goal);
    pnc_net_free(net);
}

static pnc_search_result search_cycle(const pnc_net *net) {
    pnc_search *search = nullptr;
    pnc_search_result search_result = {0};
    const pnc_reachability_query query = {net, nothing_gone, pnc_get_span(&net->initial),
                                          pnc_get_span(&net->initial)};
    require_success(pnc_search_new(context, query, &search));
    pnc_search_for_shortest(search);
    require_success(pnc_search_step(search, 100000, &search_result));
    pnc_search_free(search);
    return search_result;
}

static void test_search_finds_shortest_cycle_or_closure(void) {
    pnc_net *net = parse_net("p=1; a: p > q; b: q > r; c: r > s; d: s > p; e: q > s");
    pnc_search_result search_result = search_cycle(net);
    CU_ASSERT(search_result.state == PNC_FOUND && search_result.run.items[0].fire.count == 3);
    pnc_run_free(&search_result.run);
    pnc_net_free(net);
    net = parse_net("p=3; down: p > q; grow: p p p p > p p p");
    search_result = search_cycle(net);
    CU_ASSERT(search_result.state == PNC_CLOSED && search_result.direction == PNC_FORWARD &&
              search_result.markings == 3);
    pnc_net_free(net);
}

/* A weight that the hash cannot tell from 0 must not pass for a cycle. */
static void test_hash_collision_is_not_a_match(void) {
    pnc_net *net = parse_net("p=1; t: p > p q");
    net->change.entries.items[0].value = net->preset[PNC_BACKWARD].entries.items[1].value =
        PNC_INT(PNC_HASH_PRIME);
    CU_ASSERT_EQUAL(search_cycle(net).state, PNC_COLLIDED);
    CU_ASSERT_EQUAL(search_cycle(net).state, PNC_CLOSED);
    pnc_net_free(net);
}

static void test_state_equation_finds_long_run(void) {
    pnc_net *net =
        parse_net("lock=1; todo=1000000000000; take: todo lock > busy; drop: busy > lock done");
    pnc_marking *goal = parse_marking(net, "busy=1,done=999999999999");
    for (int with_lp_solve = 0; with_lp_solve < 2; with_lp_solve++) {
        pnc_state_equation equation = {
            .query = {net, nothing_gone, pnc_get_span(&net->initial), pnc_get_span(&goal->tokens)}};
        pnc_run run = {0};
        bool fired[2];
        context->methods[PNC_LP_SOLVE].is_disabled = !with_lp_solve;
        CU_ASSERT(pnc_try_state_equation(context, &equation, 1000000, &run));
        CU_ASSERT(pnc_check_run(context, net, "run", &run, equation.query.from, equation.query.to,
                                fired));
        pnc_run_free(&run);
    }
    pnc_marking_free(goal);
    pnc_net_free(net);
}

/* The procedure by itself, since the searches would find these small cycles first. */
static bool run_to_completion(const pnc_net *net, pnc_span other, pnc_pruning *pruning,
                              pnc_complete *complete) {
    require_success(pnc_pruning_init(context, net, pnc_get_span(&net->initial), other, pruning));
    for (uint64_t work = 50000; !complete->is_finished; work *= 2)
        require_success(pnc_complete_step(complete, pruning, work));
    return pruning->remaining > 0;
}

static pnc_net *make_random_net(uint64_t seed) {
    char text[512] = "a=1; b=2; c=1";
    for (int t = 0; t < 6; t++) {
        (void)snprintf(text + strlen(text), 16, "; t%d:", t);
        for (int k = 0; k < 7; k++)
            if (k == 3 || k % 4 == 0 || pnc_generate_random(&seed) % 2)
                (void)snprintf(text + strlen(text), 4, " %c",
                               k == 3 ? '>' : (char)('a' + pnc_generate_random(&seed) % 4));
    }
    return parse_net(text);
}

static void test_complete_procedure_witnesses(void) {
    size_t pumped = 0, joined = 0, separated = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        pnc_net *net = make_random_net(seed);
        pnc_marking *other = parse_marking(net, seed % 2 ? "a=2,b=2,c=2" : "a=1,b=1,c=3");
        const pnc_span x = pnc_get_span(&net->initial), y = pnc_get_span(&other->tokens);
        pnc_pruning n = {0};
        pnc_complete complete = {0};
        pnc_lattice_answer answer = {0};
        pnc_run cycle = {0}, there = {0}, back = {0};
        bool fired[6] = {0};
        if (run_to_completion(net, y, &n, &complete)) {
            require_success(pnc_complete_build_cycle(&complete, &n, &cycle));
            CU_ASSERT(pnc_check_run(context, net, "run", &cycle, x, x, fired));
            pumped += n.residual_net.unfolded && n.residual_net.counters;
        }
        for (size_t t = 0; t < 6; t++)
            CU_ASSERT(fired[t] != n.is_removed[t]);
        require_success(n.residual_net.other_is_lost ||
                        pnc_lattice_solve(&n.residual_net, true, &answer));
        require_success(
            !answer.is_combination ||
            pnc_complete_build_runs(&complete, &n, pnc_get_span(&answer.counts), &there, &back));
        CU_ASSERT(!there.count || (pnc_check_run(context, net, "run", &there, x, y, fired) &&
                                   pnc_check_run(context, net, "back", &back, y, x, fired)));
        joined += there.count > 0;
        separated += answer.invariant.count > 0;
        pnc_run_free(&cycle);
        pnc_run_free(&there);
        pnc_run_free(&back);
        pnc_lattice_answer_free(&answer);
        pnc_complete_free(&complete);
        pnc_pruning_free(&n);
        pnc_marking_free(other);
        pnc_net_free(net);
    }
    CU_ASSERT(pumped > 5 && joined > 5 && separated > 5);
}

static void test_side_branches_share_cycle(void) {
    constexpr int STAGES = 50;

    pnc_graph graph = {.nodes = 2 * STAGES};
    pnc_indices walk = {0};
    bool requested[3 * STAGES];
    memset(requested, true, sizeof requested);
    for (uint32_t i = 0; i < STAGES; i++)
        require_success(PNC_PUSH(context, graph.edges, (pnc_edge){i, (i + 1) % STAGES}) &&
                        PNC_PUSH(context, graph.edges, (pnc_edge){i, STAGES + i}) &&
                        PNC_PUSH(context, graph.edges, (pnc_edge){STAGES + i, (i + 1) % STAGES}));
    require_success(pnc_graph_walk(context, &graph, 0, 0, requested, &walk));
    CU_ASSERT(!memchr(requested, true, sizeof requested) && walk.count <= 4 * (size_t)STAGES);
    pnc_free(graph.edges.items);
    pnc_free(walk.items);
}

CU_TestInfo reach_tests[] = {TEST(test_complete_procedure_witnesses),
                             TEST(test_side_branches_share_cycle),
                             TEST(test_instance_per_enabled_transition),
                             TEST(test_frontier_order),
                             TEST(test_distance_and_novelty),
                             TEST(test_search_finds_shortest_cycle_or_closure),
                             TEST(test_hash_collision_is_not_a_match),
                             TEST(test_state_equation_finds_long_run),
                             CU_TEST_INFO_NULL};
