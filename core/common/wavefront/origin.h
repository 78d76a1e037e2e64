/* An origin: a point from which the wavefront sets out.
 *
 * A plain source has one. A source of many points has one for each. A line has one at each end, and
 * one at each corner that a walk straight out from it grazes (strips.h). */
#ifndef QV_ORIGIN_H
#define QV_ORIGIN_H

#include "common/map/locate.h"

typedef struct qv_origin {
    qv_point at;
    qv_location location;
    /* On a wall or at a vertex, it stands only on the side of location.edge, and not on all. */
    bool is_one_sided;
    /* An origin at a corner may lie some way along its walks: they come straight from `start`. */
    double length;
    qv_point start;
    qv_id tag; /* the caller's, to tell which origin a walk came from */
} qv_origin;

static inline qv_origin qv_origin_at(qv_point at, qv_location location, qv_id tag) {
    return (qv_origin){.at = at, .location = location, .start = at, .tag = tag};
}

/* In one free corner, for walks that have come there from `start`. */
static inline qv_origin qv_origin_in_corner(const qv_map *map, qv_id corner, qv_point start,
                                            qv_id tag) {
    return (qv_origin){.at = map->point[corner],
                       .location = {QV_ON_VERTEX, map->leaving[corner]},
                       .is_one_sided = true,
                       .length = qv_distance(start, map->point[corner]),
                       .start = start,
                       .tag = tag};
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
