/* The curve that runs beside a ring at a given width, before any of it is cut away.
 *
 *         .--------.        Each edge moves along its normal. Where two part, tangents to the
 *        /          \       circle round their corner join them. Where two overlap, both are cut
 *       |  +------+  |      back to their crossing if they are long enough, and else the curve
 *       |  |      |  '---   goes in to the corner and out again.
 *       |  |      |
 *       |  |      +------   So the curve is closed, and never strays beyond 1.0049 widths.
 */
#ifndef QVF_OFFSET_H
#define QVF_OFFSET_H

#include "geometry/shapes.h"

/* Appends the curve to the left of a closed run of points, none of them twice in a row. It has
 * that run on its right. */
bool qvf_add_offset(qvf_shapes *out, const qv_point *points, size_t count, double width);

#endif
