/* Pools of flat arrays.
 *
 * Every array belongs to a pool and dies with it, so a failed build has one thing to release. A
 * pool remembers that a request has failed and refuses all later ones, so a step can ask for
 * several arrays and test `failed` once.
 *
 * An array starts on a cache line. Just before it lies a header that links it into its pool and
 * holds its capacity, which makes any array a growable one:
 *
 *     | padding | qv_block | the array ...        | padding |
 *     ^                    ^
 *     from the allocator   given to the user                                                    */
#ifndef QV_MEMORY_H
#define QV_MEMORY_H

#include "quickvis.h"

/* An index into one of the library's flat arrays. */
typedef uint32_t qv_id;
#define QV_NONE UINT32_MAX

/* `condition ? one : other`, for a condition that cannot be predicted. Written so, a compiler may
 * make a branch of it. */
static inline qv_id qv_choose(bool condition, qv_id one, qv_id other) {
    return other ^ ((one ^ other) & (0 - (qv_id)condition));
}

enum {
    QV_CACHE_LINE = 64 /* bytes, on most processors; a wrong value costs only speed */
};

typedef struct qv_block {
    struct qv_block *previous, *next; /* in the pool's list */
    size_t capacity;                  /* bytes open to the user */
    size_t offset;                    /* from the allocator's pointer to the user's */
} qv_block;

/* The memory that the pools of one build may take together, in bytes. */
typedef struct qv_allowance {
    size_t used;
    size_t limit;  /* 0 until the default is needed */
    bool exceeded; /* some request was refused for it */
} qv_allowance;

typedef struct qv_pool {
    qv_resize_fn *resize;    /* the allocator */
    void *context;           /* and its first argument */
    qv_allowance *allowance; /* NULL for no limit; an object lets go of it once it is built */
    qv_block *blocks;        /* the head of the list */
    size_t bytes;            /* taken from the allocator, headers and padding included */
    bool failed;             /* set by any failed request, and left set */
} qv_pool;

/* An empty pool on the caller's allocator, or on the C library's. */
qv_pool qv_pool_make(const qv_options *options);

/* An empty pool on the same allocator, and under the same allowance. */
qv_pool qv_pool_like(const qv_pool *pool);

/* Frees every array of the pool. */
void qv_pool_release(qv_pool *pool);

/* Frees one array early. Takes NULL. */
void qv_pool_free(qv_pool *pool, void *array);

/* Hands an array (or NULL) to another pool that is like its own. */
void qv_pool_hand_over(qv_pool *from, qv_pool *to, void *array);

/* Gives the array (or NULL) room for exactly `count` items. On failure it is returned unchanged. */
void *qv_pool_resize(qv_pool *pool, void *array, size_t count, size_t size);

/* A new array with every byte set to `fill`, or NULL. */
void *qv_pool_filled(qv_pool *pool, size_t count, size_t size, int fill);

static inline qv_block *qv_block_of(void *array) {
    return (qv_block *)array - 1;
}

/* Gives the array (or NULL) room for at least `count` items. It grows by half, so that appending
 * takes O(1) time on average, and by a few items more, so that a small array seldom moves. */
static inline void *qv_pool_reserve(qv_pool *pool, void *array, size_t count, size_t size) {
    const size_t least_growth = 16;
    if (array && qv_block_of(array)->capacity >= count * size) return array;
    return qv_pool_resize(pool, array, count + count / 2 + least_growth, size);
}

/* These assign a new array of `count` items to the pointer `array`, and are NULL on failure. The
 * items are left unset, or are zero, or have every qv_id in them QV_NONE. */
#define QV_NEW(pool, array, count) ((array) = qv_pool_resize(pool, NULL, count, sizeof *(array)))
#define QV_NEW_ZERO(pool, array, count) ((array) = qv_pool_filled(pool, count, sizeof *(array), 0))
#define QV_NEW_NONE(pool, array, count)                                                            \
    ((array) = qv_pool_filled(pool, count, sizeof *(array), 0xff))

/* Gives an array room for exactly `count` items. Only the pool's `failed` tells of a failure. */
#define QV_TRIM(pool, array, count) ((array) = qv_pool_resize(pool, array, count, sizeof *(array)))

/* Makes room for at least `count` items, which may move the array; false if the pool has failed. */
#define QV_RESERVE(pool, array, count)                                                             \
    ((array) = qv_pool_reserve(pool, array, count, sizeof *(array)), !(pool)->failed)

#endif
