/* An origin: a point from which the wavefront sets out.
 *
 * A plain source has one. A source of many points has one for each. A line has one at each end, and
 * one at each corner that a walk straight out from it grazes (band.h). */
#ifndef QV_ORIGIN_H
#define QV_ORIGIN_H

#include "common/visibility/ray.h"

typedef struct qv_origin {
    qv_point at;
    qv_location location;
    /* On a wall or at a vertex, it stands only on the side of location.edge, and not on all. */
    bool is_one_sided;
    /* Its triangle is too thin there to hold a double, so `at` is only within rounding of it. Its
     * walks stay in that triangle: a funnel from it could be inside out. */
    bool is_in_sliver;
    /* An origin at a corner may lie some way along its walks: they come straight from `start`. */
    double length;
    qv_point start;
    qv_id front;          /* the one that `start` lies on (band.h), or else QV_NONE */
    qv_id start_triangle; /* and the triangle that it belongs in */
    qv_id tag;            /* the caller's, to tell where a walk came from */
} qv_origin;

static inline qv_origin qv_origin_at(qv_point at, qv_location location, qv_id tag) {
    return (qv_origin){.at = at,
                       .location = location,
                       .start = at,
                       .front = QV_NONE,
                       .start_triangle = qv_triangle_of(location.edge),
                       .tag = tag};
}

/* In one free corner, for walks that have come there from `start`. */
static inline qv_origin qv_origin_in_corner(const qv_map *map, qv_id corner, qv_point start,
                                            qv_id tag) {
    return (qv_origin){.at = map->point[corner],
                       .location = {QV_ON_VERTEX, map->leaving[corner]},
                       .is_one_sided = true,
                       .length = qv_distance(start, map->point[corner]),
                       .start = start,
                       .front = QV_NONE,
                       .start_triangle = qv_triangle_of(map->leaving[corner]),
                       .tag = tag};
}

/* The one corner that it stands in, or QV_NONE. */
static inline qv_id qv_corner_of_origin(const qv_map *map, const qv_origin *origin) {
    bool is_in_corner = origin->is_one_sided && origin->location.kind == QV_ON_VERTEX;
    return is_in_corner ? qv_from(map, origin->location.edge) : QV_NONE;
}

/* Starts a ray at an origin that stands in one corner, or on all its sides. */
static inline void qv_ray_cast_from_origin(qv_ray *ray, const qv_origin *origin) {
    qv_id corner = qv_corner_of_origin(ray->map, origin);
    if (corner == QV_NONE)
        qv_ray_cast(ray, origin->location);
    else
        qv_ray_cast_from_corner(ray, corner);
}

/* Whether walks set out into a triangle at the origin, which is given by qv_incident_edge. */
static inline bool qv_origin_stands_in(const qv_map *map, const qv_origin *origin, qv_id incident) {
    qv_id own = origin->location.edge;
    if (!qv_is_free(map, incident)) return false;
    if (!origin->is_one_sided) return true;

    if (origin->location.kind == QV_ON_VERTEX) return qv_from(map, incident) == qv_from(map, own);
    return incident == own || !qv_is_wall(map, own);
}

#endif
