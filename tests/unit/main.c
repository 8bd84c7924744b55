#include "tests/unit/support.h"

#include <CUnit/Basic.h>

static void set_up(void) {
    context = pnc_context_new();
}

static void tear_down(void) {
    pnc_context_free(context);
}

#define SUITE(name) {#name, nullptr, nullptr, set_up, tear_down, name##_tests}

/* Runs every suite, or the one that is named. */
int main(int count, char **arguments) {
    CU_SuiteInfo suites[] = {SUITE(integer), SUITE(memory),   SUITE(net),       SUITE(verify),
                             SUITE(cone),    SUITE(units),    SUITE(core),      SUITE(reach),
                             SUITE(pnml),    SUITE(part),     SUITE(translate), SUITE(report),
                             SUITE(api),     SUITE(question), SUITE(failure),   CU_SUITE_INFO_NULL};
    if (CU_initialize_registry() != CUE_SUCCESS || CU_register_suites(suites) != CUE_SUCCESS)
        return EXIT_FAILURE;
    if ((count > 1 ? CU_basic_run_suite(CU_get_suite(arguments[1])) : CU_basic_run_tests()) !=
        CUE_SUCCESS)
        return EXIT_FAILURE;
    const unsigned failures = CU_get_number_of_failure_records();
    CU_cleanup_registry();
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
