/* Many side tests against one line from an eye, at half the cost of qv_orient.
 *
 * The eye and the points tested all lie within the map's bounds, so the error bound of a test can
 * be worked out once for the line. */
#ifndef QV_SIGHTLINE_H
#define QV_SIGHTLINE_H

#include "common/map/map.h"

typedef struct qv_eye {
    qv_point at;
    qv_point error; /* for each unit of a line's x and of its y */
} qv_eye;

typedef struct qv_sightline {
    qv_point along;
    double error;
    const qv_point *through;
} qv_sightline;

/* The margin on QV_CROSS_ERROR covers the roundings in the bound itself. */
QV_INLINE qv_eye qv_eye_in(const qv_map *map, qv_point at) {
    qv_point size = qv_sub(map->high, map->low);
    return (qv_eye){at, {1.01 * QV_CROSS_ERROR * size.y, 1.01 * QV_CROSS_ERROR * size.x}};
}

QV_INLINE qv_sightline qv_sightline_to(qv_eye eye, const qv_point *through) {
    qv_point along = qv_sub(*through, eye.at);
    return (qv_sightline){along, fabs(along.x) * eye.error.x + fabs(along.y) * eye.error.y,
                          through};
}

/* Has the sign of qv_orient(eye.at, *line.through, p). */
QV_INLINE double qv_sightline_side(qv_eye eye, qv_sightline line, qv_point p) {
    double cross = qv_cross(line.along, qv_sub(p, eye.at));
    if (QV_USUALLY(fabs(cross) > line.error)) return cross;
    return qv_cross_exact(eye.at, *line.through, eye.at, p);
}

#endif
