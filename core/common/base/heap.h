/* A priority queue of indices, the least key first. A push or a pop takes O(log n) time.
 *
 * It is a heap in which each item has four children, none with a lesser key than its own. That
 * makes it half as deep as a binary heap. */
#ifndef QV_HEAP_H
#define QV_HEAP_H

#include "common/base/key.h"

/* All zero is an empty heap, and setting `count` to zero empties one. */
typedef struct qv_heap {
    qv_keyed *items;
    size_t count;
} qv_heap;

/* Returns false if the pool has failed. */
bool qv_heap_push(qv_pool *pool, qv_heap *heap, double key, qv_id id);

/* The heap must not be empty. */
qv_id qv_heap_pop(qv_heap *heap);

/* The least key. The heap must not be empty. */
static inline double qv_heap_least(const qv_heap *heap) {
    return qv_value_of_key(heap->items[0].key);
}

/* Whether some item has a key below this one. */
static inline bool qv_heap_has_less(const qv_heap *heap, double key) {
    return heap->count > 0 && heap->items[0].key < qv_key_of(key);
}

#endif
