/* Plain floating-point arithmetic on points and vectors, which share the type qv_point.
 *
 * Every result here is rounded. It may measure a length or place a point, but which side of a line
 * a point lies on is for predicates.h to say. */
#ifndef QV_VECTOR_H
#define QV_VECTOR_H

#include "quickvis.h"

#include <math.h>

#define QV_HALF_TURN 3.14159265358979323846 /* in radians */
#define QV_FULL_TURN (2 * QV_HALF_TURN)

/* Unlike fmin and fmax, these compile to one instruction; they take no NaN. */
static inline double qv_min(double a, double b) {
    return a < b ? a : b;
}

static inline double qv_max(double a, double b) {
    return a > b ? a : b;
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

/* Positive if v points to the left of u. */
static inline double qv_cross(qv_point u, qv_point v) {
    return u.x * v.y - u.y * v.x;
}

/* Admitted coordinates are so far from overflow and underflow that this needs no hypot. */
static inline double qv_norm(qv_point v) {
    return sqrt(qv_dot(v, v));
}

/* For a vector other than zero. */
static inline qv_point qv_unit(qv_point v) {
    double size = qv_norm(v);
    return (qv_point){v.x / size, v.y / size};
}

static inline double qv_distance(qv_point a, qv_point b) {
    return qv_norm(qv_sub(a, b));
}

/* The point a fraction t of the way from a to b. It is measured from the nearer end, so that 0 and
 * 1 give a and b themselves. That end is picked by an index, since no branch could predict it. */
static inline qv_point qv_along(qv_point a, qv_point b, double t) {
    const qv_point end[2] = {a, b};
    int nearer = t >= 0.5;
    return qv_step(end[nearer], qv_sub(b, a), t - nearer);
}

/* The point of the segment from a to b that is nearest to p. */
static inline qv_point qv_project(qv_point p, qv_point a, qv_point b) {
    qv_point span = qv_sub(b, a);
    double ahead = qv_dot(qv_sub(p, a), span);
    double whole = qv_dot(span, span);

    if (ahead <= 0) return a;
    if (ahead >= whole) return b;
    return qv_along(a, b, ahead / whole);
}

#endif
