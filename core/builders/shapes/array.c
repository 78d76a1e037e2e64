#include "builders/shapes/array.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_ARRAY_GROWTH = 8,  /* items; a small array then seldom moves */
    MOST_INSERTED_ITEMS = 12 /* beyond so many, a heap takes fewer steps than insertion */
};

bool qv_grow_array(qv_pool *pool, void *address_of_items, size_t *capacity, size_t needed,
                   size_t item_size) {
    if (needed > SIZE_MAX / 2 / item_size) return false;
    size_t grown = *capacity + *capacity / 2 + LEAST_ARRAY_GROWTH;
    if (grown < needed) grown = needed;

    /* The pointer is copied as bytes, since its type is the caller's. */
    void *items;
    memcpy(&items, address_of_items, sizeof items);
    items =
        pool ? qv_pool_resize(pool, items, grown, item_size) : realloc(items, grown * item_size);
    if (!items || (pool && pool->failed)) return false;

    memcpy(address_of_items, &items, sizeof items);
    *capacity = grown;
    return true;
}

void *qv_take(qv_pool *pool, size_t count, size_t item_size) {
    return pool ? qv_pool_filled(pool, count, item_size, 0) : calloc(count ? count : 1, item_size);
}

void qv_give_back(qv_pool *pool, void *items) {
    if (pool)
        qv_pool_free(pool, items);
    else
        free(items);
}

/* ---- Sorting --------------------------------------------------------------------------------- */

typedef struct sorted_items {
    char *bytes;
    size_t size;
    int (*compare)(const void *, const void *);
} sorted_items;

/* Swaps two items if the first is the lesser, and tells whether it was. */
static bool swap_if_less(const sorted_items *items, size_t one, size_t other) {
    char *a = items->bytes + one * items->size, *b = items->bytes + other * items->size;
    if (items->compare(a, b) >= 0) return false;

    for (size_t i = 0; i < items->size; i++) {
        char moved = a[i];
        a[i] = b[i];
        b[i] = moved;
    }
    return true;
}

/* In a heap of `count` items that has its greatest first. */
static void sink_item(const sorted_items *items, size_t at, size_t count) {
    for (size_t child = 2 * at + 1; child < count; child = 2 * at + 1) {
        const char *left = items->bytes + child * items->size;
        if (child + 1 < count && items->compare(left, left + items->size) < 0) child++;
        if (!swap_if_less(items, at, child)) return;
        at = child;
    }
}

void qv_sort_items(void *items, size_t count, size_t item_size,
                   int (*compare)(const void *, const void *)) {
    const sorted_items all = {items, item_size, compare};
    if (count <= MOST_INSERTED_ITEMS) {
        for (size_t i = 1; i < count; i++)
            for (size_t at = i; at > 0 && swap_if_less(&all, at, at - 1);) at--;
        return;
    }

    for (size_t at = count / 2; at-- > 0;) sink_item(&all, at, count);
    for (size_t last = count - 1; last > 0; last--)
        if (swap_if_less(&all, last, 0)) sink_item(&all, 0, last);
}
