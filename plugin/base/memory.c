#include "base/memory.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static constexpr int HUGE_PAGE = 2 << 20;
static constexpr int LARGE_BLOCK = HUGE_PAGE / 4;
static constexpr int MIN_SIZE_FOR_PAGE = HUGE_PAGE / 16;
static constexpr int TOO_LARGE_TO_COPY = 8 * HUGE_PAGE;

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define CLANG_ASAN
#endif
#endif

/* Storage in a shared page is never used twice, so their number bounds the waste. AddressSanitizer
 * would not see the ends of their blocks. */
#if defined MADV_HUGEPAGE && !defined __SANITIZE_ADDRESS__ && !defined CLANG_ASAN
static constexpr int SHARED_PAGES = 5;
#else
static constexpr int SHARED_PAGES = 0;
#endif

struct pnc_shared_page {
    atomic_size_t users; /* its blocks, and the supply while that hands it out */
};

/* Stands before each block. */
typedef struct {
    alignas(max_align_t) pnc_shared_page *page; /* nullptr for a block of its own */
    size_t capacity;
} header;

static size_t align_size(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

static void request_huge_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - before, size + before, MADV_HUGEPAGE);
#endif
    (void)block, (void)size;
}

static void leave(pnc_shared_page *page) {
    if (page && atomic_fetch_sub(&page->users, 1) == 1)
        free(page);
}

pnc_supply pnc_supply_new(void) {
    return (pnc_supply){.pages_left = SHARED_PAGES};
}

void pnc_supply_free(pnc_supply *supply) {
    leave(supply->page);
    *supply = (pnc_supply){0};
}

static bool has_capacity(pnc_supply *supply, size_t size) {
    if (supply->page && supply->used + size <= HUGE_PAGE)
        return true;
    if (!supply->pages_left || (!supply->page && (supply->used += size) < MIN_SIZE_FOR_PAGE))
        return false;
    pnc_shared_page *page = aligned_alloc(HUGE_PAGE, HUGE_PAGE);
    if (!page)
        return false;
    request_huge_pages(page, HUGE_PAGE);
    atomic_init(&page->users, 1);
    leave(supply->page);
    *supply = (pnc_supply){page, sizeof(header), supply->pages_left - 1};
    return true;
}

static header *allocate_from_shared_page(pnc_supply *supply, size_t size) {
    header *made = (header *)(void *)((char *)supply->page + supply->used);
    *made = (header){supply->page, size - sizeof *made};
    atomic_fetch_add_explicit(&supply->page->users, 1, memory_order_relaxed);
    supply->used += size;
    return made;
}

/* Resizes a block of its own, or makes one. */
static header *own(header *old, size_t size, bool is_large) {
    /* A short tail is left to small pages. */
    const size_t full = is_large ? align_size(size - MIN_SIZE_FOR_PAGE / 2, HUGE_PAGE) : 0;
    void *made = nullptr;
    size = full > size ? full : size;
    if (!is_large || old)
        made = realloc(old, size);
    else if (posix_memalign(&made, HUGE_PAGE, size) != 0)
        made = nullptr;
    if (made && is_large)
        request_huge_pages(made, size);
    if (made)
        *(header *)made = (header){nullptr, size - sizeof(header)};
    return made;
}

void *pnc_resize_block(pnc_supply *supply, void *block, size_t old_size, size_t size) {
    header *old = block ? (header *)block - 1 : nullptr, *made = nullptr;
    if (old && old_size <= size && size <= old->capacity)
        return block;
    const size_t needed = sizeof(header) + size, padded = align_size(needed, sizeof(header));
    const bool is_large = supply && size >= LARGE_BLOCK;
    /* realloc() moves a very large block without copying it, but loses its alignment. */
    header *kept =
        old && !old->page && (!is_large || old_size >= TOO_LARGE_TO_COPY) ? old : nullptr;
    if (supply && !is_large && has_capacity(supply, padded)) {
        kept = nullptr;
        made = allocate_from_shared_page(supply, padded);
    } else if (!(made = own(kept, needed, is_large)) && is_large) {
        kept = old && !old->page ? old : nullptr;
        made = own(kept, needed, false);
    }
    if (made && old && !kept) {
        memcpy(made + 1, block, old_size < size ? old_size : size);
        pnc_free(block);
    }
    return made ? made + 1 : nullptr;
}

void pnc_free_at(void *address) {
    void *block = nullptr;
    memcpy((void *)&block, address, sizeof block);
    pnc_free(block);
}

void pnc_free(void *block) {
    header *head = block ? (header *)block - 1 : nullptr;
    if (head && head->page)
        leave(head->page);
    else
        free(head);
}
