/* Splits each vertex into its corners, in O(n) time.
 *
 * Going counterclockwise round a vertex, a corner starts at each wall that has free space on its
 * left, and lasts until the next wall. Before this step every half-edge starts at a vertex; after
 * it, those of free triangles start at corners. */
#include "common/map/map.h"

static bool starts_corner(const qv_map *map, qv_id edge) {
    return qv_is_free(map, edge) && qv_is_wall(map, edge);
}

/* Each fan starts at a wall, so that a corner's half-edges lie side by side. Every vertex is on
 * some wall. */
static bool list_fans(qv_map *map) {
    QV_NEW(&map->pool, map->fan, 3 * (size_t)map->triangle_count);
    QV_NEW(&map->pool, map->fan_start, map->vertex_count + 1);
    if (map->pool.failed) return false;

    /* Until a vertex's fan is listed, `fan_start` holds the wall that it will start at. */
    for (qv_id triangle = 0; triangle < map->triangle_count; triangle++)
        for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++)
            if (qv_is_wall(map, edge)) map->fan_start[qv_from(map, edge)] = edge;

    qv_id first_on_frame = qv_first_frame_vertex(map);
    qv_id listed = 0;
    for (qv_id vertex = 0; vertex < first_on_frame; vertex++) {
        qv_id wall = map->fan_start[vertex];
        map->fan_start[vertex] = listed;

        qv_id edge = wall;
        do {
            map->fan[listed++] = edge;
            edge = qv_rotate(map, edge);
        } while (edge != wall);
    }

    for (qv_id vertex = first_on_frame; vertex <= map->vertex_count; vertex++)
        map->fan_start[vertex] = listed;
    return true;
}

/* Returns how many numbers the corners need: a vertex with none still has its own. */
static size_t count_corners(qv_map *map) {
    size_t total = map->vertex_count;
    for (qv_id vertex = 0; vertex < map->vertex_count; vertex++) {
        size_t corners = 0;
        for (qv_id i = map->fan_start[vertex]; i < map->fan_start[vertex + 1]; i++)
            if (starts_corner(map, map->fan[i])) corners++;
        if (corners == 0) continue;

        total += corners - 1;
        if (vertex < map->first_steiner) map->boundary_count++;
    }
    return total;
}

static void split_vertex(qv_map *map, qv_id vertex, qv_point at) {
    map->point[vertex] = at;
    map->vertex[vertex] = vertex;

    qv_id corner = QV_NONE;
    for (qv_id i = map->fan_start[vertex]; i < map->fan_start[vertex + 1]; i++) {
        qv_id edge = map->fan[i];
        if (!qv_is_free(map, edge)) continue;

        if (qv_is_wall(map, edge)) {
            corner = corner == QV_NONE ? vertex : map->corner_count++;
            map->point[corner] = at;
            map->vertex[corner] = vertex;
        }
        QV_ASSERT(corner != QV_NONE);
        map->edge[edge].from = corner;
    }
}

static void link_corners_along_walls(qv_map *map) {
    for (qv_id triangle = 0; triangle < map->free_count; triangle++) {
        for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++) {
            if (!qv_is_wall(map, edge)) continue;

            qv_id from = qv_from(map, edge), to = qv_to(map, edge);
            map->leaving[from] = edge;
            map->beside[from][QV_AFTER_CORNER] = to;
            map->beside[to][QV_BEFORE_CORNER] = from;
        }
    }
}

bool qv_map_find_corners(qv_map *map, const qv_point *point) {
    if (!list_fans(map)) return false;

    size_t total = count_corners(map);
    QV_NEW(&map->pool, map->point, total);
    QV_NEW(&map->pool, map->vertex, total);
    QV_NEW_NONE(&map->pool, map->beside, total);
    QV_NEW_NONE(&map->pool, map->leaving, total);
    if (map->pool.failed) return false;

    map->corner_count = map->vertex_count;
    for (qv_id vertex = 0; vertex < map->vertex_count; vertex++)
        split_vertex(map, vertex, point[vertex]);
    QV_ASSERT(map->corner_count == total);

    link_corners_along_walls(map);
    return true;
}
