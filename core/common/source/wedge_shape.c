#include "common/source/wedge_shape.h"

/* A wedge that is too narrow would hide a funnel from a query and give a wrong length. One that is
 * too wide costs only time. So each of these margins is well over what it covers. */

/* As a fraction of an edge. An interval's ends are floats, which are good to 6e-8. */
#define SPAN_MARGIN 1e-7

/* In point errors. A query's point is rounded, and so are the place on the portal that a side goes
 * through and the corners of the wedge: a few errors in all. */
#define PORTAL_MARGIN 16
#define HALF_PLANE_MARGIN 8

qv_wedge_frame qv_wedge_frame_at(const qv_source *source, qv_id entry) {
    const qv_map *map = source->map;
    return (qv_wedge_frame){.source = source,
                            .left = qv_tail(map, entry),
                            .right = qv_head(map, entry),
                            .opposite = map->point[qv_opposite(map, entry)],
                            .base = qv_tail(map, qv_first_edge(qv_triangle_of(entry)))};
}

static double far_end_of_side(int side) {
    return side == QV_LEFT ? QV_FAR_LEFT : QV_FAR_RIGHT;
}

/* Where the path that crosses the portal at t leaves the triangle; NaN if that cannot be told. */
static double where_path_leaves(const qv_wedge_frame *frame, qv_id funnel, double t) {
    if (t <= 0) return QV_FAR_LEFT;
    if (t >= 1) return QV_FAR_RIGHT;
    qv_implicit_point point = qv_implicit_on(&frame->left, &frame->right, t);
    qv_point root = frame->source->node[qv_arrive_by(frame->source, funnel, &point).root].at;

    /* Each corner's distance from the path, up to one factor, and positive on the path's right. */
    double left = qv_orient_implicit(root, frame->left, &point);
    double right = qv_orient_implicit(root, frame->right, &point);
    double opposite = qv_orient_implicit(root, frame->opposite, &point);
    if (left >= 0 || right <= 0) return NAN;

    if (opposite >= 0) return QV_FAR_LEFT + left / (left - opposite);
    return QV_FAR_OPPOSITE + opposite / (opposite - right);
}

qv_wedge_span qv_span_of_member(const qv_wedge_frame *frame, qv_wedge_member member) {
    double portal_length = qv_distance(frame->left, frame->right);
    double margin = SPAN_MARGIN + PORTAL_MARGIN * frame->source->map->point_error / portal_length;
    qv_wedge_span span = {
        .near = {qv_max(0, member.interval.from - margin), qv_min(1, member.interval.to + margin)}};

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        double far = where_path_leaves(frame, member.funnel, span.near[side]);
        far -= qv_sign_of(side) * SPAN_MARGIN;
        span.far[side] = far > QV_FAR_LEFT && far < QV_FAR_RIGHT ? far : far_end_of_side(side);
    }
    return span;
}

/* The corners of a wedge, measured from the frame's base. */
typedef struct wedge_corners {
    qv_point near[2], far[2];
    qv_point opposite; /* the triangle's corner, if the wedge holds it; otherwise a repeat */
} wedge_corners;

static wedge_corners corners_of_span(const qv_wedge_frame *frame, qv_wedge_span span) {
    qv_point left = qv_sub(frame->left, frame->base);
    qv_point right = qv_sub(frame->right, frame->base);
    qv_point opposite = qv_sub(frame->opposite, frame->base);

    wedge_corners corners;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        double far = span.far[side];
        corners.near[side] = qv_along(left, right, span.near[side]);
        corners.far[side] = far < QV_FAR_OPPOSITE
                                ? qv_along(left, opposite, far)
                                : qv_along(opposite, right, far - QV_FAR_OPPOSITE);
    }

    bool holds_opposite =
        span.far[QV_LEFT] <= QV_FAR_OPPOSITE && span.far[QV_RIGHT] >= QV_FAR_OPPOSITE;
    corners.opposite = holds_opposite ? opposite : corners.near[QV_LEFT];
    return corners;
}

static double furthest_corner(const wedge_corners *corners, qv_point normal) {
    double furthest = qv_dot(normal, corners->opposite);
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        furthest = qv_max(furthest, qv_dot(normal, corners->near[side]));
        furthest = qv_max(furthest, qv_dot(normal, corners->far[side]));
    }
    return furthest;
}

/* In a thin triangle a side is short and its direction is rough, so each half-plane is pushed out
 * until it holds every corner of the wedge. */
qv_wedge qv_wedge_of_span(const qv_wedge_frame *frame, qv_wedge_span span) {
    double point_error = frame->source->map->point_error;
    wedge_corners corners = corners_of_span(frame, span);
    qv_wedge wedge = {0};

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_point near = corners.near[side], far = corners.far[side];
        if (span.far[side] == far_end_of_side(side) || qv_distance(near, far) <= point_error)
            continue;

        qv_point clockwise = qv_unit(side == QV_LEFT ? qv_sub(far, near) : qv_sub(near, far));
        qv_point outward = {-clockwise.y, clockwise.x};
        wedge.normal[side] = outward;
        wedge.offset[side] = furthest_corner(&corners, outward) + HALF_PLANE_MARGIN * point_error;
    }
    return wedge;
}
