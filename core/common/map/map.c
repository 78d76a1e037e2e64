/* Builds a map step by step, and gives the public its sizes and triangles. */
#include "common/map/map.h"

#include "common/map/hourglass.h"
#include "common/map/locate.h"

#include <string.h>

/* The steps that can refuse the input. */
static bool triangulate_rings(qv_build *build, const qv_ring *rings, size_t count,
                              qv_outline *outline, qv_mesh *mesh) {
    if (!qv_outline_read(build, rings, count, outline)) return false;
    if (!qv_mesh_triangulate(build, outline, mesh)) return false;
    if (!qv_mesh_constrain(mesh)) return false;
    if (!qv_mesh_label(mesh)) return false;
    return qv_mesh_add_steiner_points(mesh, outline);
}

static bool adopt_mesh(qv_build *build, qv_mesh *mesh, qv_map *map) {
    map->vertex_count = mesh->outline->vertex_count;
    map->first_steiner = mesh->outline->first_steiner;
    map->low = mesh->outline->low;
    map->high = mesh->outline->high;
    if (!qv_map_lay_out(map, mesh)) return false;

    /* The largest scratch array goes before the indexes come, to lower the peak of memory. */
    qv_pool_free(&build->scratch, mesh->edge);
    return true;
}

static bool report_indexing(qv_build *build, size_t thirds_done) {
    return qv_build_report(build, "indexing", thirds_done, 3);
}

/* Each step may use all that those before it have made. */
static bool index_map(qv_build *build, const qv_outline *outline, qv_map *map) {
    if (!report_indexing(build, 0)) return false;
    if (!qv_map_find_corners(&build->scratch, map, outline->point)) return false;
    if (!qv_map_measure(build, map)) return false;

    if (!report_indexing(build, 1)) return false;
    if (!qv_hourglasses_build(map)) return false;

    if (!report_indexing(build, 2)) return false;
    if (!QV_NEW(&map->pool, map->by_x, map->vertex_count)) return false;
    memcpy(map->by_x, outline->by_x, map->vertex_count * sizeof *map->by_x);
    return qv_locator_build(build, map, map->by_x);
}

bool qv_map_adopt(qv_build *build, qv_mesh *mesh, qv_map *map) {
    if (!adopt_mesh(build, mesh, map)) return false;
    if (!index_map(build, mesh->outline, map)) return false;

    QV_ASSERT_VALID(qv_map_validate(map));
    return true;
}

bool qv_map_build(qv_build *build, const qv_ring *rings, size_t count, qv_map *map) {
    qv_outline outline;
    qv_mesh mesh;
    return triangulate_rings(build, rings, count, &outline, &mesh) &&
           qv_map_adopt(build, &mesh, map);
}

qv_map *qv_map_start(qv_build *build) {
    qv_pool pool = qv_pool_like(&build->scratch);
    qv_map *made;
    if (QV_NEW(&pool, made, 1)) *made = (qv_map){.pool = pool};
    return made;
}

qv_status qv_map_finish(qv_build *build, bool built, qv_map *made, qv_map **map, qv_error *error) {
    if (built) {
        made->pool.allowance = NULL; /* the map outlives the build, and its allowance */
        *map = made;
    } else {
        qv_map_destroy(made);
    }
    return qv_build_finish(build, built, error);
}

qv_status qv_map_create(const qv_ring *rings, size_t count, const qv_options *options, qv_map **map,
                        qv_error *error) {
    if (map) *map = NULL;
    qv_build build;
    if (!qv_build_start(&build, options)) return qv_build_finish(&build, false, error);
    if (!map || (count > 0 && !rings)) {
        qv_build_fail(&build, QV_BAD_ARGUMENT, "a null pointer was given for the rings or the map");
        return qv_build_finish(&build, false, error);
    }

    qv_map *made = qv_map_start(&build);
    bool built = made && qv_map_build(&build, rings, count, made);
    return qv_map_finish(&build, built, made, map, error);
}

void qv_map_destroy(qv_map *map) {
    if (!map) return;

    qv_pool pool = map->pool; /* a copy, since the map lives in its own pool */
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
        qv_id edge = qv_edge_of((qv_id)index, i);
        if (corners) corners[i] = qv_tail(map, edge);
        if (wall) wall[i] = qv_is_wall(map, edge);
    }
    return true;
}
