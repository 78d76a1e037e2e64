/* Exact tests on input doubles. A map is repaired only if the core would refuse it, so these must
 * agree with the core's in every case. */
#ifndef QVF_SIDE_H
#define QVF_SIDE_H

#include "geometry/shapes.h"

/* 1 if c is left of the line from a to b, -1 if it is right of it, 0 if it is on it. */
int qvf_side(qv_point a, qv_point b, qv_point c);

/* Whether two segments cross at a point that is an end of neither. */
bool qvf_cross(qv_point a, qv_point b, qv_point c, qv_point d);

/* Whether the point lies on the segment from a to b, and is neither end. */
bool qvf_is_within(qv_point a, qv_point b, qv_point point);

/* Compares the directions from `at` to a and to b, counterclockwise from just past straight down.
 */
int qvf_compare_directions(qv_point at, qv_point a, qv_point b);

/* 1 if a simple ring runs counterclockwise, -1 if clockwise. */
int qvf_winding(const qv_point *points, size_t count);

/* 1 if a polygon's area lies to the left of this simple ring of it, -1 if to the right. */
int qvf_side_of_area(const qvf_shapes *polygons, const qvf_ring *ring);

#endif
