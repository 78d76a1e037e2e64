/* A piece of a border: a curve that is a segment, or an arc of at most a quarter turn. Its open
 * side is the dark one. All here is rounded. */
#ifndef QV_PIECE_H
#define QV_PIECE_H

#include "sensor/curve.h"

static inline double qv_piece_length(const qv_curve *piece) {
    return (piece->to - piece->from) * (piece->kind == QV_ARC ? piece->radius : 1);
}

/* The point a fraction t of the way along it. */
static inline qv_point qv_piece_point(const qv_curve *piece, double t) {
    return qv_curve_point(piece, piece->from + t * (piece->to - piece->from));
}

/* Whether it is a line of sight of no width, with the dark on both sides. */
static inline bool qv_is_thin_piece(const qv_curve *piece) {
    return piece->is_open[QV_LEFT] && piece->is_open[QV_RIGHT];
}

/* The unit vector into the light, at a point of the piece. */
static inline qv_point qv_piece_normal(const qv_curve *piece, qv_point at) {
    qv_point left = qv_left_of(qv_curve_tangent(piece, at));
    return piece->is_open[QV_LEFT] ? (qv_point){-left.x, -left.y} : left;
}

/* Lists the positions at which a whole line meets the piece, or misses an end of it by no more than
 * `slack`. Returns how many there are. */
static inline int qv_piece_crossings(const qv_curve *piece, const qv_curve *line, double slack,
                                     double positions[2]) {
    if (piece->kind == QV_LINE) {
        double turn = qv_cross(line->direction, piece->direction);
        if (turn == 0) return 0;

        double on_piece = -qv_height_over_line(line, piece->origin) / turn;
        positions[0] = qv_position_on_line(line, qv_point_on_line(piece, on_piece));
        return on_piece >= piece->from - slack && on_piece <= piece->to + slack;
    }

    double cuts[2];
    int count = 0;
    if (!qv_line_cuts_circle(line, piece->origin, piece->radius, 0, cuts)) return 0;
    for (int i = 0; i < 2; i++) {
        qv_point outward = qv_sub(qv_point_on_line(line, cuts[i]), piece->origin);
        if (qv_arc_spans(piece, outward, slack / piece->radius)) positions[count++] = cuts[i];
    }
    return count;
}

#endif
