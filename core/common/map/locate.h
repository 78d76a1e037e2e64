/* Point location: which triangle, edge or vertex of the map a point is on, exactly.
 *
 * A grid gives a triangle near the point and a short walk finishes, which is constant time on
 * ordinary maps. Where triangles are too thin for that, the chain method (separators.h) answers in
 * O(log^2 n) time, and QV_COUNTER_LOCATE_SEARCHES counts it. The memory is O(n). */
#ifndef QV_LOCATE_H
#define QV_LOCATE_H

#include "common/map/map.h"

typedef enum qv_location_kind {
    QV_BEYOND_FRAME, /* or on it */
    QV_IN_TRIANGLE,
    QV_ON_EDGE,
    QV_ON_VERTEX
} qv_location_kind;

typedef struct qv_location {
    qv_location_kind kind;

    /* The first half-edge of the triangle, or a half-edge that the point is on, or one that starts
     * at it. Its triangle need not be free, even if the point touches one that is. */
    qv_id edge;
} qv_location;

/* `by_x` lists the vertices in the order of qv_precedes. */
bool qv_locator_build(qv_build *build, qv_map *map, const qv_id *by_x);

/* For an admitted point. `counts` is indexed by qv_counter, here and everywhere. */
qv_location qv_locate(const qv_map *map, qv_point point, uint64_t *counts);

/* How many triangles touch a location, free or not. */
static inline qv_id qv_incident_count(const qv_map *map, qv_location location) {
    if (location.kind == QV_IN_TRIANGLE) return 1;
    if (location.kind == QV_ON_EDGE) return 2;
    if (location.kind == QV_BEYOND_FRAME) return 0;

    qv_id vertex = map->vertex[qv_from(map, location.edge)];
    return map->fan_start[vertex + 1] - map->fan_start[vertex];
}

/* A half-edge of the i-th of them, counterclockwise, chosen as qv_location.edge is. */
static inline qv_id qv_incident_edge(const qv_map *map, qv_location location, qv_id i) {
    if (location.kind != QV_ON_VERTEX) return i == 0 ? location.edge : qv_twin(map, location.edge);

    qv_id vertex = map->vertex[qv_from(map, location.edge)];
    return map->fan[map->fan_start[vertex] + i];
}

/* Whether the i-th of them is free, and the first on its side of the walls there. Triangles that
 * only a portal parts are on one side, and a walk to the point is as long in each. */
static inline bool qv_is_new_side(const qv_map *map, qv_id incident, qv_id i) {
    return qv_is_free(map, incident) && (i == 0 || qv_is_wall(map, incident));
}

/* Free space includes its boundary. */
static inline bool qv_location_is_free(const qv_map *map, qv_location location) {
    for (qv_id i = qv_incident_count(map, location); i-- > 0;)
        if (qv_is_free(map, qv_incident_edge(map, location, i))) return true;
    return false;
}

/* For a free location. Every vertex is on some wall. */
static inline bool qv_is_on_wall(const qv_map *map, qv_location location) {
    if (location.kind == QV_ON_EDGE) return qv_is_wall(map, location.edge);
    return location.kind == QV_ON_VERTEX;
}

/* Admits and locates a caller's point, which should be in free space. */
static inline qv_status qv_locate_free(const qv_map *map, qv_point *point, qv_location *location,
                                       uint64_t *counts) {
    if (!qv_admit(point)) return isnan(point->x) || isnan(point->y) ? QV_BAD_ARGUMENT : QV_OUTSIDE;

    *location = qv_locate(map, *point, counts);
    return qv_location_is_free(map, *location) ? QV_OK : QV_OUTSIDE;
}

#endif
