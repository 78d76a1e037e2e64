#include "sensor/curve.h"

qv_curve qv_line_through(qv_point origin, qv_point toward) {
    return (qv_curve){.kind = QV_LINE,
                      .origin = origin,
                      .toward = toward,
                      .direction = qv_unit(qv_sub(toward, origin)),
                      .to = qv_distance(origin, toward),
                      .corner = QV_NONE};
}

qv_curve qv_arc_about(qv_point centre, double radius, double from, double to) {
    return (qv_curve){.kind = QV_ARC,
                      .origin = centre,
                      .radius = radius,
                      .from = from,
                      .to = to,
                      .corner = QV_NONE};
}

qv_point qv_curve_point(const qv_curve *curve, double position) {
    if (curve->kind == QV_LINE) return qv_point_on_line(curve, position);
    return qv_step(curve->origin, qv_unit_at(position), curve->radius);
}

qv_point qv_curve_tangent(const qv_curve *curve, qv_point point) {
    if (curve->kind == QV_LINE) return curve->direction;
    if (qv_same(point, curve->origin)) return qv_left_of(qv_unit_at(curve->from));
    return qv_left_of(qv_unit(qv_sub(point, curve->origin)));
}

static bool arc_spans_angle(const qv_curve *arc, double angle, double slack) {
    return qv_within_turn(angle - arc->from + slack) <= arc->to - arc->from + 2 * slack;
}

bool qv_arc_spans(const qv_curve *arc, qv_point direction, double slack) {
    return arc_spans_angle(arc, qv_angle_of(direction), slack);
}

double qv_distance_to_curve(const qv_curve *curve, qv_point point) {
    qv_point offset = qv_sub(point, curve->origin);
    if (curve->kind == QV_LINE) {
        double position = qv_position_on_line(curve, point);
        double beyond = qv_max(0, qv_max(curve->from - position, position - curve->to));
        return qv_norm((qv_point){beyond, qv_height_over_line(curve, point)});
    }

    if (qv_arc_spans(curve, offset, 0)) return fabs(qv_norm(offset) - curve->radius);
    return qv_min(qv_norm(qv_step(offset, qv_unit_at(curve->from), -curve->radius)),
                  qv_norm(qv_step(offset, qv_unit_at(curve->to), -curve->radius)));
}

qv_box qv_box_of_curve(const qv_curve *curve) {
    qv_box box =
        qv_box_of_points(qv_curve_point(curve, curve->from), qv_curve_point(curve, curve->to));
    if (curve->kind == QV_LINE) return box;

    /* An arc bulges beyond its ends where it passes east, north, west or south of its centre. */
    const double quarter = QV_HALF_TURN / 2;
    if (arc_spans_angle(curve, 0, 0)) box.high.x = curve->origin.x + curve->radius;
    if (arc_spans_angle(curve, quarter, 0)) box.high.y = curve->origin.y + curve->radius;
    if (arc_spans_angle(curve, 2 * quarter, 0)) box.low.x = curve->origin.x - curve->radius;
    if (arc_spans_angle(curve, 3 * quarter, 0)) box.low.y = curve->origin.y - curve->radius;
    return box;
}

bool qv_line_cuts_circle(const qv_curve *line, qv_point centre, double radius, double slack,
                         double positions[2]) {
    double height = fabs(qv_height_over_line(line, centre));
    if (height > radius + slack) return false;

    double middle = qv_position_on_line(line, centre);
    double half_chord = sqrt(qv_max(0, (radius - height) * (radius + height)));
    positions[0] = middle - half_chord;
    positions[1] = middle + half_chord;
    return true;
}

/* The points are measured from the smaller circle, so that they keep its digits. */
bool qv_circles_cross(const qv_curve *one, const qv_curve *other, qv_point points[2]) {
    const qv_curve *small = one->radius <= other->radius ? one : other;
    const qv_curve *large = small == one ? other : one;
    double gap = qv_distance(small->origin, large->origin);
    if (gap == 0) return false;

    double squares = (small->radius - large->radius) * (small->radius + large->radius);
    double ahead = (squares / gap + gap) / 2;
    if (fabs(ahead) > small->radius) return false;

    qv_point axis = qv_unit(qv_sub(large->origin, small->origin));
    qv_point middle = qv_step(small->origin, axis, ahead);
    double half_chord = sqrt((small->radius - ahead) * (small->radius + ahead));
    points[0] = qv_step(middle, qv_left_of(axis), half_chord);
    points[1] = qv_step(middle, qv_left_of(axis), -half_chord);
    return true;
}
