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
    LINE = 64,
    OVERHEAD = sizeof(qv_block) + LINE
};

/* Queries on a large map jump about its arrays, and much of their time goes to translating
 * addresses unless the pages are large. This is only advice, so its failure does not matter. */
static void *prefer_large_pages(char *block, size_t size) {
#if defined(MADV_HUGEPAGE)
    size_t into_page = (uintptr_t)block % 4096;
    if (block && size >= (size_t)4 << 20)
        (void)madvise(block - into_page, size + into_page, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return block;
}

static void *system_resize(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    (void)old_size;
    if (new_size) return prefer_large_pages(realloc(block, new_size), new_size);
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

void qv_pool_free(qv_pool *pool, void *array) {
    if (!array) return;
    qv_block block = ((qv_block *)array)[-1];
    *(block.previous ? &block.previous->next : &pool->blocks) = block.next;
    if (block.next) block.next->previous = block.previous;
    pool->bytes -= block.capacity + OVERHEAD;
    if (pool->allowance) pool->allowance->used -= block.capacity + OVERHEAD;
    pool->resize(pool->context, (char *)array - block.offset, block.capacity + OVERHEAD, 0);
}

void qv_pool_release(qv_pool *pool) {
    while (pool->blocks) qv_pool_free(pool, pool->blocks + 1);
}

/* Whether a block may change its size. Finding the default limit reads several files, which would
 * slow the build of a small map, so that waits until the build is large enough to meet it. */
static bool is_allowed(qv_allowance *allowance, size_t old_bytes, size_t new_bytes) {
    const size_t always_allowed = (size_t)16 << 20;
    if (!allowance || new_bytes <= old_bytes) return true;

    size_t others = allowance->used - old_bytes;
    if (!allowance->limit) {
        if (others <= always_allowed && new_bytes <= always_allowed) return true;
        allowance->limit = qv_default_memory_limit();
    }
    if (new_bytes > allowance->limit || others > allowance->limit - new_bytes)
        allowance->exceeded = true;
    return !allowance->exceeded;
}

void *qv_pool_resize(qv_pool *pool, void *array, size_t count, size_t size) {
    if (pool->failed || count > (SIZE_MAX - OVERHEAD) / size) {
        pool->failed = true;
        return array;
    }
    qv_block old = array ? ((qv_block *)array)[-1] : (qv_block){.next = pool->blocks};
    size_t capacity = count * size, old_bytes = array ? old.capacity + OVERHEAD : 0;
    if (!is_allowed(pool->allowance, old_bytes, capacity + OVERHEAD)) {
        pool->failed = true;
        return array;
    }
    char *raw = pool->resize(pool->context, array ? (char *)array - old.offset : NULL, old_bytes,
                             capacity + OVERHEAD);
    if (!raw) {
        pool->failed = true;
        return array;
    }
    size_t offset = OVERHEAD - ((uintptr_t)raw + OVERHEAD) % LINE;
    if (array && offset != old.offset)
        memmove(raw + offset, raw + old.offset, capacity < old.capacity ? capacity : old.capacity);
    qv_block *block = (qv_block *)(void *)(raw + offset) - 1;
    *block = (qv_block){old.previous, old.next, capacity, offset};
    *(old.previous ? &old.previous->next : &pool->blocks) = block;
    if (old.next) old.next->previous = block;
    pool->bytes += capacity + OVERHEAD - old_bytes;
    if (pool->allowance) pool->allowance->used += capacity + OVERHEAD - old_bytes;
    return block + 1;
}

void *qv_pool_filled(qv_pool *pool, size_t count, size_t size, int fill) {
    void *array = qv_pool_resize(pool, NULL, count, size);
    return array ? memset(array, fill, count * size) : NULL;
}
