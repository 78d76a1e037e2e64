/* Moving a whole ring sideways by the walker's radius, where that needs no overlay.
 *
 *         .--------.        Each edge moves along its normal. Where two part, tangents to the
 *        /          \       circle round their corner join them, and where two overlap, both
 *       |  +------+  |      are cut back to their crossing.
 *       |  |      |  '---
 *       |  |      |         If no edge is cut back past its length, the old ring and the new one
 *       |  |      +------   differ by a sum of trapezoids and fans that all run the same way.
 *
 * If the new ring is also simple, none of these overlap, and they are just the strip along that
 * side: it holds every point within the radius, and none beyond 1.005 times it. */
#ifndef QVF_OFFSET_H
#define QVF_OFFSET_H

#include "geometry/shapes.h"

/* Appends a simple, tidy ring, moved outward or inward. If it has details too fine for that,
 * `moved` is false and nothing is appended. */
bool qvf_add_offset(qvf_shapes *out, const qvf_shapes *from, const qvf_ring *ring, bool outward,
                    double radius, bool *moved);

#endif
