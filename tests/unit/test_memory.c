#include "tests/unit/support.h"

static constexpr int BLOCKS = 300;
static constexpr int HUGE_PAGE = 2 << 20;

static bool is_filled_with(const unsigned char *block, size_t size, size_t value) {
    return !size || (block[0] == (unsigned char)value && memcmp(block, block + 1, size - 1) == 0);
}

/* Two shared pages do not last, so blocks move between all three kinds. */
static void test_blocks_outlive_allocator(void) {
    pnc_supply supply = {.pages_left = 2};
    unsigned char *blocks[BLOCKS] = {0};
    size_t sizes[BLOCKS] = {0};
    uint64_t random = 1;
    for (size_t step = 0; step < (size_t)4 * BLOCKS; step++) {
        const size_t i = pnc_generate_random(&random) % BLOCKS,
                     bits = pnc_generate_random(&random) % 22,
                     size = pnc_generate_random(&random) % ((size_t)1 << bits);
        blocks[i] = pnc_resize_block(step % 7 ? &supply : nullptr, blocks[i], sizes[i], size);
        require_success(blocks[i]);
        CU_ASSERT_EQUAL((uintptr_t)blocks[i] % _Alignof(max_align_t), 0);
        CU_ASSERT(is_filled_with(blocks[i], size < sizes[i] ? size : sizes[i], i));
        memset(blocks[i], (int)i, sizes[i] = size);
    }
    CU_ASSERT_EQUAL(supply.pages_left, 0);
    pnc_supply_free(&supply);
    for (size_t i = 0; i < BLOCKS; i++) {
        CU_ASSERT(is_filled_with(blocks[i], sizes[i], i));
        pnc_free(blocks[i]);
    }
}

static void test_resize_past_copy_threshold(void) {
    pnc_supply supply = {0};
    unsigned char *block = nullptr;
    for (size_t old = 0, size = 1; size <= (size_t)32 * HUGE_PAGE; old = size, size *= 2) {
        require_success((block = pnc_resize_block(&supply, block, old, size)));
        CU_ASSERT(is_filled_with(block, old, 7));
        memset(block + old, 7, size - old);
    }
    pnc_free(block);
}

static void test_small_net_uses_no_shared_page(void) {
    context->supply.pages_left = 1;
    pnc_net *net = nullptr;
    CU_ASSERT_EQUAL(pnc_net_read(context, (pnc_input){.path = SOURCE_ROOT "/models/enzyme.pnml"},
                                 nullptr, &net),
                    PNC_OK);
    CU_ASSERT_PTR_NULL(context->supply.page);
    pnc_net_free(net);
}

CU_TestInfo memory_tests[] = {TEST(test_blocks_outlive_allocator),
                              TEST(test_resize_past_copy_threshold),
                              TEST(test_small_net_uses_no_shared_page), CU_TEST_INFO_NULL};
