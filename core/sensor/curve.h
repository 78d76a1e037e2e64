/* Curves: the segments and arcs that light and shadow are bounded by.
 *
 * A place on a curve is a position: on a line the distance from its origin, on an arc the angle in
 * radians. Arcs run counterclockwise, so an arc's left is its inside. All here is rounded. */
#ifndef QV_CURVE_H
#define QV_CURVE_H

#include "common/geometry/angle.h"
#include "common/visibility/ray.h"
#include "sensor/box_tree.h"

typedef enum qv_curve_kind {
    QV_LINE,
    QV_ARC /* one of no radius is a point */
} qv_curve_kind;

typedef struct qv_curve {
    qv_curve_kind kind;
    qv_point origin;    /* of a line; the centre of an arc */
    qv_point toward;    /* a second point of a line, which with the origin fixes it exactly */
    qv_point direction; /* of a line: a unit vector */
    double radius;      /* of an arc */
    double from, to;    /* positions; `from` is not the greater */

    qv_id light;     /* the one that it comes from */
    bool is_open[2]; /* by side: whether that side is outside what the curve bounds */

    /* Only for a line of a light's border. They are places in the sight map. */
    qv_id corner;     /* where it starts; QV_NONE at the eye */
    qv_crossing stop; /* where it would end if there were no range */
} qv_curve;

/* The whole segment between two distinct points. */
qv_curve qv_line_through(qv_point origin, qv_point toward);
qv_curve qv_arc_about(qv_point centre, double radius, double from, double to);

static inline double qv_angle_of(qv_point direction) {
    return qv_atan2(direction.y, direction.x);
}

/* From 0 to half a turn, whichever way round. */
static inline double qv_angle_between(qv_point one, qv_point other) {
    return qv_atan2(fabs(qv_cross(one, other)), qv_dot(one, other));
}

/* Brings an angle to between 0 and a full turn. */
static inline double qv_within_turn(double angle) {
    return angle - QV_FULL_TURN * floor(angle / QV_FULL_TURN);
}

static inline qv_point qv_left_of(qv_point direction) {
    return (qv_point){-direction.y, direction.x};
}

static inline qv_point qv_point_on_line(const qv_curve *line, double position) {
    return qv_step(line->origin, line->direction, position);
}

static inline double qv_position_on_line(const qv_curve *line, qv_point point) {
    return qv_dot(qv_sub(point, line->origin), line->direction);
}

/* Positive on its left. */
static inline double qv_height_over_line(const qv_curve *line, qv_point point) {
    return qv_cross(line->direction, qv_sub(point, line->origin));
}

qv_point qv_curve_point(const qv_curve *curve, double position);

/* The unit vector along the curve, at a point that is on it but for rounding. */
qv_point qv_curve_tangent(const qv_curve *curve, qv_point point);

/* Whether a direction from an arc's centre leads to the arc, or misses it by at most an angle. */
bool qv_arc_spans(const qv_curve *arc, qv_point direction, double slack);

double qv_distance_to_curve(const qv_curve *curve, qv_point point);
qv_box qv_box_of_curve(const qv_curve *curve);

/* Where the whole of a line cuts a circle, as positions on the line. One that passes outside by no
 * more than `slack` touches it. Returns false if it does neither. */
bool qv_line_cuts_circle(const qv_curve *line, qv_point centre, double radius, double slack,
                         double positions[2]);

/* Where the whole circles of two arcs cross. Returns false if they do not. */
bool qv_circles_cross(const qv_curve *one, const qv_curve *other, qv_point points[2]);

#endif
