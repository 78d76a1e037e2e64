#include "builders/margin/offset.h"

#include <math.h>

#include "builders/shapes/sides.h"
#include "common/geometry/angle.h"

/* Tangents that turn by this meet 1 / cos(TURN_MAX / 2) = QV_OFFSET_STRAY widths out. A right angle
 * takes eight turns. */
static const double TURN_MAX = 0.1975;

typedef struct offset_edge {
    double length;
    qv_point along; /* of length 1 */
} offset_edge;

static offset_edge offset_edge_between(qv_point a, qv_point b) {
    double length = qv_distance(a, b);
    return (offset_edge){length, {(b.x - a.x) / length, (b.y - a.y) / length}};
}

static double tangent_of_half(double angle) {
    qv_point half = qv_unit_at(angle / 2);
    return half.y / fabs(half.x);
}

/* Adds the point that is so far to the left of the corner, and so far ahead. */
static bool add_beside(qv_shapes *out, qv_point corner, qv_point along, double left, double ahead) {
    return qv_add_made_point(out, (qv_point){corner.x + (ahead * along.x - left * along.y),
                                             corner.y + (ahead * along.y + left * along.x)});
}

/* The first and the last point are taken from their own edges, so a level edge stays level. */
static bool add_offset_arc(qv_shapes *out, qv_point corner, offset_edge in, offset_edge on,
                           double angle, double width) {
    int turns = (int)fmax(1, ceil(angle / TURN_MAX));
    double turn = angle / turns, overhang = width * tangent_of_half(turn);
    qv_point turned = qv_unit_at(turn);
    double cosine = turned.x, sine = turned.y;

    qv_point along = in.along;
    if (!add_beside(out, corner, along, width, overhang)) return false;
    for (int i = 2; i < turns; i++) {
        along = (qv_point){cosine * along.x + sine * along.y, cosine * along.y - sine * along.x};
        if (!add_beside(out, corner, along, width, overhang)) return false;
    }
    return turns == 1 || add_beside(out, corner, on.along, width, -overhang);
}

static bool add_overlap(qv_shapes *out, qv_point corner, offset_edge in, offset_edge on,
                        double angle, double width, qv_offset_corners *corners) {
    double cut = width * tangent_of_half(angle);
    if (2 * cut <= fmin(in.length, on.length)) {
        if (*corners == QV_ALL_ROUNDED) *corners = QV_SOME_CUT;
        return add_beside(out, corner, in.along, width, -cut);
    }

    *corners = QV_SOME_ENTERED;
    return add_beside(out, corner, in.along, width, 0) && qv_add_made_point(out, corner) &&
           add_beside(out, corner, on.along, width, 0);
}

bool qv_add_offset(qv_shapes *out, const qv_point *points, size_t count, double width,
                   qv_offset_corners *corners) {
    *corners = QV_ALL_ROUNDED;
    if (!qv_begin_ring(out, QV_RING_OUTER)) return false;
    qv_point before = points[count - 1];
    offset_edge in = offset_edge_between(before, points[0]);
    for (size_t i = 0; i < count; i++) {
        qv_point corner = points[i], after = points[(i + 1) % count];
        offset_edge on = offset_edge_between(corner, after);
        double angle = qv_atan2(fabs(in.along.x * on.along.y - in.along.y * on.along.x),
                                in.along.x * on.along.x + in.along.y * on.along.y);
        bool done = qv_side_of(before, corner, after) > 0
                        ? add_overlap(out, corner, in, on, angle, width, corners)
                        : add_offset_arc(out, corner, in, on, angle, width);
        if (!done) return false;
        before = corner;
        in = on;
    }
    if (!qv_end_made_ring(out)) qv_drop_last_ring(out);
    return true;
}
