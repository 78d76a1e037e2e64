#include "queries/curve.h"

#include <stdlib.h>

enum {
    SIDE_MAX = 256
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

void curve_through(curve *order, const target_list *list, box around) {
    uint32_t side = 1;
    while (side < SIDE_MAX && (size_t)side * side < list->count / 2) side *= 2;
    size_t cells = (size_t)side * side;
    order->stops = reserve(order->stops, &order->stop_capacity, list->count, sizeof(curve_stop));
    order->cells = reserve(order->cells, &order->cell_capacity, list->count, sizeof(uint32_t));
    order->starts = reserve(order->starts, &order->start_capacity, cells + 1, sizeof(uint32_t));
    memset(order->starts, 0, (cells + 1) * sizeof(uint32_t));

    qv_point scale = {side / box_size(around).x, side / box_size(around).y};
    for (size_t i = 0; i < list->count; i++) {
        qv_point at = list->items[i].at;
        order->cells[i] = spread(clamp((at.x - around.low.x) * scale.x, side)) |
                          spread(clamp((at.y - around.low.y) * scale.y, side)) << 1;
        order->starts[order->cells[i] + 1]++;
    }
    for (size_t cell = 0; cell < cells; cell++) order->starts[cell + 1] += order->starts[cell];
    for (uint32_t i = 0; i < list->count; i++)
        order->stops[order->starts[order->cells[i]]++] = (curve_stop){list->items[i].at, i};
}

void curve_free(curve *order) {
    free(order->stops);
    free(order->cells);
    free(order->starts);
}
