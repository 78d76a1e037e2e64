#include "common/base/heap.h"

#include "common/base/compiler.h"
#include "common/base/invariant.h"

enum {
    HEAP_CHILDREN = 4
};

static size_t heap_parent(size_t index) {
    return (index - 1) / HEAP_CHILDREN;
}

static size_t heap_first_child(size_t index) {
    return HEAP_CHILDREN * index + 1;
}

/* The index of the item with the lesser key; `one` in a tie. No processor can predict which that
 * is, so it is picked by a multiplication and not by a branch. */
QV_INLINE size_t heap_lesser(const qv_keyed *items, size_t one, size_t other) {
    size_t takes_other = items[other].key < items[one].key;
    return one + (other - one) * takes_other;
}

QV_INLINE size_t heap_least_child(const qv_keyed *items, size_t first) {
    return heap_lesser(items, heap_lesser(items, first, first + 1),
                       heap_lesser(items, first + 2, first + 3));
}

bool qv_heap_push(qv_pool *pool, qv_heap *heap, double key, qv_id id) {
    /* Room for the item, and for the padding that a pop writes. */
    if (!QV_RESERVE(pool, heap->items, heap->count + HEAP_CHILDREN)) return false;

    qv_keyed item = {qv_key_of(key), id};
    size_t gap = heap->count++;
    while (gap > 0 && heap->items[heap_parent(gap)].key > item.key) {
        heap->items[gap] = heap->items[heap_parent(gap)];
        gap = heap_parent(gap);
    }
    heap->items[gap] = item;
    return true;
}

qv_id qv_heap_pop(qv_heap *heap) {
    QV_ASSERT(heap->count > 0);
    qv_keyed *items = heap->items;
    qv_id least = items[0].id;
    qv_keyed last = items[--heap->count];

    /* Padding that is never the least, so that the last parent has all its children too. */
    for (size_t i = 0; i < HEAP_CHILDREN - 1; i++) items[heap->count + i].key = UINT64_MAX;

    /* The gap at the top sinks until the last item fits in it. */
    size_t gap = 0;
    while (heap_first_child(gap) < heap->count) {
        size_t child = heap_least_child(items, heap_first_child(gap));
        if (items[child].key >= last.key) break;
        items[gap] = items[child];
        gap = child;
    }
    items[gap] = last;
    return least;
}
