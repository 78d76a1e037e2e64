#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE /* NOLINT: the C library's own switch, for madvise */
#endif

#include "common/base/memory.h"

#include <stdlib.h>
#include <string.h>

#if defined(__linux__)
#include <sys/mman.h>
#endif

enum {
    /* The header, and enough padding to reach a cache line from any address. */
    BLOCK_OVERHEAD = sizeof(qv_block) + QV_CACHE_LINE,

    /* Advice on pages must start on one. Where pages are larger than this, it may be ignored. */
    SMALL_PAGE_BYTES = 4096,

    /* A block of this size holds a whole large page of 2 MiB, wherever it starts. */
    LARGE_BLOCK_BYTES = 4 << 20,

    /* Finding the default memory limit reads several files, which would slow the build of a small
     * map. It waits until a build has this much, which any working process can spare. */
    ALWAYS_ALLOWED_BYTES = 16 << 20
};

/* Queries on a large map jump about its arrays, and much of their time goes to translating
 * addresses unless the pages are large. This is only advice, so its failure does not matter. */
static void *prefer_large_pages(char *block, size_t size) {
#if defined(MADV_HUGEPAGE)
    size_t into_page = (uintptr_t)block % SMALL_PAGE_BYTES;
    if (block && size >= LARGE_BLOCK_BYTES)
        (void)madvise(block - into_page, size + into_page, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return block;
}

static void *system_resize(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    (void)old_size;
    if (new_size > 0) return prefer_large_pages(realloc(block, new_size), new_size);

    free(block);
    return NULL;
}

qv_pool qv_pool_make(const qv_options *options) {
    return (qv_pool){.resize = options->resize ? options->resize : system_resize,
                     .context = options->resize_context};
}

qv_pool qv_pool_like(const qv_pool *pool) {
    return (qv_pool){
        .resize = pool->resize, .context = pool->context, .allowance = pool->allowance};
}

/* Makes `block` follow `previous` in the pool's list. Either may be NULL, for an end of it. */
static void join_blocks(qv_pool *pool, qv_block *previous, qv_block *block) {
    if (previous)
        previous->next = block;
    else
        pool->blocks = block;
    if (block) block->previous = previous;
}

static void account_for_resize(qv_pool *pool, size_t old_bytes, size_t new_bytes) {
    pool->bytes = pool->bytes - old_bytes + new_bytes;
    if (pool->allowance) pool->allowance->used = pool->allowance->used - old_bytes + new_bytes;
}

void qv_pool_free(qv_pool *pool, void *array) {
    if (!array) return;

    qv_block block = *qv_block_of(array);
    size_t bytes = block.capacity + BLOCK_OVERHEAD;
    join_blocks(pool, block.previous, block.next);
    account_for_resize(pool, bytes, 0);
    pool->resize(pool->context, (char *)array - block.offset, bytes, 0);
}

void qv_pool_hand_over(qv_pool *from, qv_pool *to, void *array) {
    if (!array) return;

    qv_block *block = qv_block_of(array);
    size_t bytes = block->capacity + BLOCK_OVERHEAD;
    join_blocks(from, block->previous, block->next);
    account_for_resize(from, bytes, 0);

    join_blocks(to, block, to->blocks);
    join_blocks(to, NULL, block);
    account_for_resize(to, 0, bytes);
}

void qv_pool_release(qv_pool *pool) {
    while (pool->blocks) qv_pool_free(pool, pool->blocks + 1);
}

static bool is_resize_allowed(qv_allowance *allowance, size_t old_bytes, size_t new_bytes) {
    if (!allowance || new_bytes <= old_bytes) return true;

    size_t others = allowance->used - old_bytes;
    if (allowance->limit == 0) {
        if (others <= ALWAYS_ALLOWED_BYTES && new_bytes <= ALWAYS_ALLOWED_BYTES) return true;
        allowance->limit = qv_default_memory_limit();
    }

    if (new_bytes > allowance->limit || others > allowance->limit - new_bytes)
        allowance->exceeded = true;
    return !allowance->exceeded;
}

/* Returns NULL on failure, and leaves the array as it was. */
static void *resize_block(qv_pool *pool, void *array, size_t capacity) {
    qv_block old = array ? *qv_block_of(array) : (qv_block){.next = pool->blocks};
    char *old_memory = array ? (char *)array - old.offset : NULL;
    size_t old_bytes = array ? old.capacity + BLOCK_OVERHEAD : 0;
    size_t new_bytes = capacity + BLOCK_OVERHEAD;

    if (!is_resize_allowed(pool->allowance, old_bytes, new_bytes)) return NULL;
    char *memory = pool->resize(pool->context, old_memory, old_bytes, new_bytes);
    if (!memory) return NULL;
    account_for_resize(pool, old_bytes, new_bytes);

    /* The allocator keeps the contents, but perhaps not on a cache line. */
    size_t offset = BLOCK_OVERHEAD - ((uintptr_t)memory + BLOCK_OVERHEAD) % QV_CACHE_LINE;
    if (array && offset != old.offset) {
        size_t kept = capacity < old.capacity ? capacity : old.capacity;
        memmove(memory + offset, memory + old.offset, kept);
    }

    qv_block *block = qv_block_of(memory + offset);
    *block = (qv_block){.capacity = capacity, .offset = offset};
    join_blocks(pool, old.previous, block);
    join_blocks(pool, block, old.next);
    return memory + offset;
}

void *qv_pool_resize(qv_pool *pool, void *array, size_t count, size_t size) {
    bool overflows = count > (SIZE_MAX - BLOCK_OVERHEAD) / size;
    void *resized = pool->failed || overflows ? NULL : resize_block(pool, array, count * size);
    if (resized) return resized;

    pool->failed = true;
    return array;
}

void *qv_pool_filled(qv_pool *pool, size_t count, size_t size, int fill) {
    void *array = qv_pool_resize(pool, NULL, count, size);
    return array ? memset(array, fill, count * size) : NULL;
}
