/* Growable arrays that know their pool, for builders that cannot tell their sizes in advance.
 *
 * The core always names a pool, so that the caller's allocator and memory limit apply. The formats
 * library names none, and gets the C library's heap: to it, a zeroed array is an empty one. */
#ifndef QV_ARRAY_H
#define QV_ARRAY_H

#include "common/base/memory.h"

#define QV_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
        qv_pool *pool;                                                                             \
    }

/* Both are false when memory runs out, and then leave the array as it was. */
#define QV_MAKE_ROOM(array, extra)                                                                 \
    ((array).capacity - (array).count >= (extra) ||                                                \
     qv_grow_array((array).pool, &(array).items, &(array).capacity, (array).count + (extra),       \
                   sizeof *(array).items))
#define QV_PUSH(array, item)                                                                       \
    (QV_MAKE_ROOM(array, 1) && ((array).items[(array).count] = (item), (array).count++, true))

/* Frees the items, and leaves the array empty. */
#define QV_DISCARD(array)                                                                          \
    (qv_give_back((array).pool, (array).items), (array).items = NULL,                              \
     (array).count = (array).capacity = 0)

bool qv_grow_array(qv_pool *pool, void *address_of_items, size_t *capacity, size_t needed,
                   size_t item_size);

/* A zeroed array of a fixed size, or NULL. The pool may be NULL, as above. */
void *qv_take(qv_pool *pool, size_t count, size_t item_size);
void qv_give_back(qv_pool *pool, void *items);

/* As qsort, which may allocate behind the caller's back, and orders ties differently from one C
 * library to the next. It is made for a few items, and takes O(n log n) time for many. */
void qv_sort_items(void *items, size_t count, size_t item_size,
                   int (*compare)(const void *, const void *));

#endif
