#include "batch/z_order.h"

enum {
    SIDE_MAX = 256 /* buckets along each axis: spread() takes eight bits */
};

/* Puts a zero before each of eight bits. */
static uint32_t spread(uint32_t bits) {
    bits = (bits | bits << 4) & 0x0f0f;
    bits = (bits | bits << 2) & 0x3333;
    return (bits | bits << 1) & 0x5555;
}

static uint32_t clamp(double place, uint32_t side) {
    if (place >= side) return side - 1;
    return place > 0 ? (uint32_t)place : 0; /* NaN too */
}

static uint32_t side_for(size_t count) {
    uint32_t side = 1;
    while (side < SIDE_MAX && (size_t)side * side < count / 2) side *= 2;
    return side;
}

size_t z_order_bytes(size_t count) {
    size_t side = side_for(count);
    return count * sizeof(sorted_target) + (count + side * side + 1) * sizeof(uint32_t);
}

static qv_point place_of(const target_list *list, size_t index, bool by_start) {
    return by_start ? list->starts[index].at : list->items[index].at;
}

const sorted_target *z_order_sort(void *room, const target_list *list, bool by_start, box around) {
    uint32_t side = side_for(list->count);
    size_t buckets = (size_t)side * side;
    sorted_target *sorted = room;
    uint32_t *bucket_of = (uint32_t *)(sorted + list->count), *starts = bucket_of + list->count;
    memset(starts, 0, (buckets + 1) * sizeof *starts);

    qv_point scale = {side / box_size(around).x, side / box_size(around).y};
    for (size_t i = 0; i < list->count; i++) {
        qv_point at = place_of(list, i, by_start);
        bucket_of[i] = spread(clamp((at.x - around.low.x) * scale.x, side)) |
                       spread(clamp((at.y - around.low.y) * scale.y, side)) << 1;
        starts[bucket_of[i] + 1]++;
    }

    for (size_t bucket = 0; bucket < buckets; bucket++) starts[bucket + 1] += starts[bucket];
    for (uint32_t i = 0; i < list->count; i++)
        sorted[starts[bucket_of[i]]++] = (sorted_target){place_of(list, i, by_start), i};
    return sorted;
}
