#include "builders/shapes/sides.h"

bool qv_segments_cross(qv_point a, qv_point b, qv_point c, qv_point d) {
    if (qv_same(a, d) || qv_same(b, c)) return false; /* neighbours in a ring, as most are */
    return qv_side_of(a, b, c) * qv_side_of(a, b, d) < 0 &&
           qv_side_of(c, d, a) * qv_side_of(c, d, b) < 0;
}

bool qv_is_within(qv_point a, qv_point b, qv_point point) {
    return qv_compare_points(a, point) * qv_compare_points(point, b) > 0 &&
           qv_side_of(a, b, point) == 0;
}

int qv_compare_directions(qv_point at, qv_point a, qv_point b) {
    int half_a = qv_compare_points(at, a), half_b = qv_compare_points(at, b);
    return half_a != half_b ? half_a - half_b : qv_side_of(at, b, a);
}

int qv_winding(const qv_point *points, size_t count) {
    size_t least = 0; /* a convex corner */
    for (size_t i = 1; i < count; i++)
        if (qv_compare_points(points[i], points[least]) < 0) least = i;
    return qv_side_of(points[(least + count - 1) % count], points[least],
                      points[(least + 1) % count]);
}

int qv_side_of_area(const qv_shapes *polygons, const qv_ring_span *ring) {
    int winding = qv_winding(qv_points_of(polygons, ring), ring->count);
    return ring->kind == QV_RING_HOLE ? -winding : winding;
}
