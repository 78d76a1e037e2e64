#include "common/visibility/flood.h"

#include "common/base/heap.h"

/* A triangle has been visited if it bears the workspace's present mark. So taking a new mark clears
 * them all, and the array is wiped only when it must grow or the marks run out. */
bool qv_take_new_mark(const qv_map *map, qv_workspace *work) {
    if (work->mark_count < map->triangle_count || work->mark == QV_NONE) {
        if (!QV_RESERVE(&work->pool, work->marks, map->triangle_count)) return false;
        memset(work->marks, 0, map->triangle_count * sizeof *work->marks);
        work->mark_count = map->triangle_count;
        work->mark = 0;
    }

    work->mark++;
    return true;
}

static bool is_flooded(const qv_workspace *work, qv_id triangle) {
    return work->marks[triangle] == work->mark;
}

/* A failed push leaves the pool failed, which ends the flood. */
static void queue_flood_entry(const qv_flood *flood, qv_id entry) {
    const qv_map *map = flood->map;
    qv_workspace *work = flood->work;
    if (is_flooded(work, qv_triangle_of(entry))) return;

    qv_point nearest = qv_project(flood->centre, qv_tail(map, entry), qv_head(map, entry));
    qv_heap_push(&work->pool, &work->heap, qv_distance(nearest, flood->centre), entry);
}

qv_flood qv_flood_start(const qv_map *map, qv_workspace *work, qv_point centre) {
    qv_flood flood = {.map = map, .work = work, .centre = centre};
    work->heap.count = 0;
    if (!qv_take_new_mark(map, work)) return flood;

    qv_location location = qv_locate(map, centre, work->counts);
    if (location.kind == QV_BEYOND_FRAME) {
        for (int i = 0; i < QV_FRAME_VERTICES; i++) queue_flood_entry(&flood, map->frame_edge[i]);
    } else {
        qv_heap_push(&work->pool, &work->heap, 0, location.edge);
    }
    return flood;
}

qv_id qv_flood_next(const qv_flood *flood, double range) {
    const qv_map *map = flood->map;
    qv_workspace *work = flood->work;
    while (!work->pool.failed && qv_heap_has_less(&work->heap, range)) {
        qv_id entry = qv_heap_pop(&work->heap);
        qv_id triangle = qv_triangle_of(entry);
        if (is_flooded(work, triangle)) continue;

        work->marks[triangle] = work->mark;
        work->counts[QV_COUNTER_TRIANGLES]++;
        for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++)
            if (!qv_is_frame_edge(map, edge)) queue_flood_entry(flood, qv_twin(map, edge));
        return entry;
    }
    return QV_NONE;
}
