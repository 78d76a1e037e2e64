/* The test that makes a triangulation Delaunay. As in predicates.h, u is 2^-53. */
#ifndef QV_IN_CIRCLE_H
#define QV_IN_CIRCLE_H

#include "common/geometry/predicates.h"

/* The circle test sums three products of a squared length, rounded four times, and a cross product,
 * rounded four times. The product and the first sum round twice more. With the terms of second
 * order that makes 10u + 96u^2, or 1.1103e-15, of the sizes of the terms. A larger value would
 * change only the triangles' shape; with a smaller one, flips could go round for ever. */
#define QV_IN_CIRCLE_ERROR 1.12e-15

/* Whether d lies inside the circle through the counterclockwise a, b, c by more than rounding could
 * hide. True is certain, and false is not. So flips that it calls for always make progress; only
 * the triangles' shape depends on the rest, and it needs no exact stage.
 *
 * Lift the points onto a paraboloid whose lowest point is d. The volume of the tetrahedron that the
 * four then make is positive if and only if d is inside the circle. */
QV_INLINE bool qv_surely_in_circle(qv_point a, qv_point b, qv_point c, qv_point d) {
    qv_point to_a = qv_sub(a, d);
    qv_point to_b = qv_sub(b, d);
    qv_point to_c = qv_sub(c, d);
    double lift_a = qv_dot(to_a, to_a);
    double lift_b = qv_dot(to_b, to_b);
    double lift_c = qv_dot(to_c, to_c);

    double volume = lift_a * qv_cross(to_b, to_c) + lift_b * qv_cross(to_c, to_a) +
                    lift_c * qv_cross(to_a, to_b);
    if (volume <= 0) return false;

    double terms = lift_a * qv_cross_terms(to_b, to_c) + lift_b * qv_cross_terms(to_c, to_a) +
                   lift_c * qv_cross_terms(to_a, to_b);
    return volume > QV_IN_CIRCLE_ERROR * terms;
}

#endif
