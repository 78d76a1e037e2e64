/* Points that may be no double.
 *
 * Where a ray crosses an edge, rounded coordinates would lie a little off that edge: in the wrong
 * triangle, or behind a wall. An implicit point is kept as a fraction of the way between two other
 * points instead. Rounding the fraction moves it along their line and never off it, so it stays in
 * its triangle however thin that is.
 *
 *       a o-------x-------o b       x is on the edge: a fraction of the way from a to b.
 *                  \
 *                   y               y is inside the triangle: a fraction of the way from one such
 *                    \              point to another.
 *                     x'                                                                        */
#ifndef QV_IMPLICIT_POINT_H
#define QV_IMPLICIT_POINT_H

#include "common/geometry/predicates.h"

/* With no pointer set, it is the input point `at`. What the pointers name must outlive it. */
typedef struct qv_implicit_point {
    qv_point at;                               /* rounded; good for lengths, but not for sides */
    const qv_point *a, *b;                     /* it lies between two input points, */
    const struct qv_implicit_point *from, *to; /* or between two of the simpler kinds */
    double t;                                  /* the fraction */
} qv_implicit_point;

static inline qv_implicit_point qv_implicit_at(qv_point p) {
    return (qv_implicit_point){.at = p};
}

static inline qv_implicit_point qv_implicit_on(const qv_point *a, const qv_point *b, double t) {
    return (qv_implicit_point){.at = qv_along(*a, *b, t), .a = a, .b = b, .t = t};
}

static inline qv_implicit_point qv_implicit_between(const qv_implicit_point *from,
                                                    const qv_implicit_point *to, double t) {
    return (qv_implicit_point){.at = qv_along(from->at, to->at, t), .from = from, .to = to, .t = t};
}

/* qv_orient_value for an implicit point. If the input points that it lies between are all on one
 * side of the line, or on it, so is the result. */
double qv_orient_implicit(qv_point p, qv_point q, const qv_implicit_point *point);

#endif
