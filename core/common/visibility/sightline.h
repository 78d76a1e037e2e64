/* Many side tests against one line from an eye, each at half the cost of qv_orient.
 *
 * qv_orient bounds its error by the sizes of the two terms of its cross product, which it works out
 * on every call. If the eye and the points tested all lie within the map's bounds, no difference of
 * theirs is more than the map's width or height, so one bound does for the whole line. */
#ifndef QV_SIGHTLINE_H
#define QV_SIGHTLINE_H

#include "common/map/map.h"

/* The bound is itself rounded, a few times. Any margin of over 1e-15 covers that; a larger one
 * sends a few more tests to exact arithmetic, and so affects only speed. */
#define QV_SIGHTLINE_ERROR (1.01 * QV_CROSS_ERROR)

typedef struct qv_eye {
    qv_point at;
    qv_point error; /* of a test, for each unit of a line's x and of its y */
} qv_eye;

typedef struct qv_sightline {
    qv_point along;          /* from the eye to `through`, rounded */
    double error;            /* of a test */
    const qv_point *through; /* read only by an exact test */
} qv_sightline;

/* For an eye within the map's bounds. */
QV_INLINE qv_eye qv_eye_in(const qv_map *map, qv_point at) {
    qv_point size = qv_sub(map->high, map->low);
    return (qv_eye){.at = at, .error = {QV_SIGHTLINE_ERROR * size.y, QV_SIGHTLINE_ERROR * size.x}};
}

/* One bound for every line from every eye within the map's bounds. */
QV_INLINE double qv_sight_error(const qv_map *map) {
    qv_point size = qv_sub(map->high, map->low);
    return 2 * QV_SIGHTLINE_ERROR * size.x * size.y;
}

/* The point must outlive the line. */
QV_INLINE qv_sightline qv_sightline_to(qv_eye eye, const qv_point *through) {
    qv_point along = qv_sub(*through, eye.at);
    double error = fabs(along.x) * eye.error.x + fabs(along.y) * eye.error.y;
    return (qv_sightline){.along = along, .error = error, .through = through};
}

/* Has the sign of qv_orient(eye.at, *line.through, point). */
QV_INLINE double qv_sightline_side(qv_eye eye, qv_sightline line, qv_point point) {
    double cross = qv_cross(line.along, qv_sub(point, eye.at));
    if (QV_USUALLY(fabs(cross) > line.error)) return cross;
    return qv_cross_exact(eye.at, *line.through, eye.at, point);
}

#endif
