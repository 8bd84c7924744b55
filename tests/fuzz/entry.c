/* libFuzzer's entry point, compiled once for each target with -DTARGET=fuzz_pnml and so on. */
#include "tests/fuzz/targets.h"

#ifndef TARGET
#define TARGET fuzz_pnml
#endif

// NOLINTNEXTLINE(misc-use-internal-linkage): libFuzzer calls it
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    TARGET((pnc_input){.bytes = size ? (const void *)bytes : "", .size = size});
    return 0;
}
