#include "common/map/nudge.h"

/* As a share of the tolerance on lengths, which a walk from the moved point must still meet. */
#define NUDGE_LEEWAY 0.25

enum {
    /* A point within rounding of a vertex can be that near to every triangle of its fan. A walk
     * that is still going after this many is given up, as if a wall were in its way. */
    MOST_NUDGE_STEPS = 4096
};

static qv_location location_in_triangle(const qv_map *map, qv_id triangle, qv_point point,
                                        qv_id edge_under) {
    if (edge_under == QV_NONE) return (qv_location){QV_IN_TRIANGLE, qv_first_edge(triangle)};
    if (qv_same(point, qv_tail(map, edge_under))) return (qv_location){QV_ON_VERTEX, edge_under};
    if (qv_same(point, qv_head(map, edge_under)))
        return (qv_location){QV_ON_VERTEX, qv_next(edge_under)};
    return (qv_location){QV_ON_EDGE, edge_under};
}

static double distance_to_edge(const qv_map *map, qv_id edge, qv_point point) {
    return qv_distance(point, qv_project(point, qv_tail(map, edge), qv_head(map, edge)));
}

/* Beside a flat triangle a point is beyond the lines of both short edges, but lies across only one.
 * `held` may be QV_NONE. */
static qv_id nearer_portal(const qv_map *map, qv_id held, qv_id edge, qv_point point) {
    if (held == QV_NONE) return edge;
    return distance_to_edge(map, held, point) < distance_to_edge(map, edge, point) ? held : edge;
}

/* Returns QV_NONE once it has the location. Otherwise it returns the edge that stopped it. */
static qv_id walk_by_portals(const qv_map *map, qv_id triangle, qv_point point,
                             qv_location *location) {
    for (int step = 0;; step++) {
        qv_id wall = QV_NONE, portal = QV_NONE, edge_under = QV_NONE;
        for (qv_id i = 0; i < 3; i++) {
            qv_id edge = qv_edge_of(triangle, i);
            double side = qv_orient(qv_tail(map, edge), qv_head(map, edge), point);
            if (side == 0) edge_under = edge;
            if (side < 0 && qv_is_wall(map, edge)) wall = edge;
            if (side < 0 && !qv_is_wall(map, edge))
                portal = nearer_portal(map, portal, edge, point);
        }

        if (portal == QV_NONE && wall == QV_NONE) {
            *location = location_in_triangle(map, triangle, point, edge_under);
            return QV_NONE;
        }
        if (portal == QV_NONE) return wall;
        if (step == MOST_NUDGE_STEPS) return portal;
        triangle = qv_triangle_of(qv_twin(map, portal));
    }
}

bool qv_locate_from(const qv_map *map, qv_id triangle, qv_point point, qv_location *location) {
    return walk_by_portals(map, triangle, point, location) == QV_NONE;
}

/* The tip of a sliver holds no double but its corner. */
static bool snap_to_close_corner(const qv_map *map, qv_id triangle, qv_point *point,
                                 qv_location *location) {
    for (qv_id i = 0; i < 3; i++) {
        qv_id edge = qv_edge_of(triangle, i);
        if (qv_distance(qv_tail(map, edge), *point) > NUDGE_LEEWAY * map->tolerance) continue;

        *point = qv_tail(map, edge);
        *location = (qv_location){QV_ON_VERTEX, edge};
        return true;
    }
    return false;
}

/* Each move goes straight off the wall that was in the way, and is twice as long as the last. The
 * moves add up to under twice the longest. */
bool qv_nudge_into(const qv_map *map, qv_id triangle, qv_point *point, qv_location *location) {
    qv_point moved = *point;
    double longest = NUDGE_LEEWAY * map->tolerance / 2;
    double move = DBL_EPSILON * (fabs(moved.x) + fabs(moved.y) + map->tolerance);

    for (;;) {
        qv_admit(&moved);
        qv_id wall = walk_by_portals(map, triangle, moved, location);
        if (wall == QV_NONE) break;
        if (move > longest) return snap_to_close_corner(map, triangle, point, location);

        qv_point along = qv_unit(qv_sub(qv_head(map, wall), qv_tail(map, wall)));
        moved = qv_step(moved, (qv_point){-along.y, along.x}, move);
        move *= 2;
    }

    *point = moved;
    return true;
}
