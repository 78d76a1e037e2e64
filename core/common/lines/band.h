/* Walks that start from a line.
 *
 * The shortest walk from a line to a point starts at an end of one of the line's chords, or leaves
 * it at a right angle. Those of the second kind make a flat front, which moves out as a band of
 * parallel walks. A band is cut by the walls that it meets, as light would be. Walks that bend
 * round a corner that it grazes are left to the wavefront, with that corner as an origin.
 *
 *               |  |  |  o#######                  o  origins: the chord's two ends, and a corner
 *               |  |  |  |#######|  |  |              that the band grazes
 *               |  |  |  o#######o  |  |           |  walks of the bands
 *               |  |  |  |  |  |  | |  |
 *               o----------------------o           the chord
 *
 * So the distance from the line is the lesser of the wavefront's, and the height of the point in a
 * band that holds it. A band's borders are walks from an origin too, so nothing is lost where
 * rounding moves a border. */
#ifndef QV_BAND_H
#define QV_BAND_H

#include "common/wavefront/origin.h"

/* One side of a chord. Its walks set out to the left of `along`. */
typedef struct qv_front {
    qv_point zero, along;         /* a point of the chord, and a unit vector */
    qv_id tag;                    /* the caller's */
    qv_id first_step, step_count; /* the chord's triangles, in qv_emitter.step */
} qv_front;

/* The walks of a front that leave between two positions along it. As they see it, `from` is on the
 * left. */
typedef struct qv_band {
    double from, to;
    qv_id front;
    qv_id entry; /* the half-edge by which it enters a triangle; an own slot if it starts there */
} qv_band;

static inline double qv_position_on_front(const qv_front *front, qv_point p) {
    return qv_dot(qv_sub(p, front->zero), front->along);
}

static inline double qv_height_over_front(const qv_front *front, qv_point p) {
    return qv_cross(front->along, qv_sub(p, front->zero));
}

/* Where the walk to a point leaves the chord. */
static inline qv_point qv_foot_on_front(const qv_front *front, qv_point p) {
    qv_point outward = {-front->along.y, front->along.x};
    return qv_step(p, outward, -qv_height_over_front(front, p));
}

/* The length of a band's walk to a point of its triangle; infinite if it does not hold the point.
 * A triangle that the chord crosses has points behind the front too. */
static inline double qv_length_in_band(const qv_map *map, const qv_front *front,
                                       const qv_band *band, qv_point p) {
    double position = qv_position_on_front(front, p);
    if (position < band->from || position > band->to) return INFINITY;

    double height = qv_height_over_front(front, p);
    return height >= -map->point_error ? fabs(height) : INFINITY;
}

#endif
