/* What the unit tests share. Each test gets a fresh context in `context`. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "base/io/output.h"
#include "output/result/diagnostics.h"
#include "tests/unit/shortcuts.h"

#include <CUnit/CUnit.h>

extern pnc_context *context;

#define TEST(function) {#function, function}

extern CU_TestInfo api_tests[], cone_tests[], core_tests[], failure_tests[], integer_tests[],
    memory_tests[], net_tests[], part_tests[], pnml_tests[], question_tests[], reach_tests[],
    report_tests[], translate_tests[], units_tests[], verify_tests[];

/* Stops the run when a test cannot even be set up. */
void require_success(bool ok);
/* A net from text such as "p=1; make: > p; use: p p > q", where a repeated place is a weight. */
pnc_net *parse_net(const char *text);
pnc_marking *parse_marking(const pnc_net *net, const char *text);
pnc_input make_input(const char *text);
uint32_t transition(const pnc_net *net, const char *id);
uint32_t place(const pnc_net *net, const char *id);
/* The ids of the flagged nodes, joined by blanks. Valid until the next call, like decimal(). */
const char *get_ids(const pnc_net *net, pnc_kind kind, const bool *flags);
const char *decimal(pnc_int value);
pnc_int number(const char *digits);
/* Whether the last call failed with this status and a message that holds `words`. */
bool has_failed_with(pnc_status status, const char *words);

#endif
