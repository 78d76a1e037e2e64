/* A caller's shape: rings that stand for points, lines and areas, as qv_reach_shape takes them. */
#ifndef QV_SHAPE_H
#define QV_SHAPE_H

#include "common/map/map.h"

/* Whether its pointers, kinds and coordinates can be used. */
bool qv_is_shape(const qv_ring *rings, size_t count);

/* Point i of a ring, admitted. The one after the last is the first. */
static inline qv_point qv_ring_point(const qv_ring *ring, size_t i) {
    qv_point point = ring->points[i < ring->count ? i : 0];
    qv_admit(&point);
    return point;
}

/* Segment i runs from point i to the next. A lone point is a segment of no length. */
static inline size_t qv_segment_count(const qv_ring *ring) {
    return ring->kind == QV_RING_WALL && ring->count > 1 ? ring->count - 1 : ring->count;
}

/* Whether the segment from a to b crosses the ray that goes east from p. An end that is level with
 * p counts as below it, so a ring that does not pass through p crosses an odd number of times if
 * and only if it surrounds p. */
static inline bool qv_crosses_eastward_ray(qv_point a, qv_point b, qv_point p) {
    return (a.y > p.y) != (b.y > p.y) && (qv_orient(a, b, p) > 0) == (b.y > a.y);
}

/* For a point on no ring: whether more outer rings than holes surround it. It reads every ring. */
bool qv_shape_covers(const qv_ring *rings, size_t count, qv_point p);

bool qv_shape_has_area(const qv_ring *rings, size_t count);

/* For a shape whose outline meets no free space: whether it surrounds a whole part of the map. */
bool qv_shape_covers_a_part(const qv_map *map, const qv_ring *rings, size_t count);

#endif
