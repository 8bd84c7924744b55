/* Where the library's blocks come from.
 *
 * Touching a page for the first time can take longer than all work on it, most of all in a virtual
 * machine, and a huge page costs as much as a few dozen small ones. So where the system has them, a
 * large block is made of huge pages, and the first smaller blocks share some. Later ones come from
 * malloc(), which by then has memory to reuse. */
#ifndef PNC_BASE_MEMORY_H
#define PNC_BASE_MEMORY_H

#include <stddef.h>

typedef struct pnc_shared_page pnc_shared_page;

/* One thread's supply. Its blocks may outlive it, and any thread may free them. */
typedef struct {
    pnc_shared_page *page; /* the one being handed out, or nullptr */
    size_t used;           /* of that page; before the first, what came from malloc() */
    unsigned pages_left;
} pnc_supply;

pnc_supply pnc_supply_new(void);
void pnc_supply_free(pnc_supply *supply);

/* Like realloc(), for a block of which `old_size` bytes matter. Without a supply it takes no more
 * memory than it is asked for. */
void *pnc_resize_block(pnc_supply *supply, void *block, size_t old_size, size_t size);
/* Releases any block of the library's. Takes nullptr. */
void pnc_free(void *block);
/* Frees the block that the pointer at `address` points to. A PNC_ARRAY starts with such a pointer.
 */
void pnc_free_at(void *address);

/* Before the declaration of initialised local variables: calls `function` on the address of each
 * when it leaves its scope. */
#define PNC_SCOPED(function) [[gnu::cleanup(function)]]

#endif
