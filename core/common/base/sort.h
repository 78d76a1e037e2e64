/* Two stable sorts. Neither allocates: the caller gives `spare`, with room for as many items. */
#ifndef QV_SORT_H
#define QV_SORT_H

#include "common/base/heap.h"
#include "common/base/key.h"

/* A radix sort, in O(n) time. */
void qv_sort(qv_keyed *items, qv_keyed *spare, size_t count);

/* Whether a must come before b. */
typedef bool qv_before_fn(const void *context, qv_id a, qv_id b);

/* A merge sort, for orders that no key expresses, in O(n log n) time. */
void qv_sort_by(qv_id *ids, qv_id *spare, size_t count, qv_before_fn *before, const void *context);

#endif
