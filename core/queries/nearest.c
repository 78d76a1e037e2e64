/* qv_nearest: the nearest point of free space. It floods outward to the first free triangle, and
 * takes the nearest point of that triangle's wall. */
#include "common/visibility/flood.h"

enum {
    /* The first nudge is 2^-60 of the way into the triangle. That is well under one rounding of a
     * coordinate as large as the triangle. It affects only the last digits of the answer. */
    FINEST_NUDGE_EXPONENT = -60
};

/* Also admits the point. */
static bool is_in_free_space(const qv_map *map, qv_workspace *work, qv_point *point) {
    qv_location location;
    return qv_locate_free(map, point, &location, work->counts) == QV_OK;
}

/* Rounding may leave a point of a wall just outside free space. It then moves toward the middle of
 * the wall's triangle, by steps that double until one will do. If the triangle is too thin to hold
 * any of those points, the wall's nearer end is free for certain. */
static qv_point nudge_into_free_space(const qv_map *map, qv_workspace *work, qv_id wall,
                                      qv_point on_wall) {
    qv_point moved = on_wall;
    if (is_in_free_space(map, work, &moved)) return moved;

    qv_point tail = qv_tail(map, wall), head = qv_head(map, wall);
    qv_point opposite = map->point[qv_opposite(map, wall)];
    qv_point middle = {(tail.x + head.x + opposite.x) / 3, (tail.y + head.y + opposite.y) / 3};
    for (int exponent = FINEST_NUDGE_EXPONENT; exponent <= 0; exponent++) {
        moved = qv_along(on_wall, middle, ldexp(1, exponent));
        if (is_in_free_space(map, work, &moved)) return moved;
    }

    return qv_distance(on_wall, tail) < qv_distance(on_wall, head) ? tail : head;
}

/* For a point outside free space. Returns QV_NONE if there is no memory. */
static qv_id nearest_free_wall(const qv_map *map, qv_workspace *work, qv_point point) {
    qv_flood flood = qv_flood_start(map, work, point);
    for (;;) {
        qv_id edge = qv_flood_next(&flood, INFINITY);
        if (edge == QV_NONE || qv_is_free(map, edge)) return edge;
    }
}

qv_status qv_nearest(const qv_map *map, qv_workspace *work, qv_point point, qv_point *nearest) {
    if (!map || !work || !nearest || !qv_admit(&point)) return QV_BAD_ARGUMENT;

    *nearest = point;
    if (is_in_free_space(map, work, &point)) return QV_OK;

    qv_id wall = nearest_free_wall(map, work, point);
    if (wall != QV_NONE) {
        qv_point on_wall = qv_project(point, qv_tail(map, wall), qv_head(map, wall));
        *nearest = nudge_into_free_space(map, work, wall, on_wall);
    }
    return qv_workspace_status(work, QV_OK);
}
