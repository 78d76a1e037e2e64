#include "common/base/sort.h"

static void insertion_sort(qv_keyed *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        qv_keyed item = items[i];
        size_t j = i;
        for (; j > 0 && items[j - 1].key > item.key; j--) items[j] = items[j - 1];
        items[j] = item;
    }
}

/* Most significant byte first, starting at the highest bit in which the keys differ: a few passes
 * do for keys that are spread out, and the recursion is at most eight deep. */
void qv_sort(qv_keyed *items, qv_keyed *spare, size_t count) {
    if (count <= 40) {
        insertion_sort(items, count);
        return;
    }
    uint64_t varying = 0;
    for (size_t i = 1; i < count; i++) varying |= items[i].key ^ items[0].key;
    if (!varying) return;
    unsigned shift = 0;
    while (varying >> shift > 255) shift++;
    uint32_t place[257] = {0};
    for (size_t i = 0; i < count; i++) place[(items[i].key >> shift & 255) + 1]++;
    for (size_t digit = 1; digit < 256; digit++) place[digit] += place[digit - 1];
    for (size_t i = 0; i < count; i++) spare[place[items[i].key >> shift & 255]++] = items[i];
    memcpy(items, spare, count * sizeof *items);
    for (uint32_t digit = 0, begin = 0; shift && digit < 256; begin = place[digit++])
        if (place[digit] - begin > 1) qv_sort(items + begin, spare, place[digit] - begin);
}

void qv_sort_by(qv_id *ids, qv_id *spare, size_t count, qv_before_fn *before, const void *context) {
    if (count < 2) return;
    size_t half = count / 2;
    qv_sort_by(ids, spare, half, before, context);
    qv_sort_by(ids + half, spare, count - half, before, context);
    memcpy(spare, ids, half * sizeof *ids);
    for (size_t i = 0, j = half, out = 0; i < half;)
        ids[out++] = j < count && before(context, ids[j], spare[i]) ? ids[j++] : spare[i++];
}

bool qv_heap_push(qv_pool *pool, qv_heap *heap, double key, qv_id id) {
    if (!QV_RESERVE(pool, heap->items, heap->count + 4)) return false;
    qv_keyed item = {qv_key_of(key), id};
    size_t at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 4].key > item.key; at = (at - 1) / 4)
        heap->items[at] = heap->items[(at - 1) / 4];
    heap->items[at] = item;
    return true;
}

qv_id qv_heap_pop(qv_heap *heap) {
    qv_keyed *items = heap->items;
    qv_id least = items[0].id;
    qv_keyed item = items[--heap->count];
    /* So that the last node has four children too. */
    for (size_t i = 0; i < 3; i++) items[heap->count + i].key = UINT64_MAX;
    size_t at = 0;
    for (size_t child = 1; child < heap->count; at = child, child = 4 * at + 1) {
        size_t one = child + (items[child + 1].key < items[child].key);
        size_t other = child + 2 + (items[child + 3].key < items[child + 2].key);
        child = one + (other - one) * (items[other].key < items[one].key);
        if (items[child].key >= item.key) break;
        items[at] = items[child];
    }
    items[at] = item;
    return least;
}
