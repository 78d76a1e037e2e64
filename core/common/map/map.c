/* Builds a map step by step, and answers the questions about its size. */
#include "common/map/map.h"

#include "common/map/hourglass.h"
#include "common/map/locate.h"

/* Each fan starts at a wall, so that a corner's half-edges lie side by side. */
static bool list_fans(qv_map *map) {
    qv_id count = map->vertex_count - QV_FRAME_VERTICES, used = 0;
    QV_NEW(&map->pool, map->fan, 3 * (size_t)map->triangle_count);
    QV_NEW(&map->pool, map->fan_start, map->vertex_count + 1);
    if (map->pool.failed) return false;
    for (qv_id edge = 0; edge < 4 * map->triangle_count; edge++)
        if (edge % 4 != 3 && qv_is_wall(map, edge)) map->fan_start[qv_from(map, edge)] = edge;
    for (qv_id v = 0; v < count; v++) {
        qv_id first = map->fan_start[v], edge = first;
        map->fan_start[v] = used;
        do {
            map->fan[used++] = edge;
            edge = qv_twin(map, qv_previous(edge));
        } while (edge != first);
    }
    for (qv_id v = count; v <= map->vertex_count; v++) map->fan_start[v] = used;
    return true;
}

static bool split_corners(qv_map *map, const qv_outline *outline) {
    size_t most = map->vertex_count;
    for (qv_id v = 0; v < map->vertex_count; v++) {
        size_t corners = 0;
        for (qv_id i = map->fan_start[v]; i < map->fan_start[v + 1]; i++)
            corners += qv_is_free(map, map->fan[i]) && qv_is_wall(map, map->fan[i]);
        map->boundary_count += corners > 0 && v < map->first_steiner;
        most += corners ? corners - 1 : 0;
    }
    QV_NEW(&map->pool, map->point, most);
    QV_NEW(&map->pool, map->vertex, most);
    QV_NEW_NONE(&map->pool, map->beside, most);
    QV_NEW_NONE(&map->pool, map->leaving, most);
    if (map->pool.failed) return false;
    map->corner_count = map->vertex_count;
    for (qv_id v = 0; v < map->vertex_count; v++) {
        map->point[v] = outline->point[v];
        map->vertex[v] = v;
        qv_id corner = QV_NONE;
        for (qv_id i = map->fan_start[v]; i < map->fan_start[v + 1]; i++) {
            qv_id edge = map->fan[i];
            if (!qv_is_free(map, edge)) continue;
            if (qv_is_wall(map, edge)) corner = corner == QV_NONE ? v : map->corner_count++;
            map->point[corner] = outline->point[v];
            map->vertex[corner] = v;
            map->edge[edge].from = corner;
        }
    }
    for (qv_id edge = 0; edge < 4 * map->free_count; edge++) {
        if (edge % 4 == 3 || !qv_is_wall(map, edge)) continue;
        map->leaving[qv_from(map, edge)] = edge;
        map->beside[qv_from(map, edge)][1] = qv_to(map, edge);
        map->beside[qv_to(map, edge)][0] = qv_from(map, edge);
    }
    return true;
}

/* Every portal beyond a spanning forest of the triangles closes a way round one hole. */
static bool measure(qv_build *build, qv_map *map) {
    qv_id *stack, portals = 0;
    bool *seen;
    QV_NEW(&build->scratch, stack, map->free_count);
    QV_NEW_ZERO(&build->scratch, seen, map->free_count);
    if (build->scratch.failed) return false;
    for (qv_id start = 0; start < map->free_count; start++) {
        qv_id edge = 4 * start, depth = 0;
        qv_point a = qv_tail(map, edge);
        map->area += qv_cross(qv_sub(qv_head(map, edge), a), qv_sub(qv_head(map, edge + 1), a)) / 2;
        if (seen[start]) continue;
        if (!QV_RESERVE(&map->pool, map->part_corner, map->part_count + 1)) return false;
        map->part_corner[map->part_count++] = qv_from(map, edge);
        seen[stack[depth++] = start] = true;
        while (depth) {
            qv_id t = stack[--depth];
            for (edge = 4 * t; edge < 4 * t + 3; edge++) {
                if (qv_is_wall(map, edge)) continue;
                qv_id next = qv_twin(map, edge) / 4;
                portals += next > t;
                if (!seen[next]) seen[stack[depth++] = next] = true;
            }
        }
    }
    map->hole_count = portals + map->part_count - map->free_count;
    double diagonal = qv_distance(map->low, map->high);
    double largest = qv_max(qv_max(-map->low.x, map->high.x), qv_max(-map->low.y, map->high.y));
    map->point_error = 1e-12 * diagonal + 4 * DBL_EPSILON * largest;
    map->tolerance = 1e-9 * diagonal + 1e-13 * largest;
    map->per_tolerance = 1 / map->tolerance;
    return true;
}

