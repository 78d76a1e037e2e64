/* The curve that runs beside a ring at a given width, before any of it is cut away.
 *
 *         .--------.        Each edge moves along its normal. Where two part, tangents to the
 *        /          \       circle round their corner join them. Where two overlap, both are cut
 *       |  +------+  |      back to their crossing if they are long enough, and else the curve
 *       |  |      |  '---   goes in to the corner and out again.
 *       |  |      |
 *       |  |      +------
 *
 * So the curve is closed, and never strays beyond QV_OFFSET_STRAY widths. If it never goes in to a
 * corner, it differs from its ring by a sum of trapezoids and fans that all run the same way. If it
 * is also simple, none of these overlap, and it is just the edge of the strip along that side. */
#ifndef QV_OFFSET_H
#define QV_OFFSET_H

#include "builders/shapes/shapes.h"

#define QV_OFFSET_STRAY 1.0049

typedef enum qv_offset_corners {
    QV_ALL_ROUNDED, /* so it is convex, if its ring is simple */
    QV_SOME_CUT,
    QV_SOME_ENTERED
} qv_offset_corners;

/* Appends the curve to the left of a closed run of points, none of them twice in a row. It has
 * that run on its right. */
bool qv_add_offset(qv_shapes *out, const qv_point *points, size_t count, double width,
                   qv_offset_corners *corners);

#endif
