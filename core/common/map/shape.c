#include "common/map/shape.h"

bool qv_is_shape(const qv_ring *rings, size_t count) {
    if (count > 0 && !rings) return false;

    for (size_t r = 0; r < count; r++) {
        const qv_ring *ring = &rings[r];
        if ((ring->count > 0 && !ring->points) || (unsigned)ring->kind > QV_RING_WALL) return false;
        for (size_t i = 0; i < ring->count; i++) {
            qv_point point = ring->points[i];
            if (!qv_admit(&point)) return false;
        }
    }
    return true;
}

static bool ring_surrounds(const qv_ring *ring, qv_point p) {
    bool inside = false;
    for (size_t i = 0; i < ring->count; i++)
        if (qv_crosses_eastward_ray(qv_ring_point(ring, i), qv_ring_point(ring, i + 1), p))
            inside = !inside;
    return inside;
}

bool qv_shape_covers(const qv_ring *rings, size_t count, qv_point p) {
    ptrdiff_t depth = 0;
    for (size_t r = 0; r < count; r++)
        if (rings[r].kind != QV_RING_WALL && ring_surrounds(&rings[r], p))
            depth += rings[r].kind == QV_RING_OUTER ? 1 : -1;
    return depth > 0;
}

bool qv_shape_has_area(const qv_ring *rings, size_t count) {
    for (size_t r = 0; r < count; r++)
        if (rings[r].kind == QV_RING_OUTER && rings[r].count > 0) return true;
    return false;
}

bool qv_shape_covers_a_part(const qv_map *map, const qv_ring *rings, size_t count) {
    if (!qv_shape_has_area(rings, count)) return false;
    for (qv_id part = 0; part < map->part_count; part++)
        if (qv_shape_covers(rings, count, map->point[map->part_corner[part]])) return true;
    return false;
}
