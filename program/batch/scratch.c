#include "batch/scratch.h"

#include "base/message.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    LARGE_PAGE = 2 << 20,
    LARGE_PAGES_FROM = LARGE_PAGE / 8, /* a smaller block would waste too much of one */
    CACHE_LINE = 64
};

void *scratch_reserve(scratch *block, size_t size) {
    if (block->bytes && size <= block->capacity) return block->bytes;

    size_t unit = size >= LARGE_PAGES_FROM ? LARGE_PAGE : CACHE_LINE;
    free(block->bytes);
    block->capacity = (size / unit + 1) * unit;
    block->bytes = aligned_alloc(unit, block->capacity);
    if (!block->bytes) out_of_memory();
#ifdef MADV_HUGEPAGE
    if (unit == LARGE_PAGE) (void)madvise(block->bytes, block->capacity, MADV_HUGEPAGE);
#endif
    return block->bytes;
}

void scratch_free(scratch *block) {
    free(block->bytes);
}
