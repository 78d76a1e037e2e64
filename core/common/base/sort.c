#include "common/base/sort.h"

enum {
    /* The values of one digit: a byte, so that the counts stay in the nearest cache. */
    SORT_RADIX = 256,

    /* For so few items, insertion costs less than clearing and summing the counts. Any value gives
     * the same order. */
    MOST_SORTED_BY_INSERTION = 40
};

static void insertion_sort(qv_keyed *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        qv_keyed item = items[i];
        size_t gap = i;
        for (; gap > 0 && items[gap - 1].key > item.key; gap--) items[gap] = items[gap - 1];
        items[gap] = item;
    }
}

static uint64_t bits_that_vary(const qv_keyed *items, size_t count) {
    uint64_t varying = 0;
    for (size_t i = 1; i < count; i++) varying |= items[i].key ^ items[0].key;
    return varying;
}

static size_t digit_of_key(uint64_t key, unsigned shift) {
    return (key >> shift) % SORT_RADIX;
}

/* The most significant digit goes first, and starts at the highest bit in which the keys differ. So
 * a few passes do for keys that are spread out, and the recursion is at most eight deep. */
void qv_sort(qv_keyed *items, qv_keyed *spare, size_t count) {
    if (count <= MOST_SORTED_BY_INSERTION) {
        insertion_sort(items, count);
        return;
    }

    uint64_t varying = bits_that_vary(items, count);
    if (varying == 0) return;
    unsigned shift = 0;
    while (varying >> shift >= SORT_RADIX) shift++;

    /* By digit: where its next item goes, and so in the end where its bucket ends. */
    uint32_t next[SORT_RADIX + 1] = {0};
    for (size_t i = 0; i < count; i++) next[digit_of_key(items[i].key, shift) + 1]++;
    for (size_t digit = 1; digit < SORT_RADIX; digit++) next[digit] += next[digit - 1];

    for (size_t i = 0; i < count; i++) {
        size_t digit = digit_of_key(items[i].key, shift);
        spare[next[digit]++] = items[i];
    }
    memcpy(items, spare, count * sizeof *items);
    if (shift == 0) return;

    uint32_t begin = 0;
    for (size_t digit = 0; digit < SORT_RADIX; digit++) {
        uint32_t size = next[digit] - begin;
        if (size > 1) qv_sort(items + begin, spare, size);
        begin = next[digit];
    }
}

void qv_sort_by(qv_id *ids, qv_id *spare, size_t count, qv_before_fn *before, const void *context) {
    if (count < 2) return;

    size_t half = count / 2;
    qv_sort_by(ids, spare, half, before, context);
    qv_sort_by(ids + half, spare, count - half, before, context);

    /* Only the first half moves aside. Once it is used up, the rest of the second is in place. */
    memcpy(spare, ids, half * sizeof *ids);
    size_t first = 0, second = half;
    for (size_t merged = 0; first < half; merged++) {
        if (second < count && before(context, ids[second], spare[first]))
            ids[merged] = ids[second++];
        else
            ids[merged] = spare[first++];
    }
}
