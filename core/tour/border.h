/* The region from which one target is seen, as a tour needs it: an exact test of a point, and the
 * rounded pieces of its border. Walls are no part of the border, since no walk comes in by them. */
#ifndef QV_TOUR_BORDER_H
#define QV_TOUR_BORDER_H

#include "common/base/workspace.h"
#include "common/map/locate.h"
#include "tour/box.h"

typedef struct qv_goal_light {
    const qv_map *map, *sight;
    qv_point target;
    qv_location location; /* in `sight` */
    qv_sensor sensor;
} qv_goal_light;

bool qv_is_in_light(const qv_goal_light *light, qv_workspace *work, qv_point at);

/* A segment, or an arc of at most a quarter turn. The light is on its left. */
typedef struct qv_piece {
    qv_point from, to;
    qv_point centre;
    double radius; /* 0 for a segment */
    qv_goal_box box;
} qv_piece;

/* Appends the pieces of the border to an array of the pool, and returns its new count. */
qv_id qv_list_pieces(const qv_goal_light *light, qv_workspace *work, qv_pool *pool,
                     qv_piece **pieces, qv_id count);

/* The point for t from 0 to 1. On an arc it is over the point that far along the chord. */
static inline qv_point qv_piece_point(const qv_piece *piece, double t) {
    qv_point on_chord = qv_along(piece->from, piece->to, t);
    if (piece->radius == 0) return on_chord;

    qv_point outward = qv_sub(on_chord, piece->centre);
    return qv_step(piece->centre, outward, piece->radius / qv_norm(outward));
}

static inline double qv_piece_chord(const qv_piece *piece) {
    return qv_distance(piece->from, piece->to);
}

/* The unit vector into the light, at a point of the piece. */
qv_point qv_piece_normal(const qv_piece *piece, qv_point at);

/* Lists the fractions of the way from a to b at which that segment meets the piece, or comes within
 * about `slack` of doing so at an end of either. Returns how many there are. */
int qv_piece_crossings(const qv_piece *piece, qv_point a, qv_point b, double slack,
                       double fractions[2]);

#endif
