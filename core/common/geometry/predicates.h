/* Exact signs of determinants on input doubles, and the plain vector arithmetic beside them.
 *
 * Each predicate tries floating point with an error bound, and only then expansions (Shewchuk,
 * "Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates", 1997).
 * All rely on coordinates that passed qv_admit, and on the compiler not fusing operations. */
#ifndef QV_PREDICATES_H
#define QV_PREDICATES_H

#include "common/base/build.h"

#include <float.h>
#include <math.h>

/* A cross product of differences is l - r after three roundings in each term and one between
 * them, so it errs by under (3u + 16u^2)(|l| + |r|), with u = 2^-53. */
#define QV_CROSS_ERROR 3.34e-16

#define QV_HALF_TURN 3.14159265358979323846 /* in radians */

/* Indexes things that come in mirrored pairs, so that both sides can share one piece of code. */
enum {
    QV_LEFT,
    QV_RIGHT
};

/* The sign that qv_orient gives a point on that side of a line. */
static inline double qv_sign_of(int side) {
    return side == QV_LEFT ? 1 : -1;
}

static inline int qv_other_side(int side) {
    return side ^ QV_RIGHT;
}

/* Brings a point into the range of the exact arithmetic; false if it is too large or NaN. */
static inline bool qv_admit(qv_point *p) {
    if (fabs(p->x) < QV_COORDINATE_MIN) p->x = 0;
    if (fabs(p->y) < QV_COORDINATE_MIN) p->y = 0;
    return fabs(p->x) <= QV_COORDINATE_MAX && fabs(p->y) <= QV_COORDINATE_MAX;
}

static inline qv_point qv_sub(qv_point a, qv_point b) {
    return (qv_point){a.x - b.x, a.y - b.y};
}

/* p + t v */
static inline qv_point qv_step(qv_point p, qv_point v, double t) {
    return (qv_point){p.x + t * v.x, p.y + t * v.y};
}

static inline double qv_dot(qv_point u, qv_point v) {
    return u.x * v.x + u.y * v.y;
}

static inline double qv_cross(qv_point u, qv_point v) {
    return u.x * v.y - u.y * v.x;
}

static inline double qv_norm(qv_point v) {
    return sqrt(qv_dot(v, v));
}

static inline qv_point qv_unit(qv_point v) {
    double size = qv_norm(v);
    return (qv_point){v.x / size, v.y / size};
}

static inline double qv_distance(qv_point a, qv_point b) {
    return qv_norm(qv_sub(a, b));
}

/* Unlike fmin and fmax, these compile to one instruction; they take no NaN. */
static inline double qv_min(double a, double b) {
    return a < b ? a : b;
}

static inline double qv_max(double a, double b) {
    return a > b ? a : b;
}

static inline bool qv_same(qv_point a, qv_point b) {
    return a.x == b.x && a.y == b.y;
}

/* By x, then by y. Along any line this is the order of its points, one way or the other. */
static inline bool qv_precedes(qv_point a, qv_point b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

/* For three points on a line: whether b lies strictly between a and c. */
static inline bool qv_between(qv_point a, qv_point b, qv_point c) {
    return qv_precedes(a, b) ? qv_precedes(b, c) : qv_precedes(b, a) && qv_precedes(c, b);
}

/* (b - a) x (d - c), with the right sign and a relative error of a few roundings. */
double qv_cross_exact(qv_point a, qv_point b, qv_point c, qv_point d);

/* Has the sign of (b - a) x (d - c). */
QV_INLINE double qv_turn(qv_point a, qv_point b, qv_point c, qv_point d) {
    double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
    double cross = left - right;
    if (QV_USUALLY(fabs(cross) >= QV_CROSS_ERROR * (fabs(left) + fabs(right)))) return cross;
    return qv_cross_exact(a, b, c, d);
}

/* Positive if c is left of the line from a to b, negative if right, zero if on it. */
QV_INLINE double qv_orient(qv_point a, qv_point b, qv_point c) {
    return qv_turn(a, b, a, c);
}

/* The same, with a value that is right to 1e-14 of itself. */
QV_INLINE double qv_orient_value(qv_point a, qv_point b, qv_point c) {
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    double cross = left - right;
    if (30 * fabs(cross) >= fabs(left) + fabs(right)) return cross;
    return qv_cross_exact(a, b, a, c);
}

/* How far along from a to b, between 0 and 1, the line through p and q crosses. The two must lie
 * on opposite sides of it, or one on it. The place is right to within `slack`, or a few roundings.
 */
double qv_crossing_fraction(qv_point p, qv_point q, qv_point a, qv_point b, double slack);

/* The point that far along, which is a or b itself at the ends. */
static inline qv_point qv_along(qv_point a, qv_point b, double t) {
    return t < 0.5 ? qv_step(a, qv_sub(b, a), t) : qv_step(b, qv_sub(a, b), 1 - t);
}

/* The point of a segment nearest to p, rounded. */
static inline qv_point qv_project(qv_point p, qv_point a, qv_point b) {
    qv_point span = qv_sub(b, a);
    double ahead = qv_dot(qv_sub(p, a), span), whole = qv_dot(span, span);
    return ahead <= 0 ? a : ahead >= whole ? b : qv_along(a, b, ahead / whole);
}

/* Whether d lies inside the circle through the counterclockwise a, b, c by more than rounding
 * could hide. Only the triangles' shape depends on it, so it needs no exact stage. */
bool qv_surely_in_circle(qv_point a, qv_point b, qv_point c, qv_point d);

/* Twice the area of a ring, positive if counterclockwise; the sign is exact. */
double qv_ring_area(const qv_point *points, size_t count);

#endif
