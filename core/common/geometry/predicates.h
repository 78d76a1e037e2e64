/* Exact answers to questions about input points: which side, which order, which way round.
 *
 * A predicate first works in floating point, with a bound on the error. If the result is further
 * from zero than the bound, its sign is right, and the cost is a few operations. Otherwise it is
 * worked out again with no rounding at all (expansion.h). The method is Shewchuk's: "Adaptive
 * Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates", 1997.
 *
 * All rely on coordinates that passed qv_admit, and on the compiler not fusing operations. In the
 * error bounds, u is 2^-53, the most that one rounding changes a value by, relative to its size. */
#ifndef QV_PREDICATES_H
#define QV_PREDICATES_H

#include "common/base/build.h"
#include "common/geometry/side.h"
#include "common/geometry/vector.h"

#include <float.h>

/* A cross product of differences is l - r. Each of l and r has been rounded three times: in its two
 * differences and in their product. So l - r errs by about 3u (|l| + |r|), and its own rounding
 * cannot change its sign. With the terms of second order the factor is 3u + 16u^2, or 3.3307e-16.
 * A larger value would cost only speed; a smaller one would give wrong signs. */
#define QV_CROSS_ERROR 3.34e-16

/* If |l| + |r| is at most this many times |l - r|, the error above is at most 30 QV_CROSS_ERROR, or
 * about 1e-14, of the value. It sets how accurate the points are that come from qv_orient_value. */
#define QV_MOST_CANCELLATION 30

/* A crossing is placed without exact arithmetic only if its estimated error is this many times less
 * than is allowed. That covers the roundings that the estimate leaves out, and leaves most of the
 * allowance for turning the fraction into a point. It affects the last digits of such points. */
#define QV_CROSSING_ERROR_MARGIN 16

/* Brings a point into the range where no product overflows or underflows, by reading a tiny
 * coordinate as 0. Returns false if the point is too large or NaN. */
static inline bool qv_admit(qv_point *p) {
    if (fabs(p->x) < QV_COORDINATE_MIN) p->x = 0;
    if (fabs(p->y) < QV_COORDINATE_MIN) p->y = 0;
    return fabs(p->x) <= QV_COORDINATE_MAX && fabs(p->y) <= QV_COORDINATE_MAX;
}

static inline bool qv_same(qv_point a, qv_point b) {
    return a.x == b.x && a.y == b.y;
}

/* By x, then by y. The order is strict and total: of two distinct points, exactly one precedes the
 * other. Along any line it is the order of the line's points, one way or the other. */
static inline bool qv_precedes(qv_point a, qv_point b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

/* For three points on a line: whether b lies strictly between a and c. Those two may be swapped. */
static inline bool qv_between(qv_point a, qv_point b, qv_point c) {
    if (qv_precedes(a, b)) return qv_precedes(b, c);
    return qv_precedes(b, a) && qv_precedes(c, b);
}

/* The sum of the sizes of a cross product's two terms, which its error is proportional to. */
QV_INLINE double qv_cross_terms(qv_point u, qv_point v) {
    return fabs(u.x * v.y) + fabs(u.y * v.x);
}

/* (b - a) x (d - c), with the right sign and a relative error of a few roundings. */
double qv_cross_exact(qv_point a, qv_point b, qv_point c, qv_point d);

/* The same with only the sign right, for a product that rounding has left in doubt. */
double qv_cross_sign(qv_point a, qv_point b, qv_point c, qv_point d);

/* Has the sign of (b - a) x (d - c): positive if the way from c to d heads to the left of the way
 * from a to b. It is zero if and only if they are parallel, or one has no length. Reversing either
 * way, or swapping the two, reverses the sign. Only the sign means anything. */
QV_INLINE double qv_turn(qv_point a, qv_point b, qv_point c, qv_point d) {
    double left = (b.x - a.x) * (d.y - c.y);
    double right = (b.y - a.y) * (d.x - c.x);
    double cross = left - right;

    if (QV_USUALLY(fabs(cross) >= QV_CROSS_ERROR * (fabs(left) + fabs(right)))) return cross;
    return qv_cross_sign(a, b, c, d);
}

/* Which side of the line from a to b the point c lies on.
 *
 *            positive                Rotating the arguments keeps the sign, and swapping two
 *     ---a------------>b--- zero     reverses it. It is zero if and only if the three lie on a
 *            negative                line, as they do when two are the same.                    */
QV_INLINE double qv_orient(qv_point a, qv_point b, qv_point c) {
    return qv_turn(a, b, a, c);
}

/* The same, with a value: twice the triangle's signed area, right to about 1e-14 of itself. */
QV_INLINE double qv_orient_value(qv_point a, qv_point b, qv_point c) {
    double left = (b.x - a.x) * (c.y - a.y);
    double right = (b.y - a.y) * (c.x - a.x);
    double cross = left - right;

    if (QV_MOST_CANCELLATION * fabs(cross) >= fabs(left) + fabs(right)) return cross;
    return qv_cross_exact(a, b, a, c);
}

/* How far along from a to b, between 0 and 1, the line through p and q crosses. The two must lie on
 * opposite sides of it, or one on it. The point that the fraction names is right to within the
 * distance `allowed_error`, or a few roundings if that is more.
 *
 * The crossing divides the segment in the ratio of its ends' distances from the line, which two
 * cross products measure. An error of e in those moves the fraction by at most e over their sum. */
QV_INLINE double qv_crossing_fraction(qv_point p, qv_point q, qv_point a, qv_point b,
                                      double allowed_error) {
    qv_point line = qv_sub(q, p);
    qv_point to_a = qv_sub(a, p), to_b = qv_sub(b, p);
    double from_a = fabs(qv_cross(line, to_a));
    double from_b = fabs(qv_cross(line, to_b));

    double terms =
        fabs(line.x) * (fabs(to_a.y) + fabs(to_b.y)) + fabs(line.y) * (fabs(to_a.x) + fabs(to_b.x));
    double length_bound = fabs(a.x - b.x) + fabs(a.y - b.y);
    double error = QV_CROSSING_ERROR_MARGIN * QV_CROSS_ERROR * terms;
    if (QV_RARELY(error * length_bound >= allowed_error * (from_a + from_b))) {
        from_a = fabs(qv_cross_exact(p, q, p, a));
        from_b = fabs(qv_cross_exact(p, q, p, b));
    }

    return from_a / qv_max(from_a + from_b, DBL_MIN); /* 0 if both are on the line */
}

/* Twice the area of a ring, positive if counterclockwise. The sign is exact. */
double qv_ring_area(const qv_point *points, size_t count);

#endif
