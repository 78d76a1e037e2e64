/* Exact tests on edges and rings. They rest on qv_orient, as the triangulation does, so a map is
 * repaired only if qv_map_create would refuse it. */
#ifndef QV_SIDES_H
#define QV_SIDES_H

#include "builders/shapes/shapes.h"

/* 1 if c is left of the line from a to b, -1 if it is right of it, 0 if it is on it. */
static inline int qv_side_of(qv_point a, qv_point b, qv_point c) {
    if (qv_same(b, c)) return 0; /* common, and slow to find by arithmetic */
    double side = qv_orient(a, b, c);
    return (side > 0) - (side < 0);
}

/* Whether two segments cross at a point that is an end of neither. */
bool qv_segments_cross(qv_point a, qv_point b, qv_point c, qv_point d);

/* Whether the point lies on the segment from a to b, and is neither end. */
bool qv_is_within(qv_point a, qv_point b, qv_point point);

/* Compares the directions from `at` to a and to b, counterclockwise from just past straight down.
 */
int qv_compare_directions(qv_point at, qv_point a, qv_point b);

/* 1 if a simple ring runs counterclockwise, -1 if clockwise. */
int qv_winding(const qv_point *points, size_t count);

/* 1 if a polygon's area lies to the left of this simple ring of it, -1 if to the right. */
int qv_side_of_area(const qv_shapes *polygons, const qv_ring_span *ring);

#endif
