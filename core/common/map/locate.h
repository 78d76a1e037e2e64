/* Point location. A grid gives a triangle near the point and a short walk finishes: constant time
 * on ordinary maps. Where triangles are too thin for that, the chain method of Lee and Preparata
 * answers in O(log^2 n) time, from O(n) memory. */
#ifndef QV_LOCATE_H
#define QV_LOCATE_H

#include "common/map/map.h"

typedef enum qv_location_kind {
    QV_BEYOND_FRAME,
    QV_IN_TRIANGLE,
    QV_ON_EDGE,
    QV_ON_VERTEX
} qv_location_kind;

typedef struct qv_location {
    qv_location_kind kind;
    qv_id edge; /* of the triangle; the one that the point is on, or that starts at it */
} qv_location;

bool qv_locator_build(qv_build *build, qv_map *map, const qv_id *by_x);

/* `counts` is indexed by qv_counter, here and everywhere. */
qv_location qv_locate(const qv_map *map, qv_point p, uint64_t *counts);

/* The triangles that touch a place, free or not, counterclockwise. */
static inline qv_id qv_incident_count(const qv_map *map, qv_location place) {
    if (place.kind != QV_ON_VERTEX) return (qv_id)place.kind;
    qv_id v = map->vertex[qv_from(map, place.edge)];
    return map->fan_start[v + 1] - map->fan_start[v];
}

/* A half-edge of the i-th of them, chosen as qv_location.edge is. */
static inline qv_id qv_incident_edge(const qv_map *map, qv_location place, qv_id i) {
    if (place.kind != QV_ON_VERTEX) return i ? qv_twin(map, place.edge) : place.edge;
    return map->fan[map->fan_start[map->vertex[qv_from(map, place.edge)]] + i];
}

static inline bool qv_location_is_free(const qv_map *map, qv_location place) {
    for (qv_id i = qv_incident_count(map, place); i--;)
        if (qv_is_free(map, qv_incident_edge(map, place, i))) return true;
    return false;
}

/* Admits and locates a caller's point, which should be in free space. */
static inline qv_status qv_locate_free(const qv_map *map, qv_point *p, qv_location *place,
                                       uint64_t *counts) {
    if (!qv_admit(p)) return isnan(p->x) || isnan(p->y) ? QV_BAD_ARGUMENT : QV_OUTSIDE;
    *place = qv_locate(map, *p, counts);
    return qv_location_is_free(map, *place) ? QV_OK : QV_OUTSIDE;
}

#endif
