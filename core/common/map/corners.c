/* Splits each vertex into its corners, in O(n) time.
 *
 * Going counterclockwise round a vertex, a corner starts at each wall that has free space on its
 * left, and lasts until the next wall. Before this step every half-edge starts at a vertex; after
 * it, those of free triangles start at corners. */
#include "common/map/map.h"

/* The half-edges along walls, in order, so those of free triangles come first. */
typedef struct wall_list {
    qv_id *edge;
    qv_id count, free_count;
} wall_list;

/* Each half-edge is written, and stays only if it is a wall: a branch could not be predicted. */
static qv_id list_walls_of(const qv_map *map, qv_id begin, qv_id end, qv_id *walls) {
    qv_id count = 0;
    for (qv_id triangle = begin; triangle < end; triangle++) {
        for (qv_id i = 0; i < 3; i++) {
            walls[count] = qv_edge_of(triangle, i);
            count += qv_is_wall(map, qv_edge_of(triangle, i));
        }
    }
    return count;
}

/* Each fan starts at a wall, so that a corner's half-edges lie side by side. Every vertex is on
 * some wall. */
static void list_fans(qv_map *map, const wall_list *walls) {
    /* Until a vertex's fan is listed, `fan_start` holds the wall that it will start at. */
    for (qv_id i = 0; i < walls->count; i++)
        map->fan_start[qv_from(map, walls->edge[i])] = walls->edge[i];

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
}

/* Counts each vertex's corners. Returns how many numbers they need: a vertex with none still has
 * its own. */
static size_t count_corners(qv_map *map, const wall_list *walls, qv_id *corners) {
    for (qv_id i = 0; i < walls->free_count; i++) corners[qv_from(map, walls->edge[i])]++;

    size_t total = walls->free_count;
    for (qv_id vertex = 0; vertex < map->vertex_count; vertex++) {
        total += corners[vertex] == 0;
        map->boundary_count += corners[vertex] > 0 && vertex < map->first_steiner;
    }
    return total;
}

static void split_vertex(qv_map *map, qv_id vertex) {
    qv_id corner = QV_NONE;
    for (qv_id i = map->fan_start[vertex]; i < map->fan_start[vertex + 1]; i++) {
        qv_id edge = map->fan[i];
        if (!qv_is_free(map, edge)) continue;

        if (qv_is_wall(map, edge)) {
            corner = corner == QV_NONE ? vertex : map->corner_count++;
            map->point[corner] = map->point[vertex];
            map->vertex[corner] = vertex;
        }
        QV_ASSERT(corner != QV_NONE);
        map->edge[edge].from = corner;
    }
}

static void link_corners_along_walls(qv_map *map, const wall_list *walls) {
    for (qv_id i = 0; i < walls->free_count; i++) {
        qv_id edge = walls->edge[i];
        qv_id from = qv_from(map, edge), to = qv_to(map, edge);
        map->leaving[from] = edge;
        map->beside[from][QV_AFTER_CORNER] = to;
        map->beside[to][QV_BEFORE_CORNER] = from;
    }
}

bool qv_map_find_corners(qv_pool *scratch, qv_map *map, const qv_point *point) {
    size_t half_edges = 3 * (size_t)map->triangle_count;
    wall_list walls;
    qv_id *corners; /* by vertex: how many it has */
    QV_NEW(scratch, walls.edge, half_edges);
    QV_NEW_ZERO(scratch, corners, map->vertex_count);
    QV_NEW(&map->pool, map->fan, half_edges);
    QV_NEW(&map->pool, map->fan_start, map->vertex_count + 1);
    if (scratch->failed || map->pool.failed) return false;

    walls.free_count = list_walls_of(map, 0, map->free_count, walls.edge);
    walls.count = walls.free_count + list_walls_of(map, map->free_count, map->triangle_count,
                                                   walls.edge + walls.free_count);
    list_fans(map, &walls);

    size_t total = count_corners(map, &walls, corners);
    QV_NEW(&map->pool, map->point, total);
    QV_NEW(&map->pool, map->vertex, total);
    QV_NEW_NONE(&map->pool, map->beside, total);
    QV_NEW_NONE(&map->pool, map->leaving, total);
    if (map->pool.failed) return false;

    map->corner_count = map->vertex_count;
    for (qv_id vertex = 0; vertex < map->vertex_count; vertex++) {
        map->point[vertex] = point[vertex];
        map->vertex[vertex] = vertex;
        if (corners[vertex] > 1) split_vertex(map, vertex);
    }
    QV_ASSERT(map->corner_count == total);
    link_corners_along_walls(map, &walls);

    qv_pool_free(scratch, walls.edge);
    qv_pool_free(scratch, corners);
    return true;
}
