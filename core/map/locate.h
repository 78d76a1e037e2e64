/* Point location. A grid gives a triangle near the point and a short walk finishes: constant time
 * on ordinary maps. Where triangles are too thin for that, the chain method of Lee and Preparata
 * answers in O(log^2 n) time, from O(n) memory. */
#ifndef QV_LOCATE_H
#define QV_LOCATE_H

#include "map/map.h"

typedef enum qv_place_kind {
    QV_BEYOND_FRAME,
    QV_IN_TRIANGLE,
    QV_ON_EDGE,
    QV_ON_VERTEX
} qv_place_kind;

typedef struct qv_place {
    qv_place_kind kind;
    qv_id edge; /* of the triangle; the one that the point is on, or that starts at it */
} qv_place;

bool qv_locator_build(qv_build *build, qv_map *map, const qv_id *by_x);

/* `counts` is indexed by qv_counter, here and everywhere. */
qv_place qv_locate(const qv_map *map, qv_point p, uint64_t *counts);

/* The triangles that touch a place, free or not, counterclockwise. */
static inline qv_id qv_side_count(const qv_map *map, qv_place place) {
    if (place.kind != QV_ON_VERTEX) return (qv_id)place.kind;
    qv_id v = map->vertex[qv_from(map, place.edge)];
    return map->fan_start[v + 1] - map->fan_start[v];
}

/* A half-edge of the i-th of them, chosen as qv_place.edge is. */
static inline qv_id qv_side(const qv_map *map, qv_place place, qv_id i) {
    if (place.kind != QV_ON_VERTEX) return i ? qv_twin(map, place.edge) : place.edge;
    return map->fan[map->fan_start[map->vertex[qv_from(map, place.edge)]] + i];
}

static inline bool qv_place_is_free(const qv_map *map, qv_place place) {
    for (qv_id i = qv_side_count(map, place); i--;)
        if (qv_is_free(map, qv_side(map, place, i))) return true;
    return false;
}

/* Admits and locates a caller's point, which should be in free space. */
static inline qv_status qv_find(const qv_map *map, qv_point *p, qv_place *place, uint64_t *counts) {
    if (!qv_admit(p)) return isnan(p->x) || isnan(p->y) ? QV_BAD_ARGUMENT : QV_OUTSIDE;
    *place = qv_locate(map, *p, counts);
    return qv_place_is_free(map, *place) ? QV_OK : QV_OUTSIDE;
}

#endif
