/* Ordering: a stable linear-time sort and a four-way heap on 64-bit keys, and a sort by comparison.
 */
#ifndef QV_SORT_H
#define QV_SORT_H

#include "common/base/memory.h"

#include <string.h>

typedef struct qv_keyed {
    uint64_t key;
    qv_id id;
} qv_keyed;

/* A key that orders as the number does. */
static inline uint64_t qv_key_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 63 ? ~bits : bits | (uint64_t)1 << 63;
}

/* `spare` has room for as many items. */
void qv_sort(qv_keyed *items, qv_keyed *spare, size_t count);

typedef bool qv_before_fn(const void *context, qv_id a, qv_id b);

/* A stable merge sort, for orders that no key expresses. */
void qv_sort_by(qv_id *ids, qv_id *spare, size_t count, qv_before_fn *before, const void *context);

typedef struct qv_heap {
    qv_keyed *items; /* the least key is first */
    size_t count;
} qv_heap;

bool qv_heap_push(qv_pool *pool, qv_heap *heap, double key, qv_id id);
qv_id qv_heap_pop(qv_heap *heap);

/* Whether some item has a key below this one. */
static inline bool qv_heap_has_less(const qv_heap *heap, double key) {
    return heap->count && heap->items[0].key < qv_key_of(key);
}

#endif
