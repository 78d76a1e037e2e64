/* Every block belongs to a pool and dies with it, so a failed build has one thing to release.
 * Blocks start on a cache line and know their own capacity, which makes any of them a growable
 * array. */
#ifndef QV_MEMORY_H
#define QV_MEMORY_H

#include "quickvis.h"

/* An index into one of the library's flat arrays. */
typedef uint32_t qv_id;
#define QV_NONE UINT32_MAX

typedef struct qv_block {
    struct qv_block *previous, *next;
    size_t capacity; /* bytes open to the user */
    size_t offset;   /* from the allocator's pointer to the user's */
} qv_block;

/* The memory that the pools of one build may take together. */
typedef struct qv_allowance {
    size_t used;
    size_t limit;  /* 0 until the default is needed */
    bool exceeded; /* some request was refused for it */
} qv_allowance;

typedef struct qv_pool {
    qv_resize_fn *resize;
    void *context;
    qv_allowance *allowance; /* NULL for no limit; an object lets go of it once it is built */
    qv_block *blocks;
    size_t bytes;
    bool failed; /* set by any failed request, and left set */
} qv_pool;

qv_pool qv_pool_make(const qv_options *options);

/* An empty pool on the same allocator, and under the same allowance. */
qv_pool qv_pool_like(const qv_pool *pool);
void qv_pool_release(qv_pool *pool);

/* Gives the array (or NULL) room for exactly `count` items. On failure it is returned unchanged. */
void *qv_pool_resize(qv_pool *pool, void *array, size_t count, size_t size);

/* A new array with every byte set to `fill`: 0xff makes every qv_id QV_NONE. */
void *qv_pool_filled(qv_pool *pool, size_t count, size_t size, int fill);
void qv_pool_free(qv_pool *pool, void *array);

static inline void *qv_pool_reserve(qv_pool *pool, void *array, size_t count, size_t size) {
    if (array && ((qv_block *)array)[-1].capacity >= count * size) return array;
    return qv_pool_resize(pool, array, count + count / 2 + 16, size);
}

#define QV_NEW(pool, array, count) ((array) = qv_pool_resize(pool, NULL, count, sizeof *(array)))
#define QV_NEW_ZERO(pool, array, count) ((array) = qv_pool_filled(pool, count, sizeof *(array), 0))
#define QV_NEW_NONE(pool, array, count)                                                            \
    ((array) = qv_pool_filled(pool, count, sizeof *(array), 0xff))
#define QV_TRIM(pool, array, count) ((array) = qv_pool_resize(pool, array, count, sizeof *(array)))

/* Makes room for at least `count` items; false if the pool has failed. */
#define QV_RESERVE(pool, array, count)                                                             \
    ((array) = qv_pool_reserve(pool, array, count, sizeof *(array)), !(pool)->failed)

#endif
