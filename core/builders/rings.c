/* From a map back to rings, and qv_map_rings. The walls of its free triangles are assembled into
 * valid polygons, in O(n log n) time. */
#include "builders/builder.h"
#include "common/base/workspace.h"

bool qv_wall_after(const qv_map *map, qv_id corner, qv_map_wall *wall) {
    if (map->leaving[corner] == QV_NONE || qv_is_steiner(map, corner)) return false;

    qv_id end = qv_corner_after(map, corner);
    while (qv_is_steiner(map, end)) end = qv_corner_after(map, end);

    *wall = (qv_map_wall){.from = qv_vertex(map, corner),
                          .to = qv_vertex(map, end),
                          .is_thin = qv_is_free(map, qv_twin(map, map->leaving[corner]))};
    return !wall->is_thin || wall->from < wall->to; /* a thin wall is met from both sides */
}

bool qv_add_map_wall(const qv_map *map, qv_map_wall wall, qv_directed_edges *boundary,
                     qv_shapes *thin) {
    qv_point from = map->point[wall.from], to = map->point[wall.to];
    if (!wall.is_thin) return QV_PUSH(*boundary, ((qv_directed_edge){from, to}));
    return qv_begin_ring(thin, QV_RING_WALL) && qv_add_point(thin, from) && qv_add_point(thin, to);
}

bool qv_add_free_space(const qv_map *map, qv_layout *space, qv_job *job) {
    qv_directed_edges boundary = {.pool = job->pool};
    for (qv_id corner = 0; corner < map->corner_count; corner++) {
        qv_map_wall wall;
        if (!qv_wall_after(map, corner, &wall)) continue;
        if (!qv_add_map_wall(map, wall, &boundary, &space->walls)) return false;
    }

    bool sound = false;
    if (!qv_assemble(&boundary, &space->polygons, &sound, job)) return false;
    QV_ASSERT(sound);
    QV_DISCARD(boundary);
    return true;
}

/* Copies all the shapes' rings into the workspace. */
static bool hand_over_rings(qv_workspace *work, const qv_shapes *shapes) {
    if (!QV_RESERVE(&work->pool, work->rings, shapes->rings.count)) return false;
    if (!QV_RESERVE(&work->pool, work->ring_points, shapes->points.count)) return false;

    memcpy(work->ring_points, shapes->points.items, shapes->points.count * sizeof(qv_point));
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        work->rings[r] = (qv_ring){work->ring_points + ring->first, ring->count, ring->kind};
    }
    return true;
}

qv_status qv_map_rings(const qv_map *map, qv_workspace *work, const qv_ring **rings,
                       size_t *count) {
    if (!map || !work || !rings || !count) return QV_BAD_ARGUMENT;

    qv_pool scratch = qv_pool_like(&work->pool);
    qv_job job = {.pool = &scratch};
    qv_layout space = qv_layout_in(&scratch);
    bool done = qv_add_free_space(map, &space, &job) &&
                qv_add_shapes(&space.polygons, &space.walls) &&
                hand_over_rings(work, &space.polygons);
    qv_pool_release(&scratch);

    *rings = done ? work->rings : NULL;
    *count = done ? space.polygons.rings.count : 0;
    return qv_workspace_status(work, done ? QV_OK : QV_NO_MEMORY);
}