static bool assemble(qv_build *build, const qv_ring *rings, size_t count, qv_map *map) {
    qv_outline outline;
    qv_mesh mesh;
    if (!qv_outline_read(build, rings, count, &outline) ||
        !qv_mesh_triangulate(build, &outline, &mesh) || !qv_mesh_constrain(&mesh) ||
        !qv_mesh_label(&mesh) || !qv_mesh_add_steiner_points(&mesh, &outline))
        return false;
    map->first_steiner = outline.first_steiner;
    map->vertex_count = outline.vertex_count;
    map->low = outline.low;
    map->high = outline.high;
    if (!qv_map_lay_out(map, &mesh)) return false;
    qv_pool_free(&build->scratch, mesh.edge);
    return qv_build_report(build, "indexing", 0, 3) && list_fans(map) &&
           split_corners(map, &outline) && measure(build, map) &&
           qv_build_report(build, "indexing", 1, 3) && qv_hourglasses_build(map) &&
           qv_build_report(build, "indexing", 2, 3) && qv_locator_build(build, map, outline.by_x);
}

qv_status qv_map_create(const qv_ring *rings, size_t count, const qv_options *options, qv_map **map,
                        qv_error *error) {
    qv_build build;
    if (map) *map = NULL;
    if (!qv_build_start(&build, options)) return qv_build_finish(&build, false, error);
    if (!map || (count && !rings)) {
        qv_build_fail(&build, QV_BAD_ARGUMENT, "a null pointer was given for the rings or the map");
        return qv_build_finish(&build, false, error);
    }
    qv_pool pool = qv_pool_like(&build.scratch);
    qv_map *made;
    if (!QV_NEW(&pool, made, 1)) return qv_build_finish(&build, false, error);
    *made = (qv_map){.pool = pool};
    bool built = assemble(&build, rings, count, made);
    made->pool.allowance = NULL;
    if (built) *map = made;
    if (!built) qv_map_destroy(made);
    return qv_build_finish(&build, built, error);
}

void qv_map_destroy(qv_map *map) {
    if (!map) return;
    qv_pool pool = map->pool;
    qv_pool_release(&pool);
}

size_t qv_map_count(const qv_map *map, qv_map_item item) {
    if (!map) return 0;
    switch (item) {
    case QV_MAP_VERTICES:
        return map->boundary_count;
    case QV_MAP_PARTS:
        return map->part_count;
    case QV_MAP_HOLES:
        return map->hole_count;
    case QV_MAP_TRIANGLES:
        return map->free_count;
    case QV_MAP_BYTES:
        return map->pool.bytes;
    }
    return 0;
}

double qv_map_area(const qv_map *map) {
    return map ? map->area : 0;
}

void qv_map_bounds(const qv_map *map, qv_point *low, qv_point *high) {
    if (map && low) *low = map->low;
    if (map && high) *high = map->high;
}

bool qv_map_triangle(const qv_map *map, size_t index, qv_point corners[3], bool wall[3]) {
    if (!map || index >= map->free_count) return false;
    for (qv_id i = 0; i < 3; i++) {
        if (corners) corners[i] = qv_tail(map, 4 * (qv_id)index + i);
        if (wall) wall[i] = qv_is_wall(map, 4 * (qv_id)index + i);
    }
    return true;
}
